package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/numeric"
)

// begin starts the clock, and checks and copies the vectors of a problem.
func (e *engine) begin(v *vectors) error {
	g := &e.given
	e.deadline = deadline.After(e.settings.MaxSeconds)
	if err := v.validate(g.N, g.M); err != nil {
		return err
	}
	e.offset = v.offset
	numeric.CopyOrClear(g.Q, v.q)
	loadLimits(g.Lower[:g.M], v.lower, math.Inf(-1))
	loadLimits(g.Upper[:g.M], v.upper, math.Inf(1))
	loadLimits(g.Lower[g.M:], v.xLower, math.Inf(-1))
	loadLimits(g.Upper[g.M:], v.xUpper, math.Inf(1))
	g.Soft = false
	if v.hasPenalties() {
		return e.loadPenalties(v)
	}
	return nil
}

func (e *engine) loadPenalties(v *vectors) error {
	g := &e.given
	if !e.maySoften {
		return invalid("the problem has penalties, but the solver was made for one whose Penalty and XPenalty were nil")
	}
	numeric.CopyOrClear(g.Linear[:g.M], v.penalty.Linear)
	numeric.CopyOrClear(g.Linear[g.M:], v.xPenalty.Linear)
	numeric.CopyOrClear(g.Quadratic[:g.M], v.penalty.Quadratic)
	numeric.CopyOrClear(g.Quadratic[g.M:], v.xPenalty.Quadratic)
	g.Soft = asm.MaxAbs(g.Linear) > 0 || asm.MaxAbs(g.Quadratic) > 0
	if g.Soft && e.settings.textbook {
		return invalid("the problem has penalties, but the textbook method has no soft limits")
	}
	return nil
}

func loadLimits(dst, src []float64, missing float64) {
	if src == nil {
		numeric.Fill(dst, missing)
		return
	}
	for i, limit := range src[:len(dst)] {
		if limit <= -noLimit || limit >= noLimit {
			limit = missing
		}
		dst[i] = limit
	}
}
