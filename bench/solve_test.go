package bench_test

import (
	"fmt"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// The powers of two are the sizes that other solvers are compared at.
// The round sizes show how time and memory grow from 100 to 1000.
var denseSizes = []int{8, 16, 32, 64, 100, 128, 200, 256, 400, 512, 700, 1000, 1024}

// BenchmarkSolveDense also reports the time of an iteration over n³, which must not grow with n,
// and the workspace as a share of 8·(4n² + 2mn) bytes.
func BenchmarkSolveDense(b *testing.B) {
	for _, n := range denseSizes {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			p := benchgen.Dense(n, 1)
			perIteration := timeSolve(b, p)
			bytes, err := ipm.WorkspaceBytes(n, p.A.Rows)
			if err != nil {
				b.Fatal(err)
			}
			size, rows := float64(n), float64(p.A.Rows)
			b.ReportMetric(perIteration/(size*size*size), "ns/iteration/n³")
			b.ReportMetric(float64(bytes), "workspace-B")
			b.ReportMetric(100*float64(bytes)/(8*(4*size*size+2*rows*size)), "%budget")
		})
	}
}

func BenchmarkPredictorCorrector(b *testing.B) {
	settings := ipm.DefaultSettings()
	settings.PredictorCorrectorOnly = true
	for _, n := range denseSizes {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			p := benchgen.Dense(n, 1)
			timeSolver(b, solverWith(b, p, settings), p)
		})
	}
}

func BenchmarkSolveFiles(b *testing.B) {
	for _, path := range problemFiles(b) {
		b.Run("file="+stem(path), func(b *testing.B) { timeSolve(b, readProblem(b, path)) })
	}
}

// timeSolve times Solve from scratch, validation and scaling included. It returns that time
// divided by the iterations, in nanoseconds. A proof that there is no optimum is an answer too.
func timeSolve(b *testing.B, p *ipm.Problem) float64 { return timeSolver(b, newSolver(b, p), p) }

func timeSolver(b *testing.B, solver *ipm.Solver, p *ipm.Problem) float64 {
	result, err := solver.Solve(p) // touches the workspace's pages
	verify(b, p, result, err)
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		result, err = solver.Solve(p)
	}
	b.StopTimer()
	verify(b, p, result, err)
	perIteration := float64(b.Elapsed()) / float64(b.N) / float64(max(result.Iterations, 1))
	b.ReportMetric(float64(result.Iterations), "iterations")
	b.ReportMetric(perIteration, "ns/iteration")
	return perIteration
}

func newSolver(b *testing.B, p *ipm.Problem) *ipm.Solver {
	return solverWith(b, p, ipm.DefaultSettings())
}

func solverWith(b *testing.B, p *ipm.Problem, settings ipm.Settings) *ipm.Solver {
	b.Helper()
	n, m := qptest.Size(p)
	solver, err := ipm.NewSolver(n, m, settings)
	if err != nil {
		b.Fatal(err)
	}
	return solver
}

// verify fails the benchmark, so that it reports no time, unless the answer proves itself.
func verify(b *testing.B, p *ipm.Problem, result *ipm.Result, err error) {
	b.Helper()
	if v := qptest.Check(p, qptest.Truth{}, ipm.DefaultSettings(), result, err); v.Outcome != qptest.Passed {
		b.Fatal(v)
	}
}
