package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/scaling"
)

// The constants of the starts are shares of the units, or of their ratio.
const (
	// farLimit is the distance from which a limit would only mislead the fit.
	farLimit = 100.0

	// fitRho keeps the fit near zero in directions that nothing else holds.
	fitRho = 1e-2

	// fitEquality is how much more an equality counts in the fit than an inequality.
	fitEquality = 100.0

	// leastInterior keeps the start inside when the fit is exact.
	leastInterior = 1e-2

	// plainSlack is the least slack of the plain start. Its multipliers add up to plainForce,
	// so that together they are about as strong as the cost.
	plainSlack, plainForce = 0.3, 1.5

	// A guess is moved inside by its own error, at least by leastWarmth. Past mostWarmth it is of no use.
	leastWarmth, mostWarmth = 1e-3, 0.3
)

// startPlain starts from x = 0, with every sλ equal. A definite P keeps the first steps in hand,
// so the factorization that startFitted spends does not pay there.
func (it *iteration) startPlain(u scaling.Units) {
	it.sides.list(it.program, it.splitEquality)
	it.point.Clear()
	mu := plainSlack * u.X * plainForce * u.Y / float64(it.sides.n)
	for i := range it.sides.inequalities() {
		e := &it.sides.all[i]
		e.s = numeric.Max(e.limit, plainSlack*u.X)
		e.lambda = mu / e.s
	}
}

// startFitted finds Mehrotra's starting point: the minimum of the cost plus the squared distances
// to the limits, with the slacks and multipliers then shifted well inside their orthant.
// An equality counts stiffness times as much as an inequality.
func (it *iteration) startFitted(u scaling.Units, stiffness float64) bool {
	z, system, weight := &it.sides, it.system, u.Y/u.X
	z.list(it.program, it.splitEquality)
	clear(system.Weights)
	for i := range z.all {
		e := &z.all[i]
		e.w, e.r = weight, -e.limit
		if i >= z.n {
			e.w *= stiffness
		} else if e.limit > farLimit*u.X {
			e.w = 0
		}
		system.Weights[e.row] += e.w
	}
	numeric.Fill(system.Rho, fitRho*weight)
	if !system.Factor() {
		return false
	}
	z.reduce(system.RHS.Y)
	clear(system.RHS.X)
	asm.Axpy(-1, it.program.Q, system.RHS.X)
	system.Solve(&it.point)
	it.program.MulC(it.products.Cx, it.point.X)
	z.moveInside(it.products.Cx, u)
	z.takeEqualities(it.point.Y)
	return true
}

// moveInside shifts the slacks and multipliers of the fit until all are positive, and then by
// half their mean product. A side that was left out of the fit gets that product too.
func (z *sides) moveInside(cx []float64, u scaling.Units) {
	var lowest, total scaling.Units
	for i := range z.inequalities() {
		e := &z.all[i]
		e.s = e.limit - e.sign*cx[e.row]
		e.lambda = -e.w * e.s
		if e.w > 0 {
			lowest = scaling.Units{X: numeric.Min(lowest.X, e.s), Y: numeric.Min(lowest.Y, e.lambda)}
		}
	}
	shift := scaling.Units{X: max(-1.5*lowest.X, leastInterior*u.X), Y: max(-1.5*lowest.Y, leastInterior*u.Y)}
	var product, fitted float64
	for i := range z.inequalities() {
		e := &z.all[i]
		if e.w > 0 {
			e.s, e.lambda = e.s+shift.X, e.lambda+shift.Y
			product += e.s * e.lambda
			total.X += e.s
			total.Y += e.lambda
			fitted++
		}
	}
	for i := range z.inequalities() {
		e := &z.all[i]
		if e.w > 0 {
			e.s, e.lambda = e.s+product/(2*total.Y), e.lambda+product/(2*total.X)
		} else {
			e.s = numeric.Max(e.limit, e.s)
			e.lambda = numeric.Max(u.X*u.Y, numeric.Ratio(product, fitted)) / e.s
		}
	}
}

func (z *sides) takeEqualities(y []float64) {
	for i := range z.equalities() {
		e := &z.equalities()[i]
		e.lambda = y[e.row]
	}
}

// startWarm starts from the guess in the point and the rows' slacks. It reports false if that is too far off to help.
func (it *iteration) startWarm(slacks []float64) bool {
	g := it.program
	it.products.Multiply(g, &it.point)
	at := it.products.Residuals(g, &it.point)
	u := it.guess.At(&at)
	inside := max(leastWarmth, at.Primal/u.X, at.Dual/u.Y)
	if !(inside <= mostWarmth) {
		return false
	}
	it.sides.list(g, it.splitEquality)
	mu := inside * u.X * inside * u.Y
	for i := range it.sides.inequalities() {
		e := &it.sides.all[i]
		e.s, e.lambda = it.guessedSlack(e, slacks), e.sign*it.point.Y[e.row]
		if e.lambda*u.X > e.s*u.Y {
			e.lambda = max(e.lambda, inside*u.Y)
			e.s = max(e.s, mu/e.lambda)
		} else {
			e.s = max(e.s, inside*u.X)
			e.lambda = max(e.lambda, mu/e.s)
		}
	}
	it.sides.takeEqualities(it.point.Y)
	return true
}

func (it *iteration) guessedSlack(e *side, slacks []float64) float64 {
	if e.row < int64(len(slacks)) {
		return slacks[e.row]
	}
	return e.limit - e.sign*it.products.Cx[e.row]
}

// startTextbook takes what is positive in the guess, if there is one, and 1 for the rest.
func (it *iteration) startTextbook(guessed bool, slacks []float64) {
	it.sides.list(it.program, it.splitEquality)
	it.program.MulC(it.products.Cx, it.point.X)
	for i := range it.sides.all {
		e := &it.sides.all[i]
		e.s, e.lambda = 1, 1
		slack, lambda := it.guessedSlack(e, slacks), e.sign*it.point.Y[e.row]
		if guessed && slack > 0 {
			e.s = slack
		}
		if lambda > 0 {
			e.lambda = lambda
		}
	}
}
