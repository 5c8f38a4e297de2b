package ldl

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/twofold"
)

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

// addMultiple adds alpha·x to the entries from k on.
func (p *pairs) addMultiple(k int, alpha twofold.Float, x *pairs) {
	if n := len(x.high); n > 0 {
		asm.AxpyTwofold(alpha, x.high, x.low, p.high[k:k+n], p.low[k:k+n])
	}
}

// A splitRow is the end of a row of a block: what it has of the block's own columns, and of the others.
type splitRow struct{ own, below pairs }

// load sets r to row k of a block from column col on, which in a panel is right of the diagonal.
func (r *splitRow) load(f *Factors, b *block, k, col int) {
	high, own := f.values[b.at(k, col):b.at(k, b.cols())], max(b.height()-col, 0)
	if b.low() == none {
		r.own, r.below = pairs{}, pairs{high, f.precise.zeros[:len(high)]}
		return
	}
	r.own.high, r.own.low, r.below.high = high[:own], nil, high[own:]
	if own > 0 {
		r.own.low = f.values[b.at(b.height()-1-k, col-k-1):][:own]
	}
	end := b.low() + (k+1)*(b.cols()-b.height())
	r.below.low = f.precise.values.low[end-len(r.below.high) : end]
}

func (r *splitRow) first() twofold.Float {
	if len(r.own.high) > 0 {
		return r.own.at(0)
	}
	return r.below.at(0)
}

// add adds v to entry k.
func (r *splitRow) add(k int, v twofold.Float) {
	if own := len(r.own.high); k < own {
		r.own.add(k, v)
	} else {
		r.below.add(k-own, v)
	}
}

// addToEntry adds v to entry (i, j) of L, for i ≥ j, which is not in a leaf's column unless i is j.
func (f *Factors) addToEntry(i, j int32, v twofold.Float) {
	at := f.locate(i, j)
	if i == j || int(j) < f.scalars {
		f.precise.values.add(at, v)
		return
	}
	var row splitRow
	p := f.panel(f.blockOf(int(j)))
	k := int(j) - p.first()
	row.load(f, p, k, at-p.at(k, 0))
	row.add(0, v)
}
