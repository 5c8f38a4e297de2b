package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// A leaf's column of K is never updated, and leaves do not depend on each other. So a bundle B keeps
// the entries of K as they are, undivided, and its elimination subtracts BᵀD⁻¹B from the panels.

func (f *Factors) factorBundles(shift float64) bool {
	inverses := f.inverses[f.scalars:f.firstPanelColumn]
	pivots, signs, terms := f.pivots[f.scalars:][:len(inverses)], f.signs[f.scalars:][:len(inverses)], f.terms[f.scalars:][:len(inverses)]
	for j, sign := range signs {
		pivot := pivots[j] + shift*sign*terms[j]
		if !asm.Usable(pivot * sign) {
			return false
		}
		inverses[j] = 1 / pivot
	}
	stray := 0
	for k := range f.bundleCount() {
		b := f.bundle(k)
		for i, end := b.from(), b.from()+b.cols(); i < end; {
			p := f.panel(f.blockOf(i))
			height := min(p.end(), end) - i
			corner := f.values[p.at(i-p.first(), i-p.first()):]
			asm.UpdateTrapezoid(end-i, corner, p.stride(), f.values[b.at(0, i-b.from()):], b.stride(), f.inverses[b.first():b.end()], f.terms[i:i+height])
			i += height
		}
		for stray < len(f.strayRows) && int(f.strays.column[stray]) < b.end() {
			stray += f.eliminateStrays(stray, b)
		}
	}
	return true
}

// eliminateStrays subtracts the products of some strays of a bundle with themselves, and with their
// leaves' rows. It takes as many as lie on one diagonal, and returns their number.
func (f *Factors) eliminateStrays(first int, b *block) (count int) {
	i, j, from := int(f.strays.row[first]), int(f.strays.column[first]), int(f.strayRows[first])
	leaves, p := f.values[b.at(j-b.first(), 0):], f.panel(f.blockOf(min(i, b.from())))
	if i > b.from() {
		f.subtractDownColumn(p, from, f.divideStrays(first, 1)[0], leaves[:b.cols()], b.from())
		return 1
	}
	rows, target := f.rows[from:p.from()+p.cols()], f.values[p.at(i-p.first(), from-p.from()):]
	if len(rows) < b.cols() || int(rows[b.cols()-1]) != b.from()+b.cols()-1 {
		// The column lacks some rows where the leaf has zeros.
		l := f.divideStrays(first, 1)[0]
		for k, row := range rows[:search(rows, int32(b.from()+b.cols()))] {
			target[k] -= l * leaves[int(row)-b.from()]
		}
		return 1
	}
	count = f.strays.diagonalRun(first, min(min(p.end(), b.from())-i, b.end()-j))
	asm.SubtractScaledRows(b.cols(), target, p.stride(), leaves, b.stride(), f.divideStrays(first, count))
	return count
}

// diagonalRun counts the entries from first on whose rows and columns both follow each other, up to most.
func (e *entries) diagonalRun(first, most int) int {
	rows, columns := e.row[first:min(first+most, len(e.row))], e.column[first:]
	for k, i := range rows {
		if i != rows[0]+int32(k) || columns[k] != columns[0]+int32(k) {
			return k
		}
	}
	return len(rows)
}

// divideStrays returns the entries of L for strays on one diagonal, and updates their rows' pivots.
func (f *Factors) divideStrays(first, count int) []float64 {
	i, j := f.strays.row[first], f.strays.column[first]
	l, inverses, pivots, terms := f.gathered[:count], f.inverses[j:][:count], f.pivots[i:][:count], f.terms[i:][:count]
	for k, entry := range f.values[f.strayOffset+first:][:count] {
		l[k] = entry * inverses[k]
		pivots[k] -= l[k] * entry
		terms[k] += math.Abs(l[k] * entry)
	}
	return l
}

// subtractDownColumn subtracts l·leaf from row rows[from] of L, in its columns from column on, which start in panel p.
func (f *Factors) subtractDownColumn(p *block, from int, l float64, leaf []float64, column int) {
	for {
		height := min(p.end()-column, len(leaf))
		subtractStrided(f.values[p.at(column-p.first(), from-p.from()):], p.stride(), l, leaf[:height])
		column, leaf = column+height, leaf[height:]
		if len(leaf) == 0 {
			return
		}
		p = f.panel(f.blockOf(column))
	}
}

// subtractStrided subtracts l·x[k] from values[k·stride]. Inlined, its loop would spill registers.
//
//go:noinline
func subtractStrided(values []float64, stride int, l float64, x []float64) {
	at := 0
	for _, v := range x {
		values[at] -= l * v
		at += stride
	}
}

// forwardBundles needs the leaves' entries of the solution to be divided by their pivots already.
func (f *Factors) forwardBundles(x []float64) {
	f.strays.forward(x, f.values[f.strayOffset:])
	negated := f.perLeaf
	clear(negated)
	asm.Axpy(-1, x[f.scalars:f.firstPanelColumn], negated)
	for k := range f.bundleCount() {
		b := f.bundle(k)
		asm.AddMulTransVec(x[b.from():b.from()+b.cols()], f.values[b.offset():], b.stride(), negated[b.first()-f.scalars:][:b.height()])
	}
}

func (f *Factors) backBundles(x []float64) {
	sums := f.perLeaf
	for k := f.bundleCount() - 1; k >= 0; k-- {
		b := f.bundle(k)
		asm.MulVec(sums[b.first()-f.scalars:][:b.height()], f.values[b.offset():], b.stride(), x[b.from():b.from()+b.cols()])
	}
	rows, values := f.strays.row[:len(f.strays.column)], f.values[f.strayOffset:][:len(f.strays.column)]
	for k, j := range f.strays.column {
		sums[int(j)-f.scalars] += values[k] * x[rows[k]]
	}
	leaves := x[f.scalars:f.firstPanelColumn]
	asm.Combine(leaves, -1, f.inverses[f.scalars:f.firstPanelColumn], sums, 1, leaves)
}
