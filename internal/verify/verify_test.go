package verify_test

import (
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

var inf = programtest.Inf

func prepare(g *program.Program) *verify.Verifier {
	return programtest.Prepare(g, programtest.Room()).Verifier
}

func point(x, y vec) *program.Point { return &program.Point{X: x, Y: y} }

func wantOptimal(t *testing.T, v *verify.Verifier, pt *program.Point) {
	t.Helper()
	if !v.Optimum(pt, nil) || v.Claim() != verify.Optimal {
		t.Errorf("the optimum %v was refused, with the claim %v", *pt, v.Claim())
	}
}

func TestOnlyASettledPointIsOptimal(t *testing.T) {
	v := prepare(programtest.Projection())
	near := &program.Point{X: vec{2 - 1e-10, 1e-10}, Y: vec{1, 0, 0}}
	if v.Optimum(near, nil) || v.Approximation(near) || v.Claim() != verify.Nothing || v.Settled() != nil {
		t.Error("a point that is 1e-10 off was accepted")
	}
	if !v.Optimum(programtest.ProjectionOptimum(), nil) || v.Claim() != verify.Optimal || v.Settled() == nil {
		t.Error("the optimum was refused")
	}
	v.Reset(verify.Tolerances{Abs: 1e-8, Rel: 1e-8, Textbook: true}, 0)
	if !v.Approximation(near) || v.Claim() != verify.Optimal || v.Settled() != nil {
		t.Errorf("where only the tolerances count, the claim is %v, and the settled point %v", v.Claim(), v.Settled())
	}
}

func TestNoFloorExcusesARowBesideALargeVariable(t *testing.T) {
	g := programtest.Projection()
	g.A, g.Q = programtest.Rows(vec{1, 0}), vec{-3, -1e12}
	v := prepare(g)
	if v.Optimum(&program.Point{X: vec{3, 1e12}, Y: vec{0, 0, 0}}, nil) {
		t.Error("x₀ = 3 was taken for x₀ ≤ 2")
	}
	if !v.Optimum(&program.Point{X: vec{2, 1e12}, Y: vec{1, 0, 0}}, nil) {
		t.Error("the optimum was refused")
	}
}

func TestCertificateMustContradictTheLimits(t *testing.T) {
	g := programtest.Projection()
	v := programtest.Verifier(g, programtest.Room())
	g.Lower = vec{-inf, 1, 1}
	if v.Certificate(vec{1, 0, 0}, nil) {
		t.Error("x = (1, 1) is feasible")
	}
	g.Lower[1] = 2
	if !v.Certificate(vec{5, -5, -5}, nil) || v.Claim() != verify.Infeasible {
		t.Fatal("x ≥ (2, 1) is not")
	}
	proof := program.Point{X: vec{9, 9}, Y: make(vec, 3)}
	v.Evidence(&proof)
	programtest.WantClose(t, "the proof", append(proof.X, proof.Y...), vec{0, 0, 1.25, -1.25, -1.25}, 0)
}

func TestUnboundedNeedsARayAndAFeasiblePoint(t *testing.T) {
	g := programtest.Projection()
	g.P = program.Matrix{}
	v := programtest.Verifier(g, programtest.Room())
	if v.Ray(vec{1, 0}, nil) || !v.Ray(vec{1, -1}, nil) || v.Feasible(vec{2, 1}) || v.Claim() != verify.Nothing {
		t.Fatalf("the claim is %v", v.Claim())
	}
	if !v.Feasible(vec{1, 1}) || v.Claim() != verify.Unbounded {
		t.Errorf("the claim is %v", v.Claim())
	}
}
