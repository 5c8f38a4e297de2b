package models

import (
	"fmt"
	"math"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// multiplierExcess is how many times the exact answer's largest row multiplier another optimum's may be.
// Two vertices of the set of multipliers seldom differ by as much, and a drift along dependent rows does.
const multiplierExcess = 1000

// Grade judges what a solve with the default tolerances returned. Beyond what [qptest.Check] refuses,
// an optimum is wrong if it is too far from the exact one, or if the model is infeasible.
// It is missed if the multipliers are not unique and it has needlessly large ones.
func (m *Model) Grade(r *ipm.Result, err error) qptest.Verdict {
	truth := qptest.Truth{Status: m.Answer.Status, Objective: math.NaN()}
	claimsOptimum := r != nil && r.Status == ipm.Optimal
	if truth.Status == ipm.Nonconvex && claimsOptimum {
		truth.Status = ipm.Optimal
	}
	mayBeIndefinite := m.curvature == pinned || m.curvature == saddle || m.curvature == singularInFloat32
	if truth.Status == ipm.Optimal && mayBeIndefinite && r != nil && r.Status == ipm.Nonconvex {
		return qptest.Verdict{Outcome: qptest.Missed, Reason: "nonconvex, but convex where it is feasible"}
	}

	verdict := qptest.Check(m.Problem, truth, ipm.DefaultSettings(), r, err)
	if verdict.Outcome == qptest.Wrong || !claimsOptimum {
		return verdict
	}
	if truth.Status == ipm.Infeasible {
		return qptest.Verdict{Outcome: qptest.Wrong, Reason: "optimal, but known as infeasible"}
	}
	multiple, what := m.Answer.distance(m.Problem, r)
	if multiple > 1 {
		return qptest.Verdict{Outcome: qptest.Wrong, Reason: fmt.Sprintf("optimal, but %s: %.2g times too far", what, multiple)}
	}
	if verdict.Outcome == qptest.Passed && m.manyMultipliers {
		return m.gradeMultipliers(r.Y)
	}
	return verdict
}

// gradeMultipliers passes any y if the exact one is zero but for the rounding of Q, which gives no size to compare with.
func (m *Model) gradeMultipliers(y []float64) qptest.Verdict {
	got, enough := largestMagnitude(y), largestMagnitude(m.Answer.Y)
	hasSize := enough*largestMagnitude(m.Problem.A.Data) > noiseUlps*ulp*largestMagnitude(m.Problem.Q)
	if hasSize && got > multiplierExcess*enough {
		return qptest.Verdict{Outcome: qptest.Missed, Reason: fmt.Sprintf("optimal, but with a multiplier of %.2g where %.2g would do", got, enough)}
	}
	return qptest.Verdict{}
}

// distance returns how far a point is from the answer, in multiples of what is allowed, and where.
func (a *Answer) distance(p *ipm.Problem, r *ipm.Result) (multiple float64, what string) {
	if a.Within == nil {
		objective := qptest.Measure(p, r.X, r.Y, r.Z).Objective
		return math.Abs(objective-a.Objective) / a.ObjectiveWithin, fmt.Sprintf("the objective is %v and not %v", objective, a.Objective)
	}
	worst := 0
	for j, within := range a.Within {
		off := math.Abs(r.X[j]-a.X[j]) / within
		if off > multiple {
			multiple, worst = off, j
		}
	}
	return multiple, fmt.Sprintf("x[%d] is %v and not %v", worst, r.X[worst], a.X[worst])
}
