package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A polisher solves a program with a guessed set of limits held as equalities, and mends the guess.
// That gives the digits which an interior point approaches slowly or not at all.
type polisher struct {
	point, step point
	held        []hold
	rho, delta  float64 // the proximal terms, as shares of the ratio of the units

	previous   point     // the point before the last step
	previousCx []float64 // and its Cx
	waived     point     // what was taken off q, and off the limits, because no point could meet it
	floor      point     // for the verifier's standard

	// Once an event undoes the last one, limits are released only where the steps have converged.
	lastEvent int
	cycling   bool

	last  []hold  // the guess at the previous iterate
	spent bool    // that guess has failed
	tried bool    // a guess has been followed through in this run
	from  float64 // the distance at which the next guess is worth trying
}

func (p *polisher) carve(n, m int, room *arena.Arena) {
	for _, pt := range [...]*point{&p.point, &p.step, &p.previous, &p.waived, &p.floor} {
		pt.carve(n, m, room)
	}
	p.previousCx = room.Floats(m + n)
	p.held, p.last = room.Ints(m+n), room.Ints(m+n)
}

const (
	// polishProximal is both proximal terms, as a share of the ratio of the units.
	// They pick the solution nearest to the iterate where there are many.
	polishProximal = 1e-9

	// leastStiffness keeps a held limit that many times stiffer than P, however large some x is.
	leastStiffness = 1e-5

	// boundStiffness makes a held bound exact. Its weight only touches the diagonal, so costs no accuracy.
	boundStiffness = 1e30

	// roughNoise is the share of a unit below which a violation or a wrong sign is no reason to mend
	// after the first proximal step.
	roughNoise = 1e-6

	// vanishing is the share of a unit that an equation may miss by where all its terms should be zero.
	// It is what a second proximal step leaves of the first one's rounding.
	vanishing = 1e-23

	// maxSettleSteps bounds the proximal steps on one guess. Each must halve the error.
	maxSettleSteps = 10

	// polishRounds bounds the guesses, and so the factorizations, of one attempt.
	polishRounds = 4

	// The iterate's guess is tried from the distance polishFrom, once no more than the share
	// polishChanges of it moves. After a failure the distance must fall by polishBackoff.
	polishFrom, polishChanges, polishBackoff = 3e-2, 0.04, 0.01

	// carefulSteps are spent on a point that only the rounding of plain sums keeps from settling.
	carefulSteps = 3
)

// An accuracy says what counts as zero in an equation: a share of its terms, plus a floor.
type accuracy struct {
	share float64
	floor units
}

func (u units) times(f float64) units { return units{f * u.x, f * u.y} }

// finalAccuracy is half of what the verifier asks. A far variable does not raise its floor.
func (s *Solver) finalAccuracy(u units) accuracy {
	modest := units{lesser(u.x, farOut*s.guess.x), lesser(u.y, farOut*s.guess.y)}
	return accuracy{backwardError / 2, modest.times(vanishing)}
}

// polishIterate guesses the active set at the iterate. If the guess has settled, or the iterate
// is near enough already, it polishes on that set, and returns what that proved, or running.
func (s *Solver) polishIterate(final bool) Status {
	p, r := &s.polisher, &s.run
	if r.steps == 0 {
		clear(p.last)
		p.spent, p.tried, p.from = false, false, polishFrom
		return running
	}
	changes := p.guessFrom(&s.sides, s.point.y)
	p.spent = p.spent && changes == 0
	due := !p.spent && float64(changes) <= polishChanges*float64(s.sides.n) &&
		r.distance <= p.from
	u := units{r.units.x, r.force}
	if final && p.spent && r.overtime > 0 {
		if p.tried {
			return running
		}
		p.tried = true
		p.point.set(&s.point)
		return s.followThrough(u, fewEvents)
	}
	if !(final || due) {
		return running
	}
	p.spent, p.from = true, p.from*polishBackoff
	p.point.set(&s.point)
	if s.polish(u) {
		return Optimal
	}
	return running
}

// guessFrom holds each limit whose slack is shrinking faster than its multiplier, which needs
// no units. It returns the number of changes since the last iterate.
func (p *polisher) guessFrom(z *sides, y []float64) (changes int) {
	clear(p.held)
	for i := range z.inequalities() {
		e := &z.all[i]
		if e.ds*e.lambda < e.dlambda*e.s && e.sign*y[e.row] > 0 {
			p.held[e.row] = hold(e.sign)
		}
	}
	for i := range z.equalities() {
		p.held[z.equalities()[i].row] = atBoth
	}
	for k, h := range p.held {
		if h != p.last[k] {
			changes++
		}
	}
	copy(p.last, p.held)
	return changes
}

// holdPressed holds the limits that the point's multipliers press on by more than least.
func (p *polisher) holdPressed(g *program, least float64) {
	for k, y := range p.point.y {
		if math.Abs(y) < least {
			y = 0
		}
		p.held[k] = holdFor(g, k, y)
	}
}

// polish looks for the optimum from the polisher's point and guess, and reports whether it was accepted.
func (s *Solver) polish(u units) bool {
	p, g, sys := &s.polisher, &s.scaled, &s.system
	rough, fine := accuracy{floor: u.times(roughNoise)}, s.finalAccuracy(u)
	p.rho, p.delta = polishProximal, polishProximal
	before := math.MaxInt
	for round := 0; round < polishRounds && !s.cutShort() && p.factor(g, sys, u, s.scaling.curvature); round++ {
		p.settle(g, sys, u, fine, 1)
		changes, excess := p.mend(g, rough), 0.0
		if changes == 0 {
			excess = p.settle(g, sys, u, fine, maxSettleSteps)
			changes = p.mend(g, fine)
		}
		if changes == 0 {
			return excess <= plainDoubt*backwardError && s.offerPolished(u, fine)
		}
		if changes >= before {
			break
		}
		before = changes
	}
	return false
}

// offerPolished puts the polished point forward. If the rounding of plain sums is in the way,
// it is refined with residuals in twice the precision.
func (s *Solver) offerPolished(u units, fine accuracy) bool {
	p, g := &s.polisher, &s.scaled
	for range carefulSteps {
		if s.offer(fine, false) {
			return true
		}
		g.multiplyWithTerms(&p.point)
		s.residualCarefully(u, fine)
		p.advance(g, &s.system)
		if p.mend(g, fine) > 0 {
			return false
		}
	}
	return s.offer(fine, true)
}

// offer hands the polisher's point to the verifier, and reports whether it was accepted.
func (s *Solver) offer(fine accuracy, final bool) bool {
	p, g, c := &s.polisher, &s.scaled, &s.scaling
	for j, x := range p.point.x {
		if math.Abs(x) < fine.floor.x*epsilon {
			p.point.x[j] = 0
		}
		p.floor.x[j] = 2 * (fine.floor.y + p.waived.x[j]) * c.forward[g.m+j]
	}
	for k, y := range p.point.y {
		if p.held[k] != atBoth && float64(p.held[k])*y < 0 || math.Abs(y) < fine.floor.y*epsilon {
			p.point.y[k] = 0
		}
		p.floor.y[k] = 2 * (fine.floor.x + p.waived.y[k]) * c.backward[k]
	}
	g.snap(p.point.x, p.held)
	c.unscale(&s.candidate, &p.point)
	s.given.clamp(s.candidate.x)
	by := standard{backwardError, &p.floor, final}
	if !s.accept(&s.candidate, by) {
		if s.given.hasSettled(&s.candidate, by, 1) {
			s.best.point.set(&s.candidate)
			s.best.rank = rank{class: classSettled}
		}
		return false
	}
	s.best.point.set(&s.candidate)
	s.best.rank = rank{class: classSettled}
	asm.Mul(s.best.scratch, s.given.descent, c.backward[g.m:])
	s.best.dual = asm.MaxAbs(s.best.scratch) + epsilon*g.largestColumnTerms
	return true
}

// factor factors the system of the held limits, clears the other multipliers, and sets the products.
func (p *polisher) factor(g *program, sys *system, u units, curvature float64) bool {
	weight := max(u.y/u.x, leastStiffness*curvature) / p.delta
	for k, h := range p.held {
		switch {
		case h == released:
			sys.of[k], p.point.y[k] = 0, 0
		case k < g.m:
			sys.of[k] = weight
		default:
			sys.of[k], p.point.x[k-g.m] = boundStiffness*weight, g.pressed(k, float64(h))
		}
	}
	g.multiplyWithTerms(&p.point)
	fill(sys.rho, p.rho*u.y/u.x)
	return sys.factor()
}

// settle takes proximal steps towards the solution of g with the held limits as equalities.
// It returns the share of the units by which the point still falls short of the accuracy.
func (p *polisher) settle(g *program, sys *system, u units, want accuracy, steps int) float64 {
	before := math.Inf(1)
	for step := 0; ; step++ {
		excess := p.residual(g, sys, want)
		size := max(excess.x/u.x, excess.y/u.y)
		if size == 0 || !(2*size < before) {
			return size
		}
		if size < epsilon/16 {
			clearRounding(g, sys, want)
		}
		p.advance(g, sys)
		if step+1 == steps {
			return size
		}
		before = size
	}
}

// residual sets the right-hand side of a proximal step. It returns the most by which a held limit,
// and an entry of Px + q + Cᵀy, misses the accuracy.
func (p *polisher) residual(g *program, sys *system, want accuracy) units {
	for k, h := range p.held {
		sys.rhs.y[k] = 0
		if h != released {
			sys.rhs.y[k] = g.pressed(k, float64(h)) - g.cx[k]
		}
	}
	asm.MeasureDual(sys.rhs.x, p.point.x, g.px, g.q, g.aty, p.point.y[g.m:])
	return weighResidual(g, sys, want)
}

// weighResidual measures the plain residuals in the right-hand side, and then gives them their weights.
func weighResidual(g *program, sys *system, want accuracy) units {
	excess := units{
		x: excessOver(sys.rhs.y, g.rowTerms, want.share, want.floor.x),
		y: excessOver(sys.rhs.x, g.columnTerms, want.share, want.floor.y),
	}
	asm.Mul(sys.rhs.y, sys.rhs.y, sys.of)
	return excess
}

// clearRounding takes out of the right-hand side what is only the rounding of large equations.
// Correcting that again and again would keep disturbing the small ones.
func clearRounding(g *program, sys *system, want accuracy) {
	for j, r := range sys.rhs.x {
		if math.Abs(r) <= want.share*g.columnTerms[j] {
			sys.rhs.x[j] = 0
		}
	}
	for k, t := range sys.rhs.y {
		if math.Abs(t) <= want.share*g.rowTerms[k]*sys.of[k] {
			sys.rhs.y[k] = 0
		}
	}
}

// excessOver returns the largest |r| that is past both share·terms and the floor, or 0.
func excessOver(r, terms []float64, share, floor float64) float64 {
	largest := asm.DualExcess(share, r, terms)
	if largest <= floor {
		return 0
	}
	return largest
}

// residualCarefully is residual in twice the precision. It needs the terms in place.
func (s *Solver) residualCarefully(u units, want accuracy) units {
	p, g, v, c, sys := &s.polisher, &s.scaled, &s.given, &s.scaling, &s.system
	c.unscale(&s.candidate, &p.point)
	v.gaugeCarefully(&s.candidate, exactProducts)
	for j, r := range v.descent {
		unit := c.backward[g.m+j]
		sys.rhs.x[j] = r*unit + (v.q[j]*unit - g.q[j])
	}
	for k, h := range p.held {
		sys.rhs.y[k] = 0
		if h != released && k < g.m {
			sys.rhs.y[k] = (g.pressed(k, float64(h)) - v.cx[k]*c.forward[k]) - v.rowLow[k]*c.forward[k]
		}
	}
	return weighResidual(g, sys, want)
}

func (p *polisher) advance(g *program, sys *system) {
	sys.solve(&p.step)
	for j, h := range p.held[g.m:] {
		if h != released {
			p.step.x[j] = 0
		}
	}
	p.point.add(1, &p.step)
	g.multiplyWithTerms(&p.point)
}

// mend releases the limits whose multipliers have the wrong sign, holds those that are violated,
// and returns the number of changes.
func (p *polisher) mend(g *program, noise accuracy) (changes int) {
	for k, h := range p.held {
		if better := p.verdict(g, k, noise); better != h {
			p.held[k] = better
			changes++
		}
	}
	return changes
}

// verdict returns the hold that constraint k should have at the point.
func (p *polisher) verdict(g *program, k int, noise accuracy) hold {
	switch h := p.held[k]; h {
	case atBoth:
		return h
	case released:
		allowed := noise.share*g.rowTerms[k] + noise.floor.x
		if g.cx[k]-g.upper[k] > allowed {
			return atUpper
		}
		if g.lower[k]-g.cx[k] > allowed {
			return atLower
		}
		return released
	default:
		wrong := -float64(h) * p.point.y[k]
		if wrong > noise.floor.y && wrong > noise.share*g.multiplierTerms(k) {
			return released
		}
		return h
	}
}
