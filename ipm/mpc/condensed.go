package mpc

import (
	"slices"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
)

// The condensed form has the regulator's corrections w as its variables:
//
//	minimize ½‖w‖²  subject to  lower ≤ free + Gw ≤ upper
//
// where free is the path with no correction. Limits are seldom active far ahead, so it solves with only those
// of a head of the horizon, after which w is zero. If that path meets the later limits too, it is the optimum.
// Otherwise it goes on to a longer head.
type condensed struct {
	response
	heads []head // from the shortest

	free         []float64 // the values with no correction
	lower, upper []float64 // of the rows of G
	start        []float64 // their multipliers
	soft         []ipm.SoftLimit
	softVersion  int // of the limits

	last   *head // that which the last tick ended on, or nil
	cutoff cutoff
}

// solve reports whether it has an outcome in the point. Otherwise the tick is for the sparse form,
// and start is the best guess for that: the last head's optimum if there is one.
func (c *condensed) solve(pt, guess *point, b *budget) (answered bool, start *point) {
	last := c.last
	c.last = nil
	if !c.update() || !c.findFreePath() {
		return false, guess
	}
	pt.clear()
	copy(pt.values, c.free)
	reach := c.violatedStages(pt, b)
	if reach == 0 {
		return true, nil
	}
	if len(c.heads) == 0 || guess.reach > c.heads[len(c.heads)-1].stages {
		return false, guess
	}
	start = guess
	for h := c.choose(max(reach, guess.reach), last); ; h = c.choose(reach, nil) {
		if !c.take(pt, h, c.solveHead(h, start, h == last, b), b) {
			return false, guess
		}
		if pt.status == ipm.Optimal {
			reach = c.violatedStages(pt, b)
		}
		switch {
		case pt.status != ipm.Optimal || reach == 0:
			c.last = h
			return true, nil
		case reach <= h.stages || h == &c.heads[len(c.heads)-1]: // in the first case G has lost digits, or has no row for the limit
			return false, pt
		}
		start = pt
	}
}

// findFreePath reports whether that is in range, and has kept its digits.
func (c *condensed) findFreePath() bool {
	c.simulate(c.free, nil)
	return asm.MaxAbs(c.free) < noLimit && c.isNearReference()
}

// choose returns the shortest head with so many stages, or else the longest.
// It stays with the last one if that is the next longer, since that has its working set.
func (c *condensed) choose(stages int, last *head) *head {
	i := 0
	for i+1 < len(c.heads) && c.heads[i].stages < stages {
		i++
	}
	if i+1 < len(c.heads) && last == &c.heads[i+1] {
		return last
	}
	return &c.heads[i]
}

// solveHead returns nil if the solver takes too long, or refuses the problem, as when G has overflowed.
func (c *condensed) solveHead(h *head, from *point, wasLast bool, b *budget) *ipm.Result {
	c.fill(h.stages)
	m := h.problem.A.Rows
	for row, place := range c.places[:m] {
		c.lower[row], c.upper[row] = c.model.lower[place]-c.free[place], c.model.upper[place]-c.free[place]
		c.start[row] = from.y[place]
	}
	h.problem.Soft = c.softLimits(m)
	if h.solver.SetSettings(c.cutoff.watch(b.left(), h.iterations)) != nil {
		return nil
	}
	// Resolve keeps the factors and the head's own working set, which is unshifted. SolveFrom takes the shifted one, and
	// pays for new factors and for each member. That is worth it only if the factors are lost or the head's set is old.
	var result *ipm.Result
	if h.version == c.model.version.matrices && (wasLast || from.reach == 0) {
		result, _ = h.solver.Resolve(&h.problem)
	} else {
		result, _ = h.solver.SolveFrom(&h.problem, ipm.Start{Y: c.start[:m]})
	}
	h.version = c.model.version.matrices
	b.spend(result)
	if c.cutoff.isReached(result) {
		return nil
	}
	return result
}

// softLimits returns those of the first rows.
func (c *condensed) softLimits(rows int) []ipm.SoftLimit {
	if c.softVersion != c.model.version.limits {
		c.softVersion, c.soft = c.model.version.limits, c.soft[:0]
		for row, place := range c.places[:c.g.Rows] {
			c.soft = c.appendSoft(c.soft, place, row)
		}
	}
	count, _ := slices.BinarySearchFunc(c.soft, rows, func(s ipm.SoftLimit, row int) int { return s.Index - row })
	return c.soft[:count]
}

// take turns a result, which may be nil, into a point. It reports whether that is an outcome which the sparse form could not better.
func (c *condensed) take(pt *point, h *head, result *ipm.Result, b *budget) bool {
	if result == nil {
		return false
	}
	pt.clear()
	pt.status = result.Status
	last := -1
	for row, y := range result.Y {
		if y != 0 {
			pt.y[c.places[row]], pt.violation[c.places[row]], last = y, result.Violation[row], row
		}
	}
	pt.reach, _ = slices.BinarySearch(c.rows, last+1)
	switch {
	case pt.status == ipm.Infeasible:
		return c.provesConflict(pt.y, c.free, pt.values)
	case isInterruption(pt.status):
		pt.reach = h.stages + 1 // so that the next tick goes on with this head
	case pt.status != ipm.Optimal || !result.Settled:
		return false
	}
	c.simulate(pt.values, result.X)
	if pt.status != ipm.Optimal {
		return true
	}
	return asm.MaxAbs(pt.values[:c.limitsEnd()]) < noLimit && c.bearsMultipliers(pt, h.stages) && c.meetsActiveLimits(pt, h.stages, b)
}
