package bench_test

import (
	"math"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
)

// BenchmarkDerivatives follows each Resolve of a closed loop with two gradients, for Q and the limits of the rows.
func BenchmarkDerivatives(b *testing.B) {
	for _, c := range []loopCase{{2, 20, benchgen.Rough}, {6, 30, benchgen.Calm}, {6, 30, benchgen.Rough}, {15, 30, benchgen.Rough}} {
		b.Run(c.String(), func(b *testing.B) {
			loop, _ := c.record(b)
			b.Run("form=sparse", func(b *testing.B) {
				p := loop.Problem(0)
				solver, limits := newSparseSolver(b, p), make([]float64, p.A.Rows)
				gradient := ipm.SparseChange{Q: make([]float64, len(p.Q)), Lower: limits, Upper: limits}
				timeGradients(b, loop.Ticks(), len(p.Q),
					func(tick int) (*ipm.Result, error) { return solver.Resolve(loop.Problem(tick)) },
					func(slope []float64) error { return solver.Gradient(slope, &gradient) })
			})
			b.Run("form=condensed", func(b *testing.B) {
				problems := loop.Condensed()
				p := problems[0]
				solver, limits := newSolver(b, p), make([]float64, p.A.Rows)
				gradient := ipm.Change{Q: make([]float64, len(p.Q)), Lower: limits, Upper: limits}
				timeGradients(b, loop.Ticks(), len(p.Q),
					func(tick int) (*ipm.Result, error) { return solver.Resolve(problems[tick]) },
					func(slope []float64) error { return solver.Gradient(slope, &gradient) })
			})
		})
	}
}

// timeGradients reports the mean of each call over the ticks after the first. A call's time is its best over the operations.
func timeGradients(b *testing.B, ticks, n int, resolve func(tick int) (*ipm.Result, error), gradient func(slope []float64) error) {
	names := [...]string{"resolve-ns/tick", "first-ns/gradient", "next-ns/gradient"}
	best, slope := benchgen.Filled(ticks*len(names), math.Inf(1)), benchgen.Filled(n, 1)
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		for call := range best {
			var err error
			start := time.Now()
			if call%len(names) == 0 {
				_, err = resolve(call / len(names))
			} else {
				err = gradient(slope)
			}
			best[call] = min(best[call], float64(time.Since(start)))
			if err != nil {
				b.Fatalf("tick %d: %v", call/len(names), err)
			}
		}
	}
	b.StopTimer()
	for i, name := range names {
		total := 0.0
		for tick := 1; tick < ticks; tick++ {
			total += best[tick*len(names)+i]
		}
		b.ReportMetric(total/float64(ticks-1), name)
	}
}
