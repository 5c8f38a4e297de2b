package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
)

// Variants holds the vectors of the simpler programs that settle whether there is an optimum.
// Each variant shares the rest with its original.
type Variants struct {
	zeros, lower, upper []float64
}

// Carve takes room for the vectors.
func (v *Variants) Carve(n, m int, room *arena.Arena) {
	v.zeros, v.lower, v.upper = room.Floats(n), room.Floats(m+n), room.Floats(m+n)
}

// Cone returns g with every finite limit at 0. That is feasible, and has the same rays.
func (v *Variants) Cone(g Program) Program {
	moveToZero(v.lower, g.Lower)
	moveToZero(v.upper, g.Upper)
	g.Lower, g.Upper = v.lower, v.upper
	return g
}

func moveToZero(dst, limits []float64) {
	for k, limit := range limits {
		dst[k] = 0
		if math.IsInf(limit, 0) {
			dst[k] = limit
		}
	}
}

// WithoutQ returns g with no linear cost.
func (v *Variants) WithoutQ(g Program) Program {
	clear(v.zeros)
	g.Q = v.zeros
	return g
}
