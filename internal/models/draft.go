package models

import (
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// curvature is what a model's author knows of its P.
type curvature int

const (
	convex            curvature = iota // a draw that rounding has made indefinite is beyond float64's reach
	singular                           // semidefinite on paper, and so indefinite by rounding
	pinned                             // indefinite only along fixed variables or the normals of equalities
	saddle                             // possibly indefinite, over a small box with no rows
	singularInFloat32                  // singular, with P rounded to float32; every variable has two bounds
)

// term is a coefficient of the variable with that index.
type term struct {
	index       int
	coefficient float64
}

// over pairs variables with coefficients.
func over(variables []int, coefficients []float64) []term {
	terms := make([]term, len(variables))
	for k, j := range variables {
		terms[k] = term{j, coefficients[k]}
	}
	return terms
}

func total(variables []int) []term { return over(variables, repeated(len(variables), 1)) }

type variable struct {
	lower, upper, price float64
	unit                float64   // in which a user reads it
	relative            bool      // it is read to its leading digits once it is past the unit
	hessian             []float64 // its row of P, up to the diagonal
}

type row struct {
	lower, upper float64
	terms        []term
	implied      bool // an equality that follows from the others on paper, though not after rounding
}

// draft is a model as it is being written, in plain float64 as a user's program would.
type draft struct {
	variables []variable
	rows      []row
	curvature curvature

	degenerate   bool // the normals of the active limits may be dependent, though no row is marked as implied
	wholeEntries bool // the whole numbers in A are exact, as counts and signs are
}

func (d *draft) manyMultipliers() bool {
	return d.degenerate || slices.ContainsFunc(d.rows, func(r row) bool { return r.implied })
}

func (d *draft) variable(lower, upper, unit float64) int {
	j := len(d.variables)
	d.variables = append(d.variables, variable{lower: lower, upper: upper, unit: unit, hessian: make([]float64, j+1)})
	return j
}

func (d *draft) vector(n int, lower, upper, unit float64) []int {
	indices := make([]int, n)
	for k := range indices {
		indices[k] = d.variable(lower, upper, unit)
	}
	return indices
}

func (d *draft) readRelatively(variables ...int) {
	for _, j := range variables {
		d.variables[j].relative = true
	}
}

func (d *draft) constrain(lower, upper float64, terms ...term) {
	d.rows = append(d.rows, row{lower: lower, upper: upper, terms: terms})
}

func (d *draft) equate(value float64, terms ...term) { d.constrain(value, value, terms...) }

// charge adds a linear cost.
func (d *draft) charge(terms ...term) {
	for _, t := range terms {
		d.variables[t.index].price += t.coefficient
	}
}

// bend adds to the entries (i, j) and (j, i) of P.
func (d *draft) bend(i, j int, value float64) { d.variables[max(i, j)].hessian[min(i, j)] += value }

// track adds the cost ½·weight·(Σ terms − target)² without its constant. No variable may appear twice.
func (d *draft) track(weight, target float64, terms ...term) {
	for k, s := range terms {
		d.variables[s.index].price -= weight * target * s.coefficient
		for _, t := range terms[:k+1] {
			d.bend(s.index, t.index, weight*s.coefficient*t.coefficient)
		}
	}
}

// damp adds the cost ½·weight·‖x‖².
func (d *draft) damp(weight float64, variables ...int) {
	for _, j := range variables {
		d.bend(j, j, weight)
	}
}

// problem leaves nothing implicit.
func (d *draft) problem() *ipm.Problem {
	n := len(d.variables)
	p := &ipm.Problem{P: mat.New(n, n, nil), A: mat.New(len(d.rows), n, nil)}
	for j, v := range d.variables {
		p.Q, p.XLower, p.XUpper = append(p.Q, v.price), append(p.XLower, v.lower), append(p.XUpper, v.upper)
		for k, entry := range v.hessian {
			p.P.Row(j)[k], p.P.Row(k)[j] = entry, entry
		}
	}
	for i, r := range d.rows {
		p.Lower, p.Upper = append(p.Lower, r.lower), append(p.Upper, r.upper)
		for _, t := range r.terms {
			p.A.Row(i)[t.index] += t.coefficient
		}
	}
	return p
}
