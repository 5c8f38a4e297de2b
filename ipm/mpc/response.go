package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// A response is the matrix G that tells how the regulator's corrections move the quantities that have limits.
// Its rows are in the order of their stages, and a stage depends on no later correction.
// So the top left corner of G serves the first stages.
type response struct {
	*regulator
	g      mat.Dense
	places []int // of the rows
	rows   []int // how many lie before each stage

	filled  int       // the stages whose rows are current
	window  mat.Dense // the response of (uₖ₋₁, xₖ, uₖ, xₖ₊₁) at the stage that is filled next
	version int       // of the matrices

	// The terms of a row bound the magnitudes that were summed to make an entry, and so its rounding.
	rowTerms, windowTerms []float64
	inputTerms            []float64 // the largest of each input at any filled stage
}

// list gives a row to each output, and to each entry of x, u and Δu that now has a limit or a price for passing one, at any stage.
func (r *response) list(regulator *regulator) {
	r.regulator = regulator
	var limited [Output][]bool
	for kind := range Output {
		limited[kind] = make([]bool, max(r.nx, r.nu))
		for k := range r.horizon + 1 {
			first, count := r.span(k, kind)
			for i := range count {
				limited[kind][i] = limited[kind][i] || r.isLimited(first+i) || r.isSoft(first+i)
			}
		}
	}
	r.rows = make([]int, r.horizon+2)
	for k := range r.horizon + 1 {
		for kind := range kinds {
			first, count := r.span(k, kind)
			for i := range count {
				if kind == Output || limited[kind][i] {
					r.places = append(r.places, first+i)
				}
			}
		}
		r.rows[k+1] = len(r.places)
	}
}

// corner returns the size of the part of G that serves some of the N + 1 stages.
func (r *response) corner(stages int) (rows, cols int) {
	return r.rows[stages], min(stages, r.horizon) * r.nu
}

func (r *response) allocate(stages int) {
	rows, cols := r.corner(stages)
	r.g, r.window = mat.New(rows, cols, nil), mat.New(2*(r.nu+r.nx), cols, nil)
	r.rowTerms, r.windowTerms, r.inputTerms = make([]float64, rows), make([]float64, r.window.Rows), make([]float64, r.nu)
}

// fill makes the rows of the first stages current. The regulator must be so.
func (r *response) fill(stages int) {
	if r.version != r.model.version.matrices {
		r.version, r.filled = r.model.version.matrices, 0
		clear(r.window.Data)
		clear(r.windowTerms)
		clear(r.inputTerms)
	}
	width := r.nu + r.nx
	for ; r.filled < stages; r.filled++ {
		k := r.filled
		if k < r.horizon {
			r.advance(k)
		}
		_, cols := r.corner(k + 1)
		for row := r.rows[k]; row < r.rows[k+1]; row++ {
			r.rowTerms[row] = r.fillRow(r.g.Row(row)[:cols], r.places[row])
		}
		copy(r.window.Data, r.window.Data[width*r.window.Stride:])
		copy(r.windowTerms, r.windowTerms[width:])
	}
}

// advance fills the second half of the window from the first.
func (r *response) advance(k int) {
	nx, nu, nz, width, law := r.nx, r.nu, r.nz(), r.nu+r.nx, &r.laws[k]
	z := r.window.View(nu-r.memory, 0, nz, k*nu)
	multiply(r.window.View(width, 0, width, k*nu), law.closed, z)
	transpose(r.window.View(width, k*nu, width, nu), law.drive)

	// A + BK has itself been rounded, so the terms of x go by way of u.
	sizes, terms := r.roots[:nz+nu], r.windowTerms[width:]
	for i := range nz {
		sizes[i] = asm.MaxAbs(z.Row(i))
	}
	asm.MulVecTerms(r.work[:nu], terms[:nu], law.closed.Data, nz, sizes[:nz])
	for i := range nu {
		terms[i] += asm.MaxAbs(r.window.Row(width + i)[k*nu:][:nu])
		sizes[nz+i], r.inputTerms[i] = terms[i], max(r.inputTerms[i], terms[i])
	}
	asm.MulVecTerms(r.work[:nx], terms[nu:], r.stages[k].plant.Data, width, sizes[r.memory:])
}

// fillRow returns the row's terms.
func (r *response) fillRow(row []float64, place int) float64 {
	x, u := r.nu, r.nu+r.nx // rows of the window
	k, kind, i := r.locate(place)
	switch kind {
	case State:
		copy(row, r.window.Row(x+i))
		return r.windowTerms[x+i]
	case Input:
		copy(row, r.window.Row(u+i))
		return r.windowTerms[u+i]
	case Rate:
		subtract(row, r.window.Row(u+i), r.window.Row(i))
		return r.windowTerms[u+i] + r.windowTerms[i]
	}
	coefficients := r.stages[k].outputs.Row(i)
	if k == r.horizon {
		coefficients = coefficients[:r.nx]
	}
	asm.MulTransVec(row, r.window.Data[x*r.window.Stride:], r.window.Stride, coefficients)
	return numeric.AbsDot(coefficients, r.windowTerms[x:][:len(coefficients)])
}
