package main

import (
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// This file alone knows how a problem stores P and A.

// A term is a coefficient of a row that is not zero.
type term struct {
	column int
	value  float64
}

// rowsOf returns the terms of each row of A, by ascending column.
func rowsOf(p *ipm.Problem) [][]term {
	rows := make([][]term, p.A.Rows)
	for i := range rows {
		for j, v := range p.A.Row(i) {
			if v != 0 {
				rows[i] = append(rows[i], term{j, v})
			}
		}
	}
	return rows
}

// setRows gives p a matrix A of n columns and these rows, whose terms may be in any order.
func setRows(p *ipm.Problem, rows [][]term, n int) {
	if len(rows) == 0 {
		return
	}
	p.A = mat.New(len(rows), n, nil)
	for i, row := range rows {
		for _, t := range row {
			p.A.Row(i)[t.column] = t.value
		}
	}
}

// rowValues returns Ax.
func rowValues(p *ipm.Problem, x []float64) []float64 {
	values := make([]float64, p.A.Rows)
	for i := range values {
		for j, v := range x {
			values[i] += p.A.At(i, j) * v
		}
	}
	return values
}

// maximize makes model maximize its file's objective, if it does not already.
func maximize(model *qps.Model) {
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

// matrixBytes returns the memory that P and A take.
func matrixBytes(p *ipm.Problem) int64 { return 8 * (int64(len(p.P.Data)) + int64(len(p.A.Data))) }

// linearBytes returns the memory for building and solving a linear program of n variables and m rows.
func linearBytes(n, m int) (int64, error) {
	workspace, err := ipm.WorkspaceBytes(n, m)
	return workspace + 8*int64(n)*int64(m), err
}

// vectorWork is what an iteration spends on each variable and row outside the factorization,
// as the arithmetic that a factorization does in that time.
const vectorWork = 4000

// iterationWork estimates the arithmetic in one iteration on n variables and m rows, as if A had no zeros.
func iterationWork(n, m int) float64 {
	columns, rows := float64(n), float64(m)
	return columns*columns*(columns/3+rows) + vectorWork*(columns+rows)
}
