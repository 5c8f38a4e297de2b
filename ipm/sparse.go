package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/ldl"
)

// sparseFactors keeps Δy for the rows of A, and factors the quasi-definite matrix
//
//	⎡ P + ρI + W_bounds    Aᵀ      ⎤
//	⎣ A                  −W_rows⁻¹ ⎦
type sparseFactors struct {
	program  *program
	ldl      ldl.Factors
	diagonal []float64 // ρ + W_bounds
	precise  bool
}

// analyze reports whether there is room for the factors, and an iteration would cost less than budget.
func (f *sparseFactors) analyze(g *program, room *arena.Arena, budget float64) bool {
	if g.p.Rows > 0 && !g.p.compressed || g.m > 0 && !g.a.compressed || float64(g.n+g.m)*leastNodeCost > budget {
		return false
	}
	f.program, f.diagonal = g, room.Floats(g.n)
	a := g.a.sparse()
	a.Cols = g.n
	return f.ldl.Analyze(g.p.sparse(), a, room) && f.ldl.Cost() < budget && f.ldl.Carve(room) && f.ldl.CarveTwofold(room)
}

func (f *sparseFactors) factor(w *weights, shift float64) bool {
	g := f.program
	for j, bound := range w.of[g.m:] {
		f.diagonal[j] = w.rho[j] + bound
	}
	if f.precise {
		return f.ldl.FactorTwofold(g.p.value, g.a.value, f.diagonal, w.inverses[:g.m], shift) ||
			f.ldl.Definite(g.p.value, g.a.value, f.diagonal, w.inverses[:g.m])
	}
	return f.ldl.Factor(g.p.value, g.a.value, f.diagonal, w.inverses[:g.m], shift)
}

func (f *sparseFactors) solve(w *weights, d, rhs *point) {
	m := f.program.m
	for j, r := range rhs.x {
		d.x[j] = r + rhs.y[m+j]
	}
	for i, t := range rhs.y[:m] {
		d.y[i] = t * w.inverses[i]
	}
	if f.precise {
		f.ldl.SolveTwofold(d.x, d.y[:m])
	} else {
		f.ldl.Solve(d.x, d.y[:m])
	}
	for i, weight := range w.of[:m] {
		if weight == 0 {
			d.y[i] = 0
		}
	}
	for j, x := range d.x {
		d.y[m+j] = w.of[m+j]*x - rhs.y[m+j]
	}
}

// rounding has no cheap bound: pivots of both signs can cancel.
func (f *sparseFactors) rounding() float64 { return math.Inf(1) }
