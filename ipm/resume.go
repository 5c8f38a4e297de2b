package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// resume goes on with a run that was cut short, on the present vectors. It returns running if the
// limits have changed too much in kind for that.
func (s *search) resume() ending {
	it := s.iteration
	before := it.iterate
	if !it.takeNewLimits() {
		return running
	}
	it.evaluate()

	// As in a warm start, the point moves inside by as much as the data has moved.
	change := max((it.residual-before.residual)/it.units.X, (it.Dual-before.Dual)/it.units.Y)
	if change > 0 {
		it.moveInsideBy(it.units.Times(min(change, mostWarmth)))
		s.forecast.reset()
	}
	// A run that is held to a few steps a call never gets to a restart, so it must not wait for one.
	s.watch.wary = false
	if it.residual != before.residual || it.Dual != before.Dual {
		s.watch.reset(false)
	}
	return s.goOn()
}

// takeNewLimits puts the program's limits and penalties into the sides, and reports whether it has the same sides.
func (it *iteration) takeNewLimits() bool {
	g, z, soft := it.program, &it.sides, it.soft.list
	if !z.fits(g) {
		return false
	}
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, limit := range &c.Limit {
			if !numeric.Finite(limit) {
				continue
			}
			k := first + l
			listed := len(soft) > 0 && int(soft[0].chunk) == i && int(soft[0].lane) == l
			if listed != (g.Soft && g.Linear[k] > 0) {
				return false
			}
			c.Limit[l], c.Elastic[l] = sign*g.Limit(k, sign), 0
			if listed {
				soft[0].limit, soft[0].linear, soft[0].quadratic = c.Limit[l], g.Linear[k], g.Quadratic[k]
				soft = soft[1:]
			} else if g.IsSoft(k) {
				c.Elastic[l] = 1 / g.Quadratic[k]
			}
		}
	}
	return true
}

// fits reports whether listing g would give the same sides.
func (z *sides) fits(g *program.Program) bool {
	wanted := 0
	for k, lower := range g.Lower {
		if numeric.Finite(g.Upper[k]) {
			wanted++
		}
		if numeric.Finite(lower) && !isEquality(g, k) {
			wanted++
		}
	}
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, limit := range &c.Limit {
			if !numeric.Finite(limit) {
				continue
			}
			if !numeric.Finite(g.Limit(first+l, sign)) || isEquality(g, first+l) != (c.S[l] == 0) {
				return false
			}
			wanted--
		}
	}
	return wanted == 0
}

// isEquality reports whether constraint k is one side with no slack.
func isEquality(g *program.Program, k int) bool { return g.Lower[k] == g.Upper[k] && !g.IsSoft(k) }

func (it *iteration) moveInsideBy(margin scaling.Units) {
	for i := range it.sides.Chunks {
		c := &it.sides.Chunks[i]
		for l, s := range &c.S {
			if s > 0 {
				c.S[l], c.Lambda[l] = moveInsideBy(margin, s, c.Lambda[l])
			}
		}
	}
	for i := range it.soft.list {
		e := &it.soft.list[i]
		e.v, e.nu = moveInsideBy(margin, e.v, e.nu)
	}
	it.sides.Advance(it.point.Y, 0, 0, 1)
}
