package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/matvec"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// A Matrix is stored either whole or as compressed rows. One with no rows stands for zero.
type Matrix struct {
	Rows       int
	Compressed bool
	Dense      mat.Dense  // unless compressed
	Sparse     mat.Sparse // if compressed
	plan       *matvec.Plan
	singles    bool // it is compressed, and known to have one entry in each row
}

// Whole refers to a dense matrix.
func Whole(a mat.Dense) Matrix { return Matrix{Rows: a.Rows, Dense: a} }

// SetWhole makes a refer to a dense matrix, with no temporary.
func (a *Matrix) SetWhole(d *mat.Dense) {
	a.Rows, a.Compressed, a.singles, a.Dense = d.Rows, false, false, *d
}

// Compressed refers to a sparse matrix, and to the plan of the products with its pattern.
func Compressed(a mat.Sparse, plan *matvec.Plan) Matrix {
	return Matrix{Rows: a.Rows, Compressed: true, Sparse: a, plan: plan}
}

// Like takes room for a matrix of a's shape and pattern.
func (a *Matrix) Like(room *arena.Arena) Matrix {
	if !a.Compressed {
		return Whole(room.Matrix(a.Rows, a.Dense.Cols))
	}
	like := *a
	like.Sparse.Data = room.Floats(len(a.Sparse.Data))
	return like
}

// Entries returns the number that are stored.
func (a *Matrix) Entries() int {
	if a.Compressed {
		return len(a.Sparse.Data)
	}
	return a.Rows * a.Dense.Cols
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
	if r.Columns == nil {
		return numeric.AbsDot(r.Values, x)
	}
	total := 0.0
	for k, j := range r.Columns {
		total += math.Abs(r.Values[k] * x[j])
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
		return Row{Values: a.Dense.Data[i*a.Dense.Stride:][:a.Dense.Cols]}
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
	if a.Rows == 0 {
		clear(dst)
		return
	}
	if a.Compressed {
		a.plan.CopyDiagonal(dst, a.Sparse.Data)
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

// LoadMagnitudes sets a, which is like src, to |src|, and counts the nonzeros of each row and column.
func (a *Matrix) LoadMagnitudes(src *Matrix, rowCount, colCount []float64) {
	clear(rowCount)
	clear(colCount)
	if a.Compressed {
		a.plan.Magnitudes(a.Sparse.Data, src.Sparse.Data, rowCount, colCount)
		return
	}
	asm.AbsCount(rowCount, colCount, a.Dense.Data, a.Dense.Stride, src.Dense.Data, src.Dense.Stride)
}

// LoadScaled sets a, which is like src, to diag(r)·src·diag(c).
func (a *Matrix) LoadScaled(src *Matrix, r, c []float64) {
	if !a.Compressed {
		asm.ScaleCopy(a.Dense.Data, a.Dense.Stride, src.Dense.Data, src.Dense.Stride, r[:a.Rows], c)
		return
	}
	a.plan.Scale(a.Sparse.Data, src.Sparse.Data, r[:a.Rows], c)
}

// Imperceptible is a share that is far too small to survive any rounding. What is larger can
// be multiplied by its like with no underflow, which some processors take a hundred times as long over.
const Imperceptible = 1e-100

// CopyLower sets the lower triangle of dst to that of a, for a factorization, and overwrites some of the upper one.
// It leaves out what is imperceptible beside every nonzero diagonal entry.
func (a *Matrix) CopyLower(dst mat.Dense) {
	// The first row of dst holds the diagonal for now. All but its first entry is above the triangle.
	least, diagonal := math.Inf(1), dst.Data[:a.Rows]
	a.CopyDiagonal(diagonal)
	for _, entry := range diagonal {
		if size := math.Abs(entry); size > 0 && size < least {
			least = size
		}
	}
	least *= Imperceptible
	if math.IsInf(least, 1) {
		least = 0
	}
	if a.Rows > 0 && !a.Compressed {
		asm.CopyLower(dst.Rows, dst.Data, dst.Stride, a.Dense.Data, a.Dense.Stride, least)
		return
	}
	for i := range dst.Rows {
		a.expandRow(dst.Row(i), i, least)
	}
}

// expandRow is CopyLower for row i of a matrix that is not whole. Each call lets the scheduler in.
func (a *Matrix) expandRow(dst []float64, i int, least float64) {
	clear(dst[:i+1])
	if a.Rows == 0 {
		return
	}
	row := a.Row(i)
	for k, j := range row.Columns {
		if int(j) > i {
			break
		}
		if !(math.Abs(row.Values[k]) < least) {
			dst[j] = row.Values[k]
		}
	}
}
