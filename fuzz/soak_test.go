package fuzz_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

var resolves = flag.Uint64("resolves", 0, "how many re-solves each soak test makes (default 10000, or 1000 with -short)")

const (
	driftVariables = 8
	driftRows      = 12
	driftGrid      = 64 // all that drifts is a multiple of 1/64, which keeps the known answer exact
)

// limitKind is the form of a constraint's limits.
type limitKind int

const (
	atMost limitKind = iota
	atLeast
	between
	unlimited
	equal
	limitKinds
)

// drift makes a sequence of problems with the same P and A around an optimum that wanders.
// The last row of A is minus the sum of the first two, so their upper limits can clash.
// A singular P has rank n/2 and rows that sum to zero.
type drift struct {
	random   *rand.Rand
	singular bool
	p, a     mat.Dense
	x        []float64
	kinds    []limitKind // of each row, then each variable
	pressure []float64   // the multiplier's size where positive, and else minus the slack
}

func newDrift(seed uint64, singular bool) *drift {
	const n, m = driftVariables, driftRows
	d := &drift{
		random: qptest.Random(seed), singular: singular, p: mat.New(n, n, nil), a: mat.New(m, n, nil),
		x: make([]float64, n), kinds: make([]limitKind, m+n), pressure: make([]float64, m+n),
	}
	for range n / 2 {
		var v [n]float64
		for j := range n - 1 {
			v[j] = float64(d.random.IntN(5) - 2)
			v[n-1] -= v[j]
		}
		for k := range d.p.Data {
			d.p.Data[k] += v[k/n] * v[k%n]
		}
	}
	for j := range n {
		if !singular {
			d.p.Data[j*n+j]++
		}
		for i := range m - 1 {
			d.a.Set(i, j, float64(d.random.IntN(9)-4))
		}
		d.a.Set(m-1, j, -d.a.At(0, j)-d.a.At(1, j))
	}
	return d
}

func (d *drift) wander(v []float64, low, high float64) {
	for i := range v {
		v[i] = min(max(v[i]+float64(d.random.IntN(9)-4)/driftGrid, low), high)
	}
}

// next returns the next problem. One in 50 is infeasible, and as many are unbounded if P is singular.
func (d *drift) next() qptest.Case {
	const n, m = driftVariables, driftRows
	d.wander(d.x, -4, 4)
	d.wander(d.pressure, -2, 0.75)
	if d.random.IntN(4) == 0 {
		d.kinds[d.random.IntN(m+n)] = limitKind(d.random.IntN(int(limitKinds)))
	}

	values, multipliers := make([]float64, m+n), make([]float64, m+n)
	lower, upper := make([]float64, m+n), make([]float64, m+n)
	for k, v := range d.a.Data {
		values[k/n] += v * d.x[k%n]
	}
	copy(values[m:], d.x)
	for i, v := range values {
		force, slack := max(d.pressure[i], 0), max(-d.pressure[i], 0)
		lower[i], upper[i] = math.Inf(-1), math.Inf(1)
		switch d.kinds[i] {
		case atMost:
			upper[i], multipliers[i] = v+slack, force
		case atLeast:
			lower[i], multipliers[i] = v-slack, -force
		case between:
			lower[i], upper[i], multipliers[i] = v-1, v+slack, force
		case equal:
			lower[i], upper[i], multipliers[i] = v, v, d.pressure[i]
		}
	}
	p := &ipm.Problem{P: d.p, Q: make([]float64, n), A: d.a, Lower: lower[:m], Upper: upper[:m], XLower: lower[m:], XUpper: upper[m:]}
	for j := range n {
		p.Q[j] = -multipliers[m+j]
		for i := range m {
			p.Q[j] -= d.a.At(i, j) * multipliers[i]
		}
		for i := range n {
			p.Q[j] -= d.p.At(i, j) * d.x[i]
		}
	}

	truth := qptest.Truth{Status: ipm.Optimal, Objective: qptest.Measure(p, d.x, multipliers[:m], multipliers[m:]).Objective}
	switch event := d.random.IntN(50); {
	case event == 0:
		truth = qptest.Truth{Status: ipm.Infeasible}
		for _, i := range []int{0, 1, m - 1} {
			lower[i], upper[i] = math.Inf(-1), values[i]-1.0/driftGrid
		}
	case event == 1 && d.singular:
		truth = qptest.Truth{Status: ipm.Unbounded}
		p.Lower, p.Upper, p.XUpper = nil, nil, nil
		for j := range p.Q {
			p.Q[j] = -1
		}
	}
	return qptest.Case{Problem: p, Truth: truth, Traits: []string{truth.Status.String()}}
}

// invalid returns the next problem with one fault.
func (d *drift) invalid() *ipm.Problem {
	p := qptest.Explicit(d.next().Problem)
	p.P, p.A = d.p, d.a
	switch i := d.random.IntN(driftVariables); d.random.IntN(5) {
	case 0:
		p.Q[i] = math.NaN()
	case 1:
		p.Q[i] = math.Inf(1)
	case 2:
		p.Upper[i] = math.NaN()
	case 3:
		p.XLower[i], p.XUpper[i] = 1, 0
	case 4:
		p.Lower = p.Lower[1:]
	}
	return p
}

// batchSize is the number of valid re-solves between two invalid ones.
const batchSize = 50

// loop is a solver with room to keep the answers of a batch.
type loop struct {
	solver  *ipm.Solver
	results [batchSize]ipm.Result
	errs    [batchSize]error
	elapsed time.Duration
}

func newLoop(t *testing.T) *loop {
	const n, m = driftVariables, driftRows
	solver, err := ipm.NewSolver(n, m, ipm.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	l := &loop{solver: solver}
	for i := range l.results {
		l.results[i] = ipm.Result{X: make([]float64, n), Y: make([]float64, m), Z: make([]float64, n)}
	}
	return l
}

// run re-solves a batch, and returns how many allocations the process made meanwhile.
func (l *loop) run(batch *[batchSize]qptest.Case) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	for i := range batch {
		r, err := l.solver.Resolve(batch[i].Problem)
		kept := &l.results[i]
		kept.Status, l.errs[i] = 0, err
		if r != nil {
			kept.Status, kept.Measures, kept.Iterations = r.Status, r.Measures, r.Iterations
			copy(kept.X, r.X)
			copy(kept.Y, r.Y)
			copy(kept.Z, r.Z)
		}
	}
	l.elapsed += time.Since(start)
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs
}

func TestLongRunsOfResolveStayRightAndAllocateNothing(t *testing.T) {
	t.Run("definite", func(t *testing.T) { soak(t, newDrift(1, false)) })
	t.Run("singular", func(t *testing.T) { soak(t, newDrift(2, true)) })
}

// soak runs two solvers in step. They must agree to the bit, so an allocation of the solver's
// shows in both, which tells it from one that the runtime makes now and then.
func soak(t *testing.T, d *drift) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	steps := *resolves
	if steps == 0 {
		steps = rounds(10000)
	}
	batches := int(max(steps/(10*batchSize), 1)) // in each tenth of the run
	first, twin := newLoop(t), newLoop(t)
	var batch [batchSize]qptest.Case
	step, missed := 0, 0
	for tenth := range 10 {
		first.elapsed = 0
		for range batches {
			for i := range batch {
				batch[i] = d.next()
			}
			if allocations := min(first.run(&batch), twin.run(&batch)); allocations > 0 {
				t.Fatalf("the %d steps from %d made %d allocations", batchSize, step, allocations)
			}
			for i, c := range batch {
				switch verdict := c.Check(ipm.DefaultSettings(), &first.results[i], first.errs[i]); {
				case verdict.Outcome == qptest.Wrong:
					t.Fatalf("step %d (%v): %v", step, c, verdict)
				case !qptest.SameResult(&first.results[i], &twin.results[i]):
					t.Fatalf("step %d (%v): two solvers with one history disagree", step, c)
				case verdict.Outcome == qptest.Missed:
					missed++
					if missed <= *listed {
						t.Logf("step %d (%v): %v", step, c, verdict)
					}
				}
				step++
			}
			bad := d.invalid()
			if !refused(first.solver.Resolve(bad)) || !refused(twin.solver.Resolve(bad)) {
				t.Fatalf("after step %d, invalid input was accepted: %+v", step, *bad)
			}
		}
		t.Logf("tenth %2d: %v a re-solve", tenth+1, first.elapsed/time.Duration(batches*batchSize))
	}
	t.Logf("%d valid re-solves with %d missed, and %d invalid ones refused", step, missed, step/batchSize)
	if missed > step/1000 {
		t.Errorf("%d of %d re-solves missed their answer; at most one in 1000 may", missed, step)
	}
}

// The solvers share the problems, so the race detector also sees any write to the caller's data.
func TestParallelSolversMatchOneAlone(t *testing.T) {
	var generated, drifting []*ipm.Problem
	d := newDrift(3, true)
	for seed := range rounds(100) {
		generated = append(generated, qptest.Generate(seed).Problem)
		drifting = append(drifting, d.next().Problem)
	}
	solveAll := func(solver *ipm.Solver) (results []*ipm.Result) {
		for i := range generated {
			cold, _ := ipm.Solve(generated[i])
			warm, _ := solver.Resolve(drifting[i])
			results = append(results, cold, qptest.CloneResult(warm))
		}
		return results
	}
	want := solveAll(newLoop(t).solver)
	var group sync.WaitGroup
	for range 4 {
		solver := newLoop(t).solver
		group.Add(1)
		go func() {
			defer group.Done()
			for i, got := range solveAll(solver) {
				if !qptest.SameResult(got, want[i]) {
					t.Errorf("answer %d differs from that of a solver running alone", i)
				}
			}
		}()
	}
	group.Wait()
}
