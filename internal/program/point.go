package program

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A Point is x and a multiplier for each stacked constraint.
type Point struct{ X, Y []float64 }

// Carve takes room for the vectors.
func (pt *Point) Carve(n, m int, room *arena.Arena) { pt.X, pt.Y = room.Floats(n), room.Floats(m+n) }

// Set copies another point.
func (pt *Point) Set(from *Point) {
	copy(pt.X, from.X)
	copy(pt.Y, from.Y)
}

// Clear sets the point to zero.
func (pt *Point) Clear() {
	clear(pt.X)
	clear(pt.Y)
}

// Add adds alpha·d.
func (pt *Point) Add(alpha float64, d *Point) {
	asm.Axpy(alpha, d.X, pt.X)
	asm.Axpy(alpha, d.Y, pt.Y)
}
