package fuzz_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
)

var (
	plantCount = flag.Uint64("plants", 0, "how many plants of each kind to control (default 6, or 1 with -short)")
	mostStages = flag.Int("stages", 5, "the longest horizon of those plants")
)

const (
	loopTicks = 5

	// An input may be off by this share of its unit, or by what so large a share in the data moves it, as a model's x may.
	readable, lastBits = 1e-6, 100 * 0x1p-52
)

var mpcForms = []mpc.Form{mpc.Auto, mpc.Condensed, mpc.Sparse}

// A tickCount counts the ticks of one kind of plant, over all forms.
type tickCount struct {
	ticks, condensed, infeasible, missed int
	worst                                [3]float64 // the error of an input over its unit, by the form that answered
}

func TestControllersAgreeWithTheExactReference(t *testing.T) {
	count := *plantCount
	if count == 0 {
		count = 6
		if testing.Short() {
			count = 1
		}
	}
	for _, kind := range mpctest.Kinds {
		t.Run(kind, func(t *testing.T) {
			var n tickCount
			for seed := *firstSeed; seed < *firstSeed+count; seed++ {
				if err := closeLoop(mpctest.NewLoop(kind, seed, *mostStages), &n); err != nil {
					t.Errorf("seed %d: %v", seed, err)
				}
			}
			t.Logf("%d ticks: %d condensed, %d infeasible, %d missed; largest error %.0e condensed, %.0e sparse",
				n.ticks, n.condensed, n.infeasible, n.missed, n.worst[mpc.Condensed], n.worst[mpc.Sparse])
			if 100*n.missed > n.ticks {
				t.Errorf("%d of %d ticks stopped short", n.missed, n.ticks)
			}
		})
	}
}

// closeLoop runs a controller of each form on the same states.
func closeLoop(loop *mpctest.Loop, n *tickCount) error {
	var controllers []*mpc.Controller
	for _, form := range mpcForms {
		c, err := mpc.New(&loop.Problem, form, ipm.DefaultSettings())
		if err != nil {
			return err
		}
		controllers = append(controllers, c)
	}
	loop.LastInput = make([]float64, len(loop.UUnit))
	for tick := range loopTicks {
		var input []float64
		truth, err := newExactTick(loop)
		if err != nil {
			return err
		}
		for i, c := range controllers {
			plan, err := c.Step(&loop.Problem, loop.X)
			if err := truth.grade(plan, err, n); err != nil {
				return fmt.Errorf("tick %d in the form %v: %w", tick, mpcForms[i], err)
			}
			input = slices.Clone(plan.Input)
		}
		loop.LastInput = input
		loop.Advance(input)
	}
	return nil
}

// An exactTick is the exact outcome of a tick.
type exactTick struct {
	loop    *mpctest.Loop
	program *mpctest.Program
	status  ipm.Status
	x       []float64
}

func newExactTick(loop *mpctest.Loop) (*exactTick, error) {
	program := mpctest.NewProgram(&loop.Problem, loop.X, loop.LastInput)
	exact, err := program.Exact()
	if err != nil {
		return nil, err
	}
	return &exactTick{loop, program, exact.Status, exact.X}, nil
}

func (t *exactTick) grade(plan *mpc.Plan, err error, n *tickCount) error {
	if plan == nil {
		return err
	}
	n.ticks++
	if plan.Form == mpc.Condensed {
		n.condensed++
	}
	if err := checkHardInputs(&t.loop.Problem, plan); err != nil {
		return err
	}
	switch {
	case err == nil && t.status == ipm.Optimal:
		return t.gradeOptimum(plan, n)
	case errors.Is(err, ipm.Infeasible) && t.status == ipm.Infeasible:
		n.infeasible++
		return t.gradeConflict(plan)
	case err == nil || errors.Is(err, ipm.Infeasible) || errors.Is(err, ipm.Unbounded) || errors.Is(err, ipm.Nonconvex):
		return fmt.Errorf("the error is %v, but the problem is %v", err, t.status)
	}
	n.missed++
	return nil
}

func (t *exactTick) gradeOptimum(plan *mpc.Plan, n *tickCount) error {
	for i, u := range plan.Input {
		j := t.program.U(0) + i
		miss, unit := math.Abs(u-t.x[j]), max(t.loop.UUnit[i], math.Abs(t.x[j]))
		n.worst[plan.Form] = max(n.worst[plan.Form], miss/unit)
		if !(miss <= readable*unit || miss <= t.movement(j)) {
			return fmt.Errorf("input %d is %v in the form %v, want %v", i, u, plan.Form, t.x[j])
		}
	}
	return nil
}

// movement returns how far a variable of the exact optimum moves with the last bits of the matrices.
func (t *exactTick) movement(j int) (most float64) {
	for seed := range uint64(4) {
		random, nearby := qptest.Random(seed), *t.program
		nearby.Problem = *qptest.Clone(&t.program.Problem)
		for i := range nearby.A.Data {
			nearby.A.Data[i] *= 1 + lastBits*(2*random.Float64()-1)
		}
		if exact, err := nearby.Exact(); err == nil && exact.Status == ipm.Optimal {
			most = max(most, math.Abs(exact.X[j]-t.x[j]))
		}
	}
	return most
}

// gradeConflict checks that the listed limits cannot hold even without the others.
func (t *exactTick) gradeConflict(plan *mpc.Plan) error {
	program := mpctest.NewProgram(&t.loop.Problem, t.loop.X, t.loop.LastInput)
	program.KeepOnly(plan.Conflict)
	exact, err := program.Exact()
	if err == nil && exact.Status != ipm.Infeasible {
		return fmt.Errorf("the conflict %v in the form %v is %v", plan.Conflict, plan.Form, exact.Status)
	}
	return err
}

// checkHardInputs holds every plan to what Step promises of the input, whatever the outcome.
func checkHardInputs(p *mpc.Problem, plan *mpc.Plan) error {
	s := mpctest.StageAt(p, 0)
	for i, u := range plan.Input {
		lower, upper := hardLimits(s.Input, i)
		if len(p.LastInput) > 0 {
			fall, rise := hardLimits(s.Rate, i)
			if low, high := max(lower, p.LastInput[i]+fall), min(upper, p.LastInput[i]+rise); low <= high && low < 1e20 && high > -1e20 {
				lower, upper = low, high
			}
		}
		if !(u >= lower && u <= upper) || math.IsInf(u, 0) {
			return fmt.Errorf("input %d is %v, outside [%v, %v]", i, u, lower, upper)
		}
	}
	return nil
}

func hardLimits(l mpc.Limits, i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if l.Linear[i] == 0 && l.Quadratic[i] == 0 && l.Lower[i] > -1e20 {
		lower = l.Lower[i]
	}
	if l.Linear[i] == 0 && l.Quadratic[i] == 0 && l.Upper[i] < 1e20 {
		upper = l.Upper[i]
	}
	return lower, upper
}
