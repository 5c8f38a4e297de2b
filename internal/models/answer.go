package models

import (
	"math"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
)

const (
	ulp       = 0x1p-52
	ulp32     = 0x1p-23
	readable  = 1e-6 // of its unit: no user acts on a finer difference in a variable
	noiseUlps = 100  // an answer may be off by this many times what the data's last bit moves it

	beyondReach ipm.Status = 0 // the status of a draw that float64 cannot be asked to solve
)

// liftUlps are tried in turn on the diagonal of a singular P, to undo its rounding. They stay well below noiseUlps.
var liftUlps = [...]float64{2, 8, 32}

// Answer is what is known of a model.
type Answer struct {
	// Status is Optimal or Infeasible, or Nonconvex if P bends down. Then Objective is the global minimum
	// of a saddle, and within ObjectiveWithin of every local minimum of a P that was rounded to float32.
	Status    ipm.Status
	X, Y, Z   []float64 // an optimum, if the status is Optimal
	Objective float64

	Within          []float64 // how far each variable may be from X; nil if X is not unique
	ObjectiveWithin float64   // how far the objective may be off, if Within is nil
}

// solveExactly finds the answer of a draft, and how far from it is too far.
func solveExactly(d *draft) (Answer, error) {
	given, meant := d.problem(), d.problem()
	for i, r := range d.rows {
		if r.implied {
			meant.Lower[i], meant.Upper[i] = -inf, inf
		}
	}
	exact, err := reference.Solve(meant)
	lifted := false
	for _, lift := range liftUlps {
		if err != nil || exact.Status != ipm.Nonconvex || d.curvature != singular {
			break
		}
		for j := range meant.Q {
			meant.P.Row(j)[j] = given.P.Row(j)[j] * (1 + lift*ulp)
		}
		exact, err = reference.Solve(meant)
		lifted = true
	}
	switch {
	case err != nil:
		return Answer{}, err
	case exact.Status == ipm.Nonconvex && d.curvature == saddle:
		return saddleAnswer(given)
	case exact.Status == ipm.Nonconvex && d.curvature == singularInFloat32:
		return nearlyConvexAnswer(given)
	case exact.Status == ipm.Infeasible && proofWithinReach(given, exact):
		return Answer{Status: ipm.Infeasible}, nil
	case exact.Status != ipm.Optimal:
		return Answer{Status: beyondReach}, nil
	}

	answer := optimumAnswer(given, exact)
	if exact.Unique {
		moves, err := measureMovement(meant, exact, d.wholeEntries)
		if err != nil {
			return Answer{}, err
		}
		if moves.resolved == nil || !lifted { // otherwise it may be the lift that singles out this x
			answer.Within = moves.allowedDistances(d.variables, exact.X)
		}
	}
	if !optimumWithinReach(given, exact, answer) {
		return Answer{Status: beyondReach}, nil
	}
	return answer, nil
}

func saddleAnswer(p *ipm.Problem) (Answer, error) {
	lowest, err := reference.MinimizeOverBox(p)
	if err != nil {
		return Answer{}, err
	}
	found := optimumAnswer(p, lowest)
	return Answer{Status: ipm.Nonconvex, Objective: found.Objective, ObjectiveWithin: found.ObjectiveWithin}, nil
}

// nearlyConvexAnswer solves with P + D in place of P, where D is the least lift of the diagonal that makes
// the problem convex. At that optimum the given cost is within ½ΣDⱼwⱼ² of its value at any point that meets the
// optimality conditions, where wⱼ is the width of the bounds on xⱼ.
func nearlyConvexAnswer(p *ipm.Problem) (Answer, error) {
	for _, lift := range liftUlps {
		lifted := qptest.Clone(p)
		for j := range p.Q {
			lifted.P.Row(j)[j] *= 1 + lift*ulp32
		}
		exact, err := reference.Solve(lifted)
		if err != nil {
			return Answer{}, err
		}
		if exact.Status != ipm.Optimal {
			continue
		}
		spread := 0.0
		for j := range p.Q {
			width := p.XUpper[j] - p.XLower[j]
			spread += (lifted.P.Row(j)[j] - p.P.Row(j)[j]) * width * width / 2
		}
		return Answer{
			Status: ipm.Nonconvex, Objective: qptest.Measure(p, exact.X, exact.Y, exact.Z).Objective,
			ObjectiveWithin: optimumAnswer(p, exact).ObjectiveWithin + spread,
		}, nil
	}
	return Answer{Status: beyondReach}, nil
}

// optimumAnswer holds only the objective. A relative change of the data moves it by at most that share
// of the magnitudes in the Lagrangian.
func optimumAnswer(p *ipm.Problem, exact *reference.Solution) Answer {
	terms := 0.0
	for j, x := range exact.X {
		slope := math.Abs(p.Q[j]) + math.Abs(exact.Z[j])
		for k, entry := range p.P.Row(j) {
			slope += math.Abs(entry*exact.X[k]) / 2
		}
		for i, y := range exact.Y {
			slope += math.Abs(p.A.Row(i)[j] * y)
		}
		terms += slope * math.Abs(x)
	}
	return Answer{
		Status: ipm.Optimal, X: exact.X, Y: exact.Y, Z: exact.Z, Objective: exact.Objective,
		ObjectiveWithin: max(readable*max(1, math.Abs(exact.Objective)), noiseUlps*ulp*terms),
	}
}
