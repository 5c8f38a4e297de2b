package crossover_test

import (
	"testing"

	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/polish"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

// fromZero returns a polisher at x = 0 with no limit active.
func fromZero(g *program.Program) (*polish.Polisher, *verify.Verifier, scaling.Units) {
	room, p := programtest.Room(), new(polish.Polisher)
	c, v := programtest.Scaled(g, room), programtest.Verifier(g, room)
	p.Carve(c, programtest.System(&c.Scaled, room), v, new(deadline.Deadline), room)
	p.CarveScratch(room)
	p.StartFromMultipliers(&program.Point{X: make(vec, g.N), Y: make(vec, g.M+g.N)}, 0)
	return p, v, c.Guess(&c.Scaled)
}

func TestWrongGuessIsMended(t *testing.T) {
	p, v, u := fromZero(programtest.Projection())
	if accepted, _ := p.Polish(u, u); !accepted {
		t.Fatal("no optimum")
	}
	programtest.WantClose(t, "x", v.Settled().X, vec{2, 0}, 1e-15)
}

func TestFollowingEndsAtAVertexARayOrACertificate(t *testing.T) {
	inf := programtest.Inf
	for _, c := range []struct {
		lower vec
		want  polish.Finding
	}{{vec{-inf, 0, 0}, polish.Optimum}, {vec{-inf, 0, -inf}, polish.Ray}, {vec{-inf, 2, 1}, polish.Certificate}} {
		g := programtest.Projection()
		g.P, g.Lower = program.Matrix{}, c.lower
		p, v, u := fromZero(g)
		if got := p.Follow(u, u, 20); got != c.want {
			t.Errorf("lower limits %v: got %v, want %v", c.lower, got, c.want)
		} else if got == polish.Optimum {
			programtest.WantClose(t, "x", v.Settled().X, vec{2, 0}, 1e-15)
		}
	}
}
