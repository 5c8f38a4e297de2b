package models

import (
	"math"
	"math/rand/v2"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
)

const (
	ulp        = 0x1p-52
	readable   = 1e-6 // of its unit: no user acts on a finer difference in a variable
	noiseUlps  = 100  // an answer may be off by this many times what the data's last bit moves it
	noiseDraws = 4    // with both signs each; that all miss the sensitive direction by 20 times is a chance of 3e-6

	beyondReach ipm.Status = 0 // the status of a draw that float64 cannot be asked to solve
)

// liftUlps are tried in turn on the diagonal of a singular P, to undo its rounding. They stay well below noiseUlps.
var liftUlps = [...]float64{2, 8, 32}

// Answer is what is known of a model.
type Answer struct {
	// Status is Optimal or Infeasible, or Nonconvex for a saddle, where Objective is the global minimum.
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
	case exact.Status == ipm.Infeasible && proofWithinReach(given, exact):
		return Answer{Status: ipm.Infeasible}, nil
	case exact.Status != ipm.Optimal:
		return Answer{Status: beyondReach}, nil
	}

	answer := optimumAnswer(given, exact)
	if exact.Unique {
		movement, steady, err := measureMovement(meant, exact)
		if err != nil {
			return Answer{}, err
		}
		if steady || !lifted { // otherwise it may be the lift that singles out this x
			answer.Within = d.allowedDistances(exact.X, movement)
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

func (d *draft) allowedDistances(x, movement []float64) []float64 {
	within := make([]float64, len(x))
	for j, v := range d.variables {
		unit := v.unit
		if v.relative {
			unit = max(unit, math.Abs(x[j]))
		}
		within[j] = max(readable*unit, movement[j])
	}
	return within
}

// measureMovement returns how far each variable moves when the data is disturbed by noiseUlps,
// and whether the working set always stays. Where it does not, the disturbed problem is solved too.
func measureMovement(p *ipm.Problem, exact *reference.Solution) (movement []float64, steady bool, err error) {
	movement, steady = make([]float64, len(exact.X)), true
	record := func(change []float64) {
		for j := range change {
			movement[j] = max(movement[j], math.Abs(change[j]))
		}
	}
	sensitivity := exact.Sensitivity()
	for draw := range uint64(noiseDraws) {
		for _, size := range [...]float64{noiseUlps * ulp, -noiseUlps * ulp} {
			nearby := disturbed(p, draw, size)
			change, holds := sensitivity.Predict(nearby)
			record(change)
			if holds {
				continue
			}
			steady = false
			moved, err := reference.Solve(nearby)
			if err == nil && moved.Status == ipm.Nonconvex {
				nearby.P = p.P
				moved, err = reference.Solve(nearby)
			}
			if err != nil {
				return nil, false, err
			}
			if moved.Status == ipm.Optimal {
				record(combined(moved.X, -1, exact.X))
			}
		}
	}
	return movement, steady, nil
}

// disturbed changes each number by a share of half to all of size, up or down. Zeros stay zero,
// P stays symmetric, and the two limits of a row or variable move together.
func disturbed(p *ipm.Problem, seed uint64, size float64) *ipm.Problem {
	r := source{rand.New(rand.NewPCG(seed, 0))}
	factor := func() float64 { return 1 + size*r.sign()*r.between(0.5, 1) }
	c := qptest.Clone(p)
	for j := range c.Q {
		c.Q[j] *= factor()
		for k := range j + 1 {
			c.P.Row(j)[k] *= factor()
			c.P.Row(k)[j] = c.P.Row(j)[k]
		}
	}
	for k := range c.A.Data {
		c.A.Data[k] *= factor()
	}
	for _, limits := range [...][2][]float64{{c.Lower, c.Upper}, {c.XLower, c.XUpper}} {
		for k := range limits[0] {
			shared := factor()
			limits[0][k] *= shared
			limits[1][k] *= shared
		}
	}
	return c
}
