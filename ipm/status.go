package ipm

import "github.com/goqp/goqp/internal/verify"

// An ending is how a method, or one run of the iteration, ended. No method deals in a Status:
// the only way to one that claims something about the problem is through statusOf.
type ending int

const (
	running ending = iota

	// The verifier has accepted something.
	foundOptimum
	foundCertificate
	foundRay
	foundFeasible

	foundNoRay
	notConvex

	// The run is stuck.
	jammed // the steps have become too short
	stalled
	brokeDown

	// The caller's limits have ended it.
	outOfIterations
	outOfTime
	stopped
)

func (e ending) stuck() bool { return e == jammed || e == stalled || e == brokeDown }

func (e ending) interrupted() bool { return e == outOfIterations || e == outOfTime || e == stopped }

// statusOf returns what the verifier has proved, or else why the solve ended without a proof.
func statusOf(claim verify.Claim, end ending) Status {
	switch {
	case claim == verify.Optimal:
		return Optimal
	case claim == verify.Infeasible:
		return Infeasible
	case claim == verify.Unbounded:
		return Unbounded
	case end == notConvex:
		return Nonconvex
	case end == outOfIterations:
		return IterationLimit
	case end == outOfTime:
		return TimeLimit
	case end == stopped:
		return Stopped
	case end == brokeDown:
		return NumericalFailure
	}
	return Inaccurate
}

// statusErrors holds each status as an error, so that returning one never allocates.
var statusErrors = [...]error{
	Infeasible: Infeasible, Unbounded: Unbounded, Nonconvex: Nonconvex, Inaccurate: Inaccurate,
	IterationLimit: IterationLimit, TimeLimit: TimeLimit, NumericalFailure: NumericalFailure, Stopped: Stopped,
}
