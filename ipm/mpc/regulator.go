package mpc

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// A regulator is the optimum without limits, from the Riccati recursion. It works in distances from the reference,
// so that data far from zero costs no digits. With a correction wₖ at each stage,
//
//	(uₖ, xₖ₊₁) = Tₖzₖ + tₖ + Eₖwₖ
//
// takes every path that the dynamics allow, and the cost is a constant plus ½Σ‖wₖ‖².
// As Tₖ holds the feedback, the path does not grow with the horizon where the plant is unstable.
type regulator struct {
	*model
	laws        []law     // N + 1; the last has only a value
	feedforward []float64 // the tₖ, as a path
	sound       bool      // the recursion has kept its digits
	version     struct{ matrices, vectors int }

	// Room for one step of the recursion. F takes s to the next z, J = [I; K] takes z to s, and Φ = FJ.
	f, fu, j, jt, phiT mat.Dense // fu and the last two are the transposes of F's columns for u, of J and of Φ
	fuP, h, square, wj mat.Dense
	noise              mat.Dense // ε times this bounds the rounding error of the value, as a quadratic form
	roots, terms, work []float64
}

// A law is the regulator at one stage.
type law struct {
	closed mat.Dense // T = [K; A + BK]
	drive  mat.Dense // Eᵀ = L⁻¹[I Bᵀ], where LLᵀ is the curvature of the cost in u
	value  mat.Dense // P, the curvature in z of the cost from here on
}

// leastPivot is the least share of its terms that a pivot must be, with those of the noise. The feedback then has about ten digits.
const leastPivot = 1e-6

func (r *regulator) allocate(m *model) {
	nz, ns, nu := m.nz(), m.ns(), m.nu
	r.model, r.laws, r.feedforward = m, make([]law, m.horizon+1), make([]float64, m.pathEnd())
	for k := range r.laws {
		r.laws[k] = law{closed: mat.New(nu+m.nx, nz, nil), drive: mat.New(nu, nu+m.nx, nil), value: mat.New(nz, nz, nil)}
	}
	r.f, r.fu, r.fuP, r.h = mat.New(nz, ns, nil), mat.New(nu, nz, nil), mat.New(nu, nz, nil), mat.New(nu, ns, nil)
	r.j, r.jt, r.wj = mat.New(ns, nz, nil), mat.New(nz, ns, nil), mat.New(ns, nz, nil)
	r.phiT, r.square, r.noise = mat.New(nz, nz, nil), mat.New(nz, nz, nil), mat.New(nz, nz, nil)
	r.roots, r.terms, r.work = make([]float64, ns), make([]float64, ns), make([]float64, 2*ns)
	for i := range nz {
		r.j.Set(i, i, 1)
	}
	for i := range m.memory {
		r.f.Set(i, nz+i, 1)
	}
}

// update brings the regulator up to date with the model, and reports whether it is sound.
func (r *regulator) update() bool {
	now := &r.model.version
	newMatrices := r.version.matrices != now.matrices
	if newMatrices {
		r.sound = r.factor()
	}
	if r.sound && (newMatrices || r.version.vectors != now.vectors) {
		r.findFeedforward()
	}
	r.version.matrices, r.version.vectors = now.matrices, now.vectors
	return r.sound
}

func (r *regulator) factor() bool {
	nz, end := r.nz(), &r.laws[r.horizon]
	for i := range nz {
		copy(end.value.Row(i), r.stages[r.horizon].weight.Row(i))
	}
	clear(r.noise.Data)
	for i := range nz {
		r.noise.Set(i, i, end.value.At(i, i))
	}
	for k := r.horizon - 1; k >= 0; k-- {
		if !r.findLaw(k) {
			return false
		}
		r.findValue(k)
	}
	return true
}

// findLaw minimizes over uₖ. It reports false if the curvature in u is singular, or has been lost in rounding.
func (r *regulator) findLaw(k int) bool {
	nz, nu, s, law := r.nz(), r.nu, &r.stages[k], &r.laws[k]
	for i := range r.nx {
		copy(r.f.Row(r.memory + i)[r.memory:], s.plant.Row(i))
	}
	transpose(r.fu, r.f.View(0, nz, nz, nu))

	// h = [M H] holds the rows for u of W + FᵀPF.
	multiply(r.fuP, r.fu, r.laws[k+1].value)
	copy(r.h.Data, s.weight.Data[nz*r.ns():])
	addProduct(r.h, r.fuP, r.f)
	l := r.h.View(0, nz, nu, nu)
	if chol.FactorLeading(l) < nu {
		return false
	}
	multiply(r.fuP, r.fu, r.noise)
	for i := range nu {
		pivot, rounding := l.At(i, i)*l.At(i, i), s.weight.At(nz+i, nz+i)+asm.Dot(r.fuP.Row(i), r.fu.Row(i))
		if !(pivot > leastPivot*rounding) {
			return false
		}
	}

	// K = −H⁻¹M and Eᵀ, by forward and back substitution on whole rows.
	gain := r.j.View(nz, 0, nu, nz)
	for i := range nu {
		drive := law.drive.Row(i)
		clear(drive[:nu])
		drive[i] = 1
		copy(drive[nu:], r.fu.Row(i)[r.memory:])
		for j, v := range r.h.Row(i)[:nz] {
			gain.Set(i, j, -v)
		}
	}
	forwardRows(l, law.drive)
	forwardRows(l, gain)
	backRows(l, gain)
	copy(law.closed.Data, gain.Data)
	multiply(law.closed.View(nu, 0, r.nx, nz), s.plant, r.j.View(r.memory, 0, r.nx+nu, nz))
	return true
}

// findValue sets Pₖ = JᵀWJ + ΦᵀPₖ₊₁Φ. Unlike the usual form, this subtracts no large term from another,
// and an error in K enters only by its square. The rounding error of Pₖ₊₁ goes through Φ too, and each sum adds its terms.
func (r *regulator) findValue(k int) {
	nz, weight, value, next := r.nz(), r.stages[k].weight, r.laws[k].value, r.laws[k+1].value
	phi := r.laws[k].closed.View(r.nu-r.memory, 0, nz, nz)
	transpose(r.phiT, phi)
	transpose(r.jt, r.j)
	multiply(r.wj, weight, r.j)
	multiply(value, r.jt, r.wj)
	multiply(r.square, next, phi)
	addProduct(value, r.phiT, r.square)
	mat.MirrorLower(value)

	multiply(r.square, r.noise, phi)
	multiply(r.noise, r.phiT, r.square)
	r.addNoise(1, r.jt, r.rootsOf(weight))
	r.addNoise(1, r.phiT, r.rootsOf(next))

	// Φ is itself rounded by ε|F||J|. As K is optimal, that too enters only by its square.
	asm.MulTransVecTerms(r.work[:r.ns()], r.work[r.ns():], r.f.Data, r.f.Stride, r.rootsOf(next))
	r.addNoise(numeric.Epsilon, r.jt, r.work[r.ns():])
}

// rootsOf returns the roots of a weight's diagonal, whose products bound its entries.
func (r *regulator) rootsOf(w mat.Dense) []float64 {
	roots := r.roots[:w.Rows]
	for i := range roots {
		roots[i] = math.Sqrt(math.Abs(w.Data[i*w.Stride+i]))
	}
	return roots
}

// addNoise adds a share of the squares of |A|·roots to the diagonal.
func (r *regulator) addNoise(share float64, a mat.Dense, roots []float64) {
	terms := r.terms[:a.Rows]
	asm.MulVecTerms(r.work[:a.Rows], terms, a.Data, a.Stride, roots)
	for i, t := range terms {
		r.noise.Data[i*r.noise.Stride+i] += share * t * t
	}
}

// findFeedforward runs the recursion of the slope p of the cost from each stage on.
// As with the value, it takes p along the optimal step t, where a heavy weight meets only a small distance.
func (r *regulator) findFeedforward() {
	nx, nu, nz := r.nx, r.nu, r.nz()
	p, slope := r.roots[:nz], r.terms[:nu+nx]
	ofRate, w := r.work[:r.memory], r.work[nu:][:nu]
	clear(p)
	for k := r.horizon - 1; k >= 0; k-- {
		// The reference misses the dynamics by a defect, with which t begins.
		law, t := &r.laws[k], r.feedforward[r.u(k):][:nu+nx]
		defect := t[nu:]
		clear(t[:nu])
		mat.MulVec(defect, r.stages[k].plant, r.reference[r.x(k):][:nx+nu])
		subtract(defect, defect, r.reference[r.x(k+1):])
		asm.Axpy(1, r.offset(k), defect)
		r.rateSlope(ofRate, w, k)

		r.slopeAfter(slope, k, t, p, ofRate)
		mat.MulVec(w, law.drive, slope)
		numeric.Scale(-1, w)
		asm.AddMulTransVec(t, law.drive.Data, nu+nx, w)

		r.slopeAfter(slope, k, t, p, ofRate)
		weight, ofStage := r.stages[k].weight, r.work[nu:][:r.ns()]
		asm.MulTransVec(ofStage, weight.Data[nz*weight.Stride:], weight.Stride, t[:nu])
		asm.Axpy(1, ofStage[nz:], slope[:nu])
		mat.MulTransVec(p, law.closed, slope)
		asm.Axpy(1, ofStage[:nz], p)
		asm.Axpy(-1, ofRate, p[:r.memory])
	}
}

// slopeAfter sets the slope in (uₖ, xₖ₊₁), at t, of the cost from stage k + 1 on and of the reference's Δuₖ.
func (r *regulator) slopeAfter(slope []float64, k int, t, p, ofRate []float64) {
	z := r.nu - r.memory
	clear(slope[:z])
	mat.MulVec(slope[z:], r.laws[k+1].value, t[z:])
	asm.Axpy(1, p, slope[z:])
	asm.Axpy(1, ofRate, slope[:r.memory])
}

// simulate sets the values that follow from the model's start and the corrections of the first stages.
func (r *regulator) simulate(values, corrections []float64) {
	start, path := r.lower[:r.u(0)], values[:r.pathEnd()]
	copy(path, r.feedforward)
	subtract(path[:len(start)], start, r.reference)
	r.propagate(path, corrections)
	asm.Axpy(1, r.reference, path)
	copy(path, start)
	r.evaluate(values)
}

// propagate adds Tₖzₖ + Eₖwₖ to each stage of a path in turn.
func (r *regulator) propagate(path, corrections []float64) {
	nz, nu, width := r.nz(), r.nu, r.nu+r.nx
	path = path[r.z(0):]
	for k := range r.laws[:r.horizon] {
		law, next := &r.laws[k], path[nz:][:width]
		if len(corrections) > 0 {
			asm.AddMulTransVec(next, law.drive.Data, width, corrections[:nu])
			corrections = corrections[nu:]
		}
		asm.AddMulVec(next, nil, law.closed.Data, nz, path[:nz])
		path = path[width:]
	}
}
