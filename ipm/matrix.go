package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A matrix is stored either whole or, when it is mostly zeros, as compressed rows.
// One with no rows stands for zero.
type matrix struct {
	mat.Dense // the shape, and the entries unless compressed

	compressed bool
	start      []int32 // row i is entries start[i] to start[i+1] of column and value
	column     []int32 // ascending within a row
	value      []float64
}

func (a *matrix) sparse() mat.Sparse {
	return mat.Sparse{Rows: a.Rows, Cols: a.Cols, RowStart: a.start, ColIndex: a.column, Data: a.value}
}

// sparseShare is the inverse of the largest share of nonzeros at which compressed rows pay:
// their scalar products cost about this many times more an entry than whole vectorized ones.
const sparseShare = 6

// shape takes room for a copy of src, which is compressed if src has at most the given nonzeros.
func (a *matrix) shape(src mat.Dense, most int, room *arena.Arena, scratch []int32) {
	*a = matrix{Dense: mat.Dense{Rows: src.Rows, Cols: src.Cols}}
	if trial := *room; a.compress(src, most, &trial, scratch) {
		*room = trial
		return
	}
	*a = matrix{Dense: room.Matrix(src.Rows, src.Cols)}
}

// compress records the places of src's nonzeros, and gives up as soon as they prove too many.
func (a *matrix) compress(src mat.Dense, most int, room *arena.Arena, scratch []int32) bool {
	const narrowest = 2 * arena.Line // a shorter row is one or two vector instructions
	if src.Cols <= narrowest {
		return false
	}
	a.start = room.Ints(src.Rows + 1)
	borrowed := *room
	free := borrowed.Ints(int(min(int64(most), room.Free().Ints/2)))
	count := 0
	a.start[0] = 0
	for i := range src.Rows {
		found := scratch[:asm.NonzeroIndexes(scratch, src.Row(i))]
		if count+len(found) > len(free) {
			return false
		}
		count += copy(free[count:], found)
		a.start[i+1] = int32(count)
	}
	a.compressed, a.column, a.value = true, room.Ints(count), room.Floats(count)
	return true
}

// entries returns the columns and values of a compressed row.
func (a *matrix) entries(i int) ([]int32, []float64) {
	from, to := a.start[i], a.start[i+1]
	return a.column[from:to], a.value[from:to]
}

// loadMagnitudes sets a to |src|, and counts the nonzeros of each row and column.
func (a *matrix) loadMagnitudes(src mat.Dense, rowCount, colCount []float64) {
	if !a.compressed {
		asm.AbsCount(rowCount, colCount, a.Data, a.Stride, src.Data, src.Stride)
		return
	}
	clear(colCount)
	for i := range a.Rows {
		row := src.Row(i)
		columns, values := a.entries(i)
		for k, j := range columns {
			values[k] = math.Abs(row[j])
			colCount[j]++
		}
		rowCount[i] = float64(len(columns))
	}
}

// loadScaled sets a to diag(r)·src·diag(c).
func (a *matrix) loadScaled(src mat.Dense, r, c []float64) {
	if !a.compressed {
		asm.ScaleCopy(a.Data, a.Stride, src.Data, src.Stride, r[:a.Rows], c)
		return
	}
	for i := range a.Rows {
		row := src.Row(i)
		columns, values := a.entries(i)
		for k, j := range columns {
			values[k] = r[i] * row[j] * c[j]
		}
	}
}

// mulVec sets dst ← Ax.
func (a *matrix) mulVec(dst, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
	case !a.compressed:
		asm.MulVec(dst, a.Data, a.Stride, x)
	default:
		start, columns, values, k := a.start[1:][:len(dst)], a.column, a.value[:len(a.column)], 0
		for i, end := range start {
			sum := 0.0
			for ; k < int(end); k++ {
				sum += values[k] * x[columns[k]]
			}
			dst[i] = sum
		}
	}
}

// mulTransVec sets dst ← Aᵀy.
func (a *matrix) mulTransVec(dst, y []float64) {
	if a.Rows > 0 && !a.compressed {
		asm.MulTransVec(dst, a.Data, a.Stride, y)
		return
	}
	clear(dst)
	columns, values, k := a.column, a.value[:len(a.column)], 0
	for i, yi := range y[:a.Rows] {
		for end := int(a.start[i+1]); k < end; k++ {
			dst[columns[k]] += values[k] * yi
		}
	}
}

// copyLower sets the lower triangle of dst to that of a.
func (a *matrix) copyLower(dst mat.Dense) {
	if a.Rows > 0 && !a.compressed {
		asm.CopyLower(dst.Rows, dst.Data, dst.Stride, a.Data, a.Stride)
		return
	}
	for i := range dst.Rows {
		clear(dst.Row(i)[:i+1])
	}
	for i := range a.Rows {
		row := dst.Row(i)
		columns, values := a.entries(i)
		for k, j := range columns {
			row[j] = values[k]
		}
	}
}

// maxAbs returns the largest magnitude in a, or NaN if a holds one.
func maxAbs(a mat.Dense) float64 {
	if a.Stride == a.Cols {
		return asm.MaxAbs(a.Data[:a.Rows*a.Cols])
	}
	largest := 0.0
	for i := range a.Rows {
		largest = max(largest, asm.MaxAbs(a.Row(i)))
	}
	return largest
}

// mulVecTerms sets dst ← Ax and terms ← |A||x|.
func (a *matrix) mulVecTerms(dst, terms, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
		clear(terms)
	case !a.compressed:
		asm.MulVecTerms(dst, terms, a.Data, a.Stride, x)
	default:
		start, columns, values, k := a.start[1:][:len(dst)], a.column, a.value[:len(a.column)], 0
		for i, end := range start {
			var sum, magnitudes float64
			for ; k < int(end); k++ {
				product := values[k] * x[columns[k]]
				sum += product
				magnitudes += math.Abs(product)
			}
			dst[i], terms[i] = sum, magnitudes
		}
	}
}

// mulTransVecTerms sets dst ← Aᵀy and terms ← |A|ᵀ|y|.
func (a *matrix) mulTransVecTerms(dst, terms, y []float64) {
	if a.Rows > 0 && !a.compressed {
		asm.MulTransVecTerms(dst, terms, a.Data, a.Stride, y)
		return
	}
	clear(dst)
	clear(terms)
	for i, yi := range y[:a.Rows] {
		if yi == 0 {
			continue
		}
		columns, values := a.entries(i)
		for k, j := range columns {
			product := values[k] * yi
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
}

// copyRow sets dst to row i.
func (a *matrix) copyRow(dst []float64, i int) {
	if !a.compressed {
		copy(dst, a.Row(i))
		return
	}
	clear(dst)
	columns, values := a.entries(i)
	for k, j := range columns {
		dst[j] = values[k]
	}
}

// largest returns the largest magnitude in a.
func (a *matrix) largest() float64 {
	if a.compressed {
		return asm.MaxAbs(a.value)
	}
	return maxAbs(a.Dense)
}

// diagonal returns entry (j, j).
func (a *matrix) diagonal(j int) float64 {
	if !a.compressed {
		return a.At(j, j)
	}
	columns, values := a.entries(j)
	for k, column := range columns {
		if int(column) == j {
			return values[k]
		}
	}
	return 0
}
