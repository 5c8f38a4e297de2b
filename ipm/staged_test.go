package ipm_test

import (
	"math/rand/v2"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// staged returns the sparse form of a controller for a random plant. Each stage has its inputs and then its states,
// a full cost, bounds on the inputs, and after all the dynamics a soft row. The first rows' limits are minus the free motion.
func staged(random *rand.Rand, states, inputs, stages int) *ipm.Problem {
	width := states + inputs
	n, dynamics := stages*width, stages*states
	p := &ipm.Problem{
		P: mat.New(n, n, nil), Q: make(vec, n), A: mat.New(dynamics+stages, n, nil),
		Lower: make(vec, dynamics+stages), Upper: make(vec, dynamics+stages),
		XLower: benchgen.Filled(n, -inf), XUpper: benchgen.Filled(n, inf),
	}
	cost, plant, row := randomBox(random, width, 0).P, mat.New(states, width, nil), make(vec, width)
	for k := range plant.Data {
		plant.Data[k] = 0.1 * random.NormFloat64()
	}
	for i := range states {
		plant.Row(i)[i] += 0.8
		row[inputs+i] = random.NormFloat64()
	}
	for k := range stages {
		first := k * width
		for i := range width {
			copy(p.P.Row(first + i)[first:], cost.Row(i))
		}
		for i := range states {
			equation := p.A.Row(k*states + i)
			copy(equation[first:], plant.Row(i)[states:])
			equation[first+inputs+i] = -1
			if k > 0 {
				copy(equation[first-states:], plant.Row(i)[:states])
			}
		}
		for j := range inputs {
			p.XLower[first+j], p.XUpper[first+j] = -0.3, 0.3
		}
		copy(p.A.Row(dynamics + k)[first:], row)
		p.Lower[dynamics+k], p.Upper[dynamics+k] = -1, 1
		p.Soft = append(p.Soft, ipm.SoftLimit{Index: dynamics + k, Linear: 5 * float64(k%2), Quadratic: 10})
	}
	return p
}

// The sparse solver carries its factors through many changes of the working set. The dense one takes dual steps from scratch.
func TestSparseLoopKeepsItsAnswersAndSeldomIterates(t *testing.T) {
	const states, inputs, stages = 6, 3, 15
	ticks := 300
	if testing.Short() {
		ticks = 20
	}
	for seed := range uint64(4) {
		random := qptest.Random(seed)
		p := staged(random, states, inputs, stages)
		sparse := qptest.Sparse(p, false)
		s, fresh, iterated := newSparseSolver(t, sparse, ipm.DefaultSettings()), newSolver(t, p, ipm.DefaultSettings()), 0
		for range ticks {
			for i := range states {
				p.Lower[i] = 0.9*p.Lower[i] + 0.3*random.NormFloat64()
				p.Upper[i] = p.Lower[i]
			}
			sparse.Lower, sparse.Upper = p.Lower, p.Upper
			r, err := s.Resolve(sparse)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			wantClose(t, "X", r.X, optimum(t, fresh.Solve, p).X, 1e-10)
			if r.Method != ipm.ActiveSet {
				iterated++
			}
		}
		if 10*iterated > ticks {
			t.Errorf("seed %d: %d of %d ticks needed the iteration", seed, iterated, ticks)
		}
	}
}

func TestSparseSolveFindsTheWorkingSetOfAControllerWithoutIterating(t *testing.T) {
	p := staged(qptest.Random(1), 6, 3, 15)
	p.Lower[0], p.Upper[0] = 2, 2
	want := optimum(t, ipm.Solve, p)
	r, err := ipm.SolveSparse(qptest.Sparse(p, false))
	if err != nil || r.Method != ipm.ActiveSet || r.Iterations != 0 {
		t.Fatalf("got %+v and %v", r, err)
	}
	wantClose(t, "X", r.X, want.X, 1e-10)
}
