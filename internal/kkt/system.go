// Package kkt solves the Newton equations of a scaled program. For a weight w ≥ 0 on each stacked
// constraint and ρ ≥ 0 on each variable, they are
//
//	(P + ρI)Δx + CᵀΔy = r
//	       W·CΔx − Δy = t
//
// It chooses between dense and sparse factors by their cost, and has each in two precisions.
package kkt

import (
	"cmp"
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/ordering"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A factorization is the seam between the methods and the linear algebra.
type factorization interface {
	// factor reports whether P + ρI + CᵀWC is positive definite,
	// with each pivot enlarged by the share shift of the terms that it is made from.
	factor(e *equations, shift float64) bool

	// rounding bounds the residual that solve leaves, as a multiple of ‖Δx‖∞, or is +Inf.
	rounding() float64

	// solve leaves the right-hand side unchanged.
	solve(e *equations, d, rhs *program.Point)
}

type equations struct {
	program  *program.Program
	Rho      []float64          // n
	Weights  []float64          // m+n
	Inverses []float64          // of the weights, which factoring sets
	precise  bool               // they are solved in twice the precision
	deadline *deadline.Deadline // ends a factorization in twice the precision, which takes as long as many iterations
}

// A System holds the equations and their factors. The caller fills in Rho, Weights and RHS.
type System struct {
	equations
	n, m int
	RHS  program.Point // r in X, and t in Y

	factors factorization // one of the next three
	dense   denseFactors
	twofold twofoldFactors
	sparse  sparseFactors

	version int     // counts the factorizations
	shift   float64 // what the last factorization needed
	bends   bool    // P may not be quite convex
	lift    float64 // the share of P's diagonal that the last factorization then added to ρ
	updates updates
	refiner refiner
}

const (
	// maxInverse stands for 1/0: it decouples a constraint, yet its square does not overflow.
	maxInverse = 1e100

	// The shift starts at a few roundings, below which a pivot is noise, and reaches its most within a few tries.
	leastShift, shiftGrowth, mostShift = 1e-15, 30.0, 1e-2

	// MostLift is how far below zero the eigenvalues of P may lie once its diagonal is scaled to 1.
	// It covers a matrix of a few hundred rows that was printed to five or six digits.
	MostLift = 1e-4

	// Below leastLift the shift does as well. With liftGrowth, a step grows by a third or more
	// along the direction that bends down most.
	leastLift, liftGrowth = 1e-12, 4

	// PreciseProximal is where both proximal terms start in twice the precision, as a share of the
	// ratio of the units. Their product stays above its rounding, and the rounding of the data does
	// not yet make a point drift. They may fall to LeastPreciseProximal.
	PreciseProximal, LeastPreciseProximal = 1e-14, 1e-28
)

// Carve takes room for the vectors.
func (s *System) Carve(n, m int, limit *deadline.Deadline, room *arena.Arena) {
	s.version = 1
	s.n, s.m, s.deadline, s.sparse.ldl.Deadline = n, m, limit, limit
	s.Rho, s.Weights, s.Inverses = room.Floats(n), room.Floats(m+n), room.Floats(m+n)
	s.RHS.Carve(n, m, room)
	s.sparse.diagonal = room.Floats(n)
}

// CarveScratch takes the room that only Refine uses, and that holds nothing between its calls.
func (s *System) CarveScratch(room *arena.Arena) { s.refiner.carve(s.n, s.m, room) }

// CarveDense takes room for the further vectors that Analyze needs.
func (s *System) CarveDense(room *arena.Arena) {
	s.dense.carve(s.n, s.m, room)
	s.twofold.carve(s.n, room)
}

// AnalyzeSparse orders the patterns of P and A for sparse factors, however long these take. It ends in
// NoRoom if the patterns cannot be indexed, and in TooMuchFill once the factors are certain to pass the given bytes.
// Its scratch memory is needed until CarveSparse has had its room.
func (s *System) AnalyzeSparse(p, a mat.Sparse, bytes int64) ordering.Outcome {
	scratch := ldl.AnalysisSize(a.Cols, a.Rows, len(p.ColIndex), len(a.ColIndex))
	if scratch.Ints > math.MaxInt32 || scratch.Bytes() > math.MaxInt/2 {
		return ordering.NoRoom
	}
	room := arena.New(scratch)
	return s.sparse.ldl.AnalyzeWithin(p, a, bytes, &room)
}

// SparseSize returns the room for CarveSparse.
func (s *System) SparseSize() arena.Size { return s.sparse.ldl.Size() }

// CarveSparse takes room for the factors of g after AnalyzeSparse, and reports whether it could.
func (s *System) CarveSparse(g *program.Program, room *arena.Arena) bool {
	s.factors = &s.sparse
	s.Use(g)
	return s.sparse.ldl.Carve(room)
}

// Analyze chooses the cheaper factorization for g's pattern of nonzeros, and takes room for it.
func (s *System) Analyze(g *program.Program, room *arena.Arena, outlook Outlook) {
	s.program, s.precise = g, false
	trial := *room
	if s.sparse.analyze(g, &trial, outlook) {
		s.factors, *room = &s.sparse, trial
		s.Use(g)
		return
	}
	s.dense.l = room.Matrix(g.N, g.N)
	s.twofold.u = s.dense.l
	s.factors = &s.dense
}

// Use switches to a variant of the analyzed program, which may lack P. It must come
// between a factorization and the next if the values of P or A change.
func (s *System) Use(g *program.Program) {
	s.program, s.updates = g, updates{}
	s.version++
	s.sparse.ldl.Load(g.P.Sparse.Data, g.A.Sparse.Data)
}

// MayBend says whether P may not be quite convex.
func (s *System) MayBend(bends bool) { s.bends = bends }

// Reset forgets what earlier factorizations needed, and chooses the precision.
func (s *System) Reset(precise bool) {
	s.shift, s.lift = 0, 0
	s.SetPrecise(precise)
}

// Version changes whenever the factors do, or cease to suit the program.
func (s *System) Version() int { return s.version }

// Interrupted reports, after a factorization has failed, whether the deadline may be the cause.
func (s *System) Interrupted() bool { return s.precise && s.deadline.Passed() }

// Lifted reports whether P bent down in the last factorization.
func (s *System) Lifted() bool { return s.lift > 0 }

// Precise reports whether the factors are in twice the precision.
func (s *System) Precise() bool { return s.precise }

// SetPrecise chooses between float64 and twice its precision, from the least shift.
func (s *System) SetPrecise(precise bool) {
	if precise != s.precise {
		s.shift, s.precise, s.version = 0, precise, s.version+1
	}
	switch {
	case s.factors == &s.sparse:
	case precise:
		s.factors = &s.twofold
	default:
		s.factors = &s.dense
	}
}

// FactorExactly reports whether P + ρI + CᵀWC is positive definite, and factors it if so.
func (s *System) FactorExactly() bool { return s.factorShifted(0) }

func (s *System) factorShifted(shift float64) bool {
	s.version++
	s.updates.made = false
	asm.InvertWeights(s.Inverses, s.Weights, maxInverse)
	return s.factors.factor(&s.equations, shift)
}

// Factor is FactorExactly with the least shift that works. Refinement takes the shift out again.
func (s *System) Factor() bool {
	least := leastShift
	if s.precise {
		least *= numeric.Epsilon
	}
	if s.bends && s.factorLifted(least) {
		return true
	}
	s.shift = max(least, s.shift/4)
	for s.shift < mostShift {
		if s.factorShifted(s.shift) {
			return true
		}
		if s.Interrupted() {
			break
		}
		s.shift *= shiftGrowth
	}
	return false
}

// factorLifted factors with about the least lift that works, and leaves that in ρ.
func (s *System) factorLifted(shift float64) bool {
	p, next := &s.program.P, max(leastLift, s.lift/liftGrowth)
	s.lift = 0
	for {
		if s.factorShifted(shift) {
			return true
		}
		if s.lift > MostLift || s.Interrupted() {
			return false
		}
		for j := range p.Rows {
			s.Rho[j] += (next - s.lift) * cmp.Or(math.Abs(p.Diagonal(j)), asm.MaxAbs(p.Row(j).Values))
		}
		s.lift, next = next, next*liftGrowth
	}
}

// Solve solves for RHS.
func (s *System) Solve(d *program.Point) {
	s.factors.solve(&s.equations, d, &s.RHS)
}
