// Package verify alone can find a problem optimal, infeasible, unbounded or nonconvex. It knows nothing
// of any method: a method offers it a point or a direction, and it judges that on the caller's own data.
// It works out every allowance itself, and no call takes a claim back. So a fault in a method costs
// time or an answer, but cannot make a claim false.
package verify

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A Claim is what has been proved of a problem.
type Claim int

// The claims.
const (
	Nothing Claim = iota
	Optimal
	Infeasible
	Unbounded
	Nonconvex
)

// A Verifier judges what is offered for one problem, and keeps what passes.
type Verifier struct {
	// Convexity runs its tests when it is asked to, but only they decide its level.
	Convexity convexity.Test

	tolerances Tolerances
	given      *program.Program
	scaling    *scaling.Scaling // gives the units in which one equation is compared with another
	offset     float64
	at         program.Evaluation
	counted    []float64 // the terms that count in each entry of Px + q + Cᵀy
	units      []float64 // of x, while there is no scaled program

	// The hard program that a point is judged on: the given one, or a variant for its soft limits.
	judged                   *program.Program
	variant                  program.Program
	variants                 program.Variants
	violation, keptViolation []float64 // at the last point, and at the one that is kept
	penalty                  float64

	findings
	point    program.Point // the last one that had settled, or that passed
	measures Measures
	proof    program.Point // the ray in X, and the certificate in Y
	trial    []float64     // a direction on its way to being one of them
	excused  program.Point // what no point can meet: in X of each slope, and in Y of each row
	checksum uint64        // of the vectors at Suspend
}

// findings are what has passed since Reset.
type findings struct {
	claim                            Claim
	optimum, settled                 bool // of point
	ray, noRay, feasible, hasExcuses bool
}

// Carve takes room to verify the given program of a scaling, whose Newton system serves the tests of convexity.
func (v *Verifier) Carve(c *scaling.Scaling, system *kkt.System, room *arena.Arena) {
	n, m := c.Given.N, c.Given.M
	v.given, v.judged, v.scaling, v.Convexity = c.Given, c.Given, c, convexity.New(c, system)
	v.point.Carve(n, m, room)
	v.proof.Carve(n, m, room)
	v.excused.Carve(n, m, room)
}

// CarveScratch takes the room that holds nothing from one offer to the next, except what Evaluation returns.
func (v *Verifier) CarveScratch(room *arena.Arena) {
	n, m := v.given.N, v.given.M
	v.at.Carve(n, m, room)
	v.trial, v.counted, v.units = room.Floats(m+n), room.Floats(n), room.Floats(n)
	v.Convexity.CarveScratch(room)
}

// Reset is for a new problem, with the caller's tolerances and constant in the objective.
func (v *Verifier) Reset(tolerances Tolerances, offset float64) {
	v.tolerances, v.offset, v.judged, v.penalty, v.findings = tolerances, offset, v.given, 0, findings{}
	v.Convexity.ForgetLimits()
}

// Suspend is for a solve that was interrupted.
func (v *Verifier) Suspend() { v.checksum = v.given.Checksum() }

// Resume follows Suspend on the same P and A. It keeps what has passed if the rest is the same too,
// and reports whether it is. Otherwise it is Reset.
func (v *Verifier) Resume(tolerances Tolerances, offset float64) bool {
	same := tolerances == v.tolerances && offset == v.offset && v.checksum == v.given.Checksum()
	if !same {
		v.Reset(tolerances, offset)
	}
	return same
}

// Claim returns what has been proved.
func (v *Verifier) Claim() Claim {
	level := v.Convexity.Level()
	if v.claim == Nothing && (level == convexity.Nonconvex || level == convexity.Pinned && v.tolerances.Textbook) {
		return Nonconvex
	}
	return v.claim
}

// conclude makes the claim that the findings add up to, unless there is one already.
func (v *Verifier) conclude() {
	switch {
	case v.claim != Nothing:
	case v.ray && v.feasible:
		v.claim = Unbounded
	case v.optimum && v.noRay && !v.ray:
		v.claim = Optimal
	}
}

// HasOptimum reports whether a point has passed. That is no claim yet while there may be a ray.
func (v *Verifier) HasOptimum() bool { return v.optimum }

// HasRay reports whether a ray has passed.
func (v *Verifier) HasRay() bool { return v.ray }

// MayHaveRay reports whether that is still an open question.
func (v *Verifier) MayHaveRay() bool {
	return !v.ray && !v.noRay && (v.optimum || v.Convexity.Level() != convexity.Definite)
}

// IsFeasible reports whether a feasible point has passed.
func (v *Verifier) IsFeasible() bool { return v.feasible }

// Evidence sets dst to what backs the claim, and to zero elsewhere.
// It returns the measures of an optimum.
func (v *Verifier) Evidence(dst *program.Point) Measures {
	if v.claim == Optimal {
		asm.CopyAbove(dst.X, v.point.X, math.SmallestNonzeroFloat64) // unlike a plain copy, this leaves no −0
		asm.CopyAbove(dst.Y, v.point.Y, math.SmallestNonzeroFloat64)
		return v.measures
	}
	dst.Clear()
	switch v.claim {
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
	v.judged, v.penalty = v.given, 0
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
