package ldl

import (
	"github.com/goqp/goqp/internal/asm"
)

// factorScalars eliminates the scalar columns. Each subtracts its products from their final places.
func (f *Factors) factorScalars(shift float64) bool {
	entries := f.values[f.scalarOffset:]
	return asm.EliminateColumns(shift, f.values, f.terms, f.signs, f.inverses[:f.scalars], entries, f.scalarStart, f.scalar.row, f.targets)
}

func (f *Factors) forwardScalars(z []float64) { f.scalar.forward(z, f.values[f.scalarOffset:]) }

// forward subtracts each entry's multiple of x[column] from x[row]. One flat loop has no short
// inner ones to mispredict.
func (e entries) forward(x, values []float64) {
	columns, values := e.column[:len(e.row)], values[:len(e.row)]
	for k, i := range e.row {
		x[i] -= values[k] * x[columns[k]]
	}
}

func (f *Factors) backScalars(x []float64) {
	rows := f.scalar.row
	columns, values := f.scalar.column[:len(rows)], f.values[f.scalarOffset:][:len(rows)]
	for k := len(rows) - 1; k >= 0; k-- {
		x[columns[k]] -= values[k] * x[rows[k]]
	}
}
