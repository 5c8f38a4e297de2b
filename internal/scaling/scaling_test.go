package scaling_test

import (
	"math"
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

// blur returns a program whose rows fall from the diagonal as a Gaussian does on one side, with the entries below cut left out.
func blur(n int, width, cut float64) *program.Program {
	g, rows := new(program.Program), make([]vec, n)
	g.Carve(n, n, programtest.Room())
	for i := range rows {
		rows[i], g.Q[i] = make(vec, n), 1
		for j := i; j < n; j++ {
			if entry := math.Exp(-float64((i-j)*(i-j)) / width); entry >= cut {
				rows[i][j] = entry
			}
		}
	}
	g.P, g.A = programtest.Identity(n), programtest.Rows(rows...)
	return g
}

// wantSameUnits allows the factor of 2 that rounding to its powers can make.
func wantSameUnits(t *testing.T, g, plain *program.Program) {
	t.Helper()
	got, want := programtest.Scaled(g, programtest.Room()).Forward, programtest.Scaled(plain, programtest.Room()).Forward
	for k := range want {
		if got[k] > 2*want[k] || want[k] > 2*got[k] {
			t.Fatalf("the factors are %v, and %v without the tails", got, want)
		}
	}
}

func TestTailsOfADistributionDoNotSteerTheUnits(t *testing.T) {
	wantSameUnits(t, blur(12, 2, 0), blur(12, 2, 1e-6))
}

func TestSlightEntriesBesideABandDoNotSteerTheUnits(t *testing.T) {
	const n = 12
	for _, tail := range (vec{1e-9, 1e-12, 1e-20}) {
		g, plain := blur(n, 1, 0.1), blur(n, 1, 0.1)
		for i := range n {
			for j := i + 2; j < n; j++ {
				g.A.Dense.Set(i, j, tail)
			}
		}
		wantSameUnits(t, g, plain)
	}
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
