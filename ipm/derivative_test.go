package ipm_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

type differentiable interface {
	anySolver
	Derivative(change *ipm.Change, dx, dy, dz vec) error
	Gradient(slope vec, gradient *ipm.Change) error
}

// compress stores every entry of a change, in memory that it shares with that.
func compress(c *ipm.Change) *ipm.SparseChange {
	if c == nil {
		return nil
	}
	s := qptest.Sparse(&ipm.Problem{P: c.P, A: c.A}, true)
	s.P.Data, s.A.Data = c.P.Data, c.A.Data
	return &ipm.SparseChange{P: s.P, Q: c.Q, A: s.A, Lower: c.Lower, Upper: c.Upper, XLower: c.XLower, XUpper: c.XUpper}
}

func (c compressing) Derivative(change *ipm.Change, dx, dy, dz vec) error {
	return c.SparseSolver.Derivative(compress(change), dx, dy, dz)
}

func (c compressing) Gradient(slope vec, gradient *ipm.Change) error {
	return c.SparseSolver.Gradient(slope, compress(gradient))
}

// atEachOptimum runs a test on each solver, once that has solved p.
func atEachOptimum(t *testing.T, p *ipm.Problem, test func(t *testing.T, s differentiable)) {
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		optimum(t, s.Solve, p)
		test(t, s.(differentiable))
	})
}

// wantCause asks for nil if the cause is empty.
func wantCause(t *testing.T, err error, cause string) {
	t.Helper()
	if cause == "" && err != nil || cause != "" && !(errors.Is(err, ipm.ErrNoDerivative) && strings.Contains(err.Error(), cause)) {
		t.Fatalf("the error is %v, want the cause %q", err, cause)
	}
}

func filled(n int, value float64) vec {
	v := make(vec, n)
	for i := range v {
		v[i] = value
	}
	return v
}

func with(p *ipm.Problem, edit func(*ipm.Problem)) *ipm.Problem {
	edit(p)
	return p
}

// twice is projection with its row stated again, doubled.
func twice(equalities bool) *ipm.Problem {
	p := &ipm.Problem{P: diagonal(1, 1), Q: vec{-3, -1}, A: rows(vec{1, 1}, vec{2, 2}), Upper: vec{2, 4}}
	if equalities {
		p.Lower = p.Upper
	}
	return p
}

func TestDerivativesWorkedByHand(t *testing.T) {
	soft := func(linear, quadratic float64) *ipm.Problem {
		return with(projection(), func(p *ipm.Problem) { p.Soft = qptest.AllSoft(1, linear, quadratic) })
	}
	weak := with(projection(), func(p *ipm.Problem) { p.Upper[0] = 4 })
	push, raise := ipm.Change{Q: vec{-1, 0}}, ipm.Change{Upper: vec{1}}
	for _, c := range []struct {
		name    string
		problem *ipm.Problem
		change  ipm.Change
		dx, dy  vec // dy holds that of Y and then of Z, or is nil if they are not unique
		cause   string
	}{
		{"cost", projection(), push, vec{0.5, -0.5}, vec{0.5, 0, 0}, ""},
		{"limit", projection(), raise, vec{0.5, 0.5}, vec{-0.5, 0, 0}, ""},
		{"missing limit", projection(), ipm.Change{Lower: vec{1}, XUpper: vec{1, 1}}, vec{0, 0}, vec{0, 0, 0}, ""},
		{"curvature", projection(), ipm.Change{P: diagonal(1, 0)}, vec{-1, 1}, vec{-1, 0, 0}, ""},
		{"row", projection(), ipm.Change{A: rows(vec{1, 0})}, vec{-1.5, -0.5}, vec{0.5, 0, 0}, ""},
		{"vertex and limit", vertex(), ipm.Change{Upper: vec{1, 0}}, vec{-0.2, 0.6}, vec{0, 0, 0, 0}, ""},
		{"vertex and cost", vertex(), push, vec{0, 0}, vec{-0.2, 0.4, 0, 0}, ""},
		{"bound", &ipm.Problem{P: diagonal(2), XLower: vec{1}}, ipm.Change{XLower: vec{1}}, vec{1}, vec{-2}, ""},
		{"fixed variable that nothing mentions", &ipm.Problem{P: diagonal(1, 0), XLower: vec{-1, 3}, XUpper: vec{1, 3}},
			ipm.Change{Q: vec{1, 1}, XLower: vec{0, 2}, XUpper: vec{0, 2}}, vec{-1, 2}, vec{0, -1}, ""},

		{"soft limit that holds", soft(2, 1), raise, vec{0.5, 0.5}, vec{-0.5, 0, 0}, ""},
		{"linear penalty", soft(0.5, 0), push, vec{1, 0}, vec{0, 0, 0}, ""},
		{"quadratic penalty", soft(0.5, 2), raise, vec{0.4, 0.4}, vec{-0.4, 0, 0}, ""},
		{"free limit", soft(0, 0), raise, vec{0, 0}, vec{0, 0, 0}, ""},
		{"soft equality with no multiplier", &ipm.Problem{P: diagonal(1), XLower: vec{0}, XUpper: vec{0}, XSoft: qptest.AllSoft(1, 0, 3)},
			ipm.Change{Q: vec{-4}}, vec{1}, vec{3}, ""},
		{"equality that is soft on one side", &ipm.Problem{P: diagonal(1), XLower: vec{0}, XUpper: vec{0}, XSoft: []ipm.SoftLimit{{Side: ipm.Above, Quadratic: 3}}},
			ipm.Change{Q: vec{-4}}, nil, nil, "weakly active"},
		{"soft limit on the verge", soft(1, 0), raise, nil, nil, "weakly active"},

		{"weak limit that the change leaves alone", weak, ipm.Change{Q: vec{-1, 1}}, vec{1, -1}, vec{0, 0, 0}, ""},
		{"weak limit", weak, push, vec{1, 0}, vec{0, 0, 0}, "weakly active"},
		{"redundant rows that move together", twice(false), ipm.Change{Upper: vec{1, 2}}, vec{0.5, 0.5}, nil, ""},
		{"redundant equalities that move together", twice(true), ipm.Change{Lower: vec{1, 2}, Upper: vec{1, 2}}, vec{0.5, 0.5}, nil, ""},
		{"redundant rows that part", twice(false), ipm.Change{Upper: vec{1, 0}}, nil, nil, "no derivative"},
		{"redundant equalities that part", twice(true), ipm.Change{Lower: vec{1, 0}, Upper: vec{1, 0}}, vec{0, 0}, vec{0, 0, 0, 0}, "contradict"},
		{"redundant equalities that turn about x", twice(true), ipm.Change{A: rows(vec{0, 1}, vec{0, 0})}, vec{0, 0}, nil, "ends a dependence"},
		{"empty equality", &ipm.Problem{P: diagonal(1), A: rows(vec{0}), Lower: vec{0}, Upper: vec{0}}, ipm.Change{Lower: vec{1}, Upper: vec{1}}, vec{0}, nil, "contradict"},
		{"half of an equality", twice(true), ipm.Change{Upper: vec{1, 2}}, vec{0, 0}, nil, "apart"},
		{"flat direction", &ipm.Problem{P: rows(vec{1, 1}, vec{1, 1}), Q: vec{1, 1}}, ipm.Change{Q: vec{1, 1}}, vec{0, 0}, vec{0, 0}, "flat"},
		{"flat direction that rounding hides from P's factor", &ipm.Problem{P: rows(vec{25e6, 24.5e6, 15e3}, vec{24.5e6, 24010001, 14702}, vec{15e3, 14702, 13})},
			ipm.Change{Q: vec{5000, 4900, 3}}, vec{0, 0, 0}, nil, "flat"},
		{"linear variable in tiny units", &ipm.Problem{P: diagonal(1, 0), Q: vec{-1, 1e-16}, A: rows(vec{1, 1e-16}), Upper: vec{2.5}, XLower: vec{-inf, 1e16}},
			push, vec{1, 0}, nil, ""},
		{"overflow", &ipm.Problem{P: diagonal(1e-10)}, ipm.Change{Q: vec{1e308}}, vec{0}, vec{0}, "overflow"},
	} {
		t.Run(c.name, func(t *testing.T) {
			n, m := qptest.Size(c.problem)
			atEachOptimum(t, c.problem, func(t *testing.T, s differentiable) {
				dx, dy := filled(n, 7), filled(m+n, 7)
				wantCause(t, s.Derivative(&c.change, dx, dy[:m], dy[m:]), c.cause)
				if c.dx != nil {
					wantClose(t, "dx", dx, c.dx, 1e-13)
				}
				if c.dy != nil {
					wantClose(t, "dy", dy, c.dy, 1e-13)
				}
			})
		})
	}
}

func everyField(n, m int) *ipm.Change {
	return &ipm.Change{
		P: mat.New(n, n, filled(n*n, 7)), Q: filled(n, 7), A: mat.New(m, n, filled(m*n, 7)),
		Lower: filled(m, 7), Upper: filled(m, 7), XLower: filled(n, 7), XUpper: filled(n, 7),
	}
}

func entriesOf(c *ipm.Change) vec {
	return slices.Concat(c.P.Data, c.Q, c.A.Data, c.Lower, c.Upper, c.XLower, c.XUpper)
}

func TestGradientWorkedByHand(t *testing.T) {
	atEachOptimum(t, projection(), func(t *testing.T, s differentiable) {
		g := everyField(2, 1)
		wantCause(t, s.Gradient(vec{1, 0}, g), "")
		wantClose(t, "the gradient", entriesOf(g), vec{-1, 0.5, 0.5, 0, -0.5, 0.5, -1.5, 0.5, 0, 0.5, 0, 0, 0, 0}, 1e-13)
	})
}

func TestGradientOfAnEqualityIsNotLost(t *testing.T) {
	atEachOptimum(t, with(projection(), func(p *ipm.Problem) { p.Lower = p.Upper }), func(t *testing.T, s differentiable) {
		g := filled(5, 7)
		for _, c := range []ipm.Change{{Lower: g[:1], Upper: g[1:2]}, {Lower: g[2:3]}, {Upper: g[3:4]}, {Lower: g[4:], Upper: g[4:]}} {
			wantCause(t, s.Gradient(vec{1, 0}, &c), "")
		}
		wantClose(t, "the gradients", g, vec{0, 0.5, 0.5, 0.5, 0.5}, 1e-13)
	})
}

func TestGradientWithRedundantRows(t *testing.T) {
	for equalities, cause := range map[bool]string{true: "", false: "no derivative"} {
		atEachOptimum(t, twice(equalities), func(t *testing.T, s differentiable) {
			q, limits := make(vec, 2), make(vec, 2)
			wantCause(t, s.Gradient(vec{1, 0}, &ipm.Change{Q: q}), "")
			wantClose(t, "the gradient for Q", q, vec{-0.5, 0.5}, 1e-13)
			wantCause(t, s.Gradient(vec{1, 0}, &ipm.Change{Upper: limits}), cause)
			wantClose(t, "the rate as both move", vec{limits[0] + 2*limits[1]}, vec{0.5}, 1e-13)
		})
	}
}

func TestSparseGradientFillsThePatternThatItIsGiven(t *testing.T) {
	p := qptest.Sparse(projection(), false)
	s := newSparseSolver(t, p, ipm.DefaultSettings())
	if _, err := s.Solve(p); err != nil {
		t.Fatal(err)
	}
	some := qptest.Sparse(&ipm.Problem{P: rows(vec{0, 7}, vec{7, 0}), A: rows(vec{7, 0})}, false)
	wantCause(t, s.Gradient(vec{1, 0}, &ipm.SparseChange{P: some.P, A: some.A}), "")
	wantClose(t, "the gradient", slices.Concat(some.P.Data, some.A.Data), vec{0.5, 0.5, -1.5}, 1e-13)
}

func TestNoDerivativeWithoutASettledOptimum(t *testing.T) {
	refused := func(t *testing.T, s differentiable, cause string) {
		t.Helper()
		dx, g := filled(2, 7), everyField(2, 1)
		wantCause(t, s.Derivative(&ipm.Change{Q: vec{1, 0}}, dx, nil, nil), cause)
		wantCause(t, s.Gradient(vec{1, 0}, g), cause)
		wantClose(t, "the values", append(dx, entriesOf(g)...), make(vec, 16), 0)
	}
	forEachSolver(t, projection(), func(t *testing.T, s anySolver) {
		refused(t, s.(differentiable), "did not return an optimum")
		for _, spoil := range []func(*ipm.Problem){
			func(p *ipm.Problem) { p.XLower = vec{2, 2} },
			func(p *ipm.Problem) { p.XUpper = vec{0, math.NaN()} },
			func(p *ipm.Problem) { p.P.Data[0] = inf },
			func(p *ipm.Problem) { p.A = rows(vec{1, 1, 1}) },
		} {
			optimum(t, s.Resolve, projection())
			if _, err := s.Resolve(with(projection(), spoil)); err == nil {
				t.Fatal("a spoilt problem was solved")
			}
			refused(t, s.(differentiable), "did not return an optimum")
		}
		if err := s.SetSettings(ipm.TextbookSettings()); err != nil {
			t.Fatal(err)
		}
		optimum(t, s.Solve, projection())
		refused(t, s.(differentiable), "not settled")
	})
}

func TestNoDerivativeOnceTheMatricesHaveChanged(t *testing.T) {
	p := projection()
	sparse := qptest.Sparse(p, true)
	sparse.P.Data, sparse.A.Data = p.P.Data, p.A.Data
	dense, compressed := newSolver(t, p, ipm.DefaultSettings()), compressing{newSparseSolver(t, sparse, ipm.DefaultSettings())}
	r := optimum(t, dense.Solve, p)
	if _, err := compressed.SparseSolver.Solve(sparse); err != nil {
		t.Fatal(err)
	}
	r.X[0], r.Y[0], p.Q[0], p.Upper[0] = 9, 9, 9, 9 // none of which matters
	for _, s := range []differentiable{dense, compressed} {
		for _, entry := range []*float64{&p.P.Data[0], &p.A.Data[1]} {
			dx := make(vec, 2)
			*entry++
			wantCause(t, s.Derivative(&ipm.Change{P: diagonal(1, 0)}, dx, nil, nil), "has changed")
			*entry--
			wantCause(t, s.Derivative(&ipm.Change{P: diagonal(1, 0)}, dx, nil, nil), "")
			wantClose(t, "dx", dx, vec{-1, 1}, 1e-13)
		}
	}
}

func TestInvalidChangesAreNamed(t *testing.T) {
	atEachOptimum(t, projection(), func(t *testing.T, s differentiable) {
		dx := vec{7, 7}
		for fault, err := range map[string]error{
			"change is nil":              s.Derivative(nil, dx, nil, nil),
			"Change.Q has length 1":      s.Derivative(&ipm.Change{Q: vec{1}}, dx, nil, nil),
			"Change.XUpper[1] is +Inf":   s.Derivative(&ipm.Change{XUpper: vec{0, inf}}, dx, nil, nil),
			"Change.P is 1×1":            s.Derivative(&ipm.Change{P: diagonal(1)}, dx, nil, nil),
			"Change.P is not symmetric":  s.Derivative(&ipm.Change{P: rows(vec{1, 1}, vec{0, 1})}, dx, nil, nil),
			"Change.A[0,1] is NaN":       s.Derivative(&ipm.Change{A: rows(vec{1, math.NaN()})}, dx, nil, nil),
			"dy has length 2":            s.Derivative(&ipm.Change{}, dx, dx, nil),
			"slope is nil":               s.Gradient(nil, &ipm.Change{Q: dx}),
			"slope[0] is NaN":            s.Gradient(vec{math.NaN(), 0}, &ipm.Change{Q: dx}),
			"Change.Lower has length 2":  s.Gradient(vec{1, 0}, &ipm.Change{Lower: dx}),
			"Change.A is 2×2":            s.Gradient(vec{1, 0}, &ipm.Change{Q: dx, A: diagonal(1, 1)}),
			"not made by NewSolver":      new(ipm.Solver).Derivative(&ipm.Change{}, dx, nil, nil),
			"not made by NewSparseSolve": (*ipm.SparseSolver)(nil).Gradient(dx, &ipm.SparseChange{}),
		} {
			if err == nil || errors.Is(err, ipm.ErrNoDerivative) || !strings.Contains(err.Error(), fault) {
				t.Errorf("the error is %v, want one with %q", err, fault)
			}
		}
		wantClose(t, "the untouched dx", dx, vec{7, 7}, 0)
		wantCause(t, s.Derivative(&ipm.Change{Upper: vec{1}}, dx, nil, nil), "")
	})
}

func TestDerivativesIgnoreTheDeadlineAndTheObserver(t *testing.T) {
	p := &ipm.Problem{P: diagonal(1, 1, 0), Q: vec{-3, -1, 0}, A: rows(vec{1, 1, 1}), Upper: vec{2}, XLower: vec{-inf, -inf, 0}}
	settings, solved := ipm.DefaultSettings(), false
	settings.MaxSeconds, settings.PredictorCorrectorOnly = 1, true
	settings.Observer = func(ipm.Progress) bool {
		if solved {
			t.Error("the observer was called")
		}
		return true
	}
	s, now := newSolver(t, p, settings), int64(0)
	ipm.SetClock(s, func() int64 { return now })
	optimum(t, s.Solve, p)
	solved, now = true, 5e9
	wantCause(t, s.Derivative(&ipm.Change{Upper: vec{1}}, nil, nil, nil), "")
}

// Each problem has a condition of 1e12 or more, or an optimum that says nothing of its scale. The exact rates follow from its inverse.
func TestDerivativesKeepTheirDigits(t *testing.T) {
	const e = 0x1p-42
	hilbert := mat.New(9, 9, nil) // times a multiple of all its denominators
	for i := range 9 {
		for j := range 9 {
			hilbert.Set(i, j, 12252240/float64(i+j+1))
		}
	}
	for _, c := range []struct {
		name    string
		problem *ipm.Problem
		change  ipm.Change
		dx      vec
	}{
		{"Hilbert's matrix", &ipm.Problem{P: hilbert}, ipm.Change{Q: vec{-12252240, 0, 0, 0, 0, 0, 0, 0, 0}},
			vec{81, -3240, 41580, -249480, 810810, -1513512, 1621620, -926640, 218790}},
		{"a nearly flat direction", &ipm.Problem{P: rows(vec{9, 3}, vec{3, 1 + e}), Q: vec{-9, -3}}, ipm.Change{Q: vec{0, -3 * e}}, vec{-1, 3}},
		{"nearly parallel rows", &ipm.Problem{A: rows(vec{3, 1}, vec{3, 1 + 0x1p-31}), Lower: vec{3, 3}, Upper: vec{3, 3}},
			ipm.Change{Lower: vec{2, 2 + 0x1p-31}, Upper: vec{2, 2 + 0x1p-31}}, vec{1.0 / 3, 1}},
		{"nearly parallel rows that the solve had no trouble with", &ipm.Problem{A: rows(vec{3, 1}, vec{3, 1 + 0x1p-25}), Lower: vec{0, 0}, Upper: vec{0, 0}},
			ipm.Change{Lower: vec{0, 0x3p-25}, Upper: vec{0, 0x3p-25}}, vec{-1, 3}},
		{"the last step of SQP", &ipm.Problem{P: diagonal(1, 1, 0), Q: vec{1, 1, 1}, A: rows(vec{1, 1, 1}), Lower: vec{1e-30}, Upper: vec{1e-30}},
			ipm.Change{Q: vec{-1, 0, 0}}, vec{1, 0, -1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			atEachOptimum(t, c.problem, func(t *testing.T, s differentiable) {
				dx := make(vec, len(c.dx))
				wantCause(t, s.Derivative(&c.change, dx, nil, nil), "")
				wantClose(t, "dx", dx, c.dx, 1e-8)
			})
		})
	}
}
