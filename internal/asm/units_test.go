package asm

import (
	"fmt"
	"math"
	"testing"
)

func TestBalanceBoundsItsFactorsAndSeesOneThatMoves(t *testing.T) {
	// The count, the sum, and the factor for them.
	cases := [][3]float64{{3, 2, 1.5}, {0, 0, 1}, {1, 0, 8}, {9, 1, 8}, {1, 9, 0.125}, {1, math.NaN(), 0.125}, {0, 5, 1}}
	for _, n := range upTo(9, maxRun+5) {
		for _, moved := range []float64{1, 1.2, 1.3, 1 / 1.3} {
			check(t, fmt.Sprint(n, moved), 0, func(s *space) (got, want []float64) {
				factors, counts, sums := s.vector(n), s.vector(n), s.vector(n)
				for k := range factors {
					c := cases[k%len(cases)]
					counts[k], sums[k], factors[k], want = c[0], c[1], c[2], append(want, c[2])
				}
				if n > 0 {
					factors[n*2/3] *= moved
				}
				s.readOnly(counts, sums)
				settled := Balance(factors, counts, sums, 8, 1.25)
				return flatten(factors, []float64{truth(settled)}), append(want, truth(n == 0 || moved == 1 || moved == 1.2))
			})
		}
	}
}

func TestLeastPositiveAndSumExponentsMatchLoops(t *testing.T) {
	for _, n := range upTo(37, maxRun+5) {
		check(t, fmt.Sprint("n=", n), 0, func(s *space) (got, want []float64) {
			x, scales := s.vector(n), s.vector(n)
			least, sum, count := math.Inf(1), 0.0, 0.0
			for k := range x {
				x[k] *= []float64{1, 0, 1e9, math.Inf(1), 1e-9, math.NaN(), 100}[(k+n)%7]
				scales[k] = math.Abs(scales[k])
				if x[k] > 0 {
					least = min(least, x[k])
				}
				if size := math.Abs(x[k]); size > 1e-9*scales[k] && size <= 5e8 {
					sum, count = sum+math.Logb(size), count+1
				}
			}
			s.readOnly(x, scales)
			gotSum, gotCount := SumExponents(x, scales, 1e-9, 5e8)
			return []float64{LeastPositive(x), gotSum, gotCount}, []float64{least, sum, count}
		})
	}
}
