package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// units are typical magnitudes of x and of y in the scaled problem. Every constant of the
// iteration is a share of them, so that scaling the cost or all limits changes nothing.
type units struct{ x, y float64 }

const (
	// leastUnit, as a share of the guess, keeps the units from following a solution that is zero.
	leastUnit = 1e-4

	// leastLimit is the magnitude, in the caller's units, below which a limit is probably a rounded zero.
	leastLimit = 1e-12
)

// guessUnits estimates the solution's magnitudes from the data. x must reach the limits that
// exclude zero, and beyond that the cost pushes it until a typical limit or the curvature stops it.
// The guess leans small: a large start drifts along flat directions, and a small one is put right.
func (c *scaling) guessUnits() units {
	slope, pushed := asm.MaxAbs(c.scaled.q), c.typicalLimit(math.MaxFloat64)
	if finite(pushed) {
		pushed = c.typicalLimit(4 * pushed) // without the huge limits that stand for none
	}
	if slope > 0 && c.curvature > 0 {
		pushed = min(pushed, slope/c.curvature)
	}
	var u units
	if u.x = max(c.scaled.forced(), pushed); !finite(u.x) {
		u.x = 1
	}
	if u.y = max(slope, c.curvature*u.x); u.y == 0 {
		u.y = u.x
	}
	return u
}

// typicalLimit returns the geometric mean of the nonzero limits up to most, or +Inf if there are none.
func (c *scaling) typicalLimit(most float64) float64 {
	exponents, count, least := 0, 0, leastLimit*c.given.limitSize()
	for _, limits := range [...][]float64{c.scaled.lower, c.scaled.upper} {
		for k, limit := range limits {
			if size := math.Abs(limit); size <= most && size > least*c.forward[k] {
				exponents += exponent(limit)
				count++
			}
		}
	}
	if count == 0 {
		return math.Inf(1)
	}
	return twoToThe(exponents / count)
}

// forced returns how far the limits keep Cx from zero.
func (g *program) forced() float64 {
	forced := 0.0
	for k, lower := range g.lower {
		forced = greater(forced, greater(lower, -g.upper[k]))
	}
	return forced
}

// force returns the unit of the multipliers for polishing, from the products in place. Unlike the
// largest of them, it leaves out a cost that only a bound takes up, such as an idle slack's penalty.
func (g *program) force(largest float64) float64 {
	const leastForce = 1e-9 // of the largest: keeps its rounding below the wrong signs that count
	return max(asm.MaxAbs(g.px), asm.MaxAbs(g.aty), leastForce*largest)
}

// at returns the units at a point with the given gauge, where u is the guess from the data.
func (u units) at(e *gauge) units {
	return units{x: greater(leastUnit*u.x, e.primalScale), y: greater(leastUnit*u.y, e.dualScale)}
}
