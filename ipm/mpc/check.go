package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

const (
	// rounding is the share of a quantity's size by which a simulated path may miss a limit.
	// It is a thousand roundings, which a path through some hundred stages can gather.
	rounding = 1e-13

	// farReference is how many times its own size an entry of the path may lie from its reference. It then keeps ten digits.
	farReference = 1e6

	// inputAccuracy is the share of an input's size by which the rounding of G may move it, at the most.
	inputAccuracy = 1e-9
)

// isNearReference reports whether the free path has kept its digits, though it was found as a distance from the reference.
func (c *condensed) isNearReference() bool {
	width := c.nx + c.nu
	for i, size := range c.referenceSize {
		place := c.x(0) + i
		for place < c.pathEnd() && !(size <= farReference*math.Abs(c.free[place])) {
			place += width
		}
		if place >= c.pathEnd() {
			return false
		}
	}
	return true
}

// meetsActiveLimits reports whether a simulated path lies on the limits that have a multiplier, and puts it exactly there.
func (c *condensed) meetsActiveLimits(pt *point, stages int, b *budget) bool {
	for _, place := range c.places[:c.rows[stages]] {
		if y := pt.y[place]; y != 0 {
			target := c.limit(place, y) + pt.violation[place]
			if !c.isNear(pt.values, place, target, b) {
				return false
			}
			pt.values[place] = target
		}
	}
	return true
}

// violatedStages returns the stages up to the last limit that the path passes with no multiplier, or 0.
// A value that passes one only by rounding is put on it.
func (c *condensed) violatedStages(pt *point, b *budget) (stages int) {
	end := c.limitsEnd()
	values, lower, upper := pt.values[:end], c.model.lower[:end], c.model.upper[:end]
	if worst, _, _ := asm.MostViolated(values, lower, upper); worst < 0 {
		return 0
	}
	for place, v := range values {
		if v >= lower[place] && v <= upper[place] || pt.y[place] != 0 {
			continue
		}
		if nearest := min(max(v, lower[place]), upper[place]); c.isNear(values, place, nearest, b) {
			values[place] = nearest
			continue
		}
		k, _, _ := c.locate(place)
		stages = max(stages, k+1)
	}
	return stages
}

// isNear reports whether a value meets its target within the tolerances, and also within the rounding of
// the largest value that its entry takes at any stage, with or without the corrections.
func (c *condensed) isNear(values []float64, place int, target float64, b *budget) bool {
	miss := math.Abs(values[place] - target)
	if !(miss <= b.settings.AbsTol+b.settings.RelTol*math.Abs(target)) {
		return false
	}
	return miss <= rounding*math.Abs(target) || c.reachesSize(values, place, miss/rounding)
}

// reachesSize reports whether the entry at a place is so large at some stage, with or without the corrections.
func (c *condensed) reachesSize(values []float64, place int, size float64) bool {
	_, kind, i := c.locate(place)
	for k := range c.horizon + 1 {
		first, count := c.span(k, kind)
		if i < count && size <= max(math.Abs(values[first+i]), math.Abs(c.free[first+i])) {
			return true
		}
	}
	return false
}

// bearsMultipliers reports whether the rounding of G leaves the inputs their digits. As w = −Gᵀy, the multipliers magnify
// that rounding. They are huge where a limit holds against a very heavy weight, and no missed limit would show the error.
func (c *condensed) bearsMultipliers(pt *point, stages int) bool {
	blur := 0.0 // of an entry of w
	for row, place := range c.places[:c.rows[stages]] {
		blur += numeric.Epsilon * c.rowTerms[row] * math.Abs(pt.y[place])
	}
	for i, terms := range c.inputTerms {
		if !c.reachesSize(pt.values, c.u(0)+i, blur*terms/inputAccuracy) {
			return false
		}
	}
	return true
}
