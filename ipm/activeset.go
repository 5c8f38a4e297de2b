package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

const (
	// usualIterations is what a solve by the iteration costs, with its start and its polishing.
	// fixedIterations is what those two cost, or scaling and analysis.
	usualIterations, fixedIterations = 10, 2

	// usualChanges is what a working set goes through from one Resolve to the next.
	usualChanges = 10

	// stepsPerIteration is how many of them a warm start needs where the iteration needs one more turn.
	stepsPerIteration = 2

	// venture is the share of a solve by the iteration that may go into preparing steps that could fail.
	venture = 1.0 / 3

	// backoff is the multiple of a failed attempt's cost that the iteration must lose before the next one.
	backoff = 20
)

// stepsMemory is what is known of the active-set steps on one P and A.
type stepsMemory struct {
	costs
	triedFactor, triedSemidefinite bool

	// forgone is what the steps would have saved in the calls that the iteration answered. Once that
	// covers their preparation they are tried, so a sequence costs at most twice the better choice.
	forgone float64
}

// tryActiveSet takes active-set steps for as long as they promise to cost less than the iteration.
// It returns running unless they proved something or used up the time.
func (e *engine) tryActiveSet() ending {
	known := &e.memory
	switch {
	case !e.dense || e.largestP == 0:
		return running
	case known.pool == poolWorkingSet:
		e.activeSet.Load()
	case !e.startActiveSet():
		return running
	}

	outcome, changes := e.activeSet.Solve(known.steps.allowance(e.given.N, e.settings.MaxIterations))
	switch outcome {
	case activeset.Proved:
		e.countActiveSetSteps(changes)
		return foundOptimum
	case activeset.Interrupted:
		e.best.point.Set(e.activeSet.Point())
		e.best.rank.class = classFar
		return outOfTime
	case activeset.FarOut:
		known.factor = min(known.factor, activeset.Factored)
	}
	known.steps.forgone = 0
	if known.factor == activeset.Semidefinite {
		known.steps.forgone = -backoff * (float64(changes)*known.steps.step + fixedIterations*known.steps.iteration)
	}
	return running
}

// allowance returns the most changes to make, and the most violated limits at which to begin.
func (s *stepsMemory) allowance(n, maxIterations int) (budget, mostViolated int) {
	// Steps that have begun are nearer their end than the iteration is, so they may overspend.
	affordable := usualIterations * s.iteration / s.step
	most := numeric.Min(2*affordable, float64(maxIterations))

	// Each violated limit foretells one or two changes. The cheaper a spent budget is, the bolder the guess may be.
	share := numeric.Max(0.5, 1-most/(2*affordable))
	mostViolated = max(usualChanges, int(numeric.Min(2*affordable/3, share*most)))
	if n <= mostViolated { // no more can be active
		mostViolated = math.MaxInt
	}
	return int(most), mostViolated
}

// startActiveSet factors P and seeds a working set if that is worth its cost, and reports whether it did.
func (e *engine) startActiveSet() bool {
	g, known, steps := &e.given, &e.memory, &e.memory.steps
	if steps.step == 0 {
		steps.estimate(g)
	}
	var y []float64
	entries := g.Equalities
	if known.hint.valid {
		y = known.hint.point.Y
		entries = max(entries, asm.CountNonzeros(y))
	}
	allowed := venture*usualIterations*steps.iteration + steps.forgone
	price := float64(min(entries, g.N)) * steps.entry

	// The factor is also the cheapest test of definiteness, unless a sparse one would cost far less.
	if !steps.triedFactor {
		if steps.factor > steps.iteration && price+steps.factor+usualChanges*steps.step > allowed || e.deadline.Passed() {
			return false
		}
		known.factor, steps.triedFactor = e.activeSet.FactorP(), true
	}
	if e.settings.PredictorCorrectorOnly {
		return false
	}
	if known.factor <= activeset.Semidefinite {
		if y == nil {
			price += float64(e.flatVariables()) * steps.step
		}
		price += 2 * steps.factor
		if price > allowed || !e.factorSemidefinite() {
			return false
		}
	}
	if price > allowed || e.deadline.Passed() {
		return false
	}
	e.activeSet.Start(e.pool, y)
	known.pool, known.analysis = poolWorkingSet, analysis{}
	return true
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

// factorSemidefinite reports whether a P with no factor of its own is convex, and ready for the steps.
func (e *engine) factorSemidefinite() bool {
	known := &e.memory
	if !known.steps.triedSemidefinite && !e.deadline.Passed() {
		known.factor, known.steps.triedSemidefinite = e.activeSet.TestSemidefinite(), true
	}
	return known.factor == activeset.Semidefinite && !e.deadline.Passed() && e.activeSet.FactorShifted()
}

// recordIterations takes note of a call that ended without a working set.
func (s *stepsMemory) recordIterations(count int) {
	s.forgone += numeric.Max(0, float64(count+fixedIterations)*(s.iteration-stepsPerIteration*s.step))
}

// countActiveSetSteps reports them all as one iteration.
func (e *engine) countActiveSetSteps(changes int) {
	e.iteration.count = min(changes, 1)
	if changes > 0 && e.settings.Observer != nil {
		e.settings.Observer(Progress{Iteration: 1, Measures: Measures(e.verifier.Evidence(&e.answer)), Step: 1})
	}
}
