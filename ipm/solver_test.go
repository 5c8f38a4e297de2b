package ipm_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func TestEveryFormOfProblemGetsItsOptimumToRounding(t *testing.T) {
	for name, c := range map[string]struct {
		problem *ipm.Problem
		x, y, z vec
	}{
		"upper limit":    {projection(), vec{2, 0}, vec{1}, vec{0, 0}},
		"linear program": {vertex(), vec{1.6, 1.2}, vec{0.4, 0.2}, vec{0, 0}},
		"no constraints": {&ipm.Problem{P: rows(vec{2, 1}, vec{1, 2}), Q: vec{-4, -5}}, vec{1, 2}, vec{}, vec{0, 0}},
		"equality": {
			&ipm.Problem{P: diagonal(1, 1), A: rows(vec{1, 1}), Lower: vec{2}, Upper: vec{2}},
			vec{1, 1}, vec{-1}, vec{0, 0},
		},
		"singular P on an equality": {
			&ipm.Problem{P: diagonal(2, 0), Q: vec{0, 1}, A: rows(vec{1, 1}), Lower: vec{3}, Upper: vec{3}},
			vec{0.5, 2.5}, vec{-1}, vec{0, 0},
		},
		"lower side of a range": {
			&ipm.Problem{Q: vec{2}, A: rows(vec{4}), Lower: vec{-8}, Upper: vec{12}}, vec{-2}, vec{-0.5}, vec{0},
		},
		"bounds and a fixed variable": {
			&ipm.Problem{Q: vec{1, -2, 5}, XLower: vec{-1, -1, 7}, XUpper: vec{3, 3, 7}}, vec{-1, 3, 7}, vec{}, vec{-1, 2, -5},
		},
		"limits that stand for none": {
			&ipm.Problem{P: diagonal(1e-22), Q: vec{-1}, XLower: vec{-1e30}, XUpper: vec{1e20}}, vec{1e22}, vec{}, vec{0},
		},
		"zero multiplier, singular P": {
			&ipm.Problem{P: diagonal(1, 0), Q: vec{-1, 1}, XLower: vec{1, 0}}, vec{1, 0}, vec{}, vec{0, -1},
		},
		"variable that nothing mentions": {
			&ipm.Problem{Q: vec{1, 0}, XLower: vec{2, 1e15}}, vec{2, 1e15}, vec{}, vec{-1, 0},
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := solved(t, c.problem, ipm.Optimal)
			wantClose(t, "X", r.X, c.x, 1e-12)
			wantClose(t, "Y", r.Y, c.y, 1e-12)
			wantClose(t, "Z", r.Z, c.z, 1e-12)
		})
	}
}

func TestObjectiveIncludesTheOffset(t *testing.T) {
	p := projection()
	p.Offset = 10
	wantClose(t, "Objective", vec{solved(t, p, ipm.Optimal).Objective}, vec{2 - 6 + 10}, 1e-14)
}

func TestTinyNumbersDoNotPassForConvergence(t *testing.T) {
	p := vertex()
	p.Q = vec{-1e-15, -1e-15}
	wantClose(t, "X", solved(t, p, ipm.Optimal).X, vec{1.6, 1.2}, 1e-12)
}

func TestSparseChainGetsItsOptimum(t *testing.T) {
	const stages = 60
	x := solved(t, chain(stages), ipm.Optimal).X
	for i := range stages {
		wantClose(t, fmt.Sprint("stage ", i), vec{x[i], x[stages+i]}, vec{float64(i + 1), 1}, 1e-11)
	}
}

func TestRoundingWhereZeroWasMeantChangesNothing(t *testing.T) {
	const stages = 60
	p, random := chain(stages), qptest.Random(1)
	for i := range stages {
		p.Q[stages+i] = 1e-17 * random.NormFloat64()
		p.P.Set(stages+i, stages+i, 1e-17)
		p.Lower[i] = 1e-16 * random.NormFloat64()
		p.Upper[i] = p.Lower[i]
		for j := range p.A.Row(i) {
			p.A.Row(i)[j] += 1e-17 * random.NormFloat64()
		}
	}
	wantClose(t, "last state", solved(t, p, ipm.Optimal).X[stages-1:stages], vec{stages}, 1e-10)
}

func TestDenseProblemsSolveByEitherMethod(t *testing.T) {
	// The small one is within the budget of active-set steps, and the large one is not.
	if r := solved(t, benchgen.Dense(12, 1), ipm.Optimal); r.Iterations != 1 {
		t.Errorf("n = 12 took %d iterations, want 1", r.Iterations)
	}
	large := benchgen.Dense(160, 1)
	if r := optimum(t, newSolver(t, large, fewSteps()).Solve, large); r.Iterations < 2 {
		t.Errorf("n = 160 took %d iterations, want several", r.Iterations)
	}
}

func TestUnreachableToleranceStopsSoonWithTheBestPoint(t *testing.T) {
	p, settings := benchgen.Dense(20, 1), ipm.DefaultSettings()
	settings.AbsTol, settings.RelTol = 1e-30, 0
	r, err := newSolver(t, p, settings).Solve(p)
	if !errors.Is(err, ipm.Inaccurate) || r.Iterations > 50 {
		t.Fatalf("got %v after %d iterations", err, r.Iterations)
	}
	if got := qptest.Measure(p, r.X, r.Y, r.Z); max(got.PrimalResidual, got.DualResidual, got.Gap) > 1e-12 {
		t.Errorf("the best point has %+v", got)
	}
}

func TestProblemsWithoutAnOptimumGetTheirProof(t *testing.T) {
	for name, c := range map[string]struct {
		problem *ipm.Problem
		want    ipm.Status
	}{
		"row against bounds":  {&ipm.Problem{P: diagonal(1, 1), A: rows(vec{1, 1}), Lower: vec{3}, XUpper: vec{1, 1}}, ipm.Infeasible},
		"clashing equalities": {&ipm.Problem{A: rows(vec{1, 2}, vec{2, 4}), Lower: vec{1, 3}, Upper: vec{1, 3}}, ipm.Infeasible},
		"violated empty row":  {&ipm.Problem{Q: vec{1}, A: rows(vec{0}), Lower: vec{1}}, ipm.Infeasible},
		"infeasible with a falling ray": {
			&ipm.Problem{Q: vec{0, -1}, A: rows(vec{1, 0}, vec{1, 0}), Lower: vec{1, -inf}, Upper: vec{inf, 0.999}}, ipm.Infeasible,
		},
		"contradiction beside a huge variable": {
			&ipm.Problem{Q: vec{3, 0, 0}, A: rows(vec{0, 1, 1}), Lower: vec{9}, XLower: vec{-1e16, 0, 0}, XUpper: vec{0, 1, 1}}, ipm.Infeasible,
		},
		"free fall":           {&ipm.Problem{Q: vec{1}}, ipm.Unbounded},
		"ray in P's kernel":   {&ipm.Problem{P: rows(vec{1, -1}, vec{-1, 1}), Q: vec{-1, 0}, XLower: vec{0, 0}}, ipm.Unbounded},
		"ray along a row":     {&ipm.Problem{Q: vec{-1, 0}, A: rows(vec{1, -3}), Lower: vec{5}, Upper: vec{5}}, ipm.Unbounded},
		"ray behind a huge x": {&ipm.Problem{P: rows(vec{1, -1}, vec{-1, 1}), Q: vec{-1, 0}, A: rows(vec{1, -1}), Lower: vec{1e9}}, ipm.Unbounded},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := ipm.Solve(c.problem)
			wantStatus(t, c.problem, c.want, r, err)
			if !errors.Is(err, c.want) {
				t.Errorf("the error is %v", err)
			}
		})
	}
}

func TestNearMissesAreNotTakenForNoOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		problem *ipm.Problem
		x       vec
	}{
		"far feasible set":      {&ipm.Problem{Q: vec{1}, A: rows(vec{1e-9}), Lower: vec{1000}}, vec{1e12}},
		"faint curvature":       {&ipm.Problem{P: diagonal(1, 1e-14), Q: vec{-1, -1}, XLower: vec{0, 0}}, vec{1, 1e14}},
		"empty row at −1e-17":   {&ipm.Problem{Q: vec{1}, A: rows(vec{0}), Upper: vec{-1e-17}, XLower: vec{2}}, vec{2}},
		"limits apart by 1e-17": {&ipm.Problem{Q: vec{0, 1}, A: rows(vec{1, 0}), Upper: vec{-1e-17}, XLower: vec{0, 5}}, vec{0, 5}},
	} {
		t.Run(name, func(t *testing.T) { wantClose(t, "X", solved(t, c.problem, ipm.Optimal).X, c.x, 1e-8) })
	}
}

func TestConvexityIsJudgedOnAUnitDiagonal(t *testing.T) {
	boxed := func(p mat.Dense) *ipm.Problem {
		return &ipm.Problem{P: p, Q: vec{1, 2}, XLower: vec{-1, -1}, XUpper: vec{1, 1}}
	}
	// With a unit diagonal and c off it, the least eigenvalue is 1 − c.
	for _, unit := range (vec{1, 1e-6, 1e6}) {
		correlated := func(c float64) mat.Dense { return rows(vec{unit * unit, c * unit}, vec{c * unit, 1}) }
		solved(t, boxed(correlated(1+5e-5)), ipm.Optimal)
		solved(t, boxed(correlated(1+2e-4)), ipm.Nonconvex)
		solved(t, boxed(diagonal(1, -unit)), ipm.Nonconvex)
	}
	solved(t, &ipm.Problem{P: diagonal(1e10, -1e-10), Q: vec{1, 0}}, ipm.Nonconvex)
	solved(t, &ipm.Problem{P: diagonal(-4, 3), Q: vec{1e154, 1}, XLower: vec{0, 0}, XUpper: vec{1, 1}}, ipm.Nonconvex)
	solved(t, boxed(diagonal(0, -1e-300)), ipm.Nonconvex)
	solved(t, boxed(rows(vec{0, 1}, vec{1, 0})), ipm.Nonconvex)
	solved(t, boxed(diagonal(1, -1e-17)), ipm.Optimal)
	solved(t, &ipm.Problem{P: rows(vec{1, 0, 0}, vec{0, 1e-18, 3e-17}, vec{0, 3e-17, 2e-18}), Q: vec{1, 1, 1}, XLower: vec{0, 0, 0}}, ipm.Optimal)

	sparse := chain(60)
	sparse.P.Set(3, 9, 1.5)
	sparse.P.Set(9, 3, 1.5)
	solved(t, sparse, ipm.Nonconvex)
}

func TestResultHoldsNoNegativeZero(t *testing.T) {
	r := solved(t, &ipm.Problem{P: diagonal(1, 1)}, ipm.Optimal)
	if math.Signbit(r.X[0]) || math.Signbit(r.Z[0]) {
		t.Errorf("X = %v, Z = %v", r.X, r.Z)
	}
}
