package bench_test

import (
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
)

// BenchmarkController runs the loops of BenchmarkClosedLoop through package mpc, in each of its forms.
func BenchmarkController(b *testing.B) {
	for _, c := range []loopCase{
		{2, 20, benchgen.Calm}, {6, 30, benchgen.Calm}, {6, 300, benchgen.Calm}, {15, 30, benchgen.Calm}, {30, 30, benchgen.Calm},
		{2, 20, benchgen.Rough}, {6, 30, benchgen.Rough}, {6, 100, benchgen.Rough}, {15, 30, benchgen.Rough},
	} {
		b.Run(c.String(), func(b *testing.B) {
			loop, optima := c.record(b)
			p, states, err := mpctest.Chain(loop, c.masses)
			if err != nil {
				b.Fatal(err)
			}
			for _, form := range []mpc.Form{mpc.Auto, mpc.Condensed, mpc.Sparse} {
				b.Run("form="+form.String(), func(b *testing.B) { timeController(b, p, form, states, optima) })
			}
		})
	}
}

// timeController counts a whole loop as one operation. A tick's time is its best over the operations, and the first is left out.
func timeController(b *testing.B, p *mpc.Problem, form mpc.Form, states [][]float64, optima []*ipm.Result) {
	before := heapInUse()
	controller, err := mpc.New(p, form, ipm.DefaultSettings())
	if err != nil {
		b.Fatal(err)
	}
	bytes, best := heapInUse()-before, benchgen.Filled(len(states), math.Inf(1))
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		for tick, x := range states {
			start := time.Now()
			plan, err := controller.Step(p, x)
			best[tick] = min(best[tick], float64(time.Since(start)))
			if err != nil {
				b.Fatalf("tick %d: %v", tick, err)
			}
			for i, u := range plan.Input {
				if want := optima[tick].X[i]; !(math.Abs(u-want) <= samePoint) {
					b.Fatalf("tick %d: input %d is %v, want %v", tick, i, u, want)
				}
			}
		}
	}
	b.StopTimer()
	total := 0.0
	for _, t := range best[1:] {
		total += t
	}
	b.ReportMetric(total/float64(len(best)-1), "mean-ns/tick")
	b.ReportMetric(slices.Max(best[1:]), "slowest-ns/tick")
	b.ReportMetric(bytes, "workspace-B")
}

func heapInUse() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
