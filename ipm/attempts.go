package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
)

// An attempt is one way to an answer.
type attempt struct {
	suits   func(*engine) bool // whether to make it, given what is known
	start   start
	goal    goal
	precise bool // its factors are in twice the precision
	allowance
}

// A start says which method an attempt uses, and where that begins.
type start int

const (
	byTextbook        start = iota // the iteration with no safeguard
	byDualSteps                    // Goldfarb and Idnani's method, on a dense solver
	crossFromHint                  // the crossover, from the last optimum or the caller's guess
	crossIfCurved                  // the crossover, from no active limit, if the problem proves to be curved
	crossFromZero                  // the crossover, from no active limit
	iterateFromHint                // the iteration, from near the hint
	iterateCold                    // from the sizes that the data suggests
	iterateFurtherOut              // from furtherOut times those
)

// An allowance is what an attempt may spend.
type allowance struct {
	steps int // of the iteration, or working sets of a crossover
	jams  int // that the iteration goes on from
}

const (
	// unlimited leaves a run to end by itself, or at the caller's limit.
	unlimited = math.MaxInt

	// guessRounds working sets cost about as much as a run of the iteration.
	guessRounds = 16

	// questionSteps is more than a run on a simpler problem needs if it succeeds, and leaves room for the attempts after it.
	questionSteps = 50

	// gentleJams, the last that a run goes on from, only centre the point.
	gentleJams = 2

	// manyJams is for a problem that is known to have neither a ray nor a contradiction, so that a jam can only mean a far optimum.
	manyJams = 6 + gentleJams

	// furtherOut is past any likely optimum. Starting too far out costs only an iteration for each factor of 100.
	furtherOut = 1e8

	// elasticity, as a share of the ratio of the units, is how far a limit yields to its multiplier when there is no cost.
	elasticity = 1e-3
)

// attempts run from the cheapest to the most robust. Each is made at most once in a solve, and most solves end with one of the first six.
var attempts = [...]attempt{
	{suits: (*engine).wantsTextbook, start: byTextbook},
	{suits: (*engine).allowsDualSteps, start: byDualSteps},
	{suits: (*engine).knowsWorkingSet, start: crossFromHint, allowance: allowance{steps: guessRounds}},
	{suits: (*engine).mayGuessWorkingSet, start: crossIfCurved, allowance: allowance{steps: guessRounds}},
	{suits: (*engine).hasHint, start: iterateFromHint, allowance: allowance{unlimited, 0}},
	{suits: (*engine).lacksOptimum, start: iterateCold, allowance: allowance{unlimited, 1 + gentleJams}},

	// Is there no optimum?
	{suits: (*engine).mayHaveRay, start: iterateCold, goal: goalRay, allowance: allowance{steps: questionSteps}},
	{suits: (*engine).mayBeInfeasible, start: iterateCold, goal: goalFeasible, allowance: allowance{steps: questionSteps}},
	{suits: (*engine).mayHaveRay, start: iterateCold, goal: goalRay, precise: true, allowance: allowance{steps: questionSteps}},
	{suits: (*engine).hasOnlyRay, start: iterateCold, goal: goalFeasible, precise: true, allowance: allowance{steps: questionSteps}},

	// Is it far away, or is float64 too coarse?
	{suits: (*engine).isStuckAndSmall, start: crossFromZero, precise: true, allowance: allowance{steps: lastRounds}},
	{suits: (*engine).mayLieFurtherOut, start: iterateFurtherOut, allowance: allowance{unlimited, manyJams}},
	{suits: (*engine).isStuck, start: iterateCold, precise: true, allowance: allowance{unlimited, manyJams}},
}

func (a *attempt) method() Method {
	if a.start == byDualSteps || a.start == crossFromHint || a.start == crossIfCurved || a.start == crossFromZero {
		return ActiveSet
	}
	return PredictorCorrector
}

func (e *engine) wantsTextbook() bool { return e.settings.textbook }

// lacksOptimum reports whether nothing has yet been found that would make another attempt at the optimum pointless.
func (e *engine) lacksOptimum() bool {
	return !e.settings.textbook && e.verifier.Settled() == nil && !e.verifier.HasRay()
}

func (e *engine) allowsDualSteps() bool { return e.dense && e.largestP > 0 && e.lacksOptimum() }

// knowsWorkingSet reports whether there is a guess at it that the dual steps have not just failed on, or only equalities.
func (e *engine) knowsWorkingSet() bool {
	failed := e.memory.pool == poolWorkingSet && e.verifier.Convexity.Level() == convexity.Definite
	return !e.settings.PredictorCorrectorOnly && e.lacksOptimum() && (e.memory.hint.valid && !failed || !e.given.HasInequalities())
}

// mayGuessWorkingSet reports whether neither the dual steps nor the attempt before has looked for it from no active limit.
// On a curved problem, a few active limits take a few rounds to find.
func (e *engine) mayGuessWorkingSet() bool {
	tried := e.memory.steps.factored || !e.given.HasInequalities()
	return !e.settings.PredictorCorrectorOnly && !tried && e.largestP > 0 && e.lacksOptimum()
}

func (e *engine) hasHint() bool { return e.memory.hint.valid && e.lacksOptimum() }

func (e *engine) isStuck() bool { return e.plan.stuck != running && e.lacksOptimum() }

// isStuckAndSmall reports whether the crossover's last rounds are enough to find the working set from nothing.
func (e *engine) isStuckAndSmall() bool { return e.isStuck() && 2*e.given.N <= lastRounds }

func (e *engine) mayLieFurtherOut() bool { return e.isStuck() && e.best.distance > near }

func (e *engine) mayHaveRay() bool {
	return (e.verifier.HasOptimum() || e.verifier.Settled() != nil || e.isStuck()) && e.verifier.MayHaveRay() && asm.MaxAbs(e.given.Q) > 0
}

func (e *engine) mayBeInfeasible() bool {
	return (e.isStuck() || e.verifier.HasRay()) && !e.verifier.IsFeasible()
}

// hasOnlyRay reports whether a feasible point is all that a proof of unboundedness lacks.
func (e *engine) hasOnlyRay() bool { return e.verifier.HasRay() && !e.verifier.IsFeasible() }
