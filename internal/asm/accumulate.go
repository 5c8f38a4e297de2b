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
	i := 0
	for ; i < len(dst)-3; i += 4 {
		s0, s1, s2, s3 := dotFourRows(a, i*stride, stride, x)
		d := four(dst, i)
		d[0], d[1], d[2], d[3] = d[0]+s0, d[1]+s1, d[2]+s2, d[3]+s3
	}
	for ; i < len(dst); i++ {
		dst[i] += dotGo(x, a[i*stride:])
	}
}

// addMulVecTermsGo takes the rows in pairs, which share the loads of x.
func addMulVecTermsGo(dst, terms, a []float64, stride int, x []float64) {
	terms = terms[:len(dst)]
	known, whole, i := cursorOf(x), len(x)&^3, 0
	for ; i < len(dst)-1; i += 2 {
		sum0, sum1, size0, size1 := dst[i], dst[i+1], terms[i], terms[i+1]
		a0, j := cursorOf(a).from(i*stride), 0
		a1 := a0.from(stride)
		for ; j < whole; j += 4 {
			p, q, v := a0.four(j), a1.four(j), known.four(j)
			s0, s1, s2, s3 := p[0]*v[0], p[1]*v[1], p[2]*v[2], p[3]*v[3]
			size0, sum0 = size0+(math.Abs(s0)+math.Abs(s1)+math.Abs(s2)+math.Abs(s3)), sum0+(s0+s1+s2+s3)
			t0, t1, t2, t3 := q[0]*v[0], q[1]*v[1], q[2]*v[2], q[3]*v[3]
			size1, sum1 = size1+(math.Abs(t0)+math.Abs(t1)+math.Abs(t2)+math.Abs(t3)), sum1+(t0+t1+t2+t3)
		}
		for ; j < len(x); j++ {
			s, t := *a0.at(j)*x[j], *a1.at(j)*x[j]
			size0, sum0, size1, sum1 = size0+math.Abs(s), sum0+s, size1+math.Abs(t), sum1+t
		}
		dst[i], dst[i+1], terms[i], terms[i+1] = sum0, sum1, size0, size1
	}
	if i < len(dst) {
		sum, size := dst[i], terms[i]
		for j, v := range row(a, stride, i, len(x)) {
			size, sum = size+math.Abs(v*x[j]), sum+v*x[j]
		}
		dst[i], terms[i] = sum, size
	}
}
