package asm

import (
	"math"
	"slices"
	"testing"
)

func TestAddMulVecAddsProductsAndTheirMagnitudes(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, rounding(cols+cols*cols/1000), func(s *space) (got, want []float64) {
			a, x, alone, dst, terms := s.matrix(rows, cols), s.vector(cols), s.vector(rows), s.vector(rows), s.vector(rows)
			copy(alone, dst)
			sums, sizes := slices.Clone(dst), slices.Clone(terms)
			for i, row := range a.rows {
				for j, v := range row {
					sums[i] += v * x[j]
					sizes[i] += math.Abs(v * x[j])
				}
			}
			s.readOnly(append(a.rows, x)...)
			AddMulVec(alone, nil, a.data, a.stride, x)
			AddMulVec(dst, terms, a.data, a.stride, x)
			return flatten(alone, dst, terms), flatten(sums, sums, sizes)
		})
	})
}

func TestAddMulTransVecAddsProductsAndTheirMagnitudes(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, rounding(rows+rows*rows/1000), func(s *space) (got, want []float64) {
			a, y, alone, dst, terms := s.matrix(rows, cols), s.vector(rows), s.vector(cols), s.vector(cols), s.vector(cols)
			plain, sums, sizes := slices.Clone(alone), slices.Clone(dst), slices.Clone(terms)
			for i, row := range a.rows {
				for j, v := range row {
					plain[j] += v * y[i]
					sums[j] += v * y[i]
					sizes[j] += math.Abs(v * y[i])
				}
			}
			s.readOnly(append(a.rows, y)...)
			AddMulTransVec(alone, a.data, a.stride, y)
			AddMulTransVecTerms(dst, terms, a.data, a.stride, y)
			return flatten(alone, dst, terms), flatten(plain, sums, sizes)
		})
	})
}

func TestAccumulatingKernelsCheckTheirShapes(t *testing.T) {
	v := func(n int) []float64 { return make([]float64, n) }
	for name, call := range map[string]func(){
		"short A":                 func() { AddMulVec(v(2), nil, v(5), 3, v(3)) },
		"short terms":             func() { AddMulVec(v(2), v(1), v(6), 3, v(3)) },
		"short A, transposed":     func() { AddMulTransVec(v(3), v(5), 3, v(2)) },
		"short terms, transposed": func() { AddMulTransVecTerms(v(3), v(2), v(6), 3, v(2)) },
	} {
		if cause := panicOf(call); cause != badMatrix && cause != badLength {
			t.Errorf("%s: panic %q", name, cause)
		}
	}
}
