package activeset_test

import (
	"testing"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

func start(g *program.Program) (*activeset.Method, *verify.Verifier, activeset.Definiteness) {
	return startUntil(g, new(deadline.Deadline))
}

func startUntil(g *program.Program, limit *deadline.Deadline) (*activeset.Method, *verify.Verifier, activeset.Definiteness) {
	room, a := programtest.Room(), new(activeset.Method)
	v := programtest.Verifier(g, room)
	a.Carve(g, v, limit, room)
	a.Allocate()
	found := a.FactorP()
	if found == activeset.Unfactored {
		found = a.TestSemidefinite()
	}
	if found > activeset.Semidefinite || found == activeset.Semidefinite && a.FactorShifted() {
		a.Start(*room, nil)
	}
	return a, v, found
}

func TestWorkingSetIsFoundAndThenKept(t *testing.T) {
	g := programtest.Projection()
	a, v, _ := start(g)
	for _, wantChanges := range []int{1, 0} {
		outcome, changes := a.Solve(10, 10)
		if outcome != activeset.Proved || changes != wantChanges {
			t.Fatalf("got %v after %d changes, want %d", outcome, changes, wantChanges)
		}
		programtest.WantClose(t, "x", v.Settled().X, vec{1 + g.Upper[0]/2, g.Upper[0]/2 - 1}, 1e-15)
		g.Upper[0] = 1
		a.Load()
	}
}

func TestDependentLimitThatCannotEnterIsACertificate(t *testing.T) {
	g := programtest.Projection()
	g.Lower = vec{-programtest.Inf, 2, 1}
	a, v, _ := start(g)
	if outcome, _ := a.Solve(10, 10); outcome != activeset.Proved || v.Claim() != verify.Infeasible {
		t.Errorf("got %v, and the claim %v", outcome, v.Claim())
	}
}

func TestDefinitenessFollowsTheLeastPivot(t *testing.T) {
	for off, want := range map[float64]activeset.Definiteness{
		0.5: activeset.Definite, 1 - 1e-13: activeset.Factored,
		1: activeset.Semidefinite, 1 + 1e-12: activeset.Unfactored, 2: activeset.Unfactored,
	} {
		g := programtest.Projection()
		g.P = programtest.Rows(vec{1, off}, vec{off, 1})
		if _, _, got := start(g); got != want {
			t.Errorf("with %v off the diagonal: got %v, want %v", off, got, want)
		}
	}
}

func TestZeroOnTheDiagonalIsSemidefiniteOnlyInAnEmptyRow(t *testing.T) {
	for _, c := range []struct {
		off, diagonal float64
		want          activeset.Definiteness
	}{{0, 0, activeset.Semidefinite}, {1e-9, 0, activeset.Unfactored}, {0, -1e-30, activeset.Unfactored}} {
		g := programtest.Projection()
		g.P = programtest.Rows(vec{1, c.off}, vec{c.off, c.diagonal})
		if _, _, got := start(g); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestEachCallPastItsDeadlineStillTakesAStep(t *testing.T) {
	// The point of x ≤ 1 that is nearest to (4, 3, 2) takes the bounds in that order.
	inf := programtest.Inf
	g := &program.Program{
		N: 3, P: programtest.Rows(vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}), Q: vec{-4, -3, -2},
		Lower: vec{-inf, -inf, -inf}, Upper: vec{1, 1, 1},
	}
	var limit deadline.Deadline
	a, _, _ := startUntil(g, &limit)
	limit.Stop()
	for _, wantY := range []vec{{3, 0, 0}, {3, 2, 0}, {3, 2, 1}} {
		if outcome, changes := a.Solve(10, 10); outcome != activeset.Interrupted || changes != 1 {
			t.Fatalf("got %v after %d changes", outcome, changes)
		}
		programtest.WantClose(t, "x", a.Point().X, vec{1, 1, 1}, 0)
		programtest.WantClose(t, "y", a.Point().Y, wantY, 1e-15)
		a.Load()
	}
	if outcome, _ := a.Solve(10, 10); outcome != activeset.Proved {
		t.Errorf("got %v at last", outcome)
	}
}
