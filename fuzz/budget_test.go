package fuzz_test

import (
	"errors"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func TestFewIterationsACallReachTheOptimum(t *testing.T) {
	const budget, mostCalls = 3, 60
	settings := ipm.DefaultSettings()
	settings.MaxIterations = budget
	count, missed := rounds(2000), uint64(0)
	for seed := range count {
		c := qptest.Generate(seed)
		n, m := qptest.Size(c.Problem)
		solver, err := ipm.NewSolver(n, m, settings)
		if err != nil {
			t.Fatal(err)
		}
		r, err := solver.Solve(c.Problem)
		for calls := 1; errors.Is(err, ipm.IterationLimit) && calls < mostCalls; calls++ {
			r, err = solver.Resolve(c.Problem)
		}
		verdict := c.Check(settings, r, err)
		switch {
		case verdict.Outcome == qptest.Wrong:
			t.Errorf("seed %d (%v): %v", seed, c, verdict)
		case verdict.Outcome == qptest.Missed && c.Status == ipm.Optimal:
			t.Logf("seed %d (%v): %v", seed, c, verdict)
			missed++
		}
	}
	if missed > (count+999)/1000 {
		t.Errorf("%d of %d problems missed their optimum", missed, count)
	}
}
