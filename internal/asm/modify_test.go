package asm

import (
	"slices"
	"testing"
)

func TestModifyTrapezoidMatchesLoops(t *testing.T) {
	eachTrapezoid(func(name string, rows, cols int) {
		check(t, name, rounding(rows*(rows+4)), func(s *space) (got, want []float64) {
			u, w, p, beta := s.matrix(rows, cols), s.vector(cols), s.vector(rows), s.vector(rows)
			naive, x := cloneRows(u), slices.Clone(w)
			for k, uk := range naive {
				for j := k + 1; j < cols; j++ {
					x[j] -= p[k] * uk[j]
					uk[j] += beta[k] * x[j]
				}
			}
			s.readOnly(p, beta)
			ModifyTrapezoid(w, u.data, u.stride, p, beta)
			return flatten(fromDiagonal(u.rows, 1), w[rows:]), flatten(fromDiagonal(naive, 1), x[rows:])
		})
	})
}
