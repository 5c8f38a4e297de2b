// Package verify alone can find a problem optimal, infeasible or unbounded. It knows nothing of any
// method: a method offers it a point or a direction, and it judges that on the caller's own data.
// A fault anywhere else costs time or an answer, but cannot make one of those claims false.
package verify

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// A Claim is what has been proved of a problem.
type Claim int

// The claims.
const (
	Nothing Claim = iota
	Optimal
	Infeasible
	Unbounded
)

// A Verifier judges what is offered for one problem, and keeps what passes.
type Verifier struct {
	Tolerances
	given  *program.Program
	offset float64
	at     program.Evaluation

	// The hard program that a point is judged on: the given one, or a variant for its soft limits.
	judged    *program.Program
	variant   program.Program
	variants  program.Variants
	violation []float64
	penalty   float64

	// What has passed since Reset.
	optimum, certificate, ray, feasible bool

	settled  bool // point holds a settled point, which is the optimum if there is one
	point    program.Point
	measures Measures
	proof    program.Point // the ray in X, and the certificate in Y
	trial    []float64     // a direction on its way to being one of them
}

// Carve takes room to verify the given program.
func (v *Verifier) Carve(given *program.Program, room *arena.Arena) {
	n, m := given.N, given.M
	v.given, v.judged = given, given
	v.at.Carve(n, m, room)
	v.point.Carve(n, m, room)
	v.proof.Carve(n, m, room)
	v.trial = room.Floats(m + n)
}

// Reset forgets what has passed. offset is the constant in the objective.
func (v *Verifier) Reset(offset float64) {
	v.offset, v.judged, v.penalty = offset, v.given, 0
	v.optimum, v.certificate, v.ray, v.feasible, v.settled = false, false, false, false, false
}

// Doubt withdraws an optimum, and keeps its point.
func (v *Verifier) Doubt() { v.optimum = false }

// Claim returns what has been proved.
func (v *Verifier) Claim() Claim {
	switch {
	case v.certificate:
		return Infeasible
	case v.ray && v.feasible:
		return Unbounded
	case v.optimum && !v.ray:
		return Optimal
	}
	return Nothing
}

// Evidence sets dst to what backs the claim, and to zero elsewhere.
// It returns the measures of an optimum.
func (v *Verifier) Evidence(dst *program.Point) Measures {
	claim := v.Claim()
	if claim == Optimal {
		asm.CopyAbove(dst.X, v.point.X, math.SmallestNonzeroFloat64) // unlike a plain copy, this leaves no −0
		asm.CopyAbove(dst.Y, v.point.Y, math.SmallestNonzeroFloat64)
		return v.measures
	}
	dst.Clear()
	switch claim {
	case Infeasible:
		asm.Axpy(1, v.proof.Y, dst.Y)
	case Unbounded:
		asm.Axpy(1, v.proof.X, dst.X)
	}
	return Measures{}
}

// Settled returns the last point that was as exact as float64 allows, whether or not it met the
// tolerances, or nil. It must not be written to.
func (v *Verifier) Settled() *program.Point {
	if !v.settled {
		return nil
	}
	return &v.point
}

// Evaluation returns the products and terms of the last point offered. It must not be written to.
func (v *Verifier) Evaluation() *program.Evaluation { return &v.at }

// Measures are the figures that a caller sees.
type Measures struct {
	Objective, PrimalResidual, DualResidual, Gap float64
}

func (v *Verifier) measuresOf(r *program.Residuals) Measures {
	return Measures{Objective: r.XPx/2 + r.Qx + v.offset + v.penalty, PrimalResidual: r.Primal, DualResidual: r.Dual, Gap: r.Gap}
}

// Measure returns the measures of any point, and claims nothing. Compensated sums make them exact, at several times the cost.
func (v *Verifier) Measure(pt *program.Point, compensated bool) Measures {
	v.at.Multiply(v.given, pt)
	miss := 0.0
	if v.given.Soft {
		miss = v.takeViolations(pt.Y)
	}
	var r program.Residuals
	if compensated {
		r = v.at.CompensatedResiduals(v.judged, pt, program.Exact)
	} else {
		r = v.at.Residuals(v.judged, pt)
	}
	r.Dual = max(r.Dual, miss)
	return v.measuresOf(&r)
}
