package ipm_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// interruptEverywhere ends a solve at each reading of the clock in turn. Whatever it returns must be true,
// and the next call, with no deadline, must reach the answer. It returns the number of interruptions.
func interruptEverywhere(t *testing.T, c qptest.Case, settings ipm.Settings) (count int) {
	t.Helper()
	p := c.Problem
	s := newSolver(t, p, settings)
	r, err := s.Solve(p)
	undisturbed := c.Check(settings, r, err)
	for ; ; count++ {
		ipm.EndAtReading(s, count+1)
		r, err = s.Solve(p)
		name := fmt.Sprintf("%v, ended at reading %d", c, count+1)
		if verdict := c.Check(settings, r, err); verdict.Outcome == qptest.Wrong {
			t.Errorf("%s: %v", name, verdict)
		}
		if r.Status != ipm.TimeLimit {
			return count
		}
		wantWithinBounds(t, name, p, r.X)
		ipm.EndAtReading(s, 0)
		r, err = s.Resolve(p)
		if verdict := c.Check(settings, r, err); verdict.Outcome > undisturbed.Outcome {
			t.Errorf("%s and resumed: %v", name, verdict)
		}
	}
}

func TestDeadlineMayFallAtAnyReadingOfTheClock(t *testing.T) {
	optimal := qptest.Truth{Status: ipm.Optimal, Objective: math.NaN()}
	cases := []qptest.Case{{Problem: chain(20), Truth: optimal}, {Problem: benchgen.Dense(24, 1), Truth: optimal}}
	seeds := uint64(200)
	if testing.Short() {
		seeds = 20
	}
	for seed := range seeds {
		cases = append(cases, qptest.GenerateUpTo(seed, 20))
	}
	for _, only := range []bool{false, true} {
		settings, count := ipm.DefaultSettings(), 0
		settings.PredictorCorrectorOnly = only
		for _, c := range cases {
			count += interruptEverywhere(t, c, settings)
		}
		if count < len(cases) {
			t.Errorf("only %d interruptions in %d problems", count, len(cases))
		}
	}
}

// callUntilEnded repeats Resolve for as long as the caller's limits end it.
func callUntilEnded(t *testing.T, s anySolver, c qptest.Case) (*ipm.Result, error) {
	t.Helper()
	const mostCalls = 5000
	r, err := s.Solve(c.Problem)
	for calls := 1; r.Status == ipm.TimeLimit || r.Status == ipm.Stopped; calls++ {
		if calls == mostCalls {
			t.Fatalf("%v: still %v after %d calls", c, r.Status, calls)
		}
		r, err = s.Resolve(c.Problem)
	}
	return r, err
}

func TestAnyBudgetReachesTheAnswerOverCalls(t *testing.T) {
	seeds := uint64(300)
	if testing.Short() {
		seeds = 20
	}
	noTime, refusing := ipm.DefaultSettings(), ipm.DefaultSettings()
	noTime.MaxSeconds = 1e-12
	refusing.Observer = func(ipm.Progress) bool { return false }
	for seed := range seeds {
		c := qptest.GenerateUpTo(seed, 20)
		forEachSolver(t, c.Problem, func(t *testing.T, s anySolver) {
			r, err := s.Solve(c.Problem)
			undisturbed := c.Check(ipm.DefaultSettings(), r, err)
			for _, settings := range []ipm.Settings{noTime, refusing} {
				if err := s.SetSettings(settings); err != nil {
					t.Fatal(err)
				}
				r, err = callUntilEnded(t, s, c)
				if verdict := c.Check(settings, r, err); verdict.Outcome > undisturbed.Outcome {
					t.Errorf("seed %d (%v): %v", seed, c, verdict)
				}
			}
		})
	}
}

func TestObserverIsCalledInASolveWithNoIteration(t *testing.T) {
	p := &ipm.Problem{P: diagonal(1, 2), Q: vec{-1, -1}}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		calls, settings := 0, ipm.DefaultSettings()
		settings.Observer = func(ipm.Progress) bool { calls++; return true }
		if err := s.SetSettings(settings); err != nil {
			t.Fatal(err)
		}
		for _, solve := range []func(*ipm.Problem) (*ipm.Result, error){s.Solve, s.Resolve} {
			calls = 0
			if r := optimum(t, solve, p); r.Iterations != 0 || calls == 0 {
				t.Errorf("%d calls in %d iterations", calls, r.Iterations)
			}
		}
	})
}

func TestObserverIsAskedBetweenIterationsWhenTimePasses(t *testing.T) {
	p, settings := chain(60), ipm.DefaultSettings()
	settings.PredictorCorrectorOnly = true
	want, err := newSolver(t, p, settings).Solve(p)
	wantStatus(t, p, ipm.Optimal, want, err)

	// The crossover follows the last iteration, so only an interim call can end it.
	settings.Observer = func(progress ipm.Progress) bool { return !progress.Interim || progress.Iteration < want.Iterations }
	s, now := newSolver(t, p, settings), int64(0)
	ipm.SetClock(s, func() int64 { now += 1e9; return now })
	if r, _ := s.Solve(p); r.Status != ipm.Stopped || r.Iterations != want.Iterations {
		t.Errorf("got %v after %d iterations, want it stopped after %d", r.Status, r.Iterations, want.Iterations)
	}
}

func TestNoTimeAtAllStillSolvesACostThatOnlyAnEqualityMakesConvex(t *testing.T) {
	// With x₁ = 2, the cost x₀²/2 + x₀x₁ is least at x₀ = −2.
	p := &ipm.Problem{P: rows(vec{1, 1}, vec{1, 0}), Q: vec{0, 0}, A: rows(vec{0, 1}), Lower: vec{2}, Upper: vec{2}}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		settings := ipm.DefaultSettings()
		settings.MaxSeconds = 1e-12
		if err := s.SetSettings(settings); err != nil {
			t.Fatal(err)
		}
		r, err := callUntilEnded(t, s, qptest.Case{Problem: p})
		if err != nil {
			t.Fatal(err)
		}
		wantClose(t, "X", r.X, vec{-2, 2}, 1e-12)
	})
}
