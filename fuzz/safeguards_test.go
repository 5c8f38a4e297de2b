package fuzz_test

import (
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/models"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// Each case in this file is lost on amd64 when the safeguard that it names is switched off.
// docs/finish.md explains the safeguards.

func TestProblemsThatNeedASafeguard(t *testing.T) {
	for safeguard, seeds := range map[string][]uint64{
		"the search for a ray":             {241, 3325},
		"the search for a feasible point":  {1, 14},
		"the origin as a feasible point":   {477, 776},
		"an empty row beside a ray":        {1141},
		"moving inside at a jam":           {19276, 21252},
		"moving gently at the last jams":   {14089, 15175},
		"ending a run that keeps jamming":  {7998},
		"counting growth as progress":      {10612},
		"a ray behind a settled point":     {22693},
		"refining after a refused optimum": {6, 243},
	} {
		for _, seed := range seeds {
			c := qptest.Generate(seed)
			r, err := ipm.Solve(c.Problem)
			if verdict := c.Check(ipm.DefaultSettings(), r, err); verdict.Outcome != qptest.Passed {
				t.Errorf("%s, seed %d (%v): %v", safeguard, seed, c, verdict)
			}
		}
	}
}

// All of these are lost on amd64 without the searches for a ray and a feasible point in twice the precision.
// With them, one or two still hang on a target's rounding.
func TestMostRaysThatFloat64MissesAreFound(t *testing.T) {
	var missed []uint64
	for _, seed := range []uint64{1682, 18824, 39683, 52249, 55591, 69111, 75499} {
		c := qptest.Generate(seed)
		r, err := ipm.Solve(c.Problem)
		switch verdict := c.Check(ipm.DefaultSettings(), r, err); verdict.Outcome {
		case qptest.Wrong:
			t.Errorf("seed %d (%v): %v", seed, c, verdict)
		case qptest.Missed:
			missed = append(missed, seed)
		}
	}
	t.Logf("missed %v", missed)
	if len(missed) > 3 {
		t.Error("fewer than four of the seven were proved unbounded")
	}
}

func TestModelsThatNeedASafeguard(t *testing.T) {
	kinds := models.Kinds()
	for _, c := range []struct {
		safeguard, kind string
		seed            uint64
	}{
		{"the crossover from no active limit", "vertex-of-growth", 230},
		{"the run in twice the precision", "control-runaway", 2},
		{"a small move at a jam near an optimum", "tails-stock-values", 34},
		{"a crossover where P bends down", "covariance-float32", 14},
		{"the crossover's factors in twice the precision", "far-line-fit", 77},
		{"patience once a point has settled", "far-line-fit", 194},
		{"the rule against cycling", "covariance-float32", 25},
		{"one change at a time", "covariance-float32", 184},
		{"only the first failure of a long step", "storage", 112},
		{"limits that are stiffer than P", "trajectory", 39},
		{"following a drift to a limit", "slope-to-row", 205},
		{"changing the working set at a stall", "vertex-of-growth", 230},
		{"a drift as a certificate", "beside-limit-clash", 19},
		{"excusing rows that tie", "table-cents", 3},
		{"smaller proximal terms", "vertex-of-growth", 1},
		{"limits that touch taking a share of the forces", "call-prices", 186},
		{"leaving cancelling multipliers to the crossover", "contact-forces", 35},
		{"shrinking the multipliers", "table-whole-dollars", 2},
	} {
		t.Run(c.safeguard, func(t *testing.T) {
			kind := kinds[slices.IndexFunc(kinds, func(k models.Kind) bool { return k.Name == c.kind })]
			sequence, err := kind.Generate(c.seed, new(models.Answers))
			mustSucceed(t, err)
			for _, newSolver := range []solverMaker{denseSolver, sparseSolver} {
				if verdict := newSolver.solve(t, sequence)[0]; verdict.Outcome != qptest.Passed {
					t.Errorf("-kind %s -seed %d: %v", c.kind, c.seed, verdict)
				}
			}
		})
	}
}
