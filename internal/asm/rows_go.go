package asm

// The Go kernels are bound by the number of their instructions. So their loops take four entries
// at a time through array pointers. Each load then has a constant offset, which saves an addition
// on 32-bit ARM, RISC-V and MIPS, and no entry has a bounds check of its own. A cursor spares the rows theirs too.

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
	if len(x) == 0 {
		return 0, 0, 0, 0
	}
	a0 := cursorOf(a).from(at)
	a1 := a0.from(stride)
	a2 := a1.from(stride)
	a3 := a2.from(stride)
	j := 0
	for ; j < len(x)-3; j += 4 {
		v, p, q, r, s := cursorOf(x).four(j), a0.four(j), a1.four(j), a2.four(j), a3.four(j)
		v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
		s0 += p[0]*v0 + p[1]*v1 + p[2]*v2 + p[3]*v3
		s1 += q[0]*v0 + q[1]*v1 + q[2]*v2 + q[3]*v3
		s2 += r[0]*v0 + r[1]*v1 + r[2]*v2 + r[3]*v3
		s3 += s[0]*v0 + s[1]*v1 + s[2]*v2 + s[3]*v3
	}
	for ; j < len(x); j++ {
		v := *cursorOf(x).at(j)
		s0 += *a0.at(j) * v
		s1 += *a1.at(j) * v
		s2 += *a2.at(j) * v
		s3 += *a3.at(j) * v
	}
	return s0, s1, s2, s3
}

// addFourRows adds to dst the multiples y of the four rows that start at a[at].
func addFourRows(dst, a []float64, at, stride int, y0, y1, y2, y3 float64) {
	if len(dst) == 0 {
		return
	}
	a0 := cursorOf(a).from(at)
	a1 := a0.from(stride)
	a2 := a1.from(stride)
	a3 := a2.from(stride)
	j := 0
	for ; j < len(dst)-3; j += 4 {
		d, p, q, r, s := cursorOf(dst).four(j), a0.four(j), a1.four(j), a2.four(j), a3.four(j)
		d[0] += p[0]*y0 + q[0]*y1 + r[0]*y2 + s[0]*y3
		d[1] += p[1]*y0 + q[1]*y1 + r[1]*y2 + s[1]*y3
		d[2] += p[2]*y0 + q[2]*y1 + r[2]*y2 + s[2]*y3
		d[3] += p[3]*y0 + q[3]*y1 + r[3]*y2 + s[3]*y3
	}
	for ; j < len(dst); j++ {
		*cursorOf(dst).at(j) += *a0.at(j)*y0 + *a1.at(j)*y1 + *a2.at(j)*y2 + *a3.at(j)*y3
	}
}
