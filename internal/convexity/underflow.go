package convexity

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// nearsUnderflow reports whether the solver's units, which must suit q and A as well,
// leave a positive diagonal entry of P so small that underflow may have spoilt its factorization.
func (t *Test) nearsUnderflow() bool {
	for j, diagonal := range t.scaling.Diagonal() {
		if diagonal > 0 && t.scaling.Scaled.P.Diagonal(j) < program.Imperceptible {
			return true
		}
	}
	return false
}

// isConvexInOwnUnits reports whether P is semidefinite within rounding once its diagonal is scaled to about 1.
// It needs the weights to be zero, and leaves the scaled P as it was.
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

	// Unlike the sparse factors, those in twice the precision leave out A, whose units are not these.
	system.SetPrecise(true)
	c.ScaleP(t.ownUnits)
	system.Use(&c.Scaled)
	convex := system.FactorExactly()
	c.ScaleP(c.UnitsOfX())
	system.Use(&c.Scaled)
	return convex
}
