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
	room, a := programtest.Room(), new(activeset.Method)
	v := programtest.Verifier(g, room)
	a.Carve(g, v, new(deadline.Deadline), room)
	a.Allocate()
	found := a.FactorP()
	if found != activeset.Unfactored {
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
	for off, want := range map[float64]activeset.Definiteness{0.5: activeset.Definite, 1 - 1e-13: activeset.Factored, 2: activeset.Unfactored} {
		g := programtest.Projection()
		g.P = programtest.Rows(vec{1, off}, vec{off, 1})
		if _, _, got := start(g); got != want {
			t.Errorf("with %v off the diagonal: got %v, want %v", off, got, want)
		}
	}
}
