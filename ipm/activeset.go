package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/verify"
)

const (
	// usualIterations is what a solve by the iteration costs, with its start and its crossover.
	// fixedIterations is what those two cost, or scaling and analysis.
	usualIterations, fixedIterations = 10, 2

	// usualChanges is what a working set goes through from one Resolve to the next.
	usualChanges = 10

	// stepsPerIteration is how many of them a warm start needs where the iteration needs one more turn.
	stepsPerIteration = 2

	// An iteration costs more than a step for each variablesPerStep variables. So that many steps count as one against MaxIterations.
	variablesPerStep = 32

	// venture is the share of a solve by the iteration that may go into preparing steps that could fail.
	venture = 1.0 / 3

	// retryAfter is the multiple of a failed attempt's cost that the iteration must lose before the next one.
	retryAfter = 20
)

// stepsMemory is what is known of the active-set steps on one P and A.
type stepsMemory struct {
	costs
	triedFactor, factored bool
	triedShift, shifted   bool // for a P that did not factor

	// forgone is what the steps would have saved in the calls that the iteration answered. Once that
	// covers their preparation they are tried, so a sequence costs at most twice the better choice.
	forgone float64
}

// runDualSteps takes Goldfarb and Idnani's steps for as long as they promise to cost less than the iteration.
func (e *engine) runDualSteps() ending {
	steps := &e.memory.steps
	var last []float64
	if e.memory.hint.valid {
		last = e.memory.hint.point.Y
	}
	if e.memory.pool == poolWorkingSet {
		e.activeSet.Load(last)
	} else if end := e.startActiveSet(last); end != running {
		return end
	}
	budget, mostViolated := steps.allowance(e.given.N, e.settings.MaxIterations)
	outcome, changes := e.activeSet.Solve(budget, mostViolated)
	e.plan.changes += max(1, changes)
	if e.verifier.Claim() != verify.Optimal {
		last = nil
	}
	e.activeSet.FindSlide(last)
	switch {
	case outcome == activeset.Interrupted && e.plan.changes <= budget+e.given.Equalities:
		e.best.point.Set(e.activeSet.Point())
		e.best.valid = true
		return interrupted
	case e.verifier.Claim() != verify.Nothing:
		e.iteration.count = min(changes, 1) // they all count as one iteration
	case steps.factored:
		steps.forgone = 0
	default:
		steps.forgone = -retryAfter * (float64(changes)*steps.step + fixedIterations*steps.iteration)
	}
	return done
}

// allowance returns the most changes to make, and the most violated limits at which to begin.
func (s *stepsMemory) allowance(n, maxIterations int) (budget, mostViolated int) {
	// Steps that have begun are nearer their end than the iteration is, so they may overspend.
	affordable := usualIterations * s.iteration / s.step
	most := numeric.Min(2*affordable, float64(maxIterations)*numeric.Max(1, float64(n)/variablesPerStep))

	// Each violated limit foretells one or two changes. The cheaper a spent budget is, the bolder the guess may be.
	share := numeric.Max(0.5, 1-most/(2*affordable))
	mostViolated = max(usualChanges, int(numeric.Min(2*affordable/3, share*most)))
	if n <= mostViolated { // no more can be active
		mostViolated = math.MaxInt
	}
	return int(most), mostViolated
}

// startActiveSet factors P and seeds a working set from the multipliers y, which may be nil.
// It returns running if that was worth its cost, and worked.
func (e *engine) startActiveSet(y []float64) ending {
	g, known, steps := &e.given, &e.memory, &e.memory.steps
	if steps.step == 0 {
		steps.estimate(g)
	}
	entries := g.Equalities
	if y != nil {
		entries = max(entries, asm.CountNonzeros(y))
	}
	allowed := venture*usualIterations*steps.iteration + steps.forgone
	price := float64(min(entries, g.N)) * steps.entry

	// The factor is also the cheapest test of definiteness, unless a sparse one would cost far less.
	if !steps.triedFactor {
		if steps.factor > steps.iteration && price+steps.factor+usualChanges*steps.step > allowed {
			return done
		}
		if e.deadline.Passed() {
			return interrupted
		}
		steps.triedFactor, steps.factored = true, e.activeSet.Factor()
		e.deadline.Progress()
	}
	if !steps.factored {
		price += 2 * steps.factor
		if y == nil {
			price += float64(e.flatVariables()) * steps.step
		}
	}
	if e.settings.PredictorCorrectorOnly || price > allowed {
		return done
	}
	if e.deadline.Passed() {
		return interrupted
	}
	if !steps.factored && !steps.triedShift {
		steps.triedShift, steps.shifted = true, e.activeSet.TestSemidefinite() && e.activeSet.FactorShifted()
	}
	if !steps.factored && !steps.shifted {
		return done
	}
	e.activeSet.Start(e.pool, y)
	known.pool, known.analysis = poolWorkingSet, analysis{}
	return running
}

// flatVariables counts those with no curvature. It takes a member to hold each of them.
func (e *engine) flatVariables() (count int) {
	for j := range e.given.N {
		if e.given.P.Diagonal(j) == 0 {
			count++
		}
	}
	return count
}

// recordIterations takes note of a call that ended without a working set.
func (s *stepsMemory) recordIterations(count int) {
	s.forgone += numeric.Max(0, float64(count+fixedIterations)*(s.iteration-stepsPerIteration*s.step))
}
