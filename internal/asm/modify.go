package asm

// ModifyTrapezoid is the vector work of a rank-one change of LDLᵀ, on the len(p)×len(w) trapezoid U.
// For each row k in turn, and each j > k, it sets wⱼ ← wⱼ − pₖuₖⱼ and then uₖⱼ ← uₖⱼ + βₖwⱼ.
// It leaves w[:len(p)] as scratch space.
func ModifyTrapezoid(w, u []float64, stride int, p, beta []float64) {
	checkTrapezoid(len(p), len(w), u, stride)
	switch {
	case len(beta) != len(p):
		panic(badLength)
	case active == plainGo:
		modifyTrapezoidGo(w, u, stride, p, beta)
	case tooLarge(len(p), len(w)):
		h := half(len(p))
		ModifyTrapezoid(w, u, stride, p[:h], beta[:h])
		ModifyTrapezoid(w[h:], u[h*stride+h:], stride, p[h:], beta[h:])
	default:
		modifyTrapezoidVector(w, u, stride, p, beta)
	}
}

// modifyTrapezoidGo takes the rows in pairs. The second of a pair starts in the scratch space.
func modifyTrapezoidGo(w, u []float64, stride int, p, beta []float64) {
	k := 0
	for ; k+1 < len(p); k += 2 {
		p0, p1, beta0, beta1 := p[k], p[k+1], beta[k], beta[k+1]
		rest := w[k+1:]
		u0, u1 := span(u, k*stride+k+1, len(rest)), span(u, (k+1)*stride+k+1, len(rest))
		for j, x := range rest {
			v0, v1 := u0[j], u1[j]
			x -= p0 * v0
			u0[j] = v0 + beta0*x
			x -= p1 * v1
			u1[j], rest[j] = v1+beta1*x, x
		}
	}
	if k < len(p) {
		rest := w[k+1:]
		last := span(u, k*stride+k+1, len(rest))
		axpyGo(-p[k], last, rest)
		axpyGo(beta[k], rest, last)
	}
}
