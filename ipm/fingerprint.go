package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A fingerprint knows P and A again by their products with fixed vectors. A change that leaves every
// bit of those alone is within its row's rounding. Verification covers that much, except that a point
// can verify on a P that is no longer convex. So P's vector is in the units in which convexity is judged.
type fingerprint struct {
	zeroP    bool
	blind    bool // a change of P could hide in the rounding of its product, so the slower checksum is used
	checksum uint64
	ofP      probe
	ofA      probe
}

// swamping is well above the 16 that the vector and the rough roots can make of an entry of 1.
const swamping = 100

// A probe is a fixed vector, and a matrix's product with it then and now.
type probe struct{ vector, then, now []float64 }

func (r *probe) carve(rows, cols int, room *arena.Arena) {
	r.vector, r.then, r.now = room.Floats(cols), room.Floats(rows), room.Floats(rows)
}

func (f *fingerprint) carve(n, m int, room *arena.Arena) {
	f.ofP.carve(n, n, room)
	f.ofA.carve(m, n, room)

	// These are numbers from 1 to 2 with no simple relation among them.
	for j := range f.ofA.vector {
		state := uint64(j+1) * numeric.GoldenRatio
		f.ofA.vector[j] = 1 + float64((state^state>>29)*state>>11)*numeric.Epsilon
	}
}

// take records the matrices of g. With copies set, those that are compressed are the solver's own, and need no record.
func (f *fingerprint) take(g *program.Program, zeroP, copies bool) {
	f.zeroP, f.blind = zeroP, false
	if !(copies && g.A.Compressed) {
		g.A.MulVec(f.ofA.then, f.ofA.vector)
	}
	if copies && g.P.Compressed {
		return
	}
	r, fixed := &f.ofP, f.ofA.vector[:g.N]
	g.P.CopyDiagonal(r.now)
	vector, diagonal, products := r.vector[:len(fixed)], r.now[:len(fixed)], r.then[:len(fixed)]
	for j, entry := range diagonal {
		vector[j] = fixed[j] * numeric.RoughInverseRoot(entry)
	}
	mulSymmetric(products, &g.P, vector)
	// In these units no entry of a convex P is much above 1. Larger ones would swamp the rest of their rows.
	most := swamping * float64(g.N)
	for j, product := range products {
		if math.Abs(product)*vector[j] > most || diagonal[j] == 0 && product != 0 {
			f.blind, f.checksum = true, g.P.Checksum()
			return
		}
	}
}

func (f *fingerprint) knowsP(p *program.Matrix) bool {
	if f.zeroP || p.Rows == 0 {
		return f.zeroP && p.MaxAbs() == 0
	}
	if f.blind {
		return p.Checksum() == f.checksum
	}
	r := &f.ofP
	mulSymmetric(r.now, p, r.vector)
	return asm.Equal(r.now, r.then) && numeric.Finite(asm.MaxAbs(r.now))
}

// mulSymmetric sets dst to the product of x with p or with its transpose, which serves as well here.
// A whole matrix takes a third fewer instructions that way, as no sum runs across a vector.
func mulSymmetric(dst []float64, p *program.Matrix, x []float64) {
	if p.Compressed {
		p.MulVec(dst, x)
	} else {
		p.MulTransVec(dst, x)
	}
}

func (f *fingerprint) knowsA(a *program.Matrix) bool {
	r := &f.ofA
	a.MulVec(r.now, r.vector)
	return asm.Equal(r.now, r.then)
}

// knowsDenseP is knowsP for a dense matrix. known is a compressed copy of the last one, or is made to refer to this one.
func (f *fingerprint) knowsDenseP(known *program.Matrix, p *mat.Dense) bool {
	if known.Compressed {
		return known.IsCopyOf(p)
	}
	known.SetWhole(p)
	return f.knowsP(known)
}

func (f *fingerprint) knowsDenseA(known *program.Matrix, a *mat.Dense) bool {
	if known.Compressed {
		return known.IsCopyOf(a)
	}
	known.SetWhole(a)
	return f.knowsA(known)
}
