package mpc

import (
	"math"
	"slices"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

const (
	// maxDoublings reach 1e12 stages. Past that, rounding alone could make a mode decay that does not.
	maxDoublings = 40

	// riccatiPasses are one that solves the equation, and one that takes out what the doubling lost to rounding.
	riccatiPasses = 2

	// riccatiAccuracy is the share of √(PᵢᵢPⱼⱼ) by which one more stage may still change Pᵢⱼ.
	riccatiAccuracy = 1e-8
)

// Riccati returns the P for which ½xᵀPx is the least cost of the stage, repeated for ever with no limits.
// As Terminal.Q it makes a short horizon act like an endless one. It solves the discrete algebraic Riccati equation
//
//	P = Q + AᵀPA − (S + AᵀPB)(R + BᵀPB)⁻¹(S + AᵀPB)ᵀ
//
// and reads no other field. It is an error if Q sees a mode that neither decays nor is within the inputs' reach,
// if Q does not see a mode that grows, or if R + BᵀQB is singular.
func Riccati(s Stage) (mat.Dense, error) {
	if err := validatePlant(s.A, s.B); err != nil {
		return mat.Dense{}, err
	}
	nx := s.A.Rows
	if err := s.validateWeights(nx, s.B.Cols); err != nil {
		return mat.Dense{}, err
	}
	p := mat.New(nx, nx, nil)
	addSymmetric(p, 0, 0, 0.5, s.Q)
	for pass := 0; ; pass++ {
		closed, reach, defect, ok := s.linearizeRiccati(p)
		switch {
		case !ok:
			return mat.Dense{}, invalid("R + BᵀPB is not positive definite: some input costs nothing, or the weights are not convex")
		case pass == riccatiPasses && isNegligible(defect, p, riccatiAccuracy) && !grows(closed):
			return p, nil
		case pass == riccatiPasses || !addEndlessCost(p, closed, reach, defect):
			return mat.Dense{}, invalid("the Riccati equation has no stable solution: the inputs cannot reach a mode that does not decay, or Q does not see one that grows")
		}
	}
}

// linearizeRiccati returns the equation for what P lacks, Δ = defect + closedᵀΔ(I + reach·Δ)⁻¹closed.
// With H = R + BᵀPB and the feedback K of P, closed is A + BK and reach is BH⁻¹Bᵀ.
func (s *Stage) linearizeRiccati(p mat.Dense) (closed, reach, defect mat.Dense, ok bool) {
	nx, nu := s.B.Rows, s.B.Cols
	weight, plant := mat.New(nx+nu, nx+nu, nil), mat.New(nx, nx+nu, nil)
	addSymmetric(weight, 0, 0, 0.5, s.Q)
	addSymmetric(weight, nx, nx, 0.5, s.R)
	addSymmetric(weight, 0, nx, 1, s.S)
	setBeside(plant, nx, s.A, s.B)

	bt := transposed(s.B)
	h := product(product(bt, p), plant)
	addBlock(h, 0, 0, 1, weight.View(nx, 0, nu, nx+nu))
	l := h.View(0, nx, nu, nu)
	if chol.FactorLeading(l) < nu {
		return closed, reach, defect, false
	}
	feedback := mat.New(nx+nu, nx, nil) // [I; K]
	gain := feedback.View(nx, 0, nu, nx)
	addBlock(feedback, 0, 0, 1, identity(nx))
	addBlock(gain, 0, 0, -1, h.View(0, 0, nu, nx))
	forwardRows(l, gain)
	backRows(l, gain)
	forwardRows(l, bt)

	closed = product(plant, feedback)
	defect = product(transposed(closed), product(p, closed))
	addBlock(defect, 0, 0, -1, p)
	addProduct(defect, transposed(feedback), product(weight, feedback))
	return closed, product(transposed(bt), bt), defect, true
}

// addEndlessCost solves that equation by doubling the horizon until the cost h stops growing, and adds h to P.
// It reports whether that happened. It overwrites g and h.
func addEndlessCost(p, a, g, h mat.Dense) bool {
	n := p.Rows
	addSymmetric(p, 0, 0, 0.5, h)
	for range maxDoublings {
		// With W = I + GH: H ← H + AᵀHW⁻¹A, G ← G + AW⁻¹GAᵀ and A ← AW⁻¹A.
		w, solved := identity(n), mat.New(n, 2*n, nil)
		addProduct(w, g, h)
		setBeside(solved, n, a, g)
		eliminate(w, solved)
		wa, wg, at := solved.View(0, 0, n, n), solved.View(0, n, n, n), transposed(a)
		growth := product(at, product(h, wa))
		addSymmetric(h, 0, 0, 0.5, growth)
		addSymmetric(p, 0, 0, 0.5, growth)
		addSymmetric(g, 0, 0, 0.5, product(a, product(wg, at)))
		a = product(a, wa)
		if isNegligible(growth, p, numeric.Epsilon) {
			return true
		}
	}
	return false
}

// grows reports whether the powers of A do so exponentially.
func grows(a mat.Dense) bool {
	const squarings = 20 // a million stages, over which the rounding of a chain of integrators stays small
	for range squarings {
		a = product(a, a)
	}
	return !(asm.MaxAbs(a.Data) < hugeEntry)
}

// isNegligible reports whether P is finite, and no entry of the change passes a share of √(PᵢᵢPⱼⱼ).
func isNegligible(change, p mat.Dense, share float64) bool {
	for i := range p.Rows {
		for j, v := range change.Row(i) {
			if !(math.Abs(v) <= share*math.Sqrt(math.Abs(p.At(i, i)*p.At(j, j)))) {
				return false
			}
		}
	}
	return asm.MaxAbs(p.Data) < hugeEntry
}

// eliminate sets B ← A⁻¹B by Gauss-Jordan elimination with partial pivoting, and overwrites A.
// A singular A leaves numbers that are not finite.
func eliminate(a, b mat.Dense) {
	for j := range a.Rows {
		pivot := j
		for i := j; i < a.Rows; i++ {
			if math.Abs(a.At(i, j)) > math.Abs(a.At(pivot, j)) {
				pivot = i
			}
		}
		scale := 1 / a.At(pivot, j)
		for _, m := range [...]mat.Dense{a, b} {
			row := slices.Clone(m.Row(pivot))
			numeric.Scale(scale, row)
			copy(m.Row(pivot), m.Row(j))
			copy(m.Row(j), row)
		}
		for i := range a.Rows {
			if factor := -a.At(i, j); i != j {
				asm.Axpy(factor, a.Row(j), a.Row(i))
				asm.Axpy(factor, b.Row(j), b.Row(i))
			}
		}
	}
}

func product(a, b mat.Dense) mat.Dense {
	c := mat.New(a.Rows, b.Cols, nil)
	multiply(c, a, b)
	return c
}

func transposed(a mat.Dense) mat.Dense {
	t := mat.New(a.Cols, a.Rows, nil)
	transpose(t, a)
	return t
}
