package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// On a problem with no optimum the iterates run off: y along a Farkas certificate, or x along a ray.
// Both solve the optimality conditions of the cone program, which has q = 0 and every finite limit
// at 0. So polishing on that program turns a rough direction into an exact one.

// evidence is how many times further out than the iterate any optimum must be shown to lie,
// before a proof is worth its factorizations.
const evidence = 10

// findFarkas publishes a proof of infeasibility, if the multipliers lead to one.
func (s *Solver) findFarkas() bool {
	r, g, p := &s.run, &s.scaled, &s.polisher
	// Any feasible x has −support ≤ ‖Cᵀy‖·‖x‖₁.
	if !(-r.support > evidence*r.imbalance*greater(s.guess.x, r.sums.x)) {
		return false
	}
	if s.proves(Infeasible, s.point.y) {
		return true
	}
	p.point.clear()
	asm.Axpy(s.guess.y/asm.MaxAbs(s.point.y), s.point.y, p.point.y)
	p.holdPressed(g, faint*s.guess.y)
	return s.sharpen(Infeasible, p.point.y)
}

// findRay keeps a ray in s.ray, if the last direction leads to one.
func (s *Solver) findRay() bool {
	r, g, p, d := &s.run, &s.scaled, &s.polisher, s.direction.x
	if s.known.definite && s.goal != goalRay || r.steps == 0 || !(r.xPx < -r.qx) {
		return false
	}
	// Any optimum has −qᵀd ≤ √(dᵀPd·xᵀPx) + ‖blocked part of Cd‖·‖y‖₁.
	fall, size, pressure := -asm.Dot(g.q, d), asm.MaxAbs(d), greater(s.guess.y, r.sums.y)
	if !(fall > evidence*g.blocked(g.m, d)*pressure) {
		return false
	}
	g.p.mulVec(g.px, d)
	g.constrain(g.cx, d)
	curving := math.Sqrt(math.Abs(asm.Dot(d, g.px)) * (math.Abs(r.xPx) + s.guess.x*s.guess.y))
	if !(fall > evidence*(curving+g.blocked(0, g.cx)*pressure)) {
		return false
	}
	p.point.clear()
	asm.Axpy(s.guess.x/size, d, p.point.x)
	for k, move := range g.cx {
		// A limit ahead is held. So is one behind, if the move is too slight to be leaving it.
		ahead, behind := math.Copysign(1, move), math.Copysign(1, -move)
		if p.held[k] = holdFor(g, k, ahead); finite(g.pressed(k, behind)) && (p.held[k] != released || math.Abs(move) < faint*size) {
			p.held[k] = holdFor(g, k, behind)
		}
	}
	return s.sharpen(Unbounded, p.point.x)
}

// blocked returns the largest move towards a finite limit, for the constraints from first on.
func (g *program) blocked(first int, moves []float64) float64 {
	largest := 0.0
	for i, move := range moves {
		if math.Abs(move) > largest && finite(g.pressed(first+i, move)) {
			largest = math.Abs(move)
		}
	}
	return largest
}

// sharpen polishes the polisher's point on the cone program until direction, a part of it, proves the status.
func (s *Solver) sharpen(status Status, direction []float64) bool {
	p, cone := &s.polisher, s.scaled
	cone.q, cone.lower, cone.upper = s.zeros, s.coneLower, s.coneUpper
	coneLimits(cone.lower, s.scaled.lower)
	coneLimits(cone.upper, s.scaled.upper)
	exact, noise := accuracy{floor: s.guess.times(4 * epsilon)}, accuracy{floor: s.guess.times(dependence)}
	p.rho, p.delta = polishProximal, polishProximal
	for round := 0; round < polishRounds && !s.cutShort() && p.factor(&cone, &s.system, s.guess, s.scaling.curvature); round++ {
		p.settle(&cone, &s.system, s.guess, exact, 1)
		p.settle(&cone, &s.system, s.guess, exact, maxSettleSteps)
		if status == Infeasible {
			clear(cone.cx) // x is only rounding, and violates nothing
		}
		changes := p.mend(&cone, noise)
		for k, h := range p.held {
			if h == released || h != atBoth && float64(h)*p.point.y[k] < 0 {
				p.point.y[k] = 0
			}
		}
		if s.proves(status, direction) {
			return true
		}
		if changes == 0 {
			break
		}
	}
	return false
}

// cleanings are the ways to take the rounding out of a direction, from the gentlest. Entries up
// to the share noise of the largest become zero. Shortening makes simple ratios exact, which is
// the only proof that float64 can hold where the caller's units lie very far apart.
var cleanings = [...]struct {
	noise   float64
	shorten bool
}{{1e-15, false}, {1e-12, false}, {1e-9, false}, {1e-9, true}}

// proves hands a scaled direction, y or x, to the verifier, and keeps a proof that passes.
func (s *Solver) proves(status Status, direction []float64) bool {
	clean, unscaling := s.candidate.y, s.scaling.forward
	if status == Unbounded {
		clean, unscaling = s.ray, s.scaling.backward[s.given.m:]
	}
	return s.provesInUnits(status, clean, direction, unscaling)
}

func (s *Solver) provesInUnits(status Status, clean, direction, unscaling []float64) bool {
	largest := asm.MaxAbs(direction)
	for _, how := range cleanings {
		least := largest
		for k, v := range direction {
			if clean[k] = 0; math.Abs(v) > how.noise*largest {
				clean[k], least = v, lesser(least, math.Abs(v))
			}
		}
		for k := 0; how.shorten && k < len(clean); k++ {
			clean[k] = float64(float32(clean[k] / least))
		}
		if unscaling != nil {
			asm.Mul(clean, clean, unscaling)
		}
		if status == Infeasible && s.acceptFarkas() || status == Unbounded && s.given.provesUnbounded(s.ray) {
			return true
		}
	}
	return false
}

// acceptFarkas makes the multipliers of s.candidate the result, if they prove infeasibility.
func (s *Solver) acceptFarkas() bool {
	if !s.given.provesInfeasible(s.candidate.y) {
		return false
	}
	clear(s.candidate.x)
	s.publish(&s.candidate, Measures{})
	return true
}

// findViolatedEmptyRow publishes the proof that a row of zeros is, if its limits exclude zero
// by more than tolerance. Such a row has no units of its own to say what is rounding.
func (s *Solver) findViolatedEmptyRow(tolerance float64) bool {
	v := &s.given
	for i, count := range s.scaling.count[:v.m] {
		if count == 0 && max(v.lower[i], -v.upper[i]) > tolerance {
			s.candidate.clear()
			s.candidate.y[i] = math.Copysign(1, -v.lower[i])
			if s.acceptFarkas() {
				return true
			}
		}
	}
	return false
}
