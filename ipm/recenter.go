package ipm

import "github.com/goqp/goqp/internal/asm"

// A jam counts the short steps that a primal residual causes.
type jam struct{ shortSteps, recenterings int }

const (
	// Two steps in a row below jammedStep are a jam.
	jammedStep, jammedSteps = 0.1, 2

	// laggingShare is the share of sᵀλ from which the primal residual's part in the gap is to blame.
	laggingShare = 0.01

	// slackShift, times the primal residual, leaves room for a full step to remove that.
	slackShift = 10

	// After maxRecenterings the cause lies elsewhere, and the watch ends the run.
	maxRecenterings = 3
)

// recenterIfJammed moves the point back inside when μ has fallen before the limits are met. The
// multipliers then have far to grow, which takes many steps along the boundary and few from inside.
func (it *iteration) recenterIfJammed() {
	j := &it.jam
	j.shortSteps++
	if it.alpha > jammedStep || it.distance < near || it.residual*it.SumY < laggingShare*it.complementarity {
		j.shortSteps = 0
	}
	if j.shortSteps < jammedSteps || j.recenterings == maxRecenterings {
		return
	}
	j.shortSteps = 0
	j.recenterings++
	it.sides.shift(slackShift*it.residual, asm.MaxAbs(it.point.Y))
	it.sides.Advance(it.point.Y, 0, 0, 1)
}
