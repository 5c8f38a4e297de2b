package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// best is the iterate, in the caller's units, to return if nothing is proved.
type best struct {
	valid    bool
	point    program.Point
	distance float64 // from optimality, free of units
}

// near is the distance below which an iterate is taken to be approaching an optimum.
const near = 1e-4

func (b *best) reset() { b.valid, b.distance = false, math.Inf(1) }

func (b *best) consider(it *iteration, c *scaling.Scaling) {
	if !b.valid || it.distance <= b.distance {
		c.Unscale(&b.point, &it.point)
		b.valid, b.distance = true, it.distance
	}
}

// takeBestPoint makes the answer the best that there is, within its bounds.
func (e *engine) takeBestPoint() {
	pt := e.verifier.Settled()
	if pt == nil && e.best.valid {
		pt = &e.best.point
	} else if pt == nil && e.memory.hint.valid {
		pt = &e.memory.hint.point
	}
	e.answer.Clear()
	if pt != nil && numeric.Finite(asm.MaxAbs(pt.X)+asm.MaxAbs(pt.Y)) {
		e.answer.Add(1, pt) // unlike a copy, this leaves no −0
	}
	if !e.settings.textbook {
		e.given.Clamp(e.answer.X)
	}
}

// offerBestPoint follows the last attempt. The point may do under loose tolerances, or show that P's curvature is the trouble.
func (e *engine) offerBestPoint() {
	v := &e.verifier
	if e.best.distance <= near && v.Approximation(&e.answer) {
		return
	}
	if v.Convexity.Level() < convexity.Convex && e.best.valid {
		v.IsMinimum(&e.answer)
	}
}
