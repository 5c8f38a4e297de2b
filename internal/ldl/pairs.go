package ldl

import "github.com/goqp/goqp/internal/twofold"

// A number in twice the precision has its high part where float64 has the number. The low parts are here:
//
//	the diagonal and the scalar columns   at the same places in precise.values.low
//	a panel's own columns                 in its scratch space: row k has them at the start of the row that is k from the last
//	its other columns                     further on in precise.values.low, with no padding
//	strays and bundles                    nowhere: they are exact

// precise pairs the arrays of Factors that have the same names with their low parts.
type precise struct {
	values, inverses, solution, gathered pairs
	zeros                                []float64 // the low parts of any row of a batch of leaves
	work                                 int       // the products since the clock was read
}

// A pairs is an array of numbers in twice the precision.
type pairs struct{ high, low []float64 }

func (p *pairs) at(k int) twofold.Float { return twofold.Float{High: p.high[k], Low: p.low[k]} }

func (p *pairs) set(k int, v twofold.Float) { p.high[k], p.low[k] = v.High, v.Low }

func (p *pairs) slice(from, count int) pairs {
	return pairs{p.high[from : from+count], p.low[from : from+count]}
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

// ownLow returns the low parts of row k of a panel in its own columns from col on, which is right of the diagonal.
func (f *Factors) ownLow(p *block, k, col int) []float64 {
	if col >= p.height() {
		return nil
	}
	return f.values[p.at(p.height()-1-k, col-k-1):][:p.height()-col]
}

// belowLow returns the low parts of the last count entries of row k of a panel, which are past its own columns.
func (f *Factors) belowLow(p *block, k, count int) []float64 {
	end := p.low() + (k+1)*(p.cols()-p.height())
	return f.precise.values.low[end-count : end]
}

// A splitRow is the end of a row of a panel: what it has of the panel's own columns, and of the others.
type splitRow struct{ own, below pairs }

// load sets r to row k from column col on, which is right of the diagonal.
func (r *splitRow) load(f *Factors, p *block, k, col int) {
	high, low := f.values[p.at(k, col):p.at(k, p.cols())], f.ownLow(p, k, col)
	r.own.high, r.own.low = high[:len(low)], low
	r.below.high, r.below.low = high[len(low):], f.belowLow(p, k, len(high)-len(low))
}

// entry returns the two parts of entry k.
func (r *splitRow) entry(k int) (high, low *float64) {
	if own := len(r.own.high); k >= own {
		return &r.below.high[k-own], &r.below.low[k-own]
	}
	return &r.own.high[k], &r.own.low[k]
}

// addTo adds v to a number, given its two parts.
func addTo(high, low *float64, v twofold.Float) {
	sum := twofold.Float{High: *high, Low: *low}.Plus(v)
	*high, *low = sum.High, sum.Low
}

// addToEntry adds v to entry (i, j) of L, for i ≥ j, which is not in a leaf's column unless i is j.
func (f *Factors) addToEntry(i, j int32, v twofold.Float) {
	at := f.locate(i, j)
	if i == j || int(j) < f.scalars {
		f.precise.values.add(at, v)
		return
	}
	p := f.panel(f.blockOf(int(j)))
	k := int(j) - p.first()
	col := at - p.at(k, 0)
	entry := pairs{f.values[at:], f.ownLow(p, k, col)}
	if entry.low == nil {
		entry.low = f.belowLow(p, k, p.cols()-col)
	}
	entry.add(0, v)
}
