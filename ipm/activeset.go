package ipm

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// An activeSet takes the steps of Goldfarb and Idnani's dual method, for a positive definite P.
// It keeps the minimum on a working set, adds the most violated limit, and drops those whose
// multipliers would change sign. A step costs a few matrix-vector products, so a few of them are
// far cheaper than an interior-point iteration. It works on the caller's data, with no scaling.
type activeSet struct {
	workset
	program *program
	l       mat.Dense // P = LLᵀ
	u       []float64 // L⁻¹q
	reach   float64   // ‖Lᵀx‖: no term of cᵀx exceeds reach·‖v‖
	worst   float64   // the largest violation at the last x
	budget  int       // the changes that are left
	work    []float64

	// The limits that may yet enter. Those of members, and of rows violated only by rounding, are open.
	lower, upper []float64
}

const (
	// The least share of its diagonal entry that a pivot of P must keep: for the factor to be
	// of use, and for P to have no direction that is flat within rounding.
	leastPivot, definiteness = 1e-15, 1e-10

	// activeNoise is the share of reach·‖v‖ below which a violation is rounding.
	activeNoise = 1e-13

	// activeAccuracy is the share by which a member may miss its limit after refinement.
	activeAccuracy = 1e-11
)

func (a *activeSet) carve(n, m int, room *arena.Arena) {
	a.workset.carve(n, room)
	a.l, a.u, a.work = room.Matrix(n, n), room.Floats(n), room.Floats(n)
	a.lower, a.upper = room.Floats(m+n), room.Floats(m+n)
}

// factorCost factors p. It returns the least share of its diagonal entry that a pivot keeps, or 0.
func (a *activeSet) factorCost(p mat.Dense) float64 {
	for j := range p.Rows {
		if !(p.Data[j*(p.Stride+1)] > 0) {
			return 0
		}
	}
	asm.CopyLower(p.Rows, a.l.Data, a.l.Stride, p.Data, p.Stride)
	if chol.FactorLeading(a.l) < a.l.Rows {
		return 0
	}
	least := 1.0
	for j := range p.Rows {
		root := a.l.Data[j*(a.l.Stride+1)]
		if diagonal := p.Data[j*(p.Stride+1)]; root*root < least*diagonal {
			least = root * root / diagonal
		}
	}
	return least
}

// reset takes room for an empty working set, and loads the program.
func (a *activeSet) reset(g *program, room arena.Arena) {
	a.program, a.size, a.solved = g, 0, 0
	a.v, a.r = room.Matrix(g.n, g.n), room.Matrix(g.n, g.n)
	a.load()
}

// load takes in the program's vectors, and keeps the members whose limits are still there.
func (a *activeSet) load() {
	g := a.program
	copy(a.u, g.q)
	chol.Forward(a.l, a.u)
	copy(a.lower, g.lower)
	copy(a.upper, g.upper)
	for i := a.size - 1; i >= 0; i-- {
		k := int(a.members[i].k)
		h := holdFor(g, k, a.y[i])
		if h == released {
			a.remove(i)
			continue
		}
		a.solved = 0
		a.members[i].hold, a.rhs[i] = h, a.rightSide(k, h, a.v.Row(i))
		a.open(k)
	}
}

func (a *activeSet) rightSide(k int, h hold, v []float64) float64 {
	return -(a.program.pressed(k, float64(h)) + asm.Dot(v, a.u))
}

func (a *activeSet) open(k int) { a.lower[k], a.upper[k] = math.Inf(-1), math.Inf(1) }

// seed adds the constraints that have a multiplier in y.
func (a *activeSet) seed(y []float64) {
	least := faint * asm.MaxAbs(y)
	for k, yk := range y {
		if h := holdFor(a.program, k, yk); h != released && math.Abs(yk) > least && a.size < len(a.y) {
			a.present(a.program, a.l, k)
			if a.project(); a.admit(k, h, yk, a.rightSide(k, h, a.entering)) {
				a.open(k)
			}
		}
	}
}

func (a *activeSet) drop(i int) {
	k := a.members[i].k
	a.lower[k], a.upper[k] = a.program.lower[k], a.program.upper[k]
	a.remove(i)
	a.budget--
}

// solve takes steps until the budget is spent, and leaves in pt an optimum or a Farkas
// certificate that is yet to be verified. It returns running if it has neither, and gives up
// at once if more than crowd limits are violated. A violation beyond tolerance is never rounding.
func (a *activeSet) solve(pt *point, crowd int, tolerance float64) Status {
	for a.minimize(); a.budget >= 0; {
		a.locate(pt.x)
		k, violated := a.nextViolated(tolerance)
		if k < 0 && !a.onLimits(activeNoise) {
			if a.refine(pt.x); !a.onLimits(activeAccuracy) {
				return running
			}
			k, _ = a.nextViolated(tolerance)
		}
		switch {
		case k < 0:
			a.export(pt)
			return Optimal
		case violated > crowd:
			return running
		}
		crowd = math.MaxInt
		for ; k >= 0; k = a.runnerUp() {
			if status := a.enter(k, pt); status != running {
				return status
			}
		}
	}
	return running
}

// minimize moves the multipliers to the minimum on the working set, and drops the members in the way.
func (a *activeSet) minimize() {
	for a.size > 0 && a.budget >= 0 {
		d := a.work[:a.size]
		a.minimum(d)
		for i := range d {
			d[i] -= a.y[i]
		}
		step, i := a.blocking(d, 1)
		if a.move(d, step); i < 0 {
			return
		}
		a.drop(i)
	}
}

// locate sets x ← −L⁻ᵀ(u + Vᵀy), and the program's Cx.
func (a *activeSet) locate(x []float64) {
	a.combine(x, a.y)
	var x2, u2 float64
	for j, u := range a.u {
		v := -(x[j] + u)
		x[j], x2, u2 = v, x2+v*v, u2+u*u
	}
	a.reach = math.Sqrt(x2 + leastUnit*leastUnit*u2)
	chol.Back(a.l, x)
	a.program.constrain(a.program.cx, x)
}

// nextViolated presents the most violated constraint, and returns it, or −1, with the number of them.
func (a *activeSet) nextViolated(tolerance float64) (int, int) {
	for {
		k, worst, violated := asm.MostViolated(a.program.cx, a.lower, a.upper)
		if k < 0 {
			return -1, 0
		}
		a.present(a.program, a.l, k)
		if worst > tolerance || a.norm2 > 0 && worst > activeNoise*a.reach*math.Sqrt(a.norm2) {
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
func (a *activeSet) runnerUp() int {
	const nearly = 0.5
	if a.minimize(); a.budget < 0 || len(a.u) <= 3*arena.Line {
		return -1
	}
	g := a.program
	k, stale, _ := asm.MostViolated(g.cx, a.lower, a.upper)
	if !(stale > nearly*a.worst) {
		return -1
	}
	a.present(g, a.l, k)
	a.project()
	sign := math.Copysign(1, g.cx[k]-g.upper[k])
	miss := a.rightSide(k, hold(sign), a.entering) - asm.Dot(a.overlap[:a.size], a.forward[:a.size])
	if !(sign*miss > nearly*stale && a.rest > independence*a.norm2) {
		return -1
	}
	return k
}

// enter adds the presented constraint k. While that depends on the members, its multiplier grows
// at their expense until one drops out. If none ever does, the direction shows infeasibility.
func (a *activeSet) enter(k int, pt *point) Status {
	g := a.program
	sign := math.Copysign(1, g.cx[k]-g.upper[k])
	h := holdFor(g, k, sign)
	y, rhs := 0.0, a.rightSide(k, h, a.entering)
	for a.budget--; !a.admit(k, h, y, rhs); a.project() {
		d := a.overlap[:a.size]
		chol.Back(a.factor(), d)
		for i := range d {
			if d[i] *= -sign; math.Abs(d[i])*a.members[i].norm <= activeAccuracy*math.Sqrt(a.norm2) {
				d[i] = 0
			}
		}
		step, i := a.blocking(d, math.MaxFloat64)
		if i < 0 {
			a.scatter(pt.y, d)
			pt.y[k] = sign
			return a.clash(k, sign)
		}
		a.move(d, step)
		y += sign * step
		a.drop(i)
	}
	a.open(k)
	return running
}

// clash returns Infeasible if constraint k is violated by far more than rounding.
// Otherwise it ends the steps, and leaves the case to the iteration.
func (a *activeSet) clash(k int, sign float64) Status {
	a.budget = -1
	if sign*(a.program.cx[k]-a.program.pressed(k, sign)) > faint*a.reach*math.Sqrt(a.norm2) {
		return Infeasible
	}
	return running
}

// onLimits reports whether every member meets its limit to the given share, and leaves the misses in a.work.
func (a *activeSet) onLimits(accuracy float64) bool {
	ok := true
	for i, m := range a.members[:a.size] {
		a.work[i] = a.program.cx[m.k] - a.program.pressed(int(m.k), float64(m.hold))
		ok = ok && math.Abs(a.work[i]) <= accuracy*a.reach*m.norm
	}
	return ok
}

// refine corrects x and the multipliers for the misses in a.work.
func (a *activeSet) refine(x []float64) {
	d := a.work[:a.size]
	chol.Solve(a.factor(), d)
	a.move(d, 1)
	a.combine(a.entering, d)
	chol.Back(a.l, a.entering)
	asm.Axpy(-1, a.entering, x)
	a.program.constrain(a.program.cx, x)
}

func (a *activeSet) scatter(y, ofMembers []float64) {
	clear(y)
	for i, m := range a.members[:a.size] {
		y[m.k] = ofMembers[i]
	}
}

// export completes pt with the multipliers, and puts each variable exactly on its active bound.
func (a *activeSet) export(pt *point) {
	g := a.program
	a.scatter(pt.y, a.y)
	for _, m := range a.members[:a.size] {
		if j := int(m.k) - g.m; j >= 0 {
			pt.x[j] = g.pressed(int(m.k), float64(m.hold))
		}
	}
	g.clamp(pt.x)
}

// improve takes a step of iterative refinement from pt, whose residuals are in the program.
func (a *activeSet) improve(pt *point) {
	g, d, w := a.program, a.work[:a.size], a.entering
	copy(w, g.descent)
	chol.Forward(a.l, w)
	asm.MulVec(d, a.v.Data, a.v.Stride, w)
	for i, m := range a.members[:a.size] {
		d[i] += g.cx[m.k] - g.pressed(int(m.k), float64(m.hold))
	}
	chol.Solve(a.factor(), d)
	a.move(d, 1)
	a.combine(a.overlap, d)
	asm.Axpy(-1, a.overlap, w)
	chol.Back(a.l, w)
	asm.Axpy(1, w, pt.x)
	a.export(pt)
}

// setFloor sets the floor of each equation, in the units that P gives.
func (a *activeSet) setFloor(floor *point) {
	g := a.program
	for j := range floor.x {
		floor.x[j] = vanishing * a.reach * math.Sqrt(g.p.At(j, j))
	}
	clear(floor.y)
	for _, m := range a.members[:a.size] {
		floor.y[m.k] = vanishing * a.reach * m.norm
	}
}
