package mpc

import (
	"math"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// SetClock replaces the clock, in nanoseconds, by which a tick shares its time among its solves.
func (c *Controller) SetClock(clock func() int64) { c.budget.clock = clock }

func TestOnlyAProofOnTheStagesCountsAsAConflict(t *testing.T) {
	// x₁ = 2x₀ + 3u₀ with u₀ ≥ −1 and x₁ ≤ 1, which cannot hold from x₀ > 2.
	p := Problem{Horizon: 1, Stage: Stage{
		A: Diag(2), B: Diag(3), R: Diag(1), Input: Limits{Lower: []float64{-1}}, State: Limits{Upper: []float64{1}},
	}}
	c, err := New(&p, Condensed, ipm.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	for _, proof := range []struct {
		x, ofInput, ofState float64
		holds               bool
	}{
		{2.5, -3, 1, true},
		{2.5, -3 + 1e-9, 1, false},
		{2.5, 3, -1, false},
		{1.5, -3, 1, false},
		{2 + 1e-14, -3, 1, false},
	} {
		m := &c.model
		m.start([]float64{0}, []float64{proof.x})
		c.now.clear()
		c.now.y[m.u(0)], c.now.y[m.x(1)] = proof.ofInput, proof.ofState
		if m.provesConflict(c.now.y, c.rates[0], c.rates[1]) != proof.holds {
			t.Errorf("%+v is judged wrongly", proof)
		}
	}
}

func TestSlowHeadLeavesIterationsToTheSparseForm(t *testing.T) {
	p := Problem{Horizon: 5, Stage: Stage{
		A: mat.New(2, 2, []float64{1, 1, 0, 1}), B: mat.New(2, 1, []float64{0.5, 1}), Q: Diag(1, 1), R: Diag(1),
		Input: Limits{Lower: []float64{-1}, Upper: []float64{1}},
	}}
	settings := ipm.DefaultSettings()
	settings.PredictorCorrectorOnly = true
	c, err := New(&p, Condensed, settings)
	if err != nil {
		t.Fatal(err)
	}
	c.condensed.heads[0].iterations = 1
	plan, err := c.Step(&p, []float64{10, 0})
	if err != nil || plan.Form != Sparse || math.Abs(plan.Input[0]+1) > 1e-12 {
		t.Errorf("the plan is %+v, with the error %v", plan, err)
	}
}

func TestShiftMovesEveryPartByAStage(t *testing.T) {
	l := layout{horizon: 2, nx: 1, nu: 1, memory: 1, outputs: []int{8, 9, 11, 12}}
	v := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13} // the path has six entries, and the rates two
	l.shift(v)
	if want := [...]float64{2, 3, 4, 5, 4, 5, 7, 7, 9, 11, 10, 11, 13, 13}; [14]float64(v) != want {
		t.Errorf("got %v, want %v", v, want)
	}
}
