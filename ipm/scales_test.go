package ipm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// In each of these problems one large number widens a tolerance that the rest must not hide behind.

func TestIdleSlacksPenaltyDoesNotBlurTheOptimum(t *testing.T) {
	// ½x² + ½·0.01u² with x − u = 0.01, and |x| ≤ 1 softened by a slack that stays at 0.
	for _, penalty := range (vec{1e4, 1e6, 1e9}) {
		p := &ipm.Problem{
			P: diagonal(1, 0.01, 0), Q: vec{0, 0, penalty}, A: rows(vec{1, -1, 0}, vec{1, 0, -1}, vec{-1, 0, -1}),
			Lower: vec{0.01, -inf, -inf}, Upper: vec{0.01, 1, 1}, XLower: vec{-inf, -0.5, 0}, XUpper: vec{inf, 0.5, inf},
		}
		wantClose(t, "X", solved(t, p, ipm.Optimal).X, vec{0.01 / 101, -1.0 / 101, 0}, 1e-13)
	}
}

func TestOffsetInTheDataDoesNotBlurTheOptimum(t *testing.T) {
	// The nearest rising sequence to one that falls in blocks is each block's mean.
	const blocks, length, offset = 10, 20, 1e6
	const n = blocks * length
	p := &ipm.Problem{P: mat.New(n, n, nil), Q: make(vec, n), A: mat.New(n-1, n, nil), Upper: make(vec, n-1)}
	want := make(vec, n)
	for j := range n {
		p.P.Set(j, j, 1)
		want[j] = offset + float64(j/length)/8
		p.Q[j] = -(want[j] + (length-1)/2.0 - float64(j%length))
		if j > 0 {
			p.A.Set(j-1, j-1, 1)
			p.A.Set(j-1, j, -1)
		}
	}
	wantClose(t, "X", solved(t, p, ipm.Optimal).X, want, 1e-12)
}

func TestFarBoundOnALinearVariableIsReached(t *testing.T) {
	for _, bound := range (vec{1e3, 68750.5, 1e8, 1e13}) {
		p := &ipm.Problem{P: diagonal(3, 0), Q: vec{-0.0375, -1}, A: rows(vec{-1.5, 0}), Upper: vec{0.475}, XUpper: vec{inf, bound}}
		wantClose(t, "X", solved(t, p, ipm.Optimal).X, vec{0.0125, bound}, 1e-10)
	}
}

func TestContradictionIsFoundBesideALargeVariable(t *testing.T) {
	for _, bound := range (vec{1e5, 1e7, 1e9, 1e12}) {
		solved(t, &ipm.Problem{
			Q: vec{1, -1}, A: rows(vec{1, 0}, vec{1, 0}), Lower: vec{1, -inf}, Upper: vec{inf, 0.99}, XUpper: vec{inf, bound},
		}, ipm.Infeasible)
	}
}

func TestFarStartAlongAFlatDirectionDoesNotHideALimit(t *testing.T) {
	p := &ipm.Problem{P: diagonal(1, 0, 0), Q: vec{-2, 0, 0}, A: rows(vec{1, 0, 0}, vec{0, 1, -1}), Lower: vec{-inf, 0}, Upper: vec{1, 0}}
	r, err := newSolver(t, p, ipm.DefaultSettings()).SolveFrom(p, ipm.Start{X: vec{0, 1e14, 1e14}})
	wantStatus(t, p, ipm.Optimal, r, err)
	wantClose(t, "X", r.X[:1], vec{1}, 1e-12)
}

func TestRayIsFoundWhereASingularPFactorsByRounding(t *testing.T) {
	p := &ipm.Problem{P: mat.New(3, 3, nil), Q: vec{1, 0, 0}}
	mat.AddGram(p.P, rows(vec{0.3, 0.3001, 0.9}, vec{0.7, 0.7, 0.1}), vec{1, 1})
	mat.MirrorLower(p.P)
	solved(t, p, ipm.Unbounded)
}

func TestObjectiveIsAccurateUnderLooseTolerances(t *testing.T) {
	// The variables are large and nearly equal, so the terms of xᵀPx cancel.
	p := &ipm.Problem{P: rows(vec{0.3, -0.3}, vec{-0.3, 0.3}), XLower: vec{1e5 + 0.7, 1e5}, XUpper: vec{1e5 + 0.7, 1e5}}
	settings := ipm.DefaultSettings()
	settings.AbsTol, settings.RelTol = 1e-3, 1e-3
	r, err := newSolver(t, p, settings).Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	wantClose(t, "Objective", vec{r.Objective}, vec{qptest.Measure(p, r.X, r.Y, r.Z).Objective}, 1e-13)
}

func TestLimitsOfSizeOneHoldBesideAHugeVariable(t *testing.T) {
	for _, huge := range (vec{1e9, 1e12, 1e15}) {
		p := &ipm.Problem{P: diagonal(1, 0, 1), Q: vec{-3, -1, -huge}, A: rows(vec{1, 1, 0}), Upper: vec{2.1}, XLower: vec{-5, -5, 0}}
		wantClose(t, "X", solved(t, p, ipm.Optimal).X, vec{2, 0.1, huge}, 1e-12)
	}
}

func TestContradictionAmongTinyNumbersIsFound(t *testing.T) {
	solved(t, &ipm.Problem{Q: vec{1, 1}, A: rows(vec{1, 2}, vec{1, 2}), Lower: vec{-inf, 6e-16}, Upper: vec{5e-16, inf}}, ipm.Infeasible)
}

func TestContradictionWithinTheToleranceIsShared(t *testing.T) {
	// A controller's state lies a hair outside the bound that its last answer held it to.
	for _, hair := range (vec{1e-15, 1e-12, 1e-9}) {
		p := &ipm.Problem{
			P: diagonal(1, 1), A: rows(vec{1, 0}, vec{1, -1}), Lower: vec{1 + hair, 0.5}, Upper: vec{1 + hair, inf}, XUpper: vec{1, 1},
		}
		wantClose(t, "X", solved(t, p, ipm.Optimal).X, vec{1, 0}, 1e-9)
	}
}

func TestStatesThatRunAwayAreFollowed(t *testing.T) {
	// x' = 2x + u from x = 3 with |u| ≤ 1: u stays at −1, and state i is 2^(i+2) + 1.
	const stages = 36
	p := chain(stages)
	clear(p.Q)
	want := make(vec, stages)
	for i := range stages {
		if i > 0 {
			p.A.Set(i, i-1, -2)
		}
		want[i] = math.Ldexp(1, i+2) + 1
	}
	p.Lower[0], p.Upper[0] = 6, 6
	wantClose(t, "X", solved(t, p, ipm.Optimal).X[:stages], want, 1e-10)

	// The first run gets stuck, and no call has room to ask why.
	settings := ipm.DefaultSettings()
	settings.MaxIterations = 3
	s := newSolver(t, p, settings)
	r, err := s.Solve(p)
	for calls := 1; err != nil && calls < 50; calls++ {
		r, err = s.Resolve(p)
	}
	wantStatus(t, p, ipm.Optimal, r, err)
	wantClose(t, "X after many short calls", r.X[:stages], want, 1e-10)
}

func TestFitOfConditionPast1e8KeepsItsCoefficients(t *testing.T) {
	// A polynomial through its own values at whole numbers, which are exact. The residuals are variables.
	const degree, points = 9, 30
	const n = degree + 1 + points
	p := &ipm.Problem{P: mat.New(n, n, nil), A: mat.New(points, n, nil), Lower: make(vec, points)}
	want := vec{5, -4, 3, -2, 1, 2, -1, 1, -1, 1}
	for i := range points {
		for k, c := range want {
			power := math.Round(math.Pow(float64(i), float64(k)))
			p.A.Set(i, k, power)
			p.Lower[i] += c * power
		}
		p.A.Set(i, degree+1+i, 1)
		p.P.Set(degree+1+i, degree+1+i, 1)
	}
	p.Upper = p.Lower
	wantClose(t, "X", solved(t, p, ipm.Optimal).X[:degree+1], want, 1e-2) // the last bit of a value is 2e-3
}

// With P = FᵀF of low rank and a cost that is built around a small optimum, the optima stretch without end.
// A far one is of no use: its objective is mostly rounding.
func TestOptimumStaysNearWhereTheCostIsFlat(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		small := func(rows, cols int) mat.Dense {
			a := mat.New(rows, cols, nil)
			for i := range a.Data {
				a.Data[i] = float64(random.IntN(9) - 4)
			}
			return a
		}
		n, m := 4+random.IntN(6), 1+random.IntN(3)
		f, a, x := small(1+random.IntN(2), n), small(m, n), small(1, n).Data
		p := &ipm.Problem{P: mat.New(n, n, nil), Q: make(vec, n), A: a, Upper: make(vec, m)}
		mat.AddGram(p.P, f, vec{1, 1}[:f.Rows])
		mat.MirrorLower(p.P)
		mat.MulVec(p.Q, p.P, x)
		mat.MulVec(p.Upper, a, x)
		for j := range p.Q {
			p.Q[j] = -p.Q[j] - a.At(0, j) // the first row has the multiplier 1
		}
		for _, only := range []bool{false, true} {
			settings := ipm.DefaultSettings()
			settings.PredictorCorrectorOnly = only
			r, err := newSolver(t, p, settings).Solve(p)
			wantStatus(t, p, ipm.Optimal, r, err)
			if size := max(slices.Max(r.X), -slices.Min(r.X)); size > 1e5 {
				t.Errorf("seed %d, %v: x reaches %g, though an optimum lies within 4", seed, r.Method, size)
			}
		}
	}
}
