// Package chol factors a symmetric positive definite matrix in place as
// A = LLᵀ, and solves linear systems with the factor.
//
// Any size and stride will do. Nothing allocates, except the error of a failed
// [Factor]. A mismatched shape panics before anything is written.
package chol

import (
	"strconv"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A PivotError reports a matrix that is not positive definite, or not finite.
type PivotError struct {
	// Index is that of the first pivot, counted from 0, that was zero,
	// negative, infinite, NaN, or subnormal (below 2.2e-308).
	Index int
}

// Error names the pivot.
func (e *PivotError) Error() string {
	return "chol: matrix is not positive definite: pivot " + strconv.Itoa(e.Index) + " is not a positive finite number"
}

// Factor overwrites the lower triangle of the symmetric matrix A with L, where
// A = LLᵀ. It reads only that triangle, and uses the strict upper one as
// scratch space: what that holds before does not matter, and what it holds
// after is unspecified.
//
// The error is a [*PivotError], and a is then as [FactorLeading] leaves it.
func Factor(a mat.Dense) error {
	if k := FactorLeading(a); k < a.Rows {
		return &PivotError{Index: k}
	}
	return nil
}

// FactorLeading is [Factor] for callers that must not allocate even on failure.
// It returns the order k of the largest leading block that it factored, which
// is a.Rows on success and otherwise the index of the failing pivot. The first
// k rows then hold that block's factor, and the others are unspecified.
func FactorLeading(a mat.Dense) int {
	if a.Rows != a.Cols {
		panic(notSquare)
	}
	asm.CheckMatrix(a.Rows, a.Cols, a.Data, a.Stride)
	// rest is the n×n square that is still to be factored.
	n, rest := a.Rows, a.Data
	for {
		width := asm.PanelWidth(n)
		good := asm.FactorCorner(width, rest, a.Stride) // A₁₁ = L₁₁L₁₁ᵀ
		if good < width || width == n {
			return a.Rows - n + good
		}
		asm.EliminatePanel(n, rest, a.Stride) // L₂₁ = A₂₁L₁₁⁻ᵀ, and A₂₂ ← A₂₂ − L₂₁L₂₁ᵀ
		n, rest = n-width, rest[width*a.Stride+width:]
	}
}
