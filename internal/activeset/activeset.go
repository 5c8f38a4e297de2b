// Package activeset takes the steps of Goldfarb and Idnani's dual method, for a positive definite P.
//
// The method keeps the minimum on a working set, adds the most violated limit, and drops those whose
// multipliers would change sign. A step costs a few matrix-vector products, so a few of them are
// far cheaper than an interior-point iteration. It works on the caller's data, with no scaling.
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

	l        mat.Dense // P = LLᵀ
	diagonal []float64 // of P
	u        []float64 // L⁻¹q

	point  program.Point
	cx     []float64
	reach  float64 // ‖Lᵀx‖: no term of cᵀx exceeds reach·‖v‖
	worst  float64 // the largest violation at the last x
	budget int     // the changes that are left

	// The limits that may yet enter. Those of members, and of rows violated only by rounding, are open.
	lower, upper []float64

	work                 []float64 // an entry for each member
	correction, reaction []float64 // of refinement: LᵀΔx, and VᵀΔy
	floor                program.Point
}

const (
	// leastPivot is the least share of its diagonal entry that a pivot of P must keep to be of use.
	leastPivot = 1e-15

	// definiteness is the share that it keeps if P has no direction that is flat within rounding.
	definiteness = 1e-10

	// activeNoise is the share of reach·‖v‖ below which a violation is rounding.
	activeNoise = 1e-13

	// activeAccuracy is the share by which a member may miss its limit after refinement.
	activeAccuracy = 1e-11

	// leastReach, as a share of the unconstrained minimum's, keeps the reach from following an x that is zero.
	leastReach = 1e-4

	// maxRefinements gain a few digits each, even where the Schur complement has lost most.
	maxRefinements = 4
)

// Carve takes room for the factor of P and the vectors.
func (a *Method) Carve(g *program.Program, verifier *verify.Verifier, limit *deadline.Deadline, room *arena.Arena) {
	n, m := g.N, g.M
	a.program, a.verifier, a.deadline = g, verifier, limit
	a.workingSet.carve(n, room)
	a.point.Carve(n, m, room)
	a.floor.Carve(n, m, room)
	a.l, a.u, a.work = room.Matrix(n, n), room.Floats(n), room.Floats(n)
	a.diagonal, a.correction, a.reaction = room.Floats(n), room.Floats(n), room.Floats(n)
	a.cx, a.lower, a.upper = room.Floats(m+n), room.Floats(m+n), room.Floats(m+n)
}

// Allocate takes the memory that an arena cannot hold.
func (a *Method) Allocate() { a.members = make([]member, a.program.N) }

// Definiteness is what factoring P has shown.
type Definiteness int

// The outcomes of FactorP.
const (
	Unfactored Definiteness = iota // the method cannot run
	Factored                       // it can, but P may be singular within rounding
	Definite
)

// FactorP factors P, and forgets the working set.
func (a *Method) FactorP() Definiteness {
	p := &a.program.P
	p.CopyDiagonal(a.diagonal)
	for _, diagonal := range a.diagonal {
		if !(diagonal > 0) {
			return Unfactored
		}
	}
	p.CopyLower(a.l)
	if chol.FactorLeading(a.l) < a.l.Rows {
		return Unfactored
	}
	found := Definite
	for j, diagonal := range a.diagonal {
		root := a.l.Data[j*(a.l.Stride+1)]
		if root*root < leastPivot*diagonal {
			return Unfactored
		}
		if root*root < definiteness*diagonal {
			found = Factored
		}
	}
	return found
}

// Start takes room for a working set, which holds the constraints that have a multiplier in y. y may be nil.
func (a *Method) Start(room arena.Arena, y []float64) {
	n := a.program.N
	a.size, a.solved = 0, 0
	a.v, a.r = room.Matrix(n, n), room.Matrix(n, n)
	a.Load()
	a.seed(y)
}

// An Outcome is how Solve ended.
type Outcome int

// The outcomes.
const (
	Undecided Outcome = iota
	Proved            // the verifier has accepted an optimum or a certificate
	FarOut            // x lies so far along a nearly flat direction that there may be a ray
)

// Solve makes at most budget changes to the working set, and none if more than mostViolated limits
// are violated at first. It also returns how many it made.
func (a *Method) Solve(budget, mostViolated int) (Outcome, int) {
	a.budget = budget
	outcome := Undecided
	switch a.takeSteps(mostViolated) {
	case atMinimum:
		outcome = a.offer()
	case clashed:
		if a.verifier.Certificate(a.point.Y, nil) {
			outcome = Proved
		}
	}
	return outcome, budget - a.budget
}

// offer refines the point until it verifies.
func (a *Method) offer() Outcome {
	var by verify.Standard
	for range maxRefinements {
		if a.verifier.Optimum(&a.point, by) {
			return a.checkForRay()
		}
		a.improve(a.verifier.Evaluation())
		by.Floor = a.setFloor()
	}
	if a.verifier.Optimum(&a.point, by) {
		return a.checkForRay()
	}
	return Undecided
}

// checkForRay doubts an optimum where a singular P may have factored by its rounding.
func (a *Method) checkForRay() Outcome {
	at := a.verifier.Evaluation()
	if asm.Dot(a.point.X, at.Px) > definiteness*at.GapTerms {
		return Proved
	}
	slope := asm.MaxAbs(a.program.Q)
	if slope > 0 && numeric.Epsilon*at.LargestColumnTerms > verify.HiddenSlope*slope {
		a.verifier.Doubt()
		return FarOut
	}
	return Proved
}

// improve takes a step of iterative refinement from the residuals of the point.
func (a *Method) improve(at *program.Evaluation) {
	g, dy, dx := a.program, a.work[:a.size], a.correction
	copy(dx, at.Descent)
	chol.Forward(a.l, dx)
	asm.MulVec(dy, a.v.Data, a.v.Stride, dx)
	for i, m := range a.members[:a.size] {
		dy[i] += at.Cx[m.k] - g.ActiveLimit(int(m.k), m.activity)
	}
	chol.Solve(a.factor(), dy)
	a.move(dy, 1)
	a.combine(a.reaction, dy)
	asm.Axpy(-1, a.reaction, dx)
	chol.Back(a.l, dx)
	asm.Axpy(1, dx, a.point.X)
	a.export()
}

// setFloor sets the floor of each equation, in the units that P gives.
func (a *Method) setFloor() *program.Point {
	for j := range a.floor.X {
		a.floor.X[j] = verify.Vanishing * a.reach * math.Sqrt(a.diagonal[j])
	}
	clear(a.floor.Y)
	for _, m := range a.members[:a.size] {
		a.floor.Y[m.k] = verify.Vanishing * a.reach * m.norm
	}
	return &a.floor
}
