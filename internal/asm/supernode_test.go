package asm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// eachTrapezoid runs body on shapes that end in every kind of tile, and on some that take several calls.
func eachTrapezoid(body func(name string, rows, cols int)) {
	shapes := [][2]int{{64, 64}, {19, trapezoidSpan + 29}, {70, maxRun/64 + 3}}
	for _, rows := range upTo(10, 12, 16, 17, 23) {
		for _, beyond := range upTo(9, 12, 15, 16, 23, 24, 31, 50) {
			if !testing.Short() || (rows+beyond)%3 == 0 {
				shapes = append(shapes, [2]int{rows, rows + beyond})
			}
		}
	}
	for _, shape := range shapes {
		body(fmt.Sprintf("%d×%d", shape[0], shape[1]), shape[0], shape[1])
	}
}

// fromDiagonal lists the entries of m that are at least offset right of its diagonal.
func fromDiagonal(rows [][]float64, offset int) (entries []float64) {
	for i, row := range rows {
		entries = append(entries, row[i+offset:]...)
	}
	return entries
}

func cloneRows(m matrix) (rows [][]float64) {
	for _, row := range m.rows {
		rows = append(rows, slices.Clone(row))
	}
	return rows
}

func TestUpdateTrapezoidSubtractsWeightedProducts(t *testing.T) {
	eachTrapezoid(func(name string, rows, cols int) {
		depth := []int{1, 0, 5, trapezoidDepth + 2}[(rows+cols/2)%4]
		check(t, name, rounding(4*depth), func(s *space) (got, want []float64) {
			c, u, w, terms := s.matrix(rows, cols), s.matrix(depth, cols), s.vector(depth), s.vector(rows)
			naive, sums := cloneRows(c), slices.Clone(terms)
			for k, uk := range u.rows {
				for i := range rows {
					sums[i] += math.Abs(w[k]) * uk[i] * uk[i]
					for j := range cols {
						naive[i][j] -= w[k] * uk[i] * uk[j]
					}
				}
			}
			s.readOnly(append(u.rows, w)...)
			UpdateTrapezoid(cols, c.data, c.stride, u.data, u.stride, w, terms)
			return flatten(fromDiagonal(c.rows, 0), terms), flatten(fromDiagonal(naive, 0), sums)
		})
	})
}

func TestAddScaledRowsMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, rounding(2), func(s *space) (got, want []float64) {
			c, u, w := s.matrix(rows, cols), s.matrix(rows, cols), s.vector(rows)
			for k, uk := range u.rows {
				for j, v := range uk {
					want = append(want, c.rows[k][j]+w[k]*v)
				}
			}
			s.readOnly(append(u.rows, w)...)
			AddScaledRows(cols, c.data, c.stride, u.data, u.stride, w)
			return flatten(c.rows...), want
		})
	})
}

func TestTransposeMatchesLoops(t *testing.T) {
	eachShape(func(name string, rows, cols int) {
		check(t, name, 0, func(s *space) (got, want []float64) {
			dst, src := s.matrix(cols, rows), s.matrix(rows, cols)
			for j := range cols {
				for _, row := range src.rows {
					want = append(want, row[j])
				}
			}
			s.readOnly(src.rows...)
			Transpose(rows, cols, dst.data, dst.stride, src.data, src.stride)
			return flatten(dst.rows...), want
		})
	})
}

func TestFactorTrapezoidEliminatesWithPivotsOfBothSigns(t *testing.T) {
	eachTrapezoid(func(name string, rows, cols int) {
		check(t, name, rounding(rows*(rows+4)), func(s *space) (got, want []float64) {
			const shift = 0.5
			u, pivots, terms, signs := s.matrix(rows, cols), s.vector(rows), s.vector(rows), s.vector(rows)
			for k := range pivots {
				pivots[k] += math.Copysign(float64(rows+4), pivots[k])
			}
			naive, d, sums := cloneRows(u), slices.Clone(pivots), slices.Clone(terms)
			for k, uk := range naive {
				d[k] += uk[k] + shift*signs[k]*sums[k]
				for i := k + 1; i < rows; i++ {
					sums[i] += math.Abs(uk[i] * uk[i] / d[k])
					for j := i; j < cols; j++ {
						naive[i][j] -= uk[i] * uk[j] / d[k]
					}
				}
				for j := range uk {
					uk[j] /= d[k]
				}
			}
			s.readOnly(signs)
			FactorTrapezoid(cols, u.data, u.stride, shift, pivots, terms, signs)
			return flatten(fromDiagonal(u.rows, 1), pivots), flatten(fromDiagonal(naive, 1), d)
		})
	})
}

func TestFactorTrapezoidFlushesOnlyWhatIsNegligible(t *testing.T) {
	const cols = 21
	check(t, "one row", 0, func(s *space) (got, want []float64) {
		u := s.vector(cols)
		u[0] = 0
		for j := 1; j < cols; j++ {
			u[j] = []float64{2 * negligible, -negligible, -2 * negligible, negligible, math.NaN()}[j%5]
			want = append(want, []float64{negligible, 0, -negligible, 0, math.NaN()}[j%5])
		}
		FactorTrapezoid(cols, u, cols, 0, []float64{2}, []float64{0}, []float64{0})
		return u[1:], want
	})
}

func TestTrapezoidSolvesSubstitute(t *testing.T) {
	eachTrapezoid(func(name string, rows, cols int) {
		check(t, name, rounding(cols), func(s *space) (got, want []float64) {
			u, x, y := s.matrix(rows, cols), s.vector(cols), s.vector(cols)
			for k, uk := range u.rows {
				for j := range uk {
					uk[j] /= float64(rows)
					if j <= k {
						uk[j] = math.NaN()
					}
				}
			}
			forward, back := slices.Clone(x), slices.Clone(y)
			for k := range rows {
				for j := k + 1; j < cols; j++ {
					forward[j] -= u.rows[k][j] * forward[k]
				}
				for i, j := rows-1-k, rows-k; j < cols; j++ {
					back[i] -= u.rows[i][j] * back[j]
				}
			}
			s.readOnly(u.rows...)
			ForwardTrapezoid(rows, x, u.data, u.stride)
			BackTrapezoid(rows, y, u.data, u.stride)
			return flatten(x, y), flatten(forward, back)
		})
	})
}

func TestTrapezoidKernelsCheckTheirShapes(t *testing.T) {
	v := func(n int) []float64 { return make([]float64, n) }
	for name, call := range map[string]func(){
		"short C":         func() { UpdateTrapezoid(3, v(5), 3, v(3), 3, v(1), v(2)) },
		"short U":         func() { UpdateTrapezoid(3, v(6), 3, v(2), 3, v(1), v(2)) },
		"too many rows":   func() { FactorTrapezoid(1, v(2), 1, 0, v(2), v(2), v(2)) },
		"short transpose": func() { Transpose(4, 4, v(15), 4, v(16), 4) },
		"short signs":     func() { FactorTrapezoid(2, v(4), 2, 0, v(2), v(2), v(1)) },
		"short, forward":  func() { ForwardTrapezoid(2, v(3), v(5), 3) },
		"short, back":     func() { BackTrapezoid(2, v(3), v(5), 3) },
	} {
		if cause := panicOf(call); cause != badMatrix && cause != badLength {
			t.Errorf("%s: panic %q", name, cause)
		}
	}
}
