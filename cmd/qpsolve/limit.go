package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

// noLimit is the magnitude from which package ipm takes a limit to be missing.
const noLimit = 1e20

// A limit is one side of a row or of a variable's bounds.
type limit struct {
	isRow, isUpper bool
	index          int
	weight         float64 // its part in a proof of infeasibility, whatever the row's units
}

// sides returns the two limits of the row or variable that l belongs to, within p.
func (l limit) sides(p *ipm.SparseProblem) (lower, upper *float64) {
	if l.isRow {
		return &p.Lower[l.index], &p.Upper[l.index]
	}
	return &p.XLower[l.index], &p.XUpper[l.index]
}

// in returns the place of l in p.
func (l limit) in(p *ipm.SparseProblem) *float64 {
	lower, upper := l.sides(p)
	if l.isUpper {
		return upper
	}
	return lower
}

// exists reports whether p has the limit l.
func (l limit) exists(p *ipm.SparseProblem) bool { return math.Abs(*l.in(p)) < noLimit }

// describe returns "row" or "bound", and the name of the row or the variable.
func (l limit) describe(model *qps.SparseModel) (kind, name string) {
	if l.isRow {
		return "row", model.RowNames[l.index]
	}
	return "bound", model.ColumnNames[l.index]
}

func weightiestFirst(limits []limit) {
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(b.weight, a.weight) })
}

// inFileOrder returns the rows and then the bounds, each by their index.
func inFileOrder(limits []limit) []limit {
	limits = slices.Clone(limits)
	slices.SortStableFunc(limits, func(a, b limit) int {
		switch {
		case a.isRow == b.isRow:
			return cmp.Compare(a.index, b.index)
		case a.isRow:
			return -1
		}
		return 1
	})
	return limits
}

func rowsAndBounds(limits []limit) (rows, bounds []limit) {
	for _, l := range limits {
		if l.isRow {
			rows = append(rows, l)
		} else {
			bounds = append(bounds, l)
		}
	}
	return rows, bounds
}

func everyBound(p *ipm.SparseProblem) (bounds []limit) {
	for j := range p.XLower {
		for _, l := range [...]limit{{index: j}, {index: j, isUpper: true}} {
			if l.exists(p) {
				bounds = append(bounds, l)
			}
		}
	}
	return bounds
}

// unlimited returns a problem of n variables and m rows with no objective, no matrix and every limit infinite.
func unlimited(n, m int) *ipm.SparseProblem {
	infinite := func(length, sign int) []float64 {
		v := make([]float64, length)
		for i := range v {
			v[i] = math.Inf(sign)
		}
		return v
	}
	return &ipm.SparseProblem{Q: make([]float64, n), Lower: infinite(m, -1), Upper: infinite(m, 1), XLower: infinite(n, -1), XUpper: infinite(n, 1)}
}
