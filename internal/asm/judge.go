package asm

import "math"

// Columns holds what one pass over the entries of Px + q + Aᵀy + z, and over their terms, finds.
type Columns struct {
	Residual     float64 // the ∞-norm of that sum, or NaN if it holds one
	Scale        float64 // the largest ∞-norm of its four parts; unspecified if Residual is NaN
	XPx, Qx      float64
	LargestTerms float64 // or NaN if they hold one
	GapTerms     float64 // |x|ᵀterms
	Within       bool    // each entry is within its share of its terms, and so is each of atyTerms
}

// Judge sets descent ← −(px + q + aty + z), adds |q| + atyTerms + |z| to terms, and sets magnitudes ← |x|.
// share is what an entry of descent may be of its terms, and atyShare what one of atyTerms may be. Both are positive.
func (c *Columns) Judge(descent, terms, magnitudes, x, px, q, aty, atyTerms, z []float64, share, atyShare float64) {
	var beyond float64
	switch n := len(x); {
	case len(descent) != n || len(terms) != n || len(magnitudes) != n || len(px) != n ||
		len(q) != n || len(aty) != n || len(atyTerms) != n || len(z) != n:
		panic(badLength)
	case active == plainGo || n > maxRun:
		c.Residual, c.Scale, c.XPx, c.Qx, c.LargestTerms, c.GapTerms, beyond =
			judgeColumnsGo(descent, terms, magnitudes, x, px, q, aty, atyTerms, z, share, atyShare)
	default:
		c.Residual, c.Scale, c.XPx, c.Qx, c.LargestTerms, c.GapTerms, beyond =
			judgeColumnsVector(descent, terms, magnitudes, x, px, q, aty, atyTerms, z, share, atyShare)
	}
	c.Within = beyond == 0
}

// judgeColumnsGo takes two passes, since one would need more registers than there are.
func judgeColumnsGo(descent, terms, magnitudes, x, px, q, aty, atyTerms, z []float64, share, atyShare float64) (
	residual, scale, xPx, qx, largest, weighted, beyond float64) {
	n := len(x)
	descent, px, q, aty, z = descent[:n], px[:n], q[:n], aty[:n], z[:n]
	var ofParts, ofSums, ofTerms uint64
	for j, v := range x {
		ofParts = max(ofParts, magnitude(&px[j]), magnitude(&q[j]), magnitude(&aty[j]), magnitude(&z[j]))
		xPx += v * px[j]
		qx += v * q[j]
		descent[j] = 0 - ((px[j] + q[j]) + (aty[j] + z[j]))
	}
	terms, magnitudes, atyTerms = terms[:n], magnitudes[:n], atyTerms[:n]
	for j := range x {
		total, size, miss := (terms[j]+absAt(&q[j]))+(atyTerms[j]+absAt(&z[j])), absAt(&x[j]), absAt(&descent[j])
		ofSums, ofTerms = max(ofSums, math.Float64bits(miss)), max(ofTerms, math.Float64bits(total)<<1)
		terms[j], magnitudes[j] = total, size
		weighted += size * total
		if !(miss <= share*total && atyTerms[j] <= atyShare*total) {
			beyond = 1
		}
	}
	return math.Float64frombits(ofSums), fromMagnitude(ofParts), xPx, qx, fromMagnitude(ofTerms), weighted, beyond
}

// absAt is math.Abs(*p), without the way in through a floating-point register.
func absAt(p *float64) float64 { return math.Float64frombits(bitsAt(p) &^ (1 << 63)) }

// Rows holds what one pass over some constraints lower ≤ c ≤ upper, their multipliers y and their terms finds.
// The first four fields are as in Primal.
type Rows struct {
	Violation, Norm, Support, Pressing float64

	LargestTerms float64 // or NaN if they hold one
	Within       bool    // no constraint misses by more than its share; unspecified if Norm or LargestTerms is not finite
}

// Judge sets r. The terms are not negative, and share, which is positive, is what a constraint may miss by of its own:
// by a violation, or by its distance from the limit that its multiplier presses on.
func (r *Rows) Judge(c, lower, upper, y, terms []float64, share float64) {
	var beyond float64
	switch n := len(c); {
	case len(lower) != n || len(upper) != n || len(y) != n || len(terms) != n:
		panic(badLength)
	case active == plainGo || n > maxRun:
		r.Violation, r.Norm, r.Support, r.Pressing, r.LargestTerms, beyond = judgeRowsGo(c, lower, upper, y, terms, share)
	default:
		r.Violation, r.Norm, r.Support, r.Pressing, r.LargestTerms, beyond = judgeRowsVector(c, lower, upper, y, terms, share)
	}
	r.Within = beyond == 0
}

func judgeRowsGo(c, lower, upper, y, terms []float64, share float64) (violation, norm, support, pressing, largest, beyond float64) {
	for k := NextTouched(0, c, lower, upper, y); k < len(c); k = NextTouched(k+1, c, lower, upper, y) {
		below, above := lower[k]-c[k], c[k]-upper[k]
		if below > violation {
			violation = below
		}
		if above > violation {
			violation = above
		}
		if yk := y[k]; yk != 0 {
			term := yk * lower[k]
			if yk > 0 {
				term, above = yk*upper[k], math.Abs(above)
			} else {
				below = math.Abs(below)
			}
			support += term
			pressing += math.Abs(term)
		}
		if allowed := share * terms[k]; !(below <= allowed && above <= allowed) {
			beyond = 1
		}
	}
	return violation, maxAbsGo(c), support, pressing, maxAbsGo(terms), beyond
}

// NextTouched returns the first constraint from k on that has a multiplier or is not within its limits, or else len(c).
func NextTouched(k int, c, lower, upper, y []float64) int {
	lower, upper, y = lower[:len(c)], upper[:len(c)], y[:len(c)]
	for uint(k) < uint(len(c)) && magnitude(&y[k]) == 0 && lower[k] <= c[k] && c[k] <= upper[k] {
		k++
	}
	return k
}
