package activeset

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Start takes room for a working set, which holds the constraints that have a multiplier in y. y may be nil.
// It takes at most Room.
func (a *Method) Start(room arena.Arena, y []float64) {
	a.layOut(a.program.N, &room)
	a.softened, a.interrupted = false, false
	a.point.Clear()
	a.Load(nil)
	if y != nil {
		a.seed(y)
	}
}

// Load takes in the program's vectors, and keeps the members whose limits and penalties still suit them.
// Then it adds the equalities, with no step between them. last, unless nil, holds the multipliers of
// the last optimum, from which the working set slides on if it did so before.
func (a *Method) Load(last []float64) {
	a.changes = 0
	for i := range a.slides {
		if d := &a.slides[i]; last == nil {
			d.by = 0
		} else if d.by > 0 {
			a.dropPassed(d, last)
		}
	}
	a.reload()
	g := a.program
	for k := 0; g.Equalities > 0 && k < len(a.lower); k++ {
		if a.lower[k] == a.upper[k] && !g.HasSoftLimit(k) && a.seedWith(k, 0) {
			a.changes++
		}
	}
	for i := range a.slides {
		if d := &a.slides[i]; d.by > 0 && d.to <= len(a.lower) {
			a.addReached(d, last)
		}
	}
}

func (a *Method) reload() {
	g := a.program
	a.loadCost()
	a.lower, a.upper = a.lower[:g.Limited()], a.upper[:g.Limited()]
	copy(a.lower, g.Lower)
	copy(a.upper, g.Upper)
	if g.Soft {
		a.loadSaturated()
	}
	a.softened = g.Soft
	for i := a.size - 1; i >= 0; i-- {
		m, y := &a.members[i], a.y[i]
		k, elastic, force := int(m.k), m.elastic, 0.0
		if elastic > 0 {
			force = math.MaxFloat64
		}
		a.describe(m, k, y, force)
		if g.ActivityFor(k, y) == program.Inactive || m.elastic != elastic {
			a.remove(i)
			continue
		}
		a.y[i] = numeric.Min(numeric.Max(y, m.low), m.high)
		a.open(k)
	}
	a.setRightSides()
}

// loadCost sets the linear cost of the steps. For a singular P it holds the pull toward the last x.
//
// A state that decays takes Q, and so x, into the subnormal numbers, which are slow and have too few
// digits to verify. Well before that, Q and the limits are taken for zero
// where they would move x imperceptibly beside the largest limit.
func (a *Method) loadCost() {
	g := a.program
	a.q, a.imperceptible = g.Q, 0
	slope, leastX := asm.MaxAbs(g.Q), 0.0
	if slope < program.Imperceptible*a.leastDiagonal {
		leastX = imperceptibleShare * program.Imperceptible * g.LimitSize()
		a.imperceptible = leastX * math.Sqrt(a.leastDiagonal)
	}
	if slope < leastX*a.leastDiagonal {
		a.q = a.changedQ
		clear(a.q)
	}
	if a.singular {
		asm.CopyAbove(a.point.X, a.point.X, leastX)
		asm.Combine(a.changedQ, -proximalShift, a.diagonal, a.point.X, 1, a.q)
		a.q = a.changedQ
	}
}

// loadSaturated moves the saturated multipliers to the present weights.
func (a *Method) loadSaturated() {
	g := a.program
	if !a.softened {
		clear(a.saturated)
	}
	for k, y := range a.saturated {
		if y == 0 {
			continue
		}
		a.saturated[k] = 0
		if weights := g.Penalty(k, y); weights.YieldsLinearly() && numeric.Finite(g.Limit(k, y)) {
			a.saturated[k] = math.Copysign(weights.Linear, y)
			a.setLimits(k)
		}
	}
}

// setRightSides sets u, and what follows from it.
func (a *Method) setRightSides() {
	g, q := a.program, a.q
	if g.Soft && asm.MaxAbs(a.saturated) > 0 {
		g.MulTransC(a.u, a.saturated)
		asm.Axpy(1, a.q, a.u)
		q = a.u
	}
	a.u2, a.solved = asm.ForwardFrom(a.u, q, a.l.Data, a.l.Stride), 0
	if a.size == 0 {
		return
	}
	rhs := a.rhs[:a.size]
	asm.MulVec(rhs, a.v, a.stride, a.u)
	for i, uv := range rhs {
		rhs[i] = a.members[i].rightSide(uv)
	}
}

// seed adds the constraints that have a multiplier in y.
func (a *Method) seed(y []float64) {
	g, least := a.program, program.Negligible*asm.MaxAbs(y)
	for k, yk := range y {
		switch {
		case !(math.Abs(yk) > least) || !numeric.Finite(g.Limit(k, yk)):
		case saturates(g, k, (1+program.Negligible)*yk):
			a.saturated[k] = math.Copysign(g.Penalty(k, yk).Linear, yk)
			a.setLimits(k)
		case !g.IsEquality(k):
			a.seedWith(k, yk)
		}
	}
	if g.Soft {
		a.setRightSides()
	}
}

// seedWith adds constraint k with the multiplier y if there is time and it is independent, and reports whether it did.
func (a *Method) seedWith(k int, y float64) bool {
	if a.size == len(a.y) || a.deadline.Passed() {
		return false
	}
	a.present(a.program, &a.l, k)
	a.describe(&a.candidate, k, y, math.Abs(y))
	if !a.independent() {
		return false
	}
	a.deadline.Progress()
	a.admit(y)
	a.open(k)
	return true
}
