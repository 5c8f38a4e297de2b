// Package qptest supports the tests of the solver. It has a checker that shares no arithmetic
// with the solver, and a generator of problems whose answers are known exactly.
package qptest

import (
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// noLimit is the magnitude from which a limit counts as missing.
const noLimit = 1e20

// Size returns the numbers of variables and rows of a valid problem.
func Size(p *ipm.Problem) (n, m int) {
	return max(len(p.Q), p.P.Cols, p.A.Cols, len(p.XLower), len(p.XUpper)), p.A.Rows
}

// Explicit returns a copy of a valid problem with nothing left implicit: no nil slice,
// no zero-value or padded matrix, and ±Inf for every missing limit.
func Explicit(p *ipm.Problem) *ipm.Problem {
	n, m := Size(p)
	q := make([]float64, n)
	copy(q, p.Q)
	return &ipm.Problem{
		P: explicitMatrix(p.P, n, n), Q: q, Offset: p.Offset, A: explicitMatrix(p.A, m, n),
		Lower: explicitLimits(p.Lower, m, -1), Upper: explicitLimits(p.Upper, m, +1),
		XLower: explicitLimits(p.XLower, n, -1), XUpper: explicitLimits(p.XUpper, n, +1),
	}
}

func explicitMatrix(a mat.Dense, rows, cols int) mat.Dense {
	full := mat.New(rows, cols, nil)
	for i := range a.Rows {
		copy(full.Row(i), a.Row(i))
	}
	return full
}

func explicitLimits(limits []float64, size, side int) []float64 {
	full := make([]float64, size)
	for i := range full {
		full[i] = math.Inf(side)
		if i < len(limits) && math.Abs(limits[i]) < noLimit {
			full[i] = limits[i]
		}
	}
	return full
}

func arrays(p *ipm.Problem) []*[]float64 {
	return []*[]float64{&p.P.Data, &p.Q, &p.A.Data, &p.Lower, &p.Upper, &p.XLower, &p.XUpper}
}

// Clone returns a copy of p, valid or not, that shares no memory with it.
func Clone(p *ipm.Problem) *ipm.Problem {
	c := *p
	for _, v := range arrays(&c) {
		*v = slices.Clone(*v)
	}
	return &c
}

// SameProblem reports whether two problems have the same shapes and the same bits.
func SameProblem(a, b *ipm.Problem) bool {
	shape := func(d mat.Dense) [3]int { return [3]int{d.Rows, d.Cols, d.Stride} }
	return shape(a.P) == shape(b.P) && shape(a.A) == shape(b.A) && sameFloat(a.Offset, b.Offset) &&
		slices.EqualFunc(arrays(a), arrays(b), func(u, v *[]float64) bool { return SameBits(*u, *v) })
}

// CloneResult returns a copy of r that outlives its solver's next call.
func CloneResult(r *ipm.Result) *ipm.Result {
	c := *r
	c.X, c.Y, c.Z = slices.Clone(r.X), slices.Clone(r.Y), slices.Clone(r.Z)
	c.Violation, c.XViolation = slices.Clone(r.Violation), slices.Clone(r.XViolation)
	return &c
}

// SameResult reports whether two results agree to the bit.
func SameResult(a, b *ipm.Result) bool {
	measures := func(r *ipm.Result) []float64 {
		return []float64{r.Objective, r.PrimalResidual, r.DualResidual, r.Gap}
	}
	return a.Status == b.Status && a.Iterations == b.Iterations && SameBits(measures(a), measures(b)) &&
		SameBits(a.X, b.X) && SameBits(a.Y, b.Y) && SameBits(a.Z, b.Z)
}

// SameBits reports whether two vectors agree to the bit, NaNs included.
func SameBits(a, b []float64) bool { return slices.EqualFunc(a, b, sameFloat) }

func sameFloat(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

// Sparse returns a valid problem in compressed rows. It shares the vectors with p.
// With keepZeros set, every entry of P and A is stored.
func Sparse(p *ipm.Problem, keepZeros bool) *ipm.SparseProblem {
	return &ipm.SparseProblem{
		P: compressed(p.P, keepZeros), Q: p.Q, Offset: p.Offset, A: compressed(p.A, keepZeros),
		Lower: p.Lower, Upper: p.Upper, XLower: p.XLower, XUpper: p.XUpper, Soft: p.Soft, XSoft: p.XSoft,
	}
}

func compressed(a mat.Dense, keepZeros bool) mat.Sparse {
	s := mat.Sparse{Rows: a.Rows, Cols: a.Cols, RowStart: []int32{0}}
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			if v != 0 || keepZeros {
				s.ColIndex, s.Data = append(s.ColIndex, int32(j)), append(s.Data, v)
			}
		}
		s.RowStart = append(s.RowStart, int32(len(s.Data)))
	}
	return s
}
