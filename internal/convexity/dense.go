package convexity

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// The tests in this file factor the caller's own P densely, and need no scaled program.
// The active-set steps go on to use the factor.

const (
	// leastPivot is the least share of its diagonal entry that a pivot of P must keep to be of use.
	leastPivot = 1e-15
	// definitePivot is the share that it keeps if P has no direction that is flat within rounding.
	definitePivot = 1e-10
)

// Factor sets l to the Cholesky factor of P and diagonal to P's own, and reports whether it could.
// P is then convex or definite.
func (t *Test) Factor(l mat.Dense, diagonal []float64) bool {
	p := &t.scaling.Given.P
	p.CopyDiagonal(diagonal)
	for _, entry := range diagonal {
		if !(entry > 0) {
			return false
		}
	}
	p.CopyLower(l)
	if chol.FactorLeading(l) < l.Rows {
		return false
	}
	level := Definite
	for j, entry := range diagonal {
		root := l.Data[j*(l.Stride+1)]
		if root*root < leastPivot*entry {
			return false
		}
		if root*root < definitePivot*entry {
			level = Convex
		}
	}
	t.level = level
	return true
}

// IsDefiniteAlong reports whether P is known to be definite, and a point with the given xᵀPx and terms bears that out.
// Small pivots early in a factorization can make a later one of nothing but rounding, and x then runs off along a flat direction.
func (t *Test) IsDefiniteAlong(xPx, terms float64) bool {
	return t.level == Definite && xPx > definitePivot*terms
}

// IsSemidefinite reports whether P is convex within rounding. It overwrites l, and sets diagonal
// to that of P with the largest entry in place of each zero.
func (t *Test) IsSemidefinite(l mat.Dense, diagonal []float64) bool {
	g := t.scaling.Given
	g.P.CopyDiagonal(diagonal)
	largest := asm.MaxAbs(diagonal)
	for j, entry := range diagonal {
		if entry > 0 {
			continue
		}
		if asm.MaxAbs(g.P.Row(j).Values) != 0 {
			return false
		}
		diagonal[j] = largest
	}
	if !FactorShifted(l, &g.P, g.CurvatureRounding(), diagonal) {
		return false
	}
	t.level = max(t.level, Convex)
	return true
}

// FactorShifted sets l to the Cholesky factor of p + share·diag(diagonal), and reports whether it could.
func FactorShifted(l mat.Dense, p *program.Matrix, share float64, diagonal []float64) bool {
	p.CopyLower(l)
	for j, entry := range diagonal {
		l.Data[j*(l.Stride+1)] += share * entry
	}
	return chol.FactorLeading(l) == l.Rows
}
