package activeset

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// An ending is how the steps ended.
type ending int

const (
	undecided ending = iota
	atMinimum        // the point is an optimum that is yet to be verified
	clashed          // its multipliers are a Farkas certificate that is yet to be verified
	outOfTime
)

// takeSteps goes on until the budget is spent. It gives up at once if more than mostViolated limits are violated.
func (a *Method) takeSteps(mostViolated int) ending {
	end := undecided
	if a.interrupted || !a.dropWrongSigns() { // after an interruption only steps that gain make sure of an end
		end = a.minimize()
	}
	for end == undecided && a.budget >= 0 {
		a.locate()
		k, violated := a.nextViolated()
		if k < 0 && a.needsRefinement() {
			a.refine()
			if !a.onLimits(activeAccuracy) {
				return undecided
			}
			k, _ = a.nextViolated()
		}
		switch {
		case k < 0:
			a.export()
			return atMinimum
		case violated > mostViolated:
			end = a.checkClock() // seeding may have been cut short
			a.budget = -1
		default:
			mostViolated = math.MaxInt
			end = a.add(k)
		}
	}
	a.interrupted = end == outOfTime
	if a.interrupted {
		a.locate()
		a.export()
	}
	return end
}

func (a *Method) checkClock() ending {
	a.deadline.Progress()
	if a.deadline.Passed() {
		return outOfTime
	}
	return undecided
}

// add enters the presented constraint k, which is violated, and then its runners-up.
func (a *Method) add(k int) ending {
	for k >= 0 {
		direction := a.direction(k)
		y, side := 0.0, direction
		if a.program.Soft && a.saturated[k] != 0 {
			y, side, a.saturated[k] = a.saturated[k], -direction, 0
			a.setRightSides()
			a.project()
		}
		a.describe(&a.candidate, k, side, 0)
		end := a.enter(y, direction)
		if end == undecided {
			end = a.minimize()
		}
		if end == undecided {
			end = a.checkClock()
		}
		if end != undecided {
			return end
		}
		k = a.runnerUp()
	}
	return undecided
}

// direction returns the sign of the violation of constraint k at the last x.
func (a *Method) direction(k int) float64 { return math.Copysign(1, a.cx[k]-a.upper[k]) }

// dropWrongSigns drops at once all members whose multipliers have the wrong sign at the minimum.
// Any working set will do for a start, and the data may have moved so far that most must go.
// It reports whether the multipliers are those of the minimum.
func (a *Method) dropWrongSigns() bool {
	if a.size < 2 {
		return a.size == 0
	}
	y := a.work[:a.size]
	a.minimum(y)
	if a.take(y) {
		return true
	}
	for i := a.size - 1; i >= 0 && !a.deadline.Passed(); i-- {
		m := &a.members[i]
		if y[i] < 0 && m.low == 0 || y[i] > 0 && m.high == 0 {
			a.setLimits(int(m.k))
			a.remove(i)
		}
	}
	return false
}

// minimize moves the multipliers to the minimum on the working set, past the ends of their pieces.
func (a *Method) minimize() ending {
	end := undecided
	for end == undecided && a.size > 0 && a.budget >= 0 {
		d := a.work[:a.size]
		a.minimum(d)
		if a.take(d) {
			break
		}
		for i := range d {
			d[i] -= a.y[i]
		}
		step, i := a.blocking(d, 1)
		a.move(d, step)
		if i < 0 {
			break
		}
		end = a.pass(i, d[i])
		if end == undecided {
			end = a.checkClock()
		}
	}
	return end
}

// locate sets x ← −L⁻ᵀ(u + Vᵀy), and Cx.
func (a *Method) locate() {
	x := a.point.X
	a.combine(x, 1, a.y)
	x2 := asm.BackFrom(x, x, a.l.Data, a.l.Stride)
	a.reach = math.Sqrt(x2 + leastReach*leastReach*a.u2)
	a.program.A.MulVec(a.cx[:a.program.M], x)
}

// nextViolated presents the most violated constraint, and returns it, or −1, with the number of them.
// A violation beyond the tolerances is never rounding.
func (a *Method) nextViolated() (int, int) {
	for {
		k, worst, violated := asm.MostViolated(a.cx[:len(a.lower)], a.lower, a.upper)
		if k < 0 {
			return -1, 0
		}
		a.present(a.program, &a.l, k)
		norm := a.candidate.norm
		if worst > a.verifier.Tolerances().Looser() || norm > 0 && worst > (activeNoise*a.reach+a.imperceptible)*norm {
			a.worst = worst
			return k, violated
		}
		a.open(k)
	}
}

// runnerUp presents another constraint that the last x violated nearly
// as much as the worst, if it still is violated. That can be told without computing x and Cx anew,
// which are half of a step's cost once n is a few vectors. Otherwise it returns −1.
func (a *Method) runnerUp() int {
	const nearly = 0.5
	if a.budget < 0 || len(a.u) < 2*arena.Line {
		return -1
	}
	k, stale, _ := asm.MostViolated(a.cx[:len(a.lower)], a.lower, a.upper)
	if !(stale > nearly*a.worst) {
		return -1
	}
	a.present(a.program, &a.l, k)
	value := -a.products[0] - shortDot(a.overlap[:a.size], a.forward[:a.size])
	miss := value - a.upper[k]
	if a.direction(k) < 0 {
		miss = a.lower[k] - value
	}
	if !(miss > nearly*stale && a.rest > independence*a.norm2) {
		return -1
	}
	return k
}

// enter adds the projected candidate, whose multiplier is to move from y in the given direction. While the candidate
// depends on the members, it does so at their expense until one drops out. If none ever does, that shows infeasibility.
func (a *Method) enter(y, direction float64) ending {
	c := &a.candidate
	k := int(c.k)
	a.budget--
	a.changes++
	for !a.independent() {
		d := a.overlap[:a.size]
		asm.Back(d, a.r, a.rStride)
		noise := activeAccuracy * c.norm
		for i := range d {
			d[i] *= -math.Copysign(1, direction)
			if math.Abs(d[i])*a.members[i].norm <= noise || a.members[i].elastic > 0 {
				d[i] = 0
			}
		}
		step, i := a.blocking(d, math.Abs(c.end(direction)-y))
		if math.IsInf(step, 1) {
			return a.clash(d, direction)
		}
		a.move(d, step)
		if i >= 0 {
			y += math.Copysign(step, direction)
			v := a.rowOfV(a.size)
			a.pass(i, d[i])
			copy(a.rowOfV(a.size), v)
			a.project()
			continue
		}
		y = c.end(direction)
		if y == 0 || a.program.Penalty(k, y).YieldsLinearly() {
			a.leaveAt(k, y)
			return undecided
		}
		a.describe(c, k, y, math.Abs(y))
		a.project()
	}
	if a.size == len(a.y) {
		a.budget = -1
		return undecided
	}
	a.admit(y)
	a.open(k)
	return undecided
}

// clash returns clashed if the candidate is violated by far more than rounding, with the members' share d of the certificate.
// Otherwise it ends the steps, and leaves the case to the iteration.
func (a *Method) clash(d []float64, direction float64) ending {
	c := &a.candidate
	a.budget = -1
	clear(a.point.Y)
	a.scatter(d)
	a.point.Y[c.k] = float64(c.side)
	if direction*(a.cx[c.k]-c.limit) > program.Negligible*a.reach*c.norm {
		return clashed
	}
	return undecided
}

// onLimits reports whether every member meets its equation to the given share, and leaves the misses in a.work.
func (a *Method) onLimits(accuracy float64) bool {
	members := a.members[:a.size]
	y, misses, cx, reach, ok := a.y[:len(members)], a.work[:len(members)], a.cx, a.reach, true
	for i := range members {
		m := &members[i]
		misses[i] = m.miss(cx, y[i])
		if !(math.Abs(misses[i]) <= accuracy*(reach*m.norm+m.elastic*math.Abs(y[i]))) {
			ok = false
		}
	}
	return ok
}

// needsRefinement reports whether some member misses its limit by more than the verifier is likely to accept.
// It leaves the misses in a.work.
func (a *Method) needsRefinement() bool {
	if a.singular { // offer refines in any case
		return !a.onLimits(activeNoise)
	}
	if !a.onLimits(refinedAccuracy) {
		return true
	}
	// The terms of a row can be far below reach·‖v‖. They are at least its limit.
	g := a.program
	for i, miss := range a.work[:a.size] {
		m, least := &a.members[i], math.Abs(miss)/verify.BackwardError
		if k := int(m.k); k < g.M && m.elastic == 0 && least > math.Abs(m.limit) && least > g.A.Row(k).AbsDot(a.point.X) {
			return true
		}
	}
	return false
}

// refine corrects x and the multipliers for the misses in a.work.
func (a *Method) refine() {
	d := a.work[:a.size]
	a.solve(d)
	a.move(d, 1)
	a.combine(a.correction, 0, d)
	chol.Back(a.l, a.correction)
	asm.Axpy(1, a.correction, a.point.X)
	a.program.A.MulVec(a.cx[:a.program.M], a.point.X)
}

func (a *Method) scatter(ofMembers []float64) {
	members, all := a.members[:len(ofMembers)], a.point.Y
	for i, y := range ofMembers {
		all[members[i].k] = y
	}
}

// export completes the point with the multipliers, and puts each variable exactly on a bound that holds it.
func (a *Method) export() {
	g, pt := a.program, &a.point
	if g.Soft {
		copy(pt.Y, a.saturated)
	} else {
		clear(pt.Y)
	}
	a.scatter(a.y[:a.size])
	if g.Free {
		return
	}
	for i := range a.size {
		m := &a.members[i]
		if int(m.k) >= g.M && m.elastic == 0 {
			pt.X[int(m.k)-g.M] = m.limit
		}
	}
	g.Clamp(pt.X)
}
