package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/numeric"
)

// begin starts the clock, and checks and copies the vectors of a problem.
func (e *engine) begin(p *Problem) error {
	g := &e.given
	e.deadline = deadline.After(e.settings.MaxSeconds, e.clock)
	if err := validateVector("Q", p.Q, g.N); err != nil {
		return err
	}
	if !numeric.Finite(p.Offset) {
		return invalid("Offset is %", number(p.Offset))
	}
	rows, ok := loadLimits(g.Lower[:g.M], g.Upper[:g.M], p.Lower, p.Upper)
	if !ok {
		return faultOfLimits("Lower", "Upper", p.Lower, p.Upper, g.M)
	}
	bounds, ok := loadLimits(g.Lower[g.M:], g.Upper[g.M:], p.XLower, p.XUpper)
	if !ok {
		return faultOfLimits("XLower", "XUpper", p.XLower, p.XUpper, g.N)
	}
	e.offset, g.Equalities = p.Offset, rows+bounds
	numeric.CopyOrClear(g.Q, p.Q)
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
