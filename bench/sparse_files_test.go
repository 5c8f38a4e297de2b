package bench_test

import (
	"math"
	"testing"
	"time"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// BenchmarkSolveSparseFiles is BenchmarkSolveFiles through the sparse API. An operation makes a solver and solves once.
func BenchmarkSolveSparseFiles(b *testing.B) {
	for _, path := range problemFiles(b) {
		b.Run("file="+stem(path), func(b *testing.B) {
			model, err := qps.ReadSparseFile(path)
			if err != nil {
				b.Fatal(err)
			}
			result, err := timeSetupAndSolve(b, &model.Problem)
			if err != nil {
				verify(b, readProblem(b, path), result, err) // a proof that there is no optimum is an answer too
				return
			}
			verifySparseOptimum(b, &model.Problem, result)
		})
	}
}

// timeSetupAndSolve returns the last outcome, with the timer stopped.
func timeSetupAndSolve(b *testing.B, p *ipm.SparseProblem) (result *ipm.Result, outcome error) {
	workspace, err := ipm.SparseWorkspaceBytes(p)
	if err != nil {
		b.Fatal(err)
	}
	var setup, solve time.Duration
	b.ResetTimer()
	for range b.N {
		start := time.Now()
		solver, err := ipm.NewSparseSolver(p, ipm.DefaultSettings())
		if err != nil {
			b.Fatal(err)
		}
		made := time.Now()
		result, outcome = solver.Solve(p)
		setup, solve = setup+made.Sub(start), solve+time.Since(made)
	}
	b.StopTimer()
	if result == nil {
		b.Fatal(outcome)
	}
	b.ReportMetric(float64(setup)/float64(b.N), "setup-ns/op")
	b.ReportMetric(float64(solve)/float64(b.N), "solve-ns/op")
	b.ReportMetric(float64(result.Iterations), "iterations")
	b.ReportMetric(float64(workspace), "workspace-B")
	return result, outcome
}

// A termSum keeps the magnitudes of its terms, which its rounding and its tolerance are relative to.
type termSum struct{ value, size float64 }

func (s *termSum) add(term float64) { s.value, s.size = s.value+term, s.size+math.Abs(term) }

// verifySparseOptimum fails unless the optimality conditions hold. It needs no dense matrix.
func verifySparseOptimum(tb testing.TB, p *ipm.SparseProblem, r *ipm.Result) {
	const tolerance = 2e-8 // the default, and as much again for this check's rounding
	rows, gradient := make([]termSum, len(r.Y)), make([]termSum, len(r.X))
	var gap termSum
	eachEntry(p.A, func(i, j int, v float64) {
		rows[i].add(v * r.X[j])
		gradient[j].add(v * r.Y[i])
	})
	eachEntry(p.P, func(i, j int, v float64) {
		gradient[i].add(v * r.X[j])
		gap.add(r.X[i] * v * r.X[j])
	})
	var primal, dual termSum // the largest error, and the largest size
	limit := func(at termSum, lower, upper, multiplier float64) {
		primal = termSum{max(primal.value, lower-at.value, at.value-upper), max(primal.size, at.size)}
		if multiplier > 0 {
			gap.add(multiplier * upper)
		} else if multiplier < 0 {
			gap.add(multiplier * lower)
		}
	}
	for i, row := range rows {
		limit(row, p.Lower[i], p.Upper[i], r.Y[i])
	}
	for j, g := range gradient {
		limit(termSum{r.X[j], math.Abs(r.X[j])}, p.XLower[j], p.XUpper[j], r.Z[j])
		gap.add(p.Q[j] * r.X[j])
		g.add(p.Q[j])
		g.add(r.Z[j])
		dual = termSum{max(dual.value, math.Abs(g.value)), max(dual.size, g.size)}
	}
	for name, s := range map[string]termSum{"primal residual": primal, "dual residual": dual, "gap": gap} {
		if !(math.Abs(s.value)/(1+s.size) <= tolerance) {
			tb.Fatalf("the %s is %g, of terms that sum to %g", name, s.value, s.size)
		}
	}
}

func eachEntry(a mat.Sparse, visit func(i, j int, v float64)) {
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			visit(i, int(j), values[k])
		}
	}
}
