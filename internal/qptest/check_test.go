package qptest

import (
	"math"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

type vector = []float64

func TestSumKeepsWhatRoundingLoses(t *testing.T) {
	var s Sum
	s.Add(1e100)
	s.AddProduct(1+0x1p-30, 1-0x1p-30) // 1 − 2⁻⁶⁰
	s.Add(-1e100)
	s.Add(-1)
	if got := s.Value(); got != -0x1p-60 {
		t.Errorf("the sum is %v, want −2⁻⁶⁰", got)
	}
}

func TestCheckGradesEachKindOfAnswer(t *testing.T) {
	inf := math.Inf(1)
	// min ½‖x‖² − 2x₀ − 2x₁ with x₀ + x₁ ≤ 2 has x = (1, 1), y = 1 and the objective −3.
	bowl := &ipm.Problem{P: mat.New(2, 2, vector{1, 0, 0, 1}), Q: vector{-2, -2}, A: mat.New(1, 2, vector{1, 1}), Upper: vector{2}}
	// x₀ + x₁ ≤ −1 contradicts x ≥ 0.
	clash := &ipm.Problem{Q: vector{0, 0}, A: mat.New(1, 2, vector{1, 1}), Upper: vector{-1}, XLower: vector{0, 0}}
	// x₀ + x₁ ≤ −1e-10 does so by less than the tolerance.
	graze := Clone(clash)
	graze.Upper[0] = -1e-10
	// The cost x₀² − x₁ falls along (0, 1), which −x₁ ≤ 0 allows.
	slide := &ipm.Problem{P: mat.New(2, 2, vector{2, 0, 0, 0}), Q: vector{0, -1}, A: mat.New(1, 2, vector{0, -1}), Upper: vector{0}}
	wall := Clone(slide)
	wall.XUpper = vector{inf, 1e19}
	saddle := &ipm.Problem{P: mat.New(2, 2, vector{1, 2, 2, 1}), Q: vector{0, 0}, A: mat.New(1, 2, nil)}

	optimum, unknown := Truth{ipm.Optimal, -3}, Truth{}
	zeros := vector{0, 0}
	answer := func(status ipm.Status, x vector, y float64, z vector, figures ...float64) *ipm.Result {
		figures = append(figures, 0, 0, 0, 0)
		return &ipm.Result{Status: status, X: x, Y: vector{y}, Z: z,
			Measures: ipm.Measures{Objective: figures[0], PrimalResidual: figures[1], DualResidual: figures[2], Gap: figures[3]}}
	}
	const d = 0x1p-25 // 3e-8: in y, it leaves a dual residual of d and a gap of 2d, against 3e-8 and 5e-8
	for _, test := range []struct {
		name    string
		problem *ipm.Problem
		truth   Truth
		result  *ipm.Result
		want    Outcome
	}{
		{"the optimum", bowl, optimum, answer(ipm.Optimal, vector{1, 1}, 1, zeros, -3), Passed},
		{"just past the tolerances", bowl, optimum, answer(ipm.Optimal, vector{1, 1}, 1+d, zeros, -3, 0, d, 2*d), Missed},
		{"twice past the tolerances", bowl, optimum, answer(ipm.Optimal, vector{1, 1}, 1+2*d, zeros, -3, 0, 2*d, 4*d), Wrong},
		{"a violated row", bowl, optimum, answer(ipm.Optimal, vector{2, 2}, 0, zeros, -4, 2), Wrong},
		{"a gap", bowl, optimum, answer(ipm.Optimal, zeros, 2, zeros, 0, 0, 0, 4), Wrong},
		{"a multiplier on a missing limit", bowl, optimum, answer(ipm.Optimal, vector{1, 1}, 0, vector{1, 1}, -3), Wrong},
		{"another objective", bowl, optimum, answer(ipm.Optimal, vector{1, 1}, 1, zeros, -3.0000001), Wrong},
		{"not the known objective", bowl, Truth{ipm.Optimal, -4}, answer(ipm.Optimal, vector{1, 1}, 1, zeros, -3), Missed},
		{"NaN", bowl, optimum, answer(ipm.Optimal, vector{1, math.NaN()}, 1, zeros, -3), Wrong},
		{"a short vector", bowl, optimum, answer(ipm.Optimal, vector{1}, 1, zeros, -3), Wrong},
		{"no result", bowl, optimum, nil, Wrong},
		{"no status", bowl, unknown, answer(0, vector{1, 1}, 1, zeros, -3), Wrong},
		{"an honest iterate", bowl, optimum, answer(ipm.IterationLimit, vector{3, 0}, 1, zeros, -1.5, 1, 2, 5), Missed},
		{"a hidden violation", bowl, optimum, answer(ipm.Inaccurate, vector{3, 0}, 1, zeros, -1.5, 0, 2, 5), Wrong},
		{"a hidden dual residual", bowl, optimum, answer(ipm.Stopped, vector{3, 0}, 1, zeros, -1.5, 1, 1, 5), Wrong},
		{"a hidden infinite gap", bowl, optimum, answer(ipm.TimeLimit, vector{1, 1}, 0, vector{1, 1}, -3), Wrong},
		{"a certificate", clash, unknown, answer(ipm.Infeasible, zeros, 1, vector{-1, -1}), Passed},
		{"a loose certificate", clash, unknown, answer(ipm.Infeasible, zeros, 1, vector{-1, -1.00001}), Wrong},
		{"a certificate of the wrong sign", clash, unknown, answer(ipm.Infeasible, zeros, -1, vector{1, 1}), Wrong},
		{"an empty certificate", clash, unknown, answer(ipm.Infeasible, zeros, 0, zeros), Wrong},
		{"infeasible against the truth", clash, optimum, answer(ipm.Infeasible, zeros, 1, vector{-1, -1}), Wrong},
		{"optimal within tolerance", graze, Truth{Status: ipm.Infeasible}, answer(ipm.Optimal, zeros, 0, zeros, 0, 1e-10), Missed},
		{"a ray", slide, unknown, answer(ipm.Unbounded, vector{0, 1}, 0, zeros), Passed},
		{"a curved ray", slide, unknown, answer(ipm.Unbounded, vector{1e-5, 1}, 0, zeros), Wrong},
		{"a rising ray", slide, unknown, answer(ipm.Unbounded, vector{0, -1}, 0, zeros), Wrong},
		{"a blocked ray", wall, unknown, answer(ipm.Unbounded, vector{0, 1}, 0, zeros), Wrong},
		{"a ray of an infeasible problem", slide, Truth{Status: ipm.Infeasible}, answer(ipm.Unbounded, vector{0, 1}, 0, zeros), Wrong},
		{"a saddle", saddle, unknown, answer(ipm.Nonconvex, zeros, 0, zeros), Passed},
		{"a saddle point called optimal", saddle, Truth{Status: ipm.Nonconvex}, answer(ipm.Optimal, zeros, 0, zeros), Wrong},
		{"a singular P called nonconvex", slide, unknown, answer(ipm.Nonconvex, zeros, 0, zeros), Wrong},
	} {
		var err error
		if test.result != nil && test.result.Status != ipm.Optimal {
			err = test.result.Status
		}
		if got := Check(test.problem, test.truth, ipm.DefaultSettings(), test.result, err); got.Outcome != test.want {
			t.Errorf("%s: %v, want %v", test.name, got, test.want)
		}
	}

	if got := Check(clash, unknown, ipm.DefaultSettings(), answer(ipm.Infeasible, zeros, 1, vector{-1, -1}), nil); got.Outcome != Wrong {
		t.Errorf("infeasible with a nil error: %v, want wrong", got)
	}
}

// claim returns a point as an optimum with its true measures.
func claim(p *ipm.Problem, x, y, z vector) *ipm.Result {
	return &ipm.Result{Status: ipm.Optimal, X: x, Y: y, Z: z, Measures: Measure(p, x, y, z)}
}

func TestNoLargeNumberExcusesAnothersError(t *testing.T) {
	// x₀ is at least 1e9 at a price of 1e9. Beside it x₁ ≤ 1 is a row and x₂ ≤ 1 a bound, both free of cost.
	p := &ipm.Problem{
		Q: vector{1e9, 0, 0}, A: mat.New(1, 3, vector{0, 1, 0}), Upper: vector{1},
		XLower: vector{1e9, -5, -5}, XUpper: vector{2e9, 5, 1},
	}
	for _, test := range []struct {
		x, z vector
		want Verdict
	}{
		{vector{1e9, 1, 1}, vector{-1e9, 0, 0}, Verdict{}},
		{vector{1e9, 2, 1}, vector{-1e9, 0, 0}, Verdict{Wrong, "optimal, but row 0 is violated by 1 of 2"}},
		{vector{1e9, 1, 3}, vector{-1e9, 0, 0}, Verdict{Wrong, "optimal, but a bound of variable 2 is violated by 2 of 3"}},
		{vector{1e9, 1, 1}, vector{-1e9, 0, 1}, Verdict{Wrong, "optimal, but the dual residual of variable 2 is 1 of 1"}},
		{vector{1e9, 1 + 3e-8, 1}, vector{-1e9, 0, 0}, Verdict{Missed, "just past the tolerances: row 0 is violated by 3e-08 of 1"}},
	} {
		got := Check(p, Truth{}, ipm.DefaultSettings(), claim(p, test.x, vector{0}, test.z), nil)
		if got != test.want {
			t.Errorf("x = %v, z = %v: %v, want %v", test.x, test.z, got, test.want)
		}
	}
}

func TestNormsAllowForTheRoundingOfTermsThatCancel(t *testing.T) {
	// The cost is ½(x₀ − x₁)². Near 2⁴⁰ the terms of Px sum to 2⁴¹, and 1e-15 of that is 9 ulps of x.
	p := &ipm.Problem{P: mat.New(2, 2, vector{1, -1, -1, 1})}
	const far, ulp = 0x1p40, 0x1p-12
	for _, test := range []struct {
		ulps, relTol float64
		want         Outcome
	}{{8, 1e-8, Passed}, {10, 1e-8, Wrong}, {8, 1e-16, Missed}, {8, 0, Missed}} {
		settings := ipm.DefaultSettings()
		settings.RelTol = test.relTol
		got := Check(p, Truth{}, settings, claim(p, vector{far + test.ulps*ulp, far}, nil, vector{0, 0}), nil)
		if got.Outcome != test.want {
			t.Errorf("%v ulps apart at RelTol %v: %v, want %v", test.ulps, test.relTol, got, test.want)
		}
	}
}
