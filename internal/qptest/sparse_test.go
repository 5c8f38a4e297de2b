package qptest

import (
	"slices"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func TestCheckSparsePassesOnlyTheOptimum(t *testing.T) {
	// x₀² + x₀x₁ + x₁² − 6x₀ − 7x₁ with x₀ + 2x₁ ≤ 3 and x₀ ≤ 1 has its minimum at (1, 1), where the gradient is (−3, −4).
	p := &ipm.Problem{
		P: mat.New(2, 2, []float64{2, 1, 1, 2}), Q: []float64{-6, -7},
		A: mat.New(1, 2, []float64{1, 2}), Upper: []float64{3}, XUpper: []float64{1, 9},
	}
	sparse := Sparse(p, false)
	if got := Gradient(sparse, []float64{1, 1}); !slices.Equal(got, []float64{-3, -4}) {
		t.Errorf("the gradient is %v", got)
	}
	for _, test := range []struct {
		name    string
		status  ipm.Status
		x, y, z []float64
		want    Outcome
	}{
		{"the optimum", ipm.Optimal, []float64{1, 1}, []float64{2}, []float64{1, 0}, Passed},
		{"another multiplier", ipm.Optimal, []float64{1, 1}, []float64{2.001}, []float64{1, 0}, Wrong},
		{"past the row", ipm.Optimal, []float64{1, 3}, []float64{0}, []float64{1, 0}, Wrong},
		{"off the row that it presses on", ipm.Optimal, []float64{1, 0}, []float64{3}, []float64{1, 0}, Wrong},
		{"stopped short", ipm.Inaccurate, []float64{1, 1}, []float64{2}, []float64{1, 0}, Missed},
		{"another status", ipm.Infeasible, []float64{0, 0}, []float64{0}, []float64{0, 0}, Wrong},
	} {
		r := &ipm.Result{Status: test.status, X: test.x, Y: test.y, Z: test.z, Measures: Measure(p, test.x, test.y, test.z)}
		var err error
		if test.status != ipm.Optimal {
			err = test.status
		}
		if got := CheckSparse(sparse, ipm.DefaultSettings(), r, err); got.Outcome != test.want {
			t.Errorf("%s: %v, want %v", test.name, got, test.want)
		}
	}
}
