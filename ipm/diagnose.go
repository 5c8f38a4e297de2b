package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

const (
	// elasticity, as a share of the ratio of the units, is how far a limit yields to its multiplier.
	elasticity = 1e-3

	// A restart lies restartGrowth times further out than the last run got. Starting too far out
	// costs an iteration for each factor of 100, so maxRestarts of them cover any range.
	restartGrowth, maxRestarts = 1000.0, 3
)

// settleDoubts takes the end of the first run to one that can be reported: in float64, and if that
// gets stuck, once more in twice the precision.
func (s *search) settleDoubts(first ending) ending {
	reached := s.iteration.units
	end := s.diagnose(first)
	if end.stuck() && s.verifier.Settled() == nil {
		s.iteration.system.SetPrecise(true)
		end = s.diagnose(s.runFrom(s.guess, true))
	}
	s.noteSetback(first, end, reached)
	return end
}

// diagnose asks whether there is a ray, whether there is a feasible point, and whether the optimum
// is just far away, as far as the end of a run leaves those open.
func (s *search) diagnose(first ending) ending {
	reached, ray := s.iteration.units, first == foundRay
	stuck := first.stuck() && s.verifier.Settled() == nil
	if !ray && !stuck && first != foundOptimum {
		return first
	}
	if !ray && s.mayHideRay() {
		if first == foundOptimum {
			s.iteration.system.SetPrecise(s.pinned) // the cone is seldom as hard as the problem was
		}
		end := s.seekRay()
		if end.stuck() && first == foundOptimum && !s.pinned {
			s.iteration.system.SetPrecise(true)
			end = s.seekRay()
		}
		if end.interrupted() || end.stuck() && first == foundOptimum {
			s.verifier.Doubt() // a point so far out proves nothing while there may be a ray
			return end
		}
		ray = end == foundRay
	}
	if ray || stuck {
		end := s.seekFeasible(ray)
		if ray || end == foundCertificate || end.interrupted() {
			return end
		}
	}
	if first == jammed || stuck && s.best.rank.class >= classFar {
		return s.restart(reached)
	}
	return first
}

// restart supposes that the optimum lies much further out than the run which got stuck reached.
func (s *search) restart(reached scaling.Units) ending {
	for try := 1; ; try++ {
		end := s.runFrom(s.furtherOut(reached), try < maxRestarts)
		switch end {
		case jammed:
			reached = s.iteration.units
		case foundRay, foundOptimum: // each leaves a question open
			return s.diagnose(end)
		default:
			return end
		}
	}
}

func (s *search) furtherOut(reached scaling.Units) scaling.Units {
	return scaling.Units{X: max(s.guess.X, reached.X), Y: max(s.guess.Y, reached.Y)}.Times(restartGrowth)
}

// mayHideRay reports whether the best point leaves a ray possible. Large terms in Px + Cᵀy can
// make a dual residual pass that is not small beside q.
func (s *search) mayHideRay() bool {
	slope := asm.MaxAbs(s.scaling.Scaled.Q)
	return !s.definite && slope > 0 && s.best.dual > verify.HiddenSlope*slope && !isBoxed(&s.scaling.Scaled)
}

// isBoxed reports whether every variable has two hard bounds.
func isBoxed(g *program.Program) bool {
	for k := g.M; k < len(g.Lower); k++ {
		if !numeric.Finite(g.Upper[k]-g.Lower[k]) || g.HasSoftLimit(k) {
			return false
		}
	}
	return true
}

// seekRay solves the problem on its recession cone, which does not hide a ray behind a large x.
func (s *search) seekRay() ending {
	s.goal, s.variant = goalRay, s.variants.Cone(s.scaling.Scaled)
	guess := s.scaling.Guess(&s.variant)
	s.iteration.use(&s.variant, guess, 0)
	end := s.runFrom(guess, false)
	s.aimAtOptimum()
	if end.stuck() && s.watch.lowestDual() <= s.proofTarget()*asm.MaxAbs(s.variant.Q) {
		return foundNoRay
	}
	return end
}

// seekFeasible minimizes the sum of the squared violations, by dropping the cost and letting each
// limit yield in proportion to its multiplier. That problem always has an interior, so it cannot
// jam, and at its optimum either nothing is violated or the multipliers are a Farkas certificate.
// Beside a ray, an empty row must hold to rounding as well, and not just to the tolerances.
func (s *search) seekFeasible(hasRay bool) ending {
	s.hasRay = hasRay
	if hasRay && s.findViolatedEmptyRow(s.verifier.LimitNoise()) {
		return foundCertificate
	}
	origin := s.monitor.point.X
	clear(origin)
	if s.verifier.Feasible(origin) {
		return foundFeasible
	}
	s.goal, s.variant = goalFeasible, s.variants.WithoutQ(s.variants.HardOnly(s.scaling.Scaled))
	s.variant.P = program.Matrix{}
	guess := scaling.Units{X: scaling.Forced(&s.variant), Y: s.guess.Y}
	s.iteration.use(&s.variant, guess, elasticity*guess.X/guess.Y)
	end := s.runFrom(guess, false)
	s.aimAtOptimum()
	return end
}
