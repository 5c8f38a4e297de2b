package ipm

import (
	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// tryMethods tries the methods from the cheapest to the most robust.
func (e *engine) tryMethods() ending {
	if e.settings.textbook {
		return e.checkCurvature(e.solveByTextbook())
	}
	if e.tryActiveSet() {
		return foundOptimum
	}
	hint := e.memory.hint.orNil()
	reusing := hint != nil || e.memory.pool == poolScaled
	end := e.solveByIteration(hint)
	if reusing && end.stuck() {
		// The fault may lie with the guess, or with units that suited an earlier Q.
		e.memory.pool = poolFree
		end = e.solveByIteration(nil)
	}
	return e.checkCurvature(e.search.settleDoubts(end))
}

const (
	// smallOrder is the n up to which factoring P costs less than looking for zeros would save.
	smallOrder = 128

	// fewChanges is about the number of active-set changes that cost as much as a whole
	// interior-point solve, on problems small enough for both to be short.
	fewChanges = 48
)

// tryActiveSet takes a bounded number of active-set steps if P is positive definite,
// and reports whether they proved something.
func (e *engine) tryActiveSet() bool {
	g, known := &e.given, &e.memory
	if !e.dense || g.P.Rows == 0 || e.deadline.Passed() {
		return false
	}
	if !known.tried && (g.N <= smallOrder || !g.P.Compressed) {
		known.factor = e.activeSet.FactorP()
	}
	known.tried = true
	switch {
	case known.factor == activeset.Unfactored:
		return false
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
	return outcome == activeset.Proved
}

// countActiveSetSteps reports them all as one iteration.
func (e *engine) countActiveSetSteps() {
	e.iteration.count = 1
	if e.settings.Observer != nil {
		e.settings.Observer(Progress{Iteration: 1, Measures: Measures(e.verifier.Evidence(&e.answer)), Step: 1})
	}
}

// solveByIteration makes the first run of the safeguarded iteration.
func (e *engine) solveByIteration(from *hint) ending {
	if !e.prepare() {
		return notConvex
	}
	return e.search.firstRun(from)
}

func (e *engine) solveByTextbook() ending {
	if !e.prepare() {
		return notConvex
	}
	it, from := &e.iteration, e.memory.hint.orNil()
	it.point.Clear()
	if from != nil {
		it.point.Set(&from.point)
	}
	it.startTextbook(from != nil, from.scaledSlacks(&e.scaling))
	return it.run(&e.textbook)
}

// prepare readies the scaled program for a first run, and reports whether P is convex enough.
func (e *engine) prepare() bool {
	known := &e.memory
	e.best.reset()
	e.verifier.Reset(e.offset)
	if known.pool != poolScaled || known.convexity == convexity.Pinned {
		e.scaleAndAnalyze()
	}
	if known.convexity == convexity.Nonconvex {
		known.pool = poolFree
		return false
	}
	e.scaling.ScaleVectors()
	e.system.SetPrecise(known.convexity == convexity.Pinned)
	e.system.Reset(known.convexity != convexity.Convex)
	e.search.begin(known.factor == activeset.Definite, known.convexity == convexity.Pinned)
	return true
}

// scaleAndAnalyze scales the matrices and classifies P. A dense engine first lays them and their factors out in the pool.
func (e *engine) scaleAndAnalyze() {
	g, known := &e.scaling.Scaled, &e.memory
	if e.dense {
		room := e.pool
		g.P = program.Matrix{}
		if e.largestP > 0 {
			g.P = e.given.P.Like(&room)
		}
		g.A = e.given.A.Like(&room)
		e.system.Analyze(g, &room, !e.settings.textbook)
	}
	e.system.Use(g)
	e.system.SetPrecise(false)
	e.scaling.Balance()
	known.pool, known.convexity = poolScaled, convexity.Convex
	if known.factor == activeset.Unfactored {
		e.scaling.ScaleVectors()
		known.convexity = e.convexity.Classify(e.largestP)
	}
	if e.settings.textbook {
		e.scaling.KeepUnits()
		if known.convexity == convexity.Pinned { // its normal equations would not factor
			known.convexity = convexity.Nonconvex
		}
	}
}

// checkCurvature withdraws a stationary point of a P that is not quite convex, unless it is a minimum.
func (e *engine) checkCurvature(end ending) ending {
	level, claim := e.memory.convexity, e.verifier.Claim()
	if level == convexity.Convex || end == notConvex || claim != verify.Optimal && !end.stuck() {
		return end
	}
	pt, _ := e.bestPoint()
	if e.convexity.IsMinimum(pt, e.verifier.Tolerances) {
		return end
	}
	e.verifier.Doubt()
	return notConvex
}
