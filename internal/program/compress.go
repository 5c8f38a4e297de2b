package program

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/matvec"
	"github.com/goqp/goqp/mat"
)

// SparseShare is the inverse of the largest share of nonzeros at which compressed rows pay:
// their scalar products cost about this many times more an entry than whole vectorized ones.
const SparseShare = 6

// A Compressor makes an exact copy of the nonzeros of a dense matrix, so that its zeros are read only once.
type Compressor struct {
	starts, columns []int32
	values          []float64
	planRoom        arena.Arena
	plan            matvec.Plan
	inRow           []int32 // the columns of one row's nonzeros
	isCopy          bool    // the last matrix was compressed
}

// narrowest is the width up to which a whole row is one or two vector instructions.
const narrowest = 2 * arena.Line

// Carve takes room for a matrix of the given shape with at most capacity nonzeros.
func (c *Compressor) Carve(rows, cols, capacity int, room *arena.Arena) {
	if cols <= narrowest || rows == 0 {
		return
	}
	c.starts, c.columns, c.values = room.Ints(rows+1), room.Ints(capacity), room.Floats(capacity)

	// Along a run of zeros the kernel stores to one place again and again, which is slow across the
	// end of a page. On a cache line of its own, the place for a row's first few nonzeros is clear of that.
	const intsPerLine = 2 * arena.Line
	room.Ints(int(-room.Used().Ints & (intsPerLine - 1)))
	c.inRow = room.Ints(cols)
	c.planRoom = room.Split(matvec.SizeBound(rows, capacity))
}

// Compress makes dst a copy of src if that has at most the given nonzeros, and otherwise refer to it whole.
// A NaN counts as a nonzero. It reports whether the last call chose the same storage, and the same pattern.
func (c *Compressor) Compress(dst *Matrix, src *mat.Dense, most int) (same bool) {
	dst.SetWhole(src)
	wasCopy := c.isCopy
	c.isCopy = false
	most = min(most, len(c.values))
	if src.Rows == 0 || most == 0 || c.estimateNonzeros(*src) > 2*most {
		return !wasCopy
	}
	count, differences := 0, int32(0)
	c.starts[0] = 0
	for i := range src.Rows {
		row := src.Row(i)
		found := asm.NonzeroIndexes(c.inRow, row)
		if count+found > most {
			return !wasCopy
		}
		columns, values := c.columns[count:][:found], c.values[count:][:found]
		for k, j := range c.inRow[:found] {
			differences |= columns[k] ^ j
			columns[k], values[k] = j, row[j]
		}
		count += found
		differences |= c.starts[i+1] ^ int32(count)
		c.starts[i+1] = int32(count)
	}
	sparse := mat.Sparse{Rows: src.Rows, Cols: src.Cols, RowStart: c.starts, ColIndex: c.columns[:count], Data: c.values[:count]}
	same = wasCopy && differences == 0
	if !same {
		room := c.planRoom
		c.plan.Init(sparse, &room)
	}
	*dst, c.isCopy = Compressed(sparse, &c.plan), true
	dst.singles = src.Rows != src.Cols && isSingles(&sparse) // a square one is likely a diagonal, for which the plan has vectors
	return same
}

// estimateNonzeros takes the emptiest of a few rows as typical, so that only a matrix with no empty ones is spared the count.
func (c *Compressor) estimateNonzeros(src mat.Dense) int {
	const samples = 3
	least := src.Cols
	for i := range samples {
		least = min(least, asm.NonzeroIndexes(c.inRow, src.Row(i*(src.Rows-1)/(samples-1))))
	}
	return least * src.Rows
}

// IsCopyOf reports whether the compressed matrix a has exactly the nonzeros of src.
func (a *Matrix) IsCopyOf(src *mat.Dense) bool {
	switch {
	case src.Rows != a.Rows || countNonzeros(src) != len(a.Sparse.Data):
		return false
	case a.singles:
		return hasSingles(src.Data, src.Stride, &a.Sparse)
	}
	return hasEntries(src.Data, src.Stride, &a.Sparse)
}

// hasEntries reports whether a dense matrix has each stored entry of a. Apart from its caller, its loop has the registers to itself.
//
//go:noinline
func hasEntries(dense []float64, stride int, a *mat.Sparse) bool {
	columns, values := a.ColIndex, a.Data[:len(a.ColIndex)]
	k, rowAt := uint(0), 0
	for _, end := range a.RowStart[1:] {
		for upTo := columns[:end]; k < uint(len(upTo)); k++ {
			if dense[rowAt+int(upTo[k])] != values[k] {
				return false
			}
		}
		rowAt += stride
	}
	return true
}

func countNonzeros(a *mat.Dense) (count int) {
	if a.Stride == a.Cols {
		return asm.CountNonzeros(a.Data[:a.Rows*a.Cols])
	}
	for i := range a.Rows {
		count += asm.CountNonzeros(a.Row(i))
	}
	return count
}
