package qptest

import (
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
)

// WithSlacks returns the hard problem that a user would write for p's soft limits. Its variables are
// p's, and then a slack for each finite soft limit. Its rows are p's, and then one for each soft bound.
func WithSlacks(p *ipm.Problem) *ipm.Problem {
	n, m := Size(p)
	e := Explicit(p)
	lower, upper := limits(e)
	type slack struct {
		ipm.SoftLimit
		row  int
		sign float64
	}
	var slacks []slack
	var softBounds []int
	for i, s := range slices.Concat(p.Soft, p.XSoft) {
		k, row := s.Index, s.Index
		if i >= len(p.Soft) {
			k += m
			if !slices.Contains(softBounds, s.Index) {
				softBounds = append(softBounds, s.Index)
				e.Lower, e.Upper = append(e.Lower, lower[k]), append(e.Upper, upper[k])
				e.XLower[s.Index], e.XUpper[s.Index] = math.Inf(-1), math.Inf(1)
			}
			row = m + slices.Index(softBounds, s.Index)
		}
		if finite(upper[k]) && s.Side != ipm.Below {
			slacks = append(slacks, slack{s, row, -1})
		}
		if finite(lower[k]) && s.Side != ipm.Above {
			slacks = append(slacks, slack{s, row, 1})
		}
	}

	e.P, e.A = explicitMatrix(e.P, n+len(slacks), n+len(slacks)), explicitMatrix(e.A, len(e.Lower), n+len(slacks))
	for i, j := range softBounds {
		e.A.Set(m+i, j, 1)
	}
	for i, s := range slacks {
		e.P.Set(n+i, n+i, s.Quadratic)
		e.A.Set(s.row, n+i, s.sign)
		e.Q, e.XLower, e.XUpper = append(e.Q, s.Linear), append(e.XLower, 0), append(e.XUpper, math.Inf(1))
	}
	return e
}

// AllSoft returns a list that gives both limits of so many rows the same weights.
func AllSoft(count int, linear, quadratic float64) []ipm.SoftLimit {
	list := make([]ipm.SoftLimit, count)
	for i := range list {
		list[i] = ipm.SoftLimit{Index: i, Linear: linear, Quadratic: quadratic}
	}
	return list
}
