package verify

import (
	"cmp"
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Some data cannot be met to rounding by any point: rows that contradict each other by a hair, or a cost
// with a slight slope along a direction that nothing else holds. A method shows that by the direction,
// and the verifier works out what it excuses.

const (
	// countingShare is the share of a direction's largest entry from which another counts. A smaller one may be its rounding.
	countingShare = 1e-5
	// tieNoise is the multiple of LimitNoise up to which a row with small terms may tie: it then holds to eleven places.
	tieNoise = 10
)

// TieError is the share of its terms up to which a slope or a contradiction is taken for a tie.
// Numbers that tie on paper differ by the rounding of the sums that made them.
const TieError = 8 * BackwardError

// Excused returns by how much more than its rounding each slope and each row may miss, or nil.
// Only ExcuseContradiction and ExcuseSlope add to it. It must not be written to.
func (v *Verifier) Excused() *program.Point {
	if !v.hasExcuses {
		return nil
	}
	return &v.excused
}

func (v *Verifier) openExcuses() {
	if !v.hasExcuses {
		v.excused.Clear()
		v.hasExcuses = true
	}
}

// ExcuseContradiction reports whether the scaled multipliers y combine the rows to zero, and their violations at pt to more
// than zero. That sum is the same at any point, so none meets those rows. Each may then miss by what it would if it bore
// the whole contradiction, but by no more than the leeway or the share ProofMargin of its terms
// and of the limits. More would be a proof, which a point far out must not hide.
//
// If y pulls on a limit that pt lies on, the limits do not contradict each other but only meet in a point. They must then tie.
func (v *Verifier) ExcuseContradiction(pt *program.Point, y []float64) bool {
	g, c, weights := v.given, v.scaling, v.trial
	asm.Mul(weights[:g.M], y[:g.M], c.Forward[:g.M])
	least := countingShare * asm.MaxAbs(y[:g.M])
	boundTerms, pulls, vanishes := v.balanceAt(pt, weights, least)
	if !vanishes {
		return false
	}
	contradiction, limitTerms := 0.0, boundTerms
	for i, weight := range weights[:g.M] {
		limit := g.Limit(i, cmp.Or(pt.Y[i], weight))
		if weight != 0 && numeric.Finite(limit) {
			contradiction += weight * g.Distance(i, pt.X, limit)
			limitTerms += math.Abs(weight * limit)
		}
		pulls = pulls || math.Abs(y[i]) > least && (limit != g.Limit(i, weight) || g.Penalty(i, weight).IsSoft())
	}
	if !(contradiction > 0) {
		return false
	}
	v.openExcuses()
	leeway, noise, size := v.Leeway(), tieNoise*v.LimitNoise(), asm.MaxAbsProduct(pt.X, c.Forward[g.M:])
	for i, weight := range weights[:g.M] {
		if !(math.Abs(y[i]) > least) {
			continue
		}
		row := g.A.Row(i)
		most := max(leeway, ProofMargin*min(row.AbsDot(pt.X), limitTerms/math.Abs(weight)))
		if pulls {
			most = max(TieError*row.AbsDot(pt.X), min(noise, TieError*size*row.AbsDot(c.UnitsOfX())))
		}
		v.excused.Y[i] = max(v.excused.Y[i], min(most, 2*contradiction/math.Abs(weight)))
	}
	return true
}

// balanceAt reports whether Aᵀy vanishes but for the variables that lie on a bound, and whether it pulls
// one of those off its bound by more than least in the scaled units. boundTerms are those of the bounds that it presses on.
func (v *Verifier) balanceAt(pt *program.Point, y []float64, least float64) (boundTerms float64, pulls, vanishes bool) {
	g, at, units := v.given, &v.at, v.scaling.UnitsOfX()
	g.A.MulTransVecTerms(at.Aty, at.AtyTerms, y[:g.M])
	rounding := proofRounding * asm.MaxAbsProduct(at.AtyTerms, units)
	for j, r := range at.Aty {
		switch size := math.Abs(r) * units[j]; {
		case size <= rounding:
		case pt.X[j] == g.Limit(g.M+j, -r) && !g.Penalty(g.M+j, -r).IsSoft():
			boundTerms += math.Abs(r * pt.X[j])
		case pt.X[j] == g.Lower[g.M+j] || pt.X[j] == g.Upper[g.M+j]:
			pulls = pulls || size > least
		default:
			return 0, false, false
		}
	}
	return boundTerms, pulls, true
}

// ExcuseSlope reports whether the cost falls only slightly from pt along the scaled direction d, with no curvature.
// Each variable that d moves may then keep its share of that slope.
//
// If no limit stops d, the slope may be any that is too slight to prove a ray. Otherwise it must be a tie,
// and all that it could gain on the way to the last such limit must be within the gap's tolerance.
func (v *Verifier) ExcuseSlope(pt *program.Point, d []float64) bool {
	g, c, units := v.given, v.scaling, v.scaling.UnitsOfX()
	var r program.Residuals
	if suits, _ := v.evaluate(&r, pt); !suits {
		return false
	}
	move, size := v.trial[:g.N], asm.MaxAbs(d)
	asm.Mul(move, d, units)
	g.P.MulVecTerms(v.units, v.counted, move) // both are free while there is a scaled program
	noise := proofRounding * size
	if !(asm.Dot(move, v.units) <= 4*numeric.Epsilon*numeric.AbsDot(move, v.counted)+noise*noise*c.Curvature) {
		return false
	}
	length, free := v.lastStop(pt.Y, move, size)
	v.at.Discount(v.counted, g, pt.Y[g.M:], units, asm.MaxAbsProduct(pt.X, c.Forward[g.M:]))
	v.at.CompensatedResiduals(v.judged, pt, program.Exact)
	slope := asm.Dot(v.at.Descent, move)
	if length > 0 { // the excuse holds for later points too, and their gap covers only the way from the origin
		length += math.Abs(v.position(pt.X, d))
	}
	if !free || !(slope > 0) || !(slope*length <= v.tolerances.Allowed(r.GapScale, 0)) {
		return false
	}
	most := TieError * numeric.AbsDot(v.counted, move) / (size * float64(g.N)) // a tie, spread over all variables
	if length == 0 {
		most = max(most, ProofMargin*asm.MaxAbs(c.Scaled.Q), v.SlopeNoise()*asm.MaxAbs(units))
	}
	v.openExcuses()
	for j, dj := range d {
		if math.Abs(dj) > countingShare*size {
			v.excused.X[j] = max(v.excused.X[j], min(max(most/units[j], TieError*v.counted[j]), 2*slope/math.Abs(move[j])))
		}
	}
	return true
}

// position returns the multiple of the scaled direction d that is nearest to x.
func (v *Verifier) position(x, d []float64) float64 {
	along := 0.0
	for j, unit := range v.scaling.UnitsOfX() {
		along += d[j] * x[j] / unit
	}
	return along / asm.Dot(d, d)
}

// lastStop returns the multiple of d that takes the point that was just evaluated to the farthest limit in its way, or 0 if
// there is none. free is false if d moves a constraint that holds with a multiplier. size is that of the scaled d.
func (v *Verifier) lastStop(y, d []float64, size float64) (length float64, free bool) {
	g, units := v.given, v.scaling.UnitsOfX()
	for k, value := range v.at.Cx {
		move, scale := g.Distance(k, d, 0), v.scaling.Backward[k]
		if k < g.M {
			scale = g.A.Row(k).AbsDot(units)
		}
		if math.Abs(move) <= proofRounding*size*scale {
			continue
		}
		limit := g.Limit(k, move)
		if y[k] != 0 {
			if !g.Soft || v.violation[k] == 0 || !g.Penalty(k, y[k]).YieldsLinearly() {
				return 0, false
			}
			limit = g.Limit(k, y[k]) // it gives way, and stops d only by coming back
		}
		room := (limit - value) / move
		if numeric.Finite(room) && (room > 0 || y[k] == 0) && math.Abs(move) > countingShare*size*scale {
			length = max(length, room)
		}
		if numeric.Finite(room) && (room > 0 || y[k] == 0) {
			length = max(length, math.SmallestNonzeroFloat64)
		}
	}
	return length, true
}
