package mpc_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// checkInputs holds each input of a cart to ±1 N, and to the given change from the one before.
func checkInputs(t *testing.T, plan *mpc.Plan, last, rate float64) {
	t.Helper()
	for k := range plan.U.Rows {
		u := plan.U.At(k, 0)
		if !(math.Abs(u) <= 1 && u >= last-rate && u <= last+rate) {
			t.Errorf("input %d is %v after %v", k, u, last)
		}
		last = u
	}
}

func TestConflictTellsHowFarEachLimitIsOff(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.Stages = make([]mpc.Stage, p.Horizon)
		p.Stages[1].State.Upper = []float64{inf, 0.7} // from 1 m/s, 1 N gets to 0.9 m/s
		plan, err := newController(t, &p, form).Step(&p, []float64{0, 1})
		if !errors.Is(err, ipm.Infeasible) || plan.Violations != nil {
			t.Fatalf("the error is %v", err)
		}
		amounts := map[string]float64{}
		for _, l := range plan.Conflict {
			amounts[l.String()] = l.Amount
		}
		checkNear(t, "the amounts", []float64{amounts["Input.Lower[0] at stage 0"], amounts["State.Upper[1] at stage 1"]}, []float64{2, 0.2}, 1e-6)
	})
}

func TestInputsOwnLimitsWinOverThoseOfItsRate(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.Rate, p.LastInput = mpc.Limits{Lower: []float64{-0.1}, Upper: []float64{0.1}}, []float64{3}
		plan, err := newController(t, &p, form).Step(&p, []float64{1, 0})
		if !errors.Is(err, ipm.Infeasible) || plan.Input[0] != 1 {
			t.Fatalf("the error is %v and the input %v", err, plan.Input)
		}
		checkInputs(t, plan, 1, 0.1)
		if !slices.ContainsFunc(plan.Conflict, func(l mpc.Limit) bool { return l.String() == "Rate.Lower[0] at stage 0" }) {
			t.Errorf("the conflict is %v", plan.Conflict)
		}
	})
}

func TestUnstablePlantIsHeldThoughEveryTickFails(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := mpc.Problem{Horizon: 10, Stage: mpc.Stage{A: mpc.Diag(1.2), B: mpc.Diag(1), Q: mpc.Diag(1), R: mpc.Diag(1)}}
		p.Input, p.Terminal.State.Lower = mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}}, []float64{1000}
		c, x := newController(t, &p, form), 3.0
		for tick := range 40 {
			plan, err := c.Step(&p, []float64{x})
			if !errors.Is(err, ipm.Infeasible) {
				t.Fatalf("the error is %v", err)
			}
			checkInputs(t, plan, 0, inf)
			checkDynamics(t, &p, plan)
			x = plan.X.At(1, 0) + 0.1*math.Sin(float64(tick))
		}
		checkNear(t, "the state", []float64{x}, []float64{0}, 0.5)
	})
}

func TestFailedTickGoesOnWithTheLastPlan(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.State.Lower = []float64{-inf, -0.15} // which the regulator alone knows nothing of
		c := newController(t, &p, form)
		plan := step(t, c, &p, 5, 0)
		p.Terminal.State.Lower = []float64{100, -inf}
		for _, want := range []float64{-0.5, 0, 0} {
			var err error
			if plan, err = c.Step(&p, plan.X.Row(1)); !errors.Is(err, ipm.Infeasible) {
				t.Fatalf("the error is %v", err)
			}
			checkNear(t, "the input", plan.Input, []float64{want}, 1e-12)
		}
	})
}

func TestWeightsThatAreNotConvexAreReported(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		p := cart()
		p.Q, p.Terminal.Q, p.R = mat.New(2, 2, []float64{1, -50, -50, 1}), mat.Dense{}, mpc.Diag(1e-3)
		plan, err := newController(t, &p, form).Step(&p, []float64{1, 0})
		if !errors.Is(err, ipm.Nonconvex) {
			t.Fatalf("the error is %v", err)
		}
		checkInputs(t, plan, 0, inf)
	})
}

func TestInterruptedTicksKeepTheLimitsAndReachTheOptimum(t *testing.T) {
	for status, limit := range map[ipm.Status]func(*ipm.Settings){
		ipm.TimeLimit:      func(s *ipm.Settings) { s.MaxSeconds = 1e-3 },
		ipm.IterationLimit: func(s *ipm.Settings) { s.MaxIterations, s.PredictorCorrectorOnly = 1, true },
		ipm.Stopped: func(s *ipm.Settings) {
			s.Observer, s.PredictorCorrectorOnly = func(ipm.Progress) bool { return false }, true
		},
	} {
		eachForm(t, func(t *testing.T, form mpc.Form) {
			p, x := cart(), []float64{2, 0.5}
			p.Rate, p.LastInput = mpc.Limits{Lower: []float64{-0.3}, Upper: []float64{0.3}}, []float64{0.5}
			want := step(t, newController(t, &p, mpc.Sparse), &p, x...)
			settings, c, now := ipm.DefaultSettings(), newController(t, &p, form), int64(0)
			limit(&settings)
			if err := c.SetSettings(settings); err != nil {
				t.Fatal(err)
			}
			c.SetClock(func() int64 { now += 1e9; return now }) // so each solve starts too late

			plan, err := c.Step(&p, x)
			if err == nil && status != ipm.TimeLimit { // a coarse clock may not see a solve's nanosecond pass
				t.Errorf("nothing ended with %v", status)
			}
			for tick := 0; err != nil; tick++ {
				if !errors.Is(err, status) || tick == 1000 {
					t.Fatalf("the error of tick %d is %v, want %v", tick, err, status)
				}
				checkInputs(t, plan, 0.5, 0.3)
				checkDynamics(t, &p, plan)
				plan, err = c.Step(&p, x)
			}
			checkNear(t, "the path", plan.X.Data, want.X.Data, 1e-9)
		})
	}
}

func TestTickThatFallsToTheSparseFormIsFinishedThere(t *testing.T) {
	p, settings := runaway(), ipm.DefaultSettings()
	settings.MaxIterations, settings.PredictorCorrectorOnly = 1, true
	c, err := mpc.New(&p, mpc.Condensed, settings)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := c.Step(&p, []float64{0.9})
	for tick := 0; errors.Is(err, ipm.IterationLimit) && tick < 1000; tick++ {
		plan, err = c.Step(&p, []float64{0.9})
	}
	if err != nil || plan.Input[0] != -1 || plan.Form != mpc.Sparse {
		t.Errorf("the input is %v in the form %v, with the error %v", plan.Input, plan.Form, err)
	}
}

func TestOneBudgetServesTheWholeTick(t *testing.T) {
	p, settings := cart(), ipm.DefaultSettings()
	settings.MaxIterations, settings.PredictorCorrectorOnly = 12, true
	p.Horizon = 60
	c, err := mpc.New(&p, mpc.Condensed, settings)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := c.Step(&p, []float64{0, 2}) // the limits are active for longer than the free path shows
	if !errors.Is(err, ipm.IterationLimit) || plan.Iterations > settings.MaxIterations+1 {
		t.Errorf("the error is %v after %d iterations", err, plan.Iterations)
	}
}
