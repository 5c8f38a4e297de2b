package mat

import (
	"errors"
	"slices"
	"strconv"
)

// Sparse is a matrix in compressed rows. Row i has its entries in the columns
// ColIndex[RowStart[i]:RowStart[i+1]], strictly ascending, and their values at the
// same places of Data. Every other entry is zero.
//
// The three slices are SciPy's indptr, indices and data, so a canonical csr_matrix
// goes in with no copy. [Compress] takes other forms, and a [Builder] takes entries and blocks.
// The zero value is the empty matrix.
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

// Set sets the stored entry (i, j) to v. An entry that is not stored is an error, whatever v is.
func (a Sparse) Set(i, j int, v float64) error {
	entry, err := a.stored(i, j, 1)
	if err != nil {
		return err
	}
	entry[0] = v
	return nil
}

// SetSymmetric sets the stored entries (i, j) and (j, i) to v.
// If either is not stored, it returns an error and changes nothing.
func (a Sparse) SetSymmetric(i, j int, v float64) error {
	entry, err := a.stored(i, j, 1)
	if err != nil {
		return err
	}
	mirrored, err := a.stored(j, i, 1)
	if err != nil {
		return err
	}
	entry[0], mirrored[0] = v, v
	return nil
}

// SetDense overwrites the block that starts at (i, j), as [Builder.AddDense] stores one.
// If any of its entries is not stored, even a zero, it returns an error and changes nothing.
func (a Sparse) SetDense(i, j int, block Dense) error {
	if err := checkDense(block); err != nil || block.Rows == 0 || block.Cols == 0 {
		return err
	}
	if err := checkFit(i, j, block.Rows, block.Cols, a.Rows, a.Cols); err != nil {
		return err
	}
	for r := range block.Rows {
		if _, err := a.stored(i+r, j, block.Cols); err != nil {
			return err
		}
	}
	for r := range block.Rows {
		values, _ := a.stored(i+r, j, block.Cols)
		copy(values, block.Row(r))
	}
	return nil
}

// stored returns the values of count entries of row i, in the columns from j on.
func (a *Sparse) stored(i, j, count int) ([]float64, error) {
	if err := checkFit(i, j, 1, count, a.Rows, a.Cols); err != nil {
		return nil, err
	}
	if i+1 >= len(a.RowStart) || a.RowStart[i] < 0 || a.RowStart[i] > a.RowStart[i+1] || int(a.RowStart[i+1]) > min(len(a.ColIndex), len(a.Data)) {
		return nil, errors.New("mat: RowStart does not give row " + strconv.Itoa(i) + " a range of ColIndex and Data")
	}
	columns, values := a.Row(i)
	first, _ := slices.BinarySearch(columns, int32(j))
	for k := range count {
		if first+k == len(columns) || int(columns[first+k]) != j+k {
			return nil, errors.New("mat: entry " + place(i, j+k) + " is not in the pattern: store a zero there when the matrix is built")
		}
	}
	return values[first : first+count], nil
}
