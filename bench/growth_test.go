package bench_test

import (
	"math"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func chainOfSteps(steps int) *benchgen.Sparse   { return benchgen.Chain(6, steps, 1) }
func chainOfMasses(masses int) *benchgen.Sparse { return benchgen.Chain(masses, 30, 1) }
func isotonic(points int) *benchgen.Sparse      { return benchgen.Isotonic(points, 1) }
func factorModel(assets int) *benchgen.Sparse   { return benchgen.FactorModel(assets, 5, 1) }

// A trial solves one problem again and again, and keeps the best time.
type trial struct {
	solve      func() (*ipm.Result, error)
	workspace  int64
	best       float64 // ns
	iterations int
}

// problemOf spells out the missing limits, which verifySparseOptimum needs.
func problemOf(s *benchgen.Sparse) *ipm.SparseProblem {
	filled := func(v []float64, length int, missing float64) []float64 {
		for len(v) < length {
			v = append(v, missing)
		}
		return v
	}
	n, m, inf := s.A.Cols, s.A.Rows, math.Inf(1)
	return &ipm.SparseProblem{
		P: s.P, Q: filled(s.Q, n, 0),
		A: s.A, Lower: filled(s.Lower, m, -inf), Upper: filled(s.Upper, m, inf),
		XLower: filled(s.XLower, n, -inf), XUpper: filled(s.XUpper, n, inf),
	}
}

func sparseTrial(b *testing.B, p *ipm.SparseProblem) *trial {
	solver, err := ipm.NewSparseSolver(p, ipm.DefaultSettings())
	if err != nil {
		b.Fatal(err)
	}
	workspace, err := ipm.SparseWorkspaceBytes(p)
	if err != nil {
		b.Fatal(err)
	}
	return verified(b, p, &trial{solve: func() (*ipm.Result, error) { return solver.Solve(p) }, workspace: workspace})
}

func denseTrial(b *testing.B, p *ipm.SparseProblem) *trial {
	expand := func(a mat.Sparse) mat.Dense {
		whole := mat.New(a.Rows, a.Cols, nil)
		eachEntry(a, whole.Set)
		return whole
	}
	dense := &ipm.Problem{P: expand(p.P), Q: p.Q, A: expand(p.A), Lower: p.Lower, Upper: p.Upper, XLower: p.XLower, XUpper: p.XUpper}
	solver := newSolver(b, dense)
	workspace, err := ipm.WorkspaceBytes(qptest.Size(dense))
	if err != nil {
		b.Fatal(err)
	}
	return verified(b, p, &trial{solve: func() (*ipm.Result, error) { return solver.Solve(dense) }, workspace: workspace})
}

func verified(b *testing.B, p *ipm.SparseProblem, t *trial) *trial {
	result, err := t.solve()
	if err != nil {
		b.Fatal(err)
	}
	verifySparseOptimum(b, p, result)
	t.best, t.iterations = math.Inf(1), max(result.Iterations, 1)
	return t
}

// inTurns times two trials side by side, so that a busy machine slows both.
func inTurns(b *testing.B, small, large *trial) {
	const repeats = 3 // the first refills the caches
	for range b.N {
		for _, t := range []*trial{small, large} {
			for range repeats {
				start := time.Now()
				if _, err := t.solve(); err != nil {
					b.Fatal(err)
				}
				t.best = min(t.best, float64(time.Since(start)))
			}
		}
	}
}

// BenchmarkGrowth reports what ten times the size multiplies the workspace and the time of an iteration by.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		name  string
		model func(size int) *benchgen.Sparse
		size  int
	}{
		{"steps=30", chainOfSteps, 30}, {"steps=300", chainOfSteps, 300},
		{"points=3000", isotonic, 3000}, {"points=30000", isotonic, 30000},
		{"assets=1000", factorModel, 1000}, {"assets=10000", factorModel, 10000},
	} {
		b.Run(c.name, func(b *testing.B) {
			small, large := sparseTrial(b, problemOf(c.model(c.size))), sparseTrial(b, problemOf(c.model(10*c.size)))
			b.ResetTimer()
			inTurns(b, small, large)
			before, after := small.best/float64(small.iterations), large.best/float64(large.iterations)
			b.ReportMetric(before, "ns/iteration")
			b.ReportMetric(after/before, "×time/iteration")
			b.ReportMetric(float64(large.workspace)/float64(small.workspace), "×workspace")
		})
	}
}

// BenchmarkSweep raises a size in steps of 5%, or of 1 where that is more. It reports the most that
// a step multiplies the time of a solve by, and the size that this step leads to.
func BenchmarkSweep(b *testing.B) {
	for _, c := range []struct {
		name     string
		model    func(size int) *benchgen.Sparse
		prepare  func(*testing.B, *ipm.SparseProblem) *trial
		from, to int
	}{
		{"steps", chainOfSteps, sparseTrial, 10, 1000},
		{"masses", chainOfMasses, sparseTrial, 10, 40},
		{"assets", factorModel, sparseTrial, 100, 10000},
		{"dense-assets", factorModel, denseTrial, 500, 2000},
	} {
		b.Run(c.name, func(b *testing.B) {
			worst, at := 0.0, 0
			small := c.prepare(b, problemOf(c.model(c.from)))
			for size := c.from; size < c.to; {
				size += max(size/20, 1)
				large := c.prepare(b, problemOf(c.model(size)))
				small.best = math.Inf(1)
				inTurns(b, small, large)
				if large.best/small.best > worst {
					worst, at = large.best/small.best, size
				}
				small = large
			}
			b.ReportMetric(worst, "×worst-step")
			b.ReportMetric(float64(at), "at-size")
		})
	}
}
