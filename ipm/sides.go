package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// sides holds a slack and a multiplier for each finite limit. [asm.SideChunk] has their equations.
type sides struct {
	asm.Sides
	work    []float64 // the room for their work, until allocate
	n       int       // the number of inequalities
	elastic float64   // each limit yields by this multiple of its multiplier
}

// sideChunks returns the most chunks that so many constraints can need.
func sideChunks(constraints int) int { return 2 * ((constraints + asm.SideLanes - 1) / asm.SideLanes) }

// carveWork takes room that holds something only during a start or a step.
func (z *sides) carveWork(constraints int, room *arena.Arena) {
	z.work = room.Floats(sideChunks(constraints) * asm.SideWorkFloats)
}

// list finds the sides of g, and gives each inequality s = 1. With split set, an equality becomes two inequalities.
func (z *sides) list(g *program.Program, split bool) {
	z.Reset()
	z.n = 0
	for first := 0; first < len(g.Lower); first += asm.SideLanes {
		last := min(first+asm.SideLanes, len(g.Lower))
		lower, upper := g.Lower[first:last], g.Upper[first:last]
		var above, below *asm.SideChunk
		for l := range lower {
			equality := !split && g.IsEquation(first+l)
			if numeric.Finite(upper[l]) {
				above = z.set(above, first, 1, l, upper[l], equality)
			}
			if numeric.Finite(lower[l]) && !equality {
				below = z.set(below, first, -1, l, -lower[l], false)
			}
		}
	}
}

// set fills in lane l of a chunk, which it first adds if that is nil.
func (z *sides) set(c *asm.SideChunk, first int, sign float64, l int, limit float64, equality bool) *asm.SideChunk {
	if c == nil {
		c = z.Add(first, sign)
		numeric.Fill(c.Limit[:], math.Inf(1))
	}
	c.Limit[l], c.Elastic[l] = limit, z.elastic
	if !equality {
		c.S[l] = 1
		z.n++
	}
	return c
}

// takeEqualities sets the multipliers of the equalities from y, and then y from all sides.
func (z *sides) takeEqualities(y []float64) {
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, _ := z.Head(i)
		for l, s := range &c.S {
			if s == 0 && numeric.Finite(c.Limit[l]) {
				c.Lambda[l] = y[first+l]
			}
		}
	}
	z.NetMultipliers(y)
}
