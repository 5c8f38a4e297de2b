package asm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestProductsWithCompressedRowsMatchLoops(t *testing.T) {
	const cols, longest, skipped = 23, 11, 2
	for _, rows := range []int{0, 1, 2, longest + 1, maxRun / 4} {
		starts, columns := []int32{skipped}, make([]int32, skipped)
		for i := range rows {
			for k := range (i + 3) % (longest + 1) {
				columns = append(columns, int32((i+2*k)%cols))
			}
			starts = append(starts, int32(len(columns)))
		}
		check(t, fmt.Sprint(rows, " rows"), rounding(longest*(rows+1)), func(s *space) (got, want []float64) {
			values, x, y := s.vector(len(columns)), s.vector(cols), s.vector(rows)
			ax, axAgain, axTerms := s.vector(rows), s.vector(rows), s.vector(rows)
			aty, atyAgain, atyTerms := s.vector(cols), s.vector(cols), s.vector(cols)
			copy(atyAgain, aty)
			rowSums, rowSizes, colSums, colSizes := make([]float64, rows), make([]float64, rows), slices.Clone(aty), slices.Clone(atyTerms)
			for i := range rows {
				for k := starts[i]; k < starts[i+1]; k++ {
					j, v := columns[k], values[k]
					rowSums[i], rowSizes[i] = rowSums[i]+v*x[j], rowSizes[i]+math.Abs(v*x[j])
					colSums[j], colSizes[j] = colSums[j]+v*y[i], colSizes[j]+math.Abs(v*y[i])
				}
			}
			s.readOnly(values, x, y)
			MulRows(ax, nil, values, x, starts, columns)
			MulRows(axAgain, axTerms, values, x, starts, columns)
			AddMulTransRows(aty, nil, values, y, starts, columns)
			AddMulTransRows(atyAgain, atyTerms, values, y, starts, columns)
			return flatten(ax, axAgain, axTerms, aty, atyAgain, atyTerms), flatten(rowSums, rowSums, rowSizes, colSums, colSums, colSizes)
		})
	}
}

func TestProductsWithCompressedRowsPanicOnABadIndex(t *testing.T) {
	forEachSet(t, func() {
		for name, c := range map[string]struct{ starts, columns []int32 }{
			"a column past the end": {[]int32{0, 1, 2}, []int32{0, 2}},
			"a negative column":     {[]int32{0, 1, 2}, []int32{-1, 1}},
			"a start past the end":  {[]int32{0, 1, 3}, []int32{0, 1}},
			"a negative start":      {[]int32{0, -1, 2}, []int32{0, 1}},
		} {
			v := make([]float64, 2)
			if !panics(func() { MulRows(v, nil, v, v, c.starts, c.columns) }) || !panics(func() { AddMulTransRows(v, v, v, v, c.starts, c.columns) }) {
				t.Errorf("%s: %s is accepted", Active(), name)
			}
		}
	})
}
