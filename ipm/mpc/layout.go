package mpc

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/goqp/goqp/ipm"
)

const (
	// usualWorkspace and maxWorkspace are those of a sparse solver: 2 and 8 GiB, or 1 GiB with 32-bit addresses.
	usualWorkspace = 1 << 30 << (bits.UintSize / 64)
	maxWorkspace   = 1 << 30 << (3 * (bits.UintSize / 64))

	// Beside the solvers, a stage takes less than this for each entry of its matrices, for each output, and for the rest.
	bytesPerEntry, bytesPerOutput, bytesPerStage = 128, 512, 2048
)

// A layout holds the sizes that New fixes. It gives each quantity that has limits a place in one vector:
//
//	u₋₁ x₀ u₀ x₁ … x_N | Δu₀ … | the outputs of each stage | the equations of the dynamics
//
// The first part is the path. In it a stage is sₖ = (zₖ, uₖ), where zₖ is xₖ, or (uₖ₋₁, xₖ) if Δu matters.
// So the dynamics take sₖ to zₖ₊₁, and all that a stage costs or limits is a function of sₖ.
type layout struct {
	horizon, nx, nu int
	memory          int   // the entries of z before x: nu or 0
	cross           bool  // S is given
	outputs         []int // the place of the first output of each stage, and then that of the dynamics
	bytes           int64 // at most, for all but the solvers
}

func newLayout(p *Problem, workspace int64) (layout, error) {
	if p.Horizon < 1 {
		return layout{}, invalid("Horizon is " + strconv.Itoa(p.Horizon) + ", want at least 1")
	}
	if err := p.validateStages(); err != nil {
		return layout{}, err
	}
	first := p.stage(0)
	if err := validatePlant(first.A, first.B); err != nil {
		return layout{}, atStage(0, err)
	}
	l := layout{horizon: p.Horizon, nx: first.B.Rows, nu: first.B.Cols}
	width := float64(l.nx + 2*l.nu)
	bytes := (float64(l.horizon) + 1) * (bytesPerStage + bytesPerEntry*width*width)
	for k := 0; k <= l.horizon && bytes <= float64(workspace); k++ {
		s := p.stage(k)
		if s.hasRate() {
			l.memory = l.nu
		}
		l.cross = l.cross || isGiven(s.S)
		if err := l.validateOutputs(&s, s.outputs()); err != nil {
			return layout{}, atStage(k, err)
		}
		bytes += (bytesPerOutput + bytesPerEntry*width) * float64(s.outputs())
	}
	if bytes > float64(workspace) {
		return layout{}, tooLarge(l.horizon, workspace)
	}
	l.bytes = int64(bytes)
	l.outputs = make([]int, l.horizon+2)
	l.outputs[0] = l.rate(l.horizon)
	for k := range l.horizon + 1 {
		s := p.stage(k)
		l.outputs[k+1] = l.outputs[k] + s.outputs()
	}
	return l, nil
}

func tooLarge(horizon int, workspace int64) error {
	return &inputError{"with a Horizon of " + strconv.Itoa(horizon) + " the controller would need more than the limit of " +
		strconv.FormatInt(workspace, 10) + " bytes", ipm.ErrTooLarge}
}

func (p *Problem) validateStages() error {
	if len(p.Stages) != 0 && len(p.Stages) != p.Horizon {
		return wrongLength("Stages", len(p.Stages), p.Horizon)
	}
	return nil
}

func (l *layout) validateOutputs(s *Stage, rows int) error {
	if err := validateOptional("C", s.C, rows, l.nx); err != nil {
		return err
	}
	return validateOptional("D", s.D, rows, l.nu)
}

// workspaceLimit returns the most bytes that the settings allow.
func workspaceLimit(settings *ipm.Settings) int64 {
	if settings.MaxWorkspaceBytes <= 0 {
		return usualWorkspace
	}
	return min(settings.MaxWorkspaceBytes, maxWorkspace)
}

// The lengths of z and s.
func (l *layout) nz() int { return l.memory + l.nx }
func (l *layout) ns() int { return l.memory + l.nx + l.nu }

// The places at which the parts of stage k start.
func (l *layout) x(k int) int        { return l.nu + k*(l.nx+l.nu) }
func (l *layout) u(k int) int        { return l.x(k) + l.nx }
func (l *layout) z(k int) int        { return l.x(k) - l.memory }
func (l *layout) rate(k int) int     { return l.pathEnd() + k*l.memory }
func (l *layout) dynamics(k int) int { return l.outputs[l.horizon+1] + k*l.nx }

// The ends of the path, of all that the caller may limit, and of the whole vector.
func (l *layout) pathEnd() int   { return l.u(l.horizon) }
func (l *layout) limitsEnd() int { return l.dynamics(0) }
func (l *layout) size() int      { return l.dynamics(l.horizon) }

// span returns the first place and the number of the entries of one kind at stage k. The measured x₀ has none.
func (l *layout) span(k int, kind Kind) (first, count int) {
	switch {
	case kind == Output:
		return l.outputs[k], l.outputs[k+1] - l.outputs[k]
	case kind == State && k > 0:
		return l.x(k), l.nx
	case kind == Input && k < l.horizon:
		return l.u(k), l.nu
	case kind == Rate && k < l.horizon:
		return l.rate(k), l.memory
	}
	return 0, 0
}

// locate returns the entry at a place from that of x₀ to limitsEnd.
func (l *layout) locate(place int) (stage int, kind Kind, index int) {
	switch {
	case place >= l.outputs[0]:
		next, _ := slices.BinarySearch(l.outputs, place+1)
		return next - 1, Output, place - l.outputs[next-1]
	case place >= l.pathEnd():
		place -= l.pathEnd()
		return place / l.nu, Rate, place % l.nu
	}
	stage, index = (place-l.nu)/(l.nx+l.nu), (place-l.nu)%(l.nx+l.nu)
	if index < l.nx {
		return stage, State, index
	}
	return stage, Input, index - l.nx
}

// shift moves each entry one stage toward the start. Those of the last stage also stay where they are.
func (l *layout) shift(v []float64) {
	copy(v, v[l.u(0):l.pathEnd()])
	copy(v[l.rate(0):], v[l.rate(1):l.rate(l.horizon)])
	for k := 0; k < l.horizon && l.outputs[k] < l.limitsEnd(); k++ {
		copy(v[l.outputs[k]:l.outputs[k+1]], v[l.outputs[k+1]:l.outputs[k+2]])
	}
	copy(v[l.dynamics(0):], v[l.dynamics(1):])
}
