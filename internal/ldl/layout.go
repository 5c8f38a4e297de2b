package ldl

import (
	"github.com/goqp/goqp/internal/arena"
)

// A layout says where each entry of L is in the values, which hold in turn the diagonal, a place
// for what is not needed, the scalar columns, the panels, the strays and the bundles.
type layout struct {
	variables int
	column    []int32 // the column of L that each variable, and then each row, is

	pPlaces, aPlaces []int32 // the place of each entry of P and A

	scalars      int
	scalarStart  []int32 // each scalar column's first entry
	scalar       entries
	scalarOffset int
	targets      []int32 // the place that each pair of entries of a scalar column updates

	strays      entries
	strayOffset int
	strayRows   []int32 // for each stray, where in rows the entries that it updates begin

	firstPanelColumn int
	bundles, panels  []int32 // records of recordSize
	block            []int32 // the bundle or panel of each column past the scalar ones
	rows             []int32 // for each supernode, its own columns and then the rows below them
}

// entries lists entries of L by column, and in a column by row.
type entries struct{ row, column []int32 }

// A block is a bundle or a panel. Its row k is column first+k of L.
type block struct {
	first, height int
	cols          int // a panel's first ones are its own
	from          int // a bundle's first column; a panel's place in rows
	offset        int // in the values
	stride        int
}

// recordSize is the number of int32s that hold a block.
const recordSize = 6

func blockAt(records []int32, k int) block {
	r := (*[recordSize]int32)(records[k*recordSize:])
	return block{first: int(r[0]), height: int(r[1]), cols: int(r[2]), from: int(r[3]), offset: int(r[4]), stride: int(r[5])}
}

func (l *layout) bundle(k int) block { return blockAt(l.bundles, k) }
func (l *layout) panel(k int) block  { return blockAt(l.panels, k) }
func (l *layout) bundleCount() int   { return len(l.bundles) / recordSize }
func (l *layout) panelCount() int    { return len(l.panels) / recordSize }

// blockOf returns the number of the bundle or panel that holds column j.
func (l *layout) blockOf(j int) int { return int(l.block[j-l.scalars]) }

// rowsOf returns the rows of L that a panel's columns stand for.
func (l *layout) rowsOf(panel block) []int32 { return l.rows[panel.from : panel.from+panel.cols] }

// end returns the column of L after the block's last.
func (b block) end() int { return b.first + b.height }

// at returns the place of the block's entry in row k and column j.
func (b block) at(k, j int) int { return b.offset + k*b.stride + j }

// panelHeight is the depth of one pass of the dense update. A supernode is cut into such panels,
// so that little is stored below its diagonal.
const panelHeight = 64

// alignedFrom is the length from which the rows of a block repay being padded to cache lines.
const alignedFrom = 20

func strideFor(cols int) int {
	if cols < alignedFrom {
		return cols
	}
	return arena.Stride(cols)
}

// A locator finds entries of L. It remembers the last block that it looked in.
type locator struct {
	*layout
	recent block
	dense  int // how many of its columns follow each other in L
	from   int // the first of these
}

// locate returns the place of entry (i, j) of L, which must be in the pattern, for i ≥ j.
func (l *locator) locate(i, j int32) int {
	if i == j {
		return int(j)
	}
	if int(j) < l.scalars {
		at := int(l.scalarStart[j])
		for l.scalar.row[at] != i {
			at++
		}
		return l.scalarOffset + at
	}
	b := &l.recent
	if uint(int(j)-b.first) >= uint(b.height) {
		l.lookIn(int(j))
	}
	row, col := b.offset+(int(j)-b.first)*b.stride, int(i)-l.from
	switch {
	case uint(col) < uint(l.dense):
		return row + col
	case int(j) < l.firstPanelColumn:
		return l.strayOffset + search(l.strays.column, j)
	}
	return row + b.height + search(l.rows[b.from+b.height:b.from+b.cols], i)
}

func (l *locator) lookIn(j int) {
	if j < l.firstPanelColumn {
		l.recent = l.bundle(l.blockOf(j))
		l.from, l.dense = l.recent.from, l.recent.cols
	} else {
		l.recent = l.panel(l.blockOf(j))
		l.from, l.dense = l.recent.first, l.recent.height
	}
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
