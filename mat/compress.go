package mat

import (
	"errors"
	"slices"
)

// Arrays is a sparse matrix as other software holds it. Two of its four arrays of integers are set:
//
//	ColStart and RowIndex    compressed columns, as in OSQP and SciPy's CSC
//	RowStart and ColIndex    compressed rows, as in SciPy's CSR
//	RowIndex and ColIndex    triplets, as in SciPy's COO and from MATLAB's find
//
// Entries may come in any order, and repeats are summed.
type Arrays[I ~int | ~int32 | ~int64] struct {
	Rows, Cols int

	// RowStart or ColStart says where each row or column starts in Data, and then where Data ends.
	RowStart, ColStart []I

	// RowIndex and ColIndex give the row and the column of each value in Data.
	RowIndex, ColIndex []I

	Data []float64

	// Triangle says that the matrix is symmetric, and that only its upper or only its lower triangle
	// is given, with the diagonal. The result has both.
	Triangle bool

	// OneBased says that all indexes and starts count from 1, as in MATLAB and Julia.
	OneBased bool
}

// Compress returns the matrix that a holds, or an error that names what is wrong with it.
// It stores every entry that is given, even a zero. The arrays are only read, and share no memory with the result.
func Compress[I ~int | ~int32 | ~int64](a Arrays[I]) (Sparse, error) {
	b := NewBuilder(a.Rows, a.Cols)
	switch {
	case b.err != nil:
		return Sparse{}, b.err
	case len(a.RowStart) > 0 && len(a.RowIndex)+len(a.ColStart) > 0, len(a.ColStart) > 0 && len(a.ColIndex) > 0:
		return Sparse{}, errors.New("mat: set ColStart and RowIndex, or RowStart and ColIndex, or RowIndex and ColIndex, and leave out the other two")
	case a.Triangle && a.Rows != a.Cols:
		return Sparse{}, errors.New("mat: Triangle is set, but a " + shape(a.Rows, a.Cols) + " matrix is not square")
	}
	rows, err := a.expand("Row", a.RowStart, a.RowIndex, a.Rows)
	if err != nil {
		return Sparse{}, err
	}
	cols, err := a.expand("Col", a.ColStart, a.ColIndex, a.Cols)
	if err != nil {
		return Sparse{}, err
	}
	add := b.Add
	if a.Triangle {
		add, b.err = b.AddSymmetric, checkTriangle(rows, cols, int(a.base()))
	}
	b.entries = slices.Grow(b.entries, len(a.Data))
	for k, v := range a.Data {
		add(int(rows[k]), int(cols[k]), v)
	}
	return b.Build()
}

func (a *Arrays[I]) base() I {
	if a.OneBased {
		return 1
	}
	return 0
}

// expand returns each entry's row or column, counted from 0. It reads the starts if there are any, and else the indexes.
func (a *Arrays[I]) expand(name string, starts, indexes []I, size int) ([]int32, error) {
	base, expanded := a.base(), make([]int32, len(a.Data))
	if len(starts) == 0 {
		if err := checkIndexes(name+"Index", indexes, size, len(a.Data), base); err != nil {
			return nil, err
		}
		for k, index := range indexes {
			expanded[k] = int32(index - base)
		}
		return expanded, nil
	}
	if err := checkStarts(name+"Start", starts, size, len(a.Data), base); err != nil {
		return nil, err
	}
	for index := range size {
		for k := starts[index]; k < starts[index+1]; k++ {
			expanded[k-base] = int32(index)
		}
	}
	return expanded, nil
}

// checkTriangle refuses entries on both sides of the diagonal, since mirroring a whole matrix would double them.
// The error counts from base.
func checkTriangle(rows, cols []int32, base int) error {
	var above, below string
	for k, i := range rows {
		switch j := cols[k]; {
		case i < j && above == "":
			above = place(int(i)+base, int(j)+base)
		case i > j && below == "":
			below = place(int(i)+base, int(j)+base)
		}
	}
	if above == "" || below == "" {
		return nil
	}
	return errors.New("mat: Triangle is set, but entry " + above + " is above the diagonal and entry " + below + " is below it")
}
