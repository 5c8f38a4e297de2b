package kkt

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/program"
)

// sparseFactors keeps Δy for the rows of A, and factors the quasi-definite matrix
//
//	⎡ P + ρI + W_bounds    Aᵀ      ⎤
//	⎣ A                  −W_rows⁻¹ ⎦
type sparseFactors struct {
	ldl         ldl.Factors
	diagonal    []float64 // ρ + W_bounds
	switchedOff bool      // some row has no weight
}

// analyze reports whether sparse factors cost less than dense ones, and there is room for them.
func (f *sparseFactors) analyze(g *program.Program, room *arena.Arena, outlook Outlook) bool {
	budget := denseCost(g)
	if !mayBeatDense(g, outlook, budget) {
		return false
	}
	a := g.A.Sparse
	a.Cols = g.N
	if !f.ldl.Analyze(g.P.Sparse, a, room) || f.ldl.Cost() >= budget {
		return false
	}
	return f.ldl.Carve(room)
}

func (f *sparseFactors) factor(e *equations, shift float64) bool {
	g := e.program
	copy(f.diagonal, e.Rho)
	asm.Axpy(1, e.Weights[g.M:], f.diagonal)
	f.switchedOff = asm.CountNonzeros(e.Weights[:g.M]) < g.M
	if e.precise {
		return f.ldl.FactorTwofold(f.diagonal, e.Inverses[:g.M], shift) || f.ldl.Definite(f.diagonal, e.Inverses[:g.M])
	}
	return f.ldl.Factor(f.diagonal, e.Inverses[:g.M], shift)
}

func (f *sparseFactors) solve(e *equations, d, rhs *program.Point) {
	m := e.program.M
	copy(d.X, rhs.X)
	asm.Axpy(1, rhs.Y[m:], d.X)
	asm.Mul(d.Y[:m], rhs.Y[:m], e.Inverses[:m])
	if e.precise {
		f.ldl.SolveTwofold(d.X, d.Y[:m])
	} else {
		f.ldl.Solve(d.X, d.Y[:m])
	}
	for i := 0; f.switchedOff && i < m; i++ {
		if e.Weights[i] == 0 {
			d.Y[i] = 0
		}
	}
	asm.Combine(d.Y[m:], 1, e.Weights[m:], d.X, -1, rhs.Y[m:])
}

// rounding has no cheap bound: pivots of both signs can cancel.
func (f *sparseFactors) rounding() float64 { return math.Inf(1) }
