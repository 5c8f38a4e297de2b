package benchgen

import (
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A Cart is to be brought to rest at the origin. Its controller is condensed over any horizon:
// the variables are the forces, within ±1, and the rows are the speeds, within ±1.2.
type Cart struct {
	Position, Speed float64

	period   float64
	response mat.Dense // column j: the positions, and then the speeds, that a unit of force j causes
	fixed    ipm.Problem
}

// NewCart returns a cart at rest, 4 short of the origin, whose stages are the given seconds apart.
func NewCart(horizon int, period float64) *Cart {
	const effort = 0.3 // the weight of a squared force, beside 1 for each state's square
	c := &Cart{Position: -4, period: period, response: mat.New(2*horizon, horizon, nil)}
	c.fixed = ipm.Problem{P: mat.New(horizon, horizon, nil), A: c.response.View(horizon, 0, horizon, horizon)}
	for j := range horizon {
		for k := j; k < horizon; k++ {
			c.response.Set(k, j, period*period*(float64(k-j)+0.5))
			c.response.Set(horizon+k, j, period)
		}
		c.fixed.P.Set(j, j, effort)
	}
	mat.AddGram(c.fixed.P, c.response, Filled(2*horizon, 1))
	mat.MirrorLower(c.fixed.P)
	c.fixed.XLower, c.fixed.XUpper = Filled(horizon, -1), Filled(horizon, 1)
	return c
}

// Problem returns the problem for the present state. All of them share P, A and the bounds.
func (c *Cart) Problem() *ipm.Problem {
	const maxSpeed = 1.2
	p, horizon := c.fixed, c.response.Cols
	positions := make([]float64, horizon)
	for k := range positions {
		positions[k] = c.Position + float64(k+1)*c.period*c.Speed
	}
	p.Q = make([]float64, horizon)
	mat.MulTransVec(p.Q, c.response, slices.Concat(positions, Filled(horizon, c.Speed)))
	p.Lower, p.Upper = Filled(horizon, -maxSpeed-c.Speed), Filled(horizon, maxSpeed-c.Speed)
	return &p
}

// Push moves the cart on by one stage.
func (c *Cart) Push(force float64) {
	c.Position += c.period * (c.Speed + c.period/2*force)
	c.Speed += c.period * force
}

// Filled returns n copies of a value.
func Filled(n int, value float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = value
	}
	return v
}
