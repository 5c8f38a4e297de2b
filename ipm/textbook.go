package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/verify"
)

func (e *engine) setOutTextbook() {
	e.scaling.KeepUnits()
	e.scaling.ScaleVectors()
	e.system.Use(&e.scaling.Scaled)
	e.system.Reset(false)
	e.search.aim(goalOptimum, allowance{})
	it, h := &e.iteration, &e.memory.hint
	it.point.Clear()
	if h.valid {
		it.point.Set(&h.point)
	}
	it.startTextbook(h.valid, h.slacks, e.scaling.Forward)
}

// runTextbook stops by the textbook's own rule, once the point verifies as well.
func (e *engine) runTextbook() ending {
	it := &e.iteration
	for {
		if !it.evaluate() {
			return brokeDown
		}
		e.monitor.observe(it)
		e.best.point.Set(&it.point)
		e.best.valid = true
		mu := numeric.Ratio(it.complementarity, float64(it.sides.n))
		if max(it.Dual, it.residual, mu) <= e.settings.AbsTol && e.verifier.Approximation(&it.point) || e.verifier.Claim() != verify.Nothing {
			return done
		}
		if it.count >= e.settings.MaxIterations || e.deadline.Passed() {
			return interrupted
		}
		if !it.step() {
			return brokeDown
		}
	}
}
