package fuzz_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// spoil changes one field of a loop: a number in it to any bits, or its shape.
func (t *tape) spoil(l *mpctest.Loop) {
	s := &l.Stage
	if k := int(t.byte()); k < len(l.Stages) {
		s = &l.Stages[k]
	}
	matrices := []*mat.Dense{&s.A, &s.B, &s.Q, &s.R, &s.RRate, &s.S, &s.C, &s.D, &l.Terminal.Q, &l.Terminal.C}
	vectors := []*[]float64{&l.X, &l.LastInput, &s.Offset, &s.XRef, &s.URef, &l.Terminal.XRef}
	for _, limits := range []*mpc.Limits{&s.State, &s.Input, &s.Rate, &s.Output, &l.Terminal.State, &l.Terminal.Output} {
		vectors = append(vectors, &limits.Lower, &limits.Upper, &limits.Linear, &limits.Quadratic)
	}
	for _, a := range matrices {
		vectors = append(vectors, &a.Data)
	}
	a, v := matrices[int(t.byte())%len(matrices)], vectors[int(t.byte())%len(vectors)]
	size := func() int { return [...]int{0, 1, 2, 3, 4, -1, math.MaxInt, math.MinInt}[t.byte()%8] }
	switch choice := t.byte(); {
	case choice < 200 && len(*v) > 0:
		(*v)[int(choice)%len(*v)] = t.number()
	case choice < 220:
		*v = t.optional(int(t.byte() % 5))
	case choice < 230:
		*a = mat.Dense{}
	case choice < 240:
		rows, cols := int(t.byte()%5), int(t.byte()%5)
		*a = mat.New(rows, cols, t.vector(rows*cols))
	case choice < 252:
		*[]*int{&a.Rows, &a.Cols, &a.Stride}[choice%3] = size()
	case choice < 254:
		l.Horizon = size()
	default:
		l.Stages = make([]mpc.Stage, t.byte()%5)
	}
}

func FuzzController(f *testing.F) {
	const mostStages, mostChanges = 8, 6
	random := qptest.Random(1)
	for seed := range uint64(150) {
		changes := make([]byte, 5*(1+seed%mostChanges))
		for i := range changes {
			changes[i] = byte(random.Uint32())
		}
		f.Add(seed, uint8(seed), uint8(seed/7), changes)
	}
	f.Fuzz(func(t *testing.T, seed uint64, kind, form uint8, changes []byte) {
		draw := func() *mpctest.Loop {
			l := mpctest.NewLoop(mpctest.Kinds[int(kind)%len(mpctest.Kinds)], seed, mostStages)
			l.LastInput = make([]float64, len(l.UUnit))
			return l
		}
		good, loop, input := draw(), draw(), tape(changes)
		c, err := mpc.New(&good.Problem, mpcForms[int(form)%len(mpcForms)], ipm.DefaultSettings())
		if err != nil {
			t.Fatal(err)
		}
		first, firstErr := c.Step(&good.Problem, good.X)
		want := slices.Clone(first.Input)
		for n := 0; n < mostChanges && len(input) > 0; n++ {
			input.spoil(loop)
			checkAnyTick(t, c, loop)
			if fresh, err := mpc.New(&loop.Problem, mpc.Auto, ipm.DefaultSettings()); err == nil {
				checkAnyTick(t, fresh, loop)
			}
		}
		plan, err := c.Step(&good.Problem, good.X)
		if plan == nil || err == nil && errors.Is(firstErr, ipm.Infeasible) || firstErr == nil && errors.Is(err, ipm.Infeasible) {
			t.Fatalf("after the spoiled ticks the error is %v, but was %v", err, firstErr)
		}
		for i := 0; i < len(want) && err == nil && firstErr == nil; i++ {
			if math.Abs(plan.Input[i]-want[i]) > readable*max(good.UUnit[i], math.Abs(want[i])) {
				t.Errorf("after the spoiled ticks the input is %v, but was %v", plan.Input, want)
			}
		}
	})
}

// checkAnyTick holds a tick to what Step promises of any input.
func checkAnyTick(t *testing.T, c *mpc.Controller, loop *mpctest.Loop) {
	before := fmt.Sprint(loop.Problem, loop.X)
	plan, err := c.Step(&loop.Problem, loop.X)
	if fmt.Sprint(loop.Problem, loop.X) != before {
		t.Fatal("the input has changed")
	}
	var status ipm.Status
	if plan == nil {
		if err == nil || errors.As(err, &status) || !strings.HasPrefix(err.Error(), "mpc: ") {
			t.Fatalf("no plan, with the error %v", err)
		}
		return
	}
	if err != nil && !errors.As(err, &status) || (status == ipm.Infeasible) != (len(plan.Conflict) > 0) {
		t.Fatalf("a plan with the error %v and the conflict %v", err, plan.Conflict)
	}
	if slices.ContainsFunc(plan.X.Data, notFinite) || slices.ContainsFunc(loop.X, notFinite) {
		t.Fatalf("the path is %v from %v, with the error %v", plan.X.Data, loop.X, err)
	}
	if outside := checkHardInputs(&loop.Problem, plan); outside != nil {
		t.Fatalf("%v, with the error %v", outside, err)
	}
	gain := mat.New(plan.U.Cols, plan.X.Cols, nil)
	if missing := c.Gain(gain); missing == nil && (err != nil || slices.ContainsFunc(gain.Data, notFinite)) || missing != nil && !errors.Is(missing, ipm.ErrNoDerivative) {
		t.Fatalf("the gain is %v with the error %v, after the error %v", gain.Data, missing, err)
	}
}
