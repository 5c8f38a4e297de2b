package crossover

import (
	"cmp"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// Between its runs, a crossover lends its factors to the derivatives of an optimum.

// finestProximal ends Sharpen. Below it, the rounding of dependent rows would move their multipliers by more than their size.
const finestProximal = kkt.PreciseProximal / proximalFactor

// Hold readies the factors of a working set for SolveLinear, and reports whether it could. pt is its optimum, in
// the caller's units. The factors at hand serve if they suit, and so do their proximal terms. It overwrites the scratch room.
func (c *Crossover) Hold(pt *program.Point, active []program.Activity, precise bool) bool {
	s := c.scaling
	s.Scale(&c.point, pt)
	for k, a := range active {
		c.active[k] = a
		if s.Idle(k) {
			c.active[k] = program.Inactive
		}
	}
	if c.program == &s.Scaled && c.isFactored() {
		c.compensated, c.shrinking = false, shrinking{}
		return c.factorOnce()
	}
	c.system.Use(&s.Scaled)
	c.system.Reset(precise)
	c.at.Multiply(&s.Scaled, &c.point)
	u := scaling.Units{
		X: max(s.Sizes.X, asm.MaxAbs(c.point.X)),
		Y: max(scaling.LeastUnit*s.Sizes.Y, scaling.Force(&c.at.Products, asm.MaxAbs(c.point.Y))),
	}
	c.begin(&s.Scaled, u, Budget{})
	return c.factorOnce()
}

// Sharpen follows Hold, for equations on which refinement has stalled. It factors again, and reports whether it could.
// First it takes the usual proximal terms at the given ratio of the units, since that of the optimum says little where x is near zero.
// Then it takes twice the precision and smaller terms. It overwrites the scratch room.
func (c *Crossover) Sharpen(ratio float64) bool {
	usual := cmp.Compare(c.factors.ratio, ratio) == 0 && c.rho == proximal && c.delta == proximal
	switch largest := max(c.rho, c.delta); {
	case !c.precise && !usual:
		c.rho, c.delta = proximal, proximal
	case largest > kkt.PreciseProximal:
		c.precise, c.rho, c.delta = true, kkt.PreciseProximal, kkt.PreciseProximal
	case largest > finestProximal:
		c.rho, c.delta = finestProximal, finestProximal
	default:
		return false
	}
	c.units, c.factors.version = scaling.Units{X: 1, Y: ratio}, 0
	return c.factorOnce()
}

func (c *Crossover) factorOnce() bool {
	c.budget = Budget{Rounds: c.rounds + 1}
	return c.factor() == running
}

// SolveLinear solves PΔx + CᵀΔy = r and CΔx − EΔy = t on the working set, up to the proximal terms. E holds the inverses
// of the quadratic penalties that are in force. r is in rhs.X and t in rhs.Y, all in the caller's units. The other entries of Δy are zero.
func (c *Crossover) SolveLinear(d, rhs *program.Point) {
	s, scaled := c.scaling, &c.system.RHS
	asm.Mul(scaled.X, rhs.X, s.UnitsOfX())
	asm.Mul(scaled.Y, rhs.Y, s.Forward)
	asm.Mul(scaled.Y, scaled.Y, c.system.Weights)
	c.system.Solve(d)
	asm.Mul(d.X, d.X, s.UnitsOfX())
	asm.Mul(d.Y, d.Y, s.Forward)
}
