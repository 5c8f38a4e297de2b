package ipm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// [1 2; 2 3] has the determinant −1, and [1 2; 2 5] has 1.
func TestATinySparsePIsJudgedByItsDeterminant(t *testing.T) {
	for exponent := -300; exponent <= 0; exponent += 20 {
		for _, q := range (vec{0, 1, 1e90}) {
			s := math.Pow10(exponent)
			p := &ipm.Problem{P: rows(vec{s, 2 * s}, vec{2 * s, 3 * s}), Q: vec{q, q}, XLower: vec{0, 0}, XUpper: vec{1, 1}}
			if r, _ := ipm.SolveSparse(qptest.Sparse(p, false)); r.Status != ipm.Nonconvex {
				t.Errorf("s = %g, Q = %g: %v with an indefinite P", s, q, r.Status)
			}
			p.P.Set(1, 1, 5*s)
			if r, err := ipm.SolveSparse(qptest.Sparse(p, false)); err != nil || q > 0 && !slices.Equal(r.X, p.XLower) {
				t.Errorf("s = %g, Q = %g: %v at %v, want 0", s, q, r.Status, r.X)
			}
		}
	}
}

func TestHugeEntriesOfADoNotMakeAConvexPNonconvex(t *testing.T) {
	v := vec{4, 1, 1, 2, 1}
	p := &ipm.Problem{
		P: mat.New(5, 5, nil), Q: vec{-4, 5e51, 4, 2, 0},
		XLower: vec{-3, -3, -3, -4, 3}, XUpper: vec{-2, 3, -1, -4, 4},
	}
	mat.AddGram(p.P, rows(v), vec{1})
	mat.MirrorLower(p.P)
	for _, huge := range (vec{1e200, 1e250, 1e300, math.MaxFloat64}) {
		p.A = rows(vec{0, -1, -3, -1e20, -7.6e163}, vec{-2, 3, -3, -2, -huge})
		if r, _ := ipm.SolveSparse(qptest.Sparse(p, false)); r.Status == ipm.Nonconvex {
			t.Errorf("vvᵀ was called nonconvex beside %g", huge)
		}
	}
}
