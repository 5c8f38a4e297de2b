package qptest

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/ipm"
)

func seeds() uint64 {
	if testing.Short() {
		return 100
	}
	return 2000
}

// flaw says what keeps the case's own answer from holding with no residual at all.
func flaw(c Case) string {
	p := Explicit(c.Problem)
	lower, upper := limits(p)
	for i := range lower {
		if !(lower[i] <= upper[i]) {
			return "crossed limits"
		}
	}
	for i := range p.Q {
		for j := range i {
			if p.P.Row(i)[j] != p.P.Row(j)[i] {
				return "an asymmetric P"
			}
		}
	}
	if len(p.Q) <= 8 && Semidefinite(p.P, 0) == (c.Status == ipm.Nonconvex) {
		return "the wrong convexity"
	}
	switch c.Status {
	case ipm.Optimal:
		if Measure(p, c.X, c.Y, c.Z) != (ipm.Measures{Objective: c.Objective}) {
			return "no exact optimum"
		}
	case ipm.Infeasible:
		if residual, margin := farkas(p, c.Y, c.Z); residual != 0 || !(margin > 0) {
			return "no exact certificate"
		}
	case ipm.Unbounded:
		if residual, descent := ray(p, c.X); residual != 0 || !(descent > 0) {
			return "no exact ray"
		}
	case ipm.Nonconvex:
		curvature, diagonal := 0.0, 0.0
		for j, px := range times(p.P, c.X) {
			curvature += c.X[j] * px.Value()
			diagonal += c.X[j] * c.X[j] * math.Abs(p.P.Row(j)[j])
		}
		if !(curvature < -diagonal/16) {
			return "no clearly negative curvature"
		}
	}
	return ""
}

func TestGeneratedAnswersHoldExactly(t *testing.T) {
	for seed := range seeds() {
		c := Generate(seed)
		if f := flaw(c); f != "" {
			t.Fatalf("seed %d (%v) has %s", seed, c, f)
		}
	}
}

func TestTransformedAnswersHoldExactly(t *testing.T) {
	for seed := range seeds() {
		random, c := Random(seed), GenerateUpTo(seed, 12)
		before := Clone(c.Problem)
		changed := c.Permute(random).RepeatRows(random).RepeatVariables(random).Rescale(random, 3).ScaleCost(random, 3)
		if f := flaw(changed); f != "" {
			t.Fatalf("seed %d (%v), transformed, has %s", seed, c, f)
		}
		if !SameProblem(before, c.Problem) {
			t.Fatalf("seed %d: transforming changed the original", seed)
		}
	}
}

func TestRaysStartFromFeasiblePointsOrSurviveTheContradiction(t *testing.T) {
	for seed := range seeds() {
		b := &builder{Rand: Random(seed), n: 1 + int(seed%9), m: int(seed % 13)}
		c := b.unbounded()
		violation, _ := primalResidual(c.Problem, activities(c.Problem, b.point))
		if violation.value != 0 {
			t.Fatalf("seed %d (%v) is not feasible", seed, c)
		}
		b = &builder{Rand: Random(seed), n: b.n, m: b.m}
		if c := b.infeasible(); slices.Contains(c.Traits, "falling-ray") {
			if residual, descent := ray(c.Problem, b.direction); residual != 0 || descent <= 0 {
				t.Fatalf("seed %d (%v) has no ray", seed, c)
			}
		}
	}
}

func TestASeedAlwaysGivesTheSameCase(t *testing.T) {
	for seed := range uint64(20) {
		if !SameProblem(Generate(seed).Problem, Generate(seed).Problem) {
			t.Errorf("seed %d gave two problems", seed)
		}
		if SameProblem(Generate(seed).Problem, Generate(seed+1).Problem) {
			t.Errorf("seeds %d and %d gave one problem", seed, seed+1)
		}
	}
}
