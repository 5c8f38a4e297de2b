package matvec

import "math"

// loose lists the entries that lie beside blocks.
type loose struct{ row, column, place []int32 }

// looseSize counts the int32s of such an entry.
const looseSize = 3

// addLoose serves A and Aᵀ. It is not inlined, so that its loops have the registers to themselves.
//
//go:noinline
func addLoose(dst, terms, data, x []float64, to, from, places []int32) {
	to, from = to[:len(places)], from[:len(places)]
	if terms == nil {
		for k, at := range places {
			dst[to[k]] += data[at] * x[from[k]]
		}
		return
	}
	terms = terms[:len(dst)]
	for k, at := range places {
		i, product := to[k], data[at]*x[from[k]]
		dst[i] += product
		terms[i] += math.Abs(product)
	}
}
