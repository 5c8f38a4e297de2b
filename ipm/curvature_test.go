package ipm_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func TestShallowSaddleIsNeverOptimal(t *testing.T) {
	// Along (1, −1) the cost is −1e-5·t² + (q₀ − q₁)·t, so it is least in a corner.
	p := &ipm.Problem{P: rows(vec{1, 1 + 1e-5}, vec{1 + 1e-5, 1}), XLower: vec{-1000, -1000}, XUpper: vec{1000, 1000}}
	solved(t, p, ipm.Nonconvex)
	for _, q := range []vec{{1, 1}, {1e-3, 0}, {1e-9, 0}} {
		p.Q = q
		r, _ := ipm.Solve(p)
		if least := -10 - 1000*(q[0]-q[1]); r.Status != ipm.Nonconvex && !(r.Status == ipm.Optimal && r.Objective <= least+1e-4) {
			t.Errorf("q = %v: %v at %v, but the cost can fall to %v", q, r.Status, r.Objective, least)
		}
	}
	p.Q, p.XLower, p.XUpper = vec{1e-3, 1e-3}, nil, nil
	solved(t, p, ipm.Nonconvex)
}

// printedCovariance returns the covariance of fewer days than assets, and the same printed to six digits.
func printedCovariance(seed uint64, n, days int) (exact, printed mat.Dense) {
	random := qptest.Random(seed)
	returns, weights := mat.New(days, n, nil), make(vec, days)
	for i := range days {
		market := random.NormFloat64()
		for j := range n {
			returns.Set(i, j, 0.15*market+0.2*random.NormFloat64())
		}
		weights[i] = 1 / float64(days)
	}
	exact, printed = mat.New(n, n, nil), mat.New(n, n, nil)
	mat.AddGram(exact, returns, weights)
	mat.MirrorLower(exact)
	for k, v := range exact.Data {
		printed.Data[k], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 6, 64), 64)
	}
	return exact, printed
}

func TestPrintedCovarianceSolvesToTheVarianceOfTheExactOne(t *testing.T) {
	for seed := range uint64(24) {
		n := 10 + 3*int(seed)
		exact, printed := printedCovariance(seed, n, 3+n/int(2+seed%3))
		p := &ipm.Problem{P: exact, A: mat.New(1, n, nil), Lower: vec{1}, Upper: vec{1}, XLower: make(vec, n)}
		if seed%2 == 1 {
			p.XUpper = make(vec, n)
		}
		for j := range n {
			p.A.Set(0, j, 1)
			if p.XUpper != nil {
				p.XLower[j], p.XUpper[j] = -0.3*float64(seed%4/2), 0.5
			}
		}
		want := solved(t, p, ipm.Optimal).Objective
		p.P = printed
		if r, err := ipm.Solve(p); err != nil || math.Abs(r.Objective-want) > 1e-5 {
			t.Errorf("seed %d: %v at %v, want %v", seed, r.Status, r.Objective, want)
		}
	}
}

func TestIndefinitePIsSolvedWhileEqualitiesPinIt(t *testing.T) {
	// With x₁ = 2 the cost is ½x₀² + 5x₀ − 8, by a bound or by a row.
	p := &ipm.Problem{P: rows(vec{1, 3}, vec{3, -4}), Q: vec{-1, 0}, A: rows(vec{0, 3})}
	s := newSolver(t, p, ipm.DefaultSettings())
	for _, step := range []struct {
		lower, upper, xLower, xUpper vec
		want                         ipm.Status
		x                            vec
	}{
		{nil, nil, vec{-9, 2}, vec{9, 2}, ipm.Optimal, vec{-5, 2}},
		{nil, nil, vec{-9, -2}, vec{9, 2}, ipm.Nonconvex, vec{0, 0}},
		{vec{6}, vec{6}, nil, nil, ipm.Optimal, vec{-5, 2}},
		{vec{6}, vec{6}, vec{-1, -inf}, nil, ipm.Optimal, vec{-1, 2}},
		{vec{5}, vec{6}, nil, nil, ipm.Nonconvex, vec{0, 0}},
	} {
		p.Lower, p.Upper, p.XLower, p.XUpper = step.lower, step.upper, step.xLower, step.xUpper
		r, err := s.Resolve(p)
		wantStatus(t, p, step.want, r, err)
		wantClose(t, "X", r.X, step.x, 1e-12)
	}
}

func TestEqualityWithALinearVariablePinsNothing(t *testing.T) {
	solved(t, &ipm.Problem{
		P: diagonal(-1, 0), A: rows(vec{1, -1}), Lower: vec{0}, Upper: vec{0}, XLower: vec{-1, -1}, XUpper: vec{1, 1},
	}, ipm.Nonconvex)
}

func TestCurvatureAtTheEdgeOfUnderflowIsJudgedByItsSign(t *testing.T) {
	for exponent := -480; exponent >= -535; exponent -= 5 {
		// The cost is ½(3x₀ + s·x₁)² − 6x₀, and P holds it exactly.
		s := math.Ldexp(1, exponent)
		p := &ipm.Problem{P: rows(vec{9, 3 * s}, vec{3 * s, s * s}), Q: vec{-6, 0}, XUpper: vec{1, 1}}
		for _, lower := range (vec{1, -1}) {
			p.XLower = vec{-1, lower}
			if r, err := ipm.Solve(p); err != nil || math.Abs(r.X[0]-2.0/3) > 1e-9 {
				t.Errorf("s = 2^%d, x₁ from %v to 1: %v at %v, want x₀ = 2/3", exponent, lower, r.Status, r.X)
			}
		}
		p.P = rows(vec{9, 0}, vec{0, -s * s})
		solved(t, p, ipm.Nonconvex)
		p.P = rows(vec{s * s, 2 * s * s}, vec{2 * s * s, s * s})
		p.Q = vec{0, 0}
		solved(t, p, ipm.Nonconvex)
	}
}

func TestTinyCurvatureBesideHugeDataIsJudgedInItsOwnUnits(t *testing.T) {
	for _, n := range []int{2, 40} { // the larger P is compressed
		for _, exponent := range []int{-1074, -1050, -1020, -1000, -900} {
			for _, huge := range (vec{1, 1e90, 1e200}) {
				// Each pair of variables has the cost ½s(x₀ + 2x₁)² + huge·(x₀ + x₁), least at its lower bounds.
				s := math.Ldexp(1, exponent)
				p := &ipm.Problem{P: mat.New(n, n, nil), Q: make(vec, n), XLower: make(vec, n), XUpper: make(vec, n)}
				for j := 0; j < n; j += 2 {
					copy(p.P.Row(j)[j:], vec{s, 2 * s})
					copy(p.P.Row(j + 1)[j:], vec{2 * s, 4 * s})
					p.Q[j], p.Q[j+1], p.XUpper[j], p.XUpper[j+1] = huge, huge, 1, 1
				}
				r, err := ipm.Solve(p)
				if err != nil || !slices.Equal(r.X, p.XLower) {
					t.Errorf("n = %d, s = 2^%d, Q = %v: %v at %v, want 0", n, exponent, huge, r.Status, r.X)
				}
				p.P.Set(1, 1, 3*s)
				r, _ = ipm.Solve(p)
				if r.Status != ipm.Nonconvex {
					t.Errorf("n = %d, s = 2^%d, Q = %v: %v with an indefinite P", n, exponent, huge, r.Status)
				}
			}
		}
	}
}

func TestRunDownACostThatBendsWithoutEndStopsByItself(t *testing.T) {
	for _, excess := range (vec{1e-5, 1e-7, 1e-9}) {
		p := &ipm.Problem{P: rows(vec{1, 1 + excess}, vec{1 + excess, 1}), Q: vec{1, -1}, XLower: vec{-inf, 0}}
		forEachSolver(t, p, func(t *testing.T, s anySolver) {
			if _, err := s.Solve(p); err == nil || err == ipm.IterationLimit {
				t.Errorf("%g past singular: got %v", excess, err)
			}
		})
	}
}

func TestCostThatAnEqualityMakesConvexTakesNoIteration(t *testing.T) {
	// Along x₀ = 3x₁ + 1 the cost x₀² − x₁² is least at x₁ = −3/8.
	p := &ipm.Problem{P: diagonal(2, -2), Q: vec{0, 0}, A: rows(vec{1, -3}), Lower: vec{1}, Upper: vec{1}}
	r := optimum(t, compressing{newSparseSolver(t, qptest.Sparse(p, true), ipm.DefaultSettings())}.Solve, p)
	wantClose(t, "X", r.X, vec{-0.125, -0.375}, 1e-14)
	if r.Iterations != 0 {
		t.Errorf("it took %d iterations", r.Iterations)
	}
}
