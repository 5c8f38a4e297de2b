package asm

// MulVec sets dst ← Ax for a len(dst)×len(x) matrix.
func MulVec(dst, a []float64, stride int, x []float64) {
	CheckMatrix(len(dst), len(x), a, stride)
	switch {
	case len(x) == 0:
		clear(dst)
	case active == plainGo:
		mulVecGo(dst, a, stride, x)
	case len(dst)*len(x) <= maxRun:
		mulVecVector(dst, a, stride, x)
	case len(dst) > block:
		h := half(len(dst))
		MulVec(dst[h:], a[h*stride:], stride, x)
		MulVec(dst[:h], a, stride, x)
	default:
		for i := range dst {
			dst[i] = Dot(row(a, stride, i, len(x)), x)
		}
	}
}

// mulVecGo has the loop of dotFourRows in it, since on short rows a call costs a fifth as much again.
func mulVecGo(dst, a []float64, stride int, x []float64) {
	known, whole, i := cursorOf(x), len(x)&^3, 0
	for ; i < len(dst)-3; i += 4 {
		var s0, s1, s2, s3 float64
		a0, j := cursorOf(a).from(i*stride), 0
		a1 := a0.from(stride)
		a2 := a1.from(stride)
		a3 := a2.from(stride)
		for ; j < whole; j += 4 {
			v, p, q, r, s := known.four(j), a0.four(j), a1.four(j), a2.four(j), a3.four(j)
			v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
			s0 += p[0]*v0 + p[1]*v1 + p[2]*v2 + p[3]*v3
			s1 += q[0]*v0 + q[1]*v1 + q[2]*v2 + q[3]*v3
			s2 += r[0]*v0 + r[1]*v1 + r[2]*v2 + r[3]*v3
			s3 += s[0]*v0 + s[1]*v1 + s[2]*v2 + s[3]*v3
		}
		for ; j < len(x); j++ {
			v := *known.at(j)
			s0, s1, s2, s3 = s0+*a0.at(j)*v, s1+*a1.at(j)*v, s2+*a2.at(j)*v, s3+*a3.at(j)*v
		}
		d := cursorOf(dst).four(i)
		d[0], d[1], d[2], d[3] = s0, s1, s2, s3
	}
	for ; i < len(dst); i++ {
		dst[i] = dotGo(x, a[i*stride:])
	}
}

// MulTransVec sets dst ← Aᵀy for a len(y)×len(dst) matrix.
func MulTransVec(dst, a []float64, stride int, y []float64) { mulTransVec(0, dst, a, stride, y) }

// AddMulTransVec adds Aᵀy to dst.
func AddMulTransVec(dst, a []float64, stride int, y []float64) { mulTransVec(1, dst, a, stride, y) }

// mulTransVec adds to dst unless keep is 0.
func mulTransVec(keep int, dst, a []float64, stride int, y []float64) {
	CheckMatrix(len(y), len(dst), a, stride)
	switch {
	case len(dst) == 0:
	case active == plainGo:
		mulTransVecGo(keep, dst, a, stride, y)
	case len(dst)*len(y) <= maxRun:
		mulTransVecVector(keep, dst, a, stride, y)
	default:
		for top := 0; top < len(y); top += sweepRows {
			mulTransVecBand(keep+top, dst, a[top*stride:], stride, y[top:min(top+sweepRows, len(y))])
		}
	}
}

// sweepRows is how many rows of a large matrix MulTransVec reads side by side:
// few enough for the processor to prefetch each one.
const sweepRows = 16

func mulTransVecBand(keep int, dst, a []float64, stride int, y []float64) {
	if len(dst)*sweepRows <= maxRun {
		mulTransVecVector(keep, dst, a, stride, y)
		return
	}
	h := half(len(dst))
	mulTransVecBand(keep, dst[:h], a, stride, y)
	mulTransVecBand(keep, dst[h:], a[h:], stride, y)
}

func mulTransVecGo(keep int, dst, a []float64, stride int, y []float64) {
	if keep == 0 {
		clear(dst)
	}
	i := 0
	for ; i < len(y)-3; i += 4 {
		f := four(y, i)
		addFourRows(dst, a, i*stride, stride, f[0], f[1], f[2], f[3])
	}
	for ; i < len(y); i++ {
		axpyGo(y[i], row(a, stride, i, len(dst)), dst)
	}
}

// MulSymVec sets dst ← Px from the lower triangle of a symmetric matrix.
func MulSymVec(dst, p []float64, stride int, x []float64) {
	if len(dst) != len(x) {
		panic(badLength)
	}
	CheckMatrix(len(x), len(x), p, stride)
	for top := 0; top < len(x); top += band {
		mulSymVec(top, dst, p, stride, x[:min(top+band, len(x))])
	}
}

// mulSymVec sets dst from top to len(x), and adds to the entries before top
// what those rows of the triangle contribute to them.
func mulSymVec(top int, dst, p []float64, stride int, x []float64) {
	if active == plainGo {
		mulSymVecGo(top, dst, p, stride, x)
	} else {
		mulSymVecVector(top, dst, p, stride, x)
	}
}

func mulSymVecGo(top int, dst, p []float64, stride int, x []float64) {
	n := len(x)
	dst, x = dst[:n:n], x[:n:n]
	i := top
	for ; i < n-1; i += 2 {
		// All the slices have one length, which takes one register. Nothing right of the diagonal is read.
		p0, p1, x0, x1 := row(p, stride, i, n), row(p, stride, i+1, n), x[i], x[i+1]
		s0, s1 := p0[i]*x0+p1[i]*x1, p1[i]*x0+p1[i+1]*x1
		for j := range i {
			a, b, v := p0[j], p1[j], x[j]
			s0 += a * v
			s1 += b * v
			dst[j] += a*x0 + b*x1
		}
		dst[i], dst[i+1] = s0, s1
	}
	if i < n {
		last := row(p, stride, i, n)
		sum := last[i] * x[i]
		for j, v := range last[:i] {
			sum += v * x[j]
			dst[j] += v * x[i]
		}
		dst[i] = sum
	}
}
