package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// A proof of a conflict is a set of multipliers whose forces on each variable cancel, while their limits contradict each other.
const (
	// leftOver is the share of its terms that may be left of such a force. It is ipm's, with room for the rounding of the stages.
	leftOver = 1e-12

	// leastMargin is the share of its terms that the contradiction must pass, as in ipm.
	leastMargin = 1e-11
)

// provesConflict completes a proof that has only the multipliers of the limits, and checks it on the model's own equations.
// From the last stage back, the multipliers of the dynamics and of z₀ take up the forces on the states. Those on the inputs
// must then cancel by themselves. The other two vectors are room.
func (m *model) provesConflict(y, force, terms []float64) bool {
	end := m.pathEnd()
	for place, v := range y[:end] {
		force[place], terms[place] = v, math.Abs(v)
	}
	for place := end; place < m.outputs[0]; place++ {
		k, _, i := m.locate(place)
		now, before := m.u(k)+i, m.u(k-1)+i
		force[now], terms[now] = force[now]+y[place], terms[now]+math.Abs(y[place])
		force[before], terms[before] = force[before]-y[place], terms[before]+math.Abs(y[place])
	}
	for k := m.horizon; k >= 0; k-- {
		s, from, to := &m.stages[k], m.x(k), min(m.x(k+1), end)
		asm.AddMulTransVecTerms(force[from:to], terms[from:to], s.outputs.Data, s.outputs.Stride, y[m.outputs[k]:m.outputs[k+1]])
		if k == m.horizon {
			continue
		}
		next := force[to:][:m.nx]
		asm.AddMulTransVecTerms(force[from:to], terms[from:to], s.plant.Data, s.plant.Stride, next)
		for i, v := range next {
			y[m.dynamics(k)+i] = -v
		}
		for place := m.u(k); place < to; place++ {
			if !(math.Abs(force[place]) <= leftOver*terms[place]) {
				return false
			}
		}
	}
	for place, v := range force[:m.u(0)] {
		y[place] = -v
	}
	margin, size := m.margin(y)
	return margin > leastMargin*size
}

// margin returns by how much the limits of a proof contradict each other, −Σ multiplier × its limit, and the terms of that sum.
func (m *model) margin(y []float64) (margin, terms float64) {
	for place, v := range y {
		if v != 0 {
			term := v * m.limit(place, v)
			margin, terms = margin-term, terms+math.Abs(term)
		}
	}
	return margin, terms
}
