package models

import "math"

var inf = math.Inf(1)

func dot(a, b []float64) float64 {
	total := 0.0
	for i := range a {
		total += a[i] * b[i]
	}
	return total
}

func largestMagnitude(v []float64) float64 {
	largest := 0.0
	for _, entry := range v {
		largest = max(largest, math.Abs(entry))
	}
	return largest
}

// combined returns u + factor·v.
func combined(u []float64, factor float64, v []float64) []float64 {
	w := make([]float64, len(u))
	for i := range w {
		w[i] = u[i] + factor*v[i]
	}
	return w
}

func scaled(factor float64, v []float64) []float64 {
	return combined(make([]float64, len(v)), factor, v)
}

func repeated(n int, value float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = value
	}
	return v
}

func zeroMatrix(rows, cols int) [][]float64 {
	a := make([][]float64, rows)
	for i := range a {
		a[i] = make([]float64, cols)
	}
	return a
}

func times(a [][]float64, x []float64) []float64 {
	product := make([]float64, len(a))
	for i, row := range a {
		product[i] = dot(row, x)
	}
	return product
}

func matrixProduct(a, b [][]float64) [][]float64 {
	product := zeroMatrix(len(a), len(b[0]))
	for i, row := range a {
		for k, v := range row {
			product[i] = combined(product[i], v, b[k])
		}
	}
	return product
}

// printed rounds v to that many decimal places, as a spreadsheet shows it.
func printed(v float64, places int) float64 {
	return math.Round(v*math.Pow10(places)) / math.Pow10(places)
}
