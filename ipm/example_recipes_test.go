package ipm_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// cartProblem steers a cart of 1 kg to 0 in steps of dt. The variables of a stage are the force, the position
// and speed that follow, and the excess speed. The force is within ±1 N, and the speed should be within ±1 m/s.
func cartProblem(stages int, dt float64) ipm.Problem {
	inf := math.Inf(1)
	p := ipm.Problem{P: mat.New(4*stages, 4*stages, nil), A: mat.New(4*stages, 4*stages, nil)}
	for k := range stages {
		force, position, speed, excess := 4*k, 4*k+1, 4*k+2, 4*k+3
		p.P.Set(force, force, 0.1)
		p.P.Set(position, position, 1)
		p.P.Set(speed, speed, 1)
		p.Q = append(p.Q, 0, 0, 0, 1000) // the price of 1 m/s too much
		p.XLower, p.XUpper = append(p.XLower, -1, -inf, -inf, 0), append(p.XUpper, 1, inf, inf, inf)

		moves, speeds, notTooFast, notTooSlow := p.A.Row(4*k), p.A.Row(4*k+1), p.A.Row(4*k+2), p.A.Row(4*k+3)
		moves[position], moves[force] = 1, -dt*dt/2
		speeds[speed], speeds[force] = 1, -dt
		if k > 0 {
			moves[position-4], moves[speed-4], speeds[speed-4] = -1, -dt, -1
		}
		notTooFast[speed], notTooFast[excess] = 1, -1
		notTooSlow[speed], notTooSlow[excess] = 1, 1
		p.Lower, p.Upper = append(p.Lower, 0, 0, -inf, -1), append(p.Upper, 0, 0, 1, inf)
	}
	return p
}

// A gust throws a cart past its speed limit, and no force can bring it back in one step. With hard
// limits there is no answer. With a soft one the controller brakes as hard as it can, and then goes on.
func Example_softLimits() {
	const dt = 0.1
	problem := cartProblem(40, dt)
	solver, err := ipm.NewSolver(problem.A.Cols, problem.A.Rows, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	position, speed := -10.0, 1.0
	for tick := range 8 {
		if tick == 2 {
			speed += 0.45
		}
		problem.Lower[0], problem.Lower[1] = position+dt*speed, speed
		copy(problem.Upper, problem.Lower[:2])
		result, err := solver.Resolve(&problem)
		if err != nil {
			log.Fatal(err)
		}
		force, excess := result.X[0], result.X[3]

		hard := problem
		hard.XUpper = slices.Clone(problem.XUpper)
		for j := 3; j < len(hard.XUpper); j += 4 {
			hard.XUpper[j] = 0
		}
		_, err = ipm.Solve(&hard)
		fmt.Printf("%.2f m/s: brake with %.2f N, over by %.2f m/s; hard limits hold: %t\n", speed, math.Abs(force), excess, err == nil)
		position, speed = position+dt*speed+dt*dt/2*force, speed+dt*force
	}
	// Output:
	// 1.00 m/s: brake with 0.00 N, over by 0.00 m/s; hard limits hold: true
	// 1.00 m/s: brake with 0.00 N, over by 0.00 m/s; hard limits hold: true
	// 1.45 m/s: brake with 1.00 N, over by 0.35 m/s; hard limits hold: false
	// 1.35 m/s: brake with 1.00 N, over by 0.25 m/s; hard limits hold: false
	// 1.25 m/s: brake with 1.00 N, over by 0.15 m/s; hard limits hold: false
	// 1.15 m/s: brake with 1.00 N, over by 0.05 m/s; hard limits hold: false
	// 1.05 m/s: brake with 0.50 N, over by 0.00 m/s; hard limits hold: true
	// 1.00 m/s: brake with 0.00 N, over by 0.00 m/s; hard limits hold: true
}

// fit minimizes ‖Cx − d‖ over lower ≤ x ≤ upper. The variables are x and then the residuals r, with Cx − r = d.
func fit(c mat.Dense, d, lower, upper []float64) ([]float64, error) {
	m, n := c.Rows, c.Cols
	p := ipm.Problem{Lower: d, Upper: d}
	p.XLower, p.XUpper = append(p.XLower, lower...), append(p.XUpper, upper...)
	p.P, p.A = mat.New(n+m, n+m, nil), mat.New(m, n+m, nil)
	for i := range m {
		copy(p.A.Row(i), c.Row(i))
		p.P.Set(n+i, n+i, 1)
		p.A.Set(i, n+i, -1)
		p.XLower, p.XUpper = append(p.XLower, math.Inf(-1)), append(p.XUpper, math.Inf(1))
	}
	result, err := ipm.Solve(&p)
	if err != nil {
		return nil, err
	}
	return result.X[:n], nil
}

// A sensor's resistance is fitted by a polynomial in kelvins, from readings between 290 and 330 K.
// The powers are so nearly parallel there that CᵀC is singular in float64.
func Example_boundedLeastSquares() {
	truth := []float64{12, 0.3, 2e-4, 5e-7, 1e-9, 3e-12}
	const readings = 41
	powers, ohms := mat.New(readings, len(truth), nil), make([]float64, readings)
	for i := range ohms {
		for k, coefficient := range truth {
			powers.Set(i, k, math.Pow(290+float64(i), float64(k)))
			ohms[i] += coefficient * powers.At(i, k)
		}
	}
	lower, upper := make([]float64, len(truth)), []float64{100, 1, 1, 1, 1, 1}
	coefficients, err := fit(powers, ohms, lower, upper)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g\n", coefficients)
	// Output: [12 0.3 0.0002 5e-07 1e-09 3e-12]
}

// invest maximizes returnsᵀw − ½·aversion·wᵀ(FᵀF + diag(own))w over weights from 0 to most that sum to 1.
// F has a row for each factor. The variables are w and then the exposures y, with Fw − y = 0.
func invest(f mat.Dense, own, returns []float64, aversion, most float64) ([]float64, error) {
	k, n := f.Rows, f.Cols
	p := ipm.Problem{Q: make([]float64, n+k), Lower: make([]float64, k+1)}
	p.Upper = p.Lower
	p.Lower[k] = 1 // the budget
	p.P, p.A = mat.New(n+k, n+k, nil), mat.New(k+1, n+k, nil)
	for j := range n {
		p.P.Set(j, j, aversion*own[j])
		p.A.Set(k, j, 1)
		p.Q[j] = -returns[j]
		p.XLower, p.XUpper = append(p.XLower, 0), append(p.XUpper, most)
	}
	for i := range k {
		copy(p.A.Row(i), f.Row(i))
		p.P.Set(n+i, n+i, aversion)
		p.A.Set(i, n+i, -1)
		p.XLower, p.XUpper = append(p.XLower, math.Inf(-1)), append(p.XUpper, math.Inf(1))
	}
	result, err := ipm.Solve(&p)
	if err != nil {
		return nil, err
	}
	return result.X[:n], nil
}

// A thousand assets fall into two sectors, each with a factor of its own. With variances of 0.04 and 0.01
// and returns of 8% and 5%, the first sector's share s solves 4·(0.04s − 0.01(1 − s)) = 0.03: it is 35%.
func Example_factorPortfolio() {
	const assets = 1000
	volatility, sectorReturn := []float64{0.2, 0.1}, []float64{0.08, 0.05}
	loadings, own, returns := mat.New(2, assets, nil), make([]float64, assets), make([]float64, assets)
	for j := range assets {
		loadings.Set(j%2, j, volatility[j%2])
		own[j], returns[j] = 0.002, sectorReturn[j%2]
	}
	weights, err := invest(loadings, own, returns, 4, 0.01)
	if err != nil {
		log.Fatal(err)
	}
	var sectors [2]float64
	for j, w := range weights {
		sectors[j%2] += 100 * w
	}
	fmt.Printf("%.1f%% and %.1f%%\n", sectors[0], sectors[1])
	// Output: 35.0% and 65.0%
}
