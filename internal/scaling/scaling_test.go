package scaling_test

import (
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
)

type vec = []float64

func TestUnitsTwentyDecadesApartAreTakenOut(t *testing.T) {
	g := programtest.Projection()
	g.P, g.A, g.Q = programtest.Rows(vec{1e20, 0}, vec{0, 1e-20}), programtest.Rows(vec{1e15, 1e-5}), vec{-3e10, -1e-10}
	c := programtest.Scaled(g, programtest.Room())
	for _, entry := range (vec{c.Scaled.A.Dense.At(0, 0), c.Scaled.A.Dense.At(0, 1), c.Scaled.P.Diagonal(0), c.Scaled.P.Diagonal(1)}) {
		if entry < 0.1 || entry > 10 {
			t.Errorf("a scaled entry is %v", entry)
		}
	}
	pt, back := &program.Point{X: vec{0.1, 0.3}, Y: vec{0.7, 1, 2}}, programtest.ProjectionOptimum()
	c.Scale(back, pt)
	c.Unscale(back, back)
	programtest.WantClose(t, "the point", append(back.X, back.Y...), append(pt.X, pt.Y...), 0)
}

func TestVariableThatNothingMentionsGoesToItsNearestBound(t *testing.T) {
	g := programtest.Projection()
	g.P, g.A, g.Q, g.Lower[2] = programtest.Rows(vec{1, 0}, vec{0, 0}), programtest.Rows(vec{1, 0}), vec{1, 0}, 7
	c, pt := programtest.Scaled(g, programtest.Room()), programtest.ProjectionOptimum()
	c.Unscale(pt, pt)
	if c.Idle(1) || !c.Idle(2) || pt.X[1] != 7 {
		t.Errorf("idle: %v and %v; x = %v", c.Idle(1), c.Idle(2), pt.X)
	}
}
