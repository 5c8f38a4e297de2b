package scaling

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Units are typical magnitudes of x and of y in the scaled problem. Every constant of the
// methods is a share of them, so that scaling the cost or all limits changes nothing.
type Units struct{ X, Y float64 }

const (
	// LeastUnit, as a share of the guess, keeps the units from following a solution that is zero.
	LeastUnit = 1e-4

	// FarOut is the most by which the guess at the units is commonly too small.
	FarOut = 1e3

	// leastLimit is the magnitude, in the caller's units, below which a limit is probably a rounded zero.
	leastLimit = 1e-12

	// leastForce, as a share of the largest multiplier, keeps its rounding below the wrong signs that count.
	leastForce = 1e-9
)

// Times multiplies both units.
func (u Units) Times(factor float64) Units { return Units{factor * u.X, factor * u.Y} }

// At returns the units at a point with the given residuals, where u is the guess from the data.
func (u Units) At(r *program.Residuals) Units {
	return Units{X: numeric.Max(LeastUnit*u.X, r.PrimalScale), Y: numeric.Max(LeastUnit*u.Y, r.DualScale)}
}

// Distance returns how far a scaled point is from optimal, free of the caller's units, where u is
// the guess. The tolerances alone would pass any point of a problem whose numbers are all small.
func (u Units) Distance(r *program.Residuals) float64 {
	at := u.At(r)
	least := LeastUnit * min(at.X*at.Y, FarOut*FarOut*u.X*u.Y) // a diverged point is not near
	return max(numeric.Ratio(r.Primal, at.X), numeric.Ratio(r.Dual, at.Y), numeric.Ratio(r.Gap, max(r.GapScale, least)))
}

// Force returns the unit of the multipliers for the crossover. Unlike the largest of them,
// it leaves out a cost that only a bound takes up, such as an idle slack's penalty.
func Force(at *program.Products, largest float64) float64 {
	return max(asm.MaxAbs(at.Px), asm.MaxAbs(at.Aty), leastForce*largest)
}

// Guess estimates the magnitudes of the solution of the scaled program, or of a variant g of it.
// x must reach the limits that exclude zero, and beyond that the cost pushes it until a typical
// limit or the curvature stops it. The guess leans small: a large start drifts along flat
// directions, and a small one is put right.
func (c *Scaling) Guess(g *program.Program) Units {
	least := leastLimit * c.Given.LimitSize()
	slope, pushed := asm.MaxAbs(g.Q), c.typicalLimit(g, least, math.MaxFloat64)
	slope = max(slope, PenaltySlope(g, 0))
	if numeric.Finite(pushed) {
		pushed = c.typicalLimit(g, least, 4*pushed) // without the huge limits that stand for none
	}
	if slope > 0 && c.Curvature > 0 {
		pushed = min(pushed, slope/c.Curvature)
	}
	u := Units{X: max(Forced(g), pushed)}
	if !numeric.Finite(u.X) {
		u.X = 1
	}
	u.Y = max(slope, c.Curvature*u.X)
	if u.Y == 0 { // the penalties are the whole cost
		u.Y = PenaltySlope(g, math.Inf(1))
	}
	if u.Y == 0 {
		u.Y = u.X
	}
	return u
}

// PenaltySlope returns the steepest slope of the penalties whose limits lie within reach of zero, or exclude it.
// A limit that holds with room to spare tells nothing, since its weight may be far above any multiplier.
func PenaltySlope(g *program.Program, reach float64) float64 {
	steepest := 0.0
	for k := 0; g.Soft && k < len(g.Lower); k++ {
		for _, side := range [...]float64{-1, 1} {
			weights, room := g.Penalty(k, side), side*g.Limit(k, side)
			if weights.IsSoft() && room < reach {
				steepest = numeric.Max(steepest, weights.Linear+weights.Quadratic*math.Abs(room))
			}
		}
	}
	return steepest
}

// typicalLimit returns the geometric mean of the limits up to most, or +Inf if there are none.
// Those up to least, in the caller's units, count as zeros and are left out.
func (c *Scaling) typicalLimit(g *program.Program, least, most float64) float64 {
	lowerSum, lowerCount := asm.SumExponents(g.Lower, c.Forward, least, most)
	upperSum, upperCount := asm.SumExponents(g.Upper, c.Forward, least, most)
	if lowerCount+upperCount == 0 {
		return math.Inf(1)
	}
	return twoToThe(int((lowerSum + upperSum) / (lowerCount + upperCount)))
}

// Forced returns how far the limits keep Cx from zero.
func Forced(g *program.Program) float64 {
	above, below, upper := 0.0, 0.0, g.Upper[:len(g.Lower)]
	for k, lower := range g.Lower {
		above, below = numeric.Max(above, lower), numeric.Min(below, upper[k])
	}
	return numeric.Max(above, -below)
}

// twoToThe returns 2ᵉ, within the range of normal numbers.
func twoToThe(e int) float64 {
	return math.Float64frombits(uint64(min(max(e, -1022), 1023)+1023) << 52)
}
