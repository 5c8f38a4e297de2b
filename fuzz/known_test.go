package fuzz_test

import (
	"flag"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

var listed = flag.Int("listed", 20, "how many wrong and how many missed answers to list")

// rounds returns a test's usual count, or a tenth of it under -short.
func rounds(usual uint64) uint64 {
	if testing.Short() {
		return usual / 10
	}
	return usual
}

func solverFor(t *testing.T, p *ipm.Problem, settings ipm.Settings) *ipm.Solver {
	t.Helper()
	n, m := qptest.Size(p)
	solver, err := ipm.NewSolver(n, m, settings)
	if err != nil {
		t.Fatalf("NewSolver(%d, %d): %v", n, m, err)
	}
	return solver
}

// limitedSettings maps a fuzzed byte to settings that end a solve in every possible way.
func limitedSettings(choice uint8) ipm.Settings {
	settings, limit := ipm.DefaultSettings(), 1+int(choice>>4)
	if choice&8 != 0 {
		settings = ipm.TextbookSettings()
	}
	switch choice & 7 {
	case 1:
		settings.AbsTol, settings.RelTol = 1e-9, 1e-13
	case 2:
		settings.AbsTol, settings.RelTol = 1e-6, 0
	case 3:
		settings.AbsTol = 1e-300
	case 4:
		settings.AbsTol, settings.RelTol = 1e-3, 1e-3
	case 5:
		settings.MaxIterations = limit
	case 6:
		settings.Observer = func(p ipm.Progress) bool { return p.Iteration < limit }
	}
	return settings
}

// solveKnown solves a generated problem cold, again by Resolve, and from its own answer.
func solveKnown(t *testing.T, seed uint64, maxN, choice, kernels uint8) {
	defer useKernels(t, kernelsAt(kernels))()
	c, settings := qptest.GenerateUpTo(seed, 1+int(maxN)%60), limitedSettings(choice)
	before, solver := qptest.Clone(c.Problem), solverFor(t, c.Problem, settings)
	check := func(call string, r *ipm.Result, err error) {
		if verdict := c.Check(settings, r, err); verdict.Outcome == qptest.Wrong {
			t.Fatalf("%s of seed %d (%v) with maxN %d, settings %d and kernels %d: %v", call, seed, c, maxN, choice, kernels, verdict)
		}
		if !qptest.SameProblem(before, c.Problem) {
			t.Fatalf("%s of seed %d changed the problem", call, seed)
		}
	}
	r, err := solver.Solve(c.Problem)
	check("Solve", r, err)
	r, err = solver.Resolve(c.Problem)
	check("Resolve", r, err)
	if choice&8 == 0 { // the textbook method needs a strictly interior start
		r, err = solver.SolveFrom(c.Problem, ipm.Start{X: r.X, Y: r.Y, Z: r.Z})
		check("SolveFrom", r, err)
	}
}

func TestNoSettingsGiveAWrongAnswer(t *testing.T) {
	for seed := range rounds(1000) {
		solveKnown(t, seed, 19, uint8(seed), uint8(seed/3))
	}
}

// The search for a feasible point runs out to this problem's huge limits, where rounding covers its contradiction.
func TestLooseToleranceDoesNotTurnInfeasibleIntoUnbounded(t *testing.T) {
	c := qptest.GenerateUpTo(103, 46)
	if c.Status != ipm.Infeasible || !slices.Contains(c.Traits, "falling-ray") || !slices.Contains(c.Traits, "huge-limits") {
		t.Fatalf("the generator now gives %v", c)
	}
	for _, tolerance := range []float64{1e-5, 1e-3, 1e-2} {
		settings := ipm.DefaultSettings()
		settings.AbsTol, settings.RelTol = tolerance, tolerance
		r, err := solverFor(t, c.Problem, settings).Solve(c.Problem)
		if verdict := c.Check(settings, r, err); verdict.Outcome == qptest.Wrong {
			t.Errorf("tolerance %g: %v", tolerance, verdict)
		}
	}
}

func FuzzKnownAnswers(f *testing.F) {
	for seed := range uint8(16) {
		f.Add(uint64(seed), 4*seed, 17*seed, seed)
	}
	f.Fuzz(solveKnown)
}
