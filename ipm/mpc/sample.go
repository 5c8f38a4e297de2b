package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// seriesTerms of the exponential reach float64's precision at a norm of ½.
const seriesTerms = 18

// Sample returns the A and B of the continuous plant dx/dt = ax + bu, for an input that is held over each period.
// For a constant term, give it to b as a further column: that column of B is then the Offset.
func Sample(a, b mat.Dense, period float64) (A, B mat.Dense, err error) {
	if err := validatePlant(a, b); err != nil {
		return A, B, err
	}
	if !(period > 0 && period < noLimit) {
		return A, B, invalid("the period is " + number(period) + ", want a positive number below " + number(noLimit))
	}
	nx, nu := b.Rows, b.Cols
	norm := 0.0
	for i := range nx {
		norm = max(norm, period*numeric.SumAbs(a.Row(i)))
	}
	_, halvings := math.Frexp(2 * norm)
	halvings = max(halvings, 0)

	// change is [A − I, B] over a period that is short enough for the series. Without the I,
	// its small entries keep their digits however often the units or a fast mode make it double.
	step := math.Ldexp(period, -halvings)
	change, term, next := mat.New(nx, nx+nu, nil), mat.New(nx, nx+nu, nil), mat.New(nx, nx+nu, nil)
	setBeside(term, nx, a, b)
	for k := 1; k <= seriesTerms; k++ {
		numeric.Scale(step/float64(k), term.Data)
		asm.Axpy(1, term.Data, change.Data)
		multiply(next, a, term)
		term, next = next, term
	}
	for range halvings { // (I + E)² = I + 2E + E²
		multiply(next, change.View(0, 0, nx, nx), change)
		asm.Axpy(2, change.Data, next.Data)
		change, next = next, change
	}
	if !(asm.MaxAbs(change.Data) < hugeEntry) {
		return A, B, invalid("over a period of " + number(period) + " the plant grows past " + number(hugeEntry))
	}
	A, B = identity(nx), mat.New(nx, nu, nil)
	addBlock(A, 0, 0, 1, change.View(0, 0, nx, nx))
	addBlock(B, 0, 0, 1, change.View(0, nx, nx, nu))
	return A, B, nil
}
