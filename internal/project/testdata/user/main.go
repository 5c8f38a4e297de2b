// This program stands for a user of the module. It calls every way to solve, so that the linker
// drops none, and imports nothing else, so that its size is the solver's. It panics on a wrong answer.
package main

import (
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func main() {
	// The point of x₀ + x₁ ≤ 2 that is nearest to (3, 1) is (2, 0).
	problem := &ipm.Problem{
		P: mat.New(2, 2, []float64{1, 0, 0, 1}), Q: []float64{-3, -1},
		A: mat.New(1, 2, []float64{1, 1}), Upper: []float64{2},
	}
	check(ipm.Solve(problem))
	for _, settings := range []ipm.Settings{ipm.DefaultSettings(), ipm.TextbookSettings()} {
		solver, err := ipm.NewSolver(2, 1, settings)
		if err != nil {
			panic(err)
		}
		check(solver.Solve(problem))
		check(solver.Resolve(problem))
		check(solver.SolveFrom(problem, ipm.Start{X: []float64{0, 0}}))
	}
	sparse := &ipm.SparseProblem{P: compress(problem.P), Q: problem.Q, A: compress(problem.A), Upper: problem.Upper}
	check(ipm.SolveSparse(sparse))
	solver, err := ipm.NewSparseSolver(sparse, ipm.DefaultSettings())
	if err != nil {
		panic(err)
	}
	check(solver.Resolve(sparse))
	println("solved")
}

func compress(a mat.Dense) mat.Sparse {
	builder := mat.NewBuilder(a.Rows, a.Cols)
	builder.AddDense(0, 0, a)
	sparse, err := builder.Build()
	if err != nil {
		panic(err)
	}
	return sparse
}

func check(result *ipm.Result, err error) {
	if err != nil {
		panic(err)
	}
	if dx, dy := result.X[0]-2, result.X[1]; !(dx*dx+dy*dy < 1e-12) {
		panic("wrong answer")
	}
}
