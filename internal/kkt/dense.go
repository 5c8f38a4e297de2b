package kkt

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// denseFactors eliminates Δy, and holds the Cholesky factor of P + ρI + CᵀWC.
type denseFactors struct {
	l     mat.Dense
	noise float64 // the backward error of l

	// A batch of rows of A and their weights, for when many rows have none.
	batch        mat.Dense
	batchWeights []float64
}

// batchRows is deep enough for the kernel to reach most of its rate.
const batchRows = 32

func (f *denseFactors) carve(n, m int, room *arena.Arena) {
	f.batch, f.batchWeights = room.Matrix(min(m, batchRows), n), room.Floats(min(m, batchRows))
}

func (f *denseFactors) factor(e *equations, shift float64) bool {
	g := e.program
	g.P.CopyLower(f.l)
	if g.A.Compressed {
		f.addCompressedRows(g.A.Sparse, e.Weights[:g.M])
	} else if g.M > 0 {
		f.addWholeRows(g.A.Dense, e.Weights[:g.M])
	}
	largest := 0.0
	for j, bound := range e.Weights[g.M:] {
		diagonal := &f.l.Data[j*(f.l.Stride+1)]
		*diagonal = (*diagonal + e.Rho[j] + bound) * (1 + shift)
		largest = numeric.Max(largest, *diagonal)
	}
	f.noise = (shift + float64(g.N)*numeric.Epsilon) * largest
	return chol.FactorLeading(f.l) == g.N
}

func (f *denseFactors) addCompressedRows(a mat.Sparse, w []float64) {
	for i, wi := range w {
		columns, values := a.Row(i)
		for k, j := range columns {
			row, scale := f.l.Data[int(j)*f.l.Stride:], wi*values[k]
			for h, c := range columns[:k+1] {
				row[c] += scale * values[h]
			}
		}
	}
}

func (f *denseFactors) addWholeRows(a mat.Dense, w []float64) {
	weighted := asm.CountNonzeros(w)
	if 4*weighted > 3*len(w) { // copying would cost more than it saves
		mat.AddGram(f.l, a, w)
		return
	}
	count := 0
	for i, wi := range w {
		if wi == 0 {
			continue
		}
		copy(f.batch.Row(count), a.Row(i))
		f.batchWeights[count] = wi
		count++
		weighted--
		if weighted == 0 || count == f.batch.Rows {
			mat.AddGram(f.l, f.batch.View(0, 0, count, a.Cols), f.batchWeights[:count])
			count = 0
		}
	}
}

func (f *denseFactors) solve(e *equations, d, rhs *program.Point) {
	e.program.MulTransC(d.X, rhs.Y)
	asm.Axpy(1, rhs.X, d.X)
	chol.Solve(f.l, d.X)
	e.program.MulC(d.Y, d.X)
	asm.Combine(d.Y, 1, d.Y, e.Weights, -1, rhs.Y)
}

func (f *denseFactors) rounding() float64 { return f.noise }
