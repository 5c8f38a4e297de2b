package ipm_test

import (
	"errors"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func asVector(m ipm.Measures) vec { return vec{m.Objective, m.PrimalResidual, m.DualResidual, m.Gap} }

func TestEachLimitReturnsAPointWithHonestMeasures(t *testing.T) {
	var now time.Duration
	for want, limit := range map[ipm.Status]func(*ipm.Settings){
		ipm.IterationLimit: func(s *ipm.Settings) { s.MaxIterations = 2 },
		ipm.Stopped:        func(s *ipm.Settings) { s.Observer = func(p ipm.Progress) bool { return p.Iteration < 2 } },
		ipm.TimeLimit: func(s *ipm.Settings) {
			s.MaxSeconds = 0.01
			s.Observer = func(p ipm.Progress) bool { now += 6 * time.Millisecond; return true }
		},
	} {
		p, settings := benchgen.Dense(160, 1), fewSteps()
		limit(&settings)
		s := newSolver(t, p, settings)
		ipm.SetClock(s, func() int64 { return int64(now) })
		r, err := s.Solve(p)
		if !errors.Is(err, want) || r.Status != want || r.Iterations != 2 {
			t.Fatalf("got %v after %d iterations, want %v after 2", err, r.Iterations, want)
		}
		wantClose(t, want.String(), asVector(r.Measures), asVector(qptest.Measure(p, r.X, r.Y, r.Z)), 1e-12)
	}
}

func TestTimeLimitFollowsTheMachinesClock(t *testing.T) {
	p, settings := chain(60), ipm.DefaultSettings()
	settings.MaxSeconds, settings.PredictorCorrectorOnly = 0.01, true
	settings.Observer = func(ipm.Progress) bool { time.Sleep(30 * time.Millisecond); return true }
	r, err := newSolver(t, p, settings).Solve(p)
	if !errors.Is(err, ipm.TimeLimit) || r.Iterations > 1 {
		t.Errorf("got %v after %d iterations, want the time limit after at most 1", err, r.Iterations)
	}
}

func TestIterationLimitAlsoBoundsActiveSetSteps(t *testing.T) {
	p, settings := benchgen.Dense(12, 1), ipm.DefaultSettings()
	settings.MaxIterations = 1
	if _, err := newSolver(t, p, settings).Solve(p); !errors.Is(err, ipm.IterationLimit) {
		t.Errorf("got %v", err)
	}
}

func TestObserverSeesEveryIterationAndChangesNothing(t *testing.T) {
	jammed := &ipm.Problem{Q: vec{0, -1}, A: rows(vec{1, 0}, vec{1, 0}), Lower: vec{1, -inf}, Upper: vec{inf, 0.999}}
	for _, p := range []*ipm.Problem{projection(), vertex(), chain(30), jammed} {
		seen, settings := 0, ipm.DefaultSettings()
		settings.Observer = func(progress ipm.Progress) bool {
			if progress.Interim {
				return true
			}
			seen++
			if progress.Iteration != seen || !(progress.Step > 0 && progress.Step <= 1) {
				t.Errorf("call %d shows %+v", seen, progress)
			}
			return true
		}
		watched, _ := newSolver(t, p, settings).Solve(p)
		if alone, _ := ipm.Solve(p); seen == 0 || seen != watched.Iterations || !qptest.SameResult(watched, alone) {
			t.Errorf("saw %d iterations of %+v; unobserved, the result is %+v", seen, watched, alone)
		}
	}
}

func TestSolverOutlivesAnObserversPanic(t *testing.T) {
	// After finding the ray, the solver drops P and Q to look for a feasible point.
	p := &ipm.Problem{P: diagonal(1, 0), Q: vec{0, -1}, A: rows(vec{1, 0}), Lower: vec{3}, Upper: vec{3}}
	for last := solved(t, p, ipm.Unbounded).Iterations; last > 0; last-- {
		armed, settings := true, ipm.DefaultSettings()
		settings.Observer = func(progress ipm.Progress) bool {
			if armed && progress.Iteration == last {
				panic("observer")
			}
			return true
		}
		s := newSolver(t, p, settings)
		func() {
			defer func() { armed = recover() == nil }()
			s.Solve(p)
		}()
		bounded := *p
		bounded.XUpper = vec{inf, 7}
		r, err := s.Resolve(&bounded)
		wantStatus(t, &bounded, ipm.Optimal, r, err)
		wantClose(t, "X", r.X, vec{3, 7}, 1e-12)
	}
}

func TestObserverIsObeyedAtEveryIteration(t *testing.T) {
	// One run finds the ray, and a second a feasible point.
	p := &ipm.Problem{Q: vec{-1, 0, 0}, A: rows(vec{0, 1, 1}, vec{0, 1, -3}), Lower: vec{1, 0.3}, Upper: vec{2, 0.4}, XLower: vec{0, 0, 0}}
	for last := solved(t, p, ipm.Unbounded).Iterations - 1; last > 0; last-- {
		settings := ipm.DefaultSettings()
		settings.Observer = func(progress ipm.Progress) bool { return progress.Interim || progress.Iteration != last }
		if r, _ := newSolver(t, p, settings).Solve(p); r.Iterations != last {
			t.Errorf("told to stop at %d, it ended %v at %d", last, r.Status, r.Iterations)
		}
	}
}

func TestInterruptedPointLiesInItsBoundsAndResolveGoesOn(t *testing.T) {
	for _, p := range []*ipm.Problem{chain(60), benchgen.Dense(160, 1), vertex()} {
		want := optimum(t, newSolver(t, p, fewSteps()).Solve, p)
		for budget := 1; budget <= 3; budget++ {
			settings := ipm.DefaultSettings()
			settings.MaxIterations = budget
			s := newSolver(t, p, settings)
			r, err := s.Solve(p)
			for calls := 1; err != nil; calls++ {
				if !errors.Is(err, ipm.IterationLimit) || calls*budget > want.Iterations+2 {
					t.Fatalf("n = %d: %v after %d calls of %d iterations, but one call takes %d", len(p.Q), err, calls, budget, want.Iterations)
				}
				wantWithinBounds(t, "at the iteration limit", p, r.X)
				wantClose(t, "measures", asVector(r.Measures), asVector(qptest.Measure(p, r.X, r.Y, r.Z)), 1e-9)
				r, err = s.Resolve(p)
			}
			wantClose(t, "X", r.X, want.X, 1e-10)
		}
	}
}

func TestFixedBudgetCatchesUpWithDataThatMoves(t *testing.T) {
	const stages = 60
	p, settings := qptest.Sparse(chain(stages), false), ipm.DefaultSettings()
	settings.MaxIterations = 2
	s := newSparseSolver(t, p, settings)
	var r *ipm.Result
	var err error
	for tick := range 12 {
		p.Lower[0], p.Upper[0] = 0.01*float64(tick), 0.01*float64(tick) // the state that the chain starts from
		r, err = s.Resolve(p)
	}
	if err != nil {
		t.Fatal(err)
	}
	wantClose(t, "last state", r.X[stages-1:stages], vec{stages + 0.11}, 1e-12)
}

func TestNoTimeAtAllStillGivesAPointInItsBounds(t *testing.T) {
	p, settings := projection(), ipm.DefaultSettings()
	p.XLower = vec{0.5, -1}
	s := newSolver(t, p, settings)
	ipm.EndAtReading(s, 1)
	r, err := s.Solve(p)
	if !errors.Is(err, ipm.TimeLimit) || r.X[0] < 0.5 || r.X[1] < -1 {
		t.Errorf("got %v at %v", err, r.X)
	}
}

func TestResultNamesTheMethodThatAnswered(t *testing.T) {
	for only, want := range map[bool]ipm.Method{false: ipm.ActiveSet, true: ipm.PredictorCorrector} {
		p, settings := projection(), ipm.DefaultSettings()
		settings.PredictorCorrectorOnly = only
		s := newSolver(t, p, settings)
		for range 2 {
			r, err := s.Resolve(p)
			if err != nil || r.Method != want {
				t.Fatalf("got %v and %v, want %v", err, r.Method, want)
			}
			wantClose(t, "X", r.X, vec{2, 0}, 1e-14)
		}
	}
}

func TestStopAtEveryIterationDoesNotCountAgainstTheCrossover(t *testing.T) {
	for _, p := range []*ipm.Problem{chain(60), benchgen.Dense(160, 1)} {
		settings := ipm.DefaultSettings()
		settings.PredictorCorrectorOnly = true
		want, err := newSolver(t, p, settings).Solve(p)
		wantStatus(t, p, ipm.Optimal, want, err)

		settings.Observer = func(ipm.Progress) bool { return false }
		s := newSolver(t, p, settings)
		ipm.SetClock(s, func() int64 { return 0 }) // so there are no interim calls
		r, err := s.Solve(p)
		for calls := 1; err != nil && calls < want.Iterations+2; calls++ {
			r, err = s.Resolve(p)
		}
		wantStatus(t, p, ipm.Optimal, r, err)
	}
}
