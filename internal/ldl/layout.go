package ldl

import (
	"github.com/goqp/goqp/internal/arena"
)

// A layout says where each entry of L is in the values, which hold in turn the diagonal, a place
// for what is not needed, the scalar columns, the panels, the strays, the bundles and a batch of leaves.
type layout struct {
	variables int
	column    []int32 // the column of L that each variable, and then each row, is
	runs      []int32 // records of runSize that say the same, or none

	pPlaces, aPlaces []int32 // the lists of places of P and A

	scalars      int
	scalarStart  []int32 // each scalar column's first entry
	scalarRow    []int32 // of each entry, ascending in a column
	scalarRuns   []int32 // the bounds of the runs of columns with one length
	scalarOffset int
	targets      []int32 // the place that each pair of entries of a scalar column updates

	strays      []int32 // a list of asm.Piece, by column
	strayOffset int     // of a value for each leaf, if any has a stray
	strayRows   []int32 // for each of these diagonals, where in rows the entries that it updates begin

	bundles     []int32 // a list of asm.Piece
	borrowed    int     // so many of the first have their values in A
	batchOffset int

	firstPanelColumn int
	panels           []int32 // records of recordSize
	block            []int32 // the bundle or panel of each column past the scalar ones
	rows             []int32 // for each supernode, its own columns and then the rows below them
}

// A block is the record of a panel or a batch of leaves. Its row k is column first+k of L.
type block [recordSize]int32

const recordSize = 7

func (b *block) first() int  { return int(b[0]) }
func (b *block) height() int { return int(b[1]) }
func (b *block) cols() int   { return int(b[2]) } // a panel's first ones are its own
func (b *block) from() int   { return int(b[3]) } // a batch's first row of L; a panel's place in rows
func (b *block) offset() int { return int(b[4]) } // in the values
func (b *block) stride() int { return int(b[5]) }
func (b *block) low() int    { return int(b[6]) } // a panel's place in the low parts

func blockAt(records []int32, k int) *block { return (*block)(records[k*recordSize:]) }

func (l *layout) panel(k int) *block { return blockAt(l.panels, k) }
func (l *layout) panelCount() int    { return len(l.panels) / recordSize }

// blockOf returns the number of the bundle or panel that holds column j.
func (l *layout) blockOf(j int) int { return int(l.block[j-l.scalars]) }

// rowsOf returns the rows of L that a panel's columns stand for.
func (l *layout) rowsOf(panel *block) []int32 {
	return l.rows[panel.from() : panel.from()+panel.cols()]
}

// end returns the column of L after the block's last.
func (b *block) end() int { return b.first() + b.height() }

// at returns the place of the block's entry in row k and column j.
func (b *block) at(k, j int) int { return b.offset() + k*b.stride() + j }

// panelHeight is the depth of one pass of the dense update. A supernode is cut into such panels,
// so that little is stored below its diagonal.
const panelHeight = 64

// From these lengths on, the rows of a block repay being padded to vectors of four, and to cache lines.
const paddedFrom, alignedFrom = 10, 128

func strideFor(cols int) int {
	switch padded := (cols + 3) &^ 3; {
	case cols < paddedFrom:
		return cols
	case cols < alignedFrom && padded%64 != 0: // such a stride would use few cache sets
		return padded
	}
	return arena.Stride(cols)
}

// locate returns the place of entry (i, j) of L, which must be in the pattern and not borrowed, for i ≥ j.
func (l *layout) locate(i, j int32) int {
	switch {
	case i == j:
		return int(j)
	case int(j) < l.scalars:
		at := int(l.scalarStart[j])
		for l.scalarRow[at] != i {
			at++
		}
		return l.scalarOffset + at
	case int(j) < l.firstPanelColumn:
		b := l.bundle(l.blockOf(int(j)))
		if uint(int(i)-b.Row()) < uint(b.Height()) {
			return b.At() + (int(i)-b.Row())*b.Stride() + int(j) - b.Col()
		}
		return l.strayPlace(int(j))
	}
	p := l.panel(l.blockOf(int(j)))
	return p.at(int(j)-p.first(), find(l.rowsOf(p), i))
}

// columnOf returns the rows of a scalar column or a panel's below the diagonal, and the place of the first one's entry.
func (l *layout) columnOf(j int) (rows []int32, place int) {
	if j < l.scalars {
		return l.scalarRow[l.scalarStart[j]:l.scalarStart[j+1]], l.scalarOffset + int(l.scalarStart[j])
	}
	p := l.panel(l.blockOf(j))
	k := j - p.first()
	return l.rowsOf(p)[k+1:], p.at(k, k+1)
}

// find returns the index of v in an ascending list of indexes that has it. Where the list has no gaps, it need not search.
func find(list []int32, v int32) int {
	most := int(v - list[0])
	if most >= len(list) {
		return search(list, v)
	}
	if list[most] == v {
		return most
	}
	return search(list[:most], v)
}

// strayPlace returns the place of the stray of leaf j.
func (l *layout) strayPlace(j int) int { return l.strayOffset + j - l.scalars }

// strayOf returns the row of the stray of leaf j, or none.
func (l *layout) strayOf(j int) int {
	for from, to := 0, len(l.strayRows); from < to; {
		middle := (from + to) / 2
		switch d := l.diagonal(middle); {
		case j < d.Col():
			to = middle
		case j >= d.Col()+d.Height():
			from = middle + 1
		default:
			return d.Row() + j - d.Col()
		}
	}
	return none
}

// search returns the index of the first entry of an ascending list of indexes that is at least v.
// Unlike slices.BinarySearch, it has no branch to mispredict.
func search(list []int32, v int32) int {
	at := 0
	for left := len(list); left > 0; left >>= 1 {
		below := int((list[at+left>>1] - v) >> 31) // all ones, or none
		at += (left + 1) >> 1 & below
	}
	return at
}
