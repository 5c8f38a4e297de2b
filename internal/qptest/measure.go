package qptest

import (
	"fmt"
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
)

// The functions of this file take a problem in the form that Explicit returns.

// measure is one figure of a point, computed exactly.
type measure struct {
	value  float64
	scale  float64 // what RelTol multiplies
	summed float64 // the magnitudes whose rounding the tolerance allows for
	bulk   float64 // all the magnitudes that cancel in it, which bound the error of a plain evaluation
}

// within is false for NaN, and for a figure that overflowed.
func (m measure) within(absolute, relative float64) bool {
	allowance := min(relative, resolution) * min(m.summed, math.MaxFloat64)
	return finite(m.value) && m.value <= absolute+relative*m.scale+allowance
}

// ownMeasure is the error of one row, bound or variable, at the scale of its own terms.
func ownMeasure(value, terms float64) measure {
	return measure{value: value, scale: min(terms, math.MaxFloat64)}
}

type measures struct {
	objective, primal, dual, gap measure

	violations []measure // of each row, then of each variable's bounds
	gradients  []measure // each entry of Px + Q + Aᵀy + z
}

// excess describes the first figure that is past the tolerances, or returns "".
func (e measures) excess(absolute, relative float64) string {
	rows := len(e.violations) - len(e.gradients)
	groups := []struct {
		format  string
		figures []measure
	}{
		{"the primal residual is %.2[2]g of %.2[3]g", []measure{e.primal}},
		{"the dual residual is %.2[2]g of %.2[3]g", []measure{e.dual}},
		{"the gap is %.2[2]g of %.2[3]g", []measure{e.gap}},
		{"row %d is violated by %.2g of %.2g", e.violations[:rows]},
		{"a bound of variable %d is violated by %.2g of %.2g", e.violations[rows:]},
		{"the dual residual of variable %d is %.2g of %.2g", e.gradients},
	}
	for _, group := range groups {
		for i, m := range group.figures {
			if !m.within(absolute, relative) {
				return fmt.Sprintf(group.format, i, m.value, m.scale)
			}
		}
	}
	return ""
}

// Measure returns the measures of a point, computed with no rounding but the last.
func Measure(p *ipm.Problem, x, y, z []float64) ipm.Measures {
	e := evaluate(Explicit(p), x, y, z)
	return ipm.Measures{Objective: e.objective.value, PrimalResidual: e.primal.value, DualResidual: e.dual.value, Gap: e.gap.value}
}

func evaluate(p *ipm.Problem, x, y, z []float64) measures {
	return evaluateProducts(p, times(p.P, x), times(p.A, x), transposeTimes(p.A, y), x, y, z)
}

// evaluateProducts is given Px, Ax and Aᵀy, and reads only the vectors of p.
func evaluateProducts(p *ipm.Problem, px, ax, aty []Sum, x, y, z []float64) measures {
	var e measures
	e.primal, e.violations = primalResidual(p, stacked(ax, x))
	var xpx Sum
	gapTerms := 0.0
	for j := range x {
		xpx.addScaled(x[j], &px[j])
		var residual Sum
		residual.addScaled(1, &px[j])
		residual.addScaled(1, &aty[j])
		residual.Add(p.Q[j])
		residual.Add(z[j])
		e.dual.value = largest(e.dual.value, residual.Value())
		e.dual.scale = largest(e.dual.scale, px[j].Value(), p.Q[j], aty[j].Value(), z[j])
		e.dual.bulk = max(e.dual.bulk, residual.bulk)
		own := ownMeasure(math.Abs(residual.Value()), residual.bulk)
		e.gradients = append(e.gradients, own)
		gapTerms += math.Abs(x[j]) * own.scale
	}
	e.dual.summed = e.dual.bulk

	qx, pressed := dot(p.Q, x), support(p, y, z)
	var gap, objective Sum
	gap.addScaled(1, &xpx)
	gap.addScaled(1, qx)
	gap.addScaled(1, pressed)
	e.gap = measure{math.Abs(gap.Value()), largest(xpx.Value(), qx.Value()), gapTerms, gap.bulk}
	if finite(pressed.Value()) {
		e.gap.scale = largest(e.gap.scale, pressed.Value())
	}
	objective.addScaled(0.5, &xpx)
	objective.addScaled(1, qx)
	objective.Add(p.Offset)
	e.objective = measure{objective.Value(), e.gap.scale + math.Abs(p.Offset), gapTerms, objective.bulk}
	return e
}

// primalResidual returns the largest violation of a limit, and that of each row and variable.
func primalResidual(p *ipm.Problem, activities []Sum) (e measure, each []measure) {
	lower, upper := limits(p)
	for i, v := range activities {
		e.scale = largest(e.scale, v.Value())
		violation := 0.0
		for side, limit := range [2]float64{lower[i], upper[i]} {
			if !finite(limit) {
				continue
			}
			sign := float64(2*side - 1)
			var excess Sum
			excess.addScaled(sign, &v)
			excess.Add(-sign * limit)
			violation = max(violation, excess.Value())
		}
		e.value, e.bulk = max(e.value, violation), max(e.bulk, v.bulk)
		each = append(each, ownMeasure(violation, v.bulk))
	}
	e.summed = e.bulk
	return e, each
}

// limits returns the rows' limits followed by the variables'.
func limits(p *ipm.Problem) (lower, upper []float64) {
	return slices.Concat(p.Lower, p.XLower), slices.Concat(p.Upper, p.XUpper)
}

// activities returns Ax followed by x.
func activities(p *ipm.Problem, x []float64) []Sum { return stacked(times(p.A, x), x) }

func stacked(ax []Sum, x []float64) []Sum {
	all := slices.Clip(ax)
	for _, v := range x {
		all = append(all, Sum{[]float64{v}, math.Abs(v)})
	}
	return all
}

// support returns Σ multiplier × the limit it presses on, which is +Inf if one is missing.
func support(p *ipm.Problem, y, z []float64) *Sum {
	var s Sum
	lower, upper := limits(p)
	for i, v := range slices.Concat(y, z) {
		if v > 0 {
			s.AddProduct(v, upper[i])
		} else {
			s.AddProduct(v, lower[i])
		}
	}
	return &s
}

// farkas returns ‖Aᵀy + z‖ and the margin by which y and z contradict the limits.
func farkas(p *ipm.Problem, y, z []float64) (residual, margin float64) {
	for j, s := range transposeTimes(p.A, y) {
		s.Add(z[j])
		residual = largest(residual, s.Value())
	}
	return residual, -support(p, y, z).Value()
}

// ray returns the larger of ‖Px‖ and the fastest approach to a limit along x, and the cost's descent.
func ray(p *ipm.Problem, x []float64) (residual, descent float64) {
	for _, s := range times(p.P, x) {
		residual = largest(residual, s.Value())
	}
	lower, upper := limits(p)
	for i, s := range activities(p, x) {
		if v := s.Value(); !(v <= 0) && finite(upper[i]) || !(v >= 0) && finite(lower[i]) {
			residual = largest(residual, v)
		}
	}
	return residual, -dot(p.Q, x).Value()
}

// largest returns the largest magnitude, or NaN if there is one.
func largest(values ...float64) float64 {
	norm := 0.0
	for _, v := range values {
		norm = max(norm, math.Abs(v))
	}
	return norm
}
