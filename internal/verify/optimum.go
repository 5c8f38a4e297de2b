package verify

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

const (
	// BackwardError is the share of its own terms by which a settled point may miss an equation.
	// Rounding the exact answer and evaluating the equation take a few roundings each.
	BackwardError = 16 * numeric.Epsilon

	// PlainDoubt is the multiple of its allowance up to which plain sums may be wrong about an error.
	PlainDoubt = 64

	// Vanishing is the share of a typical magnitude that suits a floor where all terms should be zero.
	// It is what a second step of refinement leaves of the first one's rounding.
	Vanishing = 1e-23

	// HiddenSlope is the share of ‖q‖ from which a dual residual, or its rounding, could be the fall along a ray.
	HiddenSlope = 1e-6

	// objectiveAccuracy is the share of its size that one rounding of the objective's terms may come to.
	// Loose tolerances must not loosen the reported figure.
	objectiveAccuracy = 1e-11
)

// A Standard qualifies the test that a point has settled: that it meets each optimality condition
// as an equation, to BackwardError of its own terms. Such a point is the exact optimum of data
// changed by that share. Nothing here loosens the tolerances.
type Standard struct {
	// Floor, unless nil, is what each equation may miss by beyond that: in X each entry of
	// Px + q + Cᵀy, and in Y each constraint. It covers the equations whose terms all vanish,
	// and what no point can meet.
	Floor *program.Point

	// Final says that the point cannot be improved, so compensated sums are worth their cost if plain ones are in doubt.
	Final bool

	// TolerancesOnly leaves the test out.
	TolerancesOnly bool
}

// Optimum reports whether pt is optimal, and keeps it if so, or if it has settled.
func (v *Verifier) Optimum(pt *program.Point, by Standard) bool {
	var r program.Residuals
	settled, passed := v.judge(&r, pt, by)
	measures := v.measuresOf(&r)
	v.optimum = passed && numeric.Finite(measures.Objective)
	if v.optimum || settled && !by.TolerancesOnly {
		v.point.Set(pt)
		v.settled, v.measures = true, measures
	}
	return v.optimum
}

// judge lets the fast kernels decide if a point passes even with their worst rounding added.
// Otherwise it must pass with compensated sums, both of rounded products, as a caller's own check
// would have them, and of exact ones.
func (v *Verifier) judge(r *program.Residuals, pt *program.Point, by Standard) (settled, passed bool) {
	const productRoundings = 4 // what a term of the gap goes through before its sum
	v.at.MultiplyWithTerms(v.given, pt)
	if v.given.Soft && !v.findViolations(pt.Y) {
		v.at.Residuals(v.given, pt) // a method may refine from them
		return false, false
	}
	g := v.judged
	v.at.SetResiduals(r, g, pt)
	settled = v.hasSettled(pt, by, 1)
	if settled && v.passes(r, 2*g.N+g.M+productRoundings) {
		return true, true
	}
	if !settled && !(by.Final && v.hasSettled(pt, by, PlainDoubt)) {
		return false, false
	}
	*r = v.at.CompensatedResiduals(g, pt, program.Rounded)
	settled = v.hasSettled(pt, by, 1)
	if !settled || !v.passes(r, 0) {
		return settled, false
	}
	if v.passes(r, productRoundings) {
		return true, true
	}
	*r = v.at.CompensatedResiduals(g, pt, program.Exact)
	return true, v.passes(r, 0)
}

// hasSettled reports whether the point that was just evaluated meets a multiple of the standard.
func (v *Verifier) hasSettled(pt *program.Point, by Standard, multiple float64) bool {
	return by.TolerancesOnly || v.isStationary(by.Floor, multiple) && v.isOnItsLimits(pt.Y, by.Floor, multiple)
}

func (v *Verifier) isStationary(floor *program.Point, multiple float64) bool {
	at, share := &v.at, multiple*BackwardError
	if asm.DualExcess(share, at.Descent, at.ColumnTerms) == 0 {
		return true
	}
	if floor == nil {
		return false
	}
	for j, r := range at.Descent {
		least := multiple * floor.X[j] // it comes first, since terms that it covers may be subnormal
		if !(math.Abs(r) <= least || math.Abs(r) <= share*at.ColumnTerms[j]+least) {
			return false
		}
	}
	return true
}

// isOnItsLimits reports whether no limit is violated, and each constraint with a multiplier lies on its limit.
func (v *Verifier) isOnItsLimits(y []float64, floor *program.Point, multiple float64) bool {
	g, at, share := v.judged, &v.at, multiple*BackwardError
	if asm.PrimalExcess(share, at.Cx, g.Lower, g.Upper, y, at.RowTerms) == 0 {
		return true
	}
	for k, c := range at.Cx {
		miss := numeric.Max(g.Lower[k]-c, c-g.Upper[k])
		if y[k] != 0 {
			miss = math.Abs(c - g.Limit(k, y[k]))
		}
		excess := miss - share*at.RowTerms[k]
		if excess <= 0 || floor != nil && excess <= multiple*floor.Y[k] {
			continue
		}
		// An empty row has no say in x.
		if !(k < g.M && miss <= v.Leeway() && asm.MaxAbs(g.A.Row(k).Values) == 0) {
			return false
		}
	}
	return true
}

// passes reports whether the three measures, and each row, bound and variable, are within their
// tolerances even if every term in them went through the given number of roundings, each of at
// most ε. They must be far enough from overflow to stay so when added in another order.
func (v *Verifier) passes(r *program.Residuals, roundings int) bool {
	const headroom = 16
	noise := float64(roundings) * numeric.Epsilon
	rowTerms, columnTerms, gapTerms := asm.MaxAbs(v.at.RowTerms), v.at.LargestColumnTerms, v.at.GapTerms
	if !numeric.Finite(r.Primal + r.Dual + r.Gap + headroom*(r.PrimalScale+r.DualScale+r.GapScale+rowTerms+columnTerms+gapTerms)) {
		return false
	}
	if roundings > 0 && numeric.Epsilon*gapTerms > objectiveAccuracy*(1+r.GapScale) {
		return false
	}
	primal, dual := r.Primal+noise*rowTerms, r.Dual+noise*columnTerms
	return primal <= v.Allowed(r.PrimalScale, rowTerms) &&
		dual <= v.Allowed(r.DualScale, columnTerms) &&
		r.Gap+noise*(gapTerms+r.SupportTerms) <= v.Allowed(r.GapScale, gapTerms) &&
		(numeric.Max(primal, dual) <= v.Abs || v.partsPass(noise))
}

// partsPass holds each row, bound and variable to the tolerances at its own scale.
func (v *Verifier) partsPass(noise float64) bool {
	g, at := v.judged, &v.at
	for j, terms := range at.ColumnTerms {
		if !(math.Abs(at.Descent[j])+noise*terms <= v.Allowed(terms, terms)) {
			return false
		}
	}
	for k, terms := range at.RowTerms {
		violation := numeric.Max(g.Lower[k]-at.Cx[k], at.Cx[k]-g.Upper[k])
		if !(violation+noise*terms <= v.Allowed(terms, terms)) {
			return false
		}
	}
	return true
}
