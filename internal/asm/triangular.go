package asm

// Forward sets b ← L⁻¹b from the lower triangle of l.
func Forward(b, l []float64, stride int) { ForwardFrom(b, b, l, stride) }

// ForwardFrom sets x ← L⁻¹b, and returns xᵀx. x may be b.
func ForwardFrom(x, b, l []float64, stride int) (squares float64) {
	CheckMatrix(len(x), len(x), l, stride)
	switch {
	case len(b) != len(x):
		panic(badLength)
	case active == plainGo:
		return forwardGo(0, x, b, l, stride)
	case len(x) <= band:
		return forwardVector(0, x, b, l, stride)
	}
	for top := 0; top < len(x); top += band {
		squares += forwardBand(top, x[:min(top+band, len(x))], b, l, stride)
	}
	return squares
}

// forwardBand lets the scheduler in between two bands.
//
//go:noinline
func forwardBand(top int, x, b, l []float64, stride int) float64 {
	return forwardVector(top, x, b, l, stride)
}

// forwardGo solves for entries top to len(x), given those before them, and returns the sum of their squares.
func forwardGo(top int, x, b, l []float64, stride int) (squares float64) {
	known, rhs, rows := cursorOf(x), cursorOf(b), cursorOf(l)
	i := top
	for ; i < len(x)-3; i += 4 {
		l0 := rows.from(i * stride)
		l1 := l0.from(stride)
		l2 := l1.from(stride)
		l3 := l2.from(stride)
		given := rhs.four(i)
		x0, x1, x2, x3 := given[0], given[1], given[2], given[3]
		for j := 0; j < i; j += 4 {
			v, p, q, r, s := known.four(j), l0.four(j), l1.four(j), l2.four(j), l3.four(j)
			v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
			x0 -= p[0]*v0 + p[1]*v1 + p[2]*v2 + p[3]*v3
			x1 -= q[0]*v0 + q[1]*v1 + q[2]*v2 + q[3]*v3
			x2 -= r[0]*v0 + r[1]*v1 + r[2]*v2 + r[3]*v3
			x3 -= s[0]*v0 + s[1]*v1 + s[2]*v2 + s[3]*v3
		}
		p, q, r, s := l0.four(i), l1.four(i), l2.four(i), l3.four(i)
		x0 *= 1 / p[0]
		x1 = (x1 - q[0]*x0) * (1 / q[1])
		x2 = (x2 - r[0]*x0 - r[1]*x1) * (1 / r[2])
		x3 = (x3 - s[0]*x0 - s[1]*x1 - s[2]*x2) * (1 / s[3])
		solved := known.four(i)
		solved[0], solved[1], solved[2], solved[3] = x0, x1, x2, x3
		squares += x0*x0 + x1*x1 + x2*x2 + x3*x3
	}
	for ; i < len(x); i++ {
		li, xi := rows.from(i*stride), *rhs.at(i)
		for j := range i {
			xi -= *li.at(j) * *known.at(j)
		}
		xi *= 1 / *li.at(i)
		*known.at(i) = xi
		squares += xi * xi
	}
	return squares
}

// Back sets b ← L⁻ᵀb from the lower triangle of l.
func Back(b, l []float64, stride int) { BackFrom(b, b, l, stride) }

// BackFrom sets x ← L⁻ᵀb, and returns bᵀb. x may be b.
func BackFrom(x, b, l []float64, stride int) (squares float64) {
	CheckMatrix(len(x), len(x), l, stride)
	switch {
	case len(b) != len(x):
		panic(badLength)
	case active == plainGo:
		return backGo(0, x, b, l, stride)
	case len(x) <= band:
		return backVector(0, x, b, l, stride)
	}
	for top := (len(x) - 1) / band * band; top >= 0; top -= band {
		squares += backBand(top, x[:min(top+band, len(x))], b, l, stride)
		b = nil
	}
	return squares
}

// backBand lets the scheduler in between two bands.
//
//go:noinline
func backBand(top int, x, b, l []float64, stride int) float64 {
	return backVector(top, x, b, l, stride)
}

// backGo copies b, which may be empty, to x and returns bᵀb. It then solves for
// entries len(x) down to top, and takes them out of those before.
func backGo(top int, x, b, l []float64, stride int) (squares float64) {
	rest, rows := cursorOf(x), cursorOf(l)
	for j := 0; j < len(b)-3; j += 4 {
		from, to := cursorOf(b).four(j), rest.four(j)
		v0, v1, v2, v3 := from[0], from[1], from[2], from[3]
		to[0], to[1], to[2], to[3] = v0, v1, v2, v3
		squares += v0*v0 + v1*v1 + v2*v2 + v3*v3
	}
	for j := len(b) &^ 3; j < len(b); j++ {
		*rest.at(j) = b[j]
		squares += b[j] * b[j]
	}
	// The rows past the last whole four go first, so that every later rectangle is made of fours.
	i := len(x) - 1
	for ; i >= top && i&3 != 3; i-- {
		li := rows.from(i * stride)
		xi := *rest.at(i) * (1 / *li.at(i))
		*rest.at(i) = xi
		j := 0
		for ; j < i-3; j += 4 {
			d, p := rest.four(j), li.four(j)
			d[0], d[1], d[2], d[3] = d[0]-xi*p[0], d[1]-xi*p[1], d[2]-xi*p[2], d[3]-xi*p[3]
		}
		for ; j < i; j++ {
			*rest.at(j) -= xi * *li.at(j)
		}
	}
	for i -= 3; i >= top; i -= 4 {
		l0 := rows.from(i * stride)
		l1 := l0.from(stride)
		l2 := l1.from(stride)
		l3 := l2.from(stride)
		solved, p, q, r, s := rest.four(i), l0.four(i), l1.four(i), l2.four(i), l3.four(i)
		x3 := solved[3] * (1 / s[3])
		x2 := (solved[2] - s[2]*x3) * (1 / r[2])
		x1 := (solved[1] - s[1]*x3 - r[1]*x2) * (1 / q[1])
		x0 := (solved[0] - s[0]*x3 - r[0]*x2 - q[0]*x1) * (1 / p[0])
		solved[0], solved[1], solved[2], solved[3] = x0, x1, x2, x3
		for j := i - 4; j >= 0; j -= 4 {
			d, p, q, r, s := rest.four(j), l0.four(j), l1.four(j), l2.four(j), l3.four(j)
			d[3] -= s[3]*x3 + r[3]*x2 + q[3]*x1 + p[3]*x0
			d[2] -= s[2]*x3 + r[2]*x2 + q[2]*x1 + p[2]*x0
			d[1] -= s[1]*x3 + r[1]*x2 + q[1]*x1 + p[1]*x0
			d[0] -= s[0]*x3 + r[0]*x2 + q[0]*x1 + p[0]*x0
		}
	}
	return squares
}
