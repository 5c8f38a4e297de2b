package verify_test

import (
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/internal/verify"
)

type vec = []float64

var inf = programtest.Inf

func TestOnlyASettledPointIsOptimal(t *testing.T) {
	v := programtest.Verifier(programtest.Projection(), programtest.Room())
	near := &program.Point{X: vec{2 - 1e-10, 1e-10}, Y: vec{1, 0, 0}}
	if v.Optimum(near, verify.Standard{Final: true}) || v.Claim() != verify.Nothing {
		t.Error("a point that is 1e-10 off was accepted")
	}
	if !v.Optimum(near, verify.Standard{TolerancesOnly: true}) {
		t.Error("it does not meet the tolerances")
	}
	if !v.Optimum(programtest.ProjectionOptimum(), verify.Standard{}) || v.Claim() != verify.Optimal {
		t.Error("the optimum was refused")
	}
	v.Doubt()
	if v.Claim() != verify.Nothing || v.Settled() == nil {
		t.Errorf("after a doubt the claim is %v, and the point %v", v.Claim(), v.Settled())
	}
}

func TestNoFloorExcusesARowBesideALargeVariable(t *testing.T) {
	g := programtest.Projection()
	g.A, g.Q = programtest.Rows(vec{1, 0}), vec{-3, -1e12}
	v := programtest.Verifier(g, programtest.Room())
	floor := &program.Point{X: vec{inf, inf}, Y: vec{inf, inf, inf}}
	if v.Optimum(&program.Point{X: vec{3, 1e12}, Y: vec{0, 0, 0}}, verify.Standard{Floor: floor}) {
		t.Error("x₀ = 3 was taken for x₀ ≤ 2")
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
