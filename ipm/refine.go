package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A refiner improves a solution of the Newton equations by the generalized conjugate residual
// method, with the factors as its preconditioner. Its first pass is classical refinement. The
// later ones remove the few directions that shifted pivots got wrong, on which that would crawl.
type refiner struct {
	residual point
	weights  []float64 // m+n, of the residual's y part, with its x part weighted 1
	steps    [maxRefinements]point
	images   [maxRefinements]point // what each step takes from the residual: weighted, orthonormal
}

// maxRefinements bounds the work and the memory of one solve.
const maxRefinements = 5

func (f *refiner) carve(n, m int, room *arena.Arena) {
	f.residual.carve(n, m, room)
	f.weights = room.Floats(m + n)
	for i := range f.steps {
		f.steps[i].carve(n, m, room)
		f.images[i].carve(n, m, room)
	}
}

// apply sets dst to the left-hand side of the Newton equations at d.
func (s *system) apply(dst, d *point) {
	g, work := s.program, dst.y[:len(dst.x)]
	g.p.mulVec(dst.x, d.x)
	g.gather(work, d.y)
	for j, x := range d.x {
		dst.x[j] += s.rho[j]*x + work[j]
	}
	g.constrain(dst.y, d.x)
	asm.Mul(dst.y, dst.y, s.of)
	asm.Axpy(-1, d.y, dst.y)
}

// refine improves d until it misses the constraints by at most allowed.x and stationarity by at
// most allowed.y, or the passes are spent. It reports whether it took any, and the misses left.
func (s *system) refine(d *point, allowed units) (refined bool, missed units) {
	if s.factors.rounding()*asm.MaxAbs(d.x) < allowed.y {
		return false, units{}
	}
	f := &s.refiner
	s.apply(&f.residual, d)
	f.residual.scale(-1)
	f.residual.add(1, &s.rhs)

	// A constraint's error is one in CΔx or one in Δy, whichever matters less.
	ratio := allowed.y / allowed.x
	for k, inverse := range s.inverses {
		f.weights[k] = lesser(1, ratio*inverse)
	}
	weighted := &s.scratch
	for passes := 0; ; passes++ {
		copy(weighted.x, f.residual.x)
		asm.Mul(weighted.y, f.residual.y, f.weights)
		missed = units{x: asm.MaxAbs(weighted.y) / ratio, y: asm.MaxAbs(weighted.x)}
		if passes == maxRefinements || !(missed.x > allowed.x || missed.y > allowed.y) {
			return passes > 0, missed
		}
		step, image := &f.steps[passes], &f.images[passes]
		s.factors.solve(&s.weights, step, &f.residual)
		s.apply(image, step)
		asm.Mul(image.y, image.y, f.weights)
		for i := range passes {
			overlap := image.dot(&f.images[i])
			step.add(-overlap, &f.steps[i])
			image.add(-overlap, &f.images[i])
		}
		scale := 1 / math.Sqrt(image.dot(image))
		if !(scale > 0 && finite(scale)) {
			return passes > 0, missed
		}
		step.scale(scale)
		image.scale(scale)
		length := image.dot(weighted)
		d.add(length, step)
		asm.Axpy(-length, image.x, f.residual.x)
		for k, w := range f.weights {
			f.residual.y[k] -= length * image.y[k] / w
		}
	}
}
