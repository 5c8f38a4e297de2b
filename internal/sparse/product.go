package sparse

import "math"

// In all products the destinations share no memory with the operands. The rows are short, so one
// index runs through all entries: to slice each row would cost more than its arithmetic.

// Mul sets dst ← Ax.
func (a *Matrix) Mul(dst, x []float64) {
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		sum := 0.0
		for ; k < int(end); k++ {
			sum += values[k] * x[columns[k]]
		}
		dst[i] = sum
	}
}

// MulTrans sets dst ← Aᵀy.
func (a *Matrix) MulTrans(dst, y []float64) {
	clear(dst)
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		yi := y[i]
		for ; k < int(end); k++ {
			dst[columns[k]] += values[k] * yi
		}
	}
}

// MulTerms sets dst ← Ax, and terms[i] ← Σⱼ|aᵢⱼxⱼ|.
func (a *Matrix) MulTerms(dst, terms, x []float64) {
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		var sum, size float64
		for ; k < int(end); k++ {
			product := values[k] * x[columns[k]]
			sum += product
			size += math.Abs(product)
		}
		dst[i], terms[i] = sum, size
	}
}

// MulTransTerms sets dst ← Aᵀy, and terms[j] ← Σᵢ|aᵢⱼyᵢ|.
func (a *Matrix) MulTransTerms(dst, terms, y []float64) {
	clear(dst)
	clear(terms)
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		yi := y[i]
		for ; k < int(end); k++ {
			j, product := columns[k], values[k]*yi
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
}

// Magnitudes sets dst to the magnitudes of the values, and adds the nonzeros of each row and column to its count.
func (a *Matrix) Magnitudes(dst, rowCount, colCount []float64) {
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		for ; k < int(end); k++ {
			dst[k] = math.Abs(values[k])
			if values[k] != 0 {
				rowCount[i]++
				colCount[columns[k]]++
			}
		}
	}
}

// Scale sets dst to the values (rowScale[i]·aᵢⱼ)·colScale[j]. dst may be a.Data.
func (a *Matrix) Scale(dst, rowScale, colScale []float64) {
	columns, values, k := a.ColIndex, a.Data[:len(a.ColIndex)], 0
	for i, end := range a.RowStart[1:] {
		scale := rowScale[i]
		for ; k < int(end); k++ {
			dst[k] = scale * values[k] * colScale[columns[k]]
		}
	}
}
