package convexity

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// nearsUnderflow reports whether the solver's units, which must suit q and A as well,
// leave a positive diagonal entry of P so small that underflow may have spoilt its factorization.
// So may a huge entry of A, whose square the sparse factors take in with an imperceptible weight.
func (t *Test) nearsUnderflow() bool {
	largest := max(1, t.scaling.Scaled.A.MaxAbs())
	least := program.Imperceptible * largest * largest
	for j, diagonal := range t.scaling.Diagonal() {
		if diagonal > 0 && t.scaling.Scaled.P.Diagonal(j) < least {
			return true
		}
	}
	return false
}

// isConvexInOwnUnits reports whether P is semidefinite within rounding once its diagonal is scaled to about 1.
// It needs the weights to be zero, and leaves the scaled matrices as they were.
func (t *Test) isConvexInOwnUnits() bool {
	c, system := t.scaling, t.system
	for j, diagonal := range c.Diagonal() {
		unit := numeric.RoughInverseRoot(diagonal)
		t.ownUnits[j] = unit
		system.Rho[j] = c.Scaled.CurvatureRounding() * (unit * diagonal * unit)
		if c.IsLinear(j) {
			system.Rho[j] = 1
		}
	}

	// A is left out, since its units are not these. Dense factors in twice the precision skip it, and sparse ones get zeros.
	clear(c.Scaled.A.Sparse.Data)
	system.SetPrecise(true)
	c.ScaleP(t.ownUnits)
	system.Use(&c.Scaled)
	convex := system.FactorExactly()
	c.ScaleP(c.UnitsOfX())
	c.Scaled.A.LoadScaled(&c.Given.A, c.Forward, c.UnitsOfX())
	system.Use(&c.Scaled)
	return convex
}
