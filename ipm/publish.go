package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/verify"
)

// publish fills in the result.
func (e *engine) publish(interrupted bool) (*Result, error) {
	r, v, m := &e.result, &e.verifier, e.given.M
	if v.Claim() == verify.Nothing {
		e.takeBestPoint()
		if !interrupted {
			e.offerBestPoint()
		}
	}
	r.Status = e.status(interrupted)
	hasPoint := v.Claim() == verify.Optimal || v.Claim() == verify.Nothing
	if v.Claim() == verify.Nothing {
		r.Measures = Measures(v.Measure(&e.answer, !interrupted))
	} else {
		r.Measures = Measures(v.Evidence(&e.answer))
	}
	r.X, r.Y, r.Z = e.answer.X, e.answer.Y[:m:m], e.answer.Y[m:]
	r.Iterations, r.Settled = e.iteration.count, hasPoint && v.Settled() != nil
	e.publishViolations(hasPoint)
	e.remember(interrupted && v.Claim() == verify.Nothing)
	e.monitor.observeEnd(r)
	return r, statusErrors[r.Status]
}

// remember keeps what the next call can use.
func (e *engine) remember(suspended bool) {
	if e.verifier.Claim() == verify.Optimal {
		e.memory.hint.setOptimum(&e.answer)
		e.linearization.hasOptimum = true
	}
	if e.memory.pool != poolWorkingSet && !e.settings.PredictorCorrectorOnly {
		e.memory.steps.recordIterations(e.iteration.count)
	}
	e.plan.suspended = suspended
	if suspended {
		e.verifier.Suspend()
	}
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

// status returns what the verifier has proved, or else why the solve ended without a proof.
func (e *engine) status(interrupted bool) Status {
	switch claim := e.verifier.Claim(); {
	case claim != verify.Nothing:
		return claimed[claim]
	case interrupted && e.deadline.Stopped():
		return Stopped
	case interrupted && e.iteration.count >= e.settings.MaxIterations:
		return IterationLimit
	case interrupted:
		return TimeLimit
	case e.plan.stuck == brokeDown && e.best.distance > near && e.verifier.Settled() == nil:
		return NumericalFailure
	}
	return Inaccurate
}

var claimed = [...]Status{verify.Optimal: Optimal, verify.Infeasible: Infeasible, verify.Unbounded: Unbounded, verify.Nonconvex: Nonconvex}

// statusErrors holds each status as an error, so that returning one never allocates.
var statusErrors = [...]error{
	Infeasible: Infeasible, Unbounded: Unbounded, Nonconvex: Nonconvex, Inaccurate: Inaccurate,
	IterationLimit: IterationLimit, TimeLimit: TimeLimit, NumericalFailure: NumericalFailure, Stopped: Stopped,
}
