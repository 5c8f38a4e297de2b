package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

const (
	// rounding is the share of a quantity's size by which a simulated path may miss a limit.
	// It is a thousand roundings, which a path through some hundred stages can gather.
	rounding = 1e-13

	// clearMargin is the share of its terms that a conflict must exceed, so that no rounding of the free path can have made it.
	clearMargin = 1e-9
)

// check tests a simulated path on the model's own limits. It puts the path on those that are active.
//
// It reports false if the path misses a limit of the head that was solved, which may be nil: G has then
// lost digits, or has no row for that limit. Otherwise it returns the stages up to the last violated limit, or 0.
func (c *condensed) check(pt *point, solved *head, b *budget) (reach int, ok bool) {
	values, stages := pt.values[:c.limitsEnd()], 0
	if solved != nil {
		stages = solved.stages
		if !(asm.MaxAbs(values) < noLimit) {
			return 0, false
		}
	}
	for _, place := range c.places[:c.rows[stages]] {
		if y := pt.y[place]; y != 0 {
			target := c.limit(place, y) + pt.violation[place]
			if !c.isNear(values, place, target, b) {
				return 0, false
			}
			values[place] = target
		}
	}
	lower, upper := c.model.lower[:len(values)], c.model.upper[:len(values)]
	if worst, _, _ := asm.MostViolated(values, lower, upper); worst < 0 {
		return 0, true
	}
	for place, v := range values {
		if v >= lower[place] && v <= upper[place] || pt.y[place] != 0 {
			continue
		}
		nearest := min(max(v, lower[place]), upper[place])
		if c.isNear(values, place, nearest, b) {
			values[place] = nearest
			continue
		}
		k, _, _ := c.locate(place)
		if k < stages {
			return 0, false
		}
		reach = max(reach, k+1)
	}
	return reach, true
}

// isNear reports whether a value meets its target within the tolerances, and also within the rounding of
// the largest value that its entry takes at any stage, with or without the corrections.
func (c *condensed) isNear(values []float64, place int, target float64, b *budget) bool {
	miss := math.Abs(values[place] - target)
	if !(miss <= b.settings.AbsTol+b.settings.RelTol*math.Abs(target)) {
		return false
	}
	if miss <= rounding*math.Abs(target) {
		return true
	}
	_, kind, i := c.locate(place)
	for k := range c.horizon + 1 {
		first, count := c.span(k, kind)
		if i < count && miss <= rounding*max(math.Abs(values[first+i]), math.Abs(c.free[first+i])) {
			return true
		}
	}
	return false
}

// isClearConflict sets the margin of a proof, and reports whether that is well above the rounding of the free path.
func (c *condensed) isClearConflict(pt *point, h *head) bool {
	terms := 0.0
	pt.margin = 0
	for _, place := range c.places[:c.rows[h.stages]] {
		if y := pt.y[place]; y != 0 {
			pt.margin -= y * (c.limit(place, y) - c.free[place])
			terms += math.Abs(y * c.free[place])
		}
	}
	return pt.margin > clearMargin*terms
}
