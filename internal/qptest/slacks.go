package qptest

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// WithSlacks returns a valid p with every row softened by hand: lower ≤ aᵀx + below − above ≤ upper.
// The slacks follow the variables, and each slack s ≥ 0 costs linear·s + ½·quadratic·s².
func WithSlacks(p *ipm.Problem, linear, quadratic float64) *ipm.Problem {
	n, m := Size(p)
	wide := n + 2*m
	padded := func(v []float64, missing, ofSlacks float64) []float64 {
		all := make([]float64, wide)
		for j := range all {
			all[j] = ofSlacks
			if j < n {
				all[j] = missing
			}
		}
		copy(all, v)
		return all
	}
	q := &ipm.Problem{
		P: mat.New(wide, wide, nil), Q: padded(p.Q, 0, linear), Offset: p.Offset,
		A: mat.New(m, wide, nil), Lower: p.Lower, Upper: p.Upper,
		XLower: padded(p.XLower, math.Inf(-1), 0), XUpper: padded(p.XUpper, math.Inf(1), math.Inf(1)),
	}
	for i := range p.P.Rows {
		copy(q.P.Row(i), p.P.Row(i))
	}
	for i := range m {
		below, above := n+2*i, n+2*i+1
		copy(q.A.Row(i), p.A.Row(i))
		q.A.Set(i, below, 1)
		q.A.Set(i, above, -1)
		q.P.Set(below, below, quadratic)
		q.P.Set(above, above, quadratic)
	}
	return q
}
