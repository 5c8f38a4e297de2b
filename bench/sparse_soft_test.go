package bench_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// BenchmarkSoftChain times a chain of masses whose states have soft bounds, in turns with the hard
// problem and with hand-made slacks. No state reaches the wide bounds, and some must pass the narrow ones.
func BenchmarkSoftChain(b *testing.B) {
	const masses, steps, linear, quadratic = 6, 30, 1e3, 10
	c := benchgen.Chain(masses, steps, 1)
	hard := ipm.SparseProblem{P: c.P, A: c.A, Lower: c.Lower, Upper: c.Upper, XLower: c.XLower, XUpper: c.XUpper}
	stateBound := slices.Max(c.XUpper)
	for _, bound := range []float64{stateBound, 0.25} {
		soft := hard
		soft.XLower, soft.XUpper = slices.Clone(c.XLower), slices.Clone(c.XUpper)
		for j, upper := range c.XUpper {
			if upper == stateBound {
				soft.XLower[j], soft.XUpper[j] = -bound, bound
				soft.XSoft = append(soft.XSoft, ipm.SoftLimit{Index: j, Linear: linear, Quadratic: quadratic})
			}
		}
		b.Run(fmt.Sprintf("bound=%v", bound), func(b *testing.B) {
			times, results := timeInTurns(b, &soft, &hard, withBoundSlacks(b, &soft))
			if got, want := results[0].Objective, results[2].Objective; math.Abs(got-want) > 1e-8*math.Abs(want) {
				b.Fatalf("the objective is %v, and with slacks %v", got, want)
			}
			b.ReportMetric(times[0], "ns/op")
			b.ReportMetric(times[0]/times[1], "soft/hard")
			b.ReportMetric(times[0]/times[2], "soft/slacks")
			b.ReportMetric(float64(len(slices.DeleteFunc(results[0].XViolation, func(v float64) bool { return v == 0 }))), "violations")
		})
	}
}

// timeInTurns returns the best time of each problem in nanoseconds, and its optimum.
func timeInTurns(b *testing.B, problems ...*ipm.SparseProblem) (times []float64, results []*ipm.Result) {
	var solvers []*ipm.SparseSolver
	for _, p := range problems {
		solver, err := ipm.NewSparseSolver(p, ipm.DefaultSettings())
		if err != nil {
			b.Fatal(err)
		}
		solvers, times, results = append(solvers, solver), append(times, math.Inf(1)), append(results, nil)
	}
	for range b.N {
		for i, p := range problems {
			start := time.Now()
			result, err := solvers[i].Solve(p)
			if err != nil {
				b.Fatal(err)
			}
			times[i], results[i] = min(times[i], float64(time.Since(start))), result
		}
	}
	return times, results
}

// withBoundSlacks turns each soft bound into two rows that share a slack variable.
func withBoundSlacks(b *testing.B, soft *ipm.SparseProblem) *ipm.SparseProblem {
	softened := soft.XSoft
	n, m, inf := soft.A.Cols, soft.A.Rows, math.Inf(1)
	cost, rows := mat.NewBuilder(n+len(softened), n+len(softened)), mat.NewBuilder(m+2*len(softened), n+len(softened))
	eachEntry(soft.P, cost.Add)
	eachEntry(soft.A, rows.Add)
	p := &ipm.SparseProblem{
		Q: make([]float64, n), Lower: slices.Clone(soft.Lower), Upper: slices.Clone(soft.Upper),
		XLower: slices.Clone(soft.XLower), XUpper: slices.Clone(soft.XUpper),
	}
	for k, limit := range softened {
		j := limit.Index
		cost.Add(n+k, n+k, limit.Quadratic)
		rows.AddDense(m+2*k, j, mat.New(2, 1, []float64{1, 1}))
		rows.AddDense(m+2*k, n+k, mat.New(2, 1, []float64{1, -1}))
		p.Q = append(p.Q, limit.Linear)
		p.Lower, p.Upper = append(p.Lower, p.XLower[j], -inf), append(p.Upper, inf, p.XUpper[j])
		p.XLower[j], p.XUpper[j] = -inf, inf
		p.XLower, p.XUpper = append(p.XLower, 0), append(p.XUpper, inf)
	}
	var errP, errA error
	p.P, errP = cost.Build()
	p.A, errA = rows.Build()
	if errP != nil || errA != nil {
		b.Fatal(errP, errA)
	}
	return p
}
