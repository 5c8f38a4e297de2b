package ipm_test

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

var inf = math.Inf(1)

type vec = []float64

func rows(data ...vec) mat.Dense {
	a := mat.New(len(data), len(data[0]), nil)
	for i, row := range data {
		copy(a.Row(i), row)
	}
	return a
}

func diagonal(d ...float64) mat.Dense {
	a := mat.New(len(d), len(d), nil)
	for j, v := range d {
		a.Set(j, j, v)
	}
	return a
}

// projection finds the point of x₀ + x₁ ≤ 2 nearest to (3, 1): it is (2, 0), with y = 1.
func projection() *ipm.Problem {
	return &ipm.Problem{P: diagonal(1, 1), Q: vec{-3, -1}, A: rows(vec{1, 1}), Upper: vec{2}}
}

// vertex is a linear program whose optimum is (1.6, 1.2), with y = (0.4, 0.2).
func vertex() *ipm.Problem {
	return &ipm.Problem{Q: vec{-1, -1}, A: rows(vec{1, 2}, vec{3, 1}), Upper: vec{4, 6}, XLower: vec{0, 0}}
}

// chain is a sparse problem of 2·stages variables: the states of x' = x + u from x = 0, each pulled
// towards 1000, then the inputs |u| ≤ 1, which cost nothing. So state i ends at i + 1.
func chain(stages int) *ipm.Problem {
	n := 2 * stages
	p := &ipm.Problem{
		P: mat.New(n, n, nil), Q: make(vec, n), A: mat.New(stages, n, nil),
		Lower: make(vec, stages), Upper: make(vec, stages), XLower: make(vec, n), XUpper: make(vec, n),
	}
	for i := range stages {
		p.P.Set(i, i, 1)
		p.Q[i], p.XLower[i], p.XUpper[i], p.XLower[stages+i], p.XUpper[stages+i] = -1000, -inf, inf, -1, 1
		p.A.Set(i, i, 1)
		p.A.Set(i, stages+i, -1)
		if i > 0 {
			p.A.Set(i, i-1, -1)
		}
	}
	return p
}

// fewSteps returns settings whose cap on the active-set steps leaves benchgen.Dense(160, 1) to the iteration, on any kernel set.
func fewSteps() ipm.Settings {
	settings := ipm.DefaultSettings()
	settings.MaxIterations = 20
	return settings
}

func newSolver(t *testing.T, p *ipm.Problem, settings ipm.Settings) *ipm.Solver {
	t.Helper()
	n, m := qptest.Size(p)
	s, err := ipm.NewSolver(n, m, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// wantStatus has the independent checker confirm that a solve under the default settings proved the status.
func wantStatus(t *testing.T, p *ipm.Problem, want ipm.Status, r *ipm.Result, err error) {
	t.Helper()
	truth := qptest.Truth{Status: want, Objective: math.NaN()}
	if verdict := qptest.Check(p, truth, ipm.DefaultSettings(), r, err); verdict.Outcome != qptest.Passed {
		t.Fatalf("want %v: %v (error %v)", want, verdict, err)
	}
}

func solved(t *testing.T, p *ipm.Problem, want ipm.Status) *ipm.Result {
	t.Helper()
	r, err := ipm.Solve(p)
	wantStatus(t, p, want, r, err)
	return r
}

func wantWithinBounds(t *testing.T, name string, p *ipm.Problem, x vec) {
	t.Helper()
	bounds := qptest.Explicit(p)
	for j, v := range x {
		if v < bounds.XLower[j] || v > bounds.XUpper[j] {
			t.Fatalf("%s: x[%d] = %v is outside its bounds", name, j, v)
		}
	}
}

// wantClose compares relative to each wanted entry, or absolutely where that is below 1.
func wantClose(t *testing.T, name string, got, want vec, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has length %d, want %d", name, len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s[%d] = %v, want %v", name, i, got[i], want[i])
		}
	}
}

// forEachSolver runs a test on the dense solver with and without active-set steps, and on the sparse one.
func forEachSolver(t *testing.T, p *ipm.Problem, test func(t *testing.T, s anySolver)) {
	alone := ipm.DefaultSettings()
	alone.PredictorCorrectorOnly = true
	t.Run("dense", func(t *testing.T) { test(t, newSolver(t, p, ipm.DefaultSettings())) })
	t.Run("iterating", func(t *testing.T) { test(t, newSolver(t, p, alone)) })
	t.Run("sparse", func(t *testing.T) {
		test(t, compressing{newSparseSolver(t, qptest.Sparse(p, true), ipm.DefaultSettings())})
	})
}

type anySolver interface {
	Solve(*ipm.Problem) (*ipm.Result, error)
	Resolve(*ipm.Problem) (*ipm.Result, error)
	SetSettings(ipm.Settings) error
}

// compressing gives a sparse solver every entry of a dense problem.
type compressing struct{ *ipm.SparseSolver }

func (c compressing) Solve(p *ipm.Problem) (*ipm.Result, error) {
	return c.SparseSolver.Solve(qptest.Sparse(p, true))
}

func (c compressing) Resolve(p *ipm.Problem) (*ipm.Result, error) {
	return c.SparseSolver.Resolve(qptest.Sparse(p, true))
}

func optimum(t *testing.T, solve func(*ipm.Problem) (*ipm.Result, error), p *ipm.Problem) *ipm.Result {
	t.Helper()
	r, err := solve(p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}
