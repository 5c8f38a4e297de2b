package ipm_test

import (
	"math/rand"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A dense solver keeps its analysis while the zeros stay where they are. That must not show in any answer.
func TestSolveGivesAFreshSolversBitsWhileThePatternChanges(t *testing.T) {
	const n, m = 150, 60
	random := rand.New(rand.NewSource(1))
	curvature := mat.New(n, n, nil)
	p := &ipm.Problem{P: curvature, Q: make(vec, n), A: mat.New(m, n, nil), Upper: make(vec, m), XLower: make(vec, n), XUpper: make(vec, n)}
	for j := range n {
		p.Q[j], p.XLower[j], p.XUpper[j] = random.NormFloat64(), -1, 1
		p.P.Set(j, j, 1)
		p.A.Set(j%m, j, random.NormFloat64())
	}
	fillA := func(share float64) {
		for k := range p.A.Data {
			p.A.Data[k] = 0
			if random.Float64() < share {
				p.A.Data[k] = random.NormFloat64()
			}
		}
	}
	s := newSolver(t, p, ipm.DefaultSettings())
	changes := []func(){
		func() { p.A.Data[0] *= 2 },
		func() { p.A.Data[0], p.A.Data[1] = p.A.Data[1], p.A.Data[0] },
		func() { fillA(0.02) },
		func() { fillA(0.02) },
		func() { fillA(0.5) },
		func() { p.P = mat.Dense{} },
		func() { p.P = curvature },
		func() { p.P = curvature },
		func() {
			j := random.Intn(n - 1)
			curvature.Set(j, j+1, 0.25)
			curvature.Set(j+1, j, 0.25)
		},
		func() {
			for range 20 { // enough for a working set to take the factors' place
				p.Q[random.Intn(n)] += 0.01
				s.Resolve(p)
			}
		},
	}
	for step := range 150 {
		changes[random.Intn(len(changes))]()
		got, err := s.Solve(p)
		want, _ := ipm.Solve(p)
		if err != nil || !qptest.SameResult(got, want) {
			t.Fatalf("step %d: the answer differs from a fresh solver's, with the error %v", step, err)
		}
	}
}
