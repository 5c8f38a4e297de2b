package ipm_test

import (
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func TestSoftLimitGivesWayByWhatItsPenaltyAllows(t *testing.T) {
	// x₀ + x₁ ≤ 2 holds with y = 1. Giving way by v leaves y = 1 − v/2, which must be linear + quadratic·v.
	for _, only := range []bool{false, true} {
		p, settings := projection(), ipm.DefaultSettings()
		settings.PredictorCorrectorOnly = only
		s := newSolver(t, p, settings)
		for _, c := range []struct{ linear, quadratic, v float64 }{
			{1e8, 0, 0}, {1.5, 7, 0}, {0.25, 0, 1.5}, {0, 1.5, 0.5}, {0.5, 0.5, 0.5}, {0, 1e8, 1 / (1e8 + 0.5)},
		} {
			p.Penalty = ipm.Penalty{Linear: vec{c.linear}, Quadratic: vec{c.quadratic}}
			r, err := s.Resolve(p)
			if err != nil {
				t.Fatalf("%+v: %v", c, err)
			}
			y := 1 - c.v/2
			wantClose(t, "X", r.X, vec{3 - y, 1 - y}, 1e-14)
			wantClose(t, "violations", append(r.Violation, r.XViolation...), vec{c.v, 0, 0}, 1e-14)
			wantClose(t, "objective", vec{r.Objective}, vec{y*y - 5 + c.linear*c.v + c.quadratic*c.v*c.v/2}, 1e-14)
		}
		p.Penalty = ipm.Penalty{}
		if r, err := s.Resolve(p); err != nil || r.Violation != nil {
			t.Errorf("with hard limits again: %v and %v", err, r.Violation)
		}
	}
}

func TestSoftBoundGivesWayBelowAndMayLetARayThrough(t *testing.T) {
	p := &ipm.Problem{Q: vec{3}, XLower: vec{1}, XPenalty: ipm.Penalty{Linear: vec{1}, Quadratic: vec{4}}}
	r, err := ipm.Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	wantClose(t, "x, z and the violation", vec{r.X[0], r.Z[0], r.XViolation[0]}, vec{0.5, -3, -0.5}, 1e-14)
	p.XPenalty.Quadratic = nil
	if r, _ := ipm.Solve(p); r.Status != ipm.Unbounded || r.X[0] >= 0 {
		t.Errorf("got %v along %v", r.Status, r.X)
	}
}

func TestBadPenaltiesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(p *ipm.Problem){
		"Penalty.Linear[0] is -1":       func(p *ipm.Problem) { p.Penalty.Linear = vec{-1} },
		"XPenalty.Quadratic[1] is +Inf": func(p *ipm.Problem) { p.XPenalty.Quadratic = vec{0, inf} },
		"XPenalty.Linear has length 1":  func(p *ipm.Problem) { p.XPenalty.Linear = vec{1} },
	} {
		p := projection()
		spoil(p)
		if r, err := ipm.Solve(p); r != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	p := projection()
	madeHard := newSparseSolver(t, qptest.Sparse(p, false), ipm.DefaultSettings())
	p.Penalty.Linear = vec{1}
	if _, err := madeHard.Solve(qptest.Sparse(p, false)); err == nil || !strings.Contains(err.Error(), "was made for") {
		t.Errorf("got %v", err)
	}
	if _, err := newSolver(t, p, ipm.TextbookSettings()).Solve(p); err == nil || !strings.Contains(err.Error(), "textbook") {
		t.Errorf("got %v", err)
	}
}
