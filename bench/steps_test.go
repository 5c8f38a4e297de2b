package bench_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
)

// BenchmarkStepsOverrun cuts the active-set steps short at several moments, and reports the
// largest overrun of MaxSeconds in iterations of the predictor-corrector.
func BenchmarkStepsOverrun(b *testing.B) {
	const moments = 8
	for _, n := range []int{50, 100, 300, 1000} {
		cart := benchgen.NewCart(n, 0.5)
		cart.Position = -20
		p := cart.Problem()
		good, _ := ipm.Solve(p)
		starts := map[string]ipm.Start{"none": {}, "good": {Y: good.Y, Z: good.Z}, "poor": {Z: benchgen.Filled(n, 1)}}
		best := func(b *testing.B, settings ipm.Settings, start string) (seconds float64, r *ipm.Result) {
			solver := solverWith(b, p, settings)
			seconds = math.Inf(1)
			for range b.N + 1 {
				began := time.Now()
				r, _ = solver.SolveFrom(p, starts[start])
				seconds = min(seconds, time.Since(began).Seconds())
			}
			return seconds, r
		}
		for _, start := range []string{"none", "good", "poor"} {
			b.Run(fmt.Sprintf("n=%d/start=%s", n, start), func(b *testing.B) {
				settings, alone := ipm.DefaultSettings(), ipm.DefaultSettings()
				alone.PredictorCorrectorOnly = true
				byIteration, r := best(b, alone, "none")
				iteration := byIteration / float64(r.Iterations+2) // the start and the crossover cost about one each
				whole, _ := best(b, settings, start)
				worst, cuts := 0.0, 0
				for moment := 1; moment <= moments; moment++ {
					settings.MaxSeconds = whole * float64(moment) / (moments + 1)
					took, r := best(b, settings, start)
					if r.Method == ipm.ActiveSet || r.Iterations == 0 {
						worst = max(worst, took-settings.MaxSeconds)
						cuts++
					}
				}
				b.ReportMetric(worst/iteration, "iterations-over")
				b.ReportMetric(float64(cuts), "cuts")
			})
		}
	}
}
