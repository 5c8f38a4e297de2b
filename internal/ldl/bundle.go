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
		for i, end := b.from, b.from+b.cols; i < end; {
			p := f.panel(f.blockOf(i))
			height := min(p.end(), end) - i
			corner := f.values[p.at(i-p.first, i-p.first):]
			asm.UpdateTrapezoid(end-i, corner, p.stride, f.values[b.at(0, i-b.from):], b.stride, f.inverses[b.first:b.end()], f.terms[i:i+height])
			i += height
		}
		for ; stray < len(f.strayRows) && int(f.strays.column[stray]) < b.end(); stray++ {
			f.eliminateStray(stray, b)
		}
	}
	return true
}

// eliminateStray subtracts the products of a stray with itself, and with its leaf's row of the bundle b.
func (f *Factors) eliminateStray(stray int, b block) {
	i, j, from := int(f.strays.row[stray]), int(f.strays.column[stray]), int(f.strayRows[stray])
	values, entry := f.values, f.values[f.strayOffset+stray]
	l := entry * f.inverses[j]
	f.pivots[i] -= l * entry
	f.terms[i] += math.Abs(l * entry)

	leaf := values[b.at(j-b.first, 0):][:b.cols]
	if i < b.from {
		// They lie along the stray's row of its panel, which may lack the columns where the leaf has zeros.
		p := f.panel(f.blockOf(i))
		rows := f.rows[from : p.from+p.cols]
		target := values[p.at(i-p.first, from-p.from):][:len(rows)]
		for k, row := range rows {
			col := int(row) - b.from
			if uint(col) >= uint(len(leaf)) {
				break
			}
			target[k] -= l * leaf[col]
		}
		return
	}
	// They lie down the stray's column of the panels under the bundle.
	for row := b.from; len(leaf) > 0; {
		p := f.panel(f.blockOf(row))
		height, at := min(p.end()-row, len(leaf)), p.at(row-p.first, from-p.from)
		for _, v := range leaf[:height] {
			values[at] -= l * v
			at += p.stride
		}
		row, leaf = row+height, leaf[height:]
	}
}

// forwardBundles needs the leaves' entries of the solution to be divided by their pivots already.
func (f *Factors) forwardBundles() {
	x := f.solution
	f.strays.forward(x, f.values[f.strayOffset:])
	for k := range f.bundleCount() {
		b := f.bundle(k)
		sums := f.gathered[:b.cols]
		asm.MulTransVec(sums, f.values[b.offset:], b.stride, x[b.first:b.end()])
		asm.Axpy(-1, sums, x[b.from:b.from+b.cols])
	}
}

func (f *Factors) backBundles() {
	x := f.solution
	for k := f.bundleCount() - 1; k >= 0; k-- {
		b := f.bundle(k)
		for top := 0; top < b.height; top += bundleSlice {
			sums := f.gathered[:min(b.height-top, bundleSlice)]
			asm.MulVec(sums, f.values[b.at(top, 0):], b.stride, x[b.from:b.from+b.cols])
			leaves, inverses := x[b.first+top:][:len(sums)], f.inverses[b.first+top:][:len(sums)]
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
