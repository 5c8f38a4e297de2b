package ldl

import "github.com/goqp/goqp/internal/asm"

// factorScalars eliminates the scalar columns. Each subtracts its products from their final places.
func (f *Factors) factorScalars(shift float64) bool {
	entries := f.values[f.scalarOffset:]
	return asm.EliminateColumns(shift, f.values, f.terms, f.signs, f.inverses[:f.scalars], entries, f.scalarStart, f.scalarRow, f.targets)
}

// forwardScalars also divides their entries of z by their pivots.
func (f *Factors) forwardScalars(z []float64) {
	asm.ForwardColumns(z, f.inverses[:f.scalars], f.values[f.scalarOffset:], f.scalarStart, f.scalarRow, f.scalarRuns)
}

func (f *Factors) backScalars(z []float64) {
	asm.BackColumns(z, f.values[f.scalarOffset:], f.scalarStart, f.scalarRow, f.scalarRuns)
}

// eachScalarBound visits the first column of each run of scalar columns with one length, and then their end.
func (s *analysis) eachScalarBound(visit func(j int)) {
	for j, count := range s.count[:s.scalars] {
		if j%asm.ColumnRun == 0 || count != s.count[j-1] {
			visit(j)
		}
	}
	visit(s.scalars)
}
