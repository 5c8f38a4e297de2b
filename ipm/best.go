package ipm

import "math"

// best is the point, in the caller's units, to return if none proves optimal.
type best struct {
	point point
	rank  rank

	dual    float64 // the scaled dual residual of that point, or of the accepted one
	scratch []float64
}

// A rank orders points: first by class, then by score. Lower is better.
type rank struct {
	class int
	score float64
}

const (
	classSettled = iota // as exact as float64 allows, yet short of the caller's tolerances
	classPassing        // seems to meet the caller's tolerances; scored by its distance
	classNear           // scored by its excess over the caller's tolerances
	classFar            // scored by its distance
	classNone
)

const (
	// near is the distance below which a point is worth measuring in the caller's units.
	near = 1e-4

	// leastTarget is the smallest distance that a solve insists on, whatever its tolerances.
	leastTarget = 1e-9

	// farOut is the most by which the guess at the units is commonly too small.
	farOut = 1e3
)

func (b *best) reset() {
	b.point.clear()
	b.rank, b.dual = rank{classNone, math.Inf(1)}, math.Inf(1)
}

// distance returns how far a scaled point is from optimal, free of the caller's units.
// The tolerances alone would pass any point of a problem whose numbers are all small.
func (s *Solver) distance(e *gauge) float64 {
	u := s.guess.at(e)
	least := leastUnit * min(u.x*u.y, farOut*farOut*s.guess.x*s.guess.y) // a diverged point is not near
	return max(share(e.primal, u.x), share(e.dual, u.y), share(e.gap, max(e.gapScale, least)))
}

// consider keeps a scaled point if it is the best so far, and reports whether it is near enough
// to the optimum for polishing to finish it. Its products must be in place.
func (s *Solver) consider(pt *point, at *gauge) bool {
	distance := s.distance(at)
	r := rank{classFar, distance}
	flat := s.isFlat(at)
	if distance <= max(near, s.target) || flat {
		e := s.scaling.estimate(&s.candidate, pt)
		r = rank{classNear, s.given.excess(&e)}
		if r.score <= 1 {
			r = rank{classPassing, distance}
		}
	}
	if old := s.best.rank; r.class < old.class || r.class == old.class && r.score < old.score {
		s.scaling.unscale(&s.best.point, pt)
		s.best.rank, s.best.dual = r, at.dual
	}
	return distance <= s.target
}

// isFlat reports whether a point is feasible and its whole gradient nearly zero. Its distance then
// measures the residuals against the rounding of P's entries, and says nothing.
func (s *Solver) isFlat(at *gauge) bool {
	u := s.guess
	return max(at.slope, at.dual, at.gap/u.x) <= near*u.y && at.primal <= s.target*u.at(at).x
}

// accept makes a point in the caller's units the result, if it verifies as optimal.
func (s *Solver) accept(pt *point, by standard) bool {
	e, optimal := s.given.verify(pt, by)
	measures := s.given.measures(&e)
	if optimal = optimal && finite(measures.Objective); optimal {
		s.publish(pt, measures)
	}
	return optimal
}

func (s *Solver) publish(pt *point, measures Measures) {
	s.answer.clear()
	s.answer.add(1, pt) // unlike a copy, this leaves no −0
	s.result.Measures = measures
}

// publishBest ends a solve that stopped short. A point that the iteration could not improve
// is optimal after all if it is near and meets the caller's tolerances.
func (s *Solver) publishBest(status Status) Status {
	s.candidate.set(&s.best.point)
	if firstNotFinite(s.candidate.x) >= 0 || firstNotFinite(s.candidate.y) >= 0 {
		s.candidate.clear()
	}
	if status.stuck() && s.best.rank.class <= classNear {
		if s.given.looser() > defaultTolerance && s.accept(&s.candidate, anyPoint) {
			return Optimal
		}
		status = Inaccurate
	}
	e := s.given.gaugeCarefully(&s.candidate, exactProducts)
	s.publish(&s.candidate, s.given.measures(&e))
	return status
}
