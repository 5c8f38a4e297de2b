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
	e.deadline = deadline.After(e.settings.MaxSeconds, e.clock)
	if err := validateVector("Q", v.q, g.N); err != nil {
		return err
	}
	if !numeric.Finite(v.offset) {
		return invalid("Offset is %", number(v.offset))
	}
	rows, ok := loadLimits(g.Lower[:g.M], g.Upper[:g.M], v.lower, v.upper)
	if !ok {
		return faultOfLimits("Lower", "Upper", v.lower, v.upper, g.M)
	}
	bounds, ok := loadLimits(g.Lower[g.M:], g.Upper[g.M:], v.xLower, v.xUpper)
	if !ok {
		return faultOfLimits("XLower", "XUpper", v.xLower, v.xUpper, g.N)
	}
	e.offset, g.Equalities = v.offset, rows+bounds
	numeric.CopyOrClear(g.Q, v.q)
	g.Soft = false
	if v.hasPenalties() {
		return e.loadPenalties(v)
	}
	return nil
}

func (e *engine) loadPenalties(v *vectors) error {
	g := &e.given
	if err := v.penalty.validate("Penalty.Linear", "Penalty.Quadratic", g.M); err != nil {
		return err
	}
	if err := v.xPenalty.validate("XPenalty.Linear", "XPenalty.Quadratic", g.N); err != nil {
		return err
	}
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

// loadLimits returns the number of equalities, and whether the limits are valid.
func loadLimits(lower, upper, givenLower, givenUpper []float64) (equalities int, ok bool) {
	if givenLower == nil {
		numeric.Fill(lower, math.Inf(-1))
		givenLower = lower
	}
	if givenUpper == nil {
		numeric.Fill(upper, math.Inf(1))
		givenUpper = upper
	}
	if len(givenLower) != len(lower) || len(givenUpper) != len(upper) {
		return 0, false
	}
	return asm.LoadLimits(lower, upper, givenLower, givenUpper, noLimit)
}
