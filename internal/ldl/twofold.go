package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/twofold"
)

// The factorization in twice the precision uses the same layout, but leaves every column undivided,
// as LD, and is right-looking throughout.

// precise pairs the arrays of Factors that have the same names with their low parts.
type precise struct {
	values, inverses, solution, gathered pairs
	work                                 int // the products since the clock was read
}

// A pairs is an array of numbers in twice the precision. The strays and bundles are exact,
// so their low parts are left out, and some zeros at the end of low stand for them all.
type pairs struct{ high, low []float64 }

func (p *pairs) at(k int) twofold.Float {
	return twofold.Float{High: p.high[k], Low: p.low[min(k, len(p.low)-1)]}
}

func (p *pairs) set(k int, v twofold.Float) { p.high[k], p.low[k] = v.High, v.Low }

func (p *pairs) slice(from, count int) pairs {
	return pairs{p.high[from : from+count], p.low[min(from, len(p.low)-count):][:count]}
}

// add adds v to entry k.
func (p *pairs) add(k int, v twofold.Float) { p.set(k, p.at(k).Plus(v)) }

func (p *pairs) addProduct(k int, a, b twofold.Float) { p.set(k, p.at(k).Plus(a.Times(b))) }

// normal makes entry k fit to be multiplied, and returns it.
func (p *pairs) normal(k int) twofold.Float {
	v := p.at(k).Normal()
	p.set(k, v)
	return v
}

// addMultiple adds alpha·x.
func (p pairs) addMultiple(alpha twofold.Float, x pairs) {
	asm.AxpyTwofold(alpha, x.high, x.low, p.high, p.low)
}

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

// multiplier returns minus the entry of L that is at a place of column j and in row i, and notes
// its term in pivot i.
func (f *Factors) multiplier(at, i, j int) twofold.Float {
	entry := f.precise.values.at(at)
	l := entry.Times(f.precise.inverses.at(j))
	f.terms[i] += math.Abs(l.High * entry.High)
	return l.Negative()
}

// finishEntries makes count entries of column j fit to be multiplied, once its pivot is inverted.
// They are undivided, so each is negligible only in proportion to that pivot.
func (f *Factors) finishEntries(j, at, count int) {
	values, inverse := f.precise.values.slice(at, count), f.inverses[j]
	for k := range count {
		entry := values.normal(k)
		if asm.Negligible(entry.High * inverse) {
			values.set(k, twofold.Float{})
		}
	}
}

func (f *Factors) eliminateScalarTwofold(j int) {
	values := &f.precise.values
	rows, at := f.scalarRow[f.scalarStart[j]:f.scalarStart[j+1]], f.scalarOffset+int(f.scalarStart[j])
	f.finishEntries(j, at, len(rows))
	for first, i := range rows {
		l := f.multiplier(at+first, int(i), j)
		for second := first; second < len(rows); second++ {
			values.addProduct(f.locate(rows[second], i), l, values.at(at+second))
		}
	}
}

func (f *Factors) eliminateBundlesTwofold() {
	var b block
	for first := f.scalars; first < f.firstPanelColumn; first = b.end() {
		f.loadBatch(&b, f.blockOf(first), first)
		for col := range b.cols() {
			i := b.from() + col
			sums, target := f.sumProducts(&b, b.height(), col, i), f.panel(f.blockOf(i))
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
	values, at := &f.precise.values, f.strayPlace(j)
	l := f.multiplier(at, i, j)
	values.addProduct(i, l, values.at(at))
	for col := range b.cols() {
		// Where the leaf has a zero, L may have no place for the product.
		entry, row := values.at(b.at(j-b.first(), col)), b.from()+col
		if entry.High != 0 {
			values.addProduct(f.locate(int32(max(i, row)), int32(min(i, row))), l, entry)
		}
	}
}

// sumProducts returns what the elimination of a block's first height rows adds to column i of L, which is its column col.
func (f *Factors) sumProducts(b *block, height, col, i int) pairs {
	sums := f.precise.gathered.slice(0, b.cols()-col)
	clear(sums.high)
	clear(sums.low)
	for k := range height {
		at := b.at(k, col)
		if f.values[at] != 0 {
			sums.addMultiple(f.multiplier(at, i, b.first()+k), f.precise.values.slice(at, b.cols()-col))
		}
	}
	return sums
}

// addToColumn adds sums to row k of a panel, from its diagonal on.
func (f *Factors) addToColumn(p *block, k int, sums pairs) {
	values := &f.precise.values
	values.add(p.first()+k, sums.at(0))
	for d, diagonal := 1, p.at(k, k); d < len(sums.high); d++ {
		values.add(diagonal+d, sums.at(d))
	}
}

func (f *Factors) eliminatePanelTwofold(p *block, shift float64) bool {
	values, rows := &f.precise.values, f.rowsOf(p)
	for k := range p.height() {
		f.addToColumn(p, k, f.sumProducts(p, k, k, p.first()+k))
		if !f.invertTwofold(p.first()+k, shift) || f.isOutOfTime(k*(p.cols()-k)) {
			return false
		}
		f.finishEntries(p.first()+k, p.at(k, k+1), p.cols()-k-1)
	}
	for col := p.height(); col < p.cols(); col++ {
		if f.isOutOfTime(p.height() * (p.cols() - col)) {
			return false
		}
		i := int(rows[col])
		sums, target := f.sumProducts(p, p.height(), col, i), f.panel(f.blockOf(i))
		values.add(i, sums.at(0))
		targetRows, column := f.rowsOf(target), i-target.first()
		for d, row := range rows[col+1:] {
			column++
			if targetRows[column] != row {
				column += search(targetRows[column:], row)
			}
			values.add(target.at(i-target.first(), column), sums.at(d+1))
		}
	}
	return true
}
