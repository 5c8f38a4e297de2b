package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/crossover"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// setOut gives an attempt its start on the scaled program. It returns running, or done if there turns out to be no need.
func (e *engine) setOut(a *attempt) ending {
	switch {
	case a.start == byTextbook:
		e.setOutTextbook()
		return running
	case a.start == crossIfCurved && !e.isCurved():
		return done
	case a.goal == goalRay && e.verifier.ExcludeRays(), a.goal == goalFeasible && e.search.settlesFeasibility():
		return done
	case a.start != crossFromHint && !e.scaling.SuitsQ(): // new units cost far less than a run
		e.scaling.Balance()
		e.scaling.ScaleVectors()
		e.system.Use(&e.scaling.Scaled)
	}
	e.system.Reset(a.precise || e.isPinned())
	if a.method() == ActiveSet {
		e.setOutCrossover(a)
		return running
	}
	e.search.aim(a.goal, a.allowance)
	switch a.start {
	case iterateFromHint:
		return e.startWarm()
	case iterateFurtherOut:
		return e.startCold(e.iteration.guess.Times(furtherOut))
	}
	return e.startCold(e.iteration.guess)
}

// isPinned reports whether P is convex only where the equalities hold. The weights that hold them then swamp float64.
func (e *engine) isPinned() bool { return e.verifier.Convexity.Level() == convexity.Pinned }

func (e *engine) setOutCrossover(a *attempt) {
	var guess *program.Point
	if a.start == crossFromHint && e.memory.hint.valid {
		guess = &e.memory.hint.point
	}
	hasty, rounds := a.start != crossFromZero, a.steps
	if a.start == crossIfCurved { // it stands in for iterations
		rounds = min(rounds, e.settings.MaxIterations)
	}
	e.search.crossover.StartFromGuess(guess, crossover.Budget{Rounds: rounds, Hasty: hasty, Curved: hasty && e.isCurved()})
}

// isCurved reports whether P is convex, and there are enough equalities to hold every variable that it gives no curvature.
func (e *engine) isCurved() bool {
	flat := e.given.N - asm.CountNonzeros(e.scaling.Diagonal())
	return e.largestP > 0 && e.verifier.Convexity.Level() >= convexity.Convex && flat <= e.given.Equalities
}

// startWarm returns done if the hint is of no use. With no limit active, the plain start finds as much.
func (e *engine) startWarm() ending {
	h, it := &e.memory.hint, &e.iteration
	e.scaling.Scale(&it.point, &h.point)
	if e.startsPlainly() && asm.MaxAbs(h.point.Y) == 0 || !it.startWarm(h.slacks, e.scaling.Forward) {
		return done
	}
	return running
}

// startsPlainly reports whether P's dense factor has shown it definite, and no penalty outweighs q.
func (e *engine) startsPlainly() bool {
	g := &e.scaling.Scaled
	return e.memory.steps.factored && e.verifier.Convexity.Level() == convexity.Definite && scaling.PenaltySlope(g, 0) <= asm.MaxAbs(g.Q)
}

func (e *engine) startCold(size scaling.Units) ending {
	stiffness := fitEquality
	if e.isPinned() {
		stiffness = convexity.PinStiffness
	}
	switch {
	case e.search.goal == goalOptimum && e.startsPlainly():
		e.iteration.startPlain(size)
	case !e.iteration.startFitted(size, stiffness):
		return e.search.failedFactorization()
	}
	e.deadline.Progress()
	return running
}
