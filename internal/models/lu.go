package models

import "math"

// balancePasses each halve the logarithm of a row's imbalance, so that 100 decades come to less than a factor of 2.
const balancePasses = 10

// balancedLU holds the LU factors, with partial pivoting, of DKD for a symmetric K and a diagonal D.
type balancedLU struct {
	factors [][]float64
	scale   []float64 // D
	order   []int     // the row of K behind each row of the factors
}

// factorBalanced overwrites k. A singular k gives solutions that are not finite.
func factorBalanced(k [][]float64) balancedLU {
	f := balancedLU{factors: k, scale: balance(k), order: make([]int, len(k))}
	for i := range k {
		f.order[i] = i
	}
	for c := range k {
		pivot := c
		for i := c; i < len(k); i++ {
			if math.Abs(k[i][c]) > math.Abs(k[pivot][c]) {
				pivot = i
			}
		}
		k[c], k[pivot] = k[pivot], k[c]
		f.order[c], f.order[pivot] = f.order[pivot], f.order[c]
		for _, below := range k[c+1:] {
			below[c] /= k[c][c]
			for j := c + 1; j < len(k); j++ {
				below[j] -= below[c] * k[c][j]
			}
		}
	}
	return f
}

// balance scales rows and columns alike by powers of two, until each has a largest entry near 1.
func balance(k [][]float64) (scale []float64) {
	scale = repeated(len(k), 1)
	step := make([]float64, len(k))
	for range balancePasses {
		for i, row := range k {
			largest := 0.0
			for _, entry := range row {
				largest = max(largest, math.Abs(entry))
			}
			_, exponent := math.Frexp(largest)
			step[i] = math.Ldexp(1, -exponent/2)
			scale[i] *= step[i]
		}
		for i, row := range k {
			for j := range row {
				row[j] *= step[i] * step[j]
			}
		}
	}
	return scale
}

func (f balancedLU) solve(b []float64) []float64 {
	x := make([]float64, len(b))
	for i, from := range f.order {
		x[i] = f.scale[from]*b[from] - dot(f.factors[i][:i], x)
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] = (x[i] - dot(f.factors[i][i+1:], x[i+1:])) / f.factors[i][i]
	}
	for i := range x {
		x[i] *= f.scale[i]
	}
	return x
}
