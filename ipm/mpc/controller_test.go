package mpc_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

func exactInput(t *testing.T, p *mpc.Problem, x, lastInput []float64) []float64 {
	t.Helper()
	program := mpctest.NewProgram(p, x, lastInput)
	exact, err := program.Exact()
	if err != nil || exact.Status != ipm.Optimal {
		t.Fatalf("the reference solver gives %v and %v", exact, err)
	}
	return exact.X[program.U(0):program.X(1)]
}

// shortCart has every kind of term, and is small enough for the reference solver.
func shortCart() mpc.Problem {
	p := cart()
	p.Horizon, p.RRate, p.S = 5, mpc.Diag(0.1), mat.New(2, 1, []float64{0.1, 0})
	p.C, p.D, p.Output.Upper = mat.New(1, 2, []float64{1, 1}), mpc.Diag(0.5), []float64{5}
	p.XRef, p.LastInput = []float64{0.05, 0}, []float64{0.1}
	return p
}

func TestEveryChangeBetweenTicksIsNoticed(t *testing.T) {
	stages := func(p *mpc.Problem) *mpc.Stage {
		p.Stages = make([]mpc.Stage, p.Horizon)
		return &p.Stages[1]
	}
	changes := map[string]func(p *mpc.Problem){
		"A in place":     func(p *mpc.Problem) { p.A.Data[1] = 0.2 },
		"B":              func(p *mpc.Problem) { p.B = mat.New(2, 2, []float64{0.01, 9, 0.2, 9}).View(0, 0, 2, 1) },
		"Offset":         func(p *mpc.Problem) { p.Offset = []float64{0, 0.01} },
		"Q off diagonal": func(p *mpc.Problem) { p.Q = mat.New(2, 2, []float64{10, 2, 2, 1}) },
		"R gone":         func(p *mpc.Problem) { p.R, p.S = mat.Dense{}, mat.Dense{} },
		"RRate":          func(p *mpc.Problem) { p.RRate.Data[0] = 1 },
		"S":              func(p *mpc.Problem) { p.S.Data[1] = 0.1 },
		"XRef in place":  func(p *mpc.Problem) { p.XRef[0] = -0.05 },
		"XRef to Offset": func(p *mpc.Problem) { p.XRef, p.Offset = nil, p.XRef },
		"URef":           func(p *mpc.Problem) { stages(p).URef = []float64{1} },
		"Input":          func(p *mpc.Problem) { p.Input.Upper[0] = 0.1 },
		"Input soft":     func(p *mpc.Problem) { p.Input.Upper[0], p.Input.Quadratic = 0.1, []float64{1} },
		"a new State":    func(p *mpc.Problem) { stages(p).State.Upper = []float64{inf, 0.01} },
		"a new Rate":     func(p *mpc.Problem) { p.Rate.Upper = []float64{0.01} },
		"Output":         func(p *mpc.Problem) { p.Output.Upper[0] = 0.1 },
		"C":              func(p *mpc.Problem) { p.C.Data[1] = 500 },
		"D":              func(p *mpc.Problem) { p.D.Data[0] = 50 },
		"Terminal.Q":     func(p *mpc.Problem) { p.Terminal.Q = mat.Dense{} },
		"Terminal.XRef":  func(p *mpc.Problem) { p.Terminal.XRef = []float64{0, 0} },
		"Terminal.C":     func(p *mpc.Problem) { p.Terminal.C, p.Terminal.Output.Upper = p.C, []float64{0.01} },
		"Terminal.State": func(p *mpc.Problem) { p.Terminal.State = mpc.Limits{Lower: []float64{0, 0}, Upper: []float64{0, 0}} },
		"LastInput":      func(p *mpc.Problem) { p.LastInput[0] = -0.5 },
	}
	x, first := []float64{0, 0}, shortCart()
	before := exactInput(t, &first, x, first.LastInput)
	for name, change := range changes {
		p := shortCart()
		change(&p)
		want := exactInput(t, &p, x, p.LastInput)
		if math.Abs(want[0]-before[0]) < 1e-5 {
			t.Errorf("a change of %s does not move the optimum", name)
		}
		for _, form := range []mpc.Form{mpc.Condensed, mpc.Sparse} {
			p := shortCart()
			c := newController(t, &p, form)
			step(t, c, &p, x...)
			change(&p)
			checkNear(t, "the input after a change of "+name, step(t, c, &p, x...).Input, want, 1e-10)
			checkNear(t, "the input with "+name+" as before", step(t, c, &first, x...).Input, before, 1e-10)
		}
	}
}

func TestRatesCountFromTheLastPlansInput(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.Rate.Upper = []float64{0.25}
		c := newController(t, &p, form)
		for _, want := range []float64{0.25, 0.5, 0.75, 1, 1} {
			plan := step(t, c, &p, -10, 0)
			checkNear(t, "the input", plan.Input, []float64{want}, 1e-14)
			plan.Input[0] = math.NaN() // the plan is the caller's to write to
		}
	})
}

func TestViolationsTellWhatGaveWay(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.State = mpc.Limits{Lower: []float64{-inf, -1}, Linear: []float64{0, 1e4}}
		plan := step(t, newController(t, &p, form), &p, 10, -1.25)
		checkDynamics(t, &p, plan)
		if len(plan.Violations) != 2 || plan.Conflict != nil {
			t.Fatalf("the violations are %v and the conflict is %v", plan.Violations, plan.Conflict)
		}
		for k, got := range plan.Violations { // full braking takes off 0.1 m/s a stage
			checkNear(t, "the amount", []float64{got.Amount}, []float64{0.15 - 0.1*float64(k)}, 1e-12)
			if want := (mpc.Limit{Stage: k + 1, Kind: mpc.State, Index: 1, Side: ipm.Below, Amount: got.Amount}); got != want {
				t.Errorf("%v gave way, want %v", got, want)
			}
		}
	})
}

func TestMeasuredStateIsNotHeldToLimits(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.State.Upper = []float64{inf, 1}
		p.C, p.Output.Upper = mat.New(1, 2, []float64{0, 2}), []float64{2}
		checkNear(t, "the input", step(t, newController(t, &p, form), &p, -10, 1.05).Input, []float64{-0.5}, 1e-12)
	})
}

func TestLimitFarAheadIsMet(t *testing.T) {
	p := cart()
	p.Horizon, p.Stages = 300, make([]mpc.Stage, 300)
	if testing.Short() {
		p.Horizon, p.Stages = 60, p.Stages[:60]
	}
	last := p.Horizon - 1
	p.Stages[last].State.Lower = []float64{2, -inf}
	want := step(t, newController(t, &p, mpc.Sparse), &p, 1, 0)
	plan := step(t, newController(t, &p, mpc.Condensed), &p, 1, 0)
	checkDynamics(t, &p, plan)
	checkNear(t, "the path", plan.X.Data, want.X.Data, 1e-10)
	if plan.Form != mpc.Condensed || want.Form != mpc.Sparse || plan.X.At(last, 0) != 2 {
		t.Errorf("the forms are %v and %v, and the cart gets to %v", plan.Form, want.Form, plan.X.At(last, 0))
	}
}

func TestAutoTakesTheSparseFormOnlyWhileLimitsAreActiveFarAhead(t *testing.T) {
	p := cart()
	p.Horizon, p.Stages = 600, make([]mpc.Stage, 600)
	c := newController(t, &p, mpc.Auto)
	var forms []mpc.Form
	for _, lower := range [][]float64{nil, {2, -inf}, nil, nil} {
		p.Stages[p.Horizon-1].State.Lower = lower
		forms = append(forms, step(t, c, &p, 1, 0).Form)
	}
	if forms[0] != mpc.Condensed || forms[1] != mpc.Sparse || forms[3] != mpc.Condensed {
		t.Errorf("the forms are %v", forms)
	}
}

// The plant grows by 1e30 over the horizon. Its optimum is at the limit until the endless feedback can take over.
func TestCondensedFormKeepsItsDigitsOnAnUnstablePlant(t *testing.T) {
	p := mpc.Problem{Horizon: 100, Stage: mpc.Stage{A: mpc.Diag(2), B: mpc.Diag(1), Q: mpc.Diag(1), R: mpc.Diag(1)}}
	p.Input = mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}}
	plan := step(t, newController(t, &p, mpc.Condensed), &p, 0.875)
	golden := (1 + math.Sqrt(5)) / 2
	got := []float64{plan.U.At(0, 0), plan.U.At(1, 0), plan.U.At(2, 0)}
	checkNear(t, "the inputs", got, []float64{-1, -1, -golden * 0.5}, 1e-14)
	if plan.Form != mpc.Condensed {
		t.Errorf("the form is %v", plan.Form)
	}
}

// heavyCart has a heavy weight on its last speed, which is to be 0.7 m/s and has an upper limit.
func heavyCart(weight, limit float64) mpc.Problem {
	p := cart()
	p.Horizon, p.Input, p.A = 3, mpc.Limits{}, mat.New(2, 2, []float64{1, 0.1, -0.3, 0.9})
	p.B, p.Terminal = column([]float64{0.005, 0.3}), mpc.Terminal{Q: mpc.Diag(1, weight), XRef: []float64{0, 0.7}}
	p.Terminal.State.Upper = []float64{inf, limit}
	return p
}

func TestCondensedFormKeepsItsDigitsBesideAHeavyWeight(t *testing.T) {
	p, x := heavyCart(1e15, inf), []float64{0.9, 0.1}
	plan := step(t, newController(t, &p, mpc.Condensed), &p, x...)
	checkNear(t, "the input", plan.Input, exactInput(t, &p, x, []float64{0}), 1e-12)
	if plan.Form != mpc.Condensed {
		t.Errorf("the form is %v", plan.Form)
	}
}

// runaway is too weak to hold a state of 0.9.
func runaway() mpc.Problem {
	return mpc.Problem{Horizon: 14, Stage: mpc.Stage{
		A: mpc.Diag(3.3), B: mpc.Diag(0.7), Q: mpc.Diag(1), R: mpc.Diag(1),
		Input: mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}},
	}}
}

func TestWeightTooHeavyForTheRegulatorGivesNoWrongOptimum(t *testing.T) {
	x, light := []float64{0.9, 0.1}, heavyCart(1e20, inf)
	want := exactInput(t, &light, x, []float64{0}) // from there on, the weight is as good as an equality
	for weight := 1e20; weight < 1e50; weight *= 37 {
		p := heavyCart(weight, inf)
		if plan, err := newController(t, &p, mpc.Condensed).Step(&p, x); err == nil {
			checkNear(t, "the input", plan.Input, want, 1e-8)
		}
	}
}

func TestSparseFormAnswersWhereCondensingWouldLoseDigits(t *testing.T) {
	one := mpc.Diag(1)
	for name, p := range map[string]mpc.Problem{
		"inputs that act alike and cost little": {Horizon: 3, Stage: mpc.Stage{
			A: one, B: mat.New(1, 2, []float64{1, 1}), Q: one, R: mpc.Diag(1e-13, 3e-13)}},
		"an input that only a soft limit prices": {Horizon: 3, Stage: mpc.Stage{
			A: one, B: one, Input: mpc.Limits{Lower: []float64{0.5}, Upper: []float64{0.5}, Quadratic: []float64{1}}}},
		"a limit that holds against a heavy weight": heavyCart(1e15, 0.6),
		"a light reference that is far off": {Horizon: 3, Terminal: mpc.Terminal{Q: mpc.Diag(1e-12), XRef: []float64{1e12}}, Stage: mpc.Stage{
			A: mpc.Diag(0.7), B: one, Q: one, R: one}},
		"a plant that runs away": runaway(),
	} {
		x := []float64{0.9, 0.1}[:p.A.Rows]
		plan := step(t, newController(t, &p, mpc.Condensed), &p, x...)
		checkNear(t, "with "+name+" the input", plan.Input, exactInput(t, &p, x, make([]float64, p.B.Cols)), 1e-9)
		if plan.Form != mpc.Sparse {
			t.Errorf("with %s the form is %v", name, plan.Form)
		}
	}
}

func TestNoTickAllocates(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		for _, kind := range mpctest.Kinds {
			for seed := range seeds() {
				loop := mpctest.NewLoop(kind, seed, 8)
				c, gain := newController(t, &loop.Problem, form), mat.New(len(loop.UUnit), len(loop.X), nil)
				var problems []mpc.Problem
				var states [][]float64
				for range 5 {
					problems, states = append(problems, loop.Problem), append(states, slices.Clone(loop.X))
					loop.Advance(make([]float64, len(loop.UUnit)))
				}
				tick := -1
				runtime.GC()                                    // a collection still under way would allocate beside the run
				allocations := testing.AllocsPerRun(1, func() { // its first call is not counted, so that does nothing
					for ; tick >= 0 && tick < len(states); tick++ {
						c.Step(&problems[tick], states[tick])
						c.Gain(gain)
					}
					tick = 0
				})
				if allocations != 0 {
					t.Errorf("%s %d: %v allocations", kind, seed, allocations)
				}
			}
		}
	})
}
