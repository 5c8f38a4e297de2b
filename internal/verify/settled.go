package verify

import (
	"cmp"
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A point has settled if it meets each optimality condition as an equation, to the rounding of that
// equation's own terms. It is then the exact optimum of data changed in its last few bits.

const (
	// BackwardError is the share of its own terms by which a settled point may miss an equation.
	// Rounding the exact answer and evaluating the equation take a few roundings each.
	BackwardError = 16 * numeric.Epsilon

	// Vanishing is the share of the largest terms anywhere by which any equation may miss. It is for those
	// whose own terms should all be zero, and is what a second step of refinement leaves of the first one's rounding.
	Vanishing = 1e-23

	// mostForce is the multiple of the cost's forces up to which those terms count, however large the multipliers are.
	mostForce = 1e9

	// leastSize, as a share of the unconstrained minimum, keeps the size of x from following a solution that is zero.
	leastSize = 1e-4
)

// sizes are those of x and of the terms of Px + q + Cᵀy at a point, in the units of x that go with them.
type sizes struct {
	of       *program.Point
	units    []float64 // nil until findSizes, since most points are judged without them
	x, force float64
	leastX   float64 // in the caller's units: a smaller x is imperceptible beside the limits
}

// hasSettled judges the point that was just evaluated, with every allowance. It also reports whether the plain sums are still in place.
func (v *Verifier) hasSettled(pt *program.Point, low []float64) (settled, plain bool) {
	g, at := v.judged, &v.at
	size, terms, plain := sizes{of: pt}, at.ColumnTerms, low == nil
	if !plain || at.MayCancel() {
		v.findSizes(&size)
		plain = !at.Discount(v.counted, g, pt.Y[g.M:], size.units, size.x) && plain
		terms = v.counted
	}
	if !areLowParts(low, pt.Y) {
		return false, false
	}
	if low != nil {
		at.CompensateWithLowParts(g, pt, &program.Point{Y: low}, &program.Point{X: v.trial[:g.N]})
	} else if !plain {
		at.CompensatedResiduals(g, pt, program.Exact)
	}
	return v.isStationary(terms, &size) && v.isOnItsLimits(pt.Y, &size), plain
}

// findSizes takes the units of the scaled program if there is one, and otherwise those in which P's diagonal is 1.
func (v *Verifier) findSizes(size *sizes) {
	if size.units != nil {
		return
	}
	g, c, pt := v.given, v.scaling, size.of
	size.units, size.leastX = v.units, program.Imperceptible*g.LimitSize()
	if c.Current {
		size.units = c.UnitsOfX()
		size.x = max(asm.MaxAbsProduct(pt.X, c.Forward[g.M:]), numeric.Epsilon*c.Sizes.X)
		size.force = CountedForce(c, asm.MaxAbsProduct(v.at.ColumnTerms, size.units), size.x)
		return
	}
	g.P.CopyDiagonal(v.units)
	largest := asm.MaxAbs(v.units)
	for j, diagonal := range v.units {
		v.units[j] = numeric.RoughInverseRoot(cmp.Or(diagonal, largest))
		size.x = numeric.Max(size.x, math.Abs(pt.X[j])/v.units[j])
	}
	size.x = max(size.x, leastSize*asm.MaxAbsProduct(g.Q, v.units))
	size.force = min(asm.MaxAbsProduct(v.at.ColumnTerms, v.units), mostForce*size.x)
}

// CountedForce returns the force of which the share Vanishing is allowed, given the largest terms and x in the scaled units.
func CountedForce(c *scaling.Scaling, terms, x float64) float64 {
	return numeric.Max(numeric.Epsilon*c.Sizes.Y, numeric.Min(terms, mostForce*numeric.Max(c.Sizes.Y, c.Curvature*x)))
}

func (v *Verifier) isStationary(terms []float64, size *sizes) bool {
	if asm.DualExcess(BackwardError, v.at.Descent, terms) == 0 {
		return true
	}
	v.findSizes(size)
	for j, r := range v.at.Descent {
		excess := math.Abs(r) - BackwardError*terms[j]
		if v.hasExcuses {
			excess -= v.excused.X[j]
		}
		if !(excess <= 0 || excess <= Vanishing*size.force/size.units[j] || excess <= size.leastX*v.given.P.Diagonal(j)) {
			return false
		}
	}
	return true
}

// isOnItsLimits reports whether no limit is violated, and each constraint with a multiplier lies on its limit.
func (v *Verifier) isOnItsLimits(y []float64, size *sizes) bool {
	g, at := v.judged, &v.at
	for k := asm.NextTouched(0, at.Cx, g.Lower, g.Upper, y); k < len(y); k = asm.NextTouched(k+1, at.Cx, g.Lower, g.Upper, y) {
		c := at.Cx[k]
		miss := numeric.Max(g.Lower[k]-c, c-g.Upper[k])
		if y[k] != 0 {
			miss = math.Abs(c - g.Limit(k, y[k]))
		}
		excess := miss - BackwardError*at.RowTerms[k]
		if v.hasExcuses {
			excess -= v.excused.Y[k]
		}
		if !(excess <= 0 || excess <= v.floorOf(k, size)) {
			return false
		}
	}
	return true
}

// floorOf returns what constraint k may miss by, whatever its terms.
func (v *Verifier) floorOf(k int, size *sizes) float64 {
	g := v.given
	if k >= g.M {
		v.findSizes(size)
		return Vanishing*size.x*size.units[k-g.M] + size.leastX
	}
	row := g.A.Row(k)
	largest := asm.MaxAbs(row.Values)
	if largest == 0 { // an empty row has no say in x
		return v.Leeway()
	}
	v.findSizes(size)
	return Vanishing*size.x*row.AbsDot(size.units) + size.leastX*largest
}
