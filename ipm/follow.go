package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

const (
	// preciseProximal is where both proximal terms start in twice the precision. Their product
	// stays above its rounding, and the rounding of the data does not yet make a point drift.
	preciseProximal = 1e-14

	// A term that holds a residual back is divided by preciseFactor, down to leastPrecise.
	preciseFactor, leastPrecise = 1e4, 1e-28

	// The most factorizations of one attempt: while the iteration can still go on, and after that.
	fewEvents, manyEvents = 12, 200

	// stillness is the share of a unit below which a step is the rounding of the point.
	stillness = 1e-15

	// dependence is the share of its terms to which a product must cancel to count as zero,
	// and the share of a step's largest entry below which the others are rounding.
	dependence = 1e-13
)

// An ending is how the steps on one factorization ended.
type ending int

const (
	converged ending = iota
	changed          // a limit was held or released
	stalled
)

// followThrough is polishing for a guess that it could not settle or mend. It works in twice the
// precision, and ends each step at the first limit that is reached or multiplier that vanishes,
// as a parametric active-set method does. So it is slow, but needs no good guess.
// It returns Optimal, Infeasible, Unbounded for a ray, or running.
func (s *Solver) followThrough(u units, events int) Status {
	p, g, sys := &s.polisher, &s.scaled, &s.system
	fine := s.finalAccuracy(u)
	sys.setPrecise(true)
	sys.shift = 0
	p.rho, p.delta = preciseProximal, preciseProximal
	p.lastEvent, p.cycling = -1, false
	for range events {
		if s.cutShort() || !p.factor(g, sys, u, s.scaling.curvature) {
			break
		}
		end, excess, steps := s.followSteps(u, fine)
		switch {
		case end == changed:
		case end == converged && p.releaseWorst(g, fine):
		case end == converged:
			if s.offer(fine, true) {
				return Optimal
			}
			if fine.floor.x < epsilon*vanishing*u.x {
				return running
			}
			fine.floor = fine.floor.times(epsilon) // the units may be far larger than the answer
		case excess.x > 0 && p.rowsAreDependent(g):
			if p.exchange() || s.waiveContradiction(steps) {
				continue
			}
			if s.proves(Infeasible, p.step.y) {
				return Infeasible
			}
			return running
		case excess.y > 0 && p.stepIsFlat(g):
			if p.slide(g) || s.waiveSlope(steps) {
				continue
			}
			if s.proves(Unbounded, p.step.x) {
				return Unbounded
			}
			return running
		case sys.lift > 0: // more steps bring out the direction that bends down
		case !p.lowerProximal(excess):
			return running
		}
	}
	return running
}

// followSteps takes proximal steps until the equations hold and the steps have stopped shrinking.
func (s *Solver) followSteps(u units, fine accuracy) (end ending, excess units, steps int) {
	p, g := &s.polisher, &s.scaled
	lastError, lastMove, moving := math.Inf(1), math.Inf(1), true
	for ; ; steps++ {
		excess = s.residualCarefully(u, fine)
		size := max(excess.x/u.x, excess.y/u.y)
		switch {
		case size == 0 && (!moving || steps == maxSettleSteps):
			return converged, excess, steps
		case size != 0 && steps > 1 && (!(4*size < lastError) || steps >= maxSettleSteps):
			return stalled, excess, steps
		}
		p.previous.set(&p.point)
		copy(p.previousCx, g.cx)
		p.advance(g, &s.system)
		if p.stopAtFirstEvent(g, fine) {
			return changed, excess, steps
		}
		move := asm.MaxAbs(p.step.x)
		moving = move > stillness*u.x && 2*move < lastMove
		lastMove = move
		if size != 0 {
			lastError = size
		}
	}
}

// stopAtFirstEvent cuts the last step short where the guess first fails, and mends the guess there.
// It reports whether it did.
func (p *polisher) stopAtFirstEvent(g *program, noise accuracy) bool {
	first, share, becomes := -1, math.Inf(1), released
	for k, h := range p.held {
		better := p.verdict(g, k, noise)
		if better == h || h != released && p.cycling {
			continue
		}
		at := -p.previous.y[k] / (p.point.y[k] - p.previous.y[k])
		if h == released {
			at = (g.pressed(k, float64(better)) - p.previousCx[k]) / (g.cx[k] - p.previousCx[k])
		}
		if !(at > 0 && at <= 1) { // it had failed before the step
			at = 0
		}
		if at < share {
			first, share, becomes = k, at, better
		}
	}
	if first < 0 {
		return false
	}
	p.cycling = p.cycling || first == p.lastEvent
	p.held[first], p.lastEvent = becomes, first
	p.point.set(&p.previous)
	p.point.add(share, &p.step)
	return true
}

// releaseWorst releases the limit whose multiplier has the wrong sign by most, and reports whether there is one.
func (p *polisher) releaseWorst(g *program, noise accuracy) bool {
	worst, size := -1, 0.0
	for k, h := range p.held {
		if h != released && p.verdict(g, k, noise) == released && math.Abs(p.point.y[k]) > size {
			worst, size = k, math.Abs(p.point.y[k])
		}
	}
	if worst < 0 {
		return false
	}
	p.held[worst] = released
	return true
}

// lowerProximal lowers the terms that hold a residual back, and reports whether it could.
func (p *polisher) lowerProximal(excess units) bool {
	if excess.x > 0 {
		p.delta /= preciseFactor
	}
	if excess.y > 0 {
		p.rho /= preciseFactor
	}
	return min(p.rho, p.delta) >= leastPrecise
}

// rowsAreDependent reports whether the last step of the multipliers had CᵀΔy = 0.
func (p *polisher) rowsAreDependent(g *program) bool {
	g.gather(g.descent, p.step.y)
	return asm.MaxAbs(g.descent) <= dependence*asm.MaxAbs(p.step.y)
}

// exchange follows the last step of the multipliers until one of them vanishes, and releases its
// limit. It reports whether one does.
func (p *polisher) exchange() bool {
	least := faint * asm.MaxAbs(p.step.y)
	first, length := -1, math.Inf(1)
	for k, h := range p.held {
		move := p.step.y[k]
		if h == atBoth || !(float64(h)*move < -least) {
			continue
		}
		if room := -p.point.y[k] / move; room < length {
			first, length = k, room
		}
	}
	if first < 0 {
		return false
	}
	p.held[first] = released
	asm.Axpy(max(0, length), p.step.y, p.point.y)
	return true
}

// waiveContradiction moves the held limits that depend on each other to the point, if they are
// within the leeway of it, and takes back the steps by which their multipliers have drifted.
func (s *Solver) waiveContradiction(steps int) bool {
	p, g, leeway := &s.polisher, &s.scaled, s.given.leeway()
	for i, h := range p.held[:g.m] {
		if h == released {
			continue
		}
		miss := math.Abs(g.cx[i] - g.pressed(i, float64(h)))
		if p.waived.y[i]+miss > max(leeway*s.scaling.forward[i], proofMargin*g.rowTerms[i]) {
			return false
		}
	}
	for i, h := range p.held[:g.m] {
		if h == released {
			continue
		}
		p.waived.y[i] += math.Abs(g.cx[i] - g.pressed(i, float64(h)))
		if h != atLower {
			g.upper[i] = g.cx[i]
		}
		if h != atUpper {
			g.lower[i] = g.cx[i]
		}
	}
	asm.Axpy(-float64(steps), p.step.y, p.point.y)
	return true
}

// stepIsFlat clears the rounding in the last step of x, and reports whether the cost does not curve up along it.
func (p *polisher) stepIsFlat(g *program) bool {
	d := p.step.x
	least := dependence * asm.MaxAbs(d)
	for j, v := range d {
		if math.Abs(v) <= least {
			d[j] = 0
		}
	}
	g.p.mulVecTerms(g.px, g.columnTerms, d)
	return least > 0 && asm.Dot(d, g.px) <= 4*epsilon*magnitudes(d, g.columnTerms)
}

// slide follows the last step of x to the first limit in its way and holds that. It reports whether there is one.
func (p *polisher) slide(g *program) bool {
	moves := p.previousCx
	g.constrain(moves, p.step.x)
	least := dependence * asm.MaxAbs(p.step.x)
	first, length := -1, math.Inf(1)
	for k, move := range moves {
		if p.held[k] != released || math.Abs(move) <= least {
			continue
		}
		if room := (g.pressed(k, move) - g.cx[k]) / move; room < length {
			first, length = k, room
		}
	}
	if first < 0 {
		return false
	}
	p.held[first] = holdFor(g, first, moves[first])
	asm.Axpy(max(0, length), p.step.x, p.point.x)
	return true
}

// waiveSlope takes a slope along a ray out of q, if it is too slight to prove anything, and takes
// back the steps by which x has drifted along the ray.
func (s *Solver) waiveSlope(steps int) bool {
	p, g, slopes, noise := &s.polisher, &s.scaled, s.system.rhs.x, s.given.slopeNoise()
	asm.Axpy(-float64(steps), p.step.x, p.point.x)
	g.multiplyWithTerms(&p.point)
	for j, slope := range slopes {
		if p.waived.x[j]+math.Abs(slope) > max(noise*s.scaling.backward[g.m+j], proofMargin*g.columnTerms[j]) {
			return false
		}
	}
	for j, slope := range slopes {
		g.q[j] += slope
		p.waived.x[j] += math.Abs(slope)
	}
	return true
}
