package verify_test

import (
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/twofold"
	"github.com/goqp/goqp/internal/verify"
)

// These are sizes of the multipliers, and errors in x that are exact in float64.
var (
	inflations = vec{0, 1e6, 1e9, 1e12, 1e14, 1e16, 1e20, 1e24, 1e40}
	errorsInX  = vec{0.5, 0x1p-10, 0x1p-20, 0x1p-30}
)

// inflated returns x with the multipliers y + size·direction, and what those have beyond float64.
func inflated(x, y, direction vec, size float64) (pt, low *program.Point) {
	pt, low = &program.Point{X: x, Y: make(vec, len(y))}, &program.Point{Y: make(vec, len(y))}
	for k := range y {
		sum := twofold.Sum(y[k], size*direction[k])
		pt.Y[k], low.Y[k] = sum.High, sum.Low
	}
	return pt, low
}

func TestMultipliersOnARedundantRowExcuseNothing(t *testing.T) {
	g, right := programtest.Table(), programtest.TableOptimum()
	redundant := vec{1, 1, -1, -1, 0, 0, 0, 0}
	for _, size := range inflations {
		for _, off := range errorsInX {
			v := prepare(g)
			// A move round the table keeps every total.
			wrong, low := inflated(vec{1 + off, 2 - off, 3 - off, 4 + off}, right.Y, redundant, size)
			if v.Optimum(wrong, nil) || v.Optimum(wrong, low) || v.HasOptimum() {
				t.Errorf("multipliers of %g excused an x that is %g off", size, off)
			}
			wantOptimal(t, v, right)
		}
	}
}

func TestMultipliersOnOpposingRowsExcuseNothing(t *testing.T) {
	// x₀ + x₁ ≤ 2 and −x₀ − x₁ ≤ −2.
	g := programtest.Projection()
	g.M, g.A, g.Lower, g.Upper = 2, programtest.Rows(vec{1, 1}, vec{-1, -1}), vec{-inf, -inf, -inf, -inf}, vec{2, -2, inf, inf}
	right := point(vec{2, 0}, vec{1, 0, 0, 0})
	for _, size := range inflations {
		for _, off := range errorsInX {
			v := prepare(g)
			wrong, low := inflated(vec{2 - off, off}, right.Y, vec{1, 1, 0, 0}, size)
			if v.Optimum(wrong, nil) || v.Optimum(wrong, low) || v.HasOptimum() {
				t.Errorf("multipliers of %g excused an x that is %g off", size, off)
			}
			wantOptimal(t, v, right)
		}
	}
}

func TestMultipliersOnARowAndAnOpposingBoundExcuseNothing(t *testing.T) {
	// x₀ + x₁ ≤ 0 and x ≥ 0 fix the first two variables. The third is free, and belongs at 5.
	g := &program.Program{
		N: 3, M: 1, P: programtest.Identity(3), A: programtest.Rows(vec{1, 1, 0}), Q: vec{-1, -1, -5},
		Lower: vec{-inf, 0, 0, -inf}, Upper: vec{0, inf, inf, inf},
	}
	right := point(vec{0, 0, 5}, vec{1, 0, 0, 0})
	for _, size := range inflations {
		for _, off := range errorsInX {
			v := prepare(g)
			wrong, low := inflated(vec{0, 0, 5 + off}, right.Y, vec{1, -1, -1, 0}, size)
			if v.Optimum(wrong, nil) || v.Optimum(wrong, low) || v.HasOptimum() {
				t.Errorf("multipliers of %g excused an x that is %g off", size, off)
			}
			wantOptimal(t, v, right)
		}
	}
}

func TestLowPartsMustBeBelowTheRoundingOfTheMultipliers(t *testing.T) {
	// The low part would make up what the multiplier lacks.
	v := prepare(programtest.Projection())
	if v.Optimum(point(vec{2, 0}, vec{1 - 0x1p-40, 0, 0}), &program.Point{Y: vec{0x1p-40, 0, 0}}) {
		t.Error("a low part of 1e-12 was taken in")
	}
	if !v.Optimum(programtest.ProjectionOptimum(), &program.Point{Y: vec{0x1p-60, 0, 0}}) {
		t.Error("the optimum was refused")
	}
}

func TestMultiplierMustPressOnALimitThatHolds(t *testing.T) {
	// Each point is stationary.
	for name, c := range map[string]struct {
		upper        float64
		wrong, right *program.Point
	}{
		"the wrong sign": {6, point(vec{4, 2}, vec{-1, 0, 0}), point(vec{3, 1}, vec{0, 0, 0})},
		"a slack row":    {2, point(vec{1, -1}, vec{2, 0, 0}), programtest.ProjectionOptimum()},
		"no such bound":  {2, point(vec{1, 1}, vec{0, 2, 0}), programtest.ProjectionOptimum()},
	} {
		g := programtest.Projection()
		g.Upper[0] = c.upper
		v := prepare(g)
		if v.Optimum(c.wrong, nil) {
			t.Errorf("%s was accepted", name)
		}
		wantOptimal(t, v, c.right)
	}
}

func TestMultipliersExcuseNothingUnderLooseTolerances(t *testing.T) {
	g, right := programtest.Table(), programtest.TableOptimum()
	for _, size := range inflations {
		v := prepare(g)
		v.Reset(verify.Tolerances{Abs: 1e-6, Rel: 1e-6}, 0)
		wrong, _ := inflated(vec{1.5, 1.5, 2.5, 4.5}, right.Y, vec{1, 1, -1, -1, 0, 0, 0, 0}, size)
		if v.Approximation(wrong) || !v.Approximation(right) {
			t.Errorf("with multipliers of %g, the wrong point was accepted or the right one refused", size)
		}
	}
}

func TestInfiniteMultiplierDoesNotSettle(t *testing.T) {
	v := prepare(programtest.Projection())
	if v.Optimum(point(vec{2, 0}, vec{inf, 0, 0}), nil) || v.Settled() != nil {
		t.Error("the point was kept")
	}
}
