package bench_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// deadlineTries spreads the deadlines evenly over one whole solve.
const deadlineTries = 24

// BenchmarkOverrun reports by how many iterations a call overruns MaxSeconds at worst, wherever the
// deadline falls. Each deadline's overrun is its least over the repeats, which leaves out interruptions.
func BenchmarkOverrun(b *testing.B) {
	for _, n := range []int{50, 100, 200, 500, 1000} {
		p := benchgen.Dense(n, 1)
		iteration, optimum := timeIteration(b, p)
		poor := ipm.Start{X: slices.Clone(optimum.X), Y: slices.Clone(optimum.Y)}
		slices.Reverse(poor.X)
		slices.Reverse(poor.Y)
		moved := qptest.Clone(p)
		for j := range moved.Q {
			moved.Q[j] += 0.3 * p.Q[n-1-j]
		}
		for _, c := range []overrunCase{
			{"cold", nil, func(s *ipm.Solver) { s.Solve(p) }},
			{"good", nil, func(s *ipm.Solver) { s.SolveFrom(p, ipm.Start{X: optimum.X, Y: optimum.Y}) }},
			{"poor", nil, func(s *ipm.Solver) { s.SolveFrom(p, poor) }},
			{"warm", p, func(s *ipm.Solver) { s.Resolve(moved) }},
		} {
			b.Run(fmt.Sprintf("n=%d/start=%s", n, c.name), func(b *testing.B) {
				b.ReportMetric(c.worstOverrun(b, p).Seconds()/iteration.Seconds(), "iterations-overrun")
			})
		}
	}
}

type overrunCase struct {
	name   string
	before *ipm.Problem // solved first, unless nil
	call   func(s *ipm.Solver)
}

// timeIteration returns the time that one more iteration adds to a solve, and the optimum.
func timeIteration(b *testing.B, p *ipm.Problem) (time.Duration, *ipm.Result) {
	const few, more, repeats = 1, 4, 5 // the crossover begins later than that
	least := func(iterations int) time.Duration {
		settings := ipm.DefaultSettings()
		settings.PredictorCorrectorOnly, settings.MaxIterations = true, iterations
		solver, least := solverWith(b, p, settings), time.Hour
		for range repeats {
			start := time.Now()
			solver.Solve(p)
			least = min(least, time.Since(start))
		}
		return least
	}
	result, err := ipm.Solve(p)
	verify(b, p, result, err)
	return (least(more) - least(few)) / (more - few), result
}

func (c *overrunCase) worstOverrun(b *testing.B, p *ipm.Problem) time.Duration {
	whole, worst := c.time(b, p, 0), time.Duration(0)
	for try := 1; try <= deadlineTries; try++ {
		limit := whole * time.Duration(try) / deadlineTries
		worst = max(worst, c.time(b, p, limit)-limit)
	}
	return worst
}

// time returns the least duration of the call under a limit.
func (c *overrunCase) time(b *testing.B, p *ipm.Problem, limit time.Duration) time.Duration {
	const mostCalls = 100 // for the first problem, which has the same limit
	settings := ipm.DefaultSettings()
	settings.MaxSeconds = limit.Seconds()
	solver, least := solverWith(b, p, settings), time.Hour
	for range b.N + 1 { // the first also touches the workspace's pages
		if c.before != nil {
			_, err := solver.Solve(c.before)
			for calls := 0; err != nil && calls < mostCalls; calls++ {
				_, err = solver.Resolve(c.before)
			}
		}
		start := time.Now()
		c.call(solver)
		least = min(least, time.Since(start))
	}
	return least
}
