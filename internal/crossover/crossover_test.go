package crossover_test

import (
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/crossover"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

var (
	inf   = programtest.Inf
	ample = crossover.Budget{Rounds: 20}
)

// A solver is a crossover with the parts that it works on.
type solver struct {
	crossover.Crossover
	programtest.Parts
	limit deadline.Deadline
}

func newSolver(g *program.Program) *solver {
	room := programtest.Room()
	s := &solver{Parts: programtest.Prepare(g, room)}
	s.Carve(s.Scaling, s.System, s.Verifier, &s.limit, room)
	s.CarvePoint(room)
	s.CarveScratch(room)
	s.CarveEvaluation(room)
	return s
}

// fromZero returns a crossover at x = 0 with no inequality active.
func fromZero(g *program.Program, budget crossover.Budget) *solver {
	s := newSolver(g)
	s.StartFromGuess(nil, budget)
	return s
}

// optimum runs the crossover, and returns the optimum that the verifier then claims.
func (s *solver) optimum(t *testing.T) *program.Point {
	t.Helper()
	if outcome := s.Run(); outcome != crossover.Accepted || s.Verifier.Claim() != verify.Optimal {
		t.Fatalf("got %v, and the claim %v", outcome, s.Verifier.Claim())
	}
	return s.Verifier.Settled()
}

func TestWrongGuessIsMended(t *testing.T) {
	for _, budget := range []crossover.Budget{ample, {Rounds: 3, Hasty: true}} {
		programtest.WantClose(t, "x", fromZero(programtest.Projection(), budget).optimum(t).X, vec{2, 0}, 1e-15)
	}
}

func TestLinearProgramEndsAtAVertexARayOrACertificate(t *testing.T) {
	for _, c := range []struct {
		lower vec
		claim verify.Claim
		ray   bool
	}{{vec{-inf, 0, 0}, verify.Optimal, false}, {vec{-inf, 0, -inf}, verify.Nothing, true}, {vec{-inf, 2, 1}, verify.Infeasible, false}} {
		g := programtest.Projection()
		g.P, g.Lower = program.Matrix{}, c.lower
		s := fromZero(g, ample)
		if outcome, v := s.Run(), s.Verifier; outcome != crossover.Accepted || v.Claim() != c.claim || v.HasRay() != c.ray {
			t.Errorf("%+v: got %v, the claim %v and a ray %v", c, outcome, v.Claim(), v.HasRay())
		} else if c.claim == verify.Optimal {
			programtest.WantClose(t, "x", v.Settled().X, vec{2, 0}, 1e-15)
		}
	}
}

// fromIterate returns a crossover at a point in the caller's units, with the limits of its multipliers active.
func fromIterate(g *program.Program, x, y vec) *solver {
	s, active := newSolver(g), make([]program.Activity, len(y))
	for k := range y {
		active[k] = g.ActivityFor(k, y[k])
	}
	pt := &program.Point{X: slices.Clone(x), Y: slices.Clone(y)}
	s.Scaling.Scale(pt, pt)
	s.Start(pt, active, s.Scaling.Sizes, ample)
	return s
}

func TestDependentEqualitiesNeedOneWorkingSet(t *testing.T) {
	s := fromIterate(programtest.Table(), vec{1.1, 2.1, 2.9, 3.8}, make(vec, 8))
	programtest.WantClose(t, "x", s.optimum(t).X, programtest.TableOptimum().X, 4e-15)
	if s.Rounds() != 1 {
		t.Errorf("%d working sets", s.Rounds())
	}
}

func TestVertexWithMoreActiveLimitsThanVariables(t *testing.T) {
	// Four rows, one of them twice another, and both bounds meet at (1, 1).
	for name, p := range map[string]program.Matrix{"linear": {}, "quadratic": programtest.Identity(2)} {
		g := &program.Program{
			N: 2, M: 4, P: p, A: programtest.Rows(vec{1, 1}, vec{2, 2}, vec{1, 2}, vec{3, -1}), Q: vec{-5, -2},
			Lower: vec{-inf, -inf, -inf, -inf, -inf, -inf}, Upper: vec{2, 4, 3, 2, 1, 1},
		}
		for start, s := range map[string]*solver{"none": fromZero(g, ample), "all": fromIterate(g, vec{0.99, 0.98}, vec{1, 1, 1, 1, 1, 1})} {
			t.Run(name+", from "+start, func(t *testing.T) {
				programtest.WantClose(t, "x", s.optimum(t).X, vec{1, 1}, 4e-15)
			})
		}
	}
}

func TestOptimumThatIsNotUniqueStaysNearTheIterate(t *testing.T) {
	// Every point of x₀ + x₁ = 2 within the bounds is optimal.
	g := programtest.Projection()
	g.P, g.Q, g.Lower = program.Matrix{}, vec{-1, -1}, vec{-inf, 0, 0}
	x := fromIterate(g, vec{1.4999, 0.4999}, vec{0.999, 0, 0}).optimum(t).X
	programtest.WantClose(t, "x", x, vec{1.5, 0.5}, 1e-3)
}

func TestMultipliersOfARedundantRowAreMadeSmall(t *testing.T) {
	want := programtest.TableOptimum()
	for _, drift := range (vec{1e3, 1e6, 1e9, 1e12}) {
		y := vec{1 + drift, -1 + drift, 1 - drift, -1 - drift, 0, 0, 0, 0}
		got := fromIterate(programtest.Table(), vec{1.001, 1.999, 2.999, 4.001}, y).optimum(t)
		programtest.WantClose(t, "x", got.X, want.X, 4e-15)
		programtest.WantClose(t, "y", got.Y, want.Y, 1e-3)
	}
}

func TestMultipliersOfOpposingRowsAreMadeSmall(t *testing.T) {
	// x₀ + x₁ ≤ 2 and −x₀ − x₁ ≤ −2 allow y = (1 + t, t) for any t ≥ 0.
	g := programtest.Projection()
	g.M, g.A, g.Lower, g.Upper = 2, programtest.Rows(vec{1, 1}, vec{-1, -1}), vec{-inf, -inf, -inf, -inf}, vec{2, -2, inf, inf}
	for _, drift := range (vec{1e3, 1e6, 1e9, 1e12}) {
		got := fromIterate(g, vec{1.999, 0.001}, vec{1 + drift, drift, 0, 0}).optimum(t)
		programtest.WantClose(t, "x", got.X, vec{2, 0}, 4e-15)
		programtest.WantClose(t, "y", got.Y, vec{1, 0, 0, 0}, 4e-15)
	}
}

// corner finds the point of x ≤ 1 and Σx ≤ 3.5 that is nearest to (5, 4, 3, 1). That is (1, 1, 1, 0.5).
func corner() *program.Program {
	return &program.Program{
		N: 4, M: 1, P: programtest.Identity(4), A: programtest.Rows(vec{1, 1, 1, 1}), Q: vec{-5, -4, -3, -1},
		Lower: vec{-inf, -inf, -inf, -inf, -inf}, Upper: vec{3.5, 1, 1, 1, 1},
	}
}

func TestSpentBudgetClaimsNothing(t *testing.T) {
	s := fromZero(corner(), crossover.Budget{Rounds: 1})
	if outcome := s.Run(); outcome != crossover.GaveUp || s.Rounds() != 1 || s.Verifier.Claim() != verify.Nothing {
		t.Errorf("got %v after %d working sets, and the claim %v", outcome, s.Rounds(), s.Verifier.Claim())
	}
}

func TestInterruptedRunGoesOnToTheSameOptimum(t *testing.T) {
	whole, s := fromZero(corner(), ample), fromZero(corner(), ample)
	want := whole.optimum(t)
	programtest.WantClose(t, "x", want.X, vec{1, 1, 1, 0.5}, 4e-15)

	s.limit.Start(0, func() int64 { return 0 }, programtest.Refusal{})
	s.limit.Ask()
	if outcome := s.Run(); outcome != crossover.Interrupted || s.Rounds() != 0 {
		t.Fatalf("past the deadline: got %v after %d working sets", outcome, s.Rounds())
	}
	calls := 0
	for outcome := crossover.Interrupted; outcome == crossover.Interrupted; calls++ {
		if calls == 100 {
			t.Fatal("the calls make no progress")
		}
		s.CarveScratch(programtest.Room()) // it holds nothing between calls
		s.limit.Defer()
		outcome = s.Run()
	}
	if s.Verifier.Claim() != verify.Optimal || calls < whole.Rounds() || s.Rounds() != whole.Rounds() {
		t.Fatalf("the claim is %v after %d calls and %d working sets, want %d sets", s.Verifier.Claim(), calls, s.Rounds(), whole.Rounds())
	}
	programtest.WantClose(t, "x", s.Verifier.Settled().X, want.X, 0)
	programtest.WantClose(t, "y", s.Verifier.Settled().Y, want.Y, 0)
}

func TestFactorsAreReusedWhileTheWorkingSetIsUnchanged(t *testing.T) {
	g := corner()
	s := fromZero(g, ample)
	last := s.optimum(t)
	for _, c := range []struct {
		name      string
		total     float64
		overwrite bool
		want      vec
		refactor  bool
	}{
		{"the same set", 3.25, false, vec{1, 1, 1, 0.25}, false},
		{"overwritten factors", 3.75, true, vec{1, 1, 1, 0.75}, true},
		{"another set", 1.5, false, vec{1, 1, 0.75, -1.25}, true},
	} {
		g.Upper[0] = c.total
		s.Scaling.ScaleVectors()
		s.Verifier.Reset(programtest.Defaults, 0)
		if c.overwrite {
			s.System.Factor()
		}
		before := s.System.Version()
		s.StartFromGuess(last, ample)
		last = s.optimum(t)
		programtest.WantClose(t, "x", last.X, c.want, 4e-15)
		if refactored := s.System.Version() != before; refactored != c.refactor {
			t.Errorf("%s: factored again %v", c.name, refactored)
		}
	}
}
