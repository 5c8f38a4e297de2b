package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// sides holds each finite limit of an inequality in the form  σ·(Cx)[row] + s = limit,  with the
// slack s > 0 and the multiplier λ > 0. σ is +1 for an upper limit and −1 for a lower one.
//
// With the residual r and the regularization δ, the Newton equations of a side are
//
//	σ·(CΔx)[row] + Δs − δΔλ = −r,   λΔs + sΔλ = −λh
//
// where h is s for the predictor. Eliminating Δs leaves Δλ = w·(σ·(CΔx)[row] + r − h) with
// w = 1/(s/λ + δ). An equality is the same with s = h = 0 and a multiplier of either sign.
type sides struct {
	all []side // the inequalities, then the equalities
	n   int    // the number of inequalities

	// elastic lets each limit yield by that multiple of its multiplier, as δ does by its change.
	elastic float64
}

type side struct {
	row            int64 // not int, so that sideBytes holds on every target
	sign, limit    float64
	s, lambda      float64
	ds, dlambda    float64
	r, w, h, recip float64 // recip is 1/λ
}

const sideBytes = 11 * 8

func (z *sides) inequalities() []side { return z.all[:z.n] }
func (z *sides) equalities() []side   { return z.all[z.n:] }

// list finds the sides of g. With split set, an equality becomes two inequalities.
func (z *sides) list(g *program.Program, split bool) {
	z.all = z.all[:0]
	for k, upper := range g.Upper {
		lower := g.Lower[k]
		if split || lower != upper {
			if numeric.Finite(upper) {
				z.all = append(z.all, side{row: int64(k), sign: 1, limit: upper})
			}
			if numeric.Finite(lower) {
				z.all = append(z.all, side{row: int64(k), sign: -1, limit: -lower})
			}
		}
	}
	z.n = len(z.all)
	for k, upper := range g.Upper {
		if !split && g.Lower[k] == upper {
			z.all = append(z.all, side{row: int64(k), sign: 1, limit: upper})
		}
	}
}

// multipliers sets y to the net multiplier of each constraint.
func (z *sides) multipliers(y []float64) {
	clear(y)
	for i := range z.all {
		e := &z.all[i]
		y[e.row] += e.sign * e.lambda
	}
}

// updateResiduals returns ‖r‖∞ and sᵀλ. The rounding of a far limit's slack is no residual.
func (z *sides) updateResiduals(cx []float64) (norm, complementarity float64) {
	for i := range z.all {
		e := &z.all[i]
		e.r = e.sign*cx[e.row] + (e.s - e.limit) - z.elastic*e.lambda
		if math.Abs(e.r) > 8*numeric.Epsilon*e.s {
			norm = numeric.Max(norm, math.Abs(e.r))
		}
		complementarity += e.s * e.lambda
	}
	return norm, complementarity
}

// weigh sums the weights of each constraint's sides, with δ = give/(|λ| + typical),
// and aims them at sλ = 0.
func (z *sides) weigh(weights []float64, give, typical float64) {
	clear(weights)
	for i := range z.inequalities() {
		e := &z.all[i]
		e.recip = 1 / e.lambda
		e.w, e.h = 1/(e.s*e.recip+z.elastic+give/(e.lambda+typical)), e.s
		weights[e.row] += e.w
	}
	for i := range z.equalities() {
		e := &z.equalities()[i]
		e.w = 1 / (z.elastic + give/(math.Abs(e.lambda)+typical))
		weights[e.row] = e.w
	}
}

// aim aims the sides at sλ = target, less the share trust of the present direction's
// second-order term, and at a residual of easing.
func (z *sides) aim(target, trust, easing float64) {
	for i := range z.inequalities() {
		e := &z.all[i]
		e.r -= easing
		e.h = e.s + (trust*e.ds*e.dlambda-target)*e.recip
	}
}

// reduce sets t so that Δy = W·CΔx − t.
func (z *sides) reduce(t []float64) {
	clear(t)
	for i := range z.all {
		e := &z.all[i]
		t[e.row] += e.sign * e.w * (e.h - e.r)
	}
}

// expand recovers Δs and Δλ from Δy, and returns the longest steps up to 1 that keep s ≥ 0 and λ ≥ 0.
func (z *sides) expand(dy, t, inverseWeights []float64) lengths {
	primal, dual := 1.0, 1.0
	for i := range z.inequalities() {
		e := &z.all[i]
		move := (dy[e.row] + t[e.row]) * inverseWeights[e.row]
		e.dlambda = e.w * (e.sign*move - (e.h - e.r))
		e.ds = -e.h - e.s*e.recip*e.dlambda
		if e.s+primal*e.ds < 0 {
			primal = -e.s / e.ds
		}
		if e.lambda+dual*e.dlambda < 0 {
			dual = -e.lambda / e.dlambda
		}
	}
	for i := range z.equalities() {
		e := &z.equalities()[i]
		e.dlambda = dy[e.row]
	}
	return lengths{primal, dual}
}

// complementarityAfter returns what sᵀλ would be after the given steps.
func (z *sides) complementarityAfter(step lengths) float64 {
	total := 0.0
	for i := range z.inequalities() {
		e := &z.all[i]
		total += (e.s + step.primal*e.ds) * (e.lambda + step.dual*e.dlambda)
	}
	return total
}

func (z *sides) advance(step lengths) {
	for i := range z.all {
		e := &z.all[i]
		e.s += step.primal * e.ds
		e.lambda += step.dual * e.dlambda
	}
}
