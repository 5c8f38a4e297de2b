package qptest

import (
	"math"
	"math/big"

	"github.com/goqp/goqp/mat"
)

// Sum adds numbers and products with no rounding, unless they overflow or underflow.
// The zero value is an empty sum.
type Sum struct {
	parts []float64 // their sum is the value; they do not overlap, and grow in magnitude
	bulk  float64   // Σ|term|, which bounds what rounding does to a plain evaluation
}

// Add adds x.
func (s *Sum) Add(x float64) {
	s.bulk += math.Abs(x)
	s.absorb(x)
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	if a == 0 || b == 0 {
		return
	}
	product := float64(a * b) // the conversion forbids fusing
	s.Add(product)
	if finite(product) {
		s.absorb(math.FMA(a, b, -product))
	}
}

// addScaled adds factor·t.
func (s *Sum) addScaled(factor float64, t *Sum) {
	bulk := s.bulk
	for _, part := range t.parts {
		s.AddProduct(factor, part)
	}
	s.bulk = bulk + math.Abs(factor)*t.bulk
}

// absorb carries x up through the parts, keeping the rounding error of each addition.
func (s *Sum) absorb(x float64) {
	if x == 0 {
		return
	}
	kept := s.parts[:0]
	for _, y := range s.parts {
		if math.Abs(x) < math.Abs(y) {
			x, y = y, x
		}
		total := x + y
		if lost := y - (total - x); lost != 0 && finite(total) {
			kept = append(kept, lost)
		}
		x = total
	}
	s.parts = append(kept, x)
}

// Value returns the sum, within one rounding.
func (s *Sum) Value() float64 {
	total := 0.0
	for i := len(s.parts) - 1; i >= 0; i-- {
		total += s.parts[i]
	}
	return total
}

// Bulk returns the sum of the terms' magnitudes.
func (s *Sum) Bulk() float64 { return s.bulk }

func dot(a, b []float64) *Sum {
	var s Sum
	for i := range a {
		s.AddProduct(a[i], b[i])
	}
	return &s
}

// times returns Ax.
func times(a mat.Dense, x []float64) []Sum {
	product := make([]Sum, a.Rows)
	for i := range product {
		product[i] = *dot(a.Row(i), x)
	}
	return product
}

// transposeTimes returns Aᵀy.
func transposeTimes(a mat.Dense, y []float64) []Sum {
	product := make([]Sum, a.Cols)
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			product[j].AddProduct(v, y[i])
		}
	}
	return product
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Semidefinite reports whether the symmetric part of the finite matrix P + shift·I is positive
// semidefinite. It eliminates in rational arithmetic, which is exact and suits small sizes.
// Given normals, it asks that only of the directions that are orthogonal to them.
func Semidefinite(p mat.Dense, shift float64, normals ...[]float64) bool {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	n := p.Rows
	a := make([][]*big.Rat, n) // the lower triangle of P + Pᵀ + 2·shift·I
	for i := range n {
		for j := range i + 1 {
			entry := exact(p.Row(i)[j])
			a[i] = append(a[i], entry.Add(entry, exact(p.Row(j)[i])))
		}
		a[i][i].Add(a[i][i], exact(shift)).Add(a[i][i], exact(shift))
	}
	const pastAnyRatio = 20000 // bits: beside this weight, a few float64s multiplied are nothing
	weight := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), pastAnyRatio))
	for _, normal := range normals {
		for i := range n {
			for j := range i + 1 {
				term := new(big.Rat).Mul(exact(normal[i]), exact(normal[j]))
				a[i][j].Add(a[i][j], term.Mul(term, weight))
			}
		}
	}
	for k := range n {
		if a[k][k].Sign() < 0 {
			return false
		}
		for i := k + 1; i < n; i++ {
			if a[i][k].Sign() == 0 {
				continue
			}
			if a[k][k].Sign() == 0 {
				return false
			}
			ratio := new(big.Rat).Quo(a[i][k], a[k][k])
			for j := k + 1; j <= i; j++ {
				a[i][j].Sub(a[i][j], new(big.Rat).Mul(ratio, a[j][k]))
			}
		}
	}
	return true
}
