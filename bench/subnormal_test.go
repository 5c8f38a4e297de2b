package bench_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
)

// BenchmarkDecayedState compares the slowest stretch of a long closed loop with an early one, in which no limit is active.
// With coasting the state decays whatever the controller does, down into the subnormal numbers.
func BenchmarkDecayedState(b *testing.B) {
	const horizon, stretch, steps = 100, 100, 5000
	closed := drive(b, benchgen.NewCart(horizon, 0.5), steps)
	cart, coasting := benchgen.NewCart(horizon, 0.5), []*ipm.Problem(nil)
	for step := range steps {
		cart.Position = math.Max(math.Pow(0.8, float64(step)), 1e-320)
		coasting = append(coasting, cart.Problem())
	}
	for i, problems := range [][]*ipm.Problem{closed, coasting} {
		b.Run(fmt.Sprint("coasting=", i == 1), func(b *testing.B) {
			var watch stopwatch
			for range b.N {
				watch.replay(b, problems, ipm.DefaultSettings(), (*ipm.Solver).Resolve)
			}
			means := make([]float64, steps/stretch)
			for step, took := range watch {
				means[step/stretch] += float64(took) / stretch
			}
			b.ReportMetric(means[1], "early-ns/step")
			b.ReportMetric(slices.Max(means[1:])/means[1], "slowest/early")
		})
	}
}

// BenchmarkDecayingP compares a P whose entries decay with the same P cleared below 1e-100.
func BenchmarkDecayingP(b *testing.B) {
	for _, n := range []int{500, 1000} {
		whole, cleared := benchgen.Decaying(n, 0), benchgen.Decaying(n, 1e-100)
		for _, only := range []bool{false, true} {
			b.Run(fmt.Sprintf("n=%d/PredictorCorrectorOnly=%v", n, only), func(b *testing.B) {
				settings := ipm.DefaultSettings()
				settings.PredictorCorrectorOnly = only
				var watches [2]stopwatch
				var times [2]float64
				for range b.N {
					for form, p := range []*ipm.Problem{whole, cleared} {
						times[form] = watches[form].replay(b, []*ipm.Problem{p, p}, settings, (*ipm.Solver).Solve)
					}
				}
				b.ReportMetric(times[0], "ns/solve")
				b.ReportMetric(times[0]/times[1], "whole/cleared")
			})
		}
	}
}
