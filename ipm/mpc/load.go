package mpc

import (
	"math"
	"strconv"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/ipm"
)

// load takes in what has changed. After an error that is still marked as changed, so the next load takes it in again.
func (m *model) load(p *Problem) error {
	if p.Horizon != m.horizon {
		return resized("Horizon is " + strconv.Itoa(p.Horizon) + ", but was " + strconv.Itoa(m.horizon))
	}
	if err := p.validateStages(); err != nil {
		return err
	}
	r := &m.record
	r.compare(p)
	r.limits.changed = r.limits.changed || r.matrices.changed // D says which outputs apply
	if !r.limits.changed && !r.vectors.changed {
		return nil
	}
	for k := range m.stages {
		s := p.stage(k)
		if err := m.loadStage(k, &s); err != nil {
			return atStage(k, err)
		}
	}
	m.completeReference()
	r.matrices.loaded(&m.version.matrices)
	r.vectors.loaded(&m.version.vectors)
	r.limits.loaded(&m.version.limits)
	return nil
}

func (m *model) completeReference() {
	copy(m.reference, m.reference[m.u(0):][:m.nu])
	for i := range m.referenceSize {
		size := 0.0
		for place := m.x(0) + i; place < m.pathEnd(); place += m.nx + m.nu {
			size = numeric.Max(size, math.Abs(m.reference[place]))
		}
		m.referenceSize[i] = size
	}
}

func (t *tape) loaded(version *int) {
	if t.changed {
		*version++
	}
	t.changed = false
}

func resized(change string) error {
	return &inputError{change + " when the controller was made: that needs a new one", ipm.ErrPatternChanged}
}

func (m *model) loadStage(k int, s *Stage) error {
	if m.record.matrices.changed {
		if err := m.validateMatrices(k, s); err != nil {
			return err
		}
		m.loadMatrices(&m.stages[k], s)
	}
	if m.record.vectors.changed {
		if err := m.loadVectors(k, s); err != nil {
			return err
		}
	}
	if m.record.limits.changed {
		return m.loadLimits(k, s)
	}
	return nil
}

func (m *model) validateMatrices(k int, s *Stage) error {
	_, outputs := m.span(k, Output)
	switch {
	case s.outputs() != outputs:
		return resized("C and D have " + strconv.Itoa(s.outputs()) + " rows, but had " + strconv.Itoa(outputs))
	case isGiven(s.S) && !m.cross:
		return resized("S is given, but no stage had one")
	case k == m.horizon:
		return firstError(validateWeight("Q", s.Q, m.nx), m.validateOutputs(s, outputs))
	}
	return firstError(
		validateMatrix("A", s.A, m.nx, m.nx), validateMatrix("B", s.B, m.nx, m.nu), s.validateWeights(m.nx, m.nu),
		validateWeight("RRate", s.RRate, m.nu), m.validateRate(s), m.validateOutputs(s, outputs))
}

func (s *Stage) validateWeights(nx, nu int) error {
	return firstError(validateWeight("Q", s.Q, nx), validateWeight("R", s.R, nu), validateOptional("S", s.S, nx, nu))
}

func (m *model) validateRate(s *Stage) error {
	if s.hasRate() && m.memory == 0 {
		return resized("RRate or Rate is given, but no stage had either")
	}
	return nil
}

func firstError(errors ...error) error {
	for _, err := range errors {
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *model) loadMatrices(to *stage, s *Stage) {
	x, u := m.memory, m.nz()
	clear(to.weight.Data)
	addSymmetric(to.weight, x, x, 0.5, s.Q)
	addSymmetric(to.weight, u, u, 0.5, s.R)
	addSymmetric(to.weight, x, u, 1, s.S)
	clear(to.rate.Data)
	addSymmetric(to.rate, 0, 0, 0.5, s.RRate)
	addBlock(to.weight, 0, 0, 1, to.rate)
	addBlock(to.weight, u, u, 1, to.rate)
	addSymmetric(to.weight, 0, u, -1, to.rate)
	setBeside(to.plant, m.nx, s.A, s.B)
	setBeside(to.outputs, m.nx, s.C, s.D)
}

func (m *model) loadVectors(k int, s *Stage) error {
	err := firstError(validateVector("XRef", s.XRef, m.nx), validateVector("URef", s.URef, m.nu), validateVector("Offset", s.Offset, m.nx))
	if err != nil {
		return err
	}
	copyOr(m.reference[m.x(k):][:m.nx], s.XRef, 0)
	if k < m.horizon {
		copyOr(m.reference[m.u(k):][:m.nu], s.URef, 0)
		copyOr(m.offset(k), s.Offset, 0)
		copy(m.upper[m.dynamics(k):], m.offset(k))
	}
	return nil
}

func (m *model) loadLimits(k int, s *Stage) error {
	if err := m.validateRate(s); err != nil {
		return err
	}
	sizes := [kinds]int{State: m.nx, Input: m.nu, Rate: m.nu, Output: m.stages[k].outputs.Rows}
	for kind, l := range [kinds]*Limits{State: &s.State, Input: &s.Input, Rate: &s.Rate, Output: &s.Output} {
		if err := l.validate(Kind(kind), sizes[kind]); err != nil {
			return err
		}
		first, count := m.span(k, Kind(kind))
		lower, upper := m.lower[first:][:count], m.upper[first:][:count]
		copyOr(lower, l.Lower, math.Inf(-1))
		copyOr(upper, l.Upper, math.Inf(1))
		asm.LoadLimits(lower, upper, lower, upper, noLimit)
		copyOr(m.linear[first:][:count], l.Linear, 0)
		copyOr(m.quadratic[first:][:count], l.Quadratic, 0)
	}
	if k == 0 || k == m.horizon {
		m.dropOutputs(k)
	}
	return nil
}

// dropOutputs lifts the limits of the outputs that no input moves at stage 0, and of those that need one at stage N.
func (m *model) dropOutputs(k int) {
	outputs := m.stages[k].outputs
	for i := range outputs.Rows {
		hasInput := asm.MaxAbs(outputs.Row(i)[m.nx:]) > 0
		if hasInput == (k == m.horizon) {
			m.lower[m.outputs[k]+i], m.upper[m.outputs[k]+i] = math.Inf(-1), math.Inf(1)
		}
	}
}
