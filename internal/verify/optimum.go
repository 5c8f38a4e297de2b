package verify

import (
	"math"

	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

const (
	// hiddenSlope is the share of q from which a dual residual, or its rounding, could be the fall along a ray.
	hiddenSlope = 1e-6

	// objectiveAccuracy is the share of its size that one rounding of the objective's terms may come to.
	// Loose tolerances must not loosen the reported figure.
	objectiveAccuracy = 1e-11
)

// Optimum reports whether pt has settled and meets the tolerances, and keeps it if it has settled.
// low, unless nil, holds what the point has beyond float64. Its Y is needed where the multipliers cancel,
// and its X, which may be nil, where x lies far along a flat direction.
//
// The claim follows at once, unless the point is a saddle or lies so far out that it could hide a ray.
func (v *Verifier) Optimum(pt, low *program.Point) bool {
	if !v.isOpen() {
		return false
	}
	var r program.Residuals
	suits, settled := v.evaluate(&r, pt)
	if suits && v.isFarAlongFlat(&r, pt) {
		if !v.isStationaryWithLowParts(pt, low) {
			return false
		}
		suits, settled = v.evaluate(&r, pt)
	}
	plainly := true
	if suits && !settled {
		var lowY []float64
		if low != nil {
			lowY = low.Y
		}
		settled, plainly = v.hasSettled(pt, lowY)
	}
	if !settled {
		return false
	}
	terms := v.at.ColumnTerms
	if !plainly {
		terms = v.counted
	}
	v.noRay = v.noRay || v.Convexity.IsDefiniteAlong(r.XPx, v.at.GapTerms) || !v.mayHideRay(terms)
	passed := v.meetsTolerances(&r, pt, plainly)
	if passed && v.claim == Optimal && v.Convexity.Level() < convexity.Convex && !v.IsMinimum(pt) {
		return false
	}
	if passed || !v.optimum && !v.hasExcuses && numeric.Finite(r.Gap) { // with them, a proof may be the better answer
		v.keep(pt, &r, true)
	}
	return passed && v.accept(pt)
}

// Approximation is Optimum for a point that need not have settled.
func (v *Verifier) Approximation(pt *program.Point) bool {
	if !v.allowsApproximation() || v.optimum || !v.isOpen() {
		return false
	}
	var r program.Residuals
	if suits, _ := v.evaluate(&r, pt); !suits {
		return false
	}
	if !v.tolerances.Textbook && v.leansOnCancelling(pt) || !v.meetsTolerances(&r, pt, true) {
		return false
	}
	v.noRay = v.noRay || v.tolerances.Textbook || !v.mayHideRay(v.at.ColumnTerms) || v.Convexity.ExcludesRays()
	if !v.noRay {
		return false
	}
	if v.Convexity.Level() < convexity.Convex && !v.tolerances.Textbook {
		if saddle, _ := v.Convexity.IsSaddle(pt, false, v.tolerances.Abs, v.tolerances.Rel); saddle {
			return false
		}
	}
	v.keep(pt, &r, false)
	return v.accept(pt)
}

// leansOnCancelling reports whether some slope is past its tolerance once the multipliers that cancel are out of its terms.
func (v *Verifier) leansOnCancelling(pt *program.Point) bool {
	if !v.at.MayCancel() {
		return false
	}
	size := sizes{of: pt}
	v.findSizes(&size)
	if !v.at.Discount(v.counted, v.judged, pt.Y[v.given.M:], size.units, size.x) {
		return false
	}
	for j, terms := range v.counted {
		if !(math.Abs(v.at.Descent[j])+numeric.Epsilon*v.at.ColumnTerms[j] <= v.tolerances.Allowed(terms, terms)) {
			return true
		}
	}
	return false
}

// allowsApproximation reports whether an optimum need not have settled: under loose tolerances, or if P bends down
// by more than rounding. Its last digits are then noise, and so is an x that rests on them.
func (v *Verifier) allowsApproximation() bool {
	return v.tolerances.AreLoose() || v.Convexity.Level() == convexity.NearlyConvex
}

// isOpen reports whether an optimum could be claimed.
func (v *Verifier) isOpen() bool {
	return (v.claim == Nothing || v.claim == Optimal) && v.Convexity.Level() > convexity.Nonconvex
}

// evaluate measures the point with plain sums, and reports whether its multipliers suit the penalties.
// clearly says that it has settled by those sums alone, with no allowance but BackwardError.
func (v *Verifier) evaluate(r *program.Residuals, pt *program.Point) (suits, clearly bool) {
	stationary := v.at.JudgeColumns(r, v.given, pt, BackwardError)
	v.at.PenaltyForce = 0
	if v.given.Soft && !v.findViolations(pt.Y) {
		return false, false
	}
	return true, v.at.JudgeRows(r, v.judged, pt, BackwardError) && stationary
}

func (v *Verifier) keep(pt *program.Point, r *program.Residuals, settled bool) {
	v.point.Set(pt)
	v.settled, v.measures = settled, v.measuresOf(r)
	if v.given.Soft {
		copy(v.keptViolation, v.violation)
	}
}

// accept takes a stationary point for the optimum, unless P makes it a saddle.
func (v *Verifier) accept(pt *program.Point) bool {
	if v.claim == Optimal {
		return true
	}
	v.noRay = v.noRay || v.Convexity.ExcludesRays()
	if v.Convexity.Level() < convexity.Convex && !v.IsMinimum(pt) {
		return false
	}
	v.optimum = true
	v.conclude()
	return true
}

// IsMinimum reports whether a stationary point of a P that is not quite convex is a minimum.
// If it is known not to be, the claim is Nonconvex.
func (v *Verifier) IsMinimum(pt *program.Point) bool {
	saddle, known := v.Convexity.IsSaddle(pt, true, v.tolerances.Abs, v.tolerances.Rel)
	if saddle && known && v.claim == Nothing {
		v.claim = Nonconvex
	}
	return !saddle
}

// mayHideRay reports whether the dual residual that was just measured could be the slope of a ray.
// Large terms in Px + Cᵀy let a residual pass that is not small beside q.
func (v *Verifier) mayHideRay(terms []float64) bool {
	slope, units := v.largestSlope()
	residual := largestIn(units, v.at.Descent) + numeric.Epsilon*largestIn(units, terms)
	return slope > 0 && residual > hiddenSlope*slope
}

// ExcludeRays reports whether the curvature of the scaled program leaves no room for a ray.
func (v *Verifier) ExcludeRays() bool {
	v.noRay = v.noRay || v.Convexity.ExcludesRays()
	v.conclude()
	return v.noRay
}

// NoRay reports whether pt shows that the cost falls along no ray. It does if Px + q + Cᵀy vanishes
// beside q with multipliers of the right signs, wherever x may be.
func (v *Verifier) NoRay(pt *program.Point) bool {
	for k, y := range pt.Y {
		weights := v.given.Penalty(k, y)
		if y != 0 && !numeric.Finite(v.given.Limit(k, y)) || weights.YieldsLinearly() && math.Abs(y) > weights.Linear*(1+hiddenSlope) {
			return false
		}
	}
	v.at.MultiplyWithTerms(v.given, pt)
	r := v.at.Residuals(v.given, pt)
	if !numeric.Finite(r.Dual) || v.mayHideRay(v.at.ColumnTerms) {
		return false
	}
	v.noRay = true
	v.conclude()
	return true
}

// meetsTolerances lets the plain sums, if they are in place, decide for a point that passes even with their worst
// rounding added. Otherwise it must pass with compensated sums, both of rounded products, as a caller's
// own check would have them, and of exact ones.
func (v *Verifier) meetsTolerances(r *program.Residuals, pt *program.Point, plain bool) bool {
	const productRoundings = 4 // what a term of the gap goes through before its sum
	g := v.judged
	if plain && v.passes(r, 2*g.N+g.M+productRoundings) {
		return true
	}
	*r = v.at.CompensatedResiduals(g, pt, program.Rounded)
	if !v.passes(r, 0) {
		return false
	}
	if v.passes(r, productRoundings) {
		return true
	}
	*r = v.at.CompensatedResiduals(g, pt, program.Exact)
	return v.passes(r, 0)
}

// passes reports whether the three measures, and each row, bound and variable, are within their
// tolerances even if every term in them went through the given number of roundings, each of at
// most ε. They must be far enough from overflow to stay so when added in another order.
func (v *Verifier) passes(r *program.Residuals, roundings int) bool {
	const headroom = 16
	noise := float64(roundings) * numeric.Epsilon
	rowTerms, columnTerms, gapTerms := v.at.LargestRowTerms, v.at.LargestColumnTerms, v.at.GapTerms
	if !numeric.Finite(r.Primal + r.Dual + r.Gap + v.offset + v.penalty + headroom*(r.PrimalScale+r.DualScale+r.GapScale+rowTerms+columnTerms+gapTerms)) {
		return false
	}
	if roundings > 0 && numeric.Epsilon*gapTerms > objectiveAccuracy*(1+r.GapScale) {
		return false
	}
	primal, dual := r.Primal+noise*rowTerms, r.Dual+noise*columnTerms
	return primal <= v.tolerances.Allowed(r.PrimalScale, rowTerms) &&
		dual <= v.tolerances.Allowed(r.DualScale, columnTerms) &&
		r.Gap+noise*(gapTerms+r.SupportTerms) <= v.tolerances.Allowed(r.GapScale, gapTerms) &&
		(numeric.Max(primal, dual) <= v.tolerances.Abs || v.partsPass(noise))
}

// partsPass holds each row, bound and variable to the tolerances at its own scale.
func (v *Verifier) partsPass(noise float64) bool {
	g, at := v.judged, &v.at
	for j, terms := range at.ColumnTerms {
		if !(math.Abs(at.Descent[j])+noise*terms <= v.tolerances.Allowed(terms, terms)) {
			return false
		}
	}
	for k, terms := range at.RowTerms {
		violation := numeric.Max(g.Lower[k]-at.Cx[k], at.Cx[k]-g.Upper[k])
		if !(violation+noise*terms <= v.tolerances.Allowed(terms, terms)) {
			return false
		}
	}
	return true
}
