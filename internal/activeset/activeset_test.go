package activeset_test

import (
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

// A factoring is what a method has found of P.
type factoring struct {
	level   convexity.Level
	shifted bool
}

var (
	definite     = factoring{level: convexity.Definite}
	factored     = factoring{level: convexity.Convex}
	semidefinite = factoring{level: convexity.Convex, shifted: true}
	unfactored   = factoring{level: convexity.Unknown}
)

func start(g *program.Program) (*activeset.Method, *verify.Verifier, factoring) {
	return startUntil(g, new(deadline.Deadline))
}

func startUntil(g *program.Program, limit *deadline.Deadline) (*activeset.Method, *verify.Verifier, factoring) {
	room, a := programtest.Room(), new(activeset.Method)
	v := programtest.Verifier(g, room)
	a.Carve(g, v, limit, room)
	a.CarveScratch(g.N, g.M, room)
	a.Allocate()
	plain := a.Factor()
	shifted := !plain && a.TestSemidefinite() && a.FactorShifted()
	if plain || shifted {
		a.Start(*room, nil)
	}
	return a, v, factoring{v.Convexity.Level(), shifted}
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
		a.Load(nil)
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
	for off, want := range map[float64]factoring{
		0.5: definite, 1 - 1e-13: factored,
		1: semidefinite, 1 + 1e-12: unfactored, 2: unfactored,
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
		want          factoring
	}{{0, 0, semidefinite}, {1e-9, 0, unfactored}, {0, -1e-30, unfactored}} {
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
	limit.Start(0, func() int64 { return 0 }, programtest.Refusal{})
	limit.Ask()
	for _, wantY := range []vec{{3, 0, 0}, {3, 2, 0}, {3, 2, 1}} {
		if outcome, changes := a.Solve(10, 10); outcome != activeset.Interrupted || changes != 1 {
			t.Fatalf("got %v after %d changes", outcome, changes)
		}
		programtest.WantClose(t, "x", a.Point().X, vec{1, 1, 1}, 0)
		programtest.WantClose(t, "y", a.Point().Y, wantY, 1e-15)
		a.Load(nil)
	}
	if outcome, _ := a.Solve(10, 10); outcome != activeset.Proved {
		t.Errorf("got %v at last", outcome)
	}
}

func TestWorkingSetThatSlidesIsMovedAheadOfTheSteps(t *testing.T) {
	// The point of x ≤ 1 that is nearest to a target with two peaks, which move three places in each call.
	const n, apart, by = 24, 4, 3
	g := &program.Program{N: n, Q: make(vec, n), Lower: make(vec, n), Upper: make(vec, n)}
	identity := make([]vec, n)
	for j := range n {
		identity[j] = make(vec, n)
		identity[j][j], g.Lower[j], g.Upper[j] = 1, -programtest.Inf, 1
	}
	g.P = programtest.Rows(identity...)
	a, v, _ := start(g)
	var last vec
	for call, c := range []struct {
		peak, budget int
		want         activeset.Outcome
	}{
		{18, 10, activeset.Proved}, {18 - by, 10, activeset.Proved},
		{18 - 2*by, 0, activeset.Proved}, {18 - 3*by, 0, activeset.Proved}, // with no step
		{18 - 3*by, 10, activeset.Proved},   // a wrong guess is corrected
		{18 - 4*by, 0, activeset.Undecided}, // and not repeated
	} {
		want := make(vec, n)
		clear(g.Q)
		g.Q[c.peak], g.Q[c.peak+apart], want[c.peak], want[c.peak+apart] = -3, -2, 1, 1
		v.Reset(v.Tolerances(), 0)
		a.Load(last)
		if outcome, _ := a.Solve(c.budget, 10); outcome != c.want {
			t.Fatalf("call %d: got %v", call, outcome)
		}
		if c.want == activeset.Proved {
			programtest.WantClose(t, "x", v.Settled().X, want, 0)
			a.FindSlide(last)
			last = slices.Clone(v.Settled().Y)
		}
	}
}
