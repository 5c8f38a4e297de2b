// Package activeset takes the steps of Goldfarb and Idnani's dual method, for a positive semidefinite P.
//
// The method keeps the minimum on a working set, adds the most violated limit, and drops those whose
// multipliers would change sign. A step costs a few matrix-vector products, so a few of them are
// far cheaper than an interior-point iteration. It works on the caller's data, with no scaling.
//
// A singular P is shifted to P + ρD, which makes the minimum a proximal step from the last x.
// Such steps find the working set, and refinement on the true equations takes the shift out.
package activeset

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
	"github.com/goqp/goqp/mat"
)

// A Method holds the factor of P and the working set, which both outlast a solve.
type Method struct {
	workingSet
	program  *program.Program
	verifier *verify.Verifier
	deadline *deadline.Deadline

	l             mat.Dense // LLᵀ is P, or P + ρD if that is singular
	singular      bool
	diagonal      []float64 // D: that of P, with its largest entry for the zeros
	leastDiagonal float64

	q, changedQ   []float64 // the linear cost, and room for one that is not the program's
	imperceptible float64   // a reach below this counts as zero
	saturated     []float64 // the multipliers that are fixed at a linear penalty
	softened      bool      // saturated is from the last load
	u2            float64   // uᵀu, where the q of u includes Cᵀsaturated

	point program.Point
	cx    []float64 // which ends with point.X
	reach float64   // ‖Lᵀx‖: no term of cᵀx exceeds reach·‖v‖
	worst float64   // the largest violation at the last x

	budget, changes int  // the changes that are left, and the entries since Load
	interrupted     bool // the clock ended the last steps

	// The limits that may yet enter. Those of members, and of rows violated only by rounding, are open.
	lower, upper []float64

	slides [2]slide // of the rows, and of the bounds

	work                 []float64 // an entry for each member
	correction, reaction []float64 // of refinement: LᵀΔx, and −VᵀΔy
}

const (
	// activeNoise is the share of reach·‖v‖ below which a violation is rounding.
	activeNoise = 1e-13

	// refinedAccuracy is the share by which a member may miss its limit with no refinement. That
	// costs a third of an offer that the verifier turns down.
	refinedAccuracy = verify.BackwardError / 2

	// activeAccuracy is the share by which a member may miss its limit after refinement.
	activeAccuracy = 1e-11

	// leastReach, as a share of the unconstrained minimum's, keeps the reach from following an x that is zero.
	leastReach = 1e-4

	// imperceptibleShare keeps what is taken for zero within what the verifier lets off, though P is ill-conditioned.
	imperceptibleShare = 1e-6

	// maxRefinements gain a few digits each, even where the Schur complement has lost most.
	maxRefinements = 4

	// maxProximalSteps is for those that still change the working set. Few problems that need more ever finish.
	maxProximalSteps = 5
)

// Carve takes room for the factor of P, which outlasts a working set.
func (a *Method) Carve(g *program.Program, verifier *verify.Verifier, limit *deadline.Deadline, room *arena.Arena) {
	n, m := g.N, g.M
	a.program, a.verifier, a.deadline = g, verifier, limit
	a.l, a.diagonal = room.Matrix(n, n), room.Floats(n)
	a.slides = [...]slide{{from: 0, to: m}, {from: m, to: m + n}}
}

// CarveScratch takes the room that holds nothing from the end of one working set to the next Start.
// Until then it must be left alone, between calls too.
func (a *Method) CarveScratch(n, m int, room *arena.Arena) {
	most := Capacity(n, m)
	a.workingSet.carve(most, room)
	a.work, a.saturated = room.Floats(most), room.Floats(m+n)
	a.changedQ, a.correction, a.reaction = room.Floats(n), room.Floats(n), room.Floats(n)
	a.cx, a.lower, a.upper = room.Floats(m+n), room.Floats(m+n), room.Floats(m+n)
	a.point.Y = room.Floats(m + n)
	if a.cx != nil { // an arena that only counts gives nil
		a.point.X = a.cx[m:]
	}
}

// Room returns the float64s to lend to Start. They are those of P twice and of A, which the iteration needs anyway, and two rows more.
func Room(n, m int) int64 { return 2*arena.Area(n, n) + arena.Area(m+2, n) }

// Capacity returns the most members. Limits that give way are independent of all others, so there
// may be more than n: as many as V and R can hold in their room.
func Capacity(n, m int) int {
	most := n + min(n, m)/4
	for arena.Area(most+2, n)+arena.Area(most, most) > Room(n, m) {
		most--
	}
	return most
}

// Allocate takes the memory that an arena cannot hold.
func (a *Method) Allocate() { a.members = make([]member, len(a.y)) }

// An Outcome is how Solve ended.
type Outcome int

// The outcomes.
const (
	Undecided   Outcome = iota
	Proved              // the verifier has accepted a point or a certificate
	Interrupted         // the deadline has passed, and Point is as far as the steps came
)

// Solve makes at most budget changes to the working set, and none if more than mostViolated limits
// are violated at first. It also returns how many constraints have entered since the last load.
func (a *Method) Solve(budget, mostViolated int) (Outcome, int) {
	a.budget = budget
	end := a.takeSteps(mostViolated)
	for step := 1; a.singular && end == atMinimum && step < maxProximalSteps; step++ {
		before := a.budget
		a.reload()
		end = a.takeSteps(math.MaxInt)
		if a.budget == before {
			break
		}
	}
	switch {
	case end == atMinimum && !a.mayHaveSmallerMultipliers():
		return a.offer(), a.changes
	case end == outOfTime:
		return Interrupted, a.changes
	case end == clashed && a.verifier.Certificate(a.point.Y, nil):
		return Proved, a.changes
	}
	return Undecided, a.changes
}

// Point returns the last x within its bounds, and its multipliers. It must not be written to.
func (a *Method) Point() *program.Point { return &a.point }

// mayHaveSmallerMultipliers reports whether the multipliers mostly cancel one another, at a point that lies on further limits.
// The steps have then picked a nearly dependent set where a better one may exist, which the crossover can find.
func (a *Method) mayHaveSmallerMultipliers() bool {
	const cancelling = 30 // from which the crossover tries
	largest := 0.0
	for i, y := range a.y[:a.size] {
		largest = numeric.Max(largest, math.Abs(y)*a.members[i].norm)
	}
	if !(largest > cancelling*(math.Sqrt(a.u2)+a.reach)) {
		return false
	}
	// ‖v‖ takes a solve, so most limits are first ruled out by an estimate: c's largest entry over the root
	// of P's least diagonal one. nearShare allows for a ‖v‖ that is 1e5 times that, as it can be if P is ill-conditioned.
	const nearShare = 1e-6
	g, near := a.program, nearShare*a.reach/math.Sqrt(a.leastDiagonal)
	for k, value := range a.cx {
		room := numeric.Min(g.Upper[k]-value, value-g.Lower[k])
		if a.point.Y[k] != 0 || !numeric.Finite(room) || room > near*g.LargestInRow(k) {
			continue
		}
		a.present(g, &a.l, k)
		if norm := a.candidate.norm; norm > 0 && room <= activeAccuracy*a.reach*norm {
			return true
		}
	}
	return false
}

// offer refines the point until it verifies.
func (a *Method) offer() Outcome {
	if a.singular && a.imperceptible == 0 { // the shift is still in the point, and the verifier need not tell that
		a.improve(a.descent(), a.cx)
	}
	at, before := a.verifier.Evaluation(), math.Inf(1)
	for pass := 0; !a.verifier.Optimum(&a.point, nil); pass++ {
		residual := asm.MaxAbs(at.Descent)
		if pass == maxRefinements || residual > before/2 && residual > verify.BackwardError*at.LargestColumnTerms {
			return Undecided
		}
		before = residual
		a.improve(at.Descent, at.Cx)
	}
	return Proved
}

// descent returns −(Px + q + Cᵀy) at the point, in a.correction.
func (a *Method) descent() []float64 {
	g := a.program
	g.MulTransC(a.correction, a.point.Y)
	g.P.MulVec(a.reaction, a.point.X)
	for j, q := range g.Q {
		a.correction[j] = -(a.reaction[j] + q + a.correction[j])
	}
	return a.correction
}

// improve takes a step of iterative refinement, given −(Px + q + Cᵀy) and Cx at the point.
func (a *Method) improve(descent, cx []float64) {
	dy, dx := a.work[:a.size], a.correction
	asm.ForwardFrom(dx, descent, a.l.Data, a.l.Stride)
	asm.MulVec(dy, a.v, a.stride, dx)
	for i := range dy {
		dy[i] += a.members[i].miss(cx, a.y[i])
	}
	a.solve(dy)
	a.move(dy, 1)
	a.combine(a.reaction, 0, dy)
	asm.Axpy(1, a.reaction, dx)
	chol.Back(a.l, dx)
	asm.Axpy(1, dx, a.point.X)
	a.export()
}
