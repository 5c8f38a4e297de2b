package asm

import "math"

// In compressed rows, row i has the values and columns from starts[i] to starts[i+1].
// Their products check every index, and take the magnitudes of their terms too unless terms is nil.

func checkRows(rows int, dst, terms, values []float64, starts, columns []int32) {
	if terms != nil && len(terms) != len(dst) || len(starts) != rows+1 || len(values) < len(columns) {
		panic(badLength)
	}
}

// tooMany reports whether some compressed rows should be split between two calls.
func tooMany(starts []int32) bool {
	rows := len(starts) - 1
	return rows > block && rows+int(starts[rows]-starts[0]) > maxRun
}

// MulRows sets dst ← Ax and terms ← |A||x|.
func MulRows(dst, terms, values, x []float64, starts, columns []int32) {
	checkRows(len(dst), dst, terms, values, starts, columns)
	switch {
	case len(dst) == 0:
	case active == plainGo:
		mulRowsGo(dst, terms, values, x, starts, columns)
	case tooMany(starts):
		h := half(len(dst))
		top, bottom := cut(terms, h)
		MulRows(dst[:h], top, values, x, starts[:h+1], columns)
		MulRows(dst[h:], bottom, values, x, starts[h:], columns)
	case mulRowsVector(dst, terms, values, x, starts, columns) == outOfBounds:
		panic(badIndex)
	}
}

func mulRowsGo(dst, terms, values, x []float64, starts, columns []int32) int {
	values, k, ends := values[:len(columns)], uint(starts[0]), starts[1:][:len(dst)]
	if terms == nil {
		for i := range dst {
			sum := 0.0
			for end := uint(ends[i]); k < end; k++ {
				sum += values[k] * x[columns[k]]
			}
			dst[i] = sum
		}
		return 0
	}
	terms = terms[:len(dst)]
	for i := range dst {
		var sum, size float64
		for end := uint(ends[i]); k < end; k++ {
			product := values[k] * x[columns[k]]
			sum += product
			size += math.Abs(product)
		}
		dst[i], terms[i] = sum, size
	}
	return 0
}

// AddMulTransRows adds Aᵀx to dst, and |A|ᵀ|x| to terms.
func AddMulTransRows(dst, terms, values, x []float64, starts, columns []int32) {
	checkRows(len(x), dst, terms, values, starts, columns)
	switch {
	case len(x) == 0:
	case active == plainGo:
		addTransRowsGo(dst, terms, values, x, starts, columns)
	case tooMany(starts):
		h := half(len(x))
		AddMulTransRows(dst, terms, values, x[:h], starts[:h+1], columns)
		AddMulTransRows(dst, terms, values, x[h:], starts[h:], columns)
	case addTransRowsVector(dst, terms, values, x, starts, columns) == outOfBounds:
		panic(badIndex)
	}
}

func addTransRowsGo(dst, terms, values, x []float64, starts, columns []int32) int {
	values, k, ends := values[:len(columns)], uint(starts[0]), starts[1:][:len(x)]
	if terms == nil {
		for i, factor := range x {
			for end := uint(ends[i]); k < end; k++ {
				dst[columns[k]] += values[k] * factor
			}
		}
		return 0
	}
	terms = terms[:len(dst)]
	for i, factor := range x {
		for end := uint(ends[i]); k < end; k++ {
			j, product := columns[k], values[k]*factor
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
	return 0
}
