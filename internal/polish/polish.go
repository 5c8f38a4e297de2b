// Package polish solves a scaled program with a guessed working set held as equalities, and mends
// the guess. That gives the digits which an interior point approaches slowly or not at all.
// On the recession cone, the same steps turn a diverging iterate into a certificate or a ray.
package polish

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A Polisher overwrites the factors of its system, and offers what it finds to the verifier.
type Polisher struct {
	scaling  *scaling.Scaling
	system   *kkt.System
	verifier *verify.Verifier
	deadline *deadline.Deadline

	program     *program.Program // the scaled one, or cone
	point, step program.Point
	origin      []float64 // the x that Polish began with
	active      []program.Activity
	at          program.Evaluation // of the point
	modest      scaling.Units      // the most that the floors are shares of
	rho, delta  float64            // the proximal terms, as shares of the ratio of the units

	candidate program.Point // the point in the caller's units
	floor     program.Point // for the verifier's standard
	waived    program.Point // what was taken off q, and off the limits, because no point could meet it
	dualNoise float64

	path     path
	cone     program.Program
	variants program.Variants
}

const (
	// proximal is both proximal terms, as a share of the ratio of the units.
	// They pick the solution nearest to the iterate where there are many.
	proximal = 1e-9

	// leastStiffness, over δ, keeps an active limit that many times stiffer than P, however large some x is.
	leastStiffness = 1e-5

	// boundStiffness makes an active bound exact. Its weight only touches the diagonal, so costs no accuracy.
	boundStiffness = 1e30

	// roughNoise is the share of a unit below which a violation or a wrong sign is no reason to mend
	// after the first proximal step.
	roughNoise = 1e-6

	// maxSettleSteps bounds the proximal steps on one guess. Each must halve the error.
	maxSettleSteps = 10

	// maxRounds bounds the guesses, and so the factorizations, of one attempt.
	maxRounds = 4

	// A guess that needs more than fewChanges, and one in hopelessShare of the constraints, is left to the iteration.
	fewChanges, hopelessShare = 16, 10

	// compensatedSteps are spent on a point that only the rounding of plain sums keeps from settling.
	compensatedSteps = 3
)

// Carve takes the room that lasts through a solve.
func (p *Polisher) Carve(c *scaling.Scaling, system *kkt.System, v *verify.Verifier, d *deadline.Deadline, room *arena.Arena) {
	n, m := c.Given.N, c.Given.M
	p.scaling, p.system, p.verifier, p.deadline = c, system, v, d
	p.waived.Carve(n, m, room)
}

// CarveScratch takes the room that holds nothing outside a start and the call that follows it.
func (p *Polisher) CarveScratch(room *arena.Arena) {
	n, m := p.scaling.Given.N, p.scaling.Given.M
	for _, pt := range [...]*program.Point{&p.point, &p.step, &p.candidate, &p.floor} {
		pt.Carve(n, m, room)
	}
	p.origin, p.active = room.Floats(n), room.Ints(m+n)
	p.at.Carve(n, m, room)
	p.path.carve(n, m, room)
	p.variants.Carve(n, m, room)
}

// Reset is for when the scaled program has taken in new vectors.
func (p *Polisher) Reset() { p.waived.Clear() }

// Start sets the scaled point and the working set that Polish or Follow begins with.
func (p *Polisher) Start(pt *program.Point, active []program.Activity) {
	p.program = &p.scaling.Scaled
	p.point.Set(pt)
	copy(p.active, active)
}

// StartFromMultipliers is Start with the limits whose multipliers are at least least.
func (p *Polisher) StartFromMultipliers(pt *program.Point, least float64) {
	p.program = &p.scaling.Scaled
	p.point.Set(pt)
	p.activateMultipliers(p.program, least)
}

func (p *Polisher) activateMultipliers(g *program.Program, least float64) {
	for k, y := range p.point.Y {
		if math.Abs(y) < least {
			y = 0
		}
		p.active[k] = g.ActivityFor(k, y)
		if p.active[k] != program.Inactive && math.Abs(y) >= g.Penalty(k, y).Linear {
			p.active[k] = program.Beyond(y)
		}
	}
}

// DualNoise returns the scaled dual residual of the accepted optimum, with its rounding added.
func (p *Polisher) DualNoise() float64 { return p.dualNoise }

// Polish looks for the optimum, and reports whether the verifier accepted it. If not, held says that the working set
// held as far as the steps got, so that Follow may go on from there. u holds the units at the point,
// and guess those from the data.
func (p *Polisher) Polish(u, guess scaling.Units) (accepted, held bool) {
	rough := accuracy{floor: u.Times(roughNoise)}
	p.setUnits(u, guess)
	p.rho, p.delta = proximal, proximal
	hopeless := fewChanges + len(p.active)/hopelessShare
	copy(p.origin, p.point.X)
	for range maxRounds {
		if !p.factor(u) {
			break
		}
		p.settle(u, (*Polisher).finalAccuracy, 1)
		changes := p.mend(rough)
		var excess scaling.Units
		if changes == 0 {
			excess = p.settle(u, (*Polisher).finalAccuracy, maxSettleSteps)
			changes = p.mend(p.finalAccuracy())
		}
		switch {
		case changes >= hopeless:
			return false, false
		case changes > 0:
			hopeless = changes
			p.returnIfCarriedOff(u)
		case p.deadline.Passed() && max(excess.X, excess.Y) > 0:
			return false, false
		case max(excess.X, excess.Y) <= verify.BackwardError && !hasStalledBelowRounding(excess) && p.offerRefined(p.finalAccuracy()):
			return true, true
		case excess.X == 0 || excess.Y > excess.X || p.delta < proximal:
			return false, max(excess.X, excess.Y) <= roughNoise // or else the steps have led astray
		default: // the active rows are nearly dependent
			p.delta /= proximalFactor
		}
	}
	return false, false
}

// returnIfCarriedOff takes x back from where a working set with no minimum has sent it. Where the optimum
// is not unique, the next steps would find the one nearest to there, and its digits would be mostly rounding.
func (p *Polisher) returnIfCarriedOff(u scaling.Units) {
	if asm.MaxAbs(p.point.X) > scaling.FarOut*u.X {
		copy(p.point.X, p.origin)
	}
}

// offerRefined puts the point forward. If the rounding of plain sums is in the way,
// it is refined with residuals in twice the precision.
func (p *Polisher) offerRefined(fine accuracy) bool {
	for range compensatedSteps {
		if p.offer(fine, false) {
			return true
		}
		p.evaluate()
		p.compensatedResidual(fine)
		p.advance()
		changes := p.mend(fine)
		if changes > 0 {
			return false
		}
	}
	return p.offer(fine, true)
}

// offer takes the rounding out of the point's zeros, signs and bounds, and hands it to the verifier.
func (p *Polisher) offer(fine accuracy, final bool) bool {
	g, c := p.program, p.scaling
	zero := numeric.Epsilon * numeric.Min(fine.floor.X, fine.floor.Y/c.Curvature) // no equation can tell
	for j, x := range p.point.X {
		if math.Abs(x) < zero {
			p.point.X[j] = 0
		}
		a := p.active[g.M+j]
		if holdsExactly(a) {
			p.point.X[j] = g.ActiveLimit(g.M+j, a)
		}
		p.floor.X[j] = 2 * (fine.floor.Y + p.waived.X[j]) * c.Forward[g.M+j]
	}
	for k, y := range p.point.Y {
		if hasWrongSign(p.active[k], y) || math.Abs(y) < fine.floor.Y*numeric.Epsilon {
			p.point.Y[k] = 0
		}
		p.floor.Y[k] = 2 * (fine.floor.X + p.waived.Y[k]) * c.Backward[k]
	}
	g.Clamp(p.point.X)
	c.Unscale(&p.candidate, &p.point)
	c.Given.Clamp(p.candidate.X)
	if !p.verifier.Optimum(&p.candidate, verify.Standard{Floor: &p.floor, Final: final}) {
		return false
	}
	asm.Mul(p.at.Descent, p.verifier.Evaluation().Descent, c.UnitsOfX())
	p.dualNoise = asm.MaxAbs(p.at.Descent) + numeric.Epsilon*p.at.LargestColumnTerms
	return true
}

func hasWrongSign(a program.Activity, y float64) bool {
	return a != program.Equality && float64(a)*y < 0
}

// mend releases the limits whose multipliers have the wrong sign, activates those that are violated,
// and returns the number of changes.
func (p *Polisher) mend(noise accuracy) (changes int) {
	for k, a := range p.active {
		better := p.activityAtPoint(k, noise)
		if better != a {
			p.active[k] = better
			changes++
		}
	}
	return changes
}

// activityAtPoint returns the activity that constraint k should have.
func (p *Polisher) activityAtPoint(k int, noise accuracy) program.Activity {
	g, a := p.program, p.active[k]
	switch a {
	case program.Inactive:
		allowed := noise.share*p.at.RowTerms[k] + noise.floor.X
		if p.at.Cx[k]-g.Upper[k] > allowed {
			return g.OnReaching(k, 1)
		}
		if g.Lower[k]-p.at.Cx[k] > allowed {
			return g.OnReaching(k, -1)
		}
	case program.AtUpper, program.AtLower:
		wrong := -float64(a) * p.point.Y[k]
		if wrong > noise.floor.Y && wrong > noise.share*p.at.MultiplierTerms(g, k) {
			return program.Inactive
		}
	case program.BeyondUpper, program.BeyondLower:
		return p.activityBeyond(k, noise)
	}
	if a != program.Inactive && p.overpowers(k) {
		return program.Beyond(p.point.Y[k])
	}
	return a
}

// hasStalledBelowRounding reports whether equations with small terms still miss, which the floor must not excuse.
func hasStalledBelowRounding(excess scaling.Units) bool {
	size := max(excess.X, excess.Y)
	return size > 0 && size < belowRounding
}
