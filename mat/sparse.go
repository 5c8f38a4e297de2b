package mat

import "slices"

// Sparse is a matrix in compressed rows. Row i has its entries in the columns
// ColIndex[RowStart[i]:RowStart[i+1]], strictly ascending, and their values at the
// same places of Data. Every other entry is zero.
//
// The three slices are SciPy's indptr, indices and data, so a canonical csr_matrix
// goes in with no copy. The zero value is the empty matrix.
type Sparse struct {
	Rows, Cols int
	RowStart   []int32
	ColIndex   []int32
	Data       []float64
}

// At returns entry (i, j).
func (a Sparse) At(i, j int) float64 {
	if uint(i) >= uint(a.Rows) || uint(j) >= uint(a.Cols) {
		panic("mat: index out of range")
	}
	columns, values := a.Row(i)
	k, found := slices.BinarySearch(columns, int32(j))
	if !found {
		return 0
	}
	return values[k]
}

// Row returns the stored entries of row i, which share their memory with a.
func (a Sparse) Row(i int) (columns []int32, values []float64) {
	if uint(i) >= uint(a.Rows) {
		panic("mat: row out of range")
	}
	from, to := a.RowStart[i], a.RowStart[i+1]
	return a.ColIndex[from:to:to], a.Data[from:to:to]
}
