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
	words       []uint64  // scratch for its analysis
	loaded      bool      // it has the values of P and A
	diagonal    []float64 // ρ + W_bounds
	switchedOff bool      // some row has no weight
}

// analyze reports whether sparse factors cost less than dense ones, and there is room for them.
func (f *sparseFactors) analyze(g *program.Program, room *arena.Arena, outlook Outlook) bool {
	budget := denseCost(g)
	if !mayBeatDense(g, outlook, budget) {
		return false
	}
	return f.ldl.Analyze(g.N, &g.P.Sparse, &g.A.Sparse, budget, f.words, room)
}

func (f *sparseFactors) factor(e *equations, shift float64) bool {
	g := e.program
	if !f.loaded {
		f.ldl.Load(&g.P.Sparse, &g.A.Sparse)
		f.loaded = true
	}
	copy(f.diagonal, e.Rho)
	asm.Axpy(1, e.Weights[g.M:], f.diagonal)
	f.switchedOff = asm.CountNonzeros(e.Weights[:g.M]) < g.M
	return f.ldl.Factor(f.diagonal, e.Inverses[:g.M], shift)
}

func (f *sparseFactors) solve(e *equations, d, rhs *program.Point) {
	m := e.program.M
	copy(d.X, rhs.X)
	asm.Axpy(1, rhs.Y[m:], d.X)
	asm.Mul(d.Y[:m], rhs.Y[:m], e.Inverses[:m])
	f.ldl.Solve(d.X, d.Y[:m])
	for i := 0; f.switchedOff && i < m; i++ {
		if e.Weights[i] == 0 {
			d.Y[i] = 0
		}
	}
	asm.Combine(d.Y[m:], 1, e.Weights[m:], d.X, -1, rhs.Y[m:])
}

// rounding has no cheap bound: pivots of both signs can cancel.
func (f *sparseFactors) rounding() float64 { return math.Inf(1) }
