package asm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// definite returns a well-conditioned matrix, with NaNs in its upper triangle.
func definite(s *space, n int) matrix {
	a := s.matrix(n, n)
	for i, row := range a.rows {
		for j := range row {
			row[j] /= float64(n)
			if j > i {
				row[j] = math.NaN()
			}
		}
		row[i] += 2
	}
	return a
}

// eliminated returns the matrix after the first width steps of the textbook factorization.
func eliminated(a matrix, width int) [][]float64 {
	l := make([][]float64, len(a.rows))
	for i := range l {
		l[i] = slices.Clone(a.rows[i])
		for j := 0; j <= i; j++ {
			for k := 0; k < min(j, width); k++ {
				l[i][j] -= l[i][k] * l[j][k]
			}
			if j < width && j == i {
				l[i][j] = math.Sqrt(l[i][j])
			} else if j < width {
				l[i][j] /= l[j][j]
			}
		}
	}
	return l
}

func TestPanelAndUpdateMatchTextbookElimination(t *testing.T) {
	try := func(name string, n int) {
		var want []float64
		check(t, name, rounding(4), func(s *space) (_, _ []float64) {
			a, good := definite(s, n), 0
			if want == nil {
				want = append(lowerOf(eliminated(a, n)), float64(n))
			}
			// The kernel sets differ in their widths, and so agree only once every panel is done.
			for done := 0; done < n; done += PanelWidth(n - done) {
				rest, width := a.data[done*a.stride+done:], PanelWidth(n-done)
				good += FactorCorner(width, rest, a.stride)
				if done+width < n {
					EliminatePanel(n-done, rest, a.stride)
				}
			}
			return append(lowerOf(a.rows), float64(good)), want
		})
	}
	eachOrder(try)
	sizes := []int{onePanel + 1, onePanel + 14, widePanel + 7}
	if !testing.Short() {
		sizes = []int{widePanel, onePanel + panelBand + 1, widePanel + panelBand + 1, widePanel + panelBand + 43}
		for n := onePanel + 1; n <= onePanel+48; n++ {
			sizes = append(sizes, n)
		}
		for n := widePanel + 1; n <= widePanel+2*stripRows; n++ {
			sizes = append(sizes, n)
		}
	}
	for _, n := range sizes {
		try(fmt.Sprint("n=", n), n)
	}
}

func TestASolvedStripUpdatesOnlyItsBand(t *testing.T) {
	const width, count, top = 40, 8, 56
	for bottom := top + 1; bottom <= top+17; bottom++ {
		check(t, fmt.Sprint("bottom=", bottom), rounding(width), func(s *space) (got, want []float64) {
			a := s.matrix(bottom, width+count)
			for i, row := range a.rows {
				for j, v := range row {
					if i >= top && j >= width {
						for k := range width {
							v -= row[k] * a.rows[j][k]
						}
					}
					want = append(want, v)
				}
			}
			eliminate := eliminateStripVector
			if active == plainGo {
				eliminate = eliminateStripGo
			}
			eliminate(width, count, top, bottom, a.data, a.stride, s.vector(width))
			return flatten(a.rows...), want
		})
	}
}

func TestFactorCornerStopsAtTheFirstBadPivot(t *testing.T) {
	for _, n := range []int{1, 3, 8, 19} {
		for pivot := 0; pivot < n; pivot++ {
			for _, bad := range []float64{0, -1, 0x1p-1023, math.NaN(), math.Inf(1), math.Inf(-1)} {
				check(t, fmt.Sprintf("n=%d, %v at %d", n, bad, pivot), rounding(4), func(s *space) (got, want []float64) {
					a := definite(s, n)
					clear(a.rows[pivot][:pivot])
					a.rows[pivot][pivot] = bad
					want = append(lowerOf(eliminated(a, n)[:pivot]), float64(pivot))
					good := FactorCorner(n, a.data, a.stride)
					return append(lowerOf(a.rows[:pivot]), float64(good)), want
				})
			}
		}
	}
}

func TestABadPivotInAStripLeavesTheRowsAboveItFactored(t *testing.T) {
	const n = onePanel + 7
	for _, pivot := range []int{0, 23, 24, 30, 35, 36, n - 4, n - 3, n - 1} {
		check(t, fmt.Sprint("at ", pivot), rounding(4), func(s *space) (got, want []float64) {
			a := definite(s, n)
			a.rows[pivot][pivot] = 0
			want = append(lowerOf(eliminated(a, n)[:pivot]), float64(pivot))
			good := FactorCorner(n, a.data, a.stride)
			return append(lowerOf(a.rows[:pivot]), float64(good)), want
		})
	}
}

// solveTrial builds b from a known solution x, as Lx or Lᵀx.
func solveTrial(n int, transposed bool, solve func(b, l []float64, stride int)) trial {
	return func(s *space) (got, want []float64) {
		l, x, b := s.triangle(n), s.vector(n), s.vector(n)
		clear(b)
		for i, row := range l.rows {
			for j := range row {
				row[j] = row[j]/float64(n) + 2*truth(i == j)
				if transposed {
					b[j] += row[j] * x[i]
				} else {
					b[i] += row[j] * x[j]
				}
			}
		}
		s.readOnly(l.rows...)
		solve(b, l.data, l.stride)
		return b, x
	}
}

func TestForwardRecoversAKnownSolution(t *testing.T) {
	eachOrder(func(name string, n int) { check(t, name, rounding(n), solveTrial(n, false, Forward)) })
}

func TestBackRecoversAKnownSolution(t *testing.T) {
	eachOrder(func(name string, n int) { check(t, name, rounding(n), solveTrial(n, true, Back)) })
}

func TestSolvesFromAnotherVectorLeaveItAloneAndSumTheSquares(t *testing.T) {
	eachOrder(func(name string, n int) {
		for _, transposed := range []bool{false, true} {
			check(t, name, rounding(n), func(s *space) (got, want []float64) {
				var squares, sum float64
				got, want = solveTrial(n, transposed, func(x, l []float64, stride int) {
					b, solve, summed := s.vector(n), ForwardFrom, x
					if transposed {
						solve, summed = BackFrom, b
					}
					copy(b, x)
					clear(x)
					s.readOnly(b)
					squares = solve(x, b, l, stride)
					for _, v := range summed {
						sum += v * v
					}
				})(s)
				return flatten(got, []float64{squares / (1 + sum)}), flatten(want, []float64{sum / (1 + sum)})
			})
		}
	})
}
