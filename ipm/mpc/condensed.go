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

// A head is the problem with the limits of the first stages, and its solver.
type head struct {
	stages     int
	iterations int // at the most
	problem    ipm.Problem
	solver     *ipm.Solver
	version    int // of the matrices that the solver has factors for
}

const (
	// Each head has two thirds of the stages of the next. So together they take less than twice the memory of
	// the longest, and a tick costs at most about twice what its own limits need.
	shorter, longer = 2, 3

	// fewVariables cost so little that a shorter head would save nothing.
	fewVariables = 8

	floatBytes = 8
)

// allocate makes the heads that fit in so many bytes. In the form Auto it leaves out those that are slower than the sparse form.
func (c *condensed) allocate(r *regulator, form Form, settings ipm.Settings, bytes int64) error {
	c.list(r)
	c.cutoff.allocate()
	c.free = make([]float64, r.limitsEnd())
	lengths := c.headLengths()
	longest := 0
	for i, stages := range lengths {
		m, n := c.corner(stages)
		solver, err := ipm.WorkspaceBytes(n, m)
		bytes -= solver
		if err != nil || bytes < floatBytes*int64(n)*int64(n+m+2*(r.nx+r.nu)) || form == Auto && condensedCost(n, m) > sparseCost(&c.layout) {
			lengths = lengths[:i]
			break
		}
		longest = stages
	}
	c.response.allocate(longest)
	rows, cols := c.corner(longest)
	c.lower, c.upper, c.start = make([]float64, rows), make([]float64, rows), make([]float64, rows)
	c.soft = make([]ipm.SoftLimit, 0, rows)
	unit := identity(cols)
	for _, stages := range lengths {
		m, n := c.corner(stages)
		solver, err := ipm.NewSolver(n, m, settings)
		if err != nil {
			return err
		}
		problem := ipm.Problem{P: unit.View(0, 0, n, n), A: c.g.View(0, 0, m, n), Lower: c.lower[:m], Upper: c.upper[:m]}
		c.heads = append(c.heads, head{stages: stages, iterations: iterationsFor(form, n, m, &c.layout), problem: problem, solver: solver})
	}
	return nil
}

// headLengths returns the stages of each head, from the shortest to the whole horizon.
func (c *condensed) headLengths() (lengths []int) {
	for stages := c.horizon + 1; c.rows[stages] > 0; stages = stages * shorter / longer {
		lengths = append(lengths, stages)
		if stages*c.nu <= fewVariables {
			break
		}
	}
	slices.Reverse(lengths)
	return lengths
}

// prepare has each solver take its factors, so that no tick pays for them unless the matrices change.
func (c *condensed) prepare(b *budget) {
	for i := 0; i < len(c.heads) && c.update(); i++ {
		h := &c.heads[i]
		c.fill(h.stages)
		settings := ipm.DefaultSettings()
		settings.PredictorCorrectorOnly = b.settings.PredictorCorrectorOnly
		if h.solver.SetSettings(settings) != nil {
			continue
		}
		if _, err := h.solver.Solve(&ipm.Problem{P: h.problem.P, A: h.problem.A}); err == nil {
			h.version = c.model.version.matrices
		}
	}
}

// solve reports whether it has an outcome in the point. Otherwise the tick is for the sparse form.
func (c *condensed) solve(pt, guess *point, b *budget) (answered bool) {
	last := c.last
	c.last = nil
	if !c.update() {
		return false
	}
	pt.clear()
	c.simulate(c.free, nil)
	if !(asm.MaxAbs(c.free) < noLimit) || !c.isNearReference() {
		return false
	}
	copy(pt.values, c.free)
	reach, _ := c.check(pt, nil, b)
	if reach == 0 {
		return true
	}
	if len(c.heads) == 0 || guess.reach > c.heads[len(c.heads)-1].stages {
		return false
	}
	from := guess
	for h := c.choose(max(reach, guess.reach), last); ; h = c.choose(reach, nil) {
		result := c.solveHead(h, from, h == last, b)
		if result == nil || !c.take(pt, h, result) {
			return false
		}
		if pt.status == ipm.Optimal {
			var ok bool
			if reach, ok = c.check(pt, h, b); !ok {
				return false
			}
		}
		if pt.status != ipm.Optimal || reach == 0 {
			c.last = h
			return true
		}
		if h == &c.heads[len(c.heads)-1] {
			return false
		}
		from = pt
	}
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

// take turns a result into a point, and reports whether that is an outcome which the sparse form could not better.
func (c *condensed) take(pt *point, h *head, result *ipm.Result) bool {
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
	return true
}
