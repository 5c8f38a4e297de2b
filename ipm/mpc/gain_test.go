package mpc_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// inUnits returns the entries of a gain, free of units.
func inUnits(gain mat.Dense, loop *mpctest.Loop) []float64 {
	return generate(gain.Rows, gain.Cols, func(i, j int) float64 { return gain.At(i, j) * loop.XUnit[j] / loop.UUnit[i] }).Data
}

// regulatorOf keeps a loop's plant and weights, with limits that are never reached.
func regulatorOf(loop *mpctest.Loop) mpc.Problem {
	p := mpc.Problem{Horizon: loop.Horizon}
	for k := range p.Horizon {
		s := mpctest.StageAt(&loop.Problem, k)
		p.Stages = append(p.Stages, mpc.Stage{A: s.A, B: s.B, Q: s.Q, R: s.R, S: s.S})
	}
	for _, unit := range loop.UUnit {
		p.Input.Upper = append(p.Input.Upper, 1e6*unit)
	}
	return p
}

func TestWithNoActiveLimitInputAndGainAreThoseOfTheRiccatiRecursion(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		for _, kind := range []string{"stable", "unstable", "varying", "mixed-units"} {
			for seed := range seeds() {
				loop := mpctest.NewLoop(kind, seed, 40)
				p := regulatorOf(loop)
				value, want := p.Stages[p.Horizon-1].Q, mat.Dense{}
				for k := p.Horizon - 1; k >= 0; k-- {
					value, want = riccatiStep(p.Stages[k], value)
				}
				c, gain := newController(t, &p, form), mat.New(want.Rows, want.Cols, nil)
				plan := step(t, c, &p, loop.X...)
				for i, u := range times(want, column(loop.X)).Data {
					checkNear(t, kind+": the input", plan.Input[i:i+1], []float64{u}, 1e-9*loop.UUnit[i])
				}
				if err := c.Gain(gain); err != nil {
					t.Fatal(err)
				}
				checkNear(t, kind+": the gain", inUnits(gain, loop), inUnits(want, loop), 1e-9)
			}
		}
	})
}

func TestGainAgreesWithDifferencesOfExactOptima(t *testing.T) {
	const move = 0x1p-24 // of a unit: too little to change the active limits, and far above the rounding of the optima
	compared := 0
	for _, kind := range []string{"stable", "varying", "mixed-units"} {
		for seed := range seeds() {
			loop := mpctest.NewLoop(kind, seed, 4)
			p, last := &loop.Problem, make([]float64, len(loop.UUnit))
			if exact, err := mpctest.NewProgram(p, loop.X, last).Exact(); err != nil || exact.Status != ipm.Optimal {
				continue
			}
			want, at := mat.New(len(last), len(loop.X), nil), exactInput(t, p, loop.X, last)
			for j, unit := range loop.XUnit {
				x := slices.Clone(loop.X)
				x[j] += move * unit
				for i, u := range exactInput(t, p, x, last) {
					want.Set(i, j, (u-at[i])/(x[j]-loop.X[j]))
				}
			}
			for _, form := range []mpc.Form{mpc.Condensed, mpc.Sparse} {
				c, gain := newController(t, p, form), mat.New(want.Rows, want.Cols, nil)
				step(t, c, p, loop.X...)
				if err := c.Gain(gain); err != nil {
					t.Fatalf("%s %d in the form %v: %v", kind, seed, form, err)
				}
				checkNear(t, kind+": the gain in the form "+form.String(), inUnits(gain, loop), inUnits(want, loop), 1e-7)
				compared++
			}
		}
	}
	if compared < 4*int(seeds()) {
		t.Errorf("only %d gains were compared", compared)
	}
}

func TestGainSaysWhereItDoesNotExist(t *testing.T) {
	eachForm(t, func(t *testing.T, form mpc.Form) {
		one, gain := mpc.Diag(1), mpc.Diag(math.NaN())
		p := mpc.Problem{Horizon: 1, Stage: mpc.Stage{A: one, B: one, Q: one, R: one, Input: mpc.Limits{Lower: []float64{-1}}}}
		c := newController(t, &p, form)
		check := func(when string, want float64) {
			if err := c.Gain(gain); !errors.Is(err, ipm.ErrNoDerivative) {
				t.Errorf("%s the error is %v", when, err)
			}
			if math.Abs(gain.Data[0]-want) > 1e-12 && gain.Data[0] != 0 {
				t.Errorf("%s the gain is %v", when, gain.Data)
			}
		}
		check("before the first tick", 0)
		step(t, c, &p, 2) // u = −x/2 just touches its limit
		check("at a weakly active limit", -0.5)
		step(t, c, &p, 1)
		c.Step(&p, nil)
		check("after bad input", 0)
		p.State.Upper = []float64{0}
		c.Step(&p, []float64{2})
		check("after a conflict", 0)
	})
}
