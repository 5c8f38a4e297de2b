package ipm_test

import (
	"fmt"
	"log"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A cart is brought to rest at 0 with limited force. The variables of stage k are the force uₖ
// and then the position and speed that follow, and the rows are the dynamics.
func ExampleSparseSolver() {
	const stages, width, dt = 50, 3, 0.1
	const n, m = stages * width, stages * 2
	drift := mat.New(2, 2, []float64{1, dt, 0, 1})
	push := mat.New(2, 1, []float64{dt * dt / 2, dt})

	cost, dynamics := mat.NewBuilder(n, n), mat.NewBuilder(m, n)
	problem := ipm.SparseProblem{Lower: make([]float64, m)}
	problem.Upper = problem.Lower // equalities
	for k := range stages {
		cost.AddDiagonal(k*width, k*width, []float64{0.1, 1, 1})
		dynamics.AddDense(2*k, k*width, push)
		dynamics.AddDiagonal(2*k, k*width+1, []float64{-1, -1})
		if k > 0 {
			dynamics.AddDense(2*k, (k-1)*width+1, drift)
		}
		problem.XLower = append(problem.XLower, -1, math.Inf(-1), math.Inf(-1))
		problem.XUpper = append(problem.XUpper, 1, math.Inf(1), math.Inf(1))
	}
	var err error
	if problem.P, err = cost.Build(); err != nil {
		log.Fatal(err)
	}
	if problem.A, err = dynamics.Build(); err != nil {
		log.Fatal(err)
	}

	solver, err := ipm.NewSparseSolver(&problem, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	position, speed := 3.0, 0.0
	for tick := range 81 {
		problem.Lower[0], problem.Lower[1] = -(position + dt*speed), -speed
		result, err := solver.Resolve(&problem)
		if err != nil {
			log.Fatal(err)
		}
		if tick%20 == 0 {
			fmt.Printf("at %.2f m: force %+.2f N\n", position, result.X[0])
		}
		position, speed = result.X[1], result.X[2]
	}
	// Output:
	// at 3.00 m: force -1.00 N
	// at 1.21 m: force +0.86 N
	// at 0.15 m: force +0.16 N
	// at 0.02 m: force +0.02 N
	// at 0.00 m: force +0.00 N
}

func ExampleSolveSparse() {
	// The point of x₀ + x₂ ≤ 2 that is nearest to (3, 5, 2). The slices are SciPy's indptr, indices and data.
	result, err := ipm.SolveSparse(&ipm.SparseProblem{
		P:     mat.Sparse{Rows: 3, Cols: 3, RowStart: []int32{0, 1, 2, 3}, ColIndex: []int32{0, 1, 2}, Data: []float64{1, 1, 1}},
		Q:     []float64{-3, -5, -2},
		A:     mat.Sparse{Rows: 1, Cols: 3, RowStart: []int32{0, 2}, ColIndex: []int32{0, 2}, Data: []float64{1, 1}},
		Upper: []float64{2},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", result.X)
	// Output: [1.500 5.000 0.500]
}
