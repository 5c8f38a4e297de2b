package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A Matrix is stored either whole or as compressed rows. One with no rows stands for zero.
type Matrix struct {
	Rows       int
	Compressed bool
	Dense      mat.Dense  // unless compressed
	Sparse     mat.Sparse // if compressed
}

// Whole refers to a dense matrix.
func Whole(a mat.Dense) Matrix { return Matrix{Rows: a.Rows, Dense: a} }

// SparseShare is the inverse of the largest share of nonzeros at which compressed rows pay:
// their scalar products cost about this many times more an entry than whole vectorized ones.
const SparseShare = 6

// Shape takes room for a copy of src, which is compressed if src has at most the given nonzeros.
// scratch has an entry for each column.
func Shape(src mat.Dense, most int, room *arena.Arena, scratch []int32) Matrix {
	trial := *room
	sparse, ok := compress(src, most, &trial, scratch)
	if !ok {
		return Whole(room.Matrix(src.Rows, src.Cols))
	}
	*room = trial
	return Matrix{Rows: src.Rows, Compressed: true, Sparse: sparse}
}

// compress records the places of src's nonzeros, and gives up as soon as they prove too many.
func compress(src mat.Dense, most int, room *arena.Arena, scratch []int32) (mat.Sparse, bool) {
	const narrowest = 2 * arena.Line // a shorter row is one or two vector instructions
	if src.Cols <= narrowest {
		return mat.Sparse{}, false
	}
	start := room.Ints(src.Rows + 1)
	borrowed := *room
	columns := borrowed.Ints(int(min(int64(most), room.Free().Ints/2)))
	count := 0
	start[0] = 0
	for i := range src.Rows {
		found := asm.NonzeroIndexes(scratch, src.Row(i))
		if count+found > len(columns) {
			return mat.Sparse{}, false
		}
		count += copy(columns[count:], scratch[:found])
		start[i+1] = int32(count)
	}
	return mat.Sparse{Rows: src.Rows, Cols: src.Cols, RowStart: start, ColIndex: room.Ints(count), Data: room.Floats(count)}, true
}

// A Row holds the stored entries of one row of a Matrix.
type Row struct {
	Columns []int32 // nil if the row is whole
	Values  []float64
}

// Column returns the column of Values[k].
func (r Row) Column(k int) int {
	if r.Columns == nil {
		return k
	}
	return int(r.Columns[k])
}

// AbsDot returns Σ|aⱼxⱼ|.
func (r Row) AbsDot(x []float64) float64 {
	total := 0.0
	for k, entry := range r.Values {
		total += math.Abs(entry * x[r.Column(k)])
	}
	return total
}

// CopyTo sets dst to the row with its zeros.
func (r Row) CopyTo(dst []float64) {
	if len(r.Values) == len(dst) {
		copy(dst, r.Values)
		return
	}
	clear(dst)
	for k, j := range r.Columns {
		dst[j] = r.Values[k]
	}
}

// Row returns row i, which shares its memory with a.
func (a *Matrix) Row(i int) Row {
	if !a.Compressed {
		return Row{Values: a.Dense.Row(i)}
	}
	from, to := a.Sparse.RowStart[i], a.Sparse.RowStart[i+1]
	return Row{a.Sparse.ColIndex[from:to], a.Sparse.Data[from:to]}
}

// Diagonal returns entry (j, j).
func (a *Matrix) Diagonal(j int) float64 {
	switch {
	case a.Rows == 0:
		return 0
	case a.Compressed:
		return a.Sparse.At(j, j)
	}
	return a.Dense.Data[j*(a.Dense.Stride+1)]
}

// CopyDiagonal sets dst to the diagonal.
func (a *Matrix) CopyDiagonal(dst []float64) {
	if a.Rows == 0 || a.Compressed {
		for j := range dst {
			dst[j] = a.Diagonal(j)
		}
		return
	}
	data, step := a.Dense.Data, a.Dense.Stride+1
	for j := range dst {
		dst[j] = data[j*step]
	}
}

// MaxAbs returns the largest magnitude in a, or NaN if a holds one.
func (a *Matrix) MaxAbs() float64 {
	d := &a.Dense
	switch {
	case a.Compressed:
		return asm.MaxAbs(a.Sparse.Data)
	case d.Stride == d.Cols:
		return asm.MaxAbs(d.Data[:d.Rows*d.Cols])
	}
	largest := 0.0
	for i := range d.Rows {
		largest = max(largest, asm.MaxAbs(d.Row(i)))
	}
	return largest
}

// LoadMagnitudes sets a to |src|, and counts the nonzeros of each row and column.
func (a *Matrix) LoadMagnitudes(src *Matrix, rowCount, colCount []float64) {
	if !a.Compressed {
		asm.AbsCount(rowCount, colCount, a.Dense.Data, a.Dense.Stride, src.Dense.Data, src.Dense.Stride)
		return
	}
	clear(colCount)
	for i := range a.Rows {
		row, whole := a.Row(i), src.Dense.Row(i)
		for k, j := range row.Columns {
			row.Values[k] = math.Abs(whole[j])
			colCount[j]++
		}
		rowCount[i] = float64(len(row.Columns))
	}
}

// LoadScaled sets a to diag(r)·src·diag(c).
func (a *Matrix) LoadScaled(src *Matrix, r, c []float64) {
	if !a.Compressed {
		asm.ScaleCopy(a.Dense.Data, a.Dense.Stride, src.Dense.Data, src.Dense.Stride, r[:a.Rows], c)
		return
	}
	for i := range a.Rows {
		row, whole := a.Row(i), src.Dense.Row(i)
		for k, j := range row.Columns {
			row.Values[k] = r[i] * whole[j] * c[j]
		}
	}
}

// CopyLower sets the lower triangle of dst to that of a.
func (a *Matrix) CopyLower(dst mat.Dense) {
	if a.Rows > 0 && !a.Compressed {
		asm.CopyLower(dst.Rows, dst.Data, dst.Stride, a.Dense.Data, a.Dense.Stride)
		return
	}
	for i := range dst.Rows {
		clear(dst.Row(i)[:i+1])
	}
	for i := range a.Rows {
		row, whole := a.Row(i), dst.Row(i)
		for k, j := range row.Columns {
			whole[j] = row.Values[k]
		}
	}
}
