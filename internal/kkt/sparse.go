package kkt

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/program"
)

// sparseFactors keeps Δy for the rows of A, and factors the quasi-definite matrix
//
//	⎡ P + ρI + W_bounds    Aᵀ      ⎤
//	⎣ A                  −W_rows⁻¹ ⎦
type sparseFactors struct {
	ldl      ldl.Factors
	diagonal []float64 // ρ + W_bounds
	precise  bool
}

// analyze reports whether there is room for the factors, and an iteration would cost less than budget.
func (f *sparseFactors) analyze(g *program.Program, room *arena.Arena, budget float64) bool {
	if g.P.Rows > 0 && !g.P.Compressed || g.M > 0 && !g.A.Compressed || float64(g.N+g.M)*leastNodeCost > budget {
		return false
	}
	f.diagonal = room.Floats(g.N)
	a := g.A.Sparse
	a.Cols = g.N
	if !f.ldl.Analyze(g.P.Sparse, a, room) || f.ldl.Cost() >= budget {
		return false
	}
	return f.ldl.Carve(room) && f.ldl.CarveTwofold(room)
}

func (f *sparseFactors) factor(e *equations, shift float64) bool {
	g := e.program
	for j, bound := range e.Weights[g.M:] {
		f.diagonal[j] = e.Rho[j] + bound
	}
	if f.precise {
		return f.ldl.FactorTwofold(g.P.Sparse.Data, g.A.Sparse.Data, f.diagonal, e.Inverses[:g.M], shift) ||
			f.ldl.Definite(g.P.Sparse.Data, g.A.Sparse.Data, f.diagonal, e.Inverses[:g.M])
	}
	return f.ldl.Factor(g.P.Sparse.Data, g.A.Sparse.Data, f.diagonal, e.Inverses[:g.M], shift)
}

func (f *sparseFactors) solve(e *equations, d, rhs *program.Point) {
	m := e.program.M
	for j, r := range rhs.X {
		d.X[j] = r + rhs.Y[m+j]
	}
	for i, t := range rhs.Y[:m] {
		d.Y[i] = t * e.Inverses[i]
	}
	if f.precise {
		f.ldl.SolveTwofold(d.X, d.Y[:m])
	} else {
		f.ldl.Solve(d.X, d.Y[:m])
	}
	for i, weight := range e.Weights[:m] {
		if weight == 0 {
			d.Y[i] = 0
		}
	}
	for j, x := range d.X {
		d.Y[m+j] = e.Weights[m+j]*x - rhs.Y[m+j]
	}
}

// rounding has no cheap bound: pivots of both signs can cancel.
func (f *sparseFactors) rounding() float64 { return math.Inf(1) }
