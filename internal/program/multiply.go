package program

import "github.com/goqp/goqp/internal/asm"

// MulVec sets dst ← Ax.
func (a *Matrix) MulVec(dst, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
	case a.singles:
		mulSingles(dst, &a.Sparse, x)
	case a.Compressed:
		a.plan.Mul(dst, a.Sparse.Data, x)
	default:
		asm.MulVec(dst, a.Dense.Data, a.Dense.Stride, x)
	}
}

// MulTransVec sets dst ← Aᵀy.
func (a *Matrix) MulTransVec(dst, y []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
	case a.Compressed:
		a.plan.MulTrans(dst, a.Sparse.Data, y)
	default:
		asm.MulTransVec(dst, a.Dense.Data, a.Dense.Stride, y)
	}
}

// MulVecTerms sets dst ← Ax and terms ← |A||x|.
func (a *Matrix) MulVecTerms(dst, terms, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
		clear(terms)
	case a.singles:
		mulSinglesTerms(dst, terms, &a.Sparse, x)
	case a.Compressed:
		a.plan.MulTerms(dst, terms, a.Sparse.Data, x)
	default:
		asm.MulVecTerms(dst, terms, a.Dense.Data, a.Dense.Stride, x)
	}
}

// MulTransVecTerms sets dst ← Aᵀy and terms ← |A|ᵀ|y|.
func (a *Matrix) MulTransVecTerms(dst, terms, y []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
		clear(terms)
	case a.singles:
		clear(dst)
		clear(terms)
		addTransSinglesTerms(dst, terms, &a.Sparse, y)
	case a.Compressed:
		a.plan.MulTransTerms(dst, terms, a.Sparse.Data, y)
	default:
		asm.MulTransVecTerms(dst, terms, a.Dense.Data, a.Dense.Stride, y)
	}
}
