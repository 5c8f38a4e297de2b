package asm

const (
	// largestUnpacked is the widest A whose gramDepth rows take half of a small
	// second-level cache.
	largestUnpacked = 256
	// Rows that are a multiple of collidingStride apart share two sets of the
	// first-level cache.
	collidingStride = 256
	// Up to smallGram columns, no slab would have enough tiles to repay its packing.
	smallGram = 2 * slabRows
)

// AddGram adds Aᵀ·diag(w)·A to the lower triangle of the n×n matrix C.
// A is len(w)×n.
func AddGram(n int, c []float64, cStride int, a []float64, aStride int, w []float64) {
	CheckMatrix(n, n, c, cStride)
	CheckMatrix(len(w), n, a, aStride)
	switch {
	case n == 0 || len(w) == 0:
	case active == plainGo:
		addGramGo(0, n, c, cStride, a, aStride, w)
	case n <= smallGram && len(w) <= gramDepth:
		addGramVector(0, n, c, cStride, a, aStride, w)
	default:
		for k := 0; k < len(w); k += gramDepth {
			a, w := a[k*aStride:], w[k:min(k+gramDepth, len(w))]
			if needsPacking(n, aStride) {
				addGramInSlabs(n, c, cStride, a, aStride, w)
				continue
			}
			for top := 0; top < n; top += band {
				addGramVector(top, min(top+band, n), c, cStride, a, aStride, w)
			}
		}
	}
}

// needsPacking reports whether the tiles would wait for A where it lies. Those of
// AVX-512 do twice the work for each cache line, and do not. The sums are the
// same either way, to the bit.
func needsPacking(n, stride int) bool {
	return active != avx512 && (n > largestUnpacked || n > smallGram && stride%collidingStride == 0)
}

// addGramInSlabs leaves to the unpacked kernel only the triangles along the
// diagonal, and the few rows that no slab covers.
func addGramInSlabs(n int, c []float64, cStride int, a []float64, aStride int, w []float64) {
	last := n - n%slabTileColumns
	top := (last-1)%slabRows + 1
	addGramVector(0, top, c, cStride, a, aStride, w)
	for ; top < last; top += slabRows {
		addSlabVector(top, c, cStride, a, aStride, w)
		addGramVector(0, slabRows, c[top*cStride+top:], cStride, a[top:], aStride, w)
	}
	addGramVector(last, n, c, cStride, a, aStride, w)
}

// addGramGo updates rows top to bottom of C, two at a time, with four rows of A at a time.
func addGramGo(top, bottom int, c []float64, cStride int, a []float64, aStride int, w []float64) {
	k := 0
	for ; k+4 <= len(w); k += 4 {
		addGramOfFour(top, bottom, c, cStride, a[k*aStride:], aStride, (*[4]float64)(w[k:]))
	}
	for ; k < len(w); k++ {
		ak := row(a, aStride, k, bottom)
		for i := top; i < bottom; i++ {
			axpyGo(w[k]*ak[i], ak[:i+1], c[i*cStride:])
		}
	}
}

func addGramOfFour(top, bottom int, c []float64, cStride int, a []float64, aStride int, w *[4]float64) {
	a0, a1, a2, a3 := row(a, aStride, 0, bottom), row(a, aStride, 1, bottom), row(a, aStride, 2, bottom), row(a, aStride, 3, bottom)
	i := top
	for ; i+2 <= bottom; i += 2 {
		f0, f1, f2, f3 := w[0]*a0[i], w[1]*a1[i], w[2]*a2[i], w[3]*a3[i]
		g0, g1, g2, g3 := w[0]*a0[i+1], w[1]*a1[i+1], w[2]*a2[i+1], w[3]*a3[i+1]
		c[(i+1)*cStride+i+1] += g0*a0[i+1] + g1*a1[i+1] + g2*a2[i+1] + g3*a3[i+1]
		upper, lower := row(c, cStride, i, i+1), row(c, cStride, i+1, i+1)
		a0, a1, a2, a3 := span(a0, 0, i+1), span(a1, 0, i+1), span(a2, 0, i+1), span(a3, 0, i+1)
		column := func(upper, lower, v0, v1, v2, v3 *float64) {
			s, t := *v0*f0, *v0*g0
			s, t = s+*v1*f1, t+*v1*g1
			s, t = s+*v2*f2, t+*v2*g2
			s, t = s+*v3*f3, t+*v3*g3
			*upper += s
			*lower += t
		}
		n := len(upper)
		for j := 0; j < n-3; j += 4 {
			u, l, p, q, r, s := four(upper, j), four(lower, j), four(a0, j), four(a1, j), four(a2, j), four(a3, j)
			column(&u[0], &l[0], &p[0], &q[0], &r[0], &s[0])
			column(&u[1], &l[1], &p[1], &q[1], &r[1], &s[1])
			column(&u[2], &l[2], &p[2], &q[2], &r[2], &s[2])
			column(&u[3], &l[3], &p[3], &q[3], &r[3], &s[3])
		}
		for j := n &^ 3; j < n; j++ {
			column(&upper[j], &lower[j], &a0[j], &a1[j], &a2[j], &a3[j])
		}
	}
	if i < bottom {
		f0, f1, f2, f3 := w[0]*a0[i], w[1]*a1[i], w[2]*a2[i], w[3]*a3[i]
		last := row(c, cStride, i, bottom)
		for j := range last {
			last[j] += f0*a0[j] + f1*a1[j] + f2*a2[j] + f3*a3[j]
		}
	}
}

// addSlabGo updates the slabRows rows of C from row top, left of column top.
func addSlabGo(top int, c []float64, cStride int, a []float64, aStride int, w []float64) {
	for k, wk := range w {
		for i := top; i < top+slabRows; i++ {
			axpyGo(wk*a[k*aStride+i], row(a, aStride, k, top), c[i*cStride:])
		}
	}
}
