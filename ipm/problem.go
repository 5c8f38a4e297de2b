package ipm

import "github.com/goqp/goqp/mat"

// Problem is the convex quadratic program
//
//	minimize    ½xᵀPx + Qᵀx + Offset
//	subject to  Lower ≤ Ax ≤ Upper,  XLower ≤ x ≤ XUpper
//
// with n variables and m rows. A nil slice of limits, an infinite limit or a magnitude
// from 1e20 up means no limit; with the wrong sign, such as a Lower of +Inf, it is refused as
// a limit that nothing can meet. Equal limits make an equality.
// The solver never writes to a Problem.
type Problem struct {
	P              mat.Dense // n×n, symmetric positive semidefinite, both triangles filled; the zero value gives a linear program
	Q              []float64 // n; nil gives zeros
	Offset         float64
	A              mat.Dense // m×n, a constraint in each row; the zero value gives none
	Lower, Upper   []float64 // m
	XLower, XUpper []float64 // n
}

// variables takes n from the first field that tells it.
func (p *Problem) variables() int {
	for _, n := range [...]int{p.P.Rows, p.A.Cols, len(p.Q), len(p.XLower), len(p.XUpper)} {
		if n > 0 {
			return n
		}
	}
	return 0
}

// Start is a guess at the solution, such as the result of a similar problem.
// It need not be feasible, any field may be nil, and it may share memory with a [Result].
type Start struct {
	X, Y, Z []float64 // as in Result
	Slack   []float64 // m, each row's distance from its limits; nil takes it from X
}
