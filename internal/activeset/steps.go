package activeset

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// Load takes in the program's vectors, and keeps the members whose limits are still there.
func (a *Method) Load() {
	g := a.program
	copy(a.u, g.Q)
	chol.Forward(a.l, a.u)
	copy(a.lower, g.Lower)
	copy(a.upper, g.Upper)
	for i := a.size - 1; i >= 0; i-- {
		k := int(a.members[i].k)
		h := g.ActivityFor(k, a.y[i])
		if h == program.Inactive {
			a.remove(i)
			continue
		}
		a.solved = 0
		a.members[i].activity, a.rhs[i] = h, a.rightSide(k, h, a.v.Row(i))
		a.open(k)
	}
}

func (a *Method) rightSide(k int, h program.Activity, v []float64) float64 {
	return -(a.program.ActiveLimit(k, h) + asm.Dot(v, a.u))
}

func (a *Method) open(k int) { a.lower[k], a.upper[k] = math.Inf(-1), math.Inf(1) }

// seed adds the constraints that have a multiplier in y.
func (a *Method) seed(y []float64) {
	least := program.Negligible * asm.MaxAbs(y)
	for k, yk := range y {
		h := a.program.ActivityFor(k, yk)
		if h != program.Inactive && math.Abs(yk) > least && a.size < len(a.y) {
			a.present(a.program, a.l, k)
			a.project()
			if a.independent() {
				a.admit(k, h, yk, a.rightSide(k, h, a.entering))
				a.open(k)
			}
		}
	}
}

func (a *Method) drop(i int) {
	k := a.members[i].k
	a.lower[k], a.upper[k] = a.program.Lower[k], a.program.Upper[k]
	a.remove(i)
	a.budget--
}

// An ending is how the steps ended.
type ending int

const (
	undecided ending = iota
	atMinimum        // the point is an optimum that is yet to be verified
	clashed          // its multipliers are a Farkas certificate that is yet to be verified
)

// takeSteps goes on until the budget is spent. It gives up at once if more than mostViolated limits are violated.
func (a *Method) takeSteps(mostViolated int) ending {
	x := a.point.X
	a.minimize()
	for a.budget >= 0 {
		a.locate(x)
		k, violated := a.nextViolated()
		if k < 0 && !a.onLimits(activeNoise) {
			a.refine(x)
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
			return undecided
		}
		mostViolated = math.MaxInt
		for k >= 0 {
			if a.enter(k) == clashed {
				return clashed
			}
			k = a.runnerUp()
		}
	}
	return undecided
}

// minimize moves the multipliers to the minimum on the working set, and drops the members in the way.
func (a *Method) minimize() {
	for a.size > 0 && a.budget >= 0 {
		d := a.work[:a.size]
		a.minimum(d)
		for i := range d {
			d[i] -= a.y[i]
		}
		step, i := a.blocking(d, 1)
		a.move(d, step)
		if i < 0 {
			return
		}
		a.drop(i)
	}
}

// locate sets x ← −L⁻ᵀ(u + Vᵀy), and Cx.
func (a *Method) locate(x []float64) {
	a.combine(x, a.y)
	var x2, u2 float64
	for j, u := range a.u {
		v := -(x[j] + u)
		x[j], x2, u2 = v, x2+v*v, u2+u*u
	}
	a.reach = math.Sqrt(x2 + leastReach*leastReach*u2)
	chol.Back(a.l, x)
	a.program.MulC(a.cx, x)
}

// nextViolated presents the most violated constraint, and returns it, or −1, with the number of them.
// A violation beyond the tolerances is never rounding.
func (a *Method) nextViolated() (int, int) {
	for {
		k, worst, violated := asm.MostViolated(a.cx, a.lower, a.upper)
		if k < 0 {
			return -1, 0
		}
		a.present(a.program, a.l, k)
		if worst > a.verifier.Looser() || a.norm2 > 0 && worst > activeNoise*a.reach*math.Sqrt(a.norm2) {
			a.worst = worst
			a.project()
			return k, violated
		}
		a.open(k)
	}
}

// runnerUp moves to the minimum, and presents another constraint that the last x violated nearly
// as much as the worst, if it still is violated. That can be told without computing x and Cx anew,
// which are half of a step's cost once n is past a few vectors. Otherwise it returns −1.
func (a *Method) runnerUp() int {
	const nearly = 0.5
	a.minimize()
	if a.budget < 0 || len(a.u) <= 3*arena.Line {
		return -1
	}
	g := a.program
	k, stale, _ := asm.MostViolated(a.cx, a.lower, a.upper)
	if !(stale > nearly*a.worst) {
		return -1
	}
	a.present(g, a.l, k)
	a.project()
	sign := math.Copysign(1, a.cx[k]-g.Upper[k])
	miss := a.rightSide(k, program.Activity(sign), a.entering) - asm.Dot(a.overlap[:a.size], a.forward[:a.size])
	if !(sign*miss > nearly*stale && a.rest > independence*a.norm2) {
		return -1
	}
	return k
}

// enter adds the presented constraint k. While that depends on the members, its multiplier grows
// at their expense until one drops out. If none ever does, the direction shows infeasibility.
func (a *Method) enter(k int) ending {
	g := a.program
	sign := math.Copysign(1, a.cx[k]-g.Upper[k])
	h := g.ActivityFor(k, sign)
	y, rhs := 0.0, a.rightSide(k, h, a.entering)
	a.budget--
	for !a.independent() {
		d := a.overlap[:a.size]
		chol.Back(a.factor(), d)
		for i := range d {
			d[i] *= -sign
			if math.Abs(d[i])*a.members[i].norm <= activeAccuracy*math.Sqrt(a.norm2) {
				d[i] = 0
			}
		}
		step, i := a.blocking(d, math.MaxFloat64)
		if i < 0 {
			a.scatter(a.point.Y, d)
			a.point.Y[k] = sign
			return a.clash(k, sign)
		}
		a.move(d, step)
		y += sign * step
		a.drop(i)
		a.project()
	}
	a.admit(k, h, y, rhs)
	a.open(k)
	return undecided
}

// clash returns clashed if constraint k is violated by far more than rounding.
// Otherwise it ends the steps, and leaves the case to the iteration.
func (a *Method) clash(k int, sign float64) ending {
	a.budget = -1
	if sign*(a.cx[k]-a.program.Limit(k, sign)) > program.Negligible*a.reach*math.Sqrt(a.norm2) {
		return clashed
	}
	return undecided
}

// onLimits reports whether every member meets its limit to the given share, and leaves the misses in a.work.
func (a *Method) onLimits(accuracy float64) bool {
	ok := true
	for i, m := range a.members[:a.size] {
		a.work[i] = a.cx[m.k] - a.program.ActiveLimit(int(m.k), m.activity)
		ok = ok && math.Abs(a.work[i]) <= accuracy*a.reach*m.norm
	}
	return ok
}

// refine corrects x and the multipliers for the misses in a.work.
func (a *Method) refine(x []float64) {
	d := a.work[:a.size]
	chol.Solve(a.factor(), d)
	a.move(d, 1)
	a.combine(a.correction, d)
	chol.Back(a.l, a.correction)
	asm.Axpy(-1, a.correction, x)
	a.program.MulC(a.cx, x)
}

func (a *Method) scatter(y, ofMembers []float64) {
	clear(y)
	for i, m := range a.members[:a.size] {
		y[m.k] = ofMembers[i]
	}
}

// export completes the point with the multipliers, and puts each variable exactly on its active bound.
func (a *Method) export() {
	g, pt := a.program, &a.point
	a.scatter(pt.Y, a.y)
	for _, m := range a.members[:a.size] {
		j := int(m.k) - g.M
		if j >= 0 {
			pt.X[j] = g.ActiveLimit(int(m.k), m.activity)
		}
	}
	g.Clamp(pt.X)
}
