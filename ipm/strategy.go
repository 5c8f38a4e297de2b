package ipm

import "github.com/goqp/goqp/internal/asm"

// solve tries the methods from the cheapest to the most robust, and leaves the answer in place.
func (s *Solver) solve() Status {
	s.result.Iterations, s.stopped = 0, false
	if s.goal != goalOptimum { // an observer's panic left the scaled program changed
		s.goal, s.sides.elastic, s.known.pool = goalOptimum, 0, poolFree
	}
	if status := s.tryActiveSet(); status != running {
		return status
	}
	reusing := !s.settings.textbook && (s.known.hint || s.known.pool == poolScaled)
	status := s.solveScaled(s.known.hint)
	if reusing && (status.stuck()) {
		// The fault may lie with the guess, or with units that suited an earlier Q.
		s.known.pool = poolFree
		status = s.solveScaled(false)
	}
	if !s.settings.textbook {
		status = s.diagnose(status)
		if status.stuck() && s.best.rank.class != classSettled {
			s.system.setPrecise(true)
			status = s.diagnose(s.runFrom(s.guess, true))
		}
	}
	if s.known.convexity != convex && s.known.convexity != nonconvex {
		if status == Optimal && !s.isMinimum(&s.answer) || status.stuck() && !s.isMinimum(&s.best.point) {
			status = Nonconvex
		}
	}
	switch status {
	case Optimal, Infeasible:
	case Unbounded, Nonconvex:
		if s.candidate.clear(); status == Unbounded {
			copy(s.candidate.x, s.ray)
		}
		s.publish(&s.candidate, Measures{})
	default:
		status = s.publishBest(status)
	}
	return status
}

const (
	// smallOrder is the n up to which factoring P costs less than looking for zeros would save.
	smallOrder = 128

	// fewChanges is about the number of active-set changes that cost as much as a whole
	// interior-point solve, on problems small enough for both to be short.
	fewChanges = 48
)

// tryActiveSet takes a bounded number of active-set steps, if P is positive definite.
func (s *Solver) tryActiveSet() Status {
	a, g, known := &s.active, &s.given.program, &s.known
	if s.settings.textbook || g.p.Rows == 0 || s.cutShort() {
		return running
	}
	if !known.tried && (g.n <= smallOrder || !s.given.pLooksSparse()) {
		pivot := a.factorCost(g.p.Dense)
		known.factored, known.definite = pivot >= leastPivot, pivot >= definiteness
	}
	known.tried = true
	if !known.factored {
		return running
	}
	if known.pool == poolWorkset {
		a.load()
	} else {
		a.reset(g, s.pool)
		if known.pool = poolWorkset; known.hint {
			a.seed(s.hint.y)
		}
	}

	// The violated limits foretell the changes, though no more than n can be active.
	crowd, budget := fewChanges+g.n/8, min(2*fewChanges+g.n/4, s.settings.MaxIterations)
	if g.n <= fewChanges {
		crowd = g.m + g.n
	}
	a.budget = budget
	status := a.solve(&s.candidate, crowd, s.given.looser())
	if status == Infeasible {
		copy(s.direction.y, s.candidate.y)
	}
	if !(status == Optimal && s.acceptActiveSet() || status == Infeasible && s.provesInUnits(status, s.candidate.y, s.direction.y, nil)) {
		return running
	}
	if a.budget < budget {
		if s.result.Iterations = 1; s.settings.Observer != nil {
			s.settings.Observer(Progress{Iteration: 1, Measures: s.result.Measures, Step: 1})
		}
	}
	return status
}

// acceptActiveSet refines the candidate from the active-set steps until it verifies, and reports whether it did.
func (s *Solver) acceptActiveSet() bool {
	const refinements = 4
	by := standard{share: backwardError}
	for pass := 0; !s.accept(&s.candidate, by); pass++ {
		if pass == refinements {
			return false
		}
		s.active.improve(&s.candidate)
		by.floor = &s.polisher.floor
		s.active.setFloor(by.floor)
	}
	// A singular P may have factored by its rounding, and then x is far out along a ray.
	v, x := &s.given, s.candidate.x
	if asm.Dot(x, v.px) > definiteness*v.gapTerms {
		return true
	}
	if slope := asm.MaxAbs(v.q); slope > 0 && epsilon*v.largestColumnTerms > hiddenSlope*slope {
		s.known.definite = false
		return false
	}
	return true
}

// pLooksSparse judges P by a sample of its rows.
func (v *verifier) pLooksSparse() bool {
	const samples = 8
	nonzeros := 0
	for i := range samples {
		nonzeros += len(v.nonzeros(v.p.Row(i * (v.n - 1) / (samples - 1))))
	}
	return nonzeros*sparseShare < samples*v.n
}

// prepare scales the matrices into the pool and analyzes them. It reports whether P is convex.
func (s *Solver) prepare() bool {
	given, g, room := &s.given, &s.scaled, s.pool
	s.known.pool = poolFree
	if g.p = (matrix{}); given.largestP > 0 {
		g.p.shape(given.p.Dense, g.n*g.n/sparseShare, &room, given.index)
	}
	g.a.shape(given.a.Dense, g.mostToCompress(), &room, given.index)
	s.scaling.balance()
	s.system.analyze(g, &room, !s.settings.textbook)
	s.scaling.scaleMatrices()
	s.scaling.scaleVectors()
	s.known.convexity = s.classify()
	if s.known.convexity == nonconvex {
		return false
	}
	if s.settings.textbook {
		s.scaling.keepUnits()
		s.scaling.scaleMatrices()
	}
	s.known.pool = poolScaled
	return true
}

// solveScaled makes the first run of the interior-point iteration, from the hint if warm is set and the hint is of use.
func (s *Solver) solveScaled(warm bool) Status {
	s.best.reset()
	s.polisher.waived.clear()
	if (s.known.pool != poolScaled || s.known.convexity == pinned) && !s.prepare() {
		return Nonconvex
	}
	s.system.setPrecise(s.known.convexity == pinned)
	s.system.bends, s.system.lift = s.known.convexity != convex, 0
	s.scaling.scaleVectors()
	s.guess, s.system.shift = s.scaling.guessUnits(), 0
	if s.point.clear(); warm {
		s.scaling.scale(&s.point, &s.hint)
	}
	switch {
	case s.settings.textbook:
		s.startTextbook(warm)
		return s.iterate(false)
	case s.findViolatedEmptyRow(s.given.leeway()):
		return Infeasible
	case warm && s.polishHint():
		return Optimal
	case warm && s.startWarm():
		return s.iterate(true)
	}
	return s.runFrom(s.guess, true)
}

// polishHint polishes on the active set of the hint in s.point, unless active-set steps have had their turn.
func (s *Solver) polishHint() bool {
	if s.known.definite {
		return false
	}
	u := units{x: greater(s.guess.x, asm.MaxAbs(s.point.x)), y: greater(s.guess.y, asm.MaxAbs(s.point.y))}
	s.scaled.multiply(&s.point)
	u.y = s.scaled.force(u.y)
	s.polisher.point.set(&s.point)
	s.polisher.holdPressed(&s.scaled, faint*u.y)
	return s.polish(u)
}
