package mpctest

import "github.com/goqp/goqp/mat"

func ones(n int) []float64 { return vectorOr(nil, nil, n, 1) }

func inverses(v []float64) (w []float64) {
	for _, x := range v {
		w = append(w, 1/x)
	}
	return w
}

func scaled(scale float64, v []float64) (w []float64) {
	for _, x := range v {
		w = append(w, scale*x)
	}
	return w
}

func sum(vectors ...[]float64) []float64 {
	total := make([]float64, len(vectors[0]))
	for _, v := range vectors {
		for i, x := range v {
			total[i] += x
		}
	}
	return total
}

func times(a mat.Dense, x []float64) []float64 {
	y := make([]float64, a.Rows)
	for i := range y {
		for j, v := range a.Row(i) {
			y[i] += v * x[j]
		}
	}
	return y
}

func addOuter(a mat.Dense, scale float64, left, right []float64) {
	for i, l := range left {
		for j, r := range right {
			a.Row(i)[j] += scale * l * r
		}
	}
}
