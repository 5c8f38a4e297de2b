package asm

// Forward sets b ← L⁻¹b from the lower triangle of l.
func Forward(b, l []float64, stride int) {
	CheckMatrix(len(b), len(b), l, stride)
	switch {
	case active == plainGo:
		forwardGo(0, b, l, stride)
	case len(b) <= band:
		forwardVector(0, b, l, stride)
	default:
		for top := 0; top < len(b); top += band {
			forwardBand(top, b[:min(top+band, len(b))], l, stride)
		}
	}
}

// forwardBand lets the scheduler in between two bands.
//
//go:noinline
func forwardBand(top int, b, l []float64, stride int) { forwardVector(top, b, l, stride) }

// forwardGo solves for entries top to len(b), given those before them.
func forwardGo(top int, b, l []float64, stride int) {
	i := top
	for ; i+4 <= len(b); i += 4 {
		l0, l1, l2, l3 := row(l, stride, i, i+1), row(l, stride, i+1, i+2), row(l, stride, i+2, i+3), row(l, stride, i+3, i+4)
		r0, r1, r2, r3 := 1/l0[i], 1/l1[i+1], 1/l2[i+2], 1/l3[i+3]
		x := (*[4]float64)(b[i:])
		x0, x1, x2, x3 := x[0], x[1], x[2], x[3]
		for j, v := range b[:i] {
			x0 -= l0[j] * v
			x1 -= l1[j] * v
			x2 -= l2[j] * v
			x3 -= l3[j] * v
		}
		x0 *= r0
		x1 = (x1 - l1[i]*x0) * r1
		x2 = (x2 - l2[i]*x0 - l2[i+1]*x1) * r2
		x3 = (x3 - l3[i]*x0 - l3[i+1]*x1 - l3[i+2]*x2) * r3
		x[0], x[1], x[2], x[3] = x0, x1, x2, x3
	}
	for ; i < len(b); i++ {
		li, x := row(l, stride, i, i+1), b[i]
		for j, v := range b[:i] {
			x -= li[j] * v
		}
		b[i] = x * (1 / li[i])
	}
}

// Back sets b ← L⁻ᵀb from the lower triangle of l.
func Back(b, l []float64, stride int) {
	CheckMatrix(len(b), len(b), l, stride)
	switch {
	case active == plainGo:
		backGo(0, b, l, stride)
	case len(b) <= band:
		backVector(0, b, l, stride)
	default:
		for top := (len(b) - 1) / band * band; top >= 0; top -= band {
			backBand(top, b[:min(top+band, len(b))], l, stride)
		}
	}
}

// backBand lets the scheduler in between two bands.
//
//go:noinline
func backBand(top int, b, l []float64, stride int) { backVector(top, b, l, stride) }

// backGo solves for entries len(b) down to top, and takes them out of those before.
func backGo(top int, b, l []float64, stride int) {
	i := len(b) - 4
	for ; i >= top; i -= 4 {
		x, at := four(b, i), i*stride+i
		l0, l1, l2, l3 := span(l, at, 1), span(l, at+stride, 2), span(l, at+2*stride, 3), span(l, at+3*stride, 4)
		x3 := x[3] * (1 / l3[3])
		x2 := (x[2] - l3[2]*x3) * (1 / l2[2])
		x1 := (x[1] - l3[1]*x3 - l2[1]*x2) * (1 / l1[1])
		x0 := (x[0] - l3[0]*x3 - l2[0]*x2 - l1[0]*x1) * (1 / l0[0])
		x[0], x[1], x[2], x[3] = x0, x1, x2, x3
		addFourRows(b[:i], l, i*stride, stride, -x0, -x1, -x2, -x3)
	}
	for i += 3; i >= top; i-- {
		x := b[i] * (1 / l[i*stride+i])
		b[i] = x
		for j, v := range row(l, stride, i, i) {
			b[j] -= x * v
		}
	}
}
