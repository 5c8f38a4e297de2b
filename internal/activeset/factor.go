package activeset

import (
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
)

// proximalShift is the share of the diagonal that is added to a singular P. Each proximal step
// gains about as many digits, and the Schur complement loses them.
const proximalShift = 1e-6

// Factor has the verifier factor P, and reports whether it could. It forgets the working set.
func (a *Method) Factor() bool {
	a.singular = !a.verifier.Convexity.Factor(a.l, a.diagonal)
	a.findLeastDiagonal()
	return !a.singular
}

// TestSemidefinite follows a Factor that has failed, and reports whether FactorShifted may follow in turn.
func (a *Method) TestSemidefinite() bool {
	convex := a.verifier.Convexity.IsSemidefinite(a.l, a.diagonal)
	a.findLeastDiagonal()
	return convex
}

// FactorShifted readies the factor of a semidefinite P for the steps, and reports whether it could.
func (a *Method) FactorShifted() bool {
	return convexity.FactorShifted(a.l, &a.program.P, proximalShift, a.diagonal)
}

func (a *Method) findLeastDiagonal() {
	a.leastDiagonal = a.diagonal[0]
	for _, entry := range a.diagonal {
		a.leastDiagonal = numeric.Min(a.leastDiagonal, entry)
	}
}
