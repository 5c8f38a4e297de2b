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
	var observer deadline.Observer
	if e.settings.Observer != nil {
		observer = &e.monitor
	}
	e.deadline.Start(e.settings.MaxSeconds, e.clock, observer)
	if err := validateVector("Q", v.q, g.N); err != nil {
		return err
	}
	if !numeric.Finite(v.offset) {
		return invalid("Offset is %", number(v.offset))
	}
	rows, _, ok := loadLimits(g.Lower[:g.M], g.Upper[:g.M], v.lower, v.upper)
	if !ok {
		return faultOfLimits("Lower", "Upper", v.lower, v.upper, g.M)
	}
	bounds, bounded, ok := loadLimits(g.Lower[g.M:], g.Upper[g.M:], v.xLower, v.xUpper)
	if !ok {
		return faultOfLimits("XLower", "XUpper", v.xLower, v.xUpper, g.N)
	}
	e.offset, g.Equalities, g.Free = v.offset, rows+bounds, !bounded
	numeric.CopyOrClear(g.Q, v.q)
	g.Soft = len(v.soft)+len(v.xSoft) > 0
	if g.Soft {
		return e.loadSoftLimits(v)
	}
	return nil
}

// loadLimits returns the number of equalities, whether there is any limit, and whether the limits are valid.
func loadLimits(lower, upper, givenLower, givenUpper []float64) (equalities int, some, ok bool) {
	none := givenLower == nil && givenUpper == nil
	if givenLower == nil {
		numeric.Fill(lower, math.Inf(-1))
		givenLower = lower
	}
	if givenUpper == nil {
		numeric.Fill(upper, math.Inf(1))
		givenUpper = upper
	}
	if none {
		return 0, false, true
	}
	if len(givenLower) != len(lower) || len(givenUpper) != len(upper) {
		return 0, false, false
	}
	return asm.LoadLimits(lower, upper, givenLower, givenUpper, noLimit)
}
