package verify

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Far along a direction in which P is flat, the rounding of x moves Px by as much as q. Every point
// there has settled, however much lower the cost is further on. Only a point in twice the precision can tell.

const (
	// flatShare is the share of its terms below which xᵀPx has cancelled to rounding.
	flatShare = 1e-12

	// swampingShare is the share of q from which an error in the slope can move x by much of its size.
	swampingShare = 1e-2
)

// isFarAlongFlat reports whether the point that was just evaluated lies there.
func (v *Verifier) isFarAlongFlat(r *program.Residuals, pt *program.Point) bool {
	if !(math.Abs(r.XPx) < flatShare*v.at.GapTerms) || v.Convexity.Level() == convexity.Definite {
		return false
	}
	slope, units := v.largestSlope()
	allowed := BackwardError * v.at.Force(pt.Y[v.given.M:], units)
	return allowed > swampingShare*slope && asm.MaxAbs(v.given.Q) > v.SlopeNoise()
}

// isStationaryWithLowParts reports whether pt + low leaves little of q. It overwrites the evaluation.
func (v *Verifier) isStationaryWithLowParts(pt, low *program.Point) bool {
	if low == nil || low.X == nil || !areLowParts(low.X, pt.X) || !areLowParts(low.Y, pt.Y) {
		return false
	}
	m := v.given.M
	v.at.CompensateWithLowParts(v.judged, pt, low, &program.Point{X: v.trial[m:], Y: v.trial[:m]})
	slope, units := v.largestSlope()
	return largestIn(units, v.at.Descent) <= hiddenSlope*slope
}

// largestSlope returns the largest entry of q in the scaled units of x, and those. They are nil, for the caller's, if there is no scaled program.
func (v *Verifier) largestSlope() (slope float64, units []float64) {
	if !v.scaling.Current {
		return asm.MaxAbs(v.given.Q), nil
	}
	return asm.MaxAbs(v.scaling.Scaled.Q), v.scaling.UnitsOfX()
}

// largestIn returns the largest of some slopes, in the units that largestSlope gave.
func largestIn(units, slopes []float64) float64 {
	if units == nil {
		return asm.MaxAbs(slopes)
	}
	return asm.MaxAbsProduct(slopes, units)
}

// areLowParts reports whether each is within the rounding of its high part.
func areLowParts(low, high []float64) bool {
	for k, part := range low {
		if !(math.Abs(part) <= 2*numeric.Epsilon*math.Abs(high[k])) {
			return false
		}
	}
	return true
}
