package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A program is a problem with its rows and bounds stacked into one list of m + n constraints:
//
//	minimize ½xᵀPx + qᵀx  subject to  lower ≤ Cx ≤ upper,  C = [A; I]
//
// A missing limit is an infinity. The solver holds two: the caller's, and a scaled copy.
type program struct {
	n, m         int
	p, a         matrix
	q            []float64
	lower, upper []float64

	// The products at the point last given to multiply.
	px, cx, aty []float64
	descent     []float64 // −(Px + q + Cᵀy)

	// The magnitudes that were summed, at the point last given to multiplyWithTerms.
	rowTerms    []float64 // |C||x|
	columnTerms []float64 // |P||x| + |q| + |C|ᵀ|y|
	atyTerms    []float64 // |A|ᵀ|y|

	largestColumnTerms float64
	gapTerms           float64 // |x|ᵀcolumnTerms
}

func (g *program) carve(n, m int, room *arena.Arena) {
	g.n, g.m = n, m
	g.q, g.px, g.aty, g.descent = room.Floats(n), room.Floats(n), room.Floats(n), room.Floats(n)
	g.lower, g.upper, g.cx = room.Floats(m+n), room.Floats(m+n), room.Floats(m+n)
	g.rowTerms, g.columnTerms, g.atyTerms = room.Floats(m+n), room.Floats(n), room.Floats(n)
}

// A point is x and a multiplier for each stacked constraint.
type point struct{ x, y []float64 }

func (pt *point) carve(n, m int, room *arena.Arena) { pt.x, pt.y = room.Floats(n), room.Floats(m+n) }

func (pt *point) set(from *point) {
	copy(pt.x, from.x)
	copy(pt.y, from.y)
}

func (pt *point) clear() {
	clear(pt.x)
	clear(pt.y)
}

func (pt *point) add(alpha float64, d *point) {
	asm.Axpy(alpha, d.x, pt.x)
	asm.Axpy(alpha, d.y, pt.y)
}

func (pt *point) scale(alpha float64) {
	scale(alpha, pt.x)
	scale(alpha, pt.y)
}

func (pt *point) dot(other *point) float64 { return asm.Dot(pt.x, other.x) + asm.Dot(pt.y, other.y) }

// constrain sets dst ← Cx.
func (g *program) constrain(dst, x []float64) {
	g.a.mulVec(dst[:g.m], x)
	copy(dst[g.m:], x)
}

// gather sets dst ← Cᵀy.
func (g *program) gather(dst, y []float64) {
	g.a.mulTransVec(dst, y[:g.m])
	asm.Axpy(1, y[g.m:], dst)
}

func (g *program) multiply(pt *point) {
	g.p.mulVec(g.px, pt.x)
	g.constrain(g.cx, pt.x)
	g.a.mulTransVec(g.aty, pt.y[:g.m])
}

func (g *program) multiplyWithTerms(pt *point) {
	g.p.mulVecTerms(g.px, g.columnTerms, pt.x)
	g.a.mulVecTerms(g.cx[:g.m], g.rowTerms[:g.m], pt.x)
	g.a.mulTransVecTerms(g.aty, g.atyTerms, pt.y[:g.m])
	copy(g.cx[g.m:], pt.x)
	g.largestColumnTerms, g.gapTerms = asm.CompleteTerms(g.columnTerms, g.rowTerms[g.m:], pt.x, g.q, g.atyTerms, pt.y[g.m:])
}

// multiplierTerms returns the least multiplier of constraint k that would equal the terms of some variable.
func (g *program) multiplierTerms(k int) float64 {
	if k >= g.m {
		return g.columnTerms[k-g.m]
	}
	least := math.Inf(1)
	if g.a.compressed {
		columns, values := g.a.entries(k)
		for i, j := range columns {
			least = lesser(least, g.columnTerms[j]/math.Abs(values[i]))
		}
		return least
	}
	for j, entry := range g.a.Row(k) {
		least = lesser(least, g.columnTerms[j]/math.Abs(entry))
	}
	return least
}

// pressed returns the limit of constraint k that a multiplier of y's sign presses on.
func (g *program) pressed(k int, y float64) float64 {
	if y > 0 {
		return g.upper[k]
	}
	return g.lower[k]
}

// A gauge holds the three optimality measures of a point, each with its scale.
type gauge struct {
	primal, dual, gap                float64
	primalScale, dualScale, gapScale float64

	xPx, qx, support float64 // the terms of the gap
	pressing         float64 // the magnitudes of the support's terms
	slope            float64 // the larger of ‖Px‖∞ and ‖q‖∞
	sums             units   // ‖x‖₁ and ‖y‖₁
}

// gauge measures the point whose products are in place, and sets g.descent.
// A NaN or an overflow anywhere leaves a measure that is not finite.
func (g *program) gauge(pt *point) gauge {
	primal := asm.MeasurePrimal(g.cx, g.lower, g.upper, pt.y)
	dual := asm.MeasureDual(g.descent, pt.x, g.px, g.q, g.aty, pt.y[g.m:])
	e := gauge{
		primal: primal.Violation + 0*primal.Norm, primalScale: primal.Norm,
		dual: dual.Residual, dualScale: greater(dual.Slope, dual.Reaction),
		pressing: primal.Pressing, slope: dual.Slope, sums: units{dual.SumX, primal.SumY},
	}
	e.setGap(dual.XPx, dual.Qx, primal.Support)
	return e
}

func (e *gauge) setGap(xPx, qx, support float64) {
	e.xPx, e.qx, e.support = xPx, qx, support
	e.gap = math.Abs(xPx + qx + support)
	e.gapScale = greater(math.Abs(xPx), greater(math.Abs(qx), math.Abs(support)))
}

// limitSize returns the largest finite limit, but at most 1. What would be rounding beside
// ordinary numbers is not when all of them are tiny.
func (g *program) limitSize() float64 {
	size := 0.0
	for k, lower := range g.lower {
		for _, limit := range [...]float64{lower, g.upper[k]} {
			if finite(limit) {
				size = greater(size, math.Abs(limit))
			}
		}
		if size >= 1 {
			return 1
		}
	}
	return size
}
