package ipm_test

import (
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func TestOnlyALooseToleranceLeavesAnOptimumUnsettled(t *testing.T) {
	loose := ipm.DefaultSettings()
	loose.AbsTol, loose.RelTol = 1e-2, 1e-2
	unsettled := 0
	for seed := range uint64(300) {
		c := qptest.Generate(seed)
		exact, _ := ipm.Solve(c.Problem)
		if exact.Status != ipm.Optimal {
			continue
		}
		if !exact.Settled {
			t.Errorf("seed %d: the optimum has not settled under the default tolerances", seed)
		}
		r, err := newSolver(t, c.Problem, loose).Solve(c.Problem)
		if verdict := c.Check(loose, r, err); verdict.Outcome == qptest.Wrong || r.Status != ipm.Optimal {
			t.Errorf("seed %d: %v", seed, verdict)
		}
		if r.Settled {
			wantClose(t, "settled objective", vec{r.Objective}, vec{exact.Objective}, 1e-8)
		} else {
			unsettled++
		}
	}
	if unsettled == 0 {
		t.Error("the loose tolerances never cut the finish short")
	}
}

func TestInterruptedPointHasNotSettled(t *testing.T) {
	p, settings := chain(60), ipm.DefaultSettings()
	settings.MaxIterations = 1
	if r, _ := newSolver(t, p, settings).Solve(p); r.Status != ipm.IterationLimit || r.Settled {
		t.Errorf("got %v, with Settled %v", r.Status, r.Settled)
	}
}
