package crossover_test

import (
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
	s.CarveScratch(room)
	return s
}

// fromZero returns a crossover at x = 0 with no inequality active.
func fromZero(g *program.Program, budget crossover.Budget) *solver {
	s := newSolver(g)
	s.StartFromMultipliers(&program.Point{X: make(vec, g.N), Y: make(vec, g.M+g.N)}, s.Scaling.Sizes, budget)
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
