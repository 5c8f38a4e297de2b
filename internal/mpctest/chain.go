package mpctest

import (
	"slices"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// Chain states a recorded loop of a chain of masses as a controller's problem, with the measured state of each tick.
func Chain(loop *benchgen.ChainLoop, masses int) (*mpc.Problem, [][]float64, error) {
	qp, nx, nu := loop.Problem(0), 2*masses, masses-1
	p := &mpc.Problem{Horizon: qp.A.Rows / nx, Stage: mpc.Stage{
		A: block(qp.A, nx, nu, nx, nx), B: block(qp.A, 0, 0, nx, nu),
		Q: block(qp.P, nu, nu, nx, nx), R: block(qp.P, 0, 0, nu, nu),
		Input: mpc.Limits{Lower: qp.XLower[:nu], Upper: qp.XUpper[:nu]},
		State: mpc.Limits{Lower: qp.XLower[nu:][:nx], Upper: qp.XUpper[nu:][:nx]},
	}}

	// The loop records −Ax as the limits of the first rows.
	var states [][]float64
	for tick := range loop.Ticks() {
		limits := loop.Problem(tick).Lower[:nx]
		result, err := ipm.Solve(&ipm.Problem{A: p.A, Lower: limits, Upper: limits})
		if err != nil {
			return nil, nil, err
		}
		x := slices.Clone(result.X)
		for i := range x {
			x[i] = -x[i]
		}
		states = append(states, x)
	}
	return p, states, nil
}

func block(a mat.Sparse, i, j, rows, cols int) mat.Dense {
	b := mat.New(rows, cols, nil)
	for r := range rows {
		for c := range cols {
			b.Set(r, c, a.At(i+r, j+c))
		}
	}
	return b
}
