package verify_test

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

// boxed has the eigenvalue 1 − off along (1, −1), and is stationary at x = 0.
func boxed(off, width float64) *program.Program {
	return &program.Program{
		N: 2, P: programtest.Rows(vec{1, off}, vec{off, 1}), Q: vec{0, 0}, Lower: vec{-width, -width}, Upper: vec{width, width},
	}
}

func TestSaddleIsNotOptimal(t *testing.T) {
	for off, want := range map[float64]verify.Claim{0.5: verify.Optimal, 1: verify.Optimal, 1 + 1e-5: verify.Nonconvex, 2: verify.Nonconvex} {
		for _, width := range (vec{1000, inf}) {
			v, zero := prepare(boxed(off, width)), point(vec{0, 0}, vec{0, 0})
			accepted := v.Approximation(zero) || v.Optimum(zero, nil)
			if accepted != (want == verify.Optimal) || v.Claim() != want {
				t.Errorf("%v off the diagonal, bounds at %v: accepted %v, with the claim %v", off, width, accepted, v.Claim())
			}
		}
	}
}

func TestNoPointIsOptimalBeforeConvexityIsKnown(t *testing.T) {
	v := prepare(programtest.Projection())
	v.Convexity.Forget()
	if v.Optimum(programtest.ProjectionOptimum(), nil) || v.Claim() != verify.Nothing {
		t.Errorf("the claim is %v", v.Claim())
	}
	v.Convexity.Classify()
	wantOptimal(t, v, programtest.ProjectionOptimum())
}

func TestPointThatIsNotFiniteIsRefused(t *testing.T) {
	v := prepare(programtest.Projection())
	for _, bad := range (vec{math.NaN(), inf, -inf}) {
		for k := range 5 {
			entries := vec{2, 0, 1, 0, 0}
			entries[k] = bad
			if v.Optimum(point(entries[:2], entries[2:]), nil) || v.Claim() != verify.Nothing {
				t.Errorf("%v was accepted", entries)
			}
		}
	}
	wantOptimal(t, v, programtest.ProjectionOptimum())
}

// wedge minimizes −x₀ with x₁ ≥ x₀ and x₁ ≤ x₀ + 1. It has the ray (1, 1).
func wedge() *program.Program {
	return &program.Program{
		N: 2, M: 2, A: programtest.Rows(vec{1, -1}, vec{-1, 1}), Q: vec{-1, 0},
		Lower: vec{-inf, -inf, -inf, -inf}, Upper: vec{0, 1, inf, inf},
	}
}

func TestFalseRaysAreRefused(t *testing.T) {
	for name, change := range map[string]func(g *program.Program){
		"the rows meet far out": func(g *program.Program) { g.A = programtest.Rows(vec{1, -1}, vec{-1, 1 + 1e-11}) },
		"a far bound":           func(g *program.Program) { g.Upper[3] = 1e18 },
		"a slight curvature":    func(g *program.Program) { g.P = programtest.Rows(vec{0, 0}, vec{0, 1e-20}) },
		"the cost rises":        func(g *program.Program) { g.Q[1] = 2 },
		"the cost is level":     func(g *program.Program) { g.Q[1] = 1 },
		"it falls by rounding":  func(g *program.Program) { g.Q[1] = 1 - 1e-15 },
	} {
		g := wedge()
		change(g)
		v := prepare(g)
		if !v.Feasible(vec{0, 0}) || v.Ray(vec{1, 1}, nil) || v.Claim() != verify.Nothing {
			t.Errorf("%s: feasible %v, with the claim %v", name, v.IsFeasible(), v.Claim())
		}
	}
	v := prepare(wedge())
	for _, d := range []vec{{0, 0}, {1, 0}, {-1, -1}, {1, 1.001}, {math.NaN(), 1}, {inf, inf}} {
		if v.Ray(d, nil) {
			t.Errorf("%v was taken for a ray", d)
		}
	}
	if !v.Ray(vec{1, 1}, nil) || !v.Feasible(vec{0, 0}) || v.Claim() != verify.Unbounded {
		t.Errorf("with the true ray, the claim is %v", v.Claim())
	}
}

// closedWedge asks for x₁ ≥ x₀ and x₁ ≤ x₀ − 1, which the multipliers (1, 1) refute.
func closedWedge() *program.Program {
	g := wedge()
	g.Upper[1] = -1
	return g
}

func TestPointFarAlongARayHidesNoContradiction(t *testing.T) {
	for _, far := range (vec{0, 1e6, 1e12, 1e14, 1e15, 1e20}) {
		v := prepare(closedWedge())
		if !v.Ray(vec{1, 1}, nil) || v.Feasible(vec{far, far}) || v.Claim() != verify.Nothing {
			t.Errorf("at %g: a ray %v, and the claim %v", far, v.HasRay(), v.Claim())
		}
	}
}

func TestFalseCertificatesAreRefused(t *testing.T) {
	for name, change := range map[string]func(g *program.Program){
		"the rows meet far out":   func(g *program.Program) { g.A = programtest.Rows(vec{1, -1}, vec{-1, 1 - 1e-11}) },
		"the limits touch":        func(g *program.Program) { g.Upper[0] = 1 },
		"they differ by rounding": func(g *program.Program) { g.Upper[0] = 1 - 1e-15 },
		"a limit is missing":      func(g *program.Program) { g.Upper[0] = inf },
	} {
		g := closedWedge()
		change(g)
		if v := prepare(g); v.Certificate(vec{1, 1, 0, 0}, nil) || v.Claim() != verify.Nothing {
			t.Errorf("%s: the claim is %v", name, v.Claim())
		}
	}
	v := prepare(closedWedge())
	for _, y := range []vec{{0, 0, 0, 0}, {0, 1, 0, 0}, {-1, -1, 0, 0}, {1, 1.001, 0, 0}, {0, 1, 1, -1}, {math.NaN(), 1, 0, 0}, {inf, inf, 0, 0}} {
		if v.Certificate(y, nil) {
			t.Errorf("%v was taken for a certificate", y)
		}
	}
	if !v.Certificate(vec{1, 1, 0, 0}, nil) || v.Claim() != verify.Infeasible {
		t.Errorf("with the true certificate, the claim is %v", v.Claim())
	}
}

// evidence returns x, y and the measures in one list.
func evidence(v *verify.Verifier, g *program.Program) vec {
	pt := point(make(vec, g.N), make(vec, g.M+g.N))
	m := v.Evidence(pt)
	return slices.Concat(pt.X, pt.Y, vec{m.Objective, m.PrimalResidual, m.DualResidual, m.Gap})
}

func TestClaimAndItsEvidenceSurviveLaterOffers(t *testing.T) {
	bounded := wedge()
	bounded.Upper[3] = 1
	for want, g := range map[verify.Claim]*program.Program{verify.Optimal: bounded, verify.Unbounded: wedge(), verify.Infeasible: closedWedge()} {
		s := prepareScaled(g)
		v := s.Verifier
		v.Optimum(point(vec{1, 1}, vec{1, 0, 0, 1}), nil)
		v.Certificate(vec{1, 1, 0, 0}, nil)
		v.Ray(vec{1, 1}, nil)
		v.Feasible(vec{0, 0})
		before := evidence(v, g)
		for _, x := range []vec{{0, 0}, {5, -3}, {-1e20, -1e20}, {math.NaN(), inf}} {
			pt := point(x, vec{1, 0, 0, 0})
			v.Optimum(pt, nil)
			v.Approximation(pt)
			v.NoRay(pt)
			v.IsMinimum(pt)
			v.Measure(pt, true)
			v.Certificate(pt.Y, nil)
			v.Ray(x, nil)
			v.Feasible(slices.Clone(x))
			s.excuseSlope(pt, vec{1, 1})
			s.excuseContradiction(pt, vec{1, 1})
			v.ExcludeRays()
			v.Convexity.Forget()
			v.Convexity.Classify()
			if after := evidence(v, g); v.Claim() != want || !slices.Equal(after, before) {
				t.Errorf("after x = %v the claim is %v with %v, want %v with %v", x, v.Claim(), after, want, before)
			}
		}
	}
}

func TestResumeKeepsAClaimOnlyForTheSameProblem(t *testing.T) {
	for name, c := range map[string]struct {
		q, upper, offset, tolerance float64
		want                        verify.Claim
	}{
		"nothing":       {-3, 2, 0, 1e-8, verify.Optimal},
		"q":             {-4, 2, 0, 1e-8, verify.Nothing},
		"a limit":       {-3, 1, 0, 1e-8, verify.Nothing},
		"the offset":    {-3, 2, 1, 1e-8, verify.Nothing},
		"the tolerance": {-3, 2, 0, 1e-9, verify.Nothing},
	} {
		g := programtest.Projection()
		v := prepare(g)
		wantOptimal(t, v, programtest.ProjectionOptimum())
		v.Suspend()
		g.Q[0], g.Upper[0] = c.q, c.upper
		same := v.Resume(verify.Tolerances{Abs: c.tolerance, Rel: c.tolerance}, c.offset)
		if same != (c.want == verify.Optimal) || v.Claim() != c.want {
			t.Errorf("%s changed: the same %v, with the claim %v", name, same, v.Claim())
		}
	}
}

func TestSaddleDoesNotReplaceAClaimedOptimum(t *testing.T) {
	v, corner := prepare(boxed(1+0x1p-17, 1024)), point(vec{1024, -1024}, vec{0x1p-7, -0x1p-7})
	wantOptimal(t, v, corner)
	evidence := point(vec{0, 0}, vec{0, 0})
	if v.Optimum(evidence, nil) || v.Evidence(evidence).Objective != -8 {
		t.Errorf("the evidence is %v", evidence.X)
	}
}
