package ldl

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// stripHeight is the rows of an update that are computed before they are scattered: one tile's,
// so that they are still in the first-level cache.
const stripHeight = 8

// updates is the scratch space of a left-looking factorization. Each finished panel waits in the
// list of the next panel that it has rows in.
type updates struct {
	first, next []int32 // the lists
	done        []int32 // how many of a panel's columns it has finished with

	relative []int32 // for each row of L in the panel at hand, its column there
	indexed  int     // the panel that relative is for
	columns  []int32 // relative, for the rows of one update

	strip, stripTerms, shifts []float64
}

func (f *Factors) factorPanels(shift float64) bool {
	u := &f.updates
	u.indexed = none
	for k := range u.first {
		u.first[k] = none
	}
	for k := range u.first {
		target := f.panel(k)
		for source := u.first[k]; source != none; {
			next := u.next[source]
			f.update(target, int(source))
			source = next
		}
		if !f.factorPanel(target, shift) {
			return false
		}
		f.enqueue(k, target, target.height())
	}
	return true
}

// enqueue notes that panel k has finished with done columns, and lists it under the next one's panel.
func (f *Factors) enqueue(k int, p *block, done int) {
	if done == p.cols() {
		return
	}
	u, waitsFor := &f.updates, f.blockOf(int(f.rows[p.from()+done]))
	u.done[k], u.next[k], u.first[waitsFor] = int32(done), u.first[waitsFor], int32(k)
}

func (f *Factors) factorPanel(p *block, shift float64) bool {
	pivots := f.pivots[p.first():p.end()]
	signs, inverses, shifts := f.signs[p.first():][:len(pivots)], f.inverses[p.first():][:len(pivots)], f.updates.shifts[:len(pivots)]
	for k, sign := range signs {
		shifts[k] = shift * sign
	}
	asm.FactorTrapezoid(p.cols(), f.values[p.offset():], p.stride(), pivots, f.terms[p.first():p.end()], shifts)
	for k, pivot := range pivots {
		if !asm.Usable(pivot * signs[k]) {
			return false
		}
		inverses[k] = 1 / pivot
	}
	return true
}

// update subtracts from the target what the elimination of panel k takes from it.
func (f *Factors) update(target *block, k int) {
	source, done := f.panel(k), int(f.updates.done[k])
	rows := f.rowsOf(source)[done:]
	height := 1
	for height < len(rows) && int(rows[height]) < target.end() {
		height++
	}
	u, pivots := f.values[source.at(0, done):], f.pivots[source.first():source.end()]

	// The source's rows are among the target's, so if the last is as far from the first in both, none is missing.
	top := int(rows[0]) - target.first()
	if f.rows[target.from()+top+len(rows)-1] == rows[len(rows)-1] {
		terms := f.terms[rows[0]:][:height]
		asm.UpdateTrapezoid(len(rows), f.values[target.at(top, top):], target.stride(), u, source.stride(), pivots, terms)
	} else {
		f.updateScattered(target, rows, height, u, source.stride(), pivots)
	}
	f.enqueue(k, source, done+height)
}

// updateScattered is update for a source U whose rows are spread over the target's.
func (f *Factors) updateScattered(target *block, rows []int32, height int, u []float64, stride int, pivots []float64) {
	columns := f.columnsIn(target, rows)
	for top := 0; top < height; top += stripHeight {
		cols := len(rows) - top
		stripStride := (cols + arena.Line - 1) &^ (arena.Line - 1)
		terms := f.updates.stripTerms[:min(stripHeight, height-top)]
		strip := f.updates.strip[:len(terms)*stripStride]
		clear(strip)
		clear(terms)
		asm.UpdateTrapezoid(cols, strip, stripStride, u[top:], stride, pivots, terms)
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

func (f *Factors) forwardPanels() {
	for k := range f.panelCount() {
		p := f.panel(k)
		rows, u := f.rowsOf(p), f.values[p.offset():]
		if consecutive(rows) {
			asm.ForwardTrapezoid(p.height(), f.solution[p.first():][:p.cols()], u, p.stride())
			continue
		}
		x := f.gathered[:p.cols()]
		gather(x, f.solution, rows)
		asm.ForwardTrapezoid(p.height(), x, u, p.stride())
		scatter(f.solution, rows, x)
	}
}

func (f *Factors) backPanels() {
	for k := f.panelCount() - 1; k >= 0; k-- {
		p := f.panel(k)
		rows, u := f.rowsOf(p), f.values[p.offset():]
		if consecutive(rows) {
			asm.BackTrapezoid(p.height(), f.solution[p.first():][:p.cols()], u, p.stride())
			continue
		}
		x := f.gathered[:p.cols()]
		gather(x, f.solution, rows)
		asm.BackTrapezoid(p.height(), x, u, p.stride())
		scatter(f.solution, rows[:p.height()], x)
	}
}
