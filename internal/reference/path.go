package reference

import (
	"math/rand/v2"

	"github.com/goqp/goqp/ipm"
)

// pivotsPerQuantity is far above the length of a sound path, so passing it means that precision ran out.
const pivotsPerQuantity = 100

// condition is an inequality that an optimum meets: slack ≥ 0.
type condition struct {
	switching // what restores it
	slack     line
	falls     int // the sign of a change of the output that lowers the slack
}

// conditions returns the limits of a released quantity, or the sign of a held one's multiplier.
func (t *tableau) conditions(k int) []condition {
	if t.held[k] {
		if t.fixed(k) || t.free(k) {
			return nil
		}
		sign := int(t.side[k])
		return []condition{{switching{index: k}, t.signedLine(-sign, t.output[k]), sign}}
	}
	var limits []condition
	for _, s := range bothSides {
		if !t.limit(k, s).IsInf() {
			slack := t.signedLine(int(s), t.difference(t.widenedLimit(k, s), t.output[k]))
			limits = append(limits, condition{switching{k, s}, slack, int(s)})
		}
	}
	return limits
}

// ending is where a path ends: at an optimum, or on a ray of the values or of the multipliers.
// Unbounded leaves open whether the program is feasible, and the zero status means that precision ran out.
type ending struct {
	status              ipm.Status
	values, multipliers []number
}

// follow solves the tableau's program, by following its optimum as τ falls from 1 to 0.
func (t *tableau) follow(random *rand.Rand) ending {
	t.holdEqualities()
	if !t.convex() {
		return ending{status: ipm.Nonconvex}
	}
	t.releaseFreeVariables()
	for j := range t.n {
		slope := t.output[j].base.Sign()
		if t.held[j] && t.free(j) && slope != 0 {
			return t.ray(j, -slope)
		}
	}
	t.relax(random)
	for range pivotsPerQuantity * len(t.held) {
		event, tau := t.nextEvent()
		if tau == nil {
			values, multipliers := t.point()
			return ending{ipm.Optimal, values, multipliers}
		}
		k := event.index
		if t.at(k, k).Sign() != 0 {
			t.pivot(event.switching)
			continue
		}
		// The quantity's input cannot restore its own condition, so it moves until another one binds.
		sign := event.falls * t.orientation(k)
		blocker, blocked := t.ratioTest(k, sign, tau)
		switch {
		case !blocked:
			return t.ray(k, sign)
		case blocker.index == k:
			t.moveTo(k, blocker.side)
		default:
			t.pivot(event.switching, blocker)
		}
	}
	return ending{}
}

// nextEvent returns the condition that fails first as τ falls, and that τ. It is nil if all hold at zero.
func (t *tableau) nextEvent() (event condition, tau number) {
	for k := range t.held {
		for _, c := range t.conditions(k) {
			if c.slack.base.Sign() >= 0 || c.slack.slope.Sign() <= 0 {
				continue
			}
			root := t.neg(t.quo(c.slack.base, c.slack.slope))
			if tau == nil || root.Cmp(tau) > 0 {
				event, tau = c, root
			}
		}
	}
	return event, tau
}

// ratioTest finds what first stops the input of quantity k from moving in the direction of sign.
func (t *tableau) ratioTest(k, sign int, tau number) (blocker switching, blocked bool) {
	var shortest number
	if t.held[k] && !t.limit(k, side(sign)).IsInf() {
		width := t.difference(t.widenedLimit(k, upperSide), t.widenedLimit(k, lowerSide))
		blocker, shortest = switching{k, side(sign)}, t.addProduct(width.base, tau, width.slope)
	}
	for l := range t.held {
		rate := t.at(k, l)
		if rate.Sign() == 0 {
			continue
		}
		for _, c := range t.conditions(l) {
			if sign*rate.Sign() != c.falls {
				continue
			}
			step := t.quo(t.addProduct(c.slack.base, tau, c.slack.slope), t.abs(rate))
			if shortest == nil || step.Cmp(shortest) < 0 {
				blocker, shortest = c.switching, step
			}
		}
	}
	return blocker, shortest != nil
}

// ray ends the path along the input of quantity k, which nothing stops.
func (t *tableau) ray(k, sign int) ending {
	values, multipliers := t.direction(k, sign)
	if t.held[k] {
		return ending{ipm.Unbounded, values, multipliers}
	}
	return ending{ipm.Infeasible, values, multipliers}
}
