package ipm

import "strconv"

// Result is the outcome of a solve. It is the solver's own memory, valid until its next call.
//
// With the status [Infeasible], Y and Z hold the proof. With [Unbounded], X holds the ray.
// With [Nonconvex] there is no point. What does not exist is zero, the measures included.
// With any other status X, Y and Z hold the best point found, with X within its hard bounds
// except under [TextbookSettings], and every value is finite
// unless evaluating a measure overflows.
type Result struct {
	Status Status

	// At an optimum Px + Q + AᵀY + Z = 0. Y has a multiplier for each row and Z for each
	// variable: positive at an upper limit, negative at a lower one.
	X, Y, Z []float64

	// Violation and XViolation tell how far each soft row and bound gives way: positive above its upper
	// limit, negative below its lower one, and 0 if it holds or is hard. They always have m and n entries.
	Violation, XViolation []float64

	Measures

	// Iterations counts predictor-corrector steps. A solve that needs none counts 1 if the active-set
	// steps of a [Solver] found its answer, and 0 if its first guess at the active set held or a crossover corrected that.
	Iterations int

	// Settled says that X is exact for data changed in its last few bits. An optimum has settled unless
	// the tolerances are looser than the defaults, P is convex only up to noise, or the method is the textbook's.
	Settled bool

	// Method is the one that gave the result.
	Method Method
}

// A Method is one of the solver's ways to an answer.
type Method int

// The methods. The zero Method is neither.
const (
	ActiveSet          Method = iota + 1 // steps on a guess at the active limits, with no interior-point iteration
	PredictorCorrector                   // Mehrotra's interior-point iteration, finished by a crossover
)

// String returns "active_set" or "predictor_corrector".
func (m Method) String() string {
	switch m {
	case ActiveSet:
		return "active_set"
	case PredictorCorrector:
		return "predictor_corrector"
	}
	return "method " + strconv.Itoa(int(m))
}

// Measures judge a point, on the caller's unscaled data and in the ∞-norm.
type Measures struct {
	Objective      float64 // ½xᵀPx + Qᵀx + Offset + the penalties
	PrimalResidual float64 // the largest violation of a hard limit; its scale is max(‖Ax‖, ‖x‖)
	DualResidual   float64 // ‖Px + Q + AᵀY + Z‖; its scale is the largest of the four terms
	Gap            float64 // |xᵀPx + Qᵀx + Σ multiplier × its limit|; its scale is the largest of the three terms
}

// Status says how a solve ended. Every status but [Optimal] is also the error that the solve
// returns, so errors.Is(err, ipm.Infeasible) works.
type Status int

// The outcomes of a solve. The zero Status is none of them.
const (
	Optimal          Status = iota + 1 // the point meets the tolerances; Result.Settled says more of x
	Infeasible                         // AᵀY + Z = 0, while the limits that Y and Z press on sum to about −1
	Unbounded                          // the problem is feasible, and along X the cost falls without end: QᵀX, plus the linear penalties of the limits that X crosses, is about −1
	Nonconvex                          // P bends down by enough to matter, where the equalities allow
	Inaccurate                         // progress ended short of the tolerances
	IterationLimit                     // Settings.MaxIterations was reached
	TimeLimit                          // Settings.MaxSeconds was reached
	NumericalFailure                   // the arithmetic broke down, as by overflow
	Stopped                            // Settings.Observer returned false
)

var statusNames = [...]string{
	Optimal:          "optimal",
	Infeasible:       "infeasible",
	Unbounded:        "unbounded",
	Nonconvex:        "nonconvex",
	Inaccurate:       "inaccurate",
	IterationLimit:   "iteration_limit",
	TimeLimit:        "time_limit",
	NumericalFailure: "numerical_failure",
	Stopped:          "stopped",
}

// String returns the status in lower case, such as "optimal" or "iteration_limit".
func (s Status) String() string {
	if s < Optimal || s > Stopped {
		return "status " + strconv.Itoa(int(s))
	}
	return statusNames[s]
}

// Error returns the same text as String, which is also what package fmt prints.
func (s Status) Error() string { return s.String() }
