// Package sparse holds matrices in compressed rows, and their products. Nothing in it allocates.
package sparse

import "slices"

// A Matrix has the entries of row i in the columns ColIndex[RowStart[i]:RowStart[i+1]], strictly
// ascending, and their values at the same places of Data. Every other entry is zero.
// The zero value is the empty matrix.
type Matrix struct {
	Rows, Cols int
	RowStart   []int32
	ColIndex   []int32
	Data       []float64
}

// At returns entry (i, j).
func (a *Matrix) At(i, j int) float64 {
	columns, values := a.Row(i)
	k, found := slices.BinarySearch(columns, int32(j))
	if !found {
		return 0
	}
	return values[k]
}

// Row returns the stored entries of row i, which share their memory with a.
func (a *Matrix) Row(i int) (columns []int32, values []float64) {
	from, to := a.RowStart[i], a.RowStart[i+1]
	return a.ColIndex[from:to], a.Data[from:to]
}
