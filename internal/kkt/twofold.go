package kkt

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/twofold"
	"github.com/goqp/goqp/mat"
)

// twofoldFactors is denseFactors in twice the precision. It eliminates from the last variable up,
// so that each pivot's column is the start of a row: P + ρI + CᵀWC = (D + U)ᵀD⁻¹(D + U) for a
// strictly lower U. The low parts of row i of U lie past the diagonal of row n − 1 − i.
type twofoldFactors struct {
	u        mat.Dense
	diagonal twofoldVector // D, and then its inverse
	work     twofoldVector
	noise    float64
}

// longColumn is the length from which eliminating a column takes far longer than reading the clock.
const longColumn = 48

type twofoldVector struct{ high, low []float64 }

func (v *twofoldVector) carve(n int, room *arena.Arena) {
	v.high, v.low = room.Floats(n), room.Floats(n)
}

func (v twofoldVector) at(i int) twofold.Float     { return twofold.Float{High: v.high[i], Low: v.low[i]} }
func (v twofoldVector) set(i int, a twofold.Float) { v.high[i], v.low[i] = a.High, a.Low }
func (v twofoldVector) add(i int, a twofold.Float) { v.set(i, v.at(i).Plus(a)) }

// addLeading adds alpha times the first n entries of x.
func (v twofoldVector) addLeading(n int, alpha twofold.Float, x twofoldVector) {
	asm.AxpyTwofold(alpha, x.high[:n], x.low[:n], v.high[:n], v.low[:n])
}

func (f *twofoldFactors) carve(n int, room *arena.Arena) {
	f.diagonal.carve(n, room)
	f.work.carve(n, room)
}

func (f *twofoldFactors) row(i int) twofoldVector {
	n := f.u.Rows
	return twofoldVector{f.u.Row(i)[:i], f.u.Row(n - 1 - i)[n-i:]}
}

func (f *twofoldFactors) factor(e *equations, shift float64) bool {
	if !f.assemble(e, shift) {
		return false
	}
	for k := f.u.Rows - 1; k >= 0; k-- {
		pivot, column := f.diagonal.at(k).Normal(), f.row(k)
		inverse := pivot.Inverse()
		if !(pivot.High > 0 && numeric.Finite(inverse.Value())) || k >= longColumn && e.deadline.Passed() {
			return false
		}
		f.diagonal.set(k, inverse)
		for i := range k {
			entry := column.at(i).Normal()
			column.set(i, entry)
			if entry.High != 0 {
				multiple := entry.Times(inverse).Negative()
				f.row(i).addLeading(i, multiple, column)
				f.diagonal.add(i, multiple.Times(entry))
			}
		}
	}
	return true
}

func (f *twofoldFactors) assemble(e *equations, shift float64) (inTime bool) {
	g := e.program
	g.P.CopyLower(f.u)
	for j, bound := range e.Weights[g.M:] {
		clear(f.row(j).low)
		f.diagonal.set(j, twofold.Sum(f.u.At(j, j), e.Rho[j]).Plus(twofold.Of(bound)))
	}
	clear(f.work.low)
	for i, weight := range e.Weights[:g.M] {
		if weight == 0 {
			continue
		}
		if g.N >= longColumn && e.deadline.Passed() {
			return false
		}
		g.A.Row(i).CopyTo(f.work.high)
		for j, entry := range f.work.high {
			if entry != 0 {
				multiple := twofold.Product(weight, entry)
				f.row(j).addLeading(j, multiple, f.work)
				f.diagonal.add(j, multiple.Times(twofold.Of(entry)))
			}
		}
	}
	for j, high := range f.diagonal.high {
		f.diagonal.low[j] += shift * high
	}
	f.noise = (shift + float64(g.N)*numeric.Epsilon*numeric.Epsilon) * asm.MaxAbs(f.diagonal.high)
	return true
}

func (f *twofoldFactors) solve(e *equations, d, rhs *program.Point) {
	g, x := e.program, f.work
	for j, r := range rhs.X {
		x.set(j, twofold.Sum(r, rhs.Y[g.M+j]))
	}
	for i, t := range rhs.Y[:g.M] {
		if t == 0 {
			continue
		}
		row := g.A.Row(i)
		for k, entry := range row.Values {
			if entry != 0 {
				x.add(row.Column(k), twofold.Product(t, entry))
			}
		}
	}
	f.substitute(x)
	for i, weight := range e.Weights[:g.M] {
		var move twofold.Float
		if weight != 0 {
			row := g.A.Row(i)
			for k, entry := range row.Values {
				if entry != 0 {
					move = move.Plus(x.at(row.Column(k)).Times(twofold.Of(entry)))
				}
			}
		}
		d.Y[i] = multiplierStep(weight, move.Normal(), rhs.Y[i])
	}
	for j := range d.X {
		d.X[j], d.Y[g.M+j] = x.high[j], multiplierStep(e.Weights[g.M+j], x.at(j), rhs.Y[g.M+j])
	}
}

// multiplierStep returns Δy = w·move − t.
func multiplierStep(weight float64, move twofold.Float, t float64) float64 {
	return move.Times(twofold.Of(weight)).Plus(twofold.Of(-t)).Value()
}

// substitute overwrites a right-hand side with the solution.
func (f *twofoldFactors) substitute(x twofoldVector) {
	for k := len(x.high) - 1; k >= 0; k-- {
		x.addLeading(k, x.at(k).Normal().Times(f.diagonal.at(k)).Negative(), f.row(k))
	}
	for k := range x.high {
		rest, row := x.at(k), f.row(k)
		for j, high := range row.high {
			if high != 0 {
				rest = rest.Plus(row.at(j).Times(x.at(j)).Negative())
			}
		}
		x.set(k, rest.Normal().Times(f.diagonal.at(k)).Normal())
	}
}

func (f *twofoldFactors) rounding() float64 { return f.noise }
