package verify_test

import (
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

// A scaledVerifier takes directions in the caller's units.
type scaledVerifier struct{ programtest.Parts }

func prepareScaled(g *program.Program) scaledVerifier {
	return scaledVerifier{programtest.Prepare(g, programtest.Room())}
}

func (s scaledVerifier) excuseSlope(pt *program.Point, d vec) bool {
	scaled := make(vec, len(d))
	for j, unit := range s.Scaling.UnitsOfX() {
		scaled[j] = d[j] / unit
	}
	return s.Verifier.ExcuseSlope(pt, scaled)
}

func (s scaledVerifier) excuseContradiction(pt *program.Point, y vec) bool {
	scaled := make(vec, len(pt.Y))
	for i := range y {
		scaled[i] = y[i] * s.Scaling.Backward[i]
	}
	return s.Verifier.ExcuseContradiction(pt, scaled)
}

// trade minimizes x₀ + (1 − slope)·x₁ with x₀ + x₁ = 0 and x₁ ≤ far. The cost falls along (−1, 1).
// It also returns the point at x = 0, which misses only by that slope, and the optimum.
func trade(slope, far float64) (g *program.Program, short, optimum *program.Point) {
	g = &program.Program{
		N: 2, M: 1, A: programtest.Rows(vec{1, 1}), Q: vec{1, 1 - slope},
		Lower: vec{0, -inf, -inf}, Upper: vec{0, inf, far},
	}
	return g, point(vec{0, 0}, vec{-1, 0, 0}), point(vec{-far, far}, vec{-1, 0, 1 - g.Q[1]})
}

var slopes = vec{1e-8, 1e-9, 1e-10, 1e-11, 1e-12}

func TestSlightSlopeTowardAFarBoundIsNotWaived(t *testing.T) {
	for _, slope := range slopes {
		g, short, optimum := trade(slope, 1000/slope)
		s := prepareScaled(g)
		if s.Verifier.Optimum(short, nil) || s.Verifier.Optimum(point(vec{-500 / slope, 500 / slope}, short.Y), nil) {
			t.Errorf("slope %g: a point short of the bound was accepted", slope)
		}
		if s.excuseSlope(short, vec{-1, 1}) || s.Verifier.Excused() != nil || s.Verifier.Optimum(short, nil) {
			t.Errorf("slope %g: a gain of 1000 was excused", slope)
		}
		wantOptimal(t, s.Verifier, optimum)
	}
}

func TestSlightCostOfALoneVariableIsNotWaived(t *testing.T) {
	for _, slope := range slopes {
		g := &program.Program{
			N: 2, P: programtest.Rows(vec{1, 0}, vec{0, 0}), Q: vec{-1, -slope}, Lower: vec{-inf, 0}, Upper: vec{inf, 1000 / slope},
		}
		s := prepareScaled(g)
		for _, x := range (vec{0, 1, 999 / slope}) {
			short := point(vec{1, x}, vec{0, 0})
			if s.Verifier.Optimum(short, nil) || s.excuseSlope(short, vec{0, 1}) || s.Verifier.Optimum(short, nil) {
				t.Errorf("slope %g: x₁ = %g was accepted", slope, x)
			}
		}
		wantOptimal(t, s.Verifier, point(vec{1, 1000 / slope}, vec{0, slope}))
	}
}

func TestSlopeAboveATieIsNotExcusedThoughItGainsLittle(t *testing.T) {
	for _, slope := range slopes {
		g, short, optimum := trade(slope, 1e-9/slope)
		s := prepareScaled(g)
		s.excuseSlope(short, vec{-1, 1})
		if s.Verifier.Optimum(short, nil) {
			t.Errorf("a slope of %g was taken for a tie", slope)
		}
		wantOptimal(t, s.Verifier, optimum)
	}
}

// tie is a slope that is above the rounding of one equation, and within that of the data.
const tie = 4 * verify.BackwardError

func TestTieIsExcusedOnlyIfItGainsLittle(t *testing.T) {
	for far, want := range map[float64]bool{1: true, 1e12: false} {
		g, short, _ := trade(tie, far)
		s := prepareScaled(g)
		if s.Verifier.Optimum(short, nil) {
			t.Errorf("bound at %g: the tie needed no excuse", far)
		}
		if excused, accepted := s.excuseSlope(short, vec{-1, 1}), s.Verifier.Optimum(short, nil); excused != want || accepted != want {
			t.Errorf("bound at %g: excused %v, accepted %v", far, excused, accepted)
		}
	}
}

func TestSlopeIsNotExcusedAlongADirectionThatMovesAnActiveRow(t *testing.T) {
	g, short, optimum := trade(1e-12, 1e15)
	s := prepareScaled(g)
	for _, d := range []vec{{1, 0}, {0, -1}, {1, -0.999}} {
		if s.excuseSlope(short, d) || s.Verifier.Optimum(short, nil) {
			t.Errorf("%v was taken for free", d)
		}
	}
	wantOptimal(t, s.Verifier, optimum)
}

func TestSlopeIsNotExcusedAlongADirectionThatCurves(t *testing.T) {
	// The cost curves along (−1, 1) by 2·curvature, and is least at x = (1, 1).
	for _, curvature := range (vec{1, 0x1p-20, 0x1p-40}) {
		g := &program.Program{
			N: 2, P: programtest.Rows(vec{1 + curvature, 1}, vec{1, 1 + curvature}), Q: vec{-2 - curvature, -2 - curvature},
			Lower: vec{-inf, -inf}, Upper: vec{inf, inf},
		}
		off := 0x1p-40 / curvature
		s, wrong := prepareScaled(g), point(vec{1 + off, 1 - off}, vec{0, 0})
		if s.excuseSlope(wrong, vec{-1, 1}) || s.Verifier.Optimum(wrong, nil) {
			t.Errorf("a curvature of %g was taken for none", curvature)
		}
		wantOptimal(t, s.Verifier, point(vec{1, 1}, vec{0, 0}))
	}
}

// twoRows finds the least x with x₀ + x₁ = 2 and x₀ + (1 + tilt)·x₁ = 2 + gap.
func twoRows(tilt, gap float64) *program.Program {
	return &program.Program{
		N: 2, M: 2, P: programtest.Identity(2), A: programtest.Rows(vec{1, 1}, vec{1, 1 + tilt}), Q: vec{0, 0},
		Lower: vec{2, 2 + gap, -inf, -inf}, Upper: vec{2, 2 + gap, inf, inf},
	}
}

func TestOnlyASlightContradictionIsExcused(t *testing.T) {
	for gap, want := range map[float64]bool{1e-12: true, 1e-9: true, 1e-6: false, 1: false} {
		s, pt := prepareScaled(twoRows(0, gap)), point(vec{1, 1}, vec{-1, 0, 0, 0})
		if s.Verifier.Optimum(pt, nil) {
			t.Errorf("gap %g: accepted with no excuse", gap)
		}
		if s.excuseContradiction(pt, vec{-1, 1}) || !s.excuseContradiction(pt, vec{1, -1}) {
			t.Errorf("gap %g: the sign of the contradiction was mistaken", gap)
		}
		if got := s.Verifier.Optimum(pt, nil); got != want {
			t.Errorf("gap %g: accepted %v", gap, got)
		}
	}
}

func TestContradictionIsNotExcusedWithoutADependence(t *testing.T) {
	// The rows meet at (0, 2). At (1, 1) the second misses by the tilt, which is within the tolerances.
	for _, tilt := range (vec{0x1p-30, 0x1p-35, 0x1p-40}) {
		s, wrong := prepareScaled(twoRows(tilt, 2*tilt)), point(vec{1, 1}, vec{-1, 0, 0, 0})
		for _, y := range []vec{{1, -1}, {0, -1}, {-1, -1}, {0, 0}} {
			if s.excuseContradiction(wrong, y) || s.Verifier.Excused() != nil || s.Verifier.Optimum(wrong, nil) {
				t.Errorf("tilt %g: %v was taken for a dependence", tilt, y)
			}
		}
		wantOptimal(t, s.Verifier, point(vec{0, 2}, vec{2 / tilt, -2 / tilt, 0, 0}))
	}
}

func TestRowsThatDependButAgreeExcuseNothing(t *testing.T) {
	const near = 1 + 0x1p-40
	s, wrong := prepareScaled(twoRows(0, 0)), point(vec{near, near}, vec{-near, 0, 0, 0})
	if s.excuseContradiction(wrong, vec{1, -1}) || s.excuseContradiction(wrong, vec{-1, 1}) || s.Verifier.Optimum(wrong, nil) {
		t.Error("a miss of both rows was taken for a contradiction")
	}
	wantOptimal(t, s.Verifier, point(vec{1, 1}, vec{-1, 0, 0, 0}))
}

func TestResetForgetsTheExcuses(t *testing.T) {
	s, pt := prepareScaled(twoRows(0, 1e-12)), point(vec{1, 1}, vec{-1, 0, 0, 0})
	s.excuseContradiction(pt, vec{1, -1})
	wantOptimal(t, s.Verifier, pt)
	s.Verifier.Reset(programtest.Defaults, 0)
	if s.Verifier.Excused() != nil || s.Verifier.Optimum(pt, nil) {
		t.Error("an excuse outlasted its problem")
	}
}

func TestSlopeIsNotExcusedUphillOrFromTheFarEnd(t *testing.T) {
	g, short, optimum := trade(1e-11, 1e14)
	s := prepareScaled(g)
	if s.excuseSlope(short, vec{1, -1}) || s.Verifier.Optimum(short, nil) {
		t.Error("a direction that rises was taken for one that nothing stops")
	}
	if s.excuseSlope(point(optimum.X, vec{-1000, 0, 0}), vec{-1, 1}) || s.Verifier.Optimum(short, nil) {
		t.Error("an excuse from the far end held at the near one")
	}
	wantOptimal(t, s.Verifier, optimum)
}

func TestContradictionIsNotExcusedByAPointFarOut(t *testing.T) {
	const far = 0x1p40
	g := twoRows(0, 1)
	g.P = program.Matrix{}
	s, pt := prepareScaled(g), point(vec{2 + far, -far}, vec{0, 0, 0, 0})
	s.excuseContradiction(pt, vec{1, -1})
	if s.Verifier.Optimum(pt, nil) {
		t.Error("limits of 2 and 3 on one row were taken for equal")
	}
}
