package qps

import (
	"fmt"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// withDense returns the model that has m's names and vectors, and the given matrices.
func (m *SparseModel) withDense(p, a mat.Dense) *Model {
	v := &m.Problem
	return &Model{
		Problem: ipm.Problem{
			P: p, Q: v.Q, Offset: v.Offset, A: a, Lower: v.Lower, Upper: v.Upper,
			XLower: v.XLower, XUpper: v.XUpper, Soft: v.Soft, XSoft: v.XSoft,
		},
		Maximize: m.Maximize, Name: m.Name, ObjectiveName: m.ObjectiveName,
		RowNames: m.RowNames, ColumnNames: m.ColumnNames, Warnings: m.Warnings,
	}
}

// withSparse returns the model that has m's names and vectors, and the given matrices.
func (m *Model) withSparse(p, a mat.Sparse) *SparseModel {
	v := &m.Problem
	return &SparseModel{
		Problem: ipm.SparseProblem{
			P: p, Q: v.Q, Offset: v.Offset, A: a, Lower: v.Lower, Upper: v.Upper,
			XLower: v.XLower, XUpper: v.XUpper, Soft: v.Soft, XSoft: v.XSoft,
		},
		Maximize: m.Maximize, Name: m.Name, ObjectiveName: m.ObjectiveName,
		RowNames: m.RowNames, ColumnNames: m.ColumnNames, Warnings: m.Warnings,
	}
}

// A walk visits each entry of a matrix once, and in the same order every time.
type walk func(visit func(i, j int, v float64))

// gather returns the matrix of the entries, in time and memory that are linear in them and the rows.
// Each row has its entries in the order of the walk.
func gather(rows, cols int, entries walk) mat.Sparse {
	start := make([]int32, rows+2)
	entries(func(i, _ int, _ float64) { start[i+2]++ })
	for i := range rows {
		start[i+2] += start[i+1]
	}
	// Row i now starts at start[i+1], which moves to the row's end as it fills.
	columns, values := make([]int32, start[rows+1]), make([]float64, start[rows+1])
	entries(func(i, j int, v float64) {
		k := start[i+1]
		columns[k], values[k] = int32(j), v
		start[i+1]++
	})
	return mat.Sparse{Rows: rows, Cols: cols, RowStart: start[:rows+1], ColIndex: columns, Data: values}
}

// stored walks a row by row.
func stored(a mat.Sparse) walk {
	return func(visit func(i, j int, v float64)) {
		for i := range a.Rows {
			columns, values := a.Row(i)
			for k, j := range columns {
				visit(i, int(j), values[k])
			}
		}
	}
}

// transposed is the same walk with rows and columns exchanged.
func (w walk) transposed() walk {
	return func(visit func(i, j int, v float64)) {
		w(func(i, j int, v float64) { visit(j, i, v) })
	}
}

// compress returns the entries of a that a file has to give, or the fault in its shape.
func compress(field string, a mat.Dense) (mat.Sparse, error) {
	if err := checkDense(field, a); err != nil {
		return mat.Sparse{}, err
	}
	if a.Rows == 0 || a.Cols == 0 {
		return mat.Sparse{Rows: a.Rows, Cols: a.Cols}, nil
	}
	entries := func(visit func(i, j int, v float64)) {
		for i := range a.Rows {
			for j, v := range a.Row(i) {
				if !isDefault(v) {
					visit(i, j, v)
				}
			}
		}
	}
	var total int64
	entries(func(int, int, float64) { total++ })
	if total > math.MaxInt32 {
		return mat.Sparse{}, fmt.Errorf("matrix %s has %d nonzeros, more than an int32 counts", field, total)
	}
	return gather(a.Rows, a.Cols, entries), nil
}
