package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// solve solves the loaded problem, and fills in the result.
func (e *engine) solve() (*Result, error) {
	r, m := &e.result, e.given.M
	e.iteration.count, r.Method = 0, PredictorCorrector
	e.verifier.Reset(e.offset)
	e.best.rank.class = classNone
	end := e.tryMethods()
	if e.memory.pool != poolWorkingSet && !e.settings.PredictorCorrectorOnly {
		e.memory.steps.recordIterations(e.iteration.count)
	}
	hasPoint := e.verifier.Claim() == verify.Optimal
	if e.verifier.Claim() == verify.Nothing && end != notConvex {
		end, hasPoint = e.publishBest(end), true
	} else {
		r.Measures = Measures(e.verifier.Evidence(&e.answer))
	}
	r.Status, r.Iterations = statusOf(e.verifier.Claim(), end), e.iteration.count
	r.X, r.Y, r.Z = e.answer.X, e.answer.Y[:m:m], e.answer.Y[m:]
	e.publishViolations(hasPoint)
	if e.verifier.Claim() == verify.Optimal {
		e.memory.hint.setOptimum(&e.answer)
	}
	return r, statusErrors[r.Status]
}

func (e *engine) publishViolations(hasPoint bool) {
	r, m := &e.result, e.given.M
	r.Violation, r.XViolation = e.violation[:m:m], e.violation[m:]
	clear(e.violation)
	if hasPoint && e.given.Soft {
		asm.Axpy(1, e.verifier.Violations(), e.violation)
		e.soft[0].addFreeViolations(e.violation, &e.given, e.answer.X)
		e.soft[1].addFreeViolations(e.violation, &e.given, e.answer.X)
	}
}

// bestPoint returns the point to report if nothing is proved, or nil, and whether it is near an optimum.
func (e *engine) bestPoint() (pt *program.Point, near bool) {
	switch {
	case e.verifier.Settled() != nil:
		return e.verifier.Settled(), true
	case e.best.rank.class != classNone:
		return &e.best.point, e.best.rank.class <= classNear
	case e.memory.hint.valid: // the time was up before the first iterate
		return &e.memory.hint.point, false
	}
	return nil, false
}

// publishBest ends a solve that stopped short. Under tolerances looser than the defaults,
// a point that the iteration could not improve is optimal after all if it meets them.
func (e *engine) publishBest(end ending) ending {
	pt, near := e.bestPoint()
	e.answer.Clear()
	if pt != nil && numeric.Finite(asm.MaxAbs(pt.X)+asm.MaxAbs(pt.Y)) {
		e.answer.Add(1, pt) // unlike a copy, this leaves no −0
	}
	if !e.settings.textbook {
		e.given.Clamp(e.answer.X)
	}
	if end.stuck() && near {
		end = stalled
		if e.verifier.Looser() > verify.DefaultTolerance && e.verifier.Optimum(&e.answer, verify.Standard{TolerancesOnly: true}) {
			e.result.Measures = Measures(e.verifier.Evidence(&e.answer))
			return end
		}
	}
	e.result.Measures = Measures(e.verifier.Measure(&e.answer, !end.interrupted()))
	return end
}
