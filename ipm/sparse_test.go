package ipm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func newSparseSolver(t *testing.T, p *ipm.SparseProblem, settings ipm.Settings) *ipm.SparseSolver {
	t.Helper()
	s, err := ipm.NewSparseSolver(p, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSparseSolverTakesNewValuesWithoutAllocating(t *testing.T) {
	const stages = 300
	p := qptest.Sparse(chain(stages), false)
	var x vec
	bytes := allocated(func() func() {
		s := newSparseSolver(t, p, ipm.DefaultSettings())
		return func() {
			for _, gain := range [...]float64{1, 2} {
				for i := range stages {
					p.A.Data[p.A.RowStart[i+1]-1] = -gain
				}
				r, _ := s.Resolve(p)
				r, _ = s.SolveFrom(p, ipm.Start{X: r.X, Y: r.Y, Z: r.Z})
				x = r.X
			}
		}
	})
	wantClose(t, "first and last state", vec{x[0], x[stages-1]}, vec{2, 2 * stages}, 1e-12)
	if bytes != 0 {
		t.Errorf("allocated %d bytes", bytes)
	}
}

func TestSparseWorkspaceGrowsWithTheNonzeros(t *testing.T) {
	measure := func(points int) int64 {
		data := benchgen.Isotonic(points, 1)
		bytes, err := ipm.SparseWorkspaceBytes(&ipm.SparseProblem{P: data.P, A: data.A})
		if err != nil {
			t.Fatal(err)
		}
		return bytes
	}
	if small, large := measure(1000), measure(10000); large > 10*small || large < 9*small {
		t.Errorf("1,000 points take %d bytes, and 10,000 take %d", small, large)
	}
}

func TestFillPastTheLimitIsRefusedByName(t *testing.T) {
	const n = 1500
	random, rows := qptest.Random(1), mat.NewBuilder(n, n)
	for i := range n {
		for range 4 {
			rows.Add(i, random.IntN(n), 1)
		}
	}
	a, _ := rows.Build()
	p, settings := &ipm.SparseProblem{A: a}, ipm.DefaultSettings()
	need, _ := ipm.SparseWorkspaceBytes(p)
	settings.MaxWorkspaceBytes = need - 1
	if _, err := ipm.NewSparseSolver(p, settings); err == nil || !strings.Contains(err.Error(), "fill") || !strings.Contains(err.Error(), "MaxWorkspaceBytes") {
		t.Errorf("got %v", err)
	}
	settings.MaxWorkspaceBytes = need
	newSparseSolver(t, p, settings)
}

func TestBadSparseInputIsNamedAndLeavesTheSolverUsable(t *testing.T) {
	good := func() *ipm.SparseProblem {
		return qptest.Sparse(&ipm.Problem{P: rows(vec{2, 1}, vec{1, 2}), Q: vec{-4, -5}, A: rows(vec{1, 0}, vec{1, 1}), Upper: vec{9, 9}}, false)
	}
	s := newSparseSolver(t, good(), ipm.DefaultSettings())
	for want, spoil := range map[string]func(p *ipm.SparseProblem){
		"A.RowStart has length 2":      func(p *ipm.SparseProblem) { p.A.RowStart = p.A.RowStart[:2] },
		"A.RowStart[0] is 1":           func(p *ipm.SparseProblem) { p.A.RowStart[0] = 1 },
		"A.RowStart[1] is 7":           func(p *ipm.SparseProblem) { p.A.RowStart[1] = 7 },
		"A.RowStart[1] is -1":          func(p *ipm.SparseProblem) { p.A.RowStart[1] = -1 },
		"Data has 2":                   func(p *ipm.SparseProblem) { p.A.Data = p.A.Data[:2] },
		"row 1 of A has the column 2":  func(p *ipm.SparseProblem) { p.A.ColIndex[2] = 2 },
		"row 0 of A has the column -1": func(p *ipm.SparseProblem) { p.A.ColIndex[0] = -1 },
		"column 0 after 0":             func(p *ipm.SparseProblem) { p.P.ColIndex[1] = 0 },
		"A[1,1] is NaN":                func(p *ipm.SparseProblem) { p.A.Data[2] = math.NaN() },
		"P[1,0] is 1, but P[0,1] is 3": func(p *ipm.SparseProblem) { p.P.Data[1] = 3 },
		"Upper has length 1":           func(p *ipm.SparseProblem) { p.Upper = p.Upper[:1] },
	} {
		p := good()
		spoil(p)
		_, oneCall := ipm.SolveSparse(p)
		r, again := s.Resolve(p)
		for _, err := range []error{oneCall, again} {
			if r != nil || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
		r, err := s.Resolve(good())
		if err != nil {
			t.Fatalf("after %q: %v", want, err)
		}
		wantClose(t, "X", r.X, vec{1, 2}, 1e-14)
	}

	moved := good()
	moved.A.ColIndex[0] = 1
	if _, err := s.Solve(moved); err == nil || !strings.Contains(err.Error(), "pattern of A has changed in row 0") {
		t.Errorf("got %v", err)
	}
	triangle := qptest.Sparse(&ipm.Problem{P: rows(vec{2, 1}, vec{0, 2})}, false)
	if _, err := ipm.SolveSparse(triangle); err == nil || !strings.Contains(err.Error(), "P[0,1] is stored, but P[1,0] is not") {
		t.Errorf("got %v", err)
	}
	for _, p := range []*ipm.SparseProblem{nil, {}, {A: mat.Sparse{Rows: -1, Cols: 2}}} {
		if _, err := ipm.SolveSparse(p); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}

func TestResolveSeesANonzeroAppearAmongZeros(t *testing.T) {
	const stages = 60
	p := chain(stages)
	s := newSolver(t, p, ipm.DefaultSettings())
	s.Solve(p)
	p.A.Set(0, stages+7, -1) // the eighth input now moves the first state too
	r, err := s.Resolve(p)
	wantStatus(t, p, ipm.Optimal, r, err)
	wantClose(t, "first state", r.X[:1], vec{2}, 1e-12)
}
