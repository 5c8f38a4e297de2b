package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A setback is a run that got stuck in a call with no room left to find out why. Asking again
// would end the same way, so the next call makes another kind of run.
type setback struct {
	pending bool
	count   int           // since a call last ended by itself
	reached scaling.Units // by the run
}

// resume goes on with a call that was cut short, on the present vectors. It returns running if the
// limits have changed too much in kind for that.
func (s *search) resume() ending {
	if s.setback.pending {
		return s.runAfterSetback()
	}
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
	if it.residual != before.residual || it.Dual != before.Dual {
		s.watch.reset(s.watch.wary)
	}
	return s.goOn()
}

// noteSetback takes the ends of a call's first run and of the call, and the units that the first reached.
func (s *search) noteSetback(first, last ending, reached scaling.Units) {
	switch {
	case !last.interrupted():
		s.setback = setback{}
	case first.stuck():
		s.suspended, s.setback = true, setback{true, s.setback.count + 1, reached}
	}
}

// runAfterSetback starts in turns from further out, and anew in twice the precision.
func (s *search) runAfterSetback() ending {
	further := s.setback.count%2 == 1
	s.setback.pending = false
	s.iteration.system.SetPrecise(!further || s.pinned)
	if further {
		return s.runFrom(s.furtherOut(s.setback.reached), true)
	}
	return s.runFrom(s.guess, false)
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
			weights := g.Penalty(k, sign)
			if listed != (weights.IsSoft() && weights.Linear > 0) {
				return false
			}
			c.Limit[l], c.Elastic[l] = sign*g.Limit(k, sign), 0
			if listed {
				soft[0].limit, soft[0].linear, soft[0].quadratic = c.Limit[l], weights.Linear, weights.Quadratic
				soft = soft[1:]
			} else if weights.IsSoft() {
				c.Elastic[l] = 1 / weights.Quadratic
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
		if numeric.Finite(lower) && !g.IsEquation(k) {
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
			if !numeric.Finite(g.Limit(first+l, sign)) || g.IsEquation(first+l) != (c.S[l] == 0) {
				return false
			}
			wanted--
		}
	}
	return wanted == 0
}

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
