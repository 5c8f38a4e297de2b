package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/numeric"
)

// Penalties make limits soft: violating constraint k by v costs Linear[k]·v + ½·Quadratic[k]·v².
// Where both are zero the limits are hard.
type Penalties struct {
	Soft              bool      // some constraint is; otherwise the weights are not read
	Linear, Quadratic []float64 // m+n
}

// CarvePenalties takes room for the weights.
func (g *Program) CarvePenalties(room *arena.Arena) {
	g.Linear, g.Quadratic = room.Floats(g.M+g.N), room.Floats(g.M+g.N)
}

// IsSoft reports whether constraint k may be violated.
func (p *Penalties) IsSoft(k int) bool { return p.Soft && (p.Linear[k] > 0 || p.Quadratic[k] > 0) }

// YieldsLinearly reports whether a violation of constraint k costs only in proportion, so that a ray may cross it.
func (p *Penalties) YieldsLinearly(k int) bool {
	return p.Soft && p.Linear[k] > 0 && p.Quadratic[k] == 0
}

// Penalty returns the cost of violating constraint k by v, of either sign.
func (p *Penalties) Penalty(k int, v float64) float64 {
	return (p.Linear[k] + p.Quadratic[k]*math.Abs(v)/2) * math.Abs(v)
}

// Violation returns how far c lies above the upper limit of constraint k, or below the lower one as a negative number.
func (g *Program) Violation(k int, c float64) float64 {
	return numeric.Max(0, c-g.Upper[k]) + numeric.Min(0, c-g.Lower[k])
}

// HardOnly returns g without its soft limits.
func (v *Variants) HardOnly(g Program) Program { return v.without(g, (*Penalties).IsSoft) }

// RayBlocking returns g with the limits that no ray may cross as hard ones, and without the others.
func (v *Variants) RayBlocking(g Program) Program { return v.without(g, (*Penalties).YieldsLinearly) }

func (v *Variants) without(g Program, drop func(p *Penalties, k int) bool) Program {
	if !g.Soft {
		return g
	}
	v.penalties = g.Penalties
	hard := v.Moved(g, nil)
	for k := range hard.Lower {
		if drop(&v.penalties, k) {
			hard.Lower[k], hard.Upper[k] = math.Inf(-1), math.Inf(1)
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
