package crossover

import (
	"math"

	"github.com/goqp/goqp/internal/program"
)

// Each activity leaves one number of its constraint free, within a range.
//
//	activity                   free    range
//	inactive                   Cx      between the limits
//	on a limit                 y       from 0 to the linear penalty, which is infinite for a hard limit
//	beyond, linear penalty     Cx      past the limit; y is the penalty l
//	beyond, quadratic penalty  y       past the linear penalty; y = l + w·(Cx − limit)
//
// The working set fails where such a number leaves its range.

// holds reports whether an active constraint lies on its limit.
func holds(a program.Activity) bool { return a != program.Inactive && !program.GivesWay(a) }

func hasWrongSign(a program.Activity, y float64) bool {
	return a != program.Equality && float64(a)*y < 0
}

// penalty returns that of the limit of constraint k which gives way.
func (c *Crossover) penalty(k int) program.Penalty { return c.program.Penalty(k, float64(c.active[k])) }

// linearForce returns the multiplier at which that limit starts to give way.
func (c *Crossover) linearForce(k int) float64 {
	return math.Copysign(c.penalty(k).Linear, float64(c.active[k]))
}

// activateMultipliers takes the working set from the multipliers that are at least least.
func (c *Crossover) activateMultipliers(least float64) {
	g, n := c.program, len(c.active)
	active, lower, upper := c.active, g.Lower[:n], g.Upper[:n]
	for k, y := range c.point.Y[:n] {
		switch {
		case lower[k] == upper[k]:
			active[k] = program.Equality
		case math.Abs(y) < least:
			active[k] = program.Inactive
		default:
			active[k] = g.ActivityFor(k, y)
		}
	}
	for k := 0; g.Soft && k < n; k++ {
		y := c.point.Y[k]
		if math.Abs(y) < least {
			y = 0
		}
		if active[k] != program.Inactive && math.Abs(y) >= g.Penalty(k, y).Linear {
			active[k] = program.Beyond(y)
		}
	}
}

// freeRange returns the range of the free number of constraint k, and whether that is the multiplier.
func (c *Crossover) freeRange(k int) (low, high float64, multiplier bool) {
	g, inf := c.program, math.Inf(1)
	switch a := c.active[k]; {
	case a == program.Inactive:
		return g.Lower[k], g.Upper[k], false
	case a == program.AtUpper:
		return 0, g.Penalty(k, 1).Linear, true
	case a == program.AtLower:
		return -g.Penalty(k, -1).Linear, 0, true
	case a == program.Equality:
		return -g.Penalty(k, -1).Linear, g.Penalty(k, 1).Linear, true
	case g.IsEquation(k):
		return -inf, inf, true
	case c.penalty(k).Quadratic == 0 && a > 0:
		return g.Upper[k], inf, false
	case c.penalty(k).Quadratic == 0:
		return -inf, g.Lower[k], false
	case a > 0:
		return c.linearForce(k), inf, true
	}
	return -inf, c.linearForce(k), true
}

// nextActivity returns what constraint k becomes when its free number leaves its range on the given side.
func (c *Crossover) nextActivity(k int, side float64) program.Activity {
	g, a := c.program, c.active[k]
	switch {
	case a == program.Inactive:
		return g.OnReaching(k, side)
	case holds(a) && !hasWrongSign(a, side):
		return program.Beyond(side)
	case holds(a):
		return program.Inactive
	case c.penalty(k).Linear > 0:
		return g.ActivityFor(k, float64(a))
	case g.Lower[k] == g.Upper[k]:
		return g.OnReaching(k, side)
	}
	return program.Inactive
}
