package program

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// MulVec sets dst ← Ax.
func (a *Matrix) MulVec(dst, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
	case !a.Compressed:
		asm.MulVec(dst, a.Dense.Data, a.Dense.Stride, x)
	default:
		start, columns, values, k := a.Sparse.RowStart[1:][:len(dst)], a.Sparse.ColIndex, a.Sparse.Data[:len(a.Sparse.ColIndex)], 0
		for i, end := range start {
			sum := 0.0
			for ; k < int(end); k++ {
				sum += values[k] * x[columns[k]]
			}
			dst[i] = sum
		}
	}
}

// MulTransVec sets dst ← Aᵀy.
func (a *Matrix) MulTransVec(dst, y []float64) {
	if a.Rows > 0 && !a.Compressed {
		asm.MulTransVec(dst, a.Dense.Data, a.Dense.Stride, y)
		return
	}
	clear(dst)
	columns, values, k := a.Sparse.ColIndex, a.Sparse.Data[:len(a.Sparse.ColIndex)], 0
	for i, yi := range y[:a.Rows] {
		for end := int(a.Sparse.RowStart[i+1]); k < end; k++ {
			dst[columns[k]] += values[k] * yi
		}
	}
}

// MulVecTerms sets dst ← Ax and terms ← |A||x|.
func (a *Matrix) MulVecTerms(dst, terms, x []float64) {
	switch {
	case a.Rows == 0:
		clear(dst)
		clear(terms)
	case !a.Compressed:
		asm.MulVecTerms(dst, terms, a.Dense.Data, a.Dense.Stride, x)
	default:
		start, columns, values, k := a.Sparse.RowStart[1:][:len(dst)], a.Sparse.ColIndex, a.Sparse.Data[:len(a.Sparse.ColIndex)], 0
		for i, end := range start {
			var sum, magnitudes float64
			for ; k < int(end); k++ {
				product := values[k] * x[columns[k]]
				sum += product
				magnitudes += math.Abs(product)
			}
			dst[i], terms[i] = sum, magnitudes
		}
	}
}

// MulTransVecTerms sets dst ← Aᵀy and terms ← |A|ᵀ|y|.
func (a *Matrix) MulTransVecTerms(dst, terms, y []float64) {
	if a.Rows > 0 && !a.Compressed {
		asm.MulTransVecTerms(dst, terms, a.Dense.Data, a.Dense.Stride, y)
		return
	}
	clear(dst)
	clear(terms)
	for i, yi := range y[:a.Rows] {
		if yi == 0 {
			continue
		}
		columns, values := a.Sparse.Row(i)
		for k, j := range columns {
			product := values[k] * yi
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
}
