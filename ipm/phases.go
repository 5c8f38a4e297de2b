package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// A goal is what a run of the iteration looks for. Most solves take one run, for the optimum.
// When that one leaves a doubt, the same loop settles it on a simpler problem.
type goal int

const (
	goalOptimum  goal = iota
	goalFeasible      // a feasible point, or else a Farkas certificate
	goalRay           // a ray, or else that there is none
)

// The ends of a run that no caller sees.
const (
	running  Status = 0
	jammed   Status = -1 // the steps have become too short
	feasible Status = -2
	bounded  Status = -3
)

func (s Status) stuck() bool { return s == jammed || s == Inaccurate || s == NumericalFailure }

func (s Status) interrupted() bool { return s == IterationLimit || s == TimeLimit || s == Stopped }

const (
	// elasticity, as a share of the ratio of the units, is how far a limit yields to its multiplier.
	elasticity = 1e-3

	// A restart lies restartGrowth times further out than the last run got. Starting too far out
	// costs an iteration for each factor of 100, so maxRestarts of them cover any range.
	restartGrowth, maxRestarts = 1000.0, 3

	// hiddenSlope is the share of ‖q‖ from which a dual residual could be the fall along a ray.
	hiddenSlope = 1e-6
)

// diagnose takes the end of the first run to a status that can be reported.
func (s *Solver) diagnose(first Status) Status {
	reached, ray := s.run.units, first == Unbounded
	if !ray && !first.stuck() && first != Optimal || first.stuck() && s.best.rank.class == classSettled {
		return first
	}
	if !ray && s.mayHideRay() {
		status := s.seekRay()
		if status.stuck() && first == Optimal && !s.system.precise {
			s.system.setPrecise(true)
			status = s.seekRay()
		}
		ray = status == Unbounded
		if status.interrupted() || status.stuck() && first == Optimal {
			return status // a point so far out proves nothing while there may be a ray
		}
	}
	if ray || first != Optimal {
		switch status := s.seekFeasible(ray); {
		case status == feasible && ray:
			return Unbounded
		case status == Infeasible:
			return status
		case ray || status.interrupted():
			return status
		}
	}
	if first == jammed || first.stuck() && s.best.rank.class >= classFar {
		return s.restart(reached)
	}
	return first
}

// restart supposes that the optimum lies much further out than the run which got stuck reached.
func (s *Solver) restart(reached units) Status {
	for try := 1; ; try++ {
		size := units{restartGrowth * max(s.guess.x, reached.x), restartGrowth * max(s.guess.y, reached.y)}
		switch status := s.runFrom(size, try < maxRestarts); status {
		case jammed:
			reached = s.run.units
		case Unbounded: // a ray proves nothing without a feasible point
			return s.diagnose(status)
		default:
			return status
		}
	}
}

// mayHideRay reports whether the best point leaves a ray possible. Large terms in Px + Cᵀy can
// make a dual residual pass that is not small beside q.
func (s *Solver) mayHideRay() bool {
	slope := asm.MaxAbs(s.scaled.q)
	return slope > 0 && s.best.dual > hiddenSlope*slope
}

// runFrom runs the iteration from a cold start of the given size. A wary run ends when it jams.
func (s *Solver) runFrom(size units, wary bool) Status {
	s.sides.list(&s.scaled, false)
	if s.known.definite && s.goal == goalOptimum {
		s.startPlain(size)
	} else if !s.startFitted(size) {
		return NumericalFailure
	}
	return s.iterate(wary)
}

// seekRay solves the problem with every finite limit at 0. That one is feasible, has the same
// rays, and does not hide them behind a large x.
func (s *Solver) seekRay() Status {
	g, guess := &s.scaled, s.guess
	coneLimits(g.lower, g.lower)
	coneLimits(g.upper, g.upper)
	s.goal, s.guess = goalRay, s.scaling.guessUnits()
	status := s.runFrom(s.guess, false)
	s.goal, s.guess = goalOptimum, guess
	s.scaling.scaleVectors()
	return status
}

func coneLimits(dst, limits []float64) {
	for k, limit := range limits {
		if dst[k] = 0; math.IsInf(limit, 0) {
			dst[k] = limit
		}
	}
}

// seekFeasible minimizes the sum of the squared violations, by dropping the cost and letting each
// limit yield in proportion to its multiplier. That problem always has an interior, so it cannot
// jam, and at its optimum either nothing is violated or the multipliers are a Farkas certificate.
// With strict set, an empty row must hold to rounding as well, and not just to the tolerances.
func (s *Solver) seekFeasible(strict bool) Status {
	g, guess, p := &s.scaled, s.guess, s.scaled.p
	if strict && s.findViolatedEmptyRow(s.given.limitNoise()) {
		return Infeasible
	}
	if clear(s.candidate.x); s.given.provesFeasible(s.candidate.x) {
		return feasible
	}
	forced := g.forced()
	g.p = matrix{}
	clear(g.q)
	s.goal, s.guess.x, s.sides.elastic = goalFeasible, forced, elasticity*forced/guess.y
	status := s.runFrom(s.guess, false)
	s.goal, s.guess, s.sides.elastic = goalOptimum, guess, 0
	g.p = p
	s.scaling.scaleVectors()
	return status
}
