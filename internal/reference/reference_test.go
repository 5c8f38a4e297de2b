package reference

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

type vector = []float64

var inf = math.Inf(1)

func mustSolve(t *testing.T, p *ipm.Problem) *Solution {
	t.Helper()
	s, err := Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSolveFindsAnswersWorkedOnPaper(t *testing.T) {
	identity, saddle := mat.New(2, 2, vector{1, 0, 0, 1}), mat.New(2, 2, vector{1, 0, 0, -1})
	valley, product := mat.New(2, 2, vector{1, -1, -1, 1}), mat.New(2, 2, vector{0, 1, 1, 0})
	total, totalTwice, origin := mat.New(1, 2, vector{1, 1}), mat.New(2, 2, vector{1, 1, 2, 2}), vector{0, 0}
	const ulp = 0x1p-52
	for _, test := range []struct {
		name    string
		problem ipm.Problem
		status  ipm.Status
		x       vector // nil unless it is unique
	}{
		{"a projection", ipm.Problem{P: identity, Q: vector{-2, -2}, A: total, Upper: vector{2}}, ipm.Optimal, vector{1, 1}},
		{"a weakly active bound", ipm.Problem{P: identity, XLower: origin}, ipm.Optimal, origin},
		{"a vertex", ipm.Problem{Q: vector{-1, -2}, A: total, Upper: vector{3}, XLower: origin}, ipm.Optimal, vector{0, 3}},
		{"an edge", ipm.Problem{Q: vector{-1, -1}, A: total, Upper: vector{3}, XLower: origin}, ipm.Optimal, nil},
		{"an edge tilted by an ulp", ipm.Problem{Q: vector{-1 - ulp, -1}, A: total, Upper: vector{3}, XLower: origin}, ipm.Optimal, vector{3, 0}},
		{"one feasible point and no cost", ipm.Problem{A: total, Upper: vector{0}, XLower: origin}, ipm.Optimal, origin},
		{"a valley", ipm.Problem{P: valley}, ipm.Optimal, nil},
		{"half a valley", ipm.Problem{P: valley, XUpper: origin}, ipm.Optimal, nil},
		{"a valley that meets a corner", ipm.Problem{P: valley, XLower: vector{0, -inf}, XUpper: vector{inf, 0}}, ipm.Optimal, origin},
		{"a sloping valley", ipm.Problem{P: valley, Q: vector{1, -1 + ulp}}, ipm.Unbounded, nil},
		{"a redundant equality", ipm.Problem{P: identity, A: totalTwice, Lower: vector{1, 2}, Upper: vector{1, 2}}, ipm.Optimal, vector{0.5, 0.5}},
		{"equalities an ulp apart", ipm.Problem{P: identity, A: totalTwice, Lower: vector{1 + ulp, 2}, Upper: vector{1 + ulp, 2}}, ipm.Infeasible, nil},
		{"a ray with no feasible point", ipm.Problem{Q: vector{1, 0}, A: totalTwice, Lower: vector{1, -inf}, Upper: vector{inf, 1}}, ipm.Infeasible, nil},
		{"a saddle", ipm.Problem{P: saddle}, ipm.Nonconvex, nil},
		{"a saddle an ulp deep", ipm.Problem{P: mat.New(2, 2, vector{1, 1, 1, 1 - ulp})}, ipm.Nonconvex, nil},
		{"a saddle pinned by a bound", ipm.Problem{P: saddle, Q: vector{-3, 0}, XLower: vector{-inf, 2}, XUpper: vector{inf, 2}}, ipm.Optimal, vector{3, 2}},
		{"a saddle pinned by a row", ipm.Problem{P: saddle, A: mat.New(1, 2, vector{1, 2}), Lower: vector{3}, Upper: vector{3}}, ipm.Optimal, vector{-1, 2}},
		{"a product with one factor fixed", ipm.Problem{P: product, XLower: vector{-inf, 2}, XUpper: vector{inf, 2}}, ipm.Unbounded, nil},
	} {
		s := mustSolve(t, &test.problem)
		if s.Status != test.status || s.Unique != (test.x != nil) || s.Unique && !slices.Equal(s.X, test.x) {
			t.Errorf("%s: %v at %v (unique: %v), want %v at %v", test.name, s.Status, s.X, s.Unique, test.status, test.x)
		}
	}
}

// The Pascal matrix of order 25 has exact entries and a condition past 1e26. Its inverse is known:
// the last column has the entries (−1)^(n−1+i)·C(n−1, i).
func TestSolveIsExactBeyondTheReachOfFloat64(t *testing.T) {
	const n = 25
	p := &ipm.Problem{P: mat.New(n, n, nil), Q: make(vector, n)}
	for i := range n {
		for j := range n {
			p.P.Row(i)[j] = 1
			if i > 0 && j > 0 {
				p.P.Row(i)[j] = p.P.Row(i - 1)[j] + p.P.Row(i)[j-1]
			}
		}
	}
	p.Q[n-1] = -1
	want := vector{1}
	for i := 1; i < n; i++ {
		want = append(want, -want[i-1]*float64(n-i)/float64(i))
	}
	s := mustSolve(t, p)
	if !slices.Equal(s.X, want) || s.Objective != -0.5 {
		t.Errorf("x = %v with the objective %v, want %v and -0.5", s.X, s.Objective, want)
	}
}

func TestSolveAgreesWithProblemsBuiltAroundTheirAnswers(t *testing.T) {
	seeds, largest := uint64(400), 20
	if testing.Short() {
		seeds, largest = 60, 8
	}
	for seed := range seeds {
		c := qptest.Generate(seed)
		n, _ := qptest.Size(c.Problem)
		if n > largest || c.Status == ipm.Nonconvex { // equalities may make those convex
			continue
		}
		s := mustSolve(t, c.Problem)
		switch {
		case s.Status != c.Status:
			t.Errorf("seed %d: %v, want %v", seed, s.Status, c.Status)
		case s.Status != ipm.Optimal:
		case math.Abs(s.Objective-c.Objective) > 1e-15*math.Abs(c.Objective):
			t.Errorf("seed %d: the objective is %v, want %v", seed, s.Objective, c.Objective)
		case s.Unique && !slices.Equal(s.X, c.X):
			t.Errorf("seed %d: x = %v is called unique, but %v is optimal", seed, s.X, c.X)
		}
	}
}

func TestCertifierRefusesFalseClaims(t *testing.T) {
	a := newArithmetic(firstBits)
	// min ½x² − 2x with x ≤ 1 as a row, and 0 ≤ x ≤ 3.
	p := newProgram(a, qptest.Explicit(&ipm.Problem{
		P: mat.New(1, 1, vector{1}), Q: vector{-2}, A: mat.New(1, 1, vector{1}), Upper: vector{1}, XLower: vector{0}, XUpper: vector{3},
	}))
	for _, test := range []struct {
		name    string
		status  ipm.Status
		x, z, y float64
		want    bool
	}{
		{"the optimum", ipm.Optimal, 1, 0, 1, true},
		{"a multiplier an ulp off", ipm.Optimal, 1, 0, 1 + 0x1p-52, false},
		{"a violated row", ipm.Optimal, 2, 0, 0, false},
		{"a multiplier on a slack bound", ipm.Optimal, 1, 1, 0, false},
		{"limits that agree", ipm.Infeasible, 0, -1, 1, false},
		{"a missing limit", ipm.Infeasible, 0, 1, -1, false},
		{"a blocked ray", ipm.Unbounded, 1, -1, 0, false},
		{"no status", 0, 1, 0, 1, false},
	} {
		end := ending{test.status, a.vector(vector{test.x, test.x}), a.vector(vector{test.z, test.y})}
		got := certifier{a, p, end}.holds()
		if got != test.want {
			t.Errorf("%s: certified is %v", test.name, got)
		}
	}
}

func TestPredictMatchesASecondSolve(t *testing.T) {
	// The first row and the bound on x₂ are active, and the second row is not.
	build := func(d float64) *ipm.Problem {
		return qptest.Explicit(&ipm.Problem{
			P: mat.New(3, 3, vector{2 + d, 1 - d, 0, 1 - d, 3, d, 0, d, 1}), Q: vector{-8 + d, -9, 4 - d},
			A: mat.New(2, 3, vector{1 + d, 1, 1 - d, 1, -1 + d, 0}), Upper: vector{2 + 3*d, 1 - 50*d},
			XLower: vector{-5, -5, -1 + 2*d},
		})
	}
	const small, large = 1e-8, 0.1
	s := mustSolve(t, build(0))
	if !slices.Equal(s.ActiveRows, []int{1, 0}) || !slices.Equal(s.ActiveBounds, []int{0, 0, -1}) {
		t.Fatalf("the working set is %v and %v", s.ActiveRows, s.ActiveBounds)
	}
	change, holds := s.Sensitivity().Predict(build(small))
	for j, moved := range mustSolve(t, build(small)).X {
		if !holds || math.Abs(s.X[j]+change[j]-moved) > 1e-5*small {
			t.Errorf("x[%d] moves by %v, predicted as %v (holds: %v)", j, moved-s.X[j], change[j], holds)
		}
	}
	_, holds = s.Sensitivity().Predict(build(large))
	if holds {
		t.Error("the prediction holds though the second row is passed")
	}
}

func TestMinimizeOverBoxFindsTheLowerOfTwoMinima(t *testing.T) {
	// ½x₀² − x₀ − ½x₁² has local minima at (1, −2) and (1, 3).
	p := &ipm.Problem{P: mat.New(2, 2, vector{1, 0, 0, -1}), Q: vector{-1, 0}, XLower: vector{-4, -2}, XUpper: vector{4, 3}}
	s, err := MinimizeOverBox(p)
	if err != nil || !slices.Equal(s.X, vector{1, 3}) || s.Objective != -5 {
		t.Errorf("got %+v and the error %v, want (1, 3) and -5", s, err)
	}
}
