package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// takeNewVectors lets an interrupted run go on with other vectors. As in a warm start, the point moves
// inside by as much as the data has moved. It reports false if the limits have changed in kind.
func (s *search) takeNewVectors() bool {
	it := s.iteration
	before := it.iterate
	s.useProgram()
	if !it.takeNewLimits() || !it.evaluate() {
		return false
	}
	if s.next != evaluating { // or else there is nothing to compare with
		change := max((it.residual-before.residual)/it.units.X, (it.Dual-before.Dual)/it.units.Y)
		if change > 0 {
			it.moveInsideBy(it.units.Times(min(change, mostWarmth)))
			it.evaluate()
		}
	}
	s.best.consider(it, s.scaling)
	s.next, s.stuck = examining, false
	s.forecast.reset()
	s.watch.reset()
	return true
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
			c.Limit[l], c.Elastic[l] = sign*g.Limit(k, sign), z.elastic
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
	it.sides.NetMultipliers(it.point.Y)
}
