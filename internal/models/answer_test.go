package models

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

func optimum(p *ipm.Problem, x, y, z vector) *ipm.Result {
	return &ipm.Result{Status: ipm.Optimal, X: x, Y: y, Z: z, Measures: qptest.Measure(p, x, y, z)}
}

// valley has its minimum at (1, 1), and the given curvature along (1, 1) beside 2 across it.
func valley(curvature float64) *draft {
	var d draft
	x := d.vector(2, -inf, inf, 1)
	d.track(1, 0, over(x, vector{1, -1})...)
	d.track(curvature, 1, term{x[0], 1})
	d.track(curvature, 1, term{x[1], 1})
	return &d
}

func TestAllowedDistanceIsTheUnitOrTheMovement(t *testing.T) {
	within := mustAnswer(t, valley(1)).Within
	if !near(within, vector{1e-6, 1e-6}, 0) {
		t.Errorf("well conditioned: %v, want 1e-6", within)
	}
	// Four entries of P, each off by up to 100 ulps, move x by up to 200 ulps over the curvature.
	const curvature, most = 0x1p-36, 200 * ulp / 0x1p-36
	within = mustAnswer(t, valley(curvature)).Within
	if !near(within, vector{0.55 * most, 0.55 * most}, 0.45*most) {
		t.Errorf("ill conditioned: %v, want a tenth to all of %v", within, most)
	}
}

func TestATieThatRoundingBreaksHoldsOnlyTheObjective(t *testing.T) {
	for _, test := range []struct {
		direct float64
		tied   bool
	}{{0.3, true}, {0.31, false}} {
		// One unit goes directly, or over two legs at 0.1 and 0.2.
		var d draft
		x := d.vector(3, 0, inf, 1)
		d.charge(over(x, vector{test.direct, 0.1, 0.2})...)
		d.equate(1, total(x[:2])...)
		d.equate(0, over(x[1:], vector{1, -1})...)
		answer := mustAnswer(t, &d)
		if (answer.Within == nil) != test.tied || !near(vector{answer.Objective}, vector{0.3}, 1e-15) {
			t.Errorf("at the price %v: %+v", test.direct, answer)
		}
	}
}

func TestRoundingIsUndoneOnlyWhereTheModelExplainsIt(t *testing.T) {
	bent := func(c curvature) *draft { // (x₀ + x₁)², with one entry an ulp short
		d := &draft{curvature: c}
		x := d.vector(2, 1, 2, 1)
		d.track(1, 0, total(x)...)
		d.bend(0, 0, -ulp)
		return d
	}
	redundant := func(implied bool) *draft { // 0.1 + 0.2 is not 0.3
		var d draft
		x := d.vector(2, 0, 1, 1)
		d.equate(0.1, term{x[0], 1})
		d.equate(0.2, term{x[1], 1})
		d.equate(0.3, total(x)...)
		d.rows[2].implied = implied
		return &d
	}
	for name, test := range map[string]struct {
		draft *draft
		want  ipm.Status
	}{
		"singular": {bent(singular), ipm.Optimal}, "convex": {bent(convex), beyondReach},
		"implied": {redundant(true), ipm.Optimal}, "not implied": {redundant(false), beyondReach},
	} {
		got := mustAnswer(t, test.draft).Status
		if got != test.want {
			t.Errorf("%s: %v, want %v", name, got, test.want)
		}
	}
}

func TestAProofThatFloat64CannotHoldIsBeyondReach(t *testing.T) {
	// The proof weighs one row by a third of the other, and rounding that leaves more than the margin of 1e-15.
	var d draft
	x := d.variable(-inf, inf, 1)
	d.constrain(-inf, 0, term{x, 0.3})
	d.constrain(1e-15, inf, term{x, 0.1})
	got := mustAnswer(t, &d).Status
	if got != beyondReach {
		t.Errorf("the status is %v", got)
	}
}

func TestBalancedLUSolvesAGradedSystemWithAZeroPivot(t *testing.T) {
	got := factorBalanced([][]float64{{0, 1e20, 0}, {1e20, 1e40, 1}, {0, 1, 3e-40}}).solve(vector{2, 6e20, 11e-20})
	if !near(vector{got[0], got[1] * 1e20, got[2] / 1e20}, vector{1, 2, 3}, 1e-14) {
		t.Errorf("got %v, want (1, 2e-20, 3e20)", got)
	}
}

func TestGradeLooksAtXItself(t *testing.T) {
	model := func(d *draft) *Model {
		return &Model{Problem: d.problem(), Answer: mustAnswer(t, d), curvature: d.curvature}
	}
	flat := model(valley(0x1p-26)) // residuals within the tolerances leave x free by about 1
	hill, fixedHill, graze := &draft{curvature: saddle}, &draft{curvature: pinned}, &draft{}
	hill.damp(-1, hill.variable(-2, 2, 1))
	fixedHill.damp(-1, fixedHill.variable(2, 2, 1))
	graze.constrain(1e-12, inf, term{graze.variable(-1, 0, 1), 1})

	zero, zeros := vector{0}, vector{0, 0}
	for _, test := range []struct {
		name    string
		model   *Model
		status  ipm.Status
		x, y, z vector
		want    qptest.Outcome
	}{
		{"near enough", flat, ipm.Optimal, vector{1 + 1e-7, 1 + 1e-7}, nil, zeros, qptest.Passed},
		{"small residuals far away", flat, ipm.Optimal, vector{1.01, 1.01}, nil, zeros, qptest.Wrong},
		{"stopped short", flat, ipm.Inaccurate, vector{1.01, 1.01}, nil, zeros, qptest.Missed},
		{"convex called nonconvex", flat, ipm.Nonconvex, zeros, nil, zeros, qptest.Wrong},
		{"the top of a hill", model(hill), ipm.Optimal, zero, nil, zero, qptest.Wrong},
		{"its foot", model(hill), ipm.Optimal, vector{2}, nil, vector{2}, qptest.Passed},
		{"a hill called nonconvex", model(hill), ipm.Nonconvex, zero, nil, zero, qptest.Passed},
		{"a pinned hill called nonconvex", model(fixedHill), ipm.Nonconvex, zero, nil, zero, qptest.Missed},
		{"a clash below the tolerances", model(graze), ipm.Optimal, zero, zero, zero, qptest.Wrong},
		{"its proof", model(graze), ipm.Infeasible, zero, vector{-1}, vector{1}, qptest.Passed},
	} {
		r := optimum(test.model.Problem, test.x, test.y, test.z)
		var err error
		if test.status != ipm.Optimal {
			r.Status, err = test.status, test.status
		}
		got := test.model.Grade(r, err)
		if got.Outcome != test.want {
			t.Errorf("%s: %v, want %v", test.name, got, test.want)
		}
	}
}

func TestSavedAnswersServeOnlyTheirOwnModels(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "answers.gob")
	load := func() *Answers {
		answers, err := LoadAnswers(path)
		if err != nil {
			t.Fatal(err)
		}
		return answers
	}
	kind, answers := Kind{"blending", Solve, once(blending)}, load()
	want := mustGenerate(t, kind, 1, answers)
	err := answers.Save(path)
	if err != nil {
		t.Fatal(err)
	}

	answers = load()
	got := mustGenerate(t, kind, 1, answers)
	if answers.grown || !reflect.DeepEqual(got, want) {
		t.Errorf("after loading, solved again is %v and the model is %+v, want %+v", answers.grown, got, want)
	}
	mustGenerate(t, kind, 2, answers)
	if !answers.grown {
		t.Error("another model took a saved answer")
	}

	err = os.WriteFile(path, []byte("not answers"), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	_, err = LoadAnswers(path)
	if err == nil {
		t.Error("a spoiled file loads")
	}
}

func TestNeedlesslyLargeMultipliersAreMissed(t *testing.T) {
	// ½x² − price·x with x = 1 stated twice: any y with y₀ + y₁ = price − 1 is optimal.
	for _, test := range []struct {
		price   float64
		implied bool
		y       vector
		want    qptest.Outcome
	}{
		{3, true, vector{2000, -1998}, qptest.Passed},
		{3, true, vector{2002, -2000}, qptest.Missed},
		{3, false, vector{2002, -2000}, qptest.Passed},
		{1, true, vector{1, -1}, qptest.Passed},
		{1 + ulp, true, vector{1, -1}, qptest.Passed},
	} {
		var d draft
		x := d.variable(-inf, inf, 1)
		d.track(1, test.price, term{x, 1})
		d.equate(1, term{x, 1})
		d.equate(1, term{x, 1})
		d.rows[1].implied = test.implied
		m := Model{Problem: d.problem(), Answer: mustAnswer(t, &d), manyMultipliers: d.manyMultipliers()}
		got := m.Grade(optimum(m.Problem, vector{1}, test.y, vector{0}), nil)
		if got.Outcome != test.want {
			t.Errorf("%+v: %v", test, got)
		}
	}
}

func TestWholeEntriesAreNotDisturbed(t *testing.T) {
	// x₀ = x₁ stated twice. Any change of one row leaves only the origin, far from the optimum (1, 1).
	for _, whole := range []bool{false, true} {
		d := draft{wholeEntries: whole}
		x := d.vector(2, -inf, inf, 1)
		d.damp(1, x...)
		d.charge(over(x, vector{-1, -1})...)
		d.equate(0, over(x, vector{1, -1})...)
		d.equate(0, over(x, vector{-2, 2})...)
		within := mustAnswer(t, &d).Within
		if near(within, vector{1e-6, 1e-6}, 0) != whole {
			t.Errorf("whole is %v, and the distances are %v", whole, within)
		}
	}
}

func TestACostBentByFloat32IsHeldNearItsMinimum(t *testing.T) {
	// ½(x₀ + x₁ − 1)² − ½, less a float32 ulp of ½x₀². Its minimum is near −½, all along x₀ + x₁ = 1.
	d := draft{curvature: singularInFloat32}
	x := d.vector(2, 0, 1, 1)
	d.track(1, 1, total(x)...)
	d.bend(0, 0, -ulp32)
	answer := mustAnswer(t, &d)
	if answer.Status != ipm.Nonconvex || !near(vector{answer.Objective, answer.ObjectiveWithin}, vector{-0.5, 1e-6}, 1e-6) {
		t.Errorf("got %+v", answer)
	}
}
