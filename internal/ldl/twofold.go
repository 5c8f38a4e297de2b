package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/twofold"
)

// The factorization in twice the precision uses the same layout, but leaves every column undivided,
// as LD, and is right-looking throughout.

// FactorTwofold is Factor in twice the precision, for SolveTwofold. Each overwrites the other's factors.
func (f *Factors) FactorTwofold(dx, dy []float64, shift float64) bool {
	if !f.eliminateTwofold(dx, dy, shift) {
		return false
	}
	for j, pivot := range f.pivots {
		if pivot*f.signs[j] < 0 {
			return false
		}
	}
	return true
}

// Definite factors K in twice the precision with pivots of either sign, and reports whether it has
// one negative eigenvalue for each row and no zero ones: whether P + diag(dx) + Aᵀ·diag(dy)⁻¹·A is
// positive definite. A pivot that is zero or not finite makes it false. If it is true,
// SolveTwofold may follow.
func (f *Factors) Definite(dx, dy []float64) bool {
	if !f.eliminateTwofold(dx, dy, 0) {
		return false
	}
	positive := 0
	for _, pivot := range f.pivots {
		if pivot > 0 {
			positive++
		}
	}
	return positive == f.variables
}

// eliminateTwofold reports whether every pivot could be divided by.
func (f *Factors) eliminateTwofold(dx, dy []float64, shift float64) bool {
	f.loadEntries()
	f.image.current = false
	clear(f.precise.values.low)
	values := &f.precise.values
	for v, j := range f.column {
		var d float64
		if v < f.variables {
			d = dx[v]
		} else {
			d = -dy[v-f.variables]
		}
		f.terms[j] = math.Abs(f.pivots[j]) + math.Abs(d)
		values.add(int(j), twofold.Of(d))
	}
	for j := range f.firstPanelColumn {
		if !f.invertTwofold(j, shift) || f.isOutOfTime(scalarWork) {
			return false
		}
		if j < f.scalars {
			f.eliminateScalarTwofold(j)
		}
	}
	f.eliminateBundlesTwofold()
	for k := range f.panelCount() {
		if !f.eliminatePanelTwofold(f.panel(k), shift) {
			return false
		}
	}
	return true
}

// A scalar column takes about scalarWork products, and clockWork of them take some tens of microseconds.
const scalarWork, clockWork = 16, 1 << 14

// isOutOfTime counts so many more products, and looks at the deadline if there have been enough.
func (f *Factors) isOutOfTime(products int) bool {
	f.precise.work += products
	if f.precise.work < clockWork || f.Deadline == nil {
		return false
	}
	f.precise.work = 0
	return f.Deadline.Passed()
}

func (f *Factors) invertTwofold(j int, shift float64) bool {
	values := &f.precise.values
	values.add(j, twofold.Of(shift*f.signs[j]*f.terms[j]))
	pivot := values.normal(j)
	f.precise.inverses.set(j, pivot.Inverse())
	return asm.Usable(math.Abs(pivot.High))
}

// multiplier returns minus the entry of L in row i and column j, given it undivided, and notes its term in pivot i.
func (f *Factors) multiplier(entry twofold.Float, i, j int) twofold.Float {
	l := entry.Times(f.precise.inverses.at(j))
	f.terms[i] += math.Abs(l.High * entry.High)
	return l.Negative()
}

// finishEntries makes some entries of column j fit to be multiplied, once its pivot is inverted.
// They are undivided, so each is negligible only in proportion to that pivot.
func (f *Factors) finishEntries(j int, entries *pairs) {
	inverse := f.inverses[j]
	for k := range entries.high {
		if asm.Negligible(entries.normal(k).High * inverse) {
			entries.set(k, twofold.Float{})
		}
	}
}

func (f *Factors) eliminateScalarTwofold(j int) {
	rows := f.scalarRow[f.scalarStart[j]:f.scalarStart[j+1]]
	entries := f.precise.values.slice(f.scalarOffset+int(f.scalarStart[j]), len(rows))
	f.finishEntries(j, &entries)
	for first, i := range rows {
		l := f.multiplier(entries.at(first), int(i), j)
		for second := first; second < len(rows); second++ {
			f.addToEntry(rows[second], i, l.Times(entries.at(second)))
		}
	}
}

func (f *Factors) eliminateBundlesTwofold() {
	var b block
	for first := f.scalars; first < f.firstPanelColumn; first = b.end() {
		f.loadBatch(&b, f.blockOf(first), first)
		for col := range b.cols() {
			i := b.from() + col
			sums, target := f.sumLeafProducts(&b, col), f.panel(f.blockOf(i))
			f.addToColumn(target, i-target.first(), sums)
		}
		for j := b.first(); j < b.end(); j++ {
			if i := f.strayOf(j); i != none {
				f.eliminateStrayTwofold(&b, i, j)
			}
		}
	}
}

// eliminateStrayTwofold subtracts the products of entry (i, j) with itself, and with its leaf's row in a batch.
func (f *Factors) eliminateStrayTwofold(b *block, i, j int) {
	stray := twofold.Of(f.values[f.strayPlace(j)])
	l := f.multiplier(stray, i, j)
	f.precise.values.addProduct(i, l, stray)
	for col, entry := range f.values[b.at(j-b.first(), 0):][:b.cols()] {
		// Where the leaf has a zero, L may have no place for the product.
		if row := b.from() + col; entry != 0 {
			f.addToEntry(int32(max(i, row)), int32(min(i, row)), l.Times(twofold.Of(entry)))
		}
	}
}

// clearSums returns count zeros.
func (f *Factors) clearSums(count int) pairs {
	sums := f.precise.gathered.slice(0, count)
	clear(sums.high)
	clear(sums.low)
	return sums
}

// sumLeafProducts returns what the elimination of a batch adds to the column of L that is its column col.
func (f *Factors) sumLeafProducts(b *block, col int) pairs {
	sums, zeros := f.clearSums(b.cols()-col), f.precise.zeros[:b.cols()-col]
	for k := range b.height() {
		if leaf := f.values[b.at(k, col):][:len(zeros)]; leaf[0] != 0 {
			asm.AxpyTwofold(f.multiplier(twofold.Of(leaf[0]), b.from()+col, b.first()+k), leaf, zeros, sums.high, sums.low)
		}
	}
	return sums
}

// sumProducts returns what the elimination of a panel's first height rows adds to column i of L, which is its column col.
func (f *Factors) sumProducts(p *block, height, col, i int) pairs {
	sums, own := f.clearSums(p.cols()-col), max(p.height()-col, 0)
	for k := range height {
		high := f.values[p.at(k, col):][:len(sums.high)]
		if high[0] == 0 {
			continue
		}
		below := f.belowLow(p, k, len(high)-own)
		if own == 0 {
			asm.AxpyTwofold(f.multiplier(twofold.Float{High: high[0], Low: below[0]}, i, p.first()+k), high, below, sums.high, sums.low)
			continue
		}
		low := f.ownLow(p, k, col)
		l := f.multiplier(twofold.Float{High: high[0], Low: low[0]}, i, p.first()+k)
		asm.AxpyTwofold(l, high[:own], low, sums.high[:own], sums.low[:own])
		asm.AxpyTwofold(l, high[own:], below, sums.high[own:], sums.low[own:])
	}
	return sums
}

// addToColumn adds sums to row k of a panel, from its diagonal on.
func (f *Factors) addToColumn(p *block, k int, sums pairs) {
	f.precise.values.add(p.first()+k, sums.at(0))
	var row splitRow
	row.load(f, p, k, k+1)
	for d := 1; d < len(sums.high); d++ {
		high, low := row.entry(d - 1)
		addTo(high, low, sums.at(d))
	}
}

func (f *Factors) eliminatePanelTwofold(p *block, shift float64) bool {
	var row splitRow
	for k := range p.height() {
		f.addToColumn(p, k, f.sumProducts(p, k, k, p.first()+k))
		if !f.invertTwofold(p.first()+k, shift) || f.isOutOfTime(k*(p.cols()-k)) {
			return false
		}
		row.load(f, p, k, k+1)
		f.finishEntries(p.first()+k, &row.own)
		f.finishEntries(p.first()+k, &row.below)
	}
	rows := f.rowsOf(p)
	for col := p.height(); col < p.cols(); col++ {
		if f.isOutOfTime(p.height() * (p.cols() - col)) {
			return false
		}
		i := int(rows[col])
		sums, target := f.sumProducts(p, p.height(), col, i), f.panel(f.blockOf(i))
		f.precise.values.add(i, sums.at(0))
		k := i - target.first()
		row.load(f, target, k, k+1)
		targetRows, at := f.rowsOf(target)[k+1:], 0
		for d, below := range rows[col+1:] {
			if targetRows[at] != below {
				at += search(targetRows[at:], below)
			}
			high, low := row.entry(at)
			addTo(high, low, sums.at(d+1))
			at++
		}
	}
	return true
}
