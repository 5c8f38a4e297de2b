package ipm

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// denseFactors eliminates Δy, and holds the Cholesky factor of P + ρI + CᵀWC.
type denseFactors struct {
	program *program
	l       mat.Dense
	noise   float64 // the backward error of l

	// A batch of rows of A and their weights, for when many rows have none.
	batch        mat.Dense
	batchWeights []float64
}

// batchRows is deep enough for the kernel to reach most of its rate.
const batchRows = 32

func (f *denseFactors) carve(n, m int, room *arena.Arena) {
	f.batch, f.batchWeights = room.Matrix(min(m, batchRows), n), room.Floats(min(m, batchRows))
}

func (f *denseFactors) analyze(g *program, room *arena.Arena) {
	f.program, f.l = g, room.Matrix(g.n, g.n)
}

func (f *denseFactors) factor(w *weights, shift float64) bool {
	g := f.program
	g.p.copyLower(f.l)
	if g.a.compressed {
		f.addCompressedRows(w.of[:g.m])
	} else if g.m > 0 {
		f.addWholeRows(w.of[:g.m])
	}
	largest := 0.0
	for j, bound := range w.of[g.m:] {
		diagonal := &f.l.Data[j*(f.l.Stride+1)]
		*diagonal = (*diagonal + w.rho[j] + bound) * (1 + shift)
		largest = greater(largest, *diagonal)
	}
	f.noise = (shift + float64(g.n)*epsilon) * largest
	return chol.FactorLeading(f.l) == g.n
}

func (f *denseFactors) addCompressedRows(w []float64) {
	for i, wi := range w {
		columns, values := f.program.a.entries(i)
		for k, j := range columns {
			row, scale := f.l.Data[int(j)*f.l.Stride:], wi*values[k]
			for h, c := range columns[:k+1] {
				row[c] += scale * values[h]
			}
		}
	}
}

func (f *denseFactors) addWholeRows(w []float64) {
	a, weighted := f.program.a.Dense, 0
	for _, wi := range w {
		if wi != 0 {
			weighted++
		}
	}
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
		if weighted--; weighted == 0 || count == f.batch.Rows {
			mat.AddGram(f.l, f.batch.View(0, 0, count, a.Cols), f.batchWeights[:count])
			count = 0
		}
	}
}

func (f *denseFactors) solve(w *weights, d, rhs *point) {
	f.program.gather(d.x, rhs.y)
	asm.Axpy(1, rhs.x, d.x)
	chol.Solve(f.l, d.x)
	f.program.constrain(d.y, d.x)
	asm.Mul(d.y, d.y, w.of)
	asm.Axpy(-1, rhs.y, d.y)
}

func (f *denseFactors) rounding() float64 { return f.noise }
