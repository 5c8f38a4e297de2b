package kkt

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A refiner improves a solution of the Newton equations by the generalized conjugate residual
// method, with the factors as its preconditioner. Its first pass is classical refinement. The
// later ones remove the few directions that shifted pivots got wrong, on which that would crawl.
type refiner struct {
	residual, weighted program.Point
	weights            []float64 // m+n, of the residual's y part, with its x part weighted 1
	reaction           []float64 // CᵀΔy
	steps              [maxRefinements]program.Point
	images             [maxRefinements]program.Point // what each step takes from the residual: weighted, orthonormal
}

// maxRefinements bounds the work and the memory of one solve.
const maxRefinements = 5

func (f *refiner) carve(n, m int, room *arena.Arena) {
	f.residual.Carve(n, m, room)
	f.weighted.Carve(n, m, room)
	f.weights, f.reaction = room.Floats(m+n), room.Floats(n)
	for i := range f.steps {
		f.steps[i].Carve(n, m, room)
		f.images[i].Carve(n, m, room)
	}
}

// apply sets dst to the left-hand side of the Newton equations at d.
func (s *System) apply(dst, d *program.Point) {
	g, reaction := s.program, s.refiner.reaction
	g.P.MulVec(dst.X, d.X)
	g.MulTransC(reaction, d.Y)
	for j, x := range d.X {
		dst.X[j] += s.Rho[j]*x + reaction[j]
	}
	g.MulC(dst.Y, d.X)
	asm.Mul(dst.Y, dst.Y, s.Weights)
	asm.Axpy(-1, d.Y, dst.Y)
}

// Refine improves d until it misses the constraints by at most allowed.X and stationarity by at
// most allowed.Y, or the passes are spent. It reports whether it took any, and the misses left.
func (s *System) Refine(d *program.Point, allowed scaling.Units) (refined bool, missed scaling.Units) {
	if s.factors.rounding()*asm.MaxAbs(d.X) < allowed.Y {
		return false, scaling.Units{}
	}
	f := &s.refiner
	s.apply(&f.residual, d)
	f.residual.Scale(-1)
	f.residual.Add(1, &s.RHS)

	// A constraint's error is one in CΔx or one in Δy, whichever matters less.
	ratio := allowed.Y / allowed.X
	for k, inverse := range s.Inverses {
		f.weights[k] = numeric.Min(1, ratio*inverse)
	}
	weighted := &f.weighted
	for passes := 0; ; passes++ {
		copy(weighted.X, f.residual.X)
		asm.Mul(weighted.Y, f.residual.Y, f.weights)
		missed = scaling.Units{X: asm.MaxAbs(weighted.Y) / ratio, Y: asm.MaxAbs(weighted.X)}
		if passes == maxRefinements || !(missed.X > allowed.X || missed.Y > allowed.Y) {
			return passes > 0, missed
		}
		step, image := &f.steps[passes], &f.images[passes]
		s.factors.solve(&s.equations, step, &f.residual)
		s.apply(image, step)
		asm.Mul(image.Y, image.Y, f.weights)
		for i := range passes {
			overlap := image.Dot(&f.images[i])
			step.Add(-overlap, &f.steps[i])
			image.Add(-overlap, &f.images[i])
		}
		scale := 1 / math.Sqrt(image.Dot(image))
		if !(scale > 0 && numeric.Finite(scale)) {
			return passes > 0, missed
		}
		step.Scale(scale)
		image.Scale(scale)
		length := image.Dot(weighted)
		d.Add(length, step)
		asm.Axpy(-length, image.X, f.residual.X)
		for k, w := range f.weights {
			f.residual.Y[k] -= length * image.Y[k] / w
		}
	}
}
