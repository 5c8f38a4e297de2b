package ipm_test

import (
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// In a loop that asks for derivatives, each result has the same bits as in one that does not.
func TestDerivativesLeaveALoopAsItWas(t *testing.T) {
	loop, err := benchgen.NewChainLoop(3, 12, benchgen.Rough, 1, ipm.SolveSparse)
	if err != nil {
		t.Fatal(err)
	}
	condensed, settings := loop.Condensed(), ipm.DefaultSettings()
	dense, denseAlone := newSolver(t, condensed[0], settings), newSolver(t, condensed[0], settings)
	sparse, sparseAlone := newSparseSolver(t, loop.Problem(0), settings), newSparseSolver(t, loop.Problem(0), settings)
	for tick := range min(loop.Ticks(), 30) {
		got := optimum(t, dense.Resolve, condensed[tick])
		wantCause(t, dense.Derivative(&ipm.Change{Q: got.X}, nil, nil, nil), "")
		wantCause(t, dense.Gradient(got.X, everyField(qptest.Size(condensed[0]))), "")
		if !qptest.SameResult(got, optimum(t, denseAlone.Resolve, condensed[tick])) {
			t.Fatalf("tick %d differs on the dense solver", tick)
		}

		got, err := sparse.Resolve(loop.Problem(tick))
		wantCause(t, err, "")
		wantCause(t, sparse.Derivative(&ipm.SparseChange{Q: got.X}, nil, nil, nil), "")
		wantCause(t, sparse.Gradient(got.X, &ipm.SparseChange{XUpper: make(vec, len(got.X))}), "")
		if want, _ := sparseAlone.Resolve(loop.Problem(tick)); !qptest.SameResult(got, want) {
			t.Fatalf("tick %d differs on the sparse solver", tick)
		}
	}
}

func TestDerivativesAllocateNothing(t *testing.T) {
	seeds := uint64(40)
	if testing.Short() {
		seeds = 6
	}
	for seed := range seeds {
		p := qptest.Explicit(qptest.GenerateUpTo(seed, 20).Problem)
		n, m := qptest.Size(p)
		if seed%3 == 0 {
			p.Soft = qptest.AllSoft(m, 2, 1)
		}
		sparse, change, gradient, dx := qptest.Sparse(p, false), everyField(n, m), everyField(n, m), filled(n, 1)
		sparseChange, sparseGradient := compress(change), compress(gradient)
		s, c := newSolver(t, p, ipm.DefaultSettings()), newSparseSolver(t, sparse, ipm.DefaultSettings())
		if allocations := testing.AllocsPerRun(4, func() {
			s.Resolve(p)
			s.Gradient(change.Q, gradient)
			s.Derivative(change, dx, nil, nil)
			c.Resolve(sparse)
			c.Gradient(change.Q, sparseGradient)
			c.Derivative(sparseChange, dx, nil, nil)
		}); allocations != 0 {
			t.Errorf("seed %d: %v allocations", seed, allocations)
		}
	}
}
