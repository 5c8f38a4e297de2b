package mpc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

var inf = math.Inf(1)

func eachForm(t *testing.T, test func(*testing.T, mpc.Form)) {
	for _, form := range []mpc.Form{mpc.Auto, mpc.Condensed, mpc.Sparse} {
		t.Run(form.String(), func(t *testing.T) { test(t, form) })
	}
}

// seeds is how many plants of each kind a test draws.
func seeds() uint64 {
	if testing.Short() {
		return 1
	}
	return 12
}

func newController(t *testing.T, p *mpc.Problem, form mpc.Form) *mpc.Controller {
	t.Helper()
	c, err := mpc.New(p, form, ipm.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func step(t *testing.T, c *mpc.Controller, p *mpc.Problem, x ...float64) *mpc.Plan {
	t.Helper()
	plan, err := c.Step(p, x)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func checkNear(t *testing.T, what string, got, want []float64, within float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= within }) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, within)
	}
}

// checkDynamics holds a plan of a plant that does not vary to its equations.
func checkDynamics(t *testing.T, p *mpc.Problem, plan *mpc.Plan) {
	t.Helper()
	for k := range p.Horizon {
		next := sum(times(p.A, column(plan.X.Row(k))), times(p.B, column(plan.U.Row(k))))
		checkNear(t, "the next state", plan.X.Row(k+1), next.Data, 1e-12*(1+slices.Max(next.Data)-slices.Min(next.Data)))
	}
}

func column(v []float64) mat.Dense { return mat.New(len(v), 1, slices.Clone(v)) }

func generate(rows, cols int, entry func(i, j int) float64) mat.Dense {
	a := mat.New(rows, cols, nil)
	for k := range a.Data {
		a.Data[k] = entry(k/cols, k%cols)
	}
	return a
}

func transposed(a mat.Dense) mat.Dense {
	return generate(a.Cols, a.Rows, func(i, j int) float64 { return a.At(j, i) })
}

func sum(a, b mat.Dense) mat.Dense {
	return generate(a.Rows, a.Cols, func(i, j int) float64 { return a.At(i, j) + b.At(i, j) })
}

func times(a, b mat.Dense) mat.Dense {
	return generate(a.Rows, b.Cols, func(i, j int) (total float64) {
		for k, v := range a.Row(i) {
			total += v * b.At(k, j)
		}
		return total
	})
}

// riccatiStep is the recursion as textbooks give it. It returns the cost and the feedback one stage before the cost p.
func riccatiStep(s mpc.Stage, p mat.Dense) (before, gain mat.Dense) {
	btp := times(transposed(s.B), p)
	h, m := sum(s.R, times(btp, s.B)), sum(transposed(s.S), times(btp, s.A))
	gain = generate(m.Rows, m.Cols, func(i, j int) float64 { return -m.At(i, j) })
	for j := range h.Rows { // Gauss-Jordan, which needs no pivoting on a definite matrix
		pivot := h.At(j, j)
		for i := range h.Rows {
			factor := h.At(i, j) / pivot
			for _, a := range []mat.Dense{gain, h} {
				for k := 0; k < a.Cols && i != j; k++ {
					a.Row(i)[k] -= factor * a.At(j, k)
				}
			}
		}
	}
	gain = generate(m.Rows, m.Cols, func(i, j int) float64 { return gain.At(i, j) / h.At(i, i) })
	before = sum(sum(s.Q, times(transposed(s.A), times(p, s.A))), times(transposed(m), gain))
	mat.MirrorLower(before)
	return before, gain
}
