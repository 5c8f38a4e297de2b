// Package matvec multiplies by sparse matrices whose pattern is fixed and whose values change.
// Nothing in it allocates.
package matvec

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/mat"
)

// A Plan splits a pattern into dense blocks and diagonals, which go to the vector kernels where
// they lie, and the rest. It refers to the pattern's slices, which must not change.
type Plan struct {
	rows, cols      int
	start, colIndex []int32
	diagonal        bool // the entries are (i, i) for every i, and there are some

	// A block is the same run of consecutive columns in consecutive rows. The rows have the same length
	// and the run is at the same place in each, so that its values form a matrix with a stride.
	// In such rows, a diagonal is one place whose column grows by one from row to row.
	blocks, diagonals []int32 // lists of asm.Piece

	spans []int32 // records of spanSize
	loose loose
}

const (
	// A block or a diagonal fills a vector from leastSide entries on. A block of leastArea repays a call of its own.
	leastSide, leastArea = 4, 32

	// A band is rows that have only diagonals. Each of those takes a pass of its own, which leastBand rows repay.
	leastBand = 12
)

// Size returns the room that Init takes for a's pattern.
func Size(a mat.Sparse) arena.Size {
	var s survey
	s.run(a)
	return arena.Size{Ints: int64(s.blocks.count) + int64(s.diagonals.count) + int64(s.spans.count) + looseSize*int64(s.places.count)}
}

// SizeBound is at least the Size of any pattern with the given rows and entries.
func SizeBound(rows, entries int) arena.Size {
	// A loose entry takes the most. A row without entries may still start a span.
	return arena.Size{Ints: looseSize*int64(entries) + spanSize*int64(rows)}
}

// Init plans the products with a's pattern, and reports whether there was room. It does not read
// the values. An arena that is too small is left overdrawn by Size.
func (p *Plan) Init(a mat.Sparse, room *arena.Arena) bool {
	var s survey
	s.run(a)
	*p = Plan{rows: a.Rows, cols: a.Cols, start: a.RowStart, colIndex: a.ColIndex, diagonal: isDiagonal(a)}
	p.blocks, p.diagonals, p.spans = room.Ints(s.blocks.count), room.Ints(s.diagonals.count), room.Ints(s.spans.count)
	p.loose = loose{room.Ints(s.places.count), room.Ints(s.places.count), room.Ints(s.places.count)}
	if room.Overdrawn() {
		return false
	}
	s = survey{blocks: list{to: p.blocks}, diagonals: list{to: p.diagonals}, spans: list{to: p.spans}}
	s.rows.to, s.cols.to, s.places.to = p.loose.row, p.loose.column, p.loose.place
	s.run(a)
	return true
}

func isDiagonal(a mat.Sparse) bool {
	for i := range a.Rows {
		if int(a.RowStart[i+1]) != i+1 || int(a.ColIndex[i]) != i {
			return false
		}
	}
	return a.Rows == a.Cols && a.Rows > 0
}
