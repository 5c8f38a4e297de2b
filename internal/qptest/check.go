package qptest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
)

const (
	certificateTolerance = 1e-6  // a proof's residual, as a share of its margin or descent
	leeway               = 2     // an optimum past the tolerances is missed up to this factor, and wrong beyond
	rounding             = 1e-15 // of a measure's scale: what two float64 evaluations of it may differ by
	resolution           = 1e-15 // of the magnitudes summed to make a norm: float64 holds nothing finer
	objectiveTolerance   = 1e-9  // how closely an optimum's objective must be that of its x
	optimumTolerance     = 1e-5  // how closely it must be the known one, relatively or absolutely
	honesty              = 1e-6  // how closely, beyond rounding, a reported measure must be the true one
	epsilon              = 0x1p-52
)

// Outcome grades an answer.
type Outcome int

// The grades, from best to worst.
const (
	Passed Outcome = iota // the true status, with a proof that holds
	Missed                // nothing false is claimed, but the true answer is not reached
	Wrong                 // a claim that the data refutes
)

func (o Outcome) String() string { return [...]string{"passed", "missed", "wrong"}[o] }

// Verdict is an outcome and, unless it is Passed, the reason.
type Verdict struct {
	Outcome Outcome
	Reason  string
}

func (v Verdict) String() string { return v.Outcome.String() + ": " + v.Reason }

func verdict(o Outcome, format string, args ...any) Verdict {
	return Verdict{o, fmt.Sprintf(format, args...)}
}

// Truth is what is known of a problem. The zero value knows nothing,
// so that each claim stands or falls by its proof alone.
type Truth struct {
	Status    ipm.Status
	Objective float64 // with the status Optimal; NaN if it is not known
}

// Check grades what a solve of the valid problem p returned under the given settings.
func Check(p *ipm.Problem, truth Truth, settings ipm.Settings, r *ipm.Result, err error) Verdict {
	p = Explicit(p)
	n, m := Size(p)
	if form := checkForm(n, m, r, err); form.Outcome != Passed {
		return form
	}

	switch r.Status {
	case ipm.Inaccurate, ipm.IterationLimit, ipm.TimeLimit, ipm.NumericalFailure, ipm.Stopped:
		if lie := misreported(r, evaluate(p, r.X, r.Y, r.Z)); lie != "" {
			return verdict(Wrong, "%v, but %s", r.Status, lie)
		}
		return verdict(Missed, "%v", r.Status)
	case ipm.Optimal:
		if truth.Status != ipm.Nonconvex {
			return checkOptimum(evaluate(p, r.X, r.Y, r.Z), truth, settings, r)
		}
	}
	if truth.Status != 0 && truth.Status != r.Status {
		return verdict(Wrong, "%v, but known as %v", r.Status, truth.Status)
	}

	switch r.Status {
	case ipm.Infeasible:
		residual, margin := farkas(p, r.Y, r.Z)
		return checkProof(r.Status, residual, margin)
	case ipm.Unbounded:
		residual, descent := ray(p, r.X)
		return checkProof(r.Status, residual, descent)
	case ipm.Nonconvex:
		if truth.Status == 0 && Semidefinite(p.P, 0) {
			return verdict(Wrong, "nonconvex, but P is semidefinite")
		}
		return Verdict{}
	}
	return verdict(Wrong, "%v is no status", r.Status)
}

// checkForm refuses a result that no problem with n variables and m rows could have.
func checkForm(n, m int, r *ipm.Result, err error) Verdict {
	switch {
	case r == nil:
		return verdict(Wrong, "no result: %v", err)
	case r.Status == ipm.Optimal && err != nil, r.Status != ipm.Optimal && !errors.Is(err, r.Status):
		return verdict(Wrong, "%v with the error %v", r.Status, err)
	case len(r.X) != n || len(r.Y) != m || len(r.Z) != n:
		return verdict(Wrong, "%v with vectors of lengths %d, %d and %d", r.Status, len(r.X), len(r.Y), len(r.Z))
	case !finite(largest(slices.Concat(r.X, r.Y, r.Z)...)):
		return verdict(Wrong, "%v with a value that is not finite", r.Status)
	}
	return Verdict{}
}

func checkProof(status ipm.Status, residual, margin float64) Verdict {
	if margin > 0 && finite(residual) && residual <= certificateTolerance*margin {
		return Verdict{}
	}
	return verdict(Wrong, "%v without proof: residual %.2g against a margin of %.2g", status, residual, margin)
}

func checkOptimum(e measures, truth Truth, settings ipm.Settings, r *ipm.Result) Verdict {
	farPast := e.excess(leeway*settings.AbsTol, leeway*settings.RelTol+rounding)
	if farPast != "" {
		return verdict(Wrong, "optimal, but %s", farPast)
	}
	objective := e.objective.value
	slack := objectiveTolerance*(1+e.objective.scale) + resolution*e.objective.summed
	if r.Objective != objective && !(math.Abs(r.Objective-objective) <= slack) {
		return verdict(Wrong, "optimal, but the objective %v is not that of x, %v", r.Objective, objective)
	}
	if lie := misreported(r, e); lie != "" {
		return verdict(Wrong, "optimal, but %s", lie)
	}
	justPast := e.excess(settings.AbsTol, settings.RelTol)
	switch {
	case truth.Status != 0 && truth.Status != ipm.Optimal:
		return verdict(Missed, "optimal within tolerance, but known as %v", truth.Status)
	case truth.Status != 0 && math.Abs(objective-truth.Objective) > optimumTolerance*largest(1, objective, truth.Objective):
		return verdict(Missed, "objective %v, known as %v", objective, truth.Objective)
	case justPast != "":
		return verdict(Missed, "just past the tolerances: %s", justPast)
	}
	return Verdict{}
}

// misreported describes a measure of r that is further from the exact one than a float64
// evaluation can be, or returns "".
func misreported(r *ipm.Result, e measures) string {
	const underflow = 0x1p-1000 // below this, products lose bits
	terms := float64(2*len(r.X) + len(r.Y) + 4)
	for _, figure := range []struct {
		name     string
		reported float64
		exact    measure
	}{
		{"objective", r.Objective, e.objective},
		{"primal residual", r.PrimalResidual, e.primal},
		{"dual residual", r.DualResidual, e.dual},
		{"gap", r.Gap, e.gap},
	} {
		exact := figure.exact
		slack := 2*terms*epsilon*exact.bulk + honesty*math.Abs(exact.value) + underflow
		honest := math.Abs(figure.reported-exact.value) <= slack
		if !finite(2 * exact.bulk) { // an evaluation may overflow, and must if the measure does
			honest = !math.IsInf(exact.value, 0) || !finite(figure.reported) || figure.name != "gap"
		}
		if !honest {
			return fmt.Sprintf("the %s is %v and not %v", figure.name, exact.value, figure.reported)
		}
	}
	return ""
}
