package qptest

import (
	"math"

	"github.com/goqp/goqp/ipm"
)

// WithSlacks returns the hard problem that a user would write for p's soft limits. Its variables are
// p's, and then a slack for each finite soft limit. Its rows are p's, and then one for each soft bound.
func WithSlacks(p *ipm.Problem) *ipm.Problem {
	n, m := Size(p)
	e := Explicit(p)
	lower, upper := limits(e)
	weights := func(rows, bounds []float64) []float64 {
		all := make([]float64, m+n)
		copy(all, rows)
		copy(all[m:], bounds)
		return all
	}
	linear, quadratic := weights(p.Penalty.Linear, p.XPenalty.Linear), weights(p.Penalty.Quadratic, p.XPenalty.Quadratic)

	type slack struct {
		k, row int
		sign   float64
	}
	var slacks []slack
	var softBounds []int
	for k := range lower {
		if linear[k] == 0 && quadratic[k] == 0 {
			continue
		}
		row := k
		if k >= m {
			row = len(e.Lower)
			softBounds = append(softBounds, k-m)
			e.Lower, e.Upper = append(e.Lower, lower[k]), append(e.Upper, upper[k])
			e.XLower[k-m], e.XUpper[k-m] = math.Inf(-1), math.Inf(1)
		}
		if finite(upper[k]) {
			slacks = append(slacks, slack{k, row, -1})
		}
		if finite(lower[k]) {
			slacks = append(slacks, slack{k, row, 1})
		}
	}

	e.P, e.A = explicitMatrix(e.P, n+len(slacks), n+len(slacks)), explicitMatrix(e.A, len(e.Lower), n+len(slacks))
	for i, j := range softBounds {
		e.A.Set(m+i, j, 1)
	}
	for i, s := range slacks {
		e.P.Set(n+i, n+i, quadratic[s.k])
		e.A.Set(s.row, n+i, s.sign)
		e.Q, e.XLower, e.XUpper = append(e.Q, linear[s.k]), append(e.XLower, 0), append(e.XUpper, math.Inf(1))
	}
	return e
}
