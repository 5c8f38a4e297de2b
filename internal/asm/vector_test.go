package asm

import (
	"fmt"
	"math"
	"testing"
)

func eachLength(body func(name string, n int)) {
	for _, n := range upTo(73, 127, 200, maxRun+13) {
		body(fmt.Sprint("n=", n), n)
	}
}

func TestDotMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n), func(s *space) (got, want []float64) {
			x, y, sum := s.vector(n), s.vector(n), 0.0
			s.readOnly(x, y)
			for i := range x {
				sum += x[i] * y[i]
			}
			return []float64{Dot(x, y)}, []float64{sum}
		})
	})
}

func TestAxpyMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(1), func(s *space) (got, want []float64) {
			x, y := s.vector(n), s.vector(n)
			s.readOnly(x)
			for i := range x {
				want = append(want, y[i]-0.7*x[i])
			}
			Axpy(-0.7, x, y)
			return y, want
		})
	})
}

func TestMulMatchesLoopEvenInPlace(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, x, y := s.vector(n), s.vector(n), s.vector(n)
			s.readOnly(x, y)
			for i := range x {
				want = append(want, x[i]*y[i]*y[i])
			}
			Mul(dst, x, y)
			Mul(dst, dst, y)
			return dst, want
		})
	})
}

// positions returns every index of a short vector, and a few of a long one.
func positions(n int) []int {
	if n > 200 {
		return []int{0, n / 2, n - 1}
	}
	return upTo(n)[:n]
}

func TestMaxAbsFindsTheLargestOrNaNAnywhere(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			x, largest := s.vector(n), 0.0
			for _, v := range x {
				largest = math.Max(largest, math.Abs(v))
			}
			got, want = append(got, MaxAbs(x)), append(want, largest)
			for _, i := range positions(n) {
				for _, v := range []float64{-3, math.Inf(-1), math.NaN(), math.Copysign(math.NaN(), -1)} {
					x[i] = v
					got, want = append(got, MaxAbs(x)), append(want, math.Abs(v))
				}
				x[i] = 2
			}
			return got, want
		})
	})
}

func TestEqualSeesOneBitAnywhere(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			x, y := s.vector(n), s.vector(n)
			copy(y, x)
			for _, i := range positions(n) {
				for _, other := range []float64{math.Copysign(0, -1), math.SmallestNonzeroFloat64} {
					x[i], y[i] = 0, other
					got, want = append(got, truth(Equal(x, y))), append(want, 0)
				}
				x[i], y[i] = math.NaN(), math.NaN()
			}
			return append(got, truth(Equal(x, y)), truth(Equal(x, make([]float64, n+1)))), append(want, 1, 0)
		})
	})
}

// sparsify keeps about the given share of x, some of it as NaN or subnormal.
func sparsify(s *space, x []float64, share float64) {
	for i := range x {
		if s.random.Float64() >= share {
			x[i] = math.Copysign(0, x[i])
		} else if x[i] > 0.8 {
			x[i] = math.NaN()
		} else if x[i] < -0.8 {
			x[i] = -math.SmallestNonzeroFloat64
		}
	}
}

func TestNonzeroIndexesListsNonzerosAndNaNs(t *testing.T) {
	eachLength(func(name string, n int) {
		for _, share := range []float64{0, 0.2, 1} {
			check(t, name, 0, func(s *space) (got, want []float64) {
				x, dst := s.vector(n), make([]int32, n+margin)
				sparsify(s, x, share)
				s.readOnly(x)
				for i, v := range x {
					if v != 0 {
						want = append(want, float64(i))
					}
				}
				for i := range dst {
					dst[i] = -1
				}
				count := NonzeroIndexes(dst[:n], x)
				for _, index := range dst[:count] {
					got = append(got, float64(index))
				}
				for _, beyond := range dst[n:] {
					got, want = append(got, float64(beyond)), append(want, -1)
				}
				return got, want
			})
		}
	})
}

func TestCountNonzerosMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			x := s.vector(n)
			for i := 0; i < n; i += 3 {
				x[i] *= 0
			}
			if n > 1 {
				x[1] = math.NaN()
			}
			s.readOnly(x)
			return []float64{float64(CountNonzeros(x))}, []float64{float64(n - (n+2)/3)}
		})
	})
}

func TestCountNonzerosFindsALoneEntryAmongZeros(t *testing.T) {
	const n = 27
	for at := range n {
		for _, v := range []float64{-math.SmallestNonzeroFloat64, math.NaN()} {
			check(t, fmt.Sprint(v, " at ", at), 0, func(s *space) (got, want []float64) {
				x := s.vector(n)
				sparsify(s, x, 0)
				x[at] = v
				return []float64{float64(CountNonzeros(x))}, []float64{1}
			})
		}
	}
}

func TestCombineAndMaxAbsProductMatchLoops(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(2), func(s *space) (got, want []float64) {
			x, y, z, largest := s.vector(n), s.vector(n), s.vector(n), 0.0
			s.readOnly(x, y)
			for i := range x {
				want, largest = append(want, 0.5*x[i]*y[i]-0.7*z[i]), max(largest, math.Abs(x[i]*y[i]))
			}
			Combine(z, 0.5, x, y, -0.7, z)
			return flatten(z, []float64{MaxAbsProduct(x, y)}), append(want, largest)
		})
	})
}

func above(x []float64, least float64) []float64 {
	kept := make([]float64, len(x))
	for i, v := range x {
		if v <= -least || v >= least {
			kept[i] = v
		}
	}
	return kept
}

func TestCopyAboveClearsOnlyTheSmallEntries(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, src := s.vector(n), s.vector(n)
			s.readOnly(src)
			CopyAbove(dst, src, 0.5)
			return dst, above(src, 0.5)
		})
	})
}
