package activeset

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

const (
	// leastPivot is the least share of its diagonal entry that a pivot of P must keep to be of use.
	leastPivot = 1e-15

	// definiteness is the share that it keeps if P has no direction that is flat within rounding.
	definiteness = 1e-10

	// proximalShift is the share of the diagonal that is added to a singular P. Each proximal step
	// gains about as many digits, and the Schur complement loses them.
	proximalShift = 1e-6
)

// Definiteness is what factoring P has shown.
type Definiteness int

// The outcomes of FactorP and TestSemidefinite.
const (
	Unfactored   Definiteness = iota // nothing, and the method cannot run
	Semidefinite                     // within rounding
	Factored                         // P has a factor, but may be singular within rounding
	Definite
)

// FactorP factors P, and forgets the working set.
func (a *Method) FactorP() Definiteness {
	p := &a.program.P
	p.CopyDiagonal(a.diagonal)
	a.singular, a.leastDiagonal = true, a.diagonal[0]
	for _, diagonal := range a.diagonal {
		a.leastDiagonal = numeric.Min(a.leastDiagonal, diagonal)
	}
	if !(a.leastDiagonal > 0) {
		return Unfactored
	}
	p.CopyLower(a.l)
	if chol.FactorLeading(a.l) < a.l.Rows {
		return Unfactored
	}
	found := Definite
	for j, diagonal := range a.diagonal {
		root := a.l.Data[j*(a.l.Stride+1)]
		if root*root < leastPivot*diagonal {
			return Unfactored
		}
		if root*root < definiteness*diagonal {
			found = Factored
		}
	}
	a.singular = false
	return found
}

// TestSemidefinite follows a FactorP that has failed. FactorShifted must follow it.
func (a *Method) TestSemidefinite() Definiteness {
	largest := asm.MaxAbs(a.diagonal)
	a.leastDiagonal = largest
	for j, diagonal := range a.diagonal {
		if diagonal > 0 {
			a.leastDiagonal = numeric.Min(a.leastDiagonal, diagonal)
			continue
		}
		if asm.MaxAbs(a.program.P.Row(j).Values) != 0 {
			return Unfactored
		}
		a.diagonal[j] = largest
	}
	a.shifted = false
	if !a.factorWith(a.program.CurvatureRounding()) {
		return Unfactored
	}
	return Semidefinite
}

// FactorShifted readies the factor of a semidefinite P for the steps, unless it is ready, and reports whether it could.
func (a *Method) FactorShifted() bool {
	a.shifted = a.shifted || a.factorWith(proximalShift)
	return a.shifted
}

// factorWith factors P + share·D, and reports whether it could.
func (a *Method) factorWith(share float64) bool {
	a.program.P.CopyLower(a.l)
	for j, diagonal := range a.diagonal {
		a.l.Data[j*(a.l.Stride+1)] += share * diagonal
	}
	return chol.FactorLeading(a.l) == a.l.Rows
}
