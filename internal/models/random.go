package models

import (
	"math"
	"math/rand/v2"
)

// source draws a model's parameters.
type source struct{ *rand.Rand }

// count draws an integer from low to high, both included, and favours the low end.
func (r source) count(low, high int) int {
	return min(high, int(r.decades(float64(low), float64(high+1))))
}

// countOrRarely is count, but for one time in 25, when it is large. Large models take the most time.
func (r source) countOrRarely(low, high, large int) int {
	if r.IntN(25) == 0 {
		return large
	}
	return r.count(low, high)
}

func (r source) between(low, high float64) float64 { return low + (high-low)*r.Float64() }

// decades draws a positive number whose logarithm is uniform.
func (r source) decades(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }

func (r source) chance(p float64) bool { return r.Float64() < p }

func (r source) sign() float64 { return float64(2*r.IntN(2) - 1) }

func (r source) normals(n int, deviation float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = deviation * r.NormFloat64()
	}
	return v
}

// orthonormal draws count orthonormal vectors of length n.
func (r source) orthonormal(count, n int) [][]float64 {
	var basis [][]float64
	for range count {
		v := r.normals(n, 1)
		for _, earlier := range basis {
			v = combined(v, -dot(v, earlier), earlier)
		}
		basis = append(basis, scaled(1/math.Sqrt(dot(v, v)), v))
	}
	return basis
}

// conditioned draws a tall matrix whose singular values fall evenly, in their logarithm, from 1 to 1/condition.
func (r source) conditioned(rows, cols int, condition float64) [][]float64 {
	left, right := r.orthonormal(cols, rows), r.orthonormal(cols, cols)
	a := zeroMatrix(rows, cols)
	for k := range cols {
		singular := math.Pow(condition, -float64(k)/float64(cols-1))
		for i := range a {
			a[i] = combined(a[i], singular*left[k][i], right[k])
		}
	}
	return a
}
