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
