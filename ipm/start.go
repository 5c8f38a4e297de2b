package ipm

import "github.com/goqp/goqp/internal/asm"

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
func (s *Solver) startPlain(u units) {
	s.point.clear()
	mu := plainSlack * u.x * plainForce * u.y / float64(s.sides.n)
	for i := range s.sides.inequalities() {
		e := &s.sides.all[i]
		e.s = greater(e.limit, plainSlack*u.x)
		e.lambda = mu / e.s
	}
}

// startFitted finds Mehrotra's starting point: the minimum of the cost plus the squared distances
// to the limits, with the slacks and multipliers then shifted well inside their orthant.
func (s *Solver) startFitted(u units) bool {
	z, sys, weight := &s.sides, &s.system, u.y/u.x
	stiffness := fitEquality
	if s.known.convexity == pinned {
		stiffness = pinStiffness
	}
	clear(sys.of)
	for i := range z.all {
		e := &z.all[i]
		e.w, e.r = weight, -e.limit
		if i >= z.n {
			e.w *= stiffness
		} else if e.limit > farLimit*u.x {
			e.w = 0
		}
		sys.of[e.row] += e.w
	}
	if fill(sys.rho, fitRho*weight); !sys.factor() {
		return false
	}
	z.reduce(sys.rhs.y)
	clear(sys.rhs.x)
	asm.Axpy(-1, s.scaled.q, sys.rhs.x)
	sys.solve(&s.point)
	s.scaled.constrain(s.scaled.cx, s.point.x)
	z.moveInside(s.scaled.cx, u)
	z.takeEqualities(s.point.y)
	return true
}

// moveInside shifts the slacks and multipliers of the fit until all are positive, and then by
// half their mean product. A side that was left out of the fit gets that product too.
func (z *sides) moveInside(cx []float64, u units) {
	var lowest, total units
	for i := range z.inequalities() {
		e := &z.all[i]
		e.s = e.limit - e.sign*cx[e.row]
		if e.lambda = -e.w * e.s; e.w > 0 {
			lowest = units{lesser(lowest.x, e.s), lesser(lowest.y, e.lambda)}
		}
	}
	shift := units{max(-1.5*lowest.x, leastInterior*u.x), max(-1.5*lowest.y, leastInterior*u.y)}
	var product, fitted float64
	for i := range z.inequalities() {
		if e := &z.all[i]; e.w > 0 {
			e.s, e.lambda = e.s+shift.x, e.lambda+shift.y
			product, total, fitted = product+e.s*e.lambda, units{total.x + e.s, total.y + e.lambda}, fitted+1
		}
	}
	for i := range z.inequalities() {
		if e := &z.all[i]; e.w > 0 {
			e.s, e.lambda = e.s+product/(2*total.y), e.lambda+product/(2*total.x)
		} else {
			e.s = greater(e.limit, e.s)
			e.lambda = greater(u.x*u.y, share(product, fitted)) / e.s
		}
	}
}

func (z *sides) takeEqualities(y []float64) {
	for i := range z.equalities() {
		e := &z.equalities()[i]
		e.lambda = y[e.row]
	}
}

// startWarm starts from the guess in s.point. It reports false if that is too far off to help.
func (s *Solver) startWarm() bool {
	g := &s.scaled
	g.multiply(&s.point)
	at := g.gauge(&s.point)
	u := s.guess.at(&at)
	inside := max(leastWarmth, at.primal/u.x, at.dual/u.y)
	if !(inside <= mostWarmth) {
		return false
	}
	s.sides.list(g, false)
	mu := inside * u.x * inside * u.y
	for i := range s.sides.inequalities() {
		e := &s.sides.all[i]
		e.s, e.lambda = s.guessedSlack(e), e.sign*s.point.y[e.row]
		if e.lambda*u.x > e.s*u.y {
			e.lambda = max(e.lambda, inside*u.y)
			e.s = max(e.s, mu/e.lambda)
		} else {
			e.s = max(e.s, inside*u.x)
			e.lambda = max(e.lambda, mu/e.s)
		}
	}
	s.sides.takeEqualities(s.point.y)
	return true
}

func (s *Solver) guessedSlack(e *side) float64 {
	if e.row < int64(len(s.hintSlack)) {
		return s.hintSlack[e.row] * s.scaling.forward[e.row]
	}
	return e.limit - e.sign*s.scaled.cx[e.row]
}

// startTextbook takes what is positive in the guess in s.point, if there is one, and 1 for the rest.
func (s *Solver) startTextbook(guessed bool) {
	s.sides.list(&s.scaled, true)
	s.scaled.constrain(s.scaled.cx, s.point.x)
	for i := range s.sides.all {
		e := &s.sides.all[i]
		e.s, e.lambda = 1, 1
		if slack := s.guessedSlack(e); guessed && slack > 0 {
			e.s = slack
		}
		if lambda := e.sign * s.point.y[e.row]; lambda > 0 {
			e.lambda = lambda
		}
	}
}
