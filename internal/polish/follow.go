package polish

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

const (
	// proximalFactor divides a proximal term that holds a residual back.
	proximalFactor = 1e4

	// stillness is the share of a unit below which a step is the rounding of the point.
	stillness = 1e-15
)

// A path is the state of Follow.
type path struct {
	previous   program.Point // the point before the last step
	previousCx []float64

	// The products of a step that may be a direction of singularity.
	moves, reaction []float64 // CΔx, and CᵀΔy
	curving, terms  []float64 // PΔx, and |P||Δx|

	// Once an event undoes the last one, limits are released only where the steps have converged.
	lastEvent int
	cycling   bool

	// Until the proximal terms have been lowered once, no floor may excuse a stall.
	lowered bool
}

func (f *path) carve(n, m int, room *arena.Arena) {
	f.previous.Carve(n, m, room)
	f.reaction = room.Floats(n)
	f.previousCx, f.moves, f.curving, f.terms = room.Floats(m+n), room.Floats(m+n), room.Floats(n), room.Floats(n)
}

// A Finding is what the verifier has accepted.
type Finding int

// The findings.
const (
	Nothing Finding = iota
	Optimum
	Certificate
	Ray
)

// An ending is how the steps on one factorization ended.
type ending int

const (
	converged ending = iota
	changed          // a limit was activated or released
	stalled
)

// Follow is for a guess that Polish could not settle or mend. It switches the system to twice the
// precision, and ends each step at the first limit that is reached or multiplier that vanishes, as
// a parametric active-set method does. So it needs no good guess, but a factorization for each event.
//
// It may move the scaled program's limits and q, by what no point can meet.
func (p *Polisher) Follow(u, guess scaling.Units, events int) Finding {
	p.setUnits(u, guess)
	p.system.SetPrecise(true)
	p.rho, p.delta = kkt.PreciseProximal, kkt.PreciseProximal
	p.path.lastEvent, p.path.cycling, p.path.lowered = -1, false, false
	for range events {
		if !p.factor(u) {
			break
		}
		end, excess, steps := p.followSteps(u)
		found, goOn := Nothing, true
		switch end {
		case converged:
			found, goOn = p.conclude()
		case stalled:
			found, goOn = p.overcome(excess, steps)
		}
		if !goOn {
			return found
		}
	}
	return Nothing
}

// followSteps takes proximal steps until the equations hold and the steps have stopped shrinking.
func (p *Polisher) followSteps(u scaling.Units) (end ending, excess scaling.Units, steps int) {
	lastError, lastMove, moving := math.Inf(1), math.Inf(1), true
	for ; ; steps++ {
		copy(p.path.previousCx, p.at.Cx)
		p.path.previous.Set(&p.point)
		fine := p.finalAccuracy()
		if !p.path.lowered {
			fine.floor = fine.floor.Times(slowFloor)
		}
		excess = p.compensatedResidual(fine)
		size := max(excess.X/u.X, excess.Y/u.Y)
		switch {
		case size == 0 && (!moving || steps == maxSettleSteps):
			return converged, excess, steps
		case size != 0 && steps > 1 && (!(4*size < lastError) || steps >= maxSettleSteps):
			return stalled, excess, steps
		}
		if size != 0 && size < belowRounding {
			p.clearRounding(fine)
		}
		p.advance()
		k, share := p.firstEvent(p.finalAccuracy())
		if p.deadline.Passed() {
			return changed, excess, steps // the next factorization ends it
		}
		if k >= 0 {
			p.stopAt(k, share, p.finalAccuracy())
			return changed, excess, steps
		}
		move := asm.MaxAbs(p.step.X)
		moving = move > stillness*u.X && 2*move < lastMove
		lastMove = move
		if size != 0 {
			lastError = size
		}
	}
}

// firstEvent returns the constraint at which the working set first fails along the last step, or −1,
// and the share of the step that leads there.
func (p *Polisher) firstEvent(noise accuracy) (first int, share float64) {
	first, share = -1, math.Inf(1)
	for k, a := range p.active {
		better := p.activityAtPoint(k, noise)
		if better == a || !p.isFree(k) && p.path.cycling {
			continue
		}
		at := p.eventShare(k, better)
		if !(at > 0 && at <= 1) { // it had failed before the step
			at = 0
		}
		if at < share {
			first, share = k, at
		}
	}
	return first, share
}

// isFree reports whether the multiplier of constraint k is known, and its value free.
func (p *Polisher) isFree(k int) bool {
	return p.active[k] == program.Inactive || program.GivesWay(p.active[k]) && p.penalty(k).YieldsLinearly()
}

// eventShare returns the share of the last step at which constraint k became better.
func (p *Polisher) eventShare(k int, better program.Activity) float64 {
	a, before := p.active[k], &p.path
	if p.isFree(k) {
		return (p.program.ActiveLimit(k, better) - before.previousCx[k]) / (p.at.Cx[k] - before.previousCx[k])
	}
	crossed := 0.0
	if program.GivesWay(a) {
		crossed = p.linearForce(k, a)
	} else if program.GivesWay(better) {
		crossed = p.linearForce(k, better)
	}
	return (crossed - before.previous.Y[k]) / (p.point.Y[k] - before.previous.Y[k])
}

// stopAt mends constraint k, and cuts the last step short.
func (p *Polisher) stopAt(k int, share float64, noise accuracy) {
	p.path.cycling = p.path.cycling || k == p.path.lastEvent
	p.active[k], p.path.lastEvent = p.activityAtPoint(k, noise), k
	p.point.Set(&p.path.previous)
	p.point.Add(share, &p.step)
}

// conclude offers a converged point, unless a limit is yet to be released.
func (p *Polisher) conclude() (found Finding, goOn bool) {
	fine := p.finalAccuracy()
	k := p.worstMultiplier(fine)
	if k >= 0 {
		p.active[k] = p.activityAtPoint(k, fine)
		return Nothing, true
	}
	if p.offer(fine, true) {
		return Optimum, false
	}
	return Nothing, false
}

// worstMultiplier returns the constraint whose multiplier is the largest of those that are out of range, or −1.
func (p *Polisher) worstMultiplier(noise accuracy) int {
	worst, size := -1, 0.0
	for k, a := range p.active {
		if !p.isFree(k) && p.activityAtPoint(k, noise) != a && math.Abs(p.point.Y[k]) > size {
			worst, size = k, math.Abs(p.point.Y[k])
		}
	}
	return worst
}

// overcome removes what keeps the steps from converging.
func (p *Polisher) overcome(excess scaling.Units, steps int) (found Finding, goOn bool) {
	floor := p.finalAccuracy().floor
	if excess.X <= floor.X && excess.Y <= floor.Y {
		return Nothing, p.lowerProximal(excess)
	}
	if excess.X > 0 && p.stepShowsDependence() {
		return p.followDependence(steps)
	}
	if excess.Y > 0 {
		p.clearRoundingOfStep()
		if p.stepIsFlat() {
			return p.followFlat(steps)
		}
	}
	if p.system.Lifted() { // more steps bring out the direction that bends down
		return Nothing, true
	}
	return Nothing, p.lowerProximal(excess)
}

// lowerProximal lowers the terms that hold a residual back, and reports whether it could.
func (p *Polisher) lowerProximal(excess scaling.Units) bool {
	p.path.lowered = true
	if excess.X > 0 {
		p.delta /= proximalFactor
	}
	if excess.Y > 0 {
		p.rho /= proximalFactor
	}
	return min(p.rho, p.delta) >= kkt.LeastPreciseProximal
}
