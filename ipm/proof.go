package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A proof must pass in the caller's units and in none. In the caller's, what it leaves over is
// small beside what it gains. Without units, each sum that should vanish does so to nearly the
// rounding of its own terms: so it is exact for data changed in the thirteenth digit, and an
// optimum that is merely far away, or measured in odd units, cannot pass for no optimum.
const (
	proofTolerance = 9e-7  // the leftover as a share of the gain: 1e-6, less room for rounding
	proofRounding  = 1e-13 // a sum that should vanish, as a share of its terms' magnitudes
	proofMargin    = 1e-11 // the gain as a share of its terms' magnitudes: well above proofRounding
)

// Data that was computed holds −1e-17 where 0 was meant, and no proof may rest on that.
// These shares of the default tolerances, or of tighter ones, are taken for such noise in a limit and in Q.
const (
	limitNoise = 1e-4
	slopeNoise = 1e-6
)

func (v *verifier) limitNoise() float64 {
	return limitNoise * min(defaultTolerance, v.looser()) * v.limitSize()
}

func (v *verifier) slopeNoise() float64 {
	return slopeNoise * min(defaultTolerance, v.looser()) * min(1, max(asm.MaxAbs(v.q), v.largestP))
}

// provesInfeasible reports whether y is a Farkas certificate: Cᵀy = 0, while the limits that
// y presses on sum to less than zero. It first scales y so that they sum to about −1, and lets
// the multipliers of the bounds take up what they can of Aᵀy.
func (v *verifier) provesInfeasible(y []float64) bool {
	if !normalize(y, -v.supportCarefully(y, exactProducts).value()) {
		return false
	}
	v.mulTransVecCarefully(y, exactProducts)
	z, terms, pressing := y[v.m:], v.columnMagnitudes(y), 0.0
	for j, r := range v.aty {
		vanishes := math.Abs(r) <= proofRounding*terms[j]
		if limit := v.pressed(v.m+j, -r); finite(limit) && r != 0 && (!vanishes || math.Abs(r*limit) <= proofTolerance) {
			z[j], pressing = -r, pressing+terms[j]*math.Abs(limit)
		} else if z[j] = 0; !vanishes {
			return false
		}
	}
	gain := -v.supportCarefully(y, exactProducts).value()
	measured := asm.MeasurePrimal(v.cx, v.lower, v.upper, y)
	if !(gain > proofMargin*(pressing+measured.Pressing) && gain > v.limitNoise()*measured.SumY) {
		return false
	}
	for _, exact := range [...]products{exactProducts, roundedProducts} {
		v.mulTransVecCarefully(y, exact)
		if asm.Axpy(1, z, v.aty); exact {
			asm.Axpy(1, v.low, v.aty)
		}
		if !(asm.MaxAbs(v.aty) <= proofTolerance*gain) {
			return false
		}
	}
	return true
}

// columnMagnitudes returns |A|ᵀ|y|, in the memory of v.px.
func (v *verifier) columnMagnitudes(y []float64) []float64 {
	clear(v.px)
	for i, yi := range y[:v.m] {
		if yi == 0 {
			continue
		}
		row := v.a.Row(i)
		for _, j := range v.nonzeros(row) {
			v.px[j] += math.Abs(row[j] * yi)
		}
	}
	return v.px
}

// provesUnbounded reports whether d is a ray: the cost falls along it, Pd = 0, and no limit is
// in its way. It first clears the entries that a bound blocks, and scales d so that qᵀd is about −1.
func (v *verifier) provesUnbounded(d []float64) bool {
	for j, dj := range d {
		if finite(v.pressed(v.m+j, dj)) {
			d[j] = 0
		}
	}
	if !normalize(d, -v.dotCarefully(v.q, d, exactProducts).value()) {
		return false
	}
	gain := -v.dotCarefully(v.q, d, exactProducts).value()
	if !(gain > proofMargin*magnitudes(v.q, d) && gain > v.slopeNoise()*asm.MaxAbs(d)) {
		return false
	}
	for _, exact := range [...]products{exactProducts, roundedProducts} {
		v.mulVecCarefully(v.px, v.p.Dense, d, exact)
		v.mulVecCarefully(v.cx, v.a.Dense, d, exact)
		for i, move := range v.cx[:v.m] {
			if finite(move) && !finite(v.pressed(i, move)) {
				v.cx[i] = 0
			}
		}
		if !vanishes(v.px, v.p.Dense, d, gain) || !vanishes(v.cx, v.a.Dense, d, gain) {
			return false
		}
	}
	return true
}

// vanishes reports whether product, which is a·d, is zero by the standards of a proof.
func vanishes(product []float64, a mat.Dense, d []float64, gain float64) bool {
	for i, r := range product[:a.Rows] {
		if r != 0 && !(math.Abs(r) <= min(proofTolerance*gain, proofRounding*magnitudes(a.Row(i), d))) {
			return false
		}
	}
	return true
}

// provesFeasible reports whether x, put within its bounds, meets every row to rounding.
func (v *verifier) provesFeasible(x []float64) bool {
	v.clamp(x)
	return v.meetsRows(x, v.limitNoise(), proofMargin/10)
}

// meetsRows reports whether x misses no row by more than both slack and a share of that row's own terms.
func (v *verifier) meetsRows(x []float64, slack, share float64) bool {
	v.a.mulVec(v.cx[:v.m], x)
	for i, c := range v.cx[:v.m] {
		if miss := max(v.lower[i]-c, c-v.upper[i]); !(miss <= slack || miss <= share*magnitudes(v.a.Row(i), x)) {
			return false
		}
	}
	return true
}

// magnitudes returns Σ|xⱼyⱼ|.
func magnitudes(x, y []float64) float64 {
	total := 0.0
	for j := range x {
		total += math.Abs(x[j] * y[j])
	}
	return total
}

// normalize divides v by the power of two nearest to a positive size, and reports whether it could.
func normalize(v []float64, size float64) bool {
	if !(size > 0 && finite(size)) {
		return false
	}
	scale(1/powerOfTwo(size), v)
	return firstNotFinite(v) < 0
}
