package ipm

import "github.com/goqp/goqp/internal/activeset"

const (
	// smallOrder is the n up to which factoring P costs less than looking for zeros would save.
	smallOrder = 128

	// fewChanges is about the number of active-set changes that cost as much as a whole
	// interior-point solve, on problems small enough for both to be short.
	fewChanges = 48
)

// tryActiveSet takes a bounded number of active-set steps if P is positive definite,
// and returns running unless they proved something.
func (e *engine) tryActiveSet() ending {
	g, known := &e.given, &e.memory
	if !e.dense || g.P.Rows == 0 || e.deadline.Passed() {
		return running
	}
	if !known.tried && (g.N <= smallOrder || !g.P.Compressed) {
		known.factor = e.activeSet.FactorP()
	}
	known.tried = true
	switch {
	case known.factor == activeset.Unfactored || e.settings.PredictorCorrectorOnly || e.deadline.Passed():
		return running
	case known.pool == poolWorkingSet:
		e.activeSet.Load()
	case known.hint.valid:
		e.activeSet.Start(e.pool, known.hint.point.Y)
	default:
		e.activeSet.Start(e.pool, nil)
	}
	known.pool = poolWorkingSet

	// The violated limits foretell the changes, though no more than n can be active.
	mostViolated, budget := fewChanges+g.N/8, min(2*fewChanges+g.N/4, e.settings.MaxIterations)
	if g.N <= fewChanges {
		mostViolated = g.M + g.N
	}
	outcome, changes := e.activeSet.Solve(budget, mostViolated)
	if outcome == activeset.FarOut {
		known.factor = activeset.Factored
	}
	if outcome == activeset.Proved && changes > 0 {
		e.countActiveSetSteps()
	}
	if outcome == activeset.Proved {
		return foundOptimum
	}
	return running
}

// countActiveSetSteps reports them all as one iteration.
func (e *engine) countActiveSetSteps() {
	e.iteration.count = 1
	if e.settings.Observer != nil {
		e.settings.Observer(Progress{Iteration: 1, Measures: Measures(e.verifier.Evidence(&e.answer)), Step: 1})
	}
}
