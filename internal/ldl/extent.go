package ldl

import "github.com/goqp/goqp/internal/arena"

// An extent counts what a layout holds.
type extent struct {
	nodes                  int
	scalarEntries, targets int64
	bundles, panels, rows  int64
	strayOffset, values    int64
	widest                 int // the most columns of a panel or bundle
	widestUpdate           int // the most rows below a supernode
}

// measure counts the layout, without writing anything.
func (s *analysis) measure() (e extent) {
	e.nodes = len(s.node)
	for _, count := range s.count[:s.scalars] {
		e.scalarEntries += int64(count)
		e.targets += int64(count * (count - 1) / 2)
	}
	s.layBlocks(&e, nil, nil)
	return e
}

// layBlocks gives each panel and bundle its place after the scalar columns, and counts them in e.
// It writes their records if there is room for them.
func (s *analysis) layBlocks(e *extent, panels, bundles []int32) {
	e.values = int64(len(s.node)) + 1 + e.scalarEntries
	for first := s.scalars + s.leaves; first < len(s.node); {
		end := int(s.last[first]) + 1
		below := int(s.count[end-1])
		e.rows += int64(end - first + below)
		e.widestUpdate = max(e.widestUpdate, below)
		for first < end {
			height, cols := min(end-first, panelHeight), end-first+below
			e.lay(panels, e.panels, first, height, cols, int(e.rows)-cols)
			e.panels++
			first += height
		}
	}
	e.strayOffset = e.values
	e.values += int64(s.strays)
	for first := s.scalars; first < s.scalars+s.leaves; first = int(s.last[first]) + 1 {
		height := int(s.last[first]) + 1 - first
		e.lay(bundles, e.bundles, first, height, int(s.count[first]), int(s.host[first]))
		e.bundles++
	}
}

// lay puts a block after the values so far, as record k.
func (e *extent) lay(records []int32, k int64, first, height, cols, from int) {
	stride := strideFor(cols)
	if stride%arena.Line == 0 {
		e.values = (e.values + arena.Line - 1) / arena.Line * arena.Line
	}
	if records != nil {
		*blockAt(records, int(k)) = block{int32(first), int32(height), int32(cols), int32(from), int32(e.values), int32(stride)}
	}
	e.values += int64(height) * int64(stride)
	e.widest = max(e.widest, cols)
}

// indexable reports whether int32s can index every array.
func (e *extent) indexable() bool { return max(e.values, e.targets, e.rows) <= mostIndexed }
