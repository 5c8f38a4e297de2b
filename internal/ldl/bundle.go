package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// A leaf's column of K is never updated, and leaves do not depend on each other. So a bundle B keeps
// the entries of K as they are, undivided, and its elimination subtracts BᵀD⁻¹B from the panels.

// bundleSlice is the most leaves that a solve takes at once, which bounds its scratch space.
const bundleSlice = 256

func (f *Factors) factorBundles(shift float64) bool {
	for j := f.scalars; j < f.firstPanelColumn; j++ {
		pivot := f.pivots[j] + shift*f.signs[j]*f.terms[j]
		if !usable(pivot * f.signs[j]) {
			return false
		}
		f.inverses[j] = 1 / pivot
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
		end := stray
		for end < len(f.strayRows) && int(f.strays.column[end]) < b.end() {
			end++
		}
		f.eliminateStrays(stray, end, b)
		stray = end
	}
	return true
}

// eliminateStrays subtracts the products of each stray of a bundle with itself, and with its leaf's row.
func (f *Factors) eliminateStrays(first, end int, b *block) {
	values, under := f.values, f.panel(f.blockOf(b.from()))
	for stray := first; stray < end; stray++ {
		i, j, from := int(f.strays.row[stray]), int(f.strays.column[stray]), int(f.strayRows[stray])
		entry := values[f.strayOffset+stray]
		l := entry * f.inverses[j]
		f.pivots[i] -= l * entry
		f.terms[i] += math.Abs(l * entry)

		leaf := values[b.at(j-b.first(), 0):][:b.cols()]
		if i < b.from() {
			f.subtractAlongRow(i, from, l, leaf, b.from())
			continue
		}
		// The products lie down the stray's column of the panels under the bundle.
		for row, p := b.from(), under; ; p = f.panel(f.blockOf(row)) {
			height := min(p.end()-row, len(leaf))
			subtractStrided(values[p.at(row-p.first(), from-p.from()):], p.stride(), l, leaf[:height])
			row, leaf = row+height, leaf[height:]
			if len(leaf) == 0 {
				break
			}
		}
	}
}

// subtractAlongRow subtracts l·leaf from column i of L, whose rows from firstRow on are listed from rows[from].
func (f *Factors) subtractAlongRow(i, from int, l float64, leaf []float64, firstRow int) {
	p := f.panel(f.blockOf(i))
	rows, target := f.rows[from:p.from()+p.cols()], f.values[p.at(i-p.first(), from-p.from()):]
	if len(rows) >= len(leaf) && int(rows[len(leaf)-1]) == firstRow+len(leaf)-1 {
		asm.Axpy(-l, leaf, target[:len(leaf)])
		return
	}
	// The column lacks some rows where the leaf has zeros.
	for k, row := range rows[:search(rows, int32(firstRow+len(leaf)))] {
		target[k] -= l * leaf[int(row)-firstRow]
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
func (f *Factors) forwardBundles() {
	x := f.solution
	f.strays.forward(x, f.values[f.strayOffset:])
	for k := range f.bundleCount() {
		b := f.bundle(k)
		asm.AddMulTransVec(x[b.from():b.from()+b.cols()], -1, f.values[b.offset():], b.stride(), x[b.first():b.end()])
	}
}

func (f *Factors) backBundles() {
	x := f.solution
	for k := f.bundleCount() - 1; k >= 0; k-- {
		b := f.bundle(k)
		for top := 0; top < b.height(); top += bundleSlice {
			sums := f.gathered[:min(b.height()-top, bundleSlice)]
			asm.MulVec(sums, f.values[b.at(top, 0):], b.stride(), x[b.from():b.from()+b.cols()])
			leaves, inverses := x[b.first()+top:][:len(sums)], f.inverses[b.first()+top:][:len(sums)]
			for j, sum := range sums {
				leaves[j] -= inverses[j] * sum
			}
		}
	}
	rows, values := f.strays.row, f.values[f.strayOffset:]
	for k, j := range f.strays.column {
		x[j] -= f.inverses[j] * values[k] * x[rows[k]]
	}
}
