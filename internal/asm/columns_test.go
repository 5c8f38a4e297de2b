package asm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// A bandMatrix is a symmetric matrix with width entries below each diagonal one, laid out for EliminateColumns.
type bandMatrix struct {
	n                     int
	starts, rows, targets []int32
}

func newBand(n, width int) bandMatrix {
	b := bandMatrix{n: n, starts: []int32{0}}
	for j := range n {
		for i := j + 1; i <= min(j+width, n-1); i++ {
			b.rows = append(b.rows, int32(i))
		}
		b.starts = append(b.starts, int32(len(b.rows)))
	}
	for j := range n {
		for i := j + 1; i <= min(j+width, n-1); i++ {
			for h := j + 1; h < i; h++ {
				b.targets = append(b.targets, int32(b.place(i, h)))
			}
		}
	}
	return b
}

func (b bandMatrix) place(i, j int) int {
	if i == j {
		return j
	}
	return b.n + int(b.starts[j]) + i - j - 1
}

func (b bandMatrix) eliminate(shift float64, values, terms, signs, inverses []float64) bool {
	return EliminateColumns(shift, values, terms, signs, inverses, values[b.n:], b.starts[:len(inverses)+1], b.rows, b.targets)
}

func TestEliminateColumnsMatchesLoops(t *testing.T) {
	const shift = 0.01
	for _, c := range [][3]int{{1, 0, 0}, {1, 0, 1}, {5, 1, 5}, {9, 2, 7}, {12, 11, 12}, {2*ColumnRun + 9, 4, 2*ColumnRun + 3}} {
		n, width, steps := c[0], c[1], c[2]
		b := newBand(n, width)
		check(t, fmt.Sprint(c), rounding(16*(width+1)), func(s *space) (got, want []float64) {
			values, terms, signs, inverses := s.vector(n+len(b.rows)), s.vector(n), s.vector(n), s.vector(steps)
			for j := range signs {
				signs[j] = math.Copysign(1, signs[j])
				values[j] += signs[j] * float64(2*width+4)
			}
			naive, sums := slices.Clone(values), slices.Clone(terms)
			for j := range steps {
				pivot := naive[j] + shift*signs[j]*sums[j]
				for i := min(j+width, n-1); i > j; i-- {
					l := naive[b.place(i, j)] / pivot
					sums[i] += l * l * math.Abs(pivot)
					for h := j + 1; h <= i; h++ {
						naive[b.place(i, h)] -= l * naive[b.place(h, j)]
					}
					naive[b.place(i, j)] = l
				}
				want = append(want, 1/pivot)
			}
			s.readOnly(signs)
			ok := b.eliminate(shift, values, terms, signs, inverses)
			return flatten(inverses, values, terms, []float64{truth(ok)}), flatten(want, naive, sums, []float64{1})
		})
	}
}

func TestEliminateColumnsRefusesBadPivotsAndFlushesTinyEntries(t *testing.T) {
	b := newBand(2, 1)
	forEachSet(t, func() {
		for _, c := range []struct {
			pivot float64
			ok    bool
		}{
			{0x1p-1000, true}, {math.MaxFloat64, true}, {0x1.fp-1001, false}, {0, false}, {-1, false}, {math.Inf(1), false}, {math.NaN(), false},
		} {
			for _, sign := range []float64{1, -1} {
				if b.eliminate(0, []float64{sign * c.pivot, 1, 0}, []float64{0, 0}, []float64{sign}, []float64{0}) != c.ok {
					t.Errorf("%s: the pivot %g with the sign %g is not judged %v", Active(), sign*c.pivot, sign, c.ok)
				}
			}
		}
		for entry, want := range map[float64]float64{-0x1p-500: -0x1p-500, -0x1.fp-501: 0, 0x1.fp-501: 0} {
			values := []float64{1, 1, entry}
			b.eliminate(0, values, []float64{0, 0}, []float64{1}, []float64{0})
			if values[2] != want {
				t.Errorf("%s: %g is stored as %g", Active(), entry, values[2])
			}
		}
	})
}

// Eliminating the first column of s·[1 2; 2 3] takes 4s from the second pivot.
func TestEliminateColumnsWorksWhereSquaresUnderflowOrOverflow(t *testing.T) {
	b := newBand(2, 1)
	forEachSet(t, func() {
		for _, s := range []float64{0x1p-1000, 0x1p-600, -0x1p-600, 0x1p600, -0x1p1000} {
			values, terms := []float64{s, 3 * s, 2 * s}, []float64{0, 0}
			ok := b.eliminate(0, values, terms, []float64{math.Copysign(1, s)}, []float64{0})
			if !ok || values[1] != -s || values[2] != 2 || terms[1] != 4*math.Abs(s) {
				t.Errorf("%s: s = %g leaves the values %v and the terms %v", Active(), s, values, terms)
			}
		}
	})
}

func TestEliminateColumnsPanicsOnABadIndex(t *testing.T) {
	forEachSet(t, func() {
		for name, spoil := range map[string]func(b *bandMatrix){
			"a row past the end":    func(b *bandMatrix) { b.rows[1] = 3 },
			"a negative row":        func(b *bandMatrix) { b.rows[1] = -1 },
			"a target past the end": func(b *bandMatrix) { b.targets[0] = 6 },
			"a negative target":     func(b *bandMatrix) { b.targets[0] = -1 },
			"too few targets":       func(b *bandMatrix) { b.targets = nil },
			"a start past the end":  func(b *bandMatrix) { b.starts[3] = 4 },
		} {
			b := newBand(3, 2)
			spoil(&b)
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s: %s is accepted", Active(), name)
					}
				}()
				b.eliminate(0, []float64{4, 4, 4, 1, 1, 1}, make([]float64, 3), []float64{1, 1, 1}, make([]float64, 3))
			}()
		}
	})
}

// runs cuts the columns where their length changes, and otherwise after most.
func (b bandMatrix) runs(most int) []int32 {
	runs := []int32{0}
	for j := 1; j < b.n; j++ {
		if j%most == 0 || b.starts[j+1]-b.starts[j] != b.starts[j]-b.starts[j-1] {
			runs = append(runs, int32(j))
		}
	}
	return append(runs, int32(b.n))
}

func TestColumnSolvesSubstitute(t *testing.T) {
	for _, c := range [][2]int{{1, 0}, {7, 0}, {7, 1}, {9, 2}, {9, 3}, {11, 4}, {20, 11}, {3 * runsPerCall * 20, 2}} {
		b := newBand(c[0], c[1])
		check(t, fmt.Sprint(c), rounding(4*(c[1]+1)), func(s *space) (got, want []float64) {
			x, y, inverses, entries := s.vector(b.n), s.vector(b.n), s.vector(b.n), s.vector(len(b.rows))
			for k := range entries {
				entries[k] /= float64(2 * c[1])
			}
			forward, back := slices.Clone(x), slices.Clone(y)
			for j := range b.n {
				for k := b.starts[j]; k < b.starts[j+1]; k++ {
					forward[b.rows[k]] -= entries[k] * forward[j]
				}
				forward[j] *= inverses[j]
				for k := b.starts[b.n-1-j]; k < b.starts[b.n-j]; k++ {
					back[b.n-1-j] -= entries[k] * back[b.rows[k]]
				}
			}
			s.readOnly(inverses, entries)
			ForwardColumns(x, inverses, entries, b.starts, b.rows, b.runs(20))
			BackColumns(y, entries, b.starts, b.rows, b.runs(20))
			return flatten(x, y), flatten(forward, back)
		})
	}
}

func panics(call func()) (did bool) {
	defer func() { did = recover() != nil }()
	call()
	return false
}

func TestColumnSolvesPanicOnABadIndex(t *testing.T) {
	forEachSet(t, func() {
		for name, spoil := range map[string]func(b *bandMatrix, runs []int32){
			"a row past the end":   func(b *bandMatrix, _ []int32) { b.rows[1] = 3 },
			"a negative row":       func(b *bandMatrix, _ []int32) { b.rows[1] = -1 },
			"a start past the end": func(b *bandMatrix, _ []int32) { b.starts[3] = 4 },
			"a run past the end":   func(_ *bandMatrix, runs []int32) { runs[3] = 4 },
			"a negative run":       func(_ *bandMatrix, runs []int32) { runs[0] = -1 },
		} {
			b := newBand(3, 2)
			runs, v := b.runs(1), make([]float64, 3)
			spoil(&b, runs)
			rows := slices.Clip(b.rows)
			if !panics(func() { ForwardColumns(v, v, v, b.starts, rows, runs) }) || !panics(func() { BackColumns(v, v, b.starts, rows, runs) }) {
				t.Errorf("%s: %s is accepted", Active(), name)
			}
		}
	})
}
