package ldl

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/ordering"
)

// needs is what a pattern takes in time and memory.
type needs struct {
	extent
	cost float64
	size arena.Size
}

// Size returns the room that Carve takes, after Analyze. Where L is too large for int32 indexes,
// it counts only the largest arrays.
func (f *Factors) Size() arena.Size { return f.needs.size }

// findNeeds ends the analysis.
func (f *Factors) findNeeds() {
	n := &f.needs
	n.extent, n.cost = f.analysis.measure(), f.analysis.cost
	if !n.indexable() {
		n.size = arena.Size{Floats: n.values + n.lowParts, Ints: n.targets + n.rows}
		return
	}
	var counter arena.Arena
	f.take(&counter)
	n.size, f.analysis.ready = counter.Used(), true
}

func (f *Factors) take(room *arena.Arena) {
	s, e, u, p := &f.analysis, &f.needs.extent, &f.updates, &f.precise
	panels, panelColumns := int(e.panels), e.nodes-s.scalars-s.leaves
	for _, array := range [...]struct {
		of     *[]float64
		length int
	}{
		{&f.values, int(e.values)},
		{&f.inverses, e.nodes}, {&f.signs, e.nodes}, {&f.terms, e.nodes}, {&f.solution, e.nodes},
		{&f.gathered, e.widest},
		{&u.strip, stripHeight(e.widestUpdate) * (e.widestUpdate + arena.Line)}, {&u.stripTerms, stripHeight(e.widestUpdate)},
		{&p.values.low, int(e.lowParts)}, {&p.zeros, e.widest},
		{&p.inverses.low, e.nodes}, {&p.gathered.low, e.widest},
	} {
		*array.of = room.Floats(array.length)
	}
	for _, array := range [...]struct {
		of     *[]int32
		length int
	}{
		{&f.column, e.nodes}, {&f.runs, e.runs * runSize},
		{&f.pPlaces, ordering.Entries(s.p)}, {&f.aPlaces, e.places},
		{&f.scalarStart, s.scalars + 1}, {&f.targets, int(e.targets)},
		{&f.scalarRow, int(e.scalarEntries)}, {&f.scalarRuns, e.scalarBounds},
		{&f.strays, e.diagonals * asm.PieceSize}, {&f.strayRows, e.diagonals},
		{&f.bundles, e.bundles * asm.PieceSize}, {&f.panels, panels * recordSize},
		{&f.block, e.nodes - s.scalars}, {&f.rows, int(e.rows)},
		{&u.first, panels}, {&u.next, panels}, {&u.done, panels},
		{&u.relative, panelColumns}, {&u.columns, e.widestUpdate},
		{&f.image.filled, int(e.strayOffset+imagePage-1) / imagePage},
	} {
		*array.of = room.Ints(array.length)
	}
}

// Carve takes Size from room, and finds the pattern of L. It reports whether there was room, and
// whether L is small enough for int32 indexes, and takes nothing if not. The memory that Analyze
// took must be intact until then. Afterwards it is free, and another Carve needs another Analyze.
func (f *Factors) Carve(room *arena.Arena) bool {
	s, e, trial := &f.analysis, &f.needs.extent, *room
	if !s.ready {
		return false
	}
	f.take(&trial)
	if trial.Overdrawn() {
		return false
	}
	*room = trial

	clear(f.values[e.strayOffset:])
	p := &f.precise
	clear(p.zeros)
	p.values.high, p.inverses.high, p.solution.high, p.gathered.high = f.values, f.inverses, f.solution, f.gathered
	f.added, f.multipliers = f.solution, f.solution
	f.perLeaf, f.betas, p.solution.low = f.terms, f.terms, f.terms
	f.pivots, f.image.values = f.values[:len(s.node)], p.values.low
	f.scalars, f.firstPanelColumn = s.scalars, s.scalars+s.leaves
	f.scalarOffset, f.strayOffset, f.batchOffset, f.borrowed = len(s.node)+1, int(e.strayOffset), int(e.batchOffset), e.borrowed
	copy(f.column, s.column)
	for j, v := range s.node {
		f.signs[j] = 1
		if int(v) >= f.variables {
			f.signs[j] = -1
		}
	}
	f.findRuns(s)
	bounds := f.scalarRuns[:0]
	s.eachScalarBound(func(j int) { bounds = append(bounds, int32(j)) })
	laid := extent{scalarEntries: e.scalarEntries}
	s.layPanels(&laid, f.panels)
	s.layBundles(&laid, f.bundles[:f.borrowed*asm.PieceSize], f.bundles[f.borrowed*asm.PieceSize:])
	f.numberBlocks()
	f.findRows(s)
	f.findStrays(s)
	f.findTargets()
	f.findPlacesOfP(s.p)
	f.findPlacesOfA(s)
	f.analysis = analysis{}
	return true
}

func (l *layout) numberBlocks() {
	number := func(k, first, count int) {
		for j := range count {
			l.block[first-l.scalars+j] = int32(k)
		}
	}
	for k := range l.bundleCount() {
		number(k, l.bundle(k).Col(), l.bundle(k).Width())
	}
	for k := range l.panelCount() {
		number(k, l.panel(k).first(), l.panel(k).height())
	}
}

// findRows lists the rows of the scalar columns and the supernodes. Row i is in every column on
// the paths from its entries in K up the tree, so taking the rows in turn leaves each list ascending.
func (l *layout) findRows(s *analysis) {
	next, seen := s.next, s.seen
	at := int32(0)
	for j, count := range s.count[:l.scalars] {
		l.scalarStart[j], next[j] = at, at
		at += count
	}
	l.scalarStart[l.scalars] = at
	for k := range l.panelCount() {
		b := l.panel(k)
		for j := range b.height() {
			l.rows[b.from()+j] = int32(b.first() + j)
		}
		next[b.end()-1] = int32(b.from() + b.height())
	}
	scalars, panels, last, above, column := int32(l.scalars), int32(l.firstPanelColumn), s.last, s.above, l.column
	for k, v := range s.node {
		i := int32(k)
		seen[i] = i
		for _, u := range s.graph.Neighbours(v) {
			j := column[u]
			for ; j < i && j < scalars && seen[j] != i; j = above[j] {
				l.scalarRow[next[j]] = i
				next[j]++
				seen[j] = i
			}
			if j >= i || j < scalars {
				continue
			}
			if j < panels {
				j = above[j]
			}
			for j = last[j]; j < i && seen[j] != i; j = last[above[j]] {
				l.rows[next[j]] = i
				next[j]++
				seen[j] = i
			}
		}
	}
}

// findStrays lists the entries of the leaves that lie outside their bundles.
func (l *layout) findStrays(s *analysis) {
	k := 0
	s.eachDiagonal(func(j, count int) {
		// The products of a stray and the bundle's rows lie in the earlier one's columns.
		i, from := s.stray[j], s.host[j]
		b := l.panel(l.blockOf(int(min(i, from))))
		*l.diagonal(k) = asm.Piece{i, int32(count), int32(j), int32(count), int32(l.strayPlace(j)), 1}
		l.strayRows[k] = int32(b.from() + search(l.rowsOf(b), max(i, from)))
		k++
	})
}

// findTargets takes the products of one entry with the later ones together, since they lie in one column of L.
// That of entries h < k of a column is its target k(k−1)/2 + h.
func (l *layout) findTargets() {
	targets := l.targets
	for j := range l.scalars {
		rows := l.scalarRow[l.scalarStart[j]:l.scalarStart[j+1]]
		for h := 0; h < len(rows)-1; h++ {
			list, place := l.columnOf(int(rows[h]))
			at, target := 0, h*(h+1)/2+h
			for k := h + 1; k < len(rows); k++ {
				if list[at] != rows[k] {
					at += find(list[at:], rows[k])
				}
				targets[target] = int32(place + at)
				at, target = at+1, target+k
			}
		}
		targets = targets[len(rows)*(len(rows)-1)/2:]
	}
}
