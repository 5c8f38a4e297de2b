package asm

import "math"

// AddMulVec adds Ax to dst, for a len(dst)×len(x) matrix. If terms is not nil, it adds Σⱼ|aᵢⱼxⱼ| to terms[i].
func AddMulVec(dst, terms, a []float64, stride int, x []float64) {
	CheckMatrix(len(dst), len(x), a, stride)
	switch {
	case terms != nil && len(terms) != len(dst):
		panic(badLength)
	case len(dst) == 0 || len(x) == 0:
	case active == plainGo && terms == nil:
		addMulVecGo(dst, a, stride, x)
	case active == plainGo:
		addMulVecTermsGo(dst, terms, a, stride, x)
	case tooLarge(len(dst), len(x)):
		h := half(len(dst))
		top, bottom := cut(terms, h)
		AddMulVec(dst[:h], top, a, stride, x)
		AddMulVec(dst[h:], bottom, a[h*stride:], stride, x)
	case len(dst)*len(x) > maxRun:
		h := half(len(x))
		AddMulVec(dst, terms, a, stride, x[:h])
		AddMulVec(dst, terms, a[h:], stride, x[h:])
	case terms == nil:
		addMulVecVector(dst, a, stride, x)
	default:
		addMulVecTermsVector(dst, terms, a, stride, x)
	}
}

// cut splits a vector that may be nil.
func cut(v []float64, at int) (before, after []float64) {
	if v == nil {
		return nil, nil
	}
	return v[:at], v[at:]
}

func addMulVecGo(dst, a []float64, stride int, x []float64) {
	for i := range dst {
		dst[i] += dotGo(row(a, stride, i, len(x)), x)
	}
}

func addMulVecTermsGo(dst, terms, a []float64, stride int, x []float64) {
	for i := range dst {
		var sum, size float64
		for j, v := range row(a, stride, i, len(x)) {
			sum += v * x[j]
			size += math.Abs(v * x[j])
		}
		dst[i] += sum
		terms[i] += size
	}
}
