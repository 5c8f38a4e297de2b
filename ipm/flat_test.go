package ipm_test

import (
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// ½(x₀ − x₁)² − x₀ − x₁ falls along x₀ = x₁ as far as the bounds. At the start, the rounding of Px is larger than that slope.
func TestAFarStartOnAFlatDirectionIsNotTakenForTheOptimum(t *testing.T) {
	const bound = 1e18
	p := &ipm.Problem{P: rows(vec{1, -1}, vec{-1, 1}), Q: vec{-1, -1}, XLower: vec{0, 0}, XUpper: vec{bound, bound}}
	for _, far := range (vec{1e15, 1e16, 1e17}) {
		start, sparse := ipm.Start{X: vec{far, far}}, qptest.Sparse(p, false)
		r, err := newSolver(t, p, ipm.DefaultSettings()).SolveFrom(p, start)
		if err != nil || r.X[0] != bound || r.X[1] != bound {
			t.Errorf("dense, from %g: %v at %v, want the bounds", far, r.Status, r.X)
		}
		r, err = newSparseSolver(t, sparse, ipm.DefaultSettings()).SolveFrom(sparse, start)
		if err != nil || r.X[0] != bound || r.X[1] != bound {
			t.Errorf("sparse, from %g: %v at %v, want the bounds", far, r.Status, r.X)
		}
	}
}
