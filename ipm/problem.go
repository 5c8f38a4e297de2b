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

	Soft  []SoftLimit // the limits of rows that may be passed; all others are hard
	XSoft []SoftLimit // the same for bounds
}

// A SoftLimit lets a row or a variable pass its limit. Passing it by v adds Linear·v + ½·Quadratic·v²
// to the objective. Neither weight may be negative, and with both at 0 the limit is passed for free.
//
// A limit with a linear weight holds exactly for as long as its multiplier stays below that.
// One with only a quadratic weight gives way a little whenever it is active.
//
// A list may name each limit once. To price the two sides of a row differently, give each an entry.
type SoftLimit struct {
	Index             int  // the row, or the variable
	Side              Side // which of its limits
	Linear, Quadratic float64
}

// A Side says in which direction a [SoftLimit] gives way.
type Side int

// The sides.
const (
	BothSides Side = iota
	Below          // the lower limit
	Above          // the upper limit
)

// SparseProblem is a [Problem] whose matrices are in compressed rows. A [mat.Builder] makes them.
// P needs both triangles, with the same pattern. Zeros may be stored.
type SparseProblem struct {
	P              mat.Sparse // n×n; the zero value gives a linear program
	Q              []float64
	Offset         float64
	A              mat.Sparse // m×n; the zero value gives no rows
	Lower, Upper   []float64
	XLower, XUpper []float64
	Soft, XSoft    []SoftLimit
}

// vectors are what the two forms of a problem have in common.
type vectors struct {
	q                            []float64
	offset                       float64
	lower, upper, xLower, xUpper []float64
	soft, xSoft                  []SoftLimit
}

func (p *Problem) vectors() vectors {
	return vectors{p.Q, p.Offset, p.Lower, p.Upper, p.XLower, p.XUpper, p.Soft, p.XSoft}
}

func (p *SparseProblem) vectors() vectors {
	return vectors{p.Q, p.Offset, p.Lower, p.Upper, p.XLower, p.XUpper, p.Soft, p.XSoft}
}

// variables takes n from the first field that tells it.
func (v *vectors) variables(pRows, aCols int) int {
	for _, n := range [...]int{pRows, aCols, len(v.q), len(v.xLower), len(v.xUpper)} {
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
