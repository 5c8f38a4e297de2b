package mpc_test

import (
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

func checkRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %q, want %q", err, want)
	}
}

func stagedCart() mpc.Problem {
	p := shortCart()
	p.Stages = make([]mpc.Stage, p.Horizon)
	return p
}

func TestBadInputIsNamedAndLeavesTheControllerUsable(t *testing.T) {
	nan := math.NaN()
	good := stagedCart()
	c := newController(t, &good, mpc.Auto)
	want := exactInput(t, &good, []float64{1, 0}, good.LastInput)
	for message, spoil := range map[string]func(p *mpc.Problem){
		"Horizon is 0":                                   func(p *mpc.Problem) { p.Horizon = 0 },
		"Stages has the length 4, want 5":                func(p *mpc.Problem) { p.Stages = p.Stages[1:] },
		"stage 0: A is missing":                          func(p *mpc.Problem) { p.A = mat.Dense{} },
		"stage 0: A[0,1] is NaN":                         func(p *mpc.Problem) { p.A.Data[1] = nan },
		"stage 0: A cannot be 2×2 with the stride 2 and": func(p *mpc.Problem) { p.A.Data = p.A.Data[:3] },
		"stage 0: B cannot be 2×1 with the stride -1":    func(p *mpc.Problem) { p.B.Stride = -1 },
		"stage 3: B is 1×2, want 2×1":                    func(p *mpc.Problem) { p.Stages[3].B = transposed(p.B) },
		"stage 0: S is 1×2, want 2×1":                    func(p *mpc.Problem) { p.S = transposed(p.S) },
		"stage 2: Q is 200×200, want 2×2":                func(p *mpc.Problem) { p.Stages[2].Q = mat.New(200, 200, nil) },
		"stage 2: Q is not symmetric: Q[1,0] is 0":       func(p *mpc.Problem) { p.Stages[2].Q = p.A },
		"stage 4: R[0,0] is -1, but a weight cannot":     func(p *mpc.Problem) { p.Stages[4].R = mpc.Diag(-1) },
		"stage 1: RRate[0,0] is +Inf":                    func(p *mpc.Problem) { p.Stages[1].RRate = mpc.Diag(inf) },
		"stage 5: Q[0,0] is NaN":                         func(p *mpc.Problem) { p.Terminal.Q.Data[0] = nan },
		"stage 5: XRef has the length 1, want 2":         func(p *mpc.Problem) { p.Terminal.XRef = []float64{1} },
		"stage 1: URef[0] is 1e+20":                      func(p *mpc.Problem) { p.Stages[1].URef = []float64{1e20} },
		"stage 0: Offset[1] is NaN":                      func(p *mpc.Problem) { p.Offset = []float64{0, nan} },
		"stage 0: D is 2×1, want 1×1":                    func(p *mpc.Problem) { p.D = p.B },
		"stage 2: Input.Lower[0] is 2, above its upper":  func(p *mpc.Problem) { p.Stages[2].Input.Lower = []float64{2} },
		"stage 0: State.Lower[1] is +Inf, which nothing": func(p *mpc.Problem) { p.State.Lower = []float64{0, inf} },
		"stage 0: Rate.Upper[0] is NaN":                  func(p *mpc.Problem) { p.Rate.Upper = []float64{nan} },
		"stage 0: Output.Lower has the length 2, want 1": func(p *mpc.Problem) { p.Output.Lower = []float64{0, 0} },
		"stage 0: Input.Linear[0] is -1, but a weight":   func(p *mpc.Problem) { p.Input.Linear = []float64{-1} },
		"stage 5: State.Quadratic[1] is +Inf":            func(p *mpc.Problem) { p.Terminal.State.Quadratic = []float64{0, inf} },
		"LastInput[0] is NaN":                            func(p *mpc.Problem) { p.LastInput[0] = nan },
	} {
		p := stagedCart()
		p.XRef[0] = 7 // which a refused tick must not leave behind
		spoil(&p)
		_, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
		checkRefusal(t, err, message)
		for range 2 {
			plan, err := c.Step(&p, []float64{1, 0})
			checkRefusal(t, err, message)
			if plan != nil {
				t.Errorf("%s: there is a plan", message)
			}
		}
		checkNear(t, "the input after "+message, step(t, c, &good, 1, 0).Input, want, 1e-12)
	}
}

func TestAnotherShapeNeedsANewController(t *testing.T) {
	for message, change := range map[string]func(p *mpc.Problem){
		"Horizon is 21, but was 20":                func(p *mpc.Problem) { p.Horizon++ },
		"stage 0: S is given":                      func(p *mpc.Problem) { p.S = p.B },
		"stage 0: RRate or Rate is given":          func(p *mpc.Problem) { p.Rate.Upper = []float64{1} },
		"stage 20: C and D have 2 rows, but had 0": func(p *mpc.Problem) { p.Terminal.C = p.A },
	} {
		p := cart()
		c := newController(t, &p, mpc.Auto)
		change(&p)
		_, err := c.Step(&p, []float64{0, 0})
		checkRefusal(t, err, message)
		if !errors.Is(err, ipm.ErrPatternChanged) {
			t.Errorf("%v is not ErrPatternChanged", err)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	p, x := cart(), []float64{0, 0}
	c := newController(t, &p, mpc.Auto)
	second := func(_ any, err error) error { return err }
	checkRefusal(t, second(mpc.New(nil, mpc.Auto, ipm.DefaultSettings())), "the problem is nil")
	checkRefusal(t, second(mpc.New(&p, 3, ipm.DefaultSettings())), "the form is Form(3)")
	checkRefusal(t, second(mpc.New(&p, mpc.Auto, ipm.Settings{})), "ipm: ")
	checkRefusal(t, c.SetSettings(ipm.Settings{}), "ipm: ")
	checkRefusal(t, second(c.Step(nil, x)), "the problem is nil")
	checkRefusal(t, second(c.Step(&p, nil)), "x has the length 0, want 2")
	checkRefusal(t, second(c.Step(&p, []float64{0, inf})), "x[1] is +Inf")
	checkRefusal(t, c.Gain(mat.New(2, 1, nil)), "the gain is 2×1, want 1×2")
	for _, unmade := range []*mpc.Controller{nil, {}} {
		checkRefusal(t, second(unmade.Step(&p, x)), "not made by New")
		checkRefusal(t, unmade.SetSettings(ipm.DefaultSettings()), "not made by New")
		checkRefusal(t, unmade.Gain(mat.New(1, 2, nil)), "not made by New")
	}
	step(t, c, &p, x...)
}

func heapBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryStaysWithinItsLimit(t *testing.T) {
	p, settings := cart(), ipm.DefaultSettings()
	p.Horizon, settings.MaxWorkspaceBytes = 200, 3<<20 // too little for the whole condensed form
	before := heapBytes()
	c, err := mpc.New(&p, mpc.Condensed, settings)
	if taken := heapBytes() - before; err != nil || taken > settings.MaxWorkspaceBytes {
		t.Fatalf("%d bytes, and the error %v", taken, err)
	}
	if plan := step(t, c, &p, 1, 0); plan.Form != mpc.Condensed {
		t.Errorf("the form is %v", plan.Form)
	}
	for _, p.Horizon = range []int{1000, math.MaxInt} {
		if _, err := mpc.New(&p, mpc.Auto, settings); !errors.Is(err, ipm.ErrTooLarge) {
			t.Errorf("with %d stages the error is %v", p.Horizon, err)
		}
	}
}
