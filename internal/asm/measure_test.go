package asm

import (
	"math"
	"testing"
)

// limits returns random limits that are in order, with every third one missing.
func (s *space) limits(n int) (lower, upper []float64) {
	lower, upper = s.vector(n), s.vector(n)
	for k := range lower {
		lower[k], upper[k] = min(lower[k], upper[k]), max(lower[k], upper[k])
		switch k % 6 {
		case 1:
			lower[k] = math.Inf(-1)
		case 4:
			upper[k] = math.Inf(1)
		}
	}
	return lower, upper
}

// mean brings a sum of n magnitudes to size 1, which the tolerances assume.
func mean(sum float64, n int) float64 { return sum / float64(max(n, 1)) }

func TestMeasurePrimalMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n), func(s *space) (got, want []float64) {
			c, y := s.vector(n), s.vector(n)
			lower, upper := s.limits(n)
			var w Primal
			for k := range c {
				limit := lower[k]
				if y[k] > 0 {
					limit = upper[k]
				}
				if math.IsInf(limit, 0) {
					y[k], limit = 0, 0
				}
				w.Violation, w.Norm = max(w.Violation, lower[k]-c[k], c[k]-upper[k]), max(w.Norm, math.Abs(c[k]))
				w.Support, w.Pressing, w.SumY = w.Support+y[k]*limit, w.Pressing+math.Abs(y[k]*limit), w.SumY+math.Abs(y[k])
			}
			s.readOnly(c, lower, upper, y)
			p := MeasurePrimal(c, lower, upper, y)
			return []float64{p.Violation, p.Norm, p.Support, mean(p.Pressing, n), mean(p.SumY, n)},
				[]float64{w.Violation, w.Norm, w.Support, mean(w.Pressing, n), mean(w.SumY, n)}
		})
	})
}

func TestMeasureDualMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n+4), func(s *space) (got, want []float64) {
			descent, x, px, q, aty, z := s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			s.readOnly(x, px, q, aty, z)
			var w Dual
			for j := range x {
				want = append(want, -(px[j] + q[j] + aty[j] + z[j]))
				w.Residual = max(w.Residual, math.Abs(want[j]))
				w.Slope, w.Reaction = max(w.Slope, math.Abs(px[j]), math.Abs(q[j])), max(w.Reaction, math.Abs(aty[j]), math.Abs(z[j]))
				w.XPx, w.Qx, w.SumX = w.XPx+x[j]*px[j], w.Qx+x[j]*q[j], w.SumX+math.Abs(x[j])
			}
			d := MeasureDual(descent, x, px, q, aty, z)
			got = append(append(got, descent...), d.Residual, d.Slope, d.Reaction, d.XPx, d.Qx, mean(d.SumX, n))
			return got, append(want, w.Residual, w.Slope, w.Reaction, w.XPx, w.Qx, mean(w.SumX, n))
		})
	})
}

func TestMeasuresPassOnEveryNaN(t *testing.T) {
	forEachSet(t, func() {
		for n := 1; n <= 20; n++ {
			for at := range n {
				zeros, bad, descent := make([]float64, n), make([]float64, n), make([]float64, n)
				bad[at] = math.NaN()
				for i, v := range []float64{
					MeasurePrimal(bad, zeros, zeros, zeros).Norm,
					MeasurePrimal(zeros, zeros, zeros, bad).Support,
					MeasureDual(descent, bad, zeros, zeros, zeros, zeros).XPx,
					MeasureDual(descent, zeros, bad, zeros, zeros, zeros).Residual,
					MeasureDual(descent, zeros, zeros, zeros, bad, zeros).Residual,
					MeasureDual(descent, zeros, zeros, zeros, zeros, bad).Residual,
				} {
					if !math.IsNaN(v) {
						t.Fatalf("%s: n=%d, NaN at %d: measure %d is %v", Active(), n, at, i, v)
					}
				}
			}
		}
	})
}

func TestMostViolatedFindsTheFirstOfTheWorst(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			c := s.vector(n)
			lower, upper := s.limits(n)
			if n%2 == 1 { // ties, and a NaN
				for k := range c {
					c[k], lower[k], upper[k] = math.Round(2*c[k]), math.Floor(lower[k]), math.Ceil(upper[k])
				}
				c[n/2] = math.NaN()
			}
			s.readOnly(lower, upper)
			want = []float64{-1, 0, 0}
			for k := range c {
				if miss := max(lower[k]-c[k], c[k]-upper[k]); miss > 0 {
					want[2]++
					if miss > want[1] {
						want[0], want[1] = float64(k), miss
					}
				}
			}
			k, violation, count := MostViolated(c, lower, upper)
			return []float64{float64(k), violation, float64(count)}, want
		})
	})
}

func TestLoadLimitsMakesFarOnesInfiniteAndCountsEqualities(t *testing.T) {
	const far = 10
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			lower, upper := s.vector(n), s.vector(n)
			srcLower, srcUpper := s.limits(n)
			for k := 0; k < n; k += 6 {
				srcLower[k] = srcUpper[k]
			}
			want = append(append(want, srcLower...), srcUpper...)
			for k := 1; k+3 < n; k += 12 {
				srcLower[k], srcUpper[k+3] = -far, far
			}
			s.readOnly(srcLower, srcUpper)
			equalities, _, _ := LoadLimits(lower, upper, srcLower, srcUpper, far)
			got = append(append(got, lower...), upper...)
			for i := range want {
				got[i], want[i] = math.Atan(got[i]), math.Atan(want[i]) // which makes them finite
			}
			return append(got, float64(equalities)), append(want, float64((n+5)/6))
		})
	})
}

func TestLoadLimitsNoticesASingleFiniteLimit(t *testing.T) {
	eachPlace(t, func(n, at int, single func(float64) []float64) {
		for pair, want := range map[[2]float64]bool{{-10, 10}: false, {-9, 10}: true, {9, 20}: true, {-10, 9}: true, {-20, -9}: true} {
			lower, upper := single(0), single(0)
			for k := range lower {
				lower[k], upper[k] = math.Inf(-1), 10
			}
			lower[at], upper[at] = pair[0], pair[1]
			if _, some, ok := LoadLimits(lower, upper, lower, upper, 10); some != want || !ok {
				t.Fatalf("%s: %v at %d of %d: got %v and %v", Active(), pair, at, n, some, ok)
			}
		}
	})
}

func TestLoadLimitsRefusesEveryFaultyPair(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	forEachSet(t, func() {
		for _, pair := range [][2]float64{{nan, 1}, {0, nan}, {2, 1}, {10, 10}, {10, inf}, {-inf, -10}, {inf, inf}, {-inf, -inf}} {
			for at := range 19 {
				lower, upper := make([]float64, 19), make([]float64, 19)
				lower[at], upper[at] = pair[0], pair[1]
				if _, _, ok := LoadLimits(lower, upper, lower, upper, 10); ok {
					t.Fatalf("%s: %v passes at %d", Active(), pair, at)
				}
			}
		}
	})
}
