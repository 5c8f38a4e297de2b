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

var methods = []struct {
	name  string
	solve method
}{{"Solve", (*ipm.Solver).Solve}, {"Resolve", (*ipm.Solver).Resolve}}

// softened returns the problems with the same penalty on each row, and those with hand-made slacks.
func softened(problems []*ipm.Problem, linear, quadratic float64) (soft, slacks []*ipm.Problem) {
	for step, hard := range problems {
		p := *hard
		p.Soft = qptest.AllSoft(p.A.Rows, linear, quadratic)
		soft, slacks = append(soft, &p), append(slacks, qptest.WithSlacks(&p))
		slacks[step].P, slacks[step].A = slacks[0].P, slacks[0].A
	}
	return soft, slacks
}

// A stopwatch keeps the best time of each step of a replay.
type stopwatch []time.Duration

// replay solves the problems in turn on a new solver, and returns the mean of the best times so far, in nanoseconds.
// The first step is left out: it is cold under either method, and touches the workspace's pages.
func (w *stopwatch) replay(b *testing.B, problems []*ipm.Problem, settings ipm.Settings, solve method) float64 {
	solver := solverWith(b, problems[0], settings)
	total := time.Duration(0)
	for step, p := range problems {
		start := time.Now()
		if _, err := solve(solver, p); err != nil {
			b.Fatalf("step %d: %v", step, err)
		}
		took := time.Since(start)
		if step == len(*w) {
			*w = append(*w, took)
		}
		(*w)[step] = min((*w)[step], took)
		if step > 0 {
			total += (*w)[step]
		}
	}
	return float64(total) / float64(len(problems)-1)
}

// BenchmarkSoftLimits times a condensed controller whose speed limits are soft, in turns with
// the hard problem and with hand-made slacks.
func BenchmarkSoftLimits(b *testing.B) {
	hard, err := benchgen.MPC(30, 1, ipm.Solve)
	if err != nil {
		b.Fatal(err)
	}
	for _, weights := range [][2]float64{{1e3, 0}, {1e3, 10}, {0.1, 0}, {0.1, 10}, {0, 10}} {
		soft, slacks := softened(hard, weights[0], weights[1])
		givingWay := 0
		for step, p := range soft {
			r, err := ipm.Solve(p)
			want, slackErr := ipm.Solve(slacks[step])
			if err != nil || slackErr != nil || math.Abs(r.Objective-want.Objective) > sameObjective*(1+math.Abs(want.Objective)) {
				b.Fatalf("step %d: got %v and %v, and with slacks %v and %v", step, r, err, want, slackErr)
			}
			givingWay += len(slices.DeleteFunc(r.Violation, func(v float64) bool { return v == 0 }))
		}
		for _, m := range methods {
			b.Run(fmt.Sprintf("linear=%v/quadratic=%v/method=%s", weights[0], weights[1], m.name), func(b *testing.B) {
				var watches [3]stopwatch
				var times [3]float64
				for range b.N {
					for form, problems := range [][]*ipm.Problem{soft, hard, slacks} {
						times[form] = watches[form].replay(b, problems, ipm.DefaultSettings(), m.solve)
					}
				}
				b.ReportMetric(times[0], "ns/step")
				b.ReportMetric(times[0]/times[1], "soft/hard")
				b.ReportMetric(times[0]/times[2], "soft/slacks")
				b.ReportMetric(float64(givingWay)/float64(len(soft)), "violations/step")
			})
		}
	}
}

// drive returns the problems of a cart in closed loop.
func drive(b *testing.B, cart *benchgen.Cart, steps int) (problems []*ipm.Problem) {
	solver := newSolver(b, cart.Problem())
	for range steps {
		p := cart.Problem()
		r, err := solver.Resolve(p)
		verify(b, p, r, err)
		problems = append(problems, p)
		cart.Push(r.X[0])
	}
	return problems
}

// BenchmarkSlackSweep lengthens the horizon of a controller with hand-made slacks by 5% at a time,
// and reports the largest factor by which one such step raises the time. With -v it lists them all.
func BenchmarkSlackSweep(b *testing.B) {
	const seconds, steps = 5, 12
	for _, quadratic := range []float64{10, 0} {
		var sizes [][]*ipm.Problem
		for horizon := 10; horizon <= 130; horizon += max(1, horizon/20) {
			_, slacks := softened(drive(b, benchgen.NewCart(horizon, seconds/float64(horizon)), steps), 100, quadratic)
			sizes = append(sizes, slacks)
		}
		for _, m := range methods {
			b.Run(fmt.Sprintf("quadratic=%v/method=%s", quadratic, m.name), func(b *testing.B) {
				watches, times := make([]stopwatch, len(sizes)), make([]float64, len(sizes))
				for range b.N {
					for i, problems := range sizes {
						times[i] = watches[i].replay(b, problems, ipm.DefaultSettings(), m.solve)
					}
				}
				worst, list := 1, ""
				for i := 1; i < len(sizes); i++ {
					if times[i]/times[i-1] > times[worst]/times[worst-1] {
						worst = i
					}
					list += fmt.Sprintf(" %d:%.0f", len(sizes[i][0].Q), times[i]/1e3)
				}
				if testing.Verbose() {
					b.Log("n:µs", list)
				}
				b.ReportMetric(times[worst]/times[worst-1], "worst-rise")
				b.ReportMetric(float64(len(sizes[worst][0].Q)), "at-n")
			})
		}
	}
}
