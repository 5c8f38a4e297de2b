package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

var (
	errNoOptimum    error = &inputError{"there is no gain, as the last tick left no optimum", ipm.ErrNoDerivative}
	errWeaklyActive error = &inputError{"there is no gain, as the plan touches a limit without pressing on it", ipm.ErrNoDerivative}
)

// Gain sets the nu×nx matrix dst to ∂u₀/∂x₀ at the last tick's optimum. Until another limit becomes active or lets go,
// the optimum from a state x has the input Input + dst·(x − x₀). It allocates nothing, and leaves the plan as it is.
//
// If there is no such derivative, the error is an [ipm.ErrNoDerivative]. Where the plan touches a limit
// without pressing on it, dst then holds the gain with the active limits kept as they are.
func (c *Controller) Gain(dst mat.Dense) error {
	if c == nil || c.path == nil {
		return errNoController
	}
	if err := validateShape("the gain", dst, c.model.nu, c.model.nx); err != nil {
		return err
	}
	for i := range dst.Rows {
		clear(dst.Row(i))
	}
	switch {
	case c.now.status != ipm.Optimal:
		return errNoOptimum
	case c.answered == Sparse:
		return c.sparse.gain(dst, c.rates[0], c.rates[1])
	}
	err := c.condensed.gain(dst, &c.now, c.rates[0], c.rates[1])
	if err == nil && c.condensed.touchesLimit(&c.now, &c.budget) {
		return errWeaklyActive
	}
	return err
}

// gain takes the gradient of each input with respect to the bounds, which fix x₀. The two vectors are room.
func (s *sparse) gain(dst mat.Dense, slope, gradient []float64) (err error) {
	first, end := s.z(0), s.pathEnd()
	clear(slope)
	for i := range s.nu {
		slope[s.u(0)+i] = 1
		err = firstError(err, s.solver.Gradient(slope[first:end], &ipm.SparseChange{XLower: gradient[first:end], XUpper: gradient[first:end]}))
		slope[s.u(0)+i] = 0
		copy(dst.Row(i), gradient[s.x(0):])
	}
	return err
}

// gain moves each state in turn. That moves the free path, so the limits of Gw move the other way, and w follows.
func (c *condensed) gain(dst mat.Dense, pt *point, moved, dw []float64) (err error) {
	for j := range c.nx {
		clear(moved)
		moved[c.x(0)+j] = 1
		c.propagate(moved, nil)
		du := moved[c.u(0):][:c.nu]
		if h := c.last; h != nil {
			c.evaluate(moved)
			limits := c.start[:h.problem.A.Rows]
			for row := range limits {
				limits[row] = -moved[c.places[row]]
			}
			err = firstError(err, h.solver.Derivative(&ipm.Change{Lower: limits, Upper: limits}, dw[:h.problem.A.Cols], nil, nil))
			asm.AddMulTransVec(du, c.laws[0].drive.Data, c.laws[0].drive.Stride, dw[:c.nu])
		}
		for i, v := range du {
			if place := c.u(0) + i; pt.y[place] == 0 || pt.violation[place] != 0 { // else the input is held, and v is rounding
				dst.Set(i, j, v)
			}
		}
	}
	return err
}

// touchesLimit reports whether the path lies on a limit that has no multiplier. The head's solver knows only some of those.
func (c *condensed) touchesLimit(pt *point, b *budget) bool {
	for place := c.u(0); place < c.limitsEnd(); place++ {
		for _, limit := range [...]float64{c.model.lower[place], c.model.upper[place]} {
			if pt.y[place] == 0 && numeric.Finite(limit) && c.isNear(pt.values, place, limit, b) {
				return true
			}
		}
	}
	return false
}
