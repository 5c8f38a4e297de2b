package ldl

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// An extent counts what a layout holds.
type extent struct {
	nodes, runs, places      int
	scalarBounds             int
	scalarEntries, targets   int64
	panels, rows             int64
	bundles, diagonals       int
	borrowed                 int // the bundles that are blocks of A
	strayOffset, batchOffset int64
	values, lowParts         int64
	widest                   int // the most columns of a panel, or rows of a bundle
	widestUpdate             int // the most rows below a supernode
}

// measure counts the layout, without writing anything.
func (s *analysis) measure() (e extent) {
	e.nodes, e.runs, e.places = len(s.node), s.countRuns(), s.countPlaces()
	for _, count := range s.count[:s.scalars] {
		e.scalarEntries += int64(count)
		e.targets += int64(count * (count - 1) / 2)
	}
	s.eachScalarBound(func(int) { e.scalarBounds++ })
	s.layPanels(&e, nil)
	s.layBundles(&e, nil, nil)
	s.eachDiagonal(func(int, int) { e.diagonals++ })
	return e
}

// layPanels gives each panel its place after the scalar columns, and counts them in e.
// It writes their records unless that is nil.
func (s *analysis) layPanels(e *extent, records []int32) {
	e.values = int64(len(s.node)) + 1 + e.scalarEntries
	e.lowParts = e.values
	for first := s.scalars + s.leaves; first < len(s.node); {
		end := int(s.last[first]) + 1
		below := int(s.count[end-1])
		e.rows += int64(end - first + below)
		e.widestUpdate = max(e.widestUpdate, below)
		for first < end {
			height, cols := min(end-first, panelHeight), end-first+below
			offset := e.reserve(height, strideFor(cols))
			if records != nil {
				from := e.rows - int64(cols)
				*blockAt(records, int(e.panels)) = block{
					int32(first), int32(height), int32(cols), int32(from), int32(offset), int32(strideFor(cols)), int32(e.lowParts),
				}
			}
			e.lowParts += int64(height) * int64(cols-height)
			e.widest = max(e.widest, cols)
			e.panels++
			first += height
		}
	}
}

// layBundles goes on with the strays, the bundles that need a copy, and the room for a batch of leaves.
func (s *analysis) layBundles(e *extent, borrowed, copied []int32) {
	e.strayOffset = e.values
	if s.strays > 0 {
		e.values += int64(s.leaves)
	}
	batch := 0
	for first := s.scalars; first < s.scalars+s.leaves; first = int(s.last[first]) + 1 {
		leaves, rows := int(s.last[first])+1-first, int(s.count[first])
		records, k := borrowed, e.borrowed
		at, stride, found := s.blockInA(first)
		if found {
			e.borrowed++
		} else {
			records, k, at, stride = copied, e.bundles-e.borrowed, int32(e.reserve(rows, leaves)), int32(leaves)
		}
		if records != nil {
			*asm.PieceAt(records, k*asm.PieceSize) = asm.Piece{s.host[first], int32(rows), int32(first), int32(leaves), at, stride}
		}
		e.bundles++
		e.widest, batch = max(e.widest, rows), max(batch, min(leaves, leafBatch)*strideFor(rows))
	}
	e.batchOffset = roundUp(e.values, arena.Line)
	e.values = e.batchOffset + int64(batch)
}

// reserve returns the place of a matrix after the values so far. Its rows are aligned if its stride allows.
func (e *extent) reserve(rows, stride int) (offset int64) {
	offset = roundUp(e.values, int64(min(stride&-stride, arena.Line)))
	e.values = offset + int64(rows)*int64(stride)
	return offset
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

// eachDiagonal visits the runs of leaves whose strays lie in consecutive rows of one supernode.
// No run goes past the end of a batch.
func (s *analysis) eachDiagonal(visit func(first, count int)) {
	for j := s.scalars; j < s.scalars+s.leaves && s.strays > 0; {
		end := min(j+leafBatch, int(s.last[j])+1)
		for j < end {
			first, i := j, s.stray[j]
			j++
			if i == none {
				continue
			}
			for j < end && s.stray[j] == i+int32(j-first) && s.stray[j] <= s.last[i] {
				j++
			}
			visit(first, j-first)
		}
	}
}

// indexable reports whether int32s can index every array.
func (e *extent) indexable() bool { return max(e.values, e.targets, e.rows) <= mostIndexed }
