package asm

import "math"

// Primal holds what one pass over some constraints lower ≤ c ≤ upper with multipliers y finds.
type Primal struct {
	Violation float64 // the largest one, or 0; unspecified if Norm is not finite
	Norm      float64 // ‖c‖∞, or NaN if c holds one
	Support   float64 // Σ y × the limit it presses on: upper where y > 0, lower where y < 0
	Pressing  float64 // the sum of those terms' magnitudes
	SumY      float64 // ‖y‖₁
}

// Measure sets p from constraints whose limits may be infinite.
func (p *Primal) Measure(c, lower, upper, y []float64) {
	switch n := len(c); {
	case len(lower) != n || len(upper) != n || len(y) != n:
		panic(badLength)
	case active == plainGo:
		p.Violation, p.Norm, p.Support, p.Pressing, p.SumY = primalGo(c, lower, upper, y)
	case n > maxRun:
		h := half(n)
		a, b := MeasurePrimal(c[:h], lower[:h], upper[:h], y[:h]), MeasurePrimal(c[h:], lower[h:], upper[h:], y[h:])
		*p = Primal{max(a.Violation, b.Violation), max(a.Norm, b.Norm), a.Support + b.Support, a.Pressing + b.Pressing, a.SumY + b.SumY}
	default:
		p.Violation, p.Norm, p.Support, p.Pressing, p.SumY = primalVector(c, lower, upper, y)
	}
}

// MeasurePrimal is Measure for callers that can wait for the copy.
func MeasurePrimal(c, lower, upper, y []float64) (p Primal) {
	p.Measure(c, lower, upper, y)
	return p
}

func primalGo(c, lower, upper, y []float64) (violation, norm, support, pressing, sumY float64) {
	lower, upper, y = lower[:len(c)], upper[:len(c)], y[:len(c)]
	for k, v := range c {
		if lower[k]-v > violation {
			violation = lower[k] - v
		}
		if v-upper[k] > violation {
			violation = v - upper[k]
		}
		if magnitude(&y[k]) != 0 {
			yk, limit := y[k], lower[k]
			if yk > 0 {
				limit = upper[k]
			}
			support += yk * limit
			pressing += math.Abs(yk * limit)
			sumY += math.Abs(yk)
		}
	}
	return violation, maxAbsGo(c), support, pressing, sumY
}

// Dual holds what one pass over the terms of Px + q + Aᵀy + z finds.
type Dual struct {
	Residual float64 // the ∞-norm of that sum, or NaN if it holds one
	Slope    float64 // the larger of ‖Px‖∞ and ‖q‖∞
	Reaction float64 // the larger of ‖Aᵀy‖∞ and ‖z‖∞
	XPx, Qx  float64
	SumX     float64 // ‖x‖₁
}

// Measure sets descent ← −(px + q + aty + z), and measures it.
// Slope and Reaction are unspecified if Residual is NaN.
func (d *Dual) Measure(descent, x, px, q, aty, z []float64) {
	switch n := len(x); {
	case len(descent) != n || len(px) != n || len(q) != n || len(aty) != n || len(z) != n:
		panic(badLength)
	case active == plainGo:
		d.Residual, d.Slope, d.Reaction, d.XPx, d.Qx, d.SumX = dualGo(descent, x, px, q, aty, z)
	case n > maxRun:
		h := half(n)
		a, b := MeasureDual(descent[:h], x[:h], px[:h], q[:h], aty[:h], z[:h]), MeasureDual(descent[h:], x[h:], px[h:], q[h:], aty[h:], z[h:])
		*d = Dual{max(a.Residual, b.Residual), max(a.Slope, b.Slope), max(a.Reaction, b.Reaction), a.XPx + b.XPx, a.Qx + b.Qx, a.SumX + b.SumX}
	default:
		d.Residual, d.Slope, d.Reaction, d.XPx, d.Qx, d.SumX = dualVector(descent, x, px, q, aty, z)
	}
}

// MeasureDual is to Dual as MeasurePrimal is to Primal.
func MeasureDual(descent, x, px, q, aty, z []float64) (d Dual) {
	d.Measure(descent, x, px, q, aty, z)
	return d
}

func dualGo(descent, x, px, q, aty, z []float64) (residual, slope, reaction, xPx, qx, sumX float64) {
	descent, px, q, aty, z = descent[:len(x)], px[:len(x)], q[:len(x)], aty[:len(x)], z[:len(x)]
	var ofSum, ofSlope, ofReaction uint64
	for j, v := range x {
		sum := (px[j] + q[j]) + (aty[j] + z[j])
		ofSum = max(ofSum, math.Float64bits(sum)<<1)
		ofSlope = max(ofSlope, max(magnitude(&px[j]), magnitude(&q[j])))
		ofReaction = max(ofReaction, max(magnitude(&aty[j]), magnitude(&z[j])))
		xPx += v * px[j]
		qx += v * q[j]
		sumX += math.Abs(v)
		descent[j] = 0 - sum
	}
	return fromMagnitude(ofSum), fromMagnitude(ofSlope), fromMagnitude(ofReaction), xPx, qx, sumX
}

// MostViolated returns the first of the constraints lower ≤ c ≤ upper that is violated most,
// its violation, and the number that are violated at all. With none, k is −1.
// A NaN in c is no violation.
func MostViolated(c, lower, upper []float64) (k int, violation float64, count int) {
	var place, total float64
	switch n := len(c); {
	case len(lower) != n || len(upper) != n:
		panic(badLength)
	case active == plainGo || n > maxRun:
		place, violation, total = mostViolatedGo(c, lower, upper, laneNumbers[:])
	default:
		place, violation, total = mostViolatedVector(c, lower, upper, laneNumbers[:])
	}
	if total == 0 {
		return -1, 0, 0
	}
	return int(place), violation, int(total)
}

// laneNumbers lets the vector kernel carry indexes as floats.
var laneNumbers = [...]float64{0, 1, 2, 3, 4, 5, 6, 7}

func mostViolatedGo(c, lower, upper, _ []float64) (place, violation, count float64) {
	worst, violated := 0, 0
	for k := nextViolated(0, c, lower, upper); k < len(c); k = nextViolated(k+1, c, lower, upper) {
		miss := c[k] - upper[k]
		if c[k] < lower[k] {
			miss = lower[k] - c[k]
		}
		violated++
		if miss > violation {
			worst, violation = k, miss
		}
	}
	return float64(worst), violation, float64(violated)
}

// nextViolated returns the first violated constraint from k on, or len(c). Few are violated,
// and a loop that carries nothing but its index passes the others fastest.
func nextViolated(k int, c, lower, upper []float64) int {
	lower, upper = lower[:len(c)], upper[:len(c)]
	for uint(k) < uint(len(c)) && !(c[k] < lower[k] || c[k] > upper[k]) {
		k++
	}
	return k
}

// LoadLimits copies pairs of limits, with infinities for magnitudes from far up, and counts the equal ones.
// some says whether any limit is left finite. It also reports whether each pair is in order, with no NaN and no such magnitude of the wrong sign.
// Otherwise the copy is unspecified. Each destination may be its source.
func LoadLimits(lower, upper, srcLower, srcUpper []float64, far float64) (equalities int, some, ok bool) {
	var count, finite float64
	switch n := len(lower); {
	case len(upper) != n || len(srcLower) != n || len(srcUpper) != n:
		panic(badLength)
	case active == plainGo || n > maxRun:
		count, finite = loadLimitsGo(lower, upper, srcLower, srcUpper, far)
	default:
		count, finite = loadLimitsVector(lower, upper, srcLower, srcUpper, far)
	}
	if count < 0 {
		return 0, false, false
	}
	return int(count), finite != 0, true
}

func loadLimitsGo(lower, upper, srcLower, srcUpper []float64, far float64) (equalities, finite float64) {
	upper, srcLower, srcUpper = upper[:len(lower)], srcLower[:len(lower)], srcUpper[:len(lower)]
	farBelow, below, above := -far, math.Inf(-1), math.Inf(1)
	equal, missing := 0, 0
	for k := range lower {
		low, high := srcLower[k], srcUpper[k]
		if !(low < high) {
			if low != high {
				return below, 0
			}
			equal++
		}
		// The pair is in order, so one is far on the wrong side only if the other is too.
		lower[k], upper[k] = low, high
		if low <= farBelow {
			if high <= farBelow {
				return below, 0
			}
			lower[k] = below
			missing++
		}
		if high >= far {
			if low >= far {
				return below, 0
			}
			upper[k] = above
			missing++
		}
	}
	return float64(equal), float64(min(1, 2*len(lower)-missing))
}
