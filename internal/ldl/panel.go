package ldl

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// stripHeight returns the rows of an update that are computed before they are scattered. One tile's are
// still in the first-level cache by then. A wide source is in no cache, and is better read only once.
func stripHeight(widestUpdate int) int {
	const tile, wide = 8, 256
	if widestUpdate < wide {
		return tile
	}
	return panelHeight
}

// updates is the scratch space of a left-looking factorization. Each finished panel waits in the
// list of the next panel that it has rows in. Past its own columns, the last panel of a supernode waits for all of them.
type updates struct {
	first, next []int32 // the lists
	done        []int32 // how many of a panel's columns it has finished with

	relative []int32 // for each row of L in the panel at hand, its column there
	indexed  int     // the panel that relative is for
	columns  []int32 // relative, for the rows of one update

	strip, stripTerms []float64
}

func (f *Factors) factorPanels(shift float64) bool {
	u := &f.updates
	checked := f.firstPanelColumn
	u.indexed = none
	for k := range u.first {
		u.first[k] = none
	}
	for k := range u.first {
		target := f.panel(k)
		for waiting := u.first[k]; waiting != none; {
			next := u.next[waiting]
			f.update(target, int(waiting))
			waiting = next
		}
		first, end := target.first(), target.end()
		asm.FactorTrapezoid(target.cols(), f.values[target.offset():], target.stride(), shift, f.pivots[first:end], f.terms[first:end], f.signs[first:end])
		f.enqueue(k, target, target.height())
		if end-checked < panelHeight && end < len(f.pivots) {
			continue // the pivots of a few low panels share one call
		}
		if !asm.InvertPivots(f.inverses[checked:end], f.pivots[checked:end], f.signs[checked:end]) {
			return false
		}
		checked = end
	}
	return true
}

// enqueue notes that panel k has finished with done columns, and lists it under the next one's panel.
func (f *Factors) enqueue(k int, p *block, done int) {
	if done == p.cols() {
		return
	}
	u, waitsFor := &f.updates, f.blockOf(int(f.rows[p.from()+done]))
	if f.continues(k) && f.panel(waitsFor).from() != p.from()+done {
		return
	}
	u.done[k], u.next[k], u.first[waitsFor] = int32(done), u.first[waitsFor], int32(k)
}

// continues reports whether the next panel after k is of the same supernode.
func (l *layout) continues(k int) bool {
	p := l.panel(k)
	return p.height() == panelHeight && p.cols() > panelHeight && l.panel(k+1).from() == p.from()+panelHeight
}

// A source is the panels from first to last of one supernode, with their rows from a place in rows on.
type source struct{ first, last, from int }

// update subtracts from the target what the elimination of panel k takes from it, and of those that k waits for.
func (f *Factors) update(target *block, k int) {
	p, done := f.panel(k), int(f.updates.done[k])
	rows := f.rowsOf(p)[done:]
	height := 1
	for height < len(rows) && int(rows[height]) < target.end() {
		height++
	}
	s := source{first: k, last: k, from: p.from() + done}
	for !f.continues(k) && s.first > 0 && f.continues(s.first-1) {
		s.first--
	}

	// The source's rows are among the target's, so if the last is as far from the first in both, none is missing.
	top := int(rows[0]) - target.first()
	if f.rows[target.from()+top+len(rows)-1] == rows[len(rows)-1] {
		f.subtract(len(rows), f.values[target.at(top, top):], target.stride(), s, f.terms[rows[0]:][:height])
	} else {
		f.updateScattered(target, rows, height, s)
	}
	f.enqueue(k, p, done+height)
}

// subtract is asm.UpdateTrapezoid with each panel of the source.
func (f *Factors) subtract(cols int, c []float64, stride int, s source, terms []float64) {
	for k := s.first; k <= s.last; k++ {
		p := f.panel(k)
		asm.UpdateTrapezoid(cols, c, stride, f.values[p.at(0, s.from-p.from()):], p.stride(), f.pivots[p.first():p.end()], terms)
	}
}

// updateScattered is update for a source whose rows are spread over the target's.
func (f *Factors) updateScattered(target *block, rows []int32, height int, s source) {
	columns := f.columnsIn(target, rows)
	for top := 0; top < height; top += len(f.updates.stripTerms) {
		cols := len(rows) - top
		stripStride := (cols + arena.Line - 1) &^ (arena.Line - 1)
		terms := f.updates.stripTerms[:min(len(f.updates.stripTerms), height-top)]
		strip := f.updates.strip[:len(terms)*stripStride]
		clear(strip)
		clear(terms)
		f.subtract(cols, strip, stripStride, source{s.first, s.last, s.from + top}, terms)
		for r, term := range terms {
			f.terms[rows[top+r]] += term
			addAt(f.values[target.at(int(columns[top+r]), 0):], columns[top+r:], strip[r*stripStride+r:])
		}
	}
}

// columnsIn returns the columns that some rows of L have in a panel.
func (f *Factors) columnsIn(p *block, rows []int32) []int32 {
	u, first := &f.updates, int32(f.firstPanelColumn)
	relative, columns := u.relative, u.columns[:len(rows)]
	if u.indexed != p.first() {
		u.indexed = p.first()
		for k, i := range f.rowsOf(p) {
			relative[i-first] = int32(k)
		}
	}
	for k, i := range rows {
		columns[k] = relative[i-first]
	}
	return columns
}

// addAt adds data[k] to values[places[k]]. Inlined, its loop would share registers with its caller's.
//
//go:noinline
func addAt(values []float64, places []int32, data []float64) {
	data = data[:len(places)]
	for k, at := range places {
		values[at] += data[k]
	}
}

// consecutive reports whether a panel's rows have no gaps, so that it can work on the solution in place.
func consecutive(rows []int32) bool { return int(rows[len(rows)-1]-rows[0]) == len(rows)-1 }

func (f *Factors) forwardPanel(z []float64, p *block) {
	rows, u := f.rowsOf(p), f.values[p.offset():]
	if consecutive(rows) {
		asm.ForwardTrapezoid(p.height(), z[p.first():][:p.cols()], u, p.stride())
		return
	}
	x := f.gathered[:p.cols()]
	gather(x, z, rows)
	asm.ForwardTrapezoid(p.height(), x, u, p.stride())
	scatter(z, rows, x)
}

func (f *Factors) backPanel(z []float64, p *block) {
	rows, u := f.rowsOf(p), f.values[p.offset():]
	if consecutive(rows) {
		asm.BackTrapezoid(p.height(), z[p.first():][:p.cols()], u, p.stride())
		return
	}
	x := f.gathered[:p.cols()]
	gather(x, z, rows)
	asm.BackTrapezoid(p.height(), x, u, p.stride())
	scatter(z, rows[:p.height()], x)
}
