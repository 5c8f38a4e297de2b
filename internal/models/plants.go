package models

import "math"

const (
	gravity     = 9.81 // m/s²
	taylorTerms = 30   // the series of the exponential has converged by then, at the sampling rates in use
)

// plant is a linear system with one input, sampled: the next state is a·state + b·input.
type plant struct {
	a [][]float64
	b []float64
}

// sampled holds the input of d(state)/dt = a·state + b·input constant over each period.
func sampled(a [][]float64, b []float64, period float64) plant {
	p := plant{zeroMatrix(len(b), len(b)), make([]float64, len(b))}
	power := zeroMatrix(len(b), len(b)) // (a·period)ᵏ/k!
	for i := range power {
		power[i][i] = 1
	}
	for k := range taylorTerms {
		share := period / float64(k+1)
		p.b = combined(p.b, share, times(power, b))
		for i, next := range matrixProduct(power, a) {
			p.a[i] = combined(p.a[i], 1, power[i])
			power[i] = scaled(share, next)
		}
	}
	return p
}

func (p plant) next(state []float64, input float64) []float64 {
	return combined(times(p.a, state), input, p.b)
}

// cartPole has the states position, speed, angle and its rate, and a force as its input.
// Left alone, the angle grows by the given factor in each period.
func cartPole(cart, bob, length, growth float64) plant {
	rateSquared := (cart + bob) * gravity / (cart * length)
	a := [][]float64{{0, 1, 0, 0}, {0, 0, -bob * gravity / cart, 0}, {0, 0, 0, 1}, {0, 0, rateSquared, 0}}
	return sampled(a, []float64{0, 1 / cart, 0, -1 / (cart * length)}, math.Log(growth)/math.Sqrt(rateSquared))
}

// pendulum stands upright, with the states angle and its rate, and an angular acceleration as its input.
// Left alone, the angle grows by the given factor in each period.
func pendulum(length, growth float64) plant {
	rateSquared := gravity / length
	return sampled([][]float64{{0, 1}, {rateSquared, 0}}, []float64{0, 1}, math.Log(growth)/math.Sqrt(rateSquared))
}
