package polish

import (
	"math"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// A soft limit holds like a hard one while its multiplier is within the linear penalty l. Beyond its
// limit it has y = ±l + w·(c − limit): a row that yields by 1/w, or for w = 0 a known force.

// holdsExactly reports whether an active constraint lies on its limit.
func holdsExactly(a program.Activity) bool { return a != program.Inactive && !program.GivesWay(a) }

// penalty returns that of the limit of constraint k which gives way.
func (p *Polisher) penalty(k int) program.Penalty { return p.program.Penalty(k, float64(p.active[k])) }

// linearForce returns the multiplier at which constraint k starts to give way.
func (p *Polisher) linearForce(k int, a program.Activity) float64 {
	return math.Copysign(p.program.Penalty(k, float64(a)).Linear, float64(a))
}

// weighBeyond returns the weight of a limit that gives way, given that of a hard one.
func (p *Polisher) weighBeyond(k int, hard float64) float64 {
	quadratic := p.penalty(k).Quadratic
	if quadratic == 0 {
		p.point.Y[k] = p.linearForce(k, p.active[k])
		return 0
	}
	return 1 / (1/quadratic + 1/hard)
}

// missBeyond returns how far a limit that gives way is from where its multiplier puts it.
func (p *Polisher) missBeyond(k int) float64 {
	g, a := p.program, p.active[k]
	if p.penalty(k).Quadratic == 0 {
		return 0
	}
	return (g.ActiveLimit(k, a) - p.at.Cx[k]) + (p.point.Y[k]-p.linearForce(k, a))/p.penalty(k).Quadratic
}

// addPenaltyTerms counts the multiplier's part in the terms of each limit that gives way.
func (p *Polisher) addPenaltyTerms() {
	for k, a := range p.active {
		if program.GivesWay(a) && p.penalty(k).Quadratic > 0 {
			p.at.RowTerms[k] += math.Abs(p.point.Y[k]) / p.penalty(k).Quadratic
		}
	}
}

// overpowers reports whether the multiplier of constraint k is past its linear penalty.
func (p *Polisher) overpowers(k int) bool {
	y := p.point.Y[k]
	return math.Abs(y) > p.program.Penalty(k, y).Linear*(1+verify.BackwardError)
}

// activityBeyond is activityAtPoint for a limit that gives way.
func (p *Polisher) activityBeyond(k int, noise accuracy) program.Activity {
	g, a := p.program, p.active[k]
	sign := math.Copysign(1, float64(a))
	if p.penalty(k).Quadratic == 0 {
		inside := sign * (g.ActiveLimit(k, a) - p.at.Cx[k])
		if inside > noise.share*p.at.RowTerms[k]+noise.floor.X {
			return g.ActivityFor(k, sign)
		}
		return a
	}
	lacking := p.penalty(k).Linear - sign*p.point.Y[k]
	switch {
	case !(lacking > noise.floor.Y && lacking > noise.share*p.at.MultiplierTerms(g, k)):
		return a
	case p.penalty(k).Linear > 0:
		return g.ActivityFor(k, sign)
	case g.Lower[k] == g.Upper[k]:
		return g.OnReaching(k, -sign)
	}
	return program.Inactive
}
