package benchgen

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// Decaying returns a problem with Pᵢⱼ = 0.3^|i−j|, or zero where that is below least, and a few active bounds.
func Decaying(n int, least float64) *ipm.Problem {
	p := &ipm.Problem{P: mat.New(n, n, nil), XLower: Filled(n, -2), XUpper: Filled(n, 2)}
	rng := random(1)
	for i := range n {
		p.Q = append(p.Q, rng.NormFloat64())
		for j := range n {
			entry := math.Pow(0.3, math.Abs(float64(i-j)))
			if entry >= least {
				p.P.Set(i, j, entry)
			}
		}
	}
	return p
}
