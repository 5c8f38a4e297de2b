package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// A convexity says how far P is from semidefinite.
type convexity int

const (
	nonconvex    convexity = iota
	pinned                 // nearly convex, but only where the equalities hold
	nearlyConvex           // within convexityTolerance
	convex                 // within rounding
)

const (
	// convexityTolerance is how far below zero the eigenvalues of P may lie once its diagonal is
	// scaled to 1. It covers a matrix of a few hundred rows that was printed to five or six digits.
	convexityTolerance = 1e-4

	// convexityRounding, for each variable, is how far rounding alone takes them.
	convexityRounding = 16 * epsilon

	// convexityFloor is the rounding that is allowed where a diagonal entry should be zero,
	// as a share of the largest one: both in the caller's units and in the scaled ones.
	convexityFloor = 1e-14

	// pinStiffness, times P's largest entry, is the weight that stands for an equality in twice the precision.
	pinStiffness = 1e14

	// The multiples of the gap's tolerance that P's bending down may be able to gain: with the active
	// limits held, and anywhere. The second is looser, as its bound is far from sharp.
	saddleTolerance, globalTolerance = 1e2, 1e5
)

// classify finds the convexity of the scaled program, whose matrices and vectors are in place.
func (s *Solver) classify() convexity {
	g, sys := &s.scaled, &s.system
	if g.p.Rows == 0 || s.known.factored || g.p.isDiagonallyDominant() {
		return convex
	}
	clear(sys.of)
	s.allowCurvature(convexityRounding*float64(g.n), 1)
	if sys.factorExactly(0) {
		return convex
	}
	s.allowCurvature(convexityTolerance, 1)
	if sys.factorExactly(0) {
		return nearlyConvex
	}
	if s.settings.textbook || s.weighEqualities() == 0 {
		return nonconvex
	}
	sys.setPrecise(true)
	s.allowCurvature(convexityTolerance, convexityFloor*s.scaling.curvature)
	if sys.factorExactly(0) {
		return pinned
	}
	return nonconvex
}

// allowCurvature sets ρ to a share of P's diagonal, and to linear for the variables that P does not mention.
func (s *Solver) allowCurvature(share, linear float64) {
	given, c := s.given.p.Dense, &s.scaling
	floor := convexityFloor * s.given.largestP
	for j := range s.system.rho {
		unit, size := c.backward[s.given.m+j], math.Abs(given.At(j, j))
		rho := share * (unit * size * unit)
		if size <= floor && c.anchored(j) {
			rho += min(unit*floor*unit, convexityFloor*c.curvature)
		}
		if size == 0 && asm.MaxAbs(given.Row(j)) == 0 {
			rho = linear
		}
		s.system.rho[j] = rho
	}
}

// weighEqualities gives each equality a weight that pins it and the others none, and returns their number.
func (s *Solver) weighEqualities() (count int) {
	g, weight := &s.scaled, pinStiffness*s.scaled.p.largest()
	for k, lower := range g.lower {
		s.system.of[k] = 0
		if lower == g.upper[k] {
			s.system.of[k] = weight
			count++
		}
	}
	return count
}

// isMinimum reports whether no feasible point is much better than a stationary one, though P is not quite convex.
func (s *Solver) isMinimum(given *point) bool {
	g, pt := &s.scaled, &s.polisher.point
	s.scaling.scale(pt, given)
	g.multiply(pt)
	at := g.gauge(pt)
	tolerance := s.given.tolerance(at.gapScale, 0)
	s.system.setPrecise(true)
	return s.gainsAtMost(saddleTolerance*tolerance, pt, at.sums.x, true) && s.gainsAtMost(globalTolerance*tolerance, pt, at.sums.x, false)
}

// gainsAtMost reports whether no move from a stationary point gains more than gain. A move d off
// a limit of width w with the multiplier y costs |y·d| ≥ ½(2|y|/w)·d², so it is enough that P is
// semidefinite with those curvatures added, and with 2·gain/‖d‖² more for the bounded variables.
// No move is taken to be longer than reach or the widest bound.
func (s *Solver) gainsAtMost(gain float64, pt *point, reach float64, holdActive bool) bool {
	g, sys := &s.scaled, &s.system
	diagonal := 0.0 // of the box, squared
	for k := g.m; k < len(g.lower); k++ {
		width := g.upper[k] - g.lower[k]
		diagonal += width * width
		if finite(width) {
			reach = greater(reach, width)
		}
	}
	s.weighEqualities()
	s.allowCurvature(convexityRounding*float64(g.n), convexityFloor*s.scaling.curvature)
	pin := pinStiffness * g.p.largest()
	allowance := min(pin, 2*gain/min(diagonal, reach*reach))
	for k, y := range pt.y {
		width := g.upper[k] - g.lower[k]
		if y != 0 && holdActive {
			sys.of[k] = pin
		} else if y != 0 {
			sys.of[k] = max(sys.of[k], min(pin, 2*math.Abs(y)/min(width, reach)))
		}
		if k >= g.m && (y != 0 || finite(width)) {
			sys.of[k] += allowance
		}
	}
	return sys.factorExactly(0)
}

// isDiagonallyDominant spares most compressed matrices a factorization.
func (a *matrix) isDiagonallyDominant() bool {
	for i := 0; a.compressed && i < a.Rows; i++ {
		columns, values := a.entries(i)
		margin := 0.0
		for k, j := range columns {
			if int(j) == i {
				margin += values[k]
			} else {
				margin -= math.Abs(values[k])
			}
		}
		if !(margin >= 0) {
			return false
		}
	}
	return a.compressed
}
