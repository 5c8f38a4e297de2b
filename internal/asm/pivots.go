package asm

import "math"

// leastPivot keeps the inverse of a pivot finite.
const leastPivot = 0x1p-1000

// Usable reports whether a pivot, times the sign that it should have, can be divided by.
func Usable(size float64) bool { return size >= leastPivot && size <= math.MaxFloat64 }

// AddSigned sets terms ← |pivots| + sizes, and then adds signs∘sizes to pivots. Each sign is 1 or −1.
func AddSigned(pivots, terms, sizes, signs []float64) {
	switch n := len(pivots); {
	case len(terms) != n || len(sizes) != n || len(signs) != n:
		panic(badLength)
	case active == plainGo:
		addSignedGo(pivots, terms, sizes, signs)
	case n > maxRun:
		h := half(n)
		AddSigned(pivots[:h], terms[:h], sizes[:h], signs[:h])
		AddSigned(pivots[h:], terms[h:], sizes[h:], signs[h:])
	default:
		addSignedVector(pivots, terms, sizes, signs)
	}
}

func addSignedGo(pivots, terms, sizes, signs []float64) {
	terms, sizes, signs = terms[:len(pivots)], sizes[:len(pivots)], signs[:len(pivots)]
	for j, size := range sizes {
		terms[j] = math.Abs(pivots[j]) + size
		pivots[j] += signs[j] * size
	}
}

// InvertPivots sets inverses ← 1/pivots, and reports whether each pivot, times its sign, is Usable.
func InvertPivots(inverses, pivots, signs []float64) bool {
	switch n := len(pivots); {
	case len(inverses) != n || len(signs) != n:
		panic(badLength)
	case active == plainGo:
		return invertPivotsGo(inverses, pivots, signs) == 0
	case n > maxRun:
		h := half(n)
		first, second := InvertPivots(inverses[:h], pivots[:h], signs[:h]), InvertPivots(inverses[h:], pivots[h:], signs[h:])
		return first && second
	}
	return invertPivotsVector(inverses, pivots, signs) == 0
}

func invertPivotsGo(inverses, pivots, signs []float64) (unusable float64) {
	inverses, signs = inverses[:len(pivots)], signs[:len(pivots)]
	for j, pivot := range pivots {
		inverses[j] = 1 / pivot
		if !Usable(pivot * signs[j]) {
			unusable++
		}
	}
	return unusable
}
