package ipm_test

import (
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func TestResolveFollowsEveryChangeOfTheVectors(t *testing.T) {
	// With x₀ ≥ 0, each cost is least at the given point of the row x₀ + x₁.
	for name, curvature := range map[string]float64{"definite": 1, "singular": 0} {
		p := &ipm.Problem{P: diagonal(curvature, 1), Q: vec{5, -1}, A: rows(vec{1, 1}), XLower: vec{0, -inf}}
		s := newSolver(t, p, ipm.DefaultSettings())
		for _, step := range []struct {
			name                 string
			lower, upper, xUpper vec
			want                 ipm.Status
			x                    vec
		}{
			{"no earlier call", nil, nil, nil, ipm.Optimal, vec{0, 1}},
			{"a limit appears", nil, vec{0.5}, nil, ipm.Optimal, vec{0, 0.5}},
			{"it becomes an equality", vec{3}, vec{3}, nil, ipm.Optimal, vec{0, 3}},
			{"its other side presses", vec{2}, vec{3}, nil, ipm.Optimal, vec{0, 2}},
			{"bounds contradict it", vec{2}, nil, vec{0, 1}, ipm.Infeasible, nil},
			{"it vanishes", nil, nil, nil, ipm.Optimal, vec{0, 1}},
		} {
			t.Run(name+"/"+step.name, func(t *testing.T) {
				p.Lower, p.Upper, p.XUpper = step.lower, step.upper, step.xUpper
				r, err := s.Resolve(p)
				wantStatus(t, p, step.want, r, err)
				if step.x != nil {
					wantClose(t, "X", r.X, step.x, 1e-12)
				}
			})
		}
	}
}

func TestResolveNeedsNoIterationWhileTheActiveSetHolds(t *testing.T) {
	for _, p := range []*ipm.Problem{benchgen.Dense(12, 1), benchgen.Dense(160, 1), vertex(), chain(60)} {
		s := newSolver(t, p, ipm.DefaultSettings())
		first, _ := s.Solve(p)
		clear(first.Y) // the result is the caller's to scribble on
		p.Q[0] += 1e-6
		r, err := s.Resolve(p)
		wantStatus(t, p, ipm.Optimal, r, err)
		if r.Iterations != 0 {
			t.Errorf("n = %d took %d iterations", len(p.Q), r.Iterations)
		}
	}
}

func TestResolveIsRightEvenIfTheMatricesChange(t *testing.T) {
	for name, c := range map[string]struct {
		problem *ipm.Problem
		change  func(p *ipm.Problem)
		want    ipm.Status
		x       vec
	}{
		"P":           {projection(), func(p *ipm.Problem) { p.P.Set(0, 0, 3) }, ipm.Optimal, vec{1, 1}},
		"A":           {projection(), func(p *ipm.Problem) { p.A.Set(0, 1, 0) }, ipm.Optimal, vec{2, 1}},
		"A, singular": {vertex(), func(p *ipm.Problem) { p.A.Set(0, 0, 0) }, ipm.Optimal, vec{4.0 / 3, 2}},
		"A, with a cost so small that the old optimum passes": {
			&ipm.Problem{Q: vec{-1e-9, -2e-9}, A: rows(vec{1, 1}), Upper: vec{1}, XLower: vec{0, 0}},
			func(p *ipm.Problem) { p.A.Set(0, 1, 0.1) }, ipm.Optimal, vec{0, 10},
		},
		// The old optimum (2, 0) still meets the optimality conditions, but is a saddle.
		"P to indefinite": {projection(), func(p *ipm.Problem) { p.P.Set(1, 1, -1) }, ipm.Nonconvex, vec{0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSolver(t, c.problem, ipm.DefaultSettings())
			s.Solve(c.problem)
			c.change(c.problem)
			r, err := s.Resolve(c.problem)
			wantStatus(t, c.problem, c.want, r, err)
			wantClose(t, "X", r.X, c.x, 1e-12)
		})
	}
}

func TestSolveFromAnEarlierResultSavesIterations(t *testing.T) {
	for _, p := range []*ipm.Problem{benchgen.Dense(160, 1), chain(60)} {
		s := newSolver(t, p, ipm.DefaultSettings())
		r, _ := s.Solve(p)
		p.A.Row(3)[3] *= 1.01
		r, err := s.SolveFrom(p, ipm.Start{X: r.X, Y: r.Y, Z: r.Z})
		wantStatus(t, p, ipm.Optimal, r, err)
		if cold := solved(t, p, ipm.Optimal); r.Iterations >= cold.Iterations {
			t.Errorf("n = %d took %d iterations, and %d from scratch", len(p.Q), r.Iterations, cold.Iterations)
		}
	}
}

func TestAbsurdStartCostsOnlyTime(t *testing.T) {
	for _, p := range []*ipm.Problem{projection(), vertex()} {
		want := qptest.CloneResult(solved(t, p, ipm.Optimal))
		for _, size := range (vec{1e-300, 1e3, 1e12, -1e300}) {
			start := ipm.Start{X: vec{size, -size}, Y: vec{size, size}[:p.A.Rows], Z: vec{-size, size}}
			r, err := newSolver(t, p, ipm.DefaultSettings()).SolveFrom(p, start)
			wantStatus(t, p, ipm.Optimal, r, err)
			wantClose(t, "X", r.X, want.X, 1e-12)
		}
	}
}
