package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A model is the controller's own copy of a Problem, checked and written out for each stage.
type model struct {
	layout
	record record
	stages []stage // N + 1

	// These have the places of the layout. z₀ and the dynamics are equalities, and the latter's value is the Offset.
	lower, upper      []float64
	linear, quadratic []float64
	reference         []float64 // a path; its u₋₁ is its u₀
	referenceSize     []float64 // the largest magnitude of each entry of x and u in that

	// Each counts the loads of a part, so that what is derived from it can tell whether it is current.
	version struct{ matrices, vectors, limits int }
}

// A stage holds matrices that act on s, the stage's part of the path. The terminal one has zeros for u.
type stage struct {
	weight  mat.Dense // W, of s − reference; Δu counts there as if the reference did not change
	plant   mat.Dense // [A B], on the x and u of s
	outputs mat.Dense // [C D], likewise
	rate    mat.Dense // RRate
}

func (m *model) allocate(l layout) {
	m.layout = l
	m.record.allocate(&l)
	m.stages = make([]stage, l.horizon+1)
	for k := range m.stages {
		_, outputs := l.span(k, Output)
		m.stages[k] = stage{
			weight: mat.New(l.ns(), l.ns(), nil), rate: mat.New(l.memory, l.memory, nil),
			plant: mat.New(l.nx, l.nx+l.nu, nil), outputs: mat.New(outputs, l.nx+l.nu, nil),
		}
	}
	m.lower, m.upper = make([]float64, l.size()), make([]float64, l.size())
	m.linear, m.quadratic = make([]float64, l.size()), make([]float64, l.size())
	m.reference, m.referenceSize = make([]float64, l.pathEnd()), make([]float64, l.nx+l.nu)
}

func (m *model) offset(k int) []float64 { return m.lower[m.dynamics(k):][:m.nx] }

// start fixes u₋₁ and x₀.
func (m *model) start(lastInput, x []float64) {
	copy(m.lower, lastInput[:m.nu])
	copy(m.lower[m.x(0):], x)
	copy(m.upper, m.lower[:m.u(0)])
}

func (m *model) isSoft(place int) bool { return m.linear[place] > 0 || m.quadratic[place] > 0 }

func (m *model) isLimited(place int) bool {
	return numeric.Finite(m.lower[place]) || numeric.Finite(m.upper[place])
}

// appendSoft lists the limit at a place as that of a solver's row or variable, if it is soft.
func (m *model) appendSoft(list []ipm.SoftLimit, place, index int) []ipm.SoftLimit {
	if !m.isSoft(place) || !m.isLimited(place) {
		return list
	}
	return append(list, ipm.SoftLimit{Index: index, Linear: m.linear[place], Quadratic: m.quadratic[place]})
}

// limit returns the one that a multiplier presses on.
func (m *model) limit(place int, multiplier float64) float64 {
	if multiplier > 0 {
		return m.upper[place]
	}
	return m.lower[place]
}

// evaluate sets the rates and the outputs from the path.
func (m *model) evaluate(values []float64) {
	for k := 0; k < m.horizon && m.memory > 0; k++ {
		subtract(values[m.rate(k):][:m.nu], values[m.u(k):], values[m.u(k-1):])
	}
	for k := 0; k <= m.horizon && m.outputs[k] < m.limitsEnd(); k++ {
		outputs := &m.stages[k].outputs
		end := min(m.x(k+1), m.pathEnd())
		asm.MulVec(values[m.outputs[k]:m.outputs[k+1]], outputs.Data, outputs.Stride, values[m.x(k):end])
	}
}

// rateSlope sets dst to the gradient in uₖ of the cost of Δuₖ at the reference. That in uₖ₋₁ is its negative.
func (m *model) rateSlope(dst, work []float64, k int) {
	change := work[:m.memory]
	subtract(change, m.reference[m.u(k):], m.reference[m.u(k-1):])
	mat.MulVec(dst[:m.memory], m.stages[k].rate, change)
}
