package large

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

var inf = math.Inf(1)

// term is a coefficient of the variable with that index.
type term struct {
	index       int
	coefficient float64
}

// draft is a model as it is being written. Its P is diagonal.
type draft struct {
	vectors   ipm.SparseProblem
	curvature []float64
	rows      [][]term
	plan      []float64 // a feasible point
}

func (d *draft) variable(lower, upper, planned float64) int {
	v := &d.vectors
	v.XLower, v.XUpper, v.Q = append(v.XLower, lower), append(v.XUpper, upper), append(v.Q, 0)
	d.curvature, d.plan = append(d.curvature, 0), append(d.plan, planned)
	return len(d.plan) - 1
}

// cost sets the cost of variable j to price·x + ½·curvature·x².
func (d *draft) cost(j int, price, curvature float64) {
	d.vectors.Q[j], d.curvature[j] = price, curvature
}

func (d *draft) constrain(lower, upper float64, terms ...term) {
	v := &d.vectors
	v.Lower, v.Upper, d.rows = append(v.Lower, lower), append(v.Upper, upper), append(d.rows, terms)
}

// balance equates each sum to its value under the plan, as plain float64 adds it up.
func (d *draft) balance(sums [][]term) {
	for _, terms := range sums {
		total := 0.0
		for _, t := range terms {
			total += t.coefficient * d.plan[t.index]
		}
		d.constrain(total, total, terms...)
	}
}

func (d *draft) problem() *ipm.SparseProblem {
	n := len(d.plan)
	hessian, rows := mat.NewBuilder(n, n), mat.NewBuilder(len(d.rows), n)
	for j, curvature := range d.curvature {
		if curvature != 0 {
			hessian.Add(j, j, curvature)
		}
	}
	for i, terms := range d.rows {
		for _, t := range terms {
			rows.Add(i, t.index, t.coefficient)
		}
	}
	p := d.vectors
	p.P, p.A = built(hessian), built(rows)
	return &p
}

// built panics on an entry out of range, which only a mistake in a generator can add.
func built(b *mat.Builder) mat.Sparse {
	a, err := b.Build()
	if err != nil {
		panic(err)
	}
	return a
}
