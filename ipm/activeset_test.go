package ipm_test

import (
	"errors"
	"math"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// bySteps resolves p, and fails unless the active-set steps find the optimum.
func bySteps(t *testing.T, s *ipm.Solver, p *ipm.Problem) *ipm.Result {
	t.Helper()
	r, err := s.Resolve(p)
	if err != nil || r.Method != ipm.ActiveSet {
		t.Fatalf("got %v from %v", err, r.Method)
	}
	return r
}

func TestStepsSolveASingularPExactly(t *testing.T) {
	for name, c := range map[string]struct {
		problem *ipm.Problem
		x, y    vec
	}{
		// (x₀ − x₁)²/2 − x₀ with x₀ + x₁ = 1 has x₀ − x₁ = y = 1/2.
		"an equality holds the flat direction": {
			&ipm.Problem{P: rows(vec{1, -1}, vec{-1, 1}), Q: vec{-1, 0}, A: rows(vec{1, 1}), Lower: vec{1}, Upper: vec{1}},
			vec{0.75, 0.25}, vec{0.5},
		},
		// x₀²/2 − 3x₀ − x₁ with x₀ + x₁ ≤ 5 has y = 1, and so x₀ = 2.
		"an inequality holds it": {
			&ipm.Problem{P: diagonal(1, 0), Q: vec{-3, -1}, A: rows(vec{1, 1}), Upper: vec{5}},
			vec{2, 3}, vec{1},
		},
	} {
		r := bySteps(t, newSolver(t, c.problem, ipm.DefaultSettings()), c.problem)
		wantClose(t, name, append(r.X, r.Y...), append(c.x, c.y...), 1e-14)
	}
}

func TestStepsNeverCallASaddleOptimal(t *testing.T) {
	// Each bends down by less than the shift of a proximal step, and is stationary at zero.
	for _, p := range []*ipm.Problem{
		{P: rows(vec{1, 1 + 1e-7}, vec{1 + 1e-7, 1})},
		{P: diagonal(1, -1e-7)},
		{P: rows(vec{1, 1e-4}, vec{1e-4, 0})},
	} {
		p.XLower, p.XUpper = vec{-1e6, -1e6}, vec{1e6, 1e6}
		r, err := ipm.Solve(p)
		if err == nil && r.Objective > -1 {
			t.Errorf("P = %v: %v calls %v optimal", p.P.Data, r.Method, r.X)
		}
	}
}

func TestStepsFollowSoftLimitsThroughChangesOfWeight(t *testing.T) {
	// No force within its bounds brings this speed under its limit in time.
	cart := benchgen.NewCart(20, 0.5)
	cart.Speed = 2.5
	p := cart.Problem()
	s := newSolver(t, p, ipm.DefaultSettings())
	for _, weights := range [][2]float64{{100, 0}, {100, 5}, {0.5, 5}, {0, 5}, {0, 500}, {0.5, 0}, {3, 0}, {1e4, 1}} {
		p.Soft = qptest.AllSoft(20, weights[0], weights[1])
		r, want := bySteps(t, s, p), solved(t, qptest.WithSlacks(p), ipm.Optimal)
		wantClose(t, "X", r.X, want.X[:20], 1e-9)
		wantClose(t, "objective", vec{r.Objective}, vec{want.Objective}, 1e-11)
		if !(r.Violation[0] >= 0.8-1e-12) {
			t.Errorf("weights %v: the first speed gives way by %v", weights, r.Violation[0])
		}
	}
}

func TestSequenceComesToTheStepsWhenTheyPayOnlyOverTime(t *testing.T) {
	const horizon = 60
	cart := benchgen.NewCart(horizon, 0.5)
	var s *ipm.Solver
	var r *ipm.Result
	for range 12 {
		soft := cart.Problem()
		soft.Soft = qptest.AllSoft(horizon, 100, 0)
		p := qptest.WithSlacks(soft)
		if s == nil {
			s = newSolver(t, p, ipm.DefaultSettings())
		}
		var err error
		r, err = s.Resolve(p)
		wantStatus(t, p, ipm.Optimal, r, err)
		wantClose(t, "forces", r.X[:horizon], solved(t, cart.Problem(), ipm.Optimal).X, 1e-9)
		cart.Push(r.X[0])
	}
	if r.Method != ipm.ActiveSet {
		t.Errorf("the last answer is from %v", r.Method)
	}
}

func TestStepsThatTheClockCutsShortReturnTheirPointAndGoOn(t *testing.T) {
	cart := benchgen.NewCart(12, 0.5)
	p, settings := cart.Problem(), ipm.DefaultSettings()
	want := solved(t, p, ipm.Optimal)
	s := newSolver(t, p, settings)
	cart.Position = 0.01
	bySteps(t, s, cart.Problem())
	ipm.EndAtReading(s, 1)
	r, err := s.Resolve(p)
	for calls := 1; err != nil; calls++ {
		if !errors.Is(err, ipm.TimeLimit) || r.Method != ipm.ActiveSet || calls > 24 || !(r.X[0] > 0 && r.X[0] <= 1) {
			t.Fatalf("call %d: got %v from %v, at %v", calls, err, r.Method, r.X)
		}
		wantClose(t, "measures", asVector(r.Measures), asVector(qptest.Measure(p, r.X, r.Y, r.Z)), 1e-11)
		r, err = s.Resolve(p)
	}
	wantClose(t, "X", r.X, want.X, 1e-12)
}

func TestDecayedStateLeavesNoSubnormalsAndTrueMeasures(t *testing.T) {
	cart := benchgen.NewCart(30, 0.5)
	s := newSolver(t, cart.Problem(), ipm.DefaultSettings())
	for cart.Position = 1; cart.Position > 0; cart.Position *= 1e-7 {
		p := cart.Problem()
		r := bySteps(t, s, p)
		for _, x := range r.X {
			if x != 0 && math.Abs(x) < 0x1p-511 {
				t.Fatalf("at %v the force %v has no normal square", cart.Position, x)
			}
		}
		if cart.Position < 1e-110 && r.DualResidual != p.Q[0] { // which is the largest
			t.Fatalf("at %v the dual residual is %v, but Q is %v", cart.Position, r.DualResidual, p.Q[0])
		}
	}
}

func TestProblemOfOnlyTinyNumbersIsNotTakenForZero(t *testing.T) {
	for _, c := range []struct{ cost, length float64 }{{1, 1e-140}, {1e-200, 1}, {1e-60, 1e-120}} {
		p := projection()
		p.P, p.Q, p.Upper = diagonal(c.cost, c.cost), vec{-3 * c.cost * c.length, -c.cost * c.length}, vec{2 * c.length}
		r := solved(t, p, ipm.Optimal)
		wantClose(t, "X", vec{r.X[0] / c.length, r.X[1] / c.length}, vec{2, 0}, 1e-14)
	}
}

func TestTinyLimitCountsOnlyByHowFarItMovesX(t *testing.T) {
	// The first row is x₀ + x₁ ≥ 1 in tiny units. The second is x₀ − x₁ = 0, with a limit that has decayed.
	p := &ipm.Problem{
		P: diagonal(1, 1), A: rows(vec{1e-110, 1e-110}, vec{1, -1}),
		Lower: vec{1e-110, 1e-320}, Upper: vec{inf, 1e-320}, XUpper: vec{2, 2},
	}
	s := newSolver(t, p, ipm.DefaultSettings())
	wantClose(t, "X", bySteps(t, s, p).X, vec{0.5, 0.5}, 1e-15)
	p.Lower[0] = 1e-320
	wantClose(t, "X", bySteps(t, s, p).X, vec{0, 0}, 0)
}
