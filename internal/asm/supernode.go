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
	if len(terms) > 0 {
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

// updateTrapezoidGo updates the columns from from on, with four rows of U at a time.
// It adds the terms if from is 0.
func updateTrapezoidGo(from, cols int, c []float64, cStride int, u []float64, uStride int, w, terms []float64) {
	for i := range terms {
		if from == 0 {
			for k, wk := range w {
				terms[i] += math.Abs(wk * u[k*uStride+i] * u[k*uStride+i])
			}
		}
		first := min(max(from, i), cols)
		to := c[i*cStride+first : i*cStride+cols]
		source := func(k int) (float64, []float64) { return w[k] * u[k*uStride+i], u[k*uStride+first:][:len(to)] }
		k := 0
		for ; k+4 <= len(w); k += 4 {
			f0, u0 := source(k)
			f1, u1 := source(k + 1)
			f2, u2 := source(k + 2)
			f3, u3 := source(k + 3)
			for j := range to {
				to[j] -= f0*u0[j] + f1*u1[j] + f2*u2[j] + f3*u3[j]
			}
		}
		for ; k < len(w); k++ {
			f, uk := source(k)
			axpyGo(-f, uk, to)
		}
	}
}

// FactorTrapezoid does len(pivots) steps of LDLᵀ, without pivoting, on the symmetric matrix whose
// first rows are the trapezoid U plus diag(pivots). It overwrites pivots with D, and U above its
// diagonal with Lᵀ. It does not look at the pivots: after a zero the rest are not finite.
//
// Pivot k gains shifts[k] times the sum of terms[k] and the magnitudes subtracted from it here.
// terms is overwritten.
func FactorTrapezoid(cols int, u []float64, stride int, pivots, terms, shifts []float64) {
	rows := len(pivots)
	checkTrapezoid(rows, cols, u, stride)
	if len(terms) != rows || len(shifts) != rows {
		panic(badLength)
	}
	lanes := activeLanes()
	for k := 0; k < rows; k += lanes {
		end, corner := min(k+lanes, rows), u[k*stride+k:]
		updateTrapezoid(cols-k, corner, stride, u[k:], stride, pivots[:k], terms[k:end])
		if active == plainGo {
			eliminateRowsGo(cols-k, corner, stride, pivots[k:end], terms[k:end], shifts[k:end])
		} else {
			eliminateRowsVector(cols-k, corner, stride, pivots[k:end], terms[k:end], shifts[k:end])
		}
	}
}

// eliminateRowsGo is FactorTrapezoid for no more rows than a vector has lanes.
func eliminateRowsGo(cols int, u []float64, stride int, pivots, terms, shifts []float64) {
	for k := range pivots {
		uk := row(u, stride, k, cols)
		pivots[k] = uk[k] + pivots[k] + shifts[k]*terms[k]
		inverse := 1 / pivots[k]
		for r := k + 1; r < len(pivots); r++ {
			l := uk[r] * inverse
			terms[r] += math.Abs(l * uk[r])
			axpyGo(-l, uk[r:], u[r*stride+r:])
		}
		for j := k + 1; j < cols; j++ {
			uk[j] *= inverse
			if Negligible(uk[j]) {
				uk[j] = 0
			}
		}
	}
}

// SubtractScaledRows subtracts diag(w)·U from C, which are len(w)×cols matrices.
func SubtractScaledRows(cols int, c []float64, cStride int, u []float64, uStride int, w []float64) {
	CheckMatrix(len(w), cols, c, cStride)
	CheckMatrix(len(w), cols, u, uStride)
	switch {
	case cols == 0:
	case active == plainGo:
		subtractScaledRowsGo(cols, c, cStride, u, uStride, w)
	case tooLarge(len(w), cols):
		h := half(len(w))
		SubtractScaledRows(cols, c, cStride, u, uStride, w[:h])
		SubtractScaledRows(cols, c[h*cStride:], cStride, u[h*uStride:], uStride, w[h:])
	default:
		subtractScaledRowsVector(cols, c, cStride, u, uStride, w)
	}
}

func subtractScaledRowsGo(cols int, c []float64, cStride int, u []float64, uStride int, w []float64) {
	for k, wk := range w {
		axpyGo(-wk, row(u, uStride, k, cols), row(c, cStride, k, cols))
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
	for k := range rows {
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
	for k := rows - 1; k >= 0; k-- {
		x[k] -= dotGo(row(u, stride, k, len(x))[k+1:], x[k+1:])
	}
}
