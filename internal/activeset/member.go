package activeset

import "math"

// A member is one limit of a constraint, held as an equality.
type member struct {
	k, side   int32 // side is 1 for the upper limit, and −1 for the lower
	limit     float64
	low, high float64 // the range of the multiplier
	norm      float64 // ‖v‖
}

// MemberBytes is the size of a member.
const MemberBytes = 40

// end returns the end of the multiplier's range that lies in the given direction.
func (m *member) end(direction float64) float64 {
	if direction > 0 {
		return m.high
	}
	return m.low
}

// rightSide returns the member's entry of rhs, given uᵀv.
func (m *member) rightSide(uv float64) float64 { return -(m.limit + uv) }

// describe makes m the limit of constraint k on the side of y's sign. The norm must be in place.
func (a *Method) describe(m *member, k int, y float64) {
	g := a.program
	least, most := 0.0, math.Inf(1)
	if g.IsEquality(k) {
		least = math.Inf(-1)
	}
	m.k = int32(k)
	if y > 0 {
		m.side, m.limit, m.low, m.high = 1, g.Upper[k], least, most
	} else {
		m.side, m.limit, m.low, m.high = -1, g.Lower[k], -most, -least
	}
	if math.Abs(m.limit) < a.imperceptible*m.norm {
		m.limit = 0
	}
}

// open keeps constraint k from entering.
func (a *Method) open(k int) { a.lower[k], a.upper[k] = math.Inf(-1), math.Inf(1) }

// release drops member i, and lets its constraint enter again.
func (a *Method) release(i int) {
	k := a.members[i].k
	a.lower[k], a.upper[k] = a.program.Lower[k], a.program.Upper[k]
	a.remove(i)
}
