package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// A softSide is a side whose violation v > 0 costs l·v + ½w·v², with l > 0. v has the multiplier ν:
//
//	σ·c + s − v = limit,   l + w·v − λ − ν = 0,   v·ν = μ
//
// Eliminating Δν leaves Δv = compliance·Δλ − offset. So the side enters the Newton equations as
// a hard one with that elasticity, and with offset added to its residual: nothing is enlarged.
// With l = 0, v is simply λ/w, and the side needs only its elasticity.
type softSide struct {
	chunk, lane       int32
	limit             float64
	linear, quadratic float64
	v, nu, dv, dnu    float64
	offset            float64 // what has been added to the residual
}

const softSideBytes = 9 * 8

// softSides are those of a list of sides.
type softSides struct {
	list     []softSide
	variants program.Variants
	moved    program.Program // with each soft limit moved by its violation
	// What the penalties add to the scales of the measures: the largest multiplier of a soft limit, and Σ λ·v.
	force, work float64
}

func (y *softSides) carve(n, m int, room *arena.Arena) {
	y.variants.Carve(n, m, room)
}

// start softens the sides of g that have penalties, after their s and λ have been set.
// With cx, which is Cx at a guess, it keeps a violation that the multiplier bears out.
func (y *softSides) start(z *sides, g *program.Program, cx []float64) {
	y.list = y.list[:0]
	for i := 0; g.Soft && i < len(z.Chunks); i++ {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, s := range &c.S {
			if !numeric.Finite(c.Limit[l]) || !g.Penalty(first+l, sign).IsSoft() {
				continue
			}
			weights := g.Penalty(first+l, sign)
			if s == 0 {
				c.Elastic[l] = 1 / weights.Quadratic
				continue
			}
			e := softSide{chunk: int32(i), lane: int32(l), limit: c.Limit[l], linear: weights.Linear, quadratic: weights.Quadratic}
			if cx != nil && sign*cx[first+l] > e.limit && 2*c.Lambda[l] > e.linear {
				e.v = sign*cx[first+l] - e.limit + s
				e.nu = s * c.Lambda[l] / e.v
			} else {
				c.Lambda[l] = min(c.Lambda[l], e.linear/2+e.quadratic*s) // a weak penalty bears no more
				e.center(c.Lambda[l], s*c.Lambda[l])
			}
			if e.linear == 0 {
				c.Elastic[l] = 1 / e.quadratic
			} else {
				y.list = append(y.list, e)
			}
		}
	}
}

// center solves l + w·v − λ = ν and v·ν = μ.
func (e *softSide) center(lambda, mu float64) {
	spare := e.linear - lambda
	root := math.Sqrt(spare*spare + 4*e.quadratic*mu)
	if spare > 0 {
		e.nu = (spare + root) / 2
		e.v = mu / e.nu
	} else {
		e.v = (root - spare) / (2 * e.quadratic)
		e.nu = mu / e.v
	}
}

// moveLimits puts the violations into the sides' limits, and returns the hard program that has those.
func (y *softSides) moveLimits(z *sides, g *program.Program) *program.Program {
	y.force, y.work = 0, 0
	if !g.Soft {
		return g
	}
	y.moved = y.variants.Moved(*g, nil)
	for i := range y.list {
		e := &y.list[i]
		c := &z.Chunks[e.chunk]
		c.Limit[e.lane], c.Elastic[e.lane], e.offset = e.limit+e.v, 0, 0
		y.bear(c.Lambda[e.lane], e.v)
	}
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		limits := y.moved.Upper
		if sign < 0 {
			limits = y.moved.Lower
		}
		for l, s := range &c.S {
			moved := sign * (c.Limit[l] + c.Elastic[l]*c.Lambda[l])
			if c.Elastic[l] > 0 {
				y.bear(c.Lambda[l], c.Elastic[l]*c.Lambda[l])
			}
			if s > 0 {
				limits[first+l] = moved
			} else if c.Elastic[l] > 0 {
				y.moved.Lower[first+l], y.moved.Upper[first+l] = moved, moved
			}
		}
	}
	return &y.moved
}

func (y *softSides) bear(lambda, violation float64) {
	y.force, y.work = numeric.Max(y.force, math.Abs(lambda)), y.work+lambda*violation
}

// residual returns l + w·v − λ − ν.
func (e *softSide) residual(c *asm.SideChunk) float64 {
	return (e.linear - e.nu) + (e.quadratic*e.v - c.Lambda[e.lane])
}

// residuals returns the largest residual beyond the rounding of its penalty and vᵀν, and gives each side its elasticity.
func (y *softSides) residuals(z *sides) (norm, complementarity float64) {
	for i := range y.list {
		e := &y.list[i]
		c := &z.Chunks[e.chunk]
		norm = numeric.Max(norm, math.Abs(e.residual(c))-8*numeric.Epsilon*e.linear)
		complementarity += e.v * e.nu
		c.Elastic[e.lane] = e.v / (e.quadratic*e.v + e.nu)
	}
	return norm, complementarity
}

// shortfall returns how far v·ν is from its aim.
func (e *softSide) shortfall(aim asm.Aim) float64 {
	return e.v*e.nu + aim.Trust*e.dv*e.dnu - aim.Target
}

// aim puts the offsets for the next direction into the sides' residuals.
func (y *softSides) aim(z *sides, aim asm.Aim) {
	for i := range y.list {
		e := &y.list[i]
		c := &z.Chunks[e.chunk]
		offset := c.Elastic[e.lane] * (e.residual(c) + e.shortfall(aim)/e.v)
		c.R[e.lane] += offset - e.offset
		e.offset = offset
	}
}

// expand recovers Δv and Δν from Δλ, and adds them to the direction's figures.
func (y *softSides) expand(z *sides, aim asm.Aim, d *asm.Direction) {
	for i := range y.list {
		e := &y.list[i]
		c := &z.Chunks[e.chunk]
		dv := c.Elastic[e.lane]*z.Work(int(e.chunk)).DLambda()[e.lane] - e.offset
		dnu := -(e.shortfall(aim) + e.nu*dv) / e.v
		e.dv, e.dnu = dv, dnu
		if dv < d.Primal*e.v {
			d.Primal = dv / e.v
		}
		if dnu < d.Dual*e.nu {
			d.Dual = dnu / e.nu
		}
		d.ByS += dv * e.nu
		d.ByLambda += e.v * dnu
		d.ByBoth += dv * dnu
	}
}

func (y *softSides) advance(primal, dual float64) {
	for i := range y.list {
		e := &y.list[i]
		e.v += primal * e.dv
		e.nu += dual * e.dnu
	}
}

// forecast marks which of the active limits give way: those with no linear penalty, and those whose
// violation is shrinking more slowly than its multiplier.
func (y *softSides) forecast(z *sides, g *program.Program, point *program.Point, active []program.Activity) {
	for k := 0; g.Soft && k < len(active); k++ {
		if active[k] != program.Inactive && g.HasSoftLimit(k) {
			active[k] = g.OnReaching(k, point.Y[k])
		}
	}
	for i := range y.list {
		e := &y.list[i]
		first, sign := z.Head(int(e.chunk))
		k := first + int(e.lane)
		if active[k] != program.Inactive && sign*point.Y[k] > 0 && e.dv*e.nu > e.dnu*e.v {
			active[k] = program.Beyond(sign)
		}
	}
}
