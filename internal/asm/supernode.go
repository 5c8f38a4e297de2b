package asm

import "math"

// A trapezoid is the part of a rows×cols matrix, rows ≤ cols, on and above its diagonal. It holds
// some columns of a sparse factor L as its rows. What lies below its diagonal is scratch space.

const (
	// trapezoidDepth rows of U fill the 4 KiB that updateTrapezoid packs them into.
	trapezoidDepth = 64

	// trapezoidSpan columns of those rows stay in the second-level cache. It is whole tiles on every machine.
	trapezoidSpan = 480

	// negligible is the magnitude below which an entry of L is stored as zero. The product of two
	// larger ones is not subnormal, and so not slow.
	negligible = 0x1p-500
)

// UpdateTrapezoid subtracts Uᵀ·diag(w)·U from the len(terms)×cols trapezoid C, for a len(w)×cols
// matrix U. It adds to terms[i] the magnitudes Σₖ|wₖ|uₖᵢ² of what it subtracts from the diagonal.
func UpdateTrapezoid(cols int, c []float64, cStride int, u []float64, uStride int, w, terms []float64) {
	checkTrapezoid(len(terms), cols, c, cStride)
	CheckMatrix(len(w), cols, u, uStride)
	if len(terms) > 0 && len(w) > 0 {
		updateTrapezoid(cols, c, cStride, u, uStride, w, terms)
	}
}

func checkTrapezoid(rows, cols int, u []float64, stride int) {
	CheckMatrix(rows, cols, u, stride)
	if rows > cols {
		panic(badMatrix)
	}
}

func updateTrapezoid(cols int, c []float64, cStride int, u []float64, uStride int, w, terms []float64) {
	if active != plainGo && len(w) <= trapezoidDepth && cols <= trapezoidSpan {
		updateTrapezoidVector(0, cols, c, cStride, u, uStride, w, terms)
		return
	}
	for k := 0; k < len(w); k += trapezoidDepth {
		u, w := u[k*uStride:], w[k:min(k+trapezoidDepth, len(w))]
		for from := 0; from < cols; from += trapezoidSpan {
			to := min(from+trapezoidSpan, cols)
			if active == plainGo {
				updateTrapezoidGo(from, to, c, cStride, u, uStride, w, terms)
			} else {
				updateTrapezoidVector(from, to, c, cStride, u, uStride, w, terms)
			}
		}
	}
}

// trapezoidBand rows of C stay in the cache while updateTrapezoidGo passes U over them.
const trapezoidBand = 16

// updateTrapezoidGo updates the columns from from on, with four rows of U at a time.
// It adds the terms if from is 0.
func updateTrapezoidGo(from, cols int, c []float64, cStride int, u []float64, uStride int, w, terms []float64) {
	if from == 0 {
		addSquares(terms, u, uStride, w)
	}
	rows, whole := min(len(terms), cols), len(w)&^3
	for top := 0; top < rows; top += trapezoidBand {
		bottom := min(top+trapezoidBand, rows)
		for k := 0; k < whole; k += 4 {
			subtractGramOfFour(top, bottom, from, cols, c, cStride, u[k*uStride:], uStride, four(w, k))
		}
		for k := whole; k < len(w); k++ {
			subtractGramOfOne(top, bottom, from, c, cStride, row(u, uStride, k, cols), w[k])
		}
	}
}

// addSquares adds Σₖ|wₖ|uₖᵢ² to terms[i].
func addSquares(terms, u []float64, stride int, w []float64) {
	k, n := 0, len(terms)
	for ; k < len(w)-3; k += 4 {
		w0, w1, w2, w3 := math.Abs(w[k]), math.Abs(w[k+1]), math.Abs(w[k+2]), math.Abs(w[k+3])
		u0, u1, u2, u3 := row(u, stride, k, n), row(u, stride, k+1, n), row(u, stride, k+2, n), row(u, stride, k+3, n)
		for i := range terms {
			terms[i] += w0*u0[i]*u0[i] + w1*u1[i]*u1[i] + w2*u2[i]*u2[i] + w3*u3[i]*u3[i]
		}
	}
	for ; k < len(w); k++ {
		wk := math.Abs(w[k])
		for i, v := range row(u, stride, k, n) {
			terms[i] += wk * v * v
		}
	}
}

// subtractGramOfFour updates rows top to bottom of C in pairs. The second of a pair starts in the scratch space.
func subtractGramOfFour(top, bottom, from, cols int, c []float64, cStride int, u []float64, uStride int, w *[4]float64) {
	u0, u1, u2, u3 := span(u, 0, cols), span(u, uStride, cols), span(u, 2*uStride, cols), span(u, 3*uStride, cols)
	i := top
	for ; i+1 < bottom; i += 2 {
		f0, f1, f2, f3 := w[0]*u0[i], w[1]*u1[i], w[2]*u2[i], w[3]*u3[i]
		g0, g1, g2, g3 := w[0]*u0[i+1], w[1]*u1[i+1], w[2]*u2[i+1], w[3]*u3[i+1]
		upper, lower := row(c, cStride, i, cols), row(c, cStride, i+1, cols)
		for j := max(from, i); uint(j) < uint(len(upper)); j++ {
			v := u0[j]
			s, t := v*f0, v*g0
			v = u1[j]
			s, t = s+v*f1, t+v*g1
			v = u2[j]
			s, t = s+v*f2, t+v*g2
			v = u3[j]
			s, t = s+v*f3, t+v*g3
			upper[j] -= s
			lower[j] -= t
		}
	}
	if i < bottom {
		first := max(from, i)
		addFourRows(row(c, cStride, i, cols)[first:], u, first, uStride, -w[0]*u0[i], -w[1]*u1[i], -w[2]*u2[i], -w[3]*u3[i])
	}
}

// subtractGramOfOne is subtractGramOfFour for a single row of U.
func subtractGramOfOne(top, bottom, from int, c []float64, cStride int, u []float64, w float64) {
	i := top
	for ; i+1 < bottom; i += 2 {
		f, g := w*u[i], w*u[i+1]
		upper, lower := row(c, cStride, i, len(u)), row(c, cStride, i+1, len(u))
		for j := max(from, i); uint(j) < uint(len(u)); j++ {
			v := u[j]
			upper[j] -= v * f
			lower[j] -= v * g
		}
	}
	if i < bottom {
		first := max(from, i)
		axpyGo(-w*u[i], u[first:], c[i*cStride+first:])
	}
}

// FactorTrapezoid does len(pivots) steps of LDLᵀ, without pivoting, on the symmetric matrix whose
// first rows are the trapezoid U plus diag(pivots). It overwrites pivots with D, and U above its
// diagonal with Lᵀ. It does not look at the pivots: after a zero the rest are not finite.
//
// Pivot k gains shift·signs[k] times the sum of terms[k] and the magnitudes subtracted from it here.
// terms is overwritten.
func FactorTrapezoid(cols int, u []float64, stride int, shift float64, pivots, terms, signs []float64) {
	rows := len(pivots)
	checkTrapezoid(rows, cols, u, stride)
	if len(terms) != rows || len(signs) != rows {
		panic(badLength)
	}
	lanes := activeLanes()
	for k := 0; k < rows; k += lanes {
		end, corner := min(k+lanes, rows), u[k*stride+k:]
		if k > 0 {
			updateTrapezoid(cols-k, corner, stride, u[k:], stride, pivots[:k], terms[k:end])
		}
		if active == plainGo {
			eliminateRowsGo(cols-k, corner, stride, shift, pivots[k:end], terms[k:end], signs[k:end])
		} else {
			eliminateRowsVector(cols-k, corner, stride, shift, pivots[k:end], terms[k:end], signs[k:end])
		}
	}
}

// eliminateRowsGo is FactorTrapezoid for up to four rows. It factors their diagonal block,
// and then takes the columns to its right in one pass.
func eliminateRowsGo(cols int, u []float64, stride int, shift float64, pivots, terms, signs []float64) {
	var l [4][4]float64 // the multipliers, with the inverse pivots on the diagonal
	count := len(pivots)
	for k := range pivots {
		uk := row(u, stride, k, count)
		pivots[k] = uk[k] + pivots[k] + shift*signs[k]*terms[k]
		l[k][k] = 1 / pivots[k]
		for r := k + 1; r < count; r++ {
			multiplier, ur := uk[r]*l[k][k], row(u, stride, r, count)
			terms[r] += math.Abs(multiplier * uk[r])
			for j := r; j < count; j++ {
				ur[j] -= multiplier * uk[j]
			}
			l[r][k], uk[r] = multiplier, flushed(multiplier)
		}
	}
	n := cols - count
	if count == 4 {
		u0, u1, u2, u3 := span(u, 4, n), span(u, stride+4, n), span(u, 2*stride+4, n), span(u, 3*stride+4, n)
		for j, v0 := range u0 {
			v1 := u1[j] - l[1][0]*v0
			v2 := u2[j] - l[2][0]*v0 - l[2][1]*v1
			v3 := u3[j] - l[3][0]*v0 - l[3][1]*v1 - l[3][2]*v2
			u0[j], u1[j], u2[j], u3[j] = flushed(v0*l[0][0]), flushed(v1*l[1][1]), flushed(v2*l[2][2]), flushed(v3*l[3][3])
		}
		return
	}
	for k := range count {
		uk := span(u, k*stride+count, n)
		for r := k + 1; r < count; r++ {
			axpyGo(-l[r][k], uk, span(u, r*stride+count, n))
		}
		inverse := l[k][k]
		for j, v := range uk {
			uk[j] = flushed(v * inverse)
		}
	}
}

func flushed(v float64) float64 { return zeroBelow(v, negligible) }

// AddScaledRows adds diag(w)·U to C, which are len(w)×cols matrices.
func AddScaledRows(cols int, c []float64, cStride int, u []float64, uStride int, w []float64) {
	CheckMatrix(len(w), cols, c, cStride)
	CheckMatrix(len(w), cols, u, uStride)
	switch {
	case cols == 0:
	case active == plainGo:
		addScaledRowsGo(cols, c, cStride, u, uStride, w)
	case tooLarge(len(w), cols):
		h := half(len(w))
		AddScaledRows(cols, c, cStride, u, uStride, w[:h])
		AddScaledRows(cols, c[h*cStride:], cStride, u[h*uStride:], uStride, w[h:])
	default:
		addScaledRowsVector(cols, c, cStride, u, uStride, w)
	}
}

func addScaledRowsGo(cols int, c []float64, cStride int, u []float64, uStride int, w []float64) {
	for k, wk := range w {
		axpyGo(wk, row(u, uStride, k, cols), row(c, cStride, k, cols))
	}
}

// Transpose sets dst to the transpose of the rows×cols matrix src.
func Transpose(rows, cols int, dst []float64, dstStride int, src []float64, srcStride int) {
	const lanes = 4
	CheckMatrix(cols, rows, dst, dstStride)
	CheckMatrix(rows, cols, src, srcStride)
	switch {
	case rows == 0 || cols == 0:
	case active == plainGo || rows < lanes || cols < lanes:
		transposeGo(rows, cols, dst, dstStride, src, srcStride)
	case tooLarge(rows, cols):
		h := half(rows)
		Transpose(h, cols, dst, dstStride, src, srcStride)
		Transpose(rows-h, cols, dst[h:], dstStride, src[h*srcStride:], srcStride)
	default:
		transposeVector(rows, cols, dst, dstStride, src, srcStride)
	}
}

func transposeGo(rows, cols int, dst []float64, dstStride int, src []float64, srcStride int) {
	i := 0
	for ; i < rows-3; i += 4 {
		s0, s1, s2, s3 := row(src, srcStride, i, cols), row(src, srcStride, i+1, cols), row(src, srcStride, i+2, cols), row(src, srcStride, i+3, cols)
		for j, v := range s0 {
			d := four(dst, j*dstStride+i)
			d[0], d[1], d[2], d[3] = v, s1[j], s2[j], s3[j]
		}
	}
	for ; i < rows; i++ {
		for j, v := range row(src, srcStride, i, cols) {
			dst[j*dstStride+i] = v
		}
	}
}

// Negligible reports whether an entry of L is so small that it is to be stored as zero.
func Negligible(v float64) bool { return math.Abs(v) < negligible }

// ForwardTrapezoid does rows steps of forward substitution on x, with the columns of a unit lower
// triangle that the rows×len(x) trapezoid U holds.
func ForwardTrapezoid(rows int, x, u []float64, stride int) {
	checkTrapezoid(rows, len(x), u, stride)
	switch {
	case active == plainGo:
		forwardTrapezoidGo(rows, x, u, stride)
	case tooLarge(rows, len(x)):
		h := half(rows)
		ForwardTrapezoid(h, x, u, stride)
		ForwardTrapezoid(rows-h, x[h:], u[h*stride+h:], stride)
	default:
		forwardTrapezoidVector(rows, x, u, stride)
	}
}

func forwardTrapezoidGo(rows int, x, u []float64, stride int) {
	k := 0
	for ; k < rows-3; k += 4 {
		v, at := four(x, k), k*stride+k
		u0, u1, u2 := four(u, at), four(u, at+stride), four(u, at+2*stride)
		x0 := v[0]
		x1 := v[1] - u0[1]*x0
		x2 := v[2] - u0[2]*x0 - u1[2]*x1
		x3 := v[3] - u0[3]*x0 - u1[3]*x1 - u2[3]*x2
		v[1], v[2], v[3] = x1, x2, x3
		addFourRows(x[k+4:], u, at+4, stride, -x0, -x1, -x2, -x3)
	}
	for ; k < rows; k++ {
		axpyGo(-x[k], row(u, stride, k, len(x))[k+1:], x[k+1:])
	}
}

// BackTrapezoid solves for x[:rows] by back substitution with the rows×len(x) trapezoid U,
// whose diagonal counts as ones.
func BackTrapezoid(rows int, x, u []float64, stride int) {
	checkTrapezoid(rows, len(x), u, stride)
	switch {
	case active == plainGo:
		backTrapezoidGo(rows, x, u, stride)
	case tooLarge(rows, len(x)):
		h := half(rows)
		BackTrapezoid(rows-h, x[h:], u[h*stride+h:], stride)
		BackTrapezoid(h, x, u, stride)
	default:
		backTrapezoidVector(rows, x, u, stride)
	}
}

func backTrapezoidGo(rows int, x, u []float64, stride int) {
	k := rows - 4
	for ; k >= 0; k -= 4 {
		v, at := four(x, k), k*stride+k
		s0, s1, s2, s3 := dotFourRows(u, at+4, stride, x[k+4:])
		u0, u1, u2 := four(u, at), four(u, at+stride), four(u, at+2*stride)
		x3 := v[3] - s3
		x2 := v[2] - s2 - u2[3]*x3
		x1 := v[1] - s1 - u1[3]*x3 - u1[2]*x2
		x0 := v[0] - s0 - u0[3]*x3 - u0[2]*x2 - u0[1]*x1
		v[0], v[1], v[2], v[3] = x0, x1, x2, x3
	}
	for k += 3; k >= 0; k-- {
		x[k] -= dotGo(x[k+1:], u[k*stride+k+1:])
	}
}
