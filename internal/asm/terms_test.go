package asm

import (
	"math"
	"testing"
)

// means brings sums of count magnitudes to the size of the entries, which check compares absolutely.
func means(sums []float64, count int) (means []float64) {
	for _, sum := range sums {
		means = append(means, sum/float64(max(1, count)))
	}
	return means
}

func TestMulVecTermsMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, rounding(cols), func(s *space) (got, want []float64) {
			dst, terms, a, x := s.vector(rows), s.vector(rows), s.matrix(rows, cols), s.vector(cols)
			s.readOnly(append(a.rows, x)...)
			want = make([]float64, 2*rows)
			for i, row := range a.rows {
				for j, v := range row {
					want[i] += v * x[j]
					want[rows+i] += math.Abs(v * x[j])
				}
			}
			MulVecTerms(dst, terms, a.data, a.stride, x)
			return flatten(dst, means(terms, cols)), flatten(want[:rows], means(want[rows:], cols))
		})
	})
}

func TestMulTransVecTermsMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, rounding(rows), func(s *space) (got, want []float64) {
			dst, terms, a, y := s.vector(cols), s.vector(cols), s.matrix(rows, cols), s.vector(rows)
			for i := 1; i < rows; i += 3 {
				y[i] = 0
			}
			s.readOnly(append(a.rows, y)...)
			want = make([]float64, 2*cols)
			for i, row := range a.rows {
				for j, v := range row {
					want[j] += v * y[i]
					want[cols+j] += math.Abs(v * y[i])
				}
			}
			MulTransVecTerms(dst, terms, a.data, a.stride, y)
			return flatten(dst, means(terms, rows)), flatten(want[:cols], means(want[cols:], rows))
		})
	})
}

func TestCompleteTermsMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n), func(s *space) (got, want []float64) {
			terms, magnitudes, x, q, more, z := s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			s.readOnly(x, q, more, z)
			var largest, weighted float64
			for j := range x {
				total := terms[j] + math.Abs(q[j]) + more[j] + math.Abs(z[j])
				want = append(want, total, math.Abs(x[j]))
				largest, weighted = max(largest, math.Abs(total)), weighted+total*math.Abs(x[j])
			}
			gotLargest, gotWeighted := CompleteTerms(terms, magnitudes, x, q, more, z)
			for j := range x {
				got = append(got, terms[j], magnitudes[j])
			}
			return append(got, gotLargest, gotWeighted/float64(n+1)), append(want, largest, weighted/float64(n+1))
		})
	})
}

func TestDualExcessMatchesLoop(t *testing.T) {
	const share = 4
	eachLength(func(name string, n int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			r, terms, excess := s.vector(n), s.vector(n), 0.0
			for k := range r {
				terms[k] = math.Abs(terms[k])
				excess = max(excess, math.Abs(r[k])*truth(math.Abs(r[k]) > share*terms[k]))
			}
			s.readOnly(r, terms)
			return []float64{DualExcess(share, r, terms)}, []float64{excess}
		})
	})
}
