package program

import (
	"math"

	"github.com/goqp/goqp/mat"
)

// Many dense problems state their bounds as rows, so that A has one entry in each. Entry i is then
// that of row i, and these loops take half of the instructions of those for any compressed rows.
// They are not inlined, so that they have the registers to themselves.

// isSingles reports whether each row has one entry.
func isSingles(a *mat.Sparse) bool {
	for i, start := range a.RowStart {
		if int(start) != i {
			return false
		}
	}
	return true
}

//go:noinline
func mulSingles(dst []float64, a *mat.Sparse, x []float64) {
	columns, values := a.ColIndex[:len(dst)], a.Data[:len(dst)]
	for i, j := range columns {
		dst[i] = values[i] * x[j]
	}
}

//go:noinline
func mulSinglesTerms(dst, terms []float64, a *mat.Sparse, x []float64) {
	columns, values, terms := a.ColIndex[:len(dst)], a.Data[:len(dst)], terms[:len(dst)]
	for i, j := range columns {
		product := values[i] * x[j]
		dst[i], terms[i] = product, math.Abs(product)
	}
}

//go:noinline
func addTransSinglesTerms(dst, terms []float64, a *mat.Sparse, y []float64) {
	for i, factor := range y {
		if factor != 0 {
			j, product := a.ColIndex[i], a.Data[i]*factor
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
}

// hasSingles is hasEntries.
//
//go:noinline
func hasSingles(dense []float64, stride int, a *mat.Sparse) bool {
	values := a.Data[:len(a.ColIndex)]
	for i, j := range a.ColIndex {
		if dense[i*stride+int(j)] != values[i] {
			return false
		}
	}
	return true
}
