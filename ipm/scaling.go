package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A scaling changes the units of the variables and rows by powers of two, which is exact.
// Stacked constraint k is multiplied by forward[k], and its multiplier by backward[k], the inverse.
// A bound scales as its variable does, so the scaled C is still [A; I].
type scaling struct {
	given, scaled     *program
	forward, backward []float64 // m+n
	count             []float64 // m+n, the nonzeros of each row of A, then of each column
	curvature         float64   // about the largest diagonal entry of the scaled P
}

func (c *scaling) carve(n, m int, room *arena.Arena) {
	c.forward, c.backward, c.count = room.Floats(m+n), room.Floats(m+n), room.Floats(m+n)
}

// keepUnits makes the scaling the identity, with no constraint left out.
func (c *scaling) keepUnits() {
	fill(c.forward, 1)
	fill(c.backward, 1)
	fill(c.count, 1)
}

func (c *scaling) scaleMatrices() {
	cols := c.backward[c.given.m:]
	c.scaled.p.loadScaled(c.given.p.Dense, cols, cols)
	c.scaled.a.loadScaled(c.given.a.Dense, c.forward, cols)
}

// anchored reports whether A or q mentions variable j, so that it has a unit apart from P.
func (c *scaling) anchored(j int) bool { return c.count[c.given.m+j] > 0 || c.given.q[j] != 0 }

// idle reports whether constraint k is an empty row, or bounds a variable that appears nowhere else.
// Its limits have no units in common with the rest, so the iteration does not see them.
func (c *scaling) idle(k int) bool {
	j, p := k-c.given.m, &c.given.p
	return c.count[k] == 0 && (j < 0 || !c.anchored(j) && (p.Rows == 0 || p.Data[j*(p.Stride+1)] == 0))
}

func (c *scaling) scaleVectors() {
	given, scaled := c.given, c.scaled
	asm.Mul(scaled.q, given.q, c.backward[given.m:])
	asm.Mul(scaled.lower, given.lower, c.forward)
	asm.Mul(scaled.upper, given.upper, c.forward)
	for k := range c.count {
		if c.idle(k) {
			scaled.lower[k], scaled.upper[k] = math.Inf(-1), math.Inf(1)
		}
	}
}

func (c *scaling) scale(dst, pt *point) {
	asm.Mul(dst.x, pt.x, c.forward[c.given.m:])
	asm.Mul(dst.y, pt.y, c.backward)
}

// unscale also puts each idle variable as near to zero as its bounds allow.
func (c *scaling) unscale(dst, pt *point) {
	g := c.given
	asm.Mul(dst.x, pt.x, c.backward[g.m:])
	asm.Mul(dst.y, pt.y, c.forward)
	for j := range dst.x {
		if k := g.m + j; c.idle(k) {
			dst.x[j] = max(g.lower[k], min(0, g.upper[k]))
		}
	}
}

// estimate unscales pt into dst, and measures it on the caller's problem from the scaled products.
func (c *scaling) estimate(dst, pt *point) gauge {
	given, scaled, m := c.given, c.scaled, c.given.m
	c.unscale(dst, pt)
	asm.Mul(given.aty, scaled.aty, c.forward[m:])
	asm.Mul(given.cx[:m], scaled.cx[:m], c.backward[:m])
	copy(given.cx[m:], dst.x)
	if asm.Mul(given.px, scaled.px, c.forward[m:]); scaled.p.Rows == 0 {
		given.p.mulVec(given.px, dst.x) // a run may have dropped P
	}
	return given.gauge(dst)
}
