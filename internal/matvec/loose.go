package matvec

import "math"

// loose lists the entries that lie beside blocks. Their loops serve A and Aᵀ, and are not inlined,
// so that they have the registers to themselves.
type loose struct{ row, column, place []int32 }

// looseSize counts the int32s of such an entry.
const looseSize = 3

//go:noinline
func addProducts(dst, data, x []float64, to, from, places []int32) {
	to, from = to[:len(places)], from[:len(places)]
	for k, at := range places {
		dst[to[k]] += data[at] * x[from[k]]
	}
}

//go:noinline
func addTerms(dst, terms, data, x []float64, to, from, places []int32) {
	terms, to, from = terms[:len(dst)], to[:len(places)], from[:len(places)]
	for k, at := range places {
		i, product := to[k], data[at]*x[from[k]]
		dst[i] += product
		terms[i] += math.Abs(product)
	}
}
