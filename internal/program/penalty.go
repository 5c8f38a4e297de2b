package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/numeric"
)

// A Penalty prices one limit: passing it by v costs Linear·v + ½·Quadratic·v².
// A hard limit has an infinite Linear.
type Penalty struct{ Linear, Quadratic float64 }

// IsSoft reports whether the limit may be passed.
func (p Penalty) IsSoft() bool { return p.Linear <= math.MaxFloat64 }

// YieldsLinearly reports whether a violation costs only in proportion, so that a ray may cross the limit.
func (p Penalty) YieldsLinearly() bool { return p.IsSoft() && p.Quadratic == 0 }

// Cost returns the price of a violation v, of either sign.
func (p Penalty) Cost(v float64) float64 { return (p.Linear + p.Quadratic*math.Abs(v)/2) * math.Abs(v) }

// Penalties hold the weights of each constraint's lower limit, and then those of each upper one.
type Penalties struct {
	Soft              bool      // some limit is; otherwise the weights are not read
	Linear, Quadratic []float64 // 2(m+n)
}

// CarvePenalties takes room for the weights.
func (g *Program) CarvePenalties(room *arena.Arena) {
	g.Linear, g.Quadratic = room.Floats(2*(g.M+g.N)), room.Floats(2*(g.M+g.N))
}

func (p *Penalties) place(k int, side float64) int {
	if side > 0 {
		return len(p.Linear)/2 + k
	}
	return k
}

// Penalty returns that of the limit of constraint k which a multiplier of side's sign belongs to.
func (p *Penalties) Penalty(k int, side float64) Penalty {
	if !p.Soft {
		return Penalty{Linear: math.Inf(1)}
	}
	at := p.place(k, side)
	return Penalty{p.Linear[at], p.Quadratic[at]}
}

// SetPenalty is the inverse of Penalty.
func (p *Penalties) SetPenalty(k int, side float64, weights Penalty) {
	at := p.place(k, side)
	p.Linear[at], p.Quadratic[at] = weights.Linear, weights.Quadratic
}

// HasSoftLimit reports whether either limit of constraint k may be passed.
func (p *Penalties) HasSoftLimit(k int) bool {
	return p.Soft && numeric.Min(p.Linear[k], p.Linear[len(p.Linear)/2+k]) <= math.MaxFloat64
}

// Stiffness returns the least curvature that the limits of constraint k add to the cost, wherever x is.
// That is infinite for a hard equality, and 0 unless the limits are equal.
func (g *Program) Stiffness(k int) float64 {
	if g.Lower[k] != g.Upper[k] {
		return 0
	}
	least := math.Inf(1)
	for _, side := range [...]float64{-1, 1} {
		if weights := g.Penalty(k, side); weights.IsSoft() {
			least = min(least, weights.Quadratic)
		}
	}
	return least
}

// IsEquation reports whether constraint k is one smooth equation: a hard equality, or equal limits
// with the same quadratic penalty and no linear one, as in least squares.
func (g *Program) IsEquation(k int) bool {
	if g.Lower[k] != g.Upper[k] {
		return false
	}
	below := g.Penalty(k, -1)
	return below == g.Penalty(k, 1) && (below.Linear == 0 || !below.IsSoft())
}

// Violation returns how far c lies above the upper limit of constraint k, or below the lower one as a negative number.
func (g *Program) Violation(k int, c float64) float64 {
	return numeric.Max(0, c-g.Upper[k]) + numeric.Min(0, c-g.Lower[k])
}

// HardOnly returns g without its soft limits.
func (v *Variants) HardOnly(g Program) Program { return v.without(g, Penalty.IsSoft) }

// RayBlocking returns g with the limits that no ray may cross as hard ones, and without the others.
func (v *Variants) RayBlocking(g Program) Program { return v.without(g, Penalty.YieldsLinearly) }

func (v *Variants) without(g Program, drop func(Penalty) bool) Program {
	if !g.Soft {
		return g
	}
	hard := v.Moved(g, nil)
	for k := range hard.Lower {
		if drop(g.Penalty(k, -1)) {
			hard.Lower[k] = math.Inf(-1)
		}
		if drop(g.Penalty(k, 1)) {
			hard.Upper[k] = math.Inf(1)
		}
	}
	return hard
}

// Moved returns g with every limit hard, and moved by its violation unless that is nil.
// At an optimum of g that has the same optimum, with the same multipliers.
func (v *Variants) Moved(g Program, violation []float64) Program {
	copy(v.lower, g.Lower)
	copy(v.upper, g.Upper)
	for k, by := range violation {
		if by > 0 {
			v.upper[k] += by
		} else {
			v.lower[k] += by
		}
	}
	g.Lower, g.Upper, g.Soft = v.lower, v.upper, false
	return g
}
