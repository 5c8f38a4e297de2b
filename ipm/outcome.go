package ipm

import "github.com/goqp/goqp/internal/asm"

// outcome decides whether the run ends at the present iterate.
func (s *Solver) outcome() Status {
	r := &s.run
	if !finite(r.primal + r.dual + r.complementarity) {
		return NumericalFailure
	}
	s.observe()
	if status := s.conclusion(); status != running {
		return status
	}
	switch {
	case s.stopped:
		return Stopped
	case s.result.Iterations >= s.settings.MaxIterations:
		return IterationLimit
	case s.cutShort():
		return TimeLimit
	case s.settings.textbook:
		return running
	case s.system.lift > 0 && r.complementarity < r.dual*r.units.x/patience:
		return Inaccurate // the barrier no longer hides that P bends down, and the steps would crawl
	}
	return s.watch.judge(r, s.guess)
}

// conclusion looks for something in the iterate that can be proved.
func (s *Solver) conclusion() Status {
	r := &s.run
	switch {
	case s.settings.textbook:
		return s.textbookConclusion()
	case s.goal == goalFeasible && s.isFeasible():
		return feasible
	case s.goal == goalRay && r.dual <= s.target*r.slope:
		return bounded
	case s.goal == goalOptimum:
		final := s.consider(&s.point, &r.gauge)
		if status := s.polishIterate(final); status != running {
			return status
		}
		if final {
			r.overtime++
			return running
		}
	}
	if s.goal != goalFeasible && s.findRay() {
		return Unbounded
	}
	if s.goal != goalRay && s.findFarkas() {
		return Infeasible
	}
	return running
}

func (s *Solver) textbookConclusion() Status {
	r := &s.run
	s.best.point.set(&s.point)
	mu := share(r.complementarity, float64(s.sides.n))
	if max(r.dual, r.residual, mu) <= s.settings.AbsTol && s.accept(&s.point, anyPoint) {
		return Optimal
	}
	return running
}

// isFeasible reports whether the iterate meets the limits to rounding.
func (s *Solver) isFeasible() bool {
	if s.run.primal > near*s.run.units.x {
		return false
	}
	s.scaling.unscale(&s.candidate, &s.point)
	return s.given.provesFeasible(s.candidate.x)
}

// observe shows a new iterate to the observer.
func (s *Solver) observe() {
	if s.settings.Observer != nil && s.run.steps > 0 {
		e := s.scaling.estimate(&s.candidate, &s.point)
		s.stopped = !s.settings.Observer(Progress{Iteration: s.result.Iterations, Measures: s.given.measures(&e), Step: s.run.alpha})
	}
}

// cutShort reports whether the observer or the clock has ended the solve.
func (s *Solver) cutShort() bool {
	return s.stopped || s.settings.MaxSeconds > 0 && float64(asm.Nanotime()-s.began) >= 1e9*s.settings.MaxSeconds
}
