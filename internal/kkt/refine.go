package kkt

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A refiner improves a solution of the Newton equations by the generalized conjugate residual
// method, with the factors as its preconditioner. Its first pass is classical refinement. The
// later ones remove the few directions that shifted pivots got wrong, on which that would crawl.
//
// A solve takes a bound's Δy from its equation, which therefore holds. So the steps and their images keep only the rows' part of y.
type refiner struct {
	residual program.Point // zero on the bounds
	solution program.Point // for the residual
	weights  []float64     // m: what takes the residual's y part to the units of x
	weighted []float64     // a y part times the squares of those
	reaction []float64     // CᵀΔy
	steps    [maxRefinements]program.Point
	images   [maxRefinements]program.Point // what each step takes from the residual: orthogonal under the weights
	norms    [maxRefinements]float64       // of the images, squared
}

// maxRefinements bounds the work and the memory of one solve.
const maxRefinements = 5

func (f *refiner) carve(n, m int, room *arena.Arena) {
	f.residual.Carve(n, m, room)
	f.solution.Carve(n, m, room)
	f.weighted, f.weights, f.reaction = room.Floats(m), room.Floats(m), room.Floats(n)
	for i := range f.steps {
		f.steps[i] = program.Point{X: room.Floats(n), Y: room.Floats(m)}
		f.images[i] = program.Point{X: room.Floats(n), Y: room.Floats(m)}
	}
}

// apply sets dst to the left-hand side of the Newton equations at d, times sign, without the bounds' equations.
func (s *System) apply(dst *program.Point, sign float64, d *program.Point) {
	g, reaction := s.program, s.refiner.reaction
	g.P.MulVec(dst.X, d.X)
	g.MulTransC(reaction, d.Y)
	asm.Axpy(1, reaction, dst.X)
	asm.Combine(dst.X, sign, s.Rho, d.X, sign, dst.X)
	g.A.MulVec(dst.Y, d.X)
	asm.Combine(dst.Y, sign, s.Weights[:g.M], dst.Y, -sign, d.Y[:g.M])
}

// withoutBounds returns the parts of pt that refinement works on.
func (s *System) withoutBounds(pt *program.Point) program.Point {
	return program.Point{X: pt.X, Y: pt.Y[:s.m]}
}

// Refine improves d until it misses the constraints by at most allowed.X and stationarity by at
// most allowed.Y, or the passes are spent. It reports whether it took any, and the misses left.
func (s *System) Refine(d *program.Point, allowed scaling.Units) (refined bool, missed scaling.Units) {
	if s.factors.rounding()*asm.MaxAbs(d.X) < allowed.Y {
		return false, scaling.Units{}
	}
	f := &s.refiner
	residual, rhs, solution, improved := s.withoutBounds(&f.residual), s.withoutBounds(&s.RHS), s.withoutBounds(&f.solution), s.withoutBounds(d)
	s.apply(&residual, -1, d)
	residual.Add(1, &rhs)
	clear(f.residual.Y[s.m:])

	// A row's error is one in AΔx or one in Δy, whichever matters less.
	ratio := allowed.Y / allowed.X
	asm.InvertWeights(f.weights, s.Weights[:s.m], 1/ratio)
	for passes := 0; ; passes++ {
		missed = scaling.Units{X: asm.MaxAbsProduct(residual.Y, f.weights), Y: asm.MaxAbs(residual.X)}
		if passes == maxRefinements || !(missed.X > allowed.X || missed.Y > allowed.Y) {
			return passes > 0, missed
		}
		step, image := &f.steps[passes], &f.images[passes]
		s.factors.solve(&s.equations, &f.solution, &f.residual)
		s.apply(image, 1, &f.solution)
		step.Set(&solution)
		for i := range passes {
			overlap := f.dot(image, &f.images[i], ratio) / f.norms[i]
			step.Add(-overlap, &f.steps[i])
			image.Add(-overlap, &f.images[i])
		}
		f.norms[passes] = f.dot(image, image, ratio)
		length := f.dot(image, &residual, ratio) / f.norms[passes]
		if !numeric.Finite(length + f.norms[passes]) {
			return passes > 0, missed
		}
		improved.Add(length, step)
		asm.Combine(d.Y[s.m:], length, s.Weights[s.m:], step.X, 1, d.Y[s.m:])
		residual.Add(-length, image)
	}
}

// dot returns the inner product of two residuals, in the units of y, which are ratio times those of x.
func (f *refiner) dot(a, b *program.Point, ratio float64) float64 {
	asm.Mul(f.weighted, a.Y, f.weights)
	asm.Mul(f.weighted, f.weighted, f.weights)
	return asm.Dot(a.X, b.X) + ratio*ratio*asm.Dot(f.weighted, b.Y)
}
