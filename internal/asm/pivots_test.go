package asm

import (
	"fmt"
	"math"
	"testing"
)

func TestPivotsAreCompletedAndInverted(t *testing.T) {
	for _, n := range upTo(9, maxRun+5) {
		check(t, fmt.Sprint("n=", n), 0, func(s *space) (got, want []float64) {
			pivots, terms, sizes, signs, inverses := s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			var sums, magnitudes, reciprocals []float64
			for j, pivot := range pivots {
				signs[j], sizes[j] = math.Copysign(1, signs[j]), sizes[j]+3
				sum := pivot + math.Copysign(sizes[j], signs[j])
				sums, magnitudes, reciprocals = append(sums, sum), append(magnitudes, math.Abs(pivot)+sizes[j]), append(reciprocals, 1/sum)
			}
			s.readOnly(sizes, signs)
			AddSigned(pivots, terms, sizes, signs)
			ok := InvertPivots(inverses, pivots, signs)
			return flatten(pivots, terms, inverses, []float64{truth(ok)}), flatten(sums, magnitudes, reciprocals, []float64{1})
		})
	}
}

func TestInvertPivotsRefusesOneBadPivotAnywhere(t *testing.T) {
	forEachSet(t, func() {
		for _, c := range []struct {
			pivot float64
			ok    bool
		}{
			{0x1p-1000, true}, {math.MaxFloat64, true}, {0x1.fp-1001, false}, {0, false}, {-1, false}, {math.Inf(1), false}, {math.NaN(), false},
		} {
			for j := range 6 {
				pivots, signs := []float64{1, -1, 1, -1, 1, -1}, []float64{1, -1, 1, -1, 1, -1}
				pivots[j] *= c.pivot
				if InvertPivots(make([]float64, 6), pivots, signs) != c.ok {
					t.Errorf("%s: %v are not judged %v", Active(), pivots, c.ok)
				}
			}
		}
	})
}
