package ipm_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// Three generators share a demand of 330 MW at the least cost, and the third is at its limit of 100 MW.
// How do their outputs and the price respond to the demand?
func ExampleSolver_Derivative() {
	demand := []float64{330}
	problem := ipm.Problem{
		P: mat.New(3, 3, []float64{0.1, 0, 0, 0, 0.3, 0, 0, 0, 0.05}), Q: []float64{20, 15, 10},
		A: mat.New(1, 3, []float64{1, 1, 1}), Lower: demand, Upper: demand,
		XLower: []float64{0, 0, 0}, XUpper: []float64{200, 200, 100},
	}
	solver, err := ipm.NewSolver(3, 1, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	more := ipm.Change{Lower: []float64{1}, Upper: []float64{1}}
	dx, dy := make([]float64, 3), make([]float64, 1)
	if err := solver.Derivative(&more, dx, dy, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("outputs %.0f MW at a price of %.0f\n", result.X, -result.Y[0])
	fmt.Printf("one more MW adds %.2f MW, and %.3f to the price\n", dx, -dy[0])

	// At this demand the first generator is about to start, so more and less are met differently.
	demand[0] = 100 + 5/0.3
	if _, err := solver.Resolve(&problem); err != nil {
		log.Fatal(err)
	}
	if err := solver.Derivative(&more, dx, nil, nil); errors.Is(err, ipm.ErrNoDerivative) {
		fmt.Println(err)
	}
	// Output:
	// outputs [160 70 100] MW at a price of 36
	// one more MW adds [0.75 0.25 0.00] MW, and 0.075 to the price
	// ipm: no derivative: a limit is weakly active, so the values given hold on one side at most
}

// The feedback gain of a controller is the gradient of its first input with respect to the state,
// which enters the first two equalities.
func ExampleSparseSolver_Gradient() {
	const dt = 0.1
	problem, err := cartProblem(40, dt)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := ipm.NewSparseSolver(&problem, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	firstInput, limits := make([]float64, problem.P.Rows), make([]float64, problem.A.Rows)
	firstInput[0] = 1
	for _, position := range []float64{0.1, 1} {
		problem.Lower[0] = -position // the speed is 0
		result, err := solver.Resolve(&problem)
		if err != nil {
			log.Fatal(err)
		}
		if err := solver.Gradient(firstInput, &ipm.SparseChange{Lower: limits, Upper: limits}); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("at %g m: %.3f N, with gains of %.1f N/m and %.1f N·s/m\n", position, result.X[0], limits[0], dt*limits[0]+limits[1])
	}
	// Output:
	// at 0.1 m: -0.258 N, with gains of 2.6 N/m and 3.4 N·s/m
	// at 1 m: -1.000 N, with gains of 0.0 N/m and 0.0 N·s/m
}
