package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
)

// A factorization is the seam between the iteration and the linear algebra.
// For a weight w ≥ 0 on each stacked constraint it solves
//
//	(P + ρI)Δx + CᵀΔy = r
//	       W·CΔx − Δy = t
type factorization interface {
	// factor reports whether P + ρI + CᵀWC is positive definite,
	// with each pivot enlarged by the share shift of the terms that it is made from.
	factor(w *weights, shift float64) bool

	// rounding bounds the residual that solve leaves, as a multiple of ‖Δx‖∞, or is +Inf.
	rounding() float64

	// solve leaves the right-hand side, r in rhs.x and t in rhs.y, unchanged.
	solve(w *weights, d, rhs *point)
}

type weights struct {
	rho      []float64 // n
	of       []float64 // m+n
	inverses []float64 // m+n
}

// maxInverse stands for 1/0: it decouples a constraint, yet its square does not overflow.
const maxInverse = 1e100

// A system solves the Newton equations of a scaled program to a given accuracy.
type system struct {
	weights
	program *program
	factors factorization
	dense   denseFactors
	sparse  sparseFactors
	twofold twofoldFactors
	precise bool    // the factors are in twice the precision
	shift   float64 // what the last factorization needed

	// Where P bends down a little, a share lift of its diagonal is added to ρ.
	bends bool
	lift  float64

	rhs, scratch point
	refiner      refiner
}

func (s *system) carve(n, m int, room *arena.Arena) {
	s.rho, s.of, s.inverses = room.Floats(n), room.Floats(m+n), room.Floats(m+n)
	s.rhs.carve(n, m, room)
	s.scratch.carve(n, m, room)
	s.refiner.carve(n, m, room)
	s.dense.carve(n, m, room)
	s.twofold.carve(n, room)
}

// analyze chooses the cheaper factorization for g's pattern of nonzeros, and gives it room.
func (s *system) analyze(g *program, room *arena.Arena, maySparse bool) {
	s.program, s.precise, s.sparse.precise = g, false, false
	if trial := *room; maySparse && s.sparse.analyze(g, &trial, denseCost(g)) {
		s.factors, *room = &s.sparse, trial
		return
	}
	s.dense.analyze(g, room)
	s.twofold.program, s.twofold.u = g, s.dense.l
	s.factors = &s.dense
}

// setPrecise chooses between float64 and twice its precision.
func (s *system) setPrecise(precise bool) {
	if precise == s.precise {
		return
	}
	s.shift, s.precise, s.sparse.precise = 0, precise, precise
	switch {
	case s.factors == &s.sparse:
	case precise:
		s.factors = &s.twofold
	default:
		s.factors = &s.dense
	}
}

const (
	// leastShift is a few roundings: a pivot below it is noise.
	leastShift = 1e-15

	// shiftGrowth reaches mostShift within a few tries.
	shiftGrowth = 30.0

	// mostShift is past the indefiniteness that the test of convexity lets through.
	mostShift = 1e-2
)

// factorExactly factors with the weights in place, and reports whether it could.
func (s *system) factorExactly(shift float64) bool {
	inverses := s.inverses[:len(s.of)]
	for k, w := range s.of {
		if inverses[k] = maxInverse; w > 1/maxInverse {
			inverses[k] = 1 / w
		}
	}
	return s.factors.factor(&s.weights, shift)
}

// factor is factorExactly with the least shift that works. Refinement takes the shift out again.
func (s *system) factor() bool {
	least := leastShift
	if s.precise {
		least *= epsilon
	}
	if s.bends && s.factorLifted(least) {
		return true
	}
	for s.shift = max(least, s.shift/4); s.shift < mostShift; s.shift *= shiftGrowth {
		if s.factorExactly(s.shift) {
			return true
		}
	}
	return false
}

// factorLifted factors with about the least lift that works, and leaves that in ρ.
func (s *system) factorLifted(shift float64) bool {
	const (
		leastLift  = 1e-12 // below this the shift does as well
		liftGrowth = 4     // a step grows by a third or more along the direction that bends most
	)
	next := max(leastLift, s.lift/liftGrowth)
	s.lift = 0
	for !s.factorExactly(shift) {
		if s.lift > convexityTolerance {
			return false
		}
		for j := range s.program.p.Rows {
			s.rho[j] += (next - s.lift) * math.Abs(s.program.p.diagonal(j))
		}
		s.lift, next = next, next*liftGrowth
	}
	return true
}

// solve solves for s.rhs.
func (s *system) solve(d *point) { s.factors.solve(&s.weights, d, &s.rhs) }
