// Package ldl factors the sparse quasi-definite matrix
//
//	K = ⎡ P + diag(dx)     Aᵀ     ⎤
//	    ⎣ A             −diag(dy) ⎦
//
// as LDLᵀ, in an order that depends on its pattern alone. Such a matrix needs no pivoting:
// a variable's pivot is positive and a row's is negative.
//
// Nothing here allocates. The steps are
//
//	Analyze         once for a pattern
//	Load            whenever the values of P or A change
//	Factor, Solve   any number of times
package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/sparse"
)

// Factors holds L and D. The head of the order is stored as sparse columns.
// What is left after it has filled in, and goes to the dense kernels as the tail.
type Factors struct {
	variables int
	node      []int32 // the variable j, or the row n + i, at each place in the order
	place     []int32 // the inverse of node

	lower    sparse.Matrix // K's strict lower triangle, in that order, with each row unsorted
	diagonal []float64     // of P, by place

	columns  sparse.Matrix // column j of L's head, as row j
	rows     sparse.Matrix // the pattern of its transpose
	next     []int32       // each list's first entry that is not yet filled
	inverses []float64     // of the head's pivots
	tail     saddle

	work []float64 // a row of L, or a solution, by place
}

const (
	// leastPivot keeps the inverse of a pivot finite.
	leastPivot = 0x1p-1000

	// negligible is the magnitude below which an entry of L is stored as zero. The product of two
	// larger ones is not subnormal, and so not slow.
	negligible = 0x1p-500
)

// Factor factors K, and reports whether every pivot is finite and has its sign.
// Each pivot is enlarged by the share shift of the magnitudes that it is made from.
//
// It computes L a row at a time, each by a sparse forward solve with the rows above it.
func (f *Factors) Factor(dx, dy []float64, shift float64) bool {
	head, work := len(f.inverses), f.work
	clear(work)
	copy(f.next, f.columns.RowStart)
	for i, v := range f.node {
		columns, values := f.lower.Row(i)
		for k, j := range columns {
			work[j] = values[k]
		}
		var pivot, sign float64
		if int(v) < f.variables {
			pivot, sign = f.diagonal[i]+dx[v], 1
		} else {
			pivot, sign = -dy[int(v)-f.variables], -1
		}
		lost, terms := f.solveRow(i)
		pivot += sign*shift*(math.Abs(pivot)+terms) - lost
		if i >= head {
			work[i] = pivot
			f.tail.setRow(i-head, work[head:i+1])
			clear(work[head : i+1])
			continue
		}
		if !(sign*pivot >= leastPivot && sign*pivot <= math.MaxFloat64) {
			return false
		}
		f.inverses[i] = 1 / pivot
	}
	return f.tail.factor(shift)
}

// solveRow turns the head of the row in f.work into row i of L, and leaves the rest of it updated.
// It returns what the pivot loses, and the sum of the magnitudes in that.
func (f *Factors) solveRow(i int) (lost, terms float64) {
	work, rows, values := f.work, f.columns.ColIndex, f.columns.Data[:len(f.columns.ColIndex)]
	inverses := f.inverses
	start, next := f.columns.RowStart[:len(inverses)], f.next[:len(inverses)]
	for _, j := range f.rows.ColIndex[f.rows.RowStart[i]:f.rows.RowStart[i+1]] {
		entry, end := work[j], int(next[j])
		l := entry * inverses[j]
		if -negligible < l && l < negligible {
			entry, l = 0, 0
		}
		for k := int(start[j]); k < end; k++ {
			work[rows[k]] -= values[k] * entry
		}
		work[j], values[end], next[j] = 0, l, int32(end+1)
		lost += l * entry
		terms += math.Abs(l * entry)
	}
	return lost, terms
}

// Solve overwrites the right-hand side (x, y) with the solution, after Factor has succeeded.
func (f *Factors) Solve(x, y []float64) {
	ofX, ofY := f.place[:len(x)], f.place[len(x):]
	for j, i := range ofX {
		f.work[i] = x[j]
	}
	for k, i := range ofY {
		f.work[i] = y[k]
	}
	f.forward()
	f.tail.solve(f.work[len(f.inverses):])
	f.back()
	for j, i := range ofX {
		x[j] = f.work[i]
	}
	for k, i := range ofY {
		y[k] = f.work[i]
	}
}

// forward eliminates the head from f.work.
func (f *Factors) forward() {
	b, rows, values, k := f.work, f.columns.ColIndex, f.columns.Data[:len(f.columns.ColIndex)], 0
	for j, end := range f.columns.RowStart[1:] {
		bj := b[j]
		for ; k < int(end); k++ {
			b[rows[k]] -= values[k] * bj
		}
	}
}

// back solves for the head of f.work, once the tail is solved for.
func (f *Factors) back() {
	b, rows, values := f.work, f.columns.ColIndex, f.columns.Data[:len(f.columns.ColIndex)]
	start, inverses, k := f.columns.RowStart, f.inverses, len(rows)-1
	for j := len(inverses) - 1; j >= 0; j-- {
		bj, first := b[j]*inverses[j], int(start[j])
		for ; k >= first; k-- {
			bj -= values[k] * b[rows[k]]
		}
		b[j] = bj
	}
}
