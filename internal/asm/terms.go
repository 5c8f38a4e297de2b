package asm

import "math"

// MulVecTerms sets dst ← Ax and terms ← |A||x| for a len(dst)×len(x) matrix.
func MulVecTerms(dst, terms, a []float64, stride int, x []float64) {
	CheckMatrix(len(dst), len(x), a, stride)
	switch {
	case len(terms) != len(dst):
		panic(badLength)
	case len(x) == 0:
		clear(dst)
		clear(terms)
	case active == plainGo:
		mulVecTermsGo(dst, terms, a, stride, x)
	case tooLarge(len(dst), len(x)):
		h := half(len(dst))
		MulVecTerms(dst[:h], terms[:h], a, stride, x)
		MulVecTerms(dst[h:], terms[h:], a[h*stride:], stride, x)
	default:
		mulVecTermsVector(dst, terms, a, stride, x)
	}
}

func mulVecTermsGo(dst, terms, a []float64, stride int, x []float64) {
	clear(dst)
	clear(terms)
	addMulVecTermsGo(dst, terms, a, stride, x)
}

// MulTransVecTerms sets dst ← Aᵀy and terms ← |A|ᵀ|y| for a finite len(y)×len(dst) matrix.
// It does not read the rows where y is zero.
func MulTransVecTerms(dst, terms, a []float64, stride int, y []float64) {
	clear(dst)
	clear(terms)
	AddMulTransVecTerms(dst, terms, a, stride, y)
}

// AddMulTransVecTerms adds the same to dst and terms.
func AddMulTransVecTerms(dst, terms, a []float64, stride int, y []float64) {
	CheckMatrix(len(y), len(dst), a, stride)
	if len(terms) != len(dst) {
		panic(badLength)
	}
	switch {
	case len(dst) == 0:
	case active == plainGo:
		addTransVecTermsGo(dst, terms, a, stride, y)
	case len(dst)*len(y) <= maxRun:
		addTransVecTermsVector(dst, terms, a, stride, y)
	default:
		for top := 0; top < len(y); top += sweepRows {
			addTransVecTermsBand(dst, terms, a[top*stride:], stride, y[top:min(top+sweepRows, len(y))])
		}
	}
}

// addTransVecTermsBand lets the scheduler in between two bands.
//
//go:noinline
func addTransVecTermsBand(dst, terms, a []float64, stride int, y []float64) {
	addTransVecTermsVector(dst, terms, a, stride, y)
}

// addTransVecTermsGo takes the rows in pairs, which halves the loads and stores of the sums.
func addTransVecTermsGo(dst, terms, a []float64, stride int, y []float64) {
	terms = terms[:len(dst)]
	waiting := -1
	for i, factor := range y {
		switch {
		case factor == 0:
		case waiting < 0:
			waiting = i
		default:
			first, firstFactor := row(a, stride, waiting, len(dst)), y[waiting]
			for j, v := range row(a, stride, i, len(dst)) {
				p, q := first[j]*firstFactor, v*factor
				terms[j] += math.Abs(p) + math.Abs(q)
				dst[j] += p + q
			}
			waiting = -1
		}
	}
	if waiting >= 0 {
		factor := y[waiting]
		for j, v := range row(a, stride, waiting, len(dst)) {
			dst[j] += v * factor
			terms[j] += math.Abs(v * factor)
		}
	}
}

// CompleteTerms adds |q| + more + |z| to terms, and sets magnitudes ← |x|.
// It returns ‖terms‖∞ and |x|ᵀterms.
func CompleteTerms(terms, magnitudes, x, q, more, z []float64) (largest, weighted float64) {
	switch n := len(x); {
	case len(terms) != n || len(magnitudes) != n || len(q) != n || len(more) != n || len(z) != n:
		panic(badLength)
	case active == plainGo || n > maxRun:
		return completeTermsGo(terms, magnitudes, x, q, more, z)
	}
	return completeTermsVector(terms, magnitudes, x, q, more, z)
}

func completeTermsGo(terms, magnitudes, x, q, more, z []float64) (largest, weighted float64) {
	terms, magnitudes, q, more, z = terms[:len(x)], magnitudes[:len(x)], q[:len(x)], more[:len(x)], z[:len(x)]
	for j, v := range x {
		magnitudes[j] = math.Abs(v)
		terms[j] = (terms[j] + math.Abs(q[j])) + (more[j] + math.Abs(z[j]))
		weighted += magnitudes[j] * terms[j]
	}
	return maxAbsGo(terms), weighted
}

// DualExcess returns the largest |r| that is more than a share of its terms, 0 if there is none, or NaN if r holds one.
func DualExcess(share float64, r, terms []float64) float64 {
	switch {
	case len(terms) != len(r):
		panic(badLength)
	case active == plainGo || len(r) > maxRun:
		return dualExcessGo(share, r, terms)
	}
	return dualExcessVector(share, r, terms)
}

func dualExcessGo(share float64, r, terms []float64) float64 {
	excess := 0.0
	for j, v := range r {
		if miss := math.Abs(v); !(miss <= share*terms[j]) {
			excess = max(excess, miss)
		}
	}
	return excess
}
