package activeset

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// Activities sets dst to the working set of the last steps. Its members are independent, so it may lack some equalities.
func (a *Method) Activities(dst []program.Activity) {
	clear(dst)
	for k := 0; a.program.Soft && k < len(dst); k++ {
		if a.saturated[k] != 0 {
			dst[k] = program.Beyond(a.saturated[k])
		}
	}
	for i := range a.size {
		m := &a.members[i]
		dst[m.k] = a.program.ActivityFor(int(m.k), float64(m.side))
		if m.elastic > 0 {
			dst[m.k] = program.Beyond(float64(m.side))
		}
	}
}

// SolveLinear solves LLᵀΔx + CᵀΔy = r and CΔx − EΔy = t on the members, for r in rhs.X and t in rhs.Y.
// The other entries of Δy are zero. It leaves the working set as it is.
func (a *Method) SolveLinear(d, rhs *program.Point) {
	dy := a.work[:a.size]
	copy(d.X, rhs.X)
	chol.Forward(a.l, d.X)
	asm.MulVec(dy, a.v, a.stride, d.X)
	for i := range dy {
		dy[i] -= rhs.Y[a.members[i].k]
	}
	a.solve(dy)
	a.combine(a.reaction, 0, dy)
	asm.Axpy(1, a.reaction, d.X)
	chol.Back(a.l, d.X)
	clear(d.Y)
	for i, y := range dy {
		d.Y[a.members[i].k] = y
	}
}
