package bench_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

const (
	// mostCondensed bounds the variables of a condensed form that is timed. Its matrices grow with their square.
	mostCondensed = 500
	// samePoint bounds how far two optima may differ in a variable: a hundred times the default tolerance.
	samePoint = 1e-6
	// leastMultiplier is the smallest that counts as active: a hundred times the default tolerance.
	leastMultiplier = 1e-6
)

type loopCase struct {
	masses, steps int
	noise         float64
}

func (c loopCase) String() string {
	kind := "calm"
	if c.noise == benchgen.Rough {
		kind = "rough"
	}
	return fmt.Sprintf("loop=%s/chain=%dx%d", kind, c.masses, c.steps)
}

// record runs the loop through Resolve, and returns it with the verified optimum of each tick.
func (c loopCase) record(tb testing.TB) (*benchgen.ChainLoop, []*ipm.Result) {
	solver := newSparseSolver(tb, problemOf(benchgen.Chain(c.masses, c.steps, 1)))
	var optima []*ipm.Result
	loop, err := benchgen.NewChainLoop(c.masses, c.steps, c.noise, 1, func(p *ipm.SparseProblem) (*ipm.Result, error) {
		result, err := solver.Resolve(p)
		if err == nil {
			verifySparseOptimum(tb, p, result)
			optima = append(optima, qptest.CloneResult(result))
		}
		return result, err
	})
	if err != nil {
		tb.Fatal(err)
	}
	return loop, optima
}

func newSparseSolver(tb testing.TB, p *ipm.SparseProblem) *ipm.SparseSolver {
	solver, err := ipm.NewSparseSolver(p, ipm.DefaultSettings())
	if err != nil {
		tb.Fatal(err)
	}
	return solver
}

// activeSetChanges counts the bounds that enter, leave or change sides, and the ticks at which any does.
func activeSetChanges(optima []*ipm.Result) (bounds, ticks int) {
	side := func(multiplier float64) float64 {
		if math.Abs(multiplier) < leastMultiplier {
			return 0
		}
		return math.Copysign(1, multiplier)
	}
	for tick := 1; tick < len(optima); tick++ {
		before := bounds
		for j, z := range optima[tick].Z {
			if side(z) != side(optima[tick-1].Z[j]) {
				bounds++
			}
		}
		if bounds > before {
			ticks++
		}
	}
	return bounds, ticks
}

func BenchmarkClosedLoop(b *testing.B) {
	for _, c := range []loopCase{
		{2, 20, benchgen.Calm}, {6, 30, benchgen.Calm}, {6, 300, benchgen.Calm}, {15, 30, benchgen.Calm}, {30, 30, benchgen.Calm},
		{2, 20, benchgen.Rough}, {6, 30, benchgen.Rough}, {6, 100, benchgen.Rough}, {15, 30, benchgen.Rough},
	} {
		b.Run(c.String(), func(b *testing.B) {
			loop, optima := c.record(b)
			b.Run("form=sparse", func(b *testing.B) { timeSparseLoop(b, loop, optima) })
			if (c.masses-1)*c.steps <= mostCondensed {
				b.Run("form=condensed", func(b *testing.B) { timeCondensedLoop(b, loop.Condensed(), optima) })
			}
		})
	}
}

func timeSparseLoop(b *testing.B, loop *benchgen.ChainLoop, optima []*ipm.Result) {
	workspace, err := ipm.SparseWorkspaceBytes(loop.Problem(0))
	if err != nil {
		b.Fatal(err)
	}
	solver := newSparseSolver(b, loop.Problem(0))
	timeTicks(b, optima,
		func() (*ipm.Result, error) { return solver.Solve(loop.Problem(0)) },
		func(tick int) (*ipm.Result, error) { return solver.Resolve(loop.Problem(tick)) })
	b.ReportMetric(float64(workspace), "workspace-B")
}

func timeCondensedLoop(b *testing.B, problems []*ipm.Problem, optima []*ipm.Result) {
	workspace, err := ipm.WorkspaceBytes(qptest.Size(problems[0]))
	if err != nil {
		b.Fatal(err)
	}
	solver := newSolver(b, problems[0])
	timeTicks(b, optima,
		func() (*ipm.Result, error) { return solver.Solve(problems[0]) },
		func(tick int) (*ipm.Result, error) { return solver.Resolve(problems[tick]) })
	b.ReportMetric(float64(workspace), "workspace-B")
}

// timeTicks counts a whole loop as one operation. Its first tick is from scratch, and is reported apart.
// A tick's time is its best over the operations, which leaves out interruptions but not a tick that is slow every time.
func timeTicks(b *testing.B, optima []*ipm.Result, first func() (*ipm.Result, error), later func(tick int) (*ipm.Result, error)) {
	best := benchgen.Filled(len(optima), math.Inf(1))
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		for tick, want := range optima {
			var result *ipm.Result
			var err error
			start := time.Now()
			if tick == 0 {
				result, err = first()
			} else {
				result, err = later(tick)
			}
			best[tick] = min(best[tick], float64(time.Since(start)))
			if err != nil {
				b.Fatalf("tick %d: %v", tick, err)
			}
			checkObjective(b, tick, result, want)
		}
	}
	b.StopTimer()
	total, ticks := 0.0, float64(len(best)-1)
	for _, t := range best[1:] {
		total += t
	}
	changes, _ := activeSetChanges(optima)
	b.ReportMetric(total/ticks, "mean-ns/tick")
	b.ReportMetric(slices.Max(best[1:]), "slowest-ns/tick")
	b.ReportMetric(best[0], "first-ns/tick")
	b.ReportMetric(float64(changes)/ticks, "changes/tick")
}

func checkObjective(tb testing.TB, tick int, got, want *ipm.Result) {
	if !(math.Abs(got.Objective-want.Objective) <= sameObjective*(1+math.Abs(want.Objective))) {
		tb.Fatalf("tick %d has the objective %v, want %v", tick, got.Objective, want.Objective)
	}
}

func checkPoint(t *testing.T, tick int, got, want []float64) {
	t.Helper()
	for j := range want {
		if !(math.Abs(got[j]-want[j]) <= samePoint) {
			t.Fatalf("tick %d: variable %d is %v, want %v", tick, j, got[j], want[j])
		}
	}
}

func TestClosedLoopAgreesWithColdSolvesAndTheCondensedForm(t *testing.T) {
	for _, c := range []loopCase{{2, 20, benchgen.Calm}, {2, 20, benchgen.Rough}, {6, 30, benchgen.Calm}, {6, 30, benchgen.Rough}} {
		t.Run(c.String(), func(t *testing.T) {
			loop, optima := c.record(t)
			condensed, forces := loop.Condensed(), c.masses-1
			sparse := newSparseSolver(t, loop.Problem(0))
			n, m := qptest.Size(condensed[0])
			dense, err := ipm.NewSolver(n, m, ipm.DefaultSettings())
			if err != nil {
				t.Fatal(err)
			}
			for tick, warm := range optima {
				cold, err := sparse.Solve(loop.Problem(tick))
				if err != nil {
					t.Fatalf("tick %d from scratch: %v", tick, err)
				}
				checkObjective(t, tick, warm, cold)
				checkPoint(t, tick, warm.X, cold.X)

				short, err := dense.Resolve(condensed[tick])
				if err != nil {
					t.Fatalf("tick %d, condensed: %v", tick, err)
				}
				checkObjective(t, tick, short, cold)
				checkPoint(t, tick, short.X[:forces], cold.X[:forces])
			}
		})
	}
}

func TestRoughLoopMovesTheActiveSetAndCalmLoopMostlyKeepsIt(t *testing.T) {
	_, calm := loopCase{6, 30, benchgen.Calm}.record(t)
	if bounds, ticks := activeSetChanges(calm); ticks == 0 || 2*ticks > len(calm) || bounds > len(calm) {
		t.Errorf("the calm loop has %d changes at %d of %d ticks", bounds, ticks, len(calm))
	}
	_, rough := loopCase{6, 30, benchgen.Rough}.record(t)
	if bounds, ticks := activeSetChanges(rough); 10*ticks < 9*len(rough) || bounds < 5*len(rough) {
		t.Errorf("the rough loop has %d changes at %d of %d ticks", bounds, ticks, len(rough))
	}
}
