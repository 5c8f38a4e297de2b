package asm

// The Go kernels are bound by the number of their instructions. So their loops take four entries
// at a time through array pointers. Each load then has a constant offset, which saves an addition
// on 32-bit ARM, RISC-V and MIPS, and no entry has a bounds check of its own.

// row returns the first n entries of row i. The compiler then knows their
// number and capacity, and drops the bounds checks from a loop over them.
func row(a []float64, stride, i, n int) []float64 { return span(a, i*stride, n) }

// span is row for the entries from a[at].
func span(a []float64, at, n int) []float64 { return a[at : at+n : at+n] }

// four returns the entries from x[i] to x[i+3].
func four(x []float64, i int) *[4]float64 { return (*[4]float64)(x[i : i+4 : i+4]) }

func eight(x []float64, i int) *[8]float64 { return (*[8]float64)(x[i : i+8 : i+8]) }

// dotFourRows returns the products of x with the four rows that start at a[at].
func dotFourRows(a []float64, at, stride int, x []float64) (s0, s1, s2, s3 float64) {
	n := len(x)
	// Once n is known to be positive, the compiler need not allow for each row being empty.
	if n == 0 {
		return 0, 0, 0, 0
	}
	x = x[:n:n]
	a0, a1, a2, a3 := span(a, at, n), span(a, at+stride, n), span(a, at+2*stride, n), span(a, at+3*stride, n)
	for j := 0; j < n-3; j += 4 {
		v, p, q, r, s := four(x, j), four(a0, j), four(a1, j), four(a2, j), four(a3, j)
		v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
		s0 += p[0]*v0 + p[1]*v1 + p[2]*v2 + p[3]*v3
		s1 += q[0]*v0 + q[1]*v1 + q[2]*v2 + q[3]*v3
		s2 += r[0]*v0 + r[1]*v1 + r[2]*v2 + r[3]*v3
		s3 += s[0]*v0 + s[1]*v1 + s[2]*v2 + s[3]*v3
	}
	for j := n &^ 3; j < n; j++ {
		s0 += a0[j] * x[j]
		s1 += a1[j] * x[j]
		s2 += a2[j] * x[j]
		s3 += a3[j] * x[j]
	}
	return s0, s1, s2, s3
}

// addFourRows adds to dst the multiples y of the four rows that start at a[at].
func addFourRows(dst, a []float64, at, stride int, y0, y1, y2, y3 float64) {
	n := len(dst)
	if n == 0 {
		return
	}
	dst = dst[:n:n]
	a0, a1, a2, a3 := span(a, at, n), span(a, at+stride, n), span(a, at+2*stride, n), span(a, at+3*stride, n)
	for j := 0; j < n-3; j += 4 {
		d, p, q, r, s := four(dst, j), four(a0, j), four(a1, j), four(a2, j), four(a3, j)
		d[0] += p[0]*y0 + q[0]*y1 + r[0]*y2 + s[0]*y3
		d[1] += p[1]*y0 + q[1]*y1 + r[1]*y2 + s[1]*y3
		d[2] += p[2]*y0 + q[2]*y1 + r[2]*y2 + s[2]*y3
		d[3] += p[3]*y0 + q[3]*y1 + r[3]*y2 + s[3]*y3
	}
	for j := n &^ 3; j < n; j++ {
		dst[j] += a0[j]*y0 + a1[j]*y1 + a2[j]*y2 + a3[j]*y3
	}
}
