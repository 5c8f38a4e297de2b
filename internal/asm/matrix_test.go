package asm

import (
	"math"
	"testing"
)

func TestScaleCopyMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, src, r, c := s.matrix(rows, cols), s.matrix(rows, cols), s.vector(rows), s.vector(cols)
			s.readOnly(append(src.rows, r, c)...)
			for i := range r {
				for j := range c {
					want = append(want, r[i]*src.rows[i][j]*c[j])
				}
			}
			ScaleCopy(dst.data, dst.stride, src.data, src.stride, r, c)
			return flatten(dst.rows...), want
		})
	})
}

func TestAbsCountMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, src, inRow, inColumn := s.matrix(rows, cols), s.matrix(rows, cols), s.vector(rows), s.vector(cols)
			for _, counts := range [][]float64{inRow, inColumn} {
				for k := range counts {
					counts[k] = float64(k)
				}
			}
			want = flatten(inRow, inColumn)
			for i, row := range src.rows {
				sparsify(s, row, 0.5)
				for j, v := range row {
					want = append(want, math.Abs(v))
					want[i] += truth(v != 0)
					want[rows+j] += truth(v != 0)
				}
			}
			s.readOnly(src.rows...)
			AbsCount(inRow, inColumn, dst.data, dst.stride, src.data, src.stride)
			return flatten(inRow, inColumn, flatten(dst.rows...)), want
		})
	})
}

func TestIsSymmetricSeesOneEntryAnywhere(t *testing.T) {
	eachOrder(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			a := s.matrix(n, n)
			for i := range a.rows {
				for j := 0; j < i; j++ {
					a.rows[j][i] = a.rows[i][j]
				}
			}
			try := func(i, j int, below, above float64, symmetric bool) {
				a.rows[i][j], a.rows[j][i] = below, above
				got, want = append(got, truth(IsSymmetric(n, a.data, a.stride))), append(want, truth(symmetric))
			}
			// Every entry of a small matrix, and a scattering of a large one's.
			for k := n*n - 1; k >= 0; k -= 1 + n*n/331 {
				i, j := k/n, k%n
				try(i, j, 1, math.Nextafter(1, 2), i == j)
				try(i, j, math.NaN(), math.NaN(), false)
				try(i, j, 0, math.Copysign(0, -1), true)
			}
			return append(got, truth(IsSymmetric(n, a.data, a.stride))), append(want, 1)
		})
	})
}

func TestCopyLowerCopiesTheLowerTriangle(t *testing.T) {
	eachOrder(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, src := s.matrix(n, n), s.matrix(n, n)
			s.readOnly(src.rows...)
			least := float64(n%2) / 2
			CopyLower(n, dst.data, dst.stride, src.data, src.stride, least)
			return lowerOf(dst.rows), above(lowerOf(src.rows), least)
		})
	})
}

func lowerOf(rows [][]float64) (entries []float64) {
	for i, row := range rows {
		entries = append(entries, row[:i+1]...)
	}
	return entries
}
