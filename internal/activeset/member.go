package activeset

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// A member is one limit of a constraint, on one quadratic piece of the dual function.
//
//	limit                          |y|            cᵀx − limit
//	hard                           0 to ∞         0
//	soft, and holding              0 to linear    0
//	soft, and giving way           linear to ∞    ±(|y| − linear)/quadratic
//
// One that gives way with no quadratic penalty has a known multiplier. It is saturated, and no member.
type member struct {
	k, side   int32 // side is 1 for the upper limit, and −1 for the lower
	limit     float64
	low, high float64 // the range of the multiplier
	elastic   float64 // 1/quadratic if the limit gives way, which adds to the Schur complement's diagonal
	norm      float64 // ‖v‖
}

// MemberBytes is the size of a member.
const MemberBytes = 48

// end returns the end of the multiplier's range that lies in the given direction.
func (m *member) end(direction float64) float64 {
	if direction > 0 {
		return m.high
	}
	return m.low
}

// stretch returns by how much the limit gives way to the multiplier y.
func (m *member) stretch(y float64) float64 {
	if m.elastic == 0 {
		return 0
	}
	return m.elastic * (y - m.end(-float64(m.side)))
}

// miss returns how far the member is from its equation, given Cx and its multiplier.
func (m *member) miss(cx []float64, y float64) float64 { return cx[m.k] - m.limit - m.stretch(y) }

// rightSide returns the member's entry of rhs, given uᵀv.
func (m *member) rightSide(uv float64) float64 { return -(m.limit + m.stretch(0) + uv) }

// describe makes m the limit of constraint k on the side of y's sign, with the piece that
// starts at the given force or holds it. The norm must be in place.
func (a *Method) describe(m *member, k int, y, force float64) {
	g := a.program
	least, most, elastic := 0.0, math.Inf(1), 0.0
	switch weights := g.Penalty(k, y); {
	case weights.IsSoft() && force < weights.Linear:
		most = weights.Linear
	case weights.IsSoft():
		least, elastic = weights.Linear, 1/weights.Quadratic
	case g.IsEquality(k):
		least = math.Inf(-1)
	}
	m.k, m.elastic = int32(k), elastic
	if y > 0 {
		m.side, m.limit, m.low, m.high = 1, g.Upper[k], least, most
	} else {
		m.side, m.limit, m.low, m.high = -1, g.Lower[k], -most, -least
	}
	if math.Abs(m.limit) < a.imperceptible*m.norm {
		m.limit = 0
	}
}

// saturates reports whether the multiplier y is all that a linear penalty on constraint k can bear.
func saturates(g *program.Program, k int, y float64) bool {
	weights := g.Penalty(k, y)
	return weights.YieldsLinearly() && math.Abs(y) >= weights.Linear
}

// setLimits lets constraint k enter. A saturated one does so when x comes back inside its limit.
func (a *Method) setLimits(k int) {
	g := a.program
	switch {
	case !g.Soft || a.saturated[k] == 0:
		a.lower[k], a.upper[k] = g.Lower[k], g.Upper[k]
	case a.saturated[k] > 0:
		a.lower[k], a.upper[k] = g.Upper[k], math.Inf(1)
	default:
		a.lower[k], a.upper[k] = math.Inf(-1), g.Lower[k]
	}
}

// open keeps constraint k from entering.
func (a *Method) open(k int) { a.lower[k], a.upper[k] = math.Inf(-1), math.Inf(1) }

// leaveAt gives constraint k, which is no member, the fixed multiplier y.
func (a *Method) leaveAt(k int, y float64) {
	if y != 0 {
		a.saturated[k] = y
		a.setRightSides()
	}
	a.setLimits(k)
}

// pass takes member i, whose multiplier has reached the end of its range in the given direction, to what lies beyond.
func (a *Method) pass(i int, direction float64) ending {
	m := &a.members[i]
	k, y := int(m.k), m.end(direction)
	switch {
	case y == 0 || a.program.Penalty(k, y).YieldsLinearly():
		a.remove(i)
		a.leaveAt(k, y)
		a.budget--
	case m.elastic == 0:
		a.describe(m, k, y, math.Abs(y))
		a.y[i], a.rhs[i] = y, m.rightSide(asm.Dot(a.u, a.rowOfV(i)))
		a.soften(i)
	default: // it holds again, and may then depend on the other members
		a.remove(i)
		a.present(a.program, &a.l, k)
		a.describe(&a.candidate, k, y, 0)
		return a.enter(y, direction)
	}
	return undecided
}
