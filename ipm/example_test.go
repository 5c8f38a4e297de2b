package ipm_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// Minimize ½xᵀGx + gᵀx subject to Ax ≤ b. The multipliers λ of the rows are Y.
func Example() {
	problem := ipm.Problem{
		P: mat.New(2, 2, []float64{
			2, 0,
			0, 2,
		}),
		Q: []float64{-2, -5},
		A: mat.New(3, 2, []float64{
			-1, 2,
			1, 2,
			1, -2,
		}),
		Upper: []float64{2, 6, 2},
	}
	result, err := ipm.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.3f\n", result.X)
	fmt.Printf("λ = %.3f\n", result.Y)
	fmt.Printf("objective = %.3f\n", result.Objective)
	// Output:
	// x = [1.400 1.700]
	// λ = [0.800 0.000 0.000]
	// objective = -6.450
}

// Find the long-only portfolio of least variance that is expected to return at least 8%.
func Example_portfolio() {
	assets := []string{"bonds", "property", "shares", "commodities"}
	covariance := mat.New(4, 4, []float64{
		0.010, 0.002, 0.001, 0.006,
		0.002, 0.040, 0.012, 0.020,
		0.001, 0.012, 0.090, 0.030,
		0.006, 0.020, 0.030, 0.120,
	})
	problem := ipm.Problem{
		P: covariance,
		A: mat.New(2, 4, []float64{
			1, 1, 1, 1, // the weights sum to 1
			0.03, 0.08, 0.12, 0.05, // the expected return
		}),
		Lower:  []float64{1, 0.08},
		Upper:  []float64{1, math.Inf(1)},
		XLower: []float64{0, 0, 0, 0},
	}
	result, err := ipm.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	for i, weight := range result.X {
		// A limit holds within the tolerance, so a weight can be a hair below zero.
		fmt.Printf("%-12s %4.1f%%\n", assets[i], 100*max(weight, 0))
	}
	fmt.Printf("%-12s %4.1f%%\n", "volatility", 100*math.Sqrt(2*result.Objective))
	// Output:
	// bonds        26.2%
	// property     41.2%
	// shares       32.7%
	// commodities   0.0%
	// volatility   14.5%
}

// Minimize ½‖Cx − d‖² over x ≥ 0. That is P = CᵀC, Q = −Cᵀd and Offset = ½dᵀd.
func Example_nonNegativeLeastSquares() {
	c := mat.New(4, 3, []float64{
		1, 0, 1,
		1, 1, 0,
		0, 1, 1,
		1, 1, 1,
	})
	d := []float64{1, 4, 1, 3}

	problem := ipm.Problem{P: mat.New(3, 3, nil), Q: make([]float64, 3), XLower: make([]float64, 3)}
	mat.AddGram(problem.P, c, []float64{1, 1, 1, 1}) // a weight for each observation
	mat.MirrorLower(problem.P)
	for i, observed := range d {
		for j, v := range c.Row(i) {
			problem.Q[j] -= v * observed
		}
		problem.Offset += observed * observed / 2
	}

	result, err := ipm.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	for j, x := range result.X {
		fmt.Printf("x[%d] = %.3f\n", j, max(x, 0))
	}
	fmt.Printf("‖Cx − d‖² = %.3f\n", 2*result.Objective)
	// Output:
	// x[0] = 1.600
	// x[1] = 1.600
	// x[2] = 0.000
	// ‖Cx − d‖² = 1.400
}

// Share a demand between two generators. When a step is infeasible, the nonzero entries of Y and Z
// name the limits that conflict, and the same solver goes on to the next step.
func Example_infeasibleStep() {
	problem := ipm.Problem{
		P:      mat.New(2, 2, []float64{1, 0, 0, 3}),
		A:      mat.New(1, 2, []float64{1, 1}),
		Lower:  []float64{0}, // the demand
		XUpper: []float64{5, 4},
	}
	solver, err := ipm.NewSolver(2, 1, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	for _, demand := range []float64{4, 10, 8} {
		problem.Lower[0] = demand
		result, err := solver.Resolve(&problem)
		switch {
		case err == nil:
			fmt.Printf("demand %v: output %.2f\n", demand, result.X)
		case errors.Is(err, ipm.Infeasible):
			fmt.Printf("demand %v: infeasible\n", demand)
			for j, z := range result.Z {
				if z > 1e-6 { // positive: it presses on the upper limit
					fmt.Printf("  generator %d is held to %v\n", j, problem.XUpper[j])
				}
			}
		default: // another status, or invalid input and a nil result
			log.Fatal(err)
		}
	}
	// Output:
	// demand 4: output [3.00 1.00]
	// demand 10: infeasible
	//   generator 0 is held to 5
	//   generator 1 is held to 4
	// demand 8: output [5.00 3.00]
}

// An observer that returns false ends the solve, which is how to honour a context.
func ExampleSettings_context() {
	ctx, cancel := context.WithCancel(context.Background())
	settings := ipm.DefaultSettings()
	settings.Observer = func(ipm.Progress) bool { return ctx.Err() == nil }
	solver, err := ipm.NewSolver(3, 2, settings)
	if err != nil {
		log.Fatal(err)
	}
	problem := ipm.Problem{
		Q:      []float64{-3, -2, -4},
		A:      mat.New(2, 3, []float64{1, 1, 2, 2, 0, 3}),
		Upper:  []float64{4, 5},
		XLower: []float64{0, 0, 0},
	}

	result, err := solver.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, objective %.2f\n", result.Status, result.Objective)

	cancel()
	result, err = solver.Solve(&problem)
	if errors.Is(err, ipm.Stopped) {
		// The result holds the best point so far, and its residuals say how good that is.
		fmt.Printf("%v: %v\n", result.Status, ctx.Err())
	}
	// Output:
	// optimal, objective -10.50
	// stopped: context canceled
}
