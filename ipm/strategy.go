package ipm

import (
	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// tryMethods tries the methods from the cheapest to the most robust.
func (e *engine) tryMethods() ending {
	if e.settings.textbook {
		return e.checkCurvature(e.solveByTextbook())
	}
	resuming := e.search.suspended && e.memory.pool == poolScaled
	e.search.suspended = false
	if !resuming {
		e.search.setback = setback{}
		end := e.tryActiveSet()
		if end != running {
			e.result.Method = ActiveSet
			return end
		}
	}
	hint := e.memory.hint.orNil()
	end := e.solveByIteration(hint, resuming)
	if hint != nil && !resuming && end.stuck() { // the fault may lie with the guess
		end = e.solveByIteration(nil, false)
	}
	return e.checkCurvature(e.search.settleDoubts(end))
}

// solveByIteration makes the first run of the safeguarded iteration, unless the hint's working set still holds.
func (e *engine) solveByIteration(from *hint, resuming bool) ending {
	s := &e.search
	triedSteps := e.memory.pool == poolWorkingSet && e.memory.factor == activeset.Definite
	end := e.prepare(resuming)
	if end != running {
		return end
	}
	if s.findViolatedEmptyRow(e.verifier.Leeway()) {
		return foundCertificate
	}
	if resuming {
		end = s.resume()
	}
	if end != running {
		return end
	}
	if from != nil && !triedSteps && !e.settings.PredictorCorrectorOnly && s.polishHint(from) {
		e.result.Method = ActiveSet
		return foundOptimum
	}
	if !e.scaling.SuitsQ() && !e.deadline.Passed() { // the iteration costs far more than new units
		e.scaling.Balance()
		e.system.Use(&e.scaling.Scaled)
		if end := e.prepare(false); end != running {
			return end
		}
	}
	if from == nil && !e.settings.PredictorCorrectorOnly && s.solveEqualities() {
		e.result.Method = ActiveSet
		return foundOptimum
	}
	if e.deadline.Passed() {
		return outOfTime
	}
	return s.firstRun(from)
}

func (e *engine) solveByTextbook() ending {
	end := e.prepare(false)
	if end != running {
		return end
	}
	it, from := &e.iteration, e.memory.hint.orNil()
	it.point.Clear()
	if from != nil {
		it.point.Set(&from.point)
	}
	it.startTextbook(from != nil, from.scaledSlacks(&e.scaling))
	return it.run(&e.textbook)
}

// prepare readies the scaled program for a run. It returns running, or what stands in the way.
func (e *engine) prepare(resuming bool) ending {
	known := &e.memory
	e.best.reset()
	e.verifier.Reset(e.offset)
	if known.pool != poolScaled {
		if e.deadline.Passed() {
			return outOfTime
		}
		e.scaleAndAnalyze()
	}
	e.scaling.ScaleVectors()
	if !known.classified || known.convexity == convexity.Pinned {
		if e.deadline.Passed() {
			return outOfTime
		}
		e.classify()
	}
	if known.convexity == convexity.Nonconvex {
		known.pool = poolFree
		return notConvex
	}
	if !resuming {
		e.system.SetPrecise(known.convexity == convexity.Pinned)
		e.system.Reset(known.convexity < convexity.Convex)
	}
	e.search.begin(known.factor == activeset.Definite || known.convexity == convexity.Definite, known.factor == activeset.Definite, known.convexity == convexity.Pinned)
	return running
}

// scaleAndAnalyze scales the matrices. A dense engine first lays them and their factors out in the pool.
func (e *engine) scaleAndAnalyze() {
	g, known := &e.scaling.Scaled, &e.memory
	if e.dense {
		room := e.pool
		g.P = program.Matrix{}
		if e.largestP > 0 {
			g.P = e.given.P.Like(&room)
		}
		g.A = e.given.A.Like(&room)
		wanted := analysis{done: true, hasP: e.largestP > 0, outlook: e.outlook()}
		if known.analysis != wanted {
			e.system.Analyze(g, &room, wanted.outlook)
			known.analysis = wanted
		}
	}
	e.system.Use(g)
	e.system.SetPrecise(false)
	e.scaling.Balance()
	known.pool, known.classified = poolScaled, false
}

func (e *engine) outlook() kkt.Outlook {
	switch {
	case e.settings.textbook:
		return kkt.DenseOnly
	case hasInequalities(&e.given):
		return kkt.Iterating
	}
	return kkt.OneStep
}

func (e *engine) classify() {
	known := &e.memory
	known.classified, known.convexity = true, convexity.Convex
	if known.factor == activeset.Unfactored {
		known.convexity = e.convexity.Classify(e.largestP)
	}
	if e.settings.textbook {
		e.scaling.KeepUnits()
		e.system.Use(&e.scaling.Scaled)
		e.scaling.ScaleVectors()
		if known.convexity == convexity.Pinned { // its normal equations would not factor
			known.convexity = convexity.Nonconvex
		}
	}
}

// checkCurvature withdraws a stationary point of a P that is not quite convex, unless it is a minimum.
func (e *engine) checkCurvature(end ending) ending {
	level, claim := e.memory.convexity, e.verifier.Claim()
	if level >= convexity.Convex || end == notConvex || claim != verify.Optimal && !end.stuck() {
		return end
	}
	pt, _ := e.bestPoint()
	if pt == nil || e.convexity.IsMinimum(pt, e.verifier.Tolerances) {
		return end
	}
	e.verifier.Doubt()
	return notConvex
}
