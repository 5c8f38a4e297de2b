package main

import (
	"cmp"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// A term is a coefficient of a row that is not zero.
type term struct {
	column int
	value  float64
}

// rowsOf returns the terms of each row of a, by ascending column.
func rowsOf(a mat.Sparse) [][]term {
	rows := make([][]term, a.Rows)
	for i := range rows {
		columns, values := a.Row(i)
		for k, v := range values {
			if v != 0 {
				rows[i] = append(rows[i], term{int(columns[k]), v})
			}
		}
	}
	return rows
}

// matrixOf returns the matrix of n columns that has these rows. It sorts the terms of each.
func matrixOf(rows [][]term, n int) mat.Sparse {
	a := mat.Sparse{Rows: len(rows), Cols: n, RowStart: make([]int32, len(rows)+1)}
	for i, row := range rows {
		slices.SortFunc(row, func(s, t term) int { return cmp.Compare(s.column, t.column) })
		for _, t := range row {
			a.ColIndex, a.Data = append(a.ColIndex, int32(t.column)), append(a.Data, t.value)
		}
		a.RowStart[i+1] = int32(len(a.Data))
	}
	return a
}

// expand returns a in dense storage.
func expand(a mat.Sparse) mat.Dense {
	if a.Rows == 0 {
		return mat.Dense{}
	}
	whole := mat.New(a.Rows, a.Cols, nil)
	for i := range a.Rows {
		row := whole.Row(i)
		columns, values := a.Row(i)
		for k, j := range columns {
			row[j] = values[k]
		}
	}
	return whole
}

// rowValues returns Ax.
func rowValues(p *ipm.SparseProblem, x []float64) []float64 {
	products := make([]float64, p.A.Rows)
	for i := range products {
		columns, values := p.A.Row(i)
		for k, j := range columns {
			products[i] += values[k] * x[j]
		}
	}
	return products
}

// maximize makes model maximize its file's objective, if it does not already.
func maximize(model *qps.SparseModel) {
	if model.Maximize {
		return
	}
	p := &model.Problem
	model.Maximize, p.Offset = true, -p.Offset
	for _, v := range [...][]float64{p.Q, p.P.Data} {
		for i := range v {
			if v[i] != 0 {
				v[i] = -v[i]
			}
		}
	}
}
