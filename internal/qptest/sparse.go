package qptest

import (
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// CheckSparse is [Check] for a problem that is known to have an optimum, and that is too large to hold densely.
// The problem has all of Q, and no soft limits.
func CheckSparse(p *ipm.SparseProblem, settings ipm.Settings, r *ipm.Result, err error) Verdict {
	n, m := len(p.Q), p.A.Rows
	if form := checkForm(n, m, r, err); form.Outcome != Passed {
		return form
	}
	switch r.Status {
	case ipm.Optimal:
	case ipm.Inaccurate, ipm.IterationLimit, ipm.TimeLimit, ipm.NumericalFailure, ipm.Stopped:
		return verdict(Missed, "%v", r.Status)
	default:
		return verdict(Wrong, "%v, but known as optimal", r.Status)
	}
	vectors := &ipm.Problem{
		Q: p.Q, Offset: p.Offset,
		Lower: explicitLimits(p.Lower, m, -1), Upper: explicitLimits(p.Upper, m, +1),
		XLower: explicitLimits(p.XLower, n, -1), XUpper: explicitLimits(p.XUpper, n, +1),
	}
	aty := make([]Sum, n)
	for i, y := range r.Y {
		columns, values := p.A.Row(i)
		for k, j := range columns {
			aty[j].AddProduct(values[k], y)
		}
	}
	e := evaluateProducts(vectors, sparseTimes(p.P, n, r.X), sparseTimes(p.A, m, r.X), aty, r.X, r.Y, r.Z)
	return checkOptimum(e, Truth{}, settings, r)
}

// Gradient returns Px + Q, with no rounding but the last.
func Gradient(p *ipm.SparseProblem, x []float64) []float64 {
	gradient := make([]float64, len(x))
	for j, s := range sparseTimes(p.P, len(x), x) {
		s.Add(p.Q[j])
		gradient[j] = s.Value()
	}
	return gradient
}

// sparseTimes returns Ax with that many entries, which are zeros if A is the zero value.
func sparseTimes(a mat.Sparse, rows int, x []float64) []Sum {
	product := make([]Sum, rows)
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			product[i].AddProduct(values[k], x[j])
		}
	}
	return product
}
