package ipm

import "math"

// proximal holds the two terms that keep the Newton equations well posed: ρⱼ on the diagonal of
// P, and δᵢ by which a limit yields to a change of its multiplier. Both are centred on the iterate,
// so they shorten a step but do not move the solution. Each is relative to its own component:
//
//	ρⱼ = rho·typical.y / (|xⱼ| + typical.x),   δᵢ = delta·typical.x / (|λᵢ| + typical.y)
//
// A step leaves ρΔx in the dual residual and δΔλ in the primal one, which asks for small terms.
// Rounding leaves about ε/δ in the first and ε/ρ in the second, which asks for large ones.
type proximal struct {
	rho, delta float64
	typical    units
}

const (
	// The terms start large enough to steady the first steps, and fall to where most problems
	// want them. From there they move only when they hold a residual back.
	firstProximal        = 1e-6
	usualRho, usualDelta = 1e-10, 1e-8
	leastProximal        = 1e-15
	mostProximal         = 1e-2
	proximalFactor       = 10.0
	proximalFallingSteps = 5

	// lagShare is the share of a wanted residual that a step may leave behind.
	lagShare = 0.1
)

// setRho fills in ρ for the iterate x.
func (p *proximal) setRho(rho, x []float64) {
	for j, xj := range x {
		rho[j] = p.rho * p.typical.y / (math.Abs(xj) + p.typical.x)
	}
}

// adaptProximal sets the terms for the next step from what each has left behind in this one.
func (s *Solver) adaptProximal() {
	r, p := &s.run, &s.run.proximal
	var byDelta, byRho float64
	for i := range s.sides.all {
		e := &s.sides.all[i]
		if left := math.Abs(e.dlambda); left > byDelta*(math.Abs(e.lambda)+p.typical.y) {
			byDelta = left / (math.Abs(e.lambda) + p.typical.y)
		}
	}
	for j, dx := range s.direction.x {
		byRho = greater(byRho, math.Abs(dx)*s.system.rho[j])
	}
	byDelta *= p.delta * p.typical.x
	if s.needsPrecision() {
		s.system.setPrecise(true)
		p.rho, p.delta = preciseProximal, preciseProximal
		return
	}
	falling := r.steps < proximalFallingSteps
	least := leastProximal
	if s.system.precise {
		least = leastPrecise
	}
	p.delta = adapted(p.delta, least, byDelta/r.wanted.x, r.missed.y/r.wanted.y, falling && p.delta > 2*usualDelta)
	p.rho = adapted(p.rho, least, byRho/r.wanted.y, r.missed.x/r.wanted.x, falling && p.rho > 2*usualRho)
}

// needsPrecision reports whether rounding has spoilt so many directions in a row that float64 will not do.
func (s *Solver) needsPrecision() bool {
	const (
		spoiltShare = 0.3   // of a residual: what a spoilt direction leaves
		spoiltSteps = 4     // the proximal terms need a few to adapt
		worthwhile  = 1e-12 // of the units: a smaller residual is left to polishing
	)
	r := &s.run
	primal := r.missed.x > spoiltShare*r.wanted.x && r.wanted.x > worthwhile*r.units.x
	dual := r.missed.y > spoiltShare*r.wanted.y && r.wanted.y > worthwhile*r.units.y
	r.spoilt++
	if !primal && !dual {
		r.spoilt = 0
	}
	return r.spoilt >= spoiltSteps && !s.system.precise
}

// adapted moves a term away from the larger of the two errors that it trades against each other.
func adapted(term, least, bias, rounding float64, falling bool) float64 {
	switch {
	case rounding > max(lagShare, bias):
		return min(mostProximal, term*proximalFactor)
	case bias > lagShare || falling:
		return max(least, term/proximalFactor)
	}
	return term
}
