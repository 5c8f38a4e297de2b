package ipm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func TestSoftLimitGivesWayByWhatItsPenaltyAllows(t *testing.T) {
	// x₀ + x₁ ≤ 2 holds with y = 1. Giving way by v leaves y = 1 − v/2, which must be linear + quadratic·v.
	for _, only := range []bool{false, true} {
		p, settings := projection(), ipm.DefaultSettings()
		settings.PredictorCorrectorOnly = only
		s := newSolver(t, p, settings)
		for _, c := range []struct{ linear, quadratic, v float64 }{
			{1e8, 0, 0}, {1.5, 7, 0}, {0.25, 0, 1.5}, {0, 1.5, 0.5}, {0.5, 0.5, 0.5}, {0, 1e8, 1 / (1e8 + 0.5)},
			{1e-12, 0, 2 - 2e-12}, {0, 0, 2}, {1e8, 0, 0},
		} {
			p.Soft = []ipm.SoftLimit{{Linear: c.linear, Quadratic: c.quadratic}}
			r, err := s.Resolve(p)
			if err != nil {
				t.Fatalf("%+v: %v", c, err)
			}
			y := 1 - c.v/2
			wantClose(t, "X", r.X, vec{3 - y, 1 - y}, 1e-14)
			wantClose(t, "violations", append(r.Violation, r.XViolation...), vec{c.v, 0, 0}, 1e-14)
			wantClose(t, "objective", vec{r.Objective}, vec{y*y - 5 + c.linear*c.v + c.quadratic*c.v*c.v/2}, 1e-14)
		}
		p.Soft = nil
		r, err := s.Resolve(p)
		wantStatus(t, p, ipm.Optimal, r, err)
		wantClose(t, "violations with hard limits again", append(r.Violation, r.XViolation...), vec{0, 0, 0}, 0)
	}
}

func TestSoftBoundGivesWayBelowAndMayLetARayThrough(t *testing.T) {
	p := &ipm.Problem{Q: vec{3}, XLower: vec{1}, XSoft: []ipm.SoftLimit{{Linear: 1, Quadratic: 4}}}
	r, err := ipm.Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	wantClose(t, "x, z and the violation", vec{r.X[0], r.Z[0], r.XViolation[0]}, vec{0.5, -3, -0.5}, 1e-14)
	p.XSoft[0].Quadratic = 0
	if r, _ := ipm.Solve(p); r.Status != ipm.Unbounded || r.X[0] != -0.5 { // Q gains 3 a unit, and the penalty takes 1
		t.Errorf("got %v along %v, where the cost should fall by 1", r.Status, r.X)
	}
}

func TestBadPenaltiesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(p *ipm.Problem){
		"Soft[0].Linear is -1":             func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{Linear: -1}} },
		"XSoft[1].Quadratic is +Inf":       func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{}, {Index: 1, Quadratic: inf}} },
		"Soft[0].Index is 1":               func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{Index: 1}} },
		"XSoft[0].Index is -1":             func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{Index: -1}} },
		"XSoft[0].Side is 3":               func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{Side: 3}} },
		"Soft[1] names a limit of index 0": func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{}, {Side: ipm.Below}} },
	} {
		p := projection()
		spoil(p)
		if r, err := ipm.Solve(p); r != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	p := projection()
	madeHard := newSparseSolver(t, qptest.Sparse(p, false), ipm.DefaultSettings())
	p.Soft = []ipm.SoftLimit{{Linear: 1}}
	if _, err := madeHard.Solve(qptest.Sparse(p, false)); err == nil || !strings.Contains(err.Error(), "was made for") {
		t.Errorf("got %v", err)
	}
	if _, err := newSolver(t, p, ipm.TextbookSettings()).Solve(p); err == nil || !strings.Contains(err.Error(), "textbook") {
		t.Errorf("got %v", err)
	}
}

func TestOneSideMayBeSoftAndTheOtherHard(t *testing.T) {
	// ½(x − target)² on 0 ≤ x ≤ width, where passing the upper limit costs 1 a unit.
	p := &ipm.Problem{P: diagonal(1), Q: vec{0}, A: rows(vec{1}), Lower: vec{0}, Upper: vec{0}}
	p.Soft = []ipm.SoftLimit{{Side: ipm.Above, Linear: 1}}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		for _, c := range []struct{ width, target, x, violation float64 }{
			{2, 7, 6, 4}, {2, -7, 0, 0}, {2, 2.5, 2, 0}, {0, 7, 6, 6}, {0, -7, 0, 0}, {0, 0.5, 0, 0},
		} {
			p.Upper[0], p.Q[0] = c.width, -c.target
			r := optimum(t, s.Resolve, p)
			wantClose(t, "x and the violation", vec{r.X[0], r.Violation[0]}, vec{c.x, c.violation}, 1e-14)
		}
	})
}

func TestUnequalSidesFitAQuantile(t *testing.T) {
	data := vec{8, 1, 9, 3, 7, 5, 2, 10, 4, 6}
	p := &ipm.Problem{A: mat.New(10, 1, benchgen.Filled(10, 1)), Lower: data, Upper: data}
	for i := range data {
		p.Soft = append(p.Soft, ipm.SoftLimit{Index: i, Side: ipm.Below, Linear: 0.75}, ipm.SoftLimit{Index: i, Side: ipm.Above, Linear: 0.25})
	}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		wantClose(t, "the upper quartile", optimum(t, s.Solve, p).X, vec{8}, 1e-14)
	})
}

func TestFeeThatFallsToZeroFreesAnAsset(t *testing.T) {
	// Both assets are held at 1 and would be best at 3. Only the first may trade.
	p := &ipm.Problem{P: diagonal(1, 1), Q: vec{-3, -3}, XLower: vec{1, 1}, XUpper: vec{1, 1}, XSoft: []ipm.SoftLimit{{Index: 0}}}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		for _, fee := range (vec{5, 1, 1e-12, 0, 0.5}) {
			p.XSoft[0].Linear = fee
			r, traded := optimum(t, s.Resolve, p), max(0, 2-fee)
			wantClose(t, "x and the trades", slices.Concat(r.X, r.XViolation), vec{1 + traded, 1, traded, 0}, 1e-14)
		}
	})
}

func TestQuadraticPenaltyOnAnEqualityCountsTowardConvexity(t *testing.T) {
	// −½x₁² + ½w(x₁ − 1)² is least at w/(w − 1), if w > 1.
	p := &ipm.Problem{P: diagonal(1, -1), Q: vec{-2, 0}, A: rows(vec{0, 1}), Lower: vec{1}, Upper: vec{1}, Soft: make([]ipm.SoftLimit, 1)}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		for _, c := range []struct{ linear, w, x float64 }{{0, 1e3, 1e3 / 999}, {0, 1.5, 3}, {0.5, 1e3, 999.5 / 999}, {0.5, 2, 1.5}, {7, 1e3, 1}} {
			p.Soft[0] = ipm.SoftLimit{Linear: c.linear, Quadratic: c.w}
			wantClose(t, "X", optimum(t, s.Resolve, p).X, vec{2, c.x}, 1e-14)
		}
		for _, tooWeak := range []ipm.SoftLimit{{Quadratic: 0.5}, {Linear: 1e3}} {
			p.Soft[0] = tooWeak
			if _, err := s.Resolve(p); err != ipm.Nonconvex {
				t.Errorf("%+v: got %v", tooWeak, err)
			}
		}
	})
}

// softFit fits 8 coefficients to 120 readings of the given size, with outliers.
func softFit(seed uint64, size float64) *ipm.Problem {
	const m, n = 120, 8
	random := qptest.Random(seed)
	p := &ipm.Problem{A: mat.New(m, n, nil), Lower: make(vec, m)}
	for i := range m {
		for j := range n {
			p.A.Set(i, j, random.NormFloat64())
			p.Lower[i] += size * p.A.At(i, j) * float64(j-3)
		}
		p.Lower[i] += size * 0.1 * random.NormFloat64() / (0.02 + random.Float64())
	}
	p.Upper = p.Lower
	return p
}

func TestSoftFitTakesAboutTheIterationsOfSlacksAtAnyWeight(t *testing.T) {
	for _, size := range (vec{1e-6, 1, 1e6}) {
		for weight := 1e-6; weight < 2e12; weight *= 1e3 {
			for form, w := range [][2]float64{{weight, 0}, {0, weight}, {weight, weight / size}, {weight, weight}} {
				p := softFit(uint64(form), size)
				p.Soft = qptest.AllSoft(p.A.Rows, w[0], w[1])
				want, err := ipm.SolveSparse(qptest.Sparse(qptest.WithSlacks(p), false))
				if err != nil {
					t.Fatalf("size %v, weights %v, with slacks: %v", size, w, err)
				}
				r, err := ipm.Solve(p)
				if err != nil || 2*r.Iterations > 3*want.Iterations {
					t.Fatalf("size %v, weights %v: %v after %d iterations, and slacks take %d", size, w, err, r.Iterations, want.Iterations)
				}
				for j, x := range r.X {
					wantClose(t, "x over the size", vec{x / size}, vec{want.X[j] / size}, 1e-10)
				}
			}
		}
	}
}
