package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// follow sets a path that meets the dynamics and the hard limits of the inputs, for a tick with no optimum.
// For some stages it follows a guide under the regulator's feedback, and after those the regulator alone.
// So it reacts to the state even if tick after tick fails. The guide may be the path itself.
func (r *regulator) follow(path, guide []float64, stages int) {
	sound, nx, nu, nz := r.update(), r.nx, r.nu, r.nz()
	apart, next := r.work[:nz], r.work[nz:][:nx]
	subtract(apart, r.lower[r.z(0):], guide[r.z(0):])
	copy(path, r.lower[:r.u(0)])
	for k := range r.horizon {
		u, planned := path[r.u(k):][:nu], r.terms[:nu+nx]
		copy(planned, guide[r.u(k):])
		copy(u, planned)
		if sound && k >= stages {
			copy(u, r.reference[r.u(k):])
			asm.Axpy(1, r.feedforward[r.u(k):][:nu], u)
			subtract(apart, path[r.z(k):], r.reference[r.z(k):])
		}
		if sound {
			asm.AddMulVec(u, nil, r.laws[k].closed.Data, nz, apart)
		}
		r.clampInput(path, k)
		mat.MulVec(next, r.stages[k].plant, path[r.x(k):][:nx+nu])
		asm.Axpy(1, r.offset(k), next)
		for i, v := range next {
			path[r.x(k+1)+i] = inRange(v)
		}
		subtract(apart, path[r.z(k+1):], planned[nu-r.memory:])
	}
}

// holdRates puts u₀ exactly on the active limits of its rate, which the solvers meet only to rounding.
func (m *model) holdRates(pt *point) {
	for i := range m.memory {
		rate, place := m.rate(0)+i, m.u(0)+i
		if pt.y[rate] != 0 && pt.y[place] == 0 && !m.isSoft(rate) {
			pt.values[place] = pt.values[m.u(-1)+i] + m.limit(rate, pt.y[rate])
		}
	}
}

// clampInput brings uₖ within its hard limits and those of its rate. If the two conflict, its own hold.
func (m *model) clampInput(path []float64, k int) {
	for i := range m.nu {
		place := m.u(k) + i
		u := inRange(path[place])
		if rate := m.rate(k) + i; m.memory > 0 && !m.isSoft(rate) {
			last := path[m.u(k-1)+i]
			u = inRange(min(max(u, last+m.lower[rate]), last+m.upper[rate]))
		}
		if !m.isSoft(place) {
			u = min(max(u, m.lower[place]), m.upper[place])
		}
		path[place] = u
	}
}

// inRange keeps what has run away or broken down fit to start the next tick from.
func inRange(v float64) float64 {
	const largest = noLimit - 0x1p14 // the last float64 below it
	if math.IsNaN(v) {
		return 0
	}
	return min(max(v, -largest), largest)
}
