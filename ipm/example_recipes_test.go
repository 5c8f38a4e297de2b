package ipm_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// cartProblem steers a cart of 1 kg to 0 in steps of dt. The variables of a stage are the force, and the
// position and speed that follow. The force is within ±1 N, and the speed should be within ±1 m/s.
func cartProblem(stages int, dt float64) (p ipm.SparseProblem, err error) {
	drift := mat.New(2, 2, []float64{1, dt, 0, 1})
	push := mat.New(2, 1, []float64{dt * dt / 2, dt})
	cost, dynamics := mat.NewBuilder(3*stages, 3*stages), mat.NewBuilder(2*stages, 3*stages)
	for k := range stages {
		cost.AddDiagonal(3*k, 3*k, []float64{0.1, 1, 1})
		dynamics.AddDense(2*k, 3*k, push)
		dynamics.AddDiagonal(2*k, 3*k+1, []float64{-1, -1})
		if k > 0 {
			dynamics.AddDense(2*k, 3*(k-1)+1, drift)
		}
		p.XLower = append(p.XLower, -1, math.Inf(-1), -1)
		p.XUpper = append(p.XUpper, 1, math.Inf(1), 1)
		p.XSoft = append(p.XSoft, ipm.SoftLimit{Index: 3*k + 2, Linear: 1000}) // only the speed may give way
	}
	p.Lower = make([]float64, 2*stages)
	p.Upper = p.Lower // equalities
	if p.P, err = cost.Build(); err != nil {
		return p, err
	}
	p.A, err = dynamics.Build()
	return p, err
}

// A gust throws a cart past its speed limit, and no force can bring it back in one step. With hard
// limits there is no answer. With a soft one the controller brakes as hard as it can, and then goes on.
func Example_softLimits() {
	const dt = 0.1
	problem, err := cartProblem(40, dt)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := ipm.NewSparseSolver(&problem, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	position, speed := -10.0, 1.0
	for tick := range 8 {
		if tick == 2 {
			speed += 0.45
		}
		problem.Lower[0], problem.Lower[1] = -(position + dt*speed), -speed
		result, err := solver.Resolve(&problem)
		if err != nil {
			log.Fatal(err)
		}
		force, excess := result.X[0], result.XViolation[2]

		hard := problem
		hard.XSoft = nil
		_, err = ipm.SolveSparse(&hard)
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
	p := ipm.SparseProblem{Lower: d, Upper: d}
	p.XLower, p.XUpper = append(p.XLower, lower...), append(p.XUpper, upper...)
	cost, rows := mat.NewBuilder(n+m, n+m), mat.NewBuilder(m, n+m)
	rows.AddDense(0, 0, c)
	for i := range m {
		cost.Add(n+i, n+i, 1)
		rows.Add(i, n+i, -1)
		p.XLower, p.XUpper = append(p.XLower, math.Inf(-1)), append(p.XUpper, math.Inf(1))
	}
	var err error
	if p.P, err = cost.Build(); err != nil {
		return nil, err
	}
	if p.A, err = rows.Build(); err != nil {
		return nil, err
	}
	result, err := ipm.SolveSparse(&p)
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
	p := ipm.SparseProblem{Q: make([]float64, n+k), Lower: make([]float64, k+1)}
	p.Upper = p.Lower
	p.Lower[k] = 1 // the budget
	cost, rows := mat.NewBuilder(n+k, n+k), mat.NewBuilder(k+1, n+k)
	rows.AddDense(0, 0, f)
	for j := range n {
		cost.Add(j, j, aversion*own[j])
		rows.Add(k, j, 1)
		p.Q[j] = -returns[j]
		p.XLower, p.XUpper = append(p.XLower, 0), append(p.XUpper, most)
	}
	for i := range k {
		cost.Add(n+i, n+i, aversion)
		rows.Add(i, n+i, -1)
		p.XLower, p.XUpper = append(p.XLower, math.Inf(-1)), append(p.XUpper, math.Inf(1))
	}
	var err error
	if p.P, err = cost.Build(); err != nil {
		return nil, err
	}
	if p.A, err = rows.Build(); err != nil {
		return nil, err
	}
	result, err := ipm.SolveSparse(&p)
	if err != nil {
		return nil, err
	}
	return result.X[:n], nil
}

// Ten thousand assets fall into two sectors, each with a factor of its own. With variances of 0.04 and 0.01
// and returns of 8% and 5%, the first sector's share s solves 4·(0.04s − 0.01(1 − s)) = 0.03: it is 35%.
func Example_factorPortfolio() {
	const assets = 10000
	volatility, sectorReturn := []float64{0.2, 0.1}, []float64{0.08, 0.05}
	loadings, own, returns := mat.New(2, assets, nil), make([]float64, assets), make([]float64, assets)
	for j := range assets {
		loadings.Set(j%2, j, volatility[j%2])
		own[j], returns[j] = 0.02, sectorReturn[j%2]
	}
	weights, err := invest(loadings, own, returns, 4, 0.001)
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

// quantileFit returns the coefficients x for which the given share of the readings d lie below Cx.
// A share of 0.5 minimizes the absolute errors. The misses are Cx − d.
func quantileFit(c mat.Dense, d []float64, share float64) (x, misses []float64, err error) {
	p := ipm.Problem{A: c, Lower: d, Upper: d}
	for i := range d {
		p.Soft = append(p.Soft,
			ipm.SoftLimit{Index: i, Side: ipm.Below, Linear: share},
			ipm.SoftLimit{Index: i, Side: ipm.Above, Linear: 1 - share})
	}
	result, err := ipm.Solve(&p)
	if err != nil {
		return nil, nil, err
	}
	return result.X, result.Violation, nil
}

// A thermocouple gives 0.2 mV plus 0.041 mV for each kelvin, but a loose contact spoilt two readings.
func Example_robustFit() {
	design, millivolts := mat.New(12, 2, nil), make([]float64, 12)
	for i := range millivolts {
		kelvins := 25 * float64(i)
		copy(design.Row(i), []float64{1, kelvins})
		millivolts[i] = 0.2 + 0.041*kelvins
	}
	millivolts[3], millivolts[10] = 50, 0
	x, misses, err := quantileFit(design, millivolts, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f mV + %.6f mV/K\n", x[0], x[1])
	for i, miss := range misses {
		if math.Abs(miss) > 1 {
			fmt.Printf("reading %d is off by %.3f mV\n", i, -miss)
		}
	}
	// Output:
	// 0.200000 mV + 0.041000 mV/K
	// reading 3 is off by 46.725 mV
	// reading 10 is off by -10.450 mV
}

// A filter keeps a robot in the plane clear of discs. Its problem has a row for each of the most that may be in sight.
type filter struct {
	problem ipm.Problem
	solver  *ipm.Solver
}

type disc struct{ x, y, radius float64 }

func newFilter(most int, topSpeed float64) (*filter, error) {
	solver, err := ipm.NewSolver(2, most, ipm.DefaultSettings())
	return &filter{ipm.Problem{
		P: mat.New(2, 2, []float64{1, 0, 0, 1}), Q: make([]float64, 2), A: mat.New(most, 2, nil), Lower: make([]float64, most),
		XLower: []float64{-topSpeed, -topSpeed}, XUpper: []float64{topSpeed, topSpeed},
	}, solver}, err
}

// safe returns the velocity nearest to the wanted one at which no gap closes by more than rate times itself.
func (f *filter) safe(x, y float64, wanted [2]float64, inSight []disc, rate float64) (velocity [2]float64, err error) {
	p := &f.problem
	if len(inSight) > len(p.Lower) {
		return velocity, errors.New("too many discs in sight")
	}
	p.Q[0], p.Q[1] = -wanted[0], -wanted[1]
	for i := range p.Lower {
		p.Lower[i] = math.Inf(-1) // a row with no limit has no effect
	}
	for i, d := range inSight {
		distance := math.Hypot(x-d.x, y-d.y)
		p.A.Set(i, 0, (x-d.x)/distance)
		p.A.Set(i, 1, (y-d.y)/distance)
		p.Lower[i] = -rate * (distance - d.radius)
	}
	result, err := f.solver.Resolve(p)
	if err != nil {
		return velocity, err
	}
	return [2]float64(result.X), nil
}

// A robot heads straight for a goal 10 m away, and sees the discs within 1.5 m. The filter takes it around them.
func Example_safetyFilter() {
	const dt = 0.05
	discs := []disc{{3, 0.3, 1}, {5.5, -1.6, 0.8}, {6, 0.9, 0.7}, {8, 0.4, 0.6}}
	f, err := newFilter(len(discs), 1)
	if err != nil {
		log.Fatal(err)
	}
	x, y, leastGap, counts := 0.0, 0.0, math.Inf(1), map[int]bool{}
	for range 400 {
		var inSight []disc
		for _, d := range discs {
			if gap := math.Hypot(x-d.x, y-d.y) - d.radius; gap < 1.5 {
				inSight, leastGap = append(inSight, d), min(leastGap, gap)
			}
		}
		velocity, err := f.safe(x, y, [2]float64{min(1, 10-x), -y}, inSight, 2)
		if err != nil {
			log.Fatal(err)
		}
		x, y, counts[len(inSight)] = x+dt*velocity[0], y+dt*velocity[1], true
	}
	fmt.Printf("%.1f m from the goal; always clear: %t; rows in use: 0 to %d\n", math.Hypot(x-10, y), leastGap > 0, len(counts)-1)
	// Output:
	// 0.0 m from the goal; always clear: true; rows in use: 0 to 3
}

// A task asks that one row of A lie within its limits.
type task struct {
	row          int
	lower, upper float64
}

// prioritize meets each level of tasks in least squares, as far as the levels before it allow, and returns the
// shortest x that does. It takes A and the bounds from p, and overwrites the limits of its rows.
func prioritize(solver *ipm.Solver, p ipm.Problem, identity mat.Dense, levels [][]task) (*ipm.Result, error) {
	const margin = 1e-7 // in the tasks' units
	for i := range p.Lower {
		p.Lower[i], p.Upper[i] = math.Inf(-1), math.Inf(1)
	}
	for _, level := range levels {
		p.Soft = p.Soft[:0]
		for _, t := range level {
			p.Lower[t.row], p.Upper[t.row] = t.lower, t.upper
			p.Soft = append(p.Soft, ipm.SoftLimit{Index: t.row, Quadratic: 1})
		}
		result, err := solver.Resolve(&p)
		if err != nil {
			return nil, err
		}
		for _, t := range level { // from here on the task is hard, with room for what it missed by
			p.Lower[t.row] += min(0, result.Violation[t.row]) - margin
			p.Upper[t.row] += max(0, result.Violation[t.row]) + margin
		}
	}
	p.P, p.Soft = identity, nil
	return solver.Resolve(&p)
}

// A planar arm of three links chooses its joint speeds, each within ±1 rad/s. First its elbow must not sink faster
// than 0.05 m/s. Then its hand should move as it is told. Last, the hand should not turn.
func Example_strictPriority() {
	jacobian := mat.New(4, 3, []float64{
		0.4, 0, 0, // the elbow's rise
		-0.5, -0.2, 0.1, // the hand's advance
		0.9, 0.5, 0.2, // its rise
		1, 1, 1, // its turn
	})
	problem := ipm.Problem{
		A: jacobian, Lower: make([]float64, 4), Upper: make([]float64, 4), XLower: []float64{-1, -1, -1}, XUpper: []float64{1, 1, 1},
		Soft: make([]ipm.SoftLimit, 4), // room for any level, so that no call allocates
	}
	identity := mat.New(3, 3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1})
	solver, err := ipm.NewSolver(3, 4, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	for _, descent := range []float64{0.02, 0.3, 1} {
		levels := [][]task{{{0, -0.05, math.Inf(1)}}, {{1, 0.03, 0.03}, {2, -descent, -descent}}, {{3, 0, 0}}}
		result, err := prioritize(solver, problem, identity, levels)
		if err != nil {
			log.Fatal(err)
		}
		v := make([]float64, 4)
		mat.MulVec(v, jacobian, result.X)
		fmt.Printf("down at %.2f m/s: the elbow rises at %.2f, the hand moves at %.2f and turns at %.1f\n", descent, v[0], v[1:3], math.Abs(v[3]))
	}
	// Output:
	// down at 0.02 m/s: the elbow rises at 0.04, the hand moves at [0.03 -0.02] and turns at 0.0
	// down at 0.30 m/s: the elbow rises at -0.05, the hand moves at [0.03 -0.30] and turns at 0.9
	// down at 1.00 m/s: the elbow rises at -0.05, the hand moves at [0.16 -0.81] and turns at 2.1
}

// tuneEffort finds the weight of the forces in a cartProblem at which its plan is nearest to the recorded forces.
func tuneEffort(solver *ipm.SparseSolver, p *ipm.SparseProblem, recorded []float64, weight float64) (float64, error) {
	entries := mat.NewBuilder(p.P.Rows, p.P.Rows)
	for k := range recorded {
		entries.Add(3*k, 3*k, 1)
	}
	ofWeight, err := entries.Build() // the gradient is taken for these entries of P alone
	if err != nil {
		return 0, err
	}
	slope, step, last := make([]float64, p.P.Rows), 1.0, 0.0
	for round := 0; round < 100 && step > 1e-5; round++ {
		for k := range recorded {
			if err := p.P.Set(3*k, 3*k, weight); err != nil {
				return 0, err
			}
		}
		result, err := solver.Resolve(p)
		if err != nil {
			return 0, err
		}
		for k, force := range recorded {
			slope[3*k] = result.X[3*k] - force // of half the squared error
		}
		err = solver.Gradient(slope, &ipm.SparseChange{P: ofWeight})
		if err != nil && !errors.Is(err, ipm.ErrNoDerivative) {
			return 0, err
		}
		gradient := 0.0
		for _, part := range ofWeight.Data {
			gradient += part
		}
		if gradient == 0 { // otherwise it may be one-sided, which is enough for a descent
			return weight, err
		}
		if gradient*last < 0 {
			step /= 2
		}
		weight, last = weight*math.Exp(-math.Copysign(step, gradient)), gradient
	}
	return weight, nil
}

// A driver parks the cart from 3 m away, as a controller with a weight of 0.7 on the force would. The tuner starts from 0.01.
func Example_tuningAWeight() {
	const stages = 40
	problem, err := cartProblem(stages, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := ipm.NewSparseSolver(&problem, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	problem.Lower[0] = -3
	for k := range stages {
		if err := problem.P.Set(3*k, 3*k, 0.7); err != nil {
			log.Fatal(err)
		}
	}
	driven, err := solver.Solve(&problem)
	if err != nil {
		log.Fatal(err)
	}
	recorded := make([]float64, stages)
	for k := range recorded {
		recorded[k] = driven.X[3*k]
	}
	weight, err := tuneEffort(solver, &problem, recorded, 0.01)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the weight is %.3f\n", weight)
	// Output:
	// the weight is 0.700
}
