package ipm

import "github.com/goqp/goqp/internal/asm"

// iterate runs Mehrotra's predictor-corrector from the present point until it has an outcome.
func (s *Solver) iterate(wary bool) Status {
	s.run = run{proximal: proximal{rho: firstProximal, delta: firstProximal}}
	if s.system.precise {
		s.run.proximal = proximal{rho: preciseProximal, delta: preciseProximal}
	}
	s.watch.reset(wary)
	for {
		s.evaluate()
		status := s.outcome()
		if status == running && !s.step() {
			status = NumericalFailure
		}
		if status.stuck() && s.goal == goalOptimum && !s.settings.textbook && (s.run.distance <= near || s.system.precise || s.system.lift > 0) {
			s.polisher.point.set(&s.point)
			copy(s.polisher.held, s.polisher.last)
			if proved := s.followThrough(units{s.run.units.x, s.run.force}, manyEvents); proved != running {
				return proved
			}
		}
		if status != running {
			return status
		}
	}
}

// step advances the iterate by one predictor-corrector step.
func (s *Solver) step() bool {
	if !s.factor() {
		return false
	}
	step := s.direct(s.run.refined || s.sides.n == 0) // the predictor
	if s.sides.n > 0 {
		s.center(step)
		step = s.direct(true) // the corrector
	}
	s.advance(step)
	return true
}

// A run holds the figures of the present iterate.
type run struct {
	gauge
	units           units   // the largest magnitudes
	force           float64 // the unit of the multipliers for polishing
	imbalance       float64 // ‖Cᵀy‖∞
	residual        float64 // ‖r_p‖∞, slacks included
	complementarity float64 // sᵀλ
	distance        float64 // from optimality, free of units

	// wanted holds the residuals, but no less than what would add as much to the gap as sᵀλ does.
	// missed holds the errors of the last direction.
	wanted, missed units

	proximal proximal
	steps    int
	alpha    float64 // the last step length
	refined  bool    // the last direction needed refinement

	spoilt   int // the directions in a row that rounding has spoilt
	overtime int // the iterates that were near enough, but would not polish
}

// lengths are the step lengths for x and s, and for the multipliers.
type lengths struct{ primal, dual float64 }

const (
	// The share of the way to the boundary that a step takes.
	textbookDamping, damping = 0.95, 0.99

	// stepAccuracy is the error that a direction may have, as a share of the wanted residuals.
	stepAccuracy = 1e-2

	// roundingLevel is the share of the units below which no residual is wanted.
	roundingLevel = 1e-14

	// trustedStep is the predictor's length below which its second-order term says little.
	trustedStep = 0.03

	// easedMultiplier is the size, in slopes of the cost, at which easing holds a multiplier.
	easedMultiplier = 3.0

	// mostEasing is the share of the primal residual that easing may keep.
	mostEasing = 0.5
)

// evaluate computes the residuals of the iterate.
func (s *Solver) evaluate() {
	r, g := &s.run, &s.scaled
	s.sides.multipliers(s.point.y)
	g.multiply(&s.point)
	r.gauge = g.gauge(&s.point)
	r.units, r.distance = s.guess.at(&r.gauge), s.distance(&r.gauge)
	r.residual, r.complementarity = s.sides.updateResiduals(g.cx)
	if r.slope == 0 {
		r.slope = s.guess.y
	}

	// Polishing overwrites the products, so what is needed of them later is taken now.
	r.force = max(g.force(r.units.y), r.dual)
	copy(s.descent, g.descent)
	copy(g.descent, g.aty)
	asm.Axpy(1, s.point.y[g.m:], g.descent)
	r.imbalance = asm.MaxAbs(g.descent)

	r.wanted = units{
		x: max(r.residual, r.complementarity/max(r.sums.y, r.units.y), roundingLevel*r.units.x),
		y: max(r.dual, r.complementarity/max(r.sums.x, r.units.x), roundingLevel*r.units.y),
	}
}

// factor factors P + ρI + CᵀWC at the iterate.
func (s *Solver) factor() bool {
	r, p, sys := &s.run, &s.run.proximal, &s.system
	if s.settings.textbook {
		clear(sys.rho)
		s.sides.weigh(sys.of, 0, 0)
		return sys.factorExactly(0)
	}
	p.typical = units{
		x: max(leastUnit*s.guess.x, r.sums.x/float64(len(s.point.x))),
		y: max(leastUnit*s.guess.y, r.sums.y/float64(len(s.point.y)), r.slope),
	}
	p.setRho(sys.rho, s.point.x)
	s.sides.weigh(sys.of, p.delta*p.typical.x, p.typical.y)
	return sys.factor()
}

// direct solves for the direction that the sides aim at, and returns its longest steps.
func (s *Solver) direct(refine bool) lengths {
	r, sys := &s.run, &s.system
	copy(sys.rhs.x, s.descent)
	s.sides.reduce(sys.rhs.y)
	sys.solve(&s.direction)
	if refine && !s.settings.textbook {
		r.refined, r.missed = sys.refine(&s.direction, units{stepAccuracy * r.wanted.x, stepAccuracy * r.wanted.y})
	}
	step := s.sides.expand(s.direction.y, sys.rhs.y, sys.inverses)
	if s.settings.textbook {
		step.primal = min(step.primal, step.dual)
		step.dual = step.primal
	}
	return step
}

// center aims the sides at σμ, with σ = (μ_aff/μ)³ from the predictor's step.
func (s *Solver) center(predicted lengths) {
	r := &s.run
	ratio := s.sides.complementarityAfter(predicted) / r.complementarity
	target := ratio * ratio * ratio * r.complementarity / float64(s.sides.n)
	if s.settings.textbook {
		s.sides.aim(target, 1, 0)
		return
	}
	target = min(target, r.complementarity/float64(s.sides.n))

	// Without an interior, multipliers grow as μ over the primal residual, and their rounding
	// puts a floor under the gap. Easing the limits in proportion to μ gives them an interior.
	easing := 0.0
	if s.goal != goalFeasible {
		easing = min(mostEasing*r.residual, target/(easedMultiplier*r.slope))
	}
	trust := min(1, min(predicted.primal, predicted.dual)/trustedStep)
	s.sides.aim(target, trust*trust, easing)
}

func (s *Solver) advance(step lengths) {
	eta := textbookDamping
	if !s.settings.textbook {
		s.adaptProximal()
		if eta = damping; s.sides.n == 0 {
			eta = 1
		}
	}
	step = lengths{eta * step.primal, eta * step.dual}
	asm.Axpy(step.primal, s.direction.x, s.point.x)
	s.sides.advance(step)
	s.run.alpha = min(step.primal, step.dual)
	s.run.steps++
	s.result.Iterations++
}
