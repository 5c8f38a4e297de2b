package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// epsilon is the largest relative error of one rounding.
const epsilon = 0x1p-53

const (
	// objectiveAccuracy is the share of its size that one rounding of the objective's terms may come to.
	// Loose tolerances must not loosen the reported figure.
	objectiveAccuracy = 1e-11

	// resolution is the share of the magnitudes in a sum below which float64 holds nothing.
	resolution = 1e-15

	// backwardError is the share of its own terms by which a settled point may miss an equation.
	// Rounding the exact answer and evaluating the equation take a few roundings each.
	backwardError = 16 * epsilon

	// plainDoubt is the multiple of its allowance up to which plain sums may be wrong about an error.
	plainDoubt = 64
)

// A verifier holds the caller's problem and judges points on it.
// No status that claims anything about the problem is given without its word.
type verifier struct {
	program
	offset             float64
	largestP, largestA float64
	absTol, relTol     float64

	low    []float64 // n, the low parts of compensated sums
	rowLow []float64 // m, those of Ax
	index  []int32   // n, the nonzeros of a row
}

func (v *verifier) carve(n, m int, room *arena.Arena) {
	v.program.carve(n, m, room)
	v.low, v.rowLow, v.index = room.Floats(n), room.Floats(m), room.Ints(n)
}

// load copies the vectors of a valid problem, and refers to its matrices.
func (v *verifier) load(p *Problem) {
	v.p.Dense, v.a.Dense, v.offset = p.P, p.A, p.Offset
	copyOrClear(v.q, p.Q)
	loadLimits(v.lower[:v.m], p.Lower, math.Inf(-1))
	loadLimits(v.upper[:v.m], p.Upper, math.Inf(1))
	loadLimits(v.lower[v.m:], p.XLower, math.Inf(-1))
	loadLimits(v.upper[v.m:], p.XUpper, math.Inf(1))
}

func copyOrClear(dst, src []float64) { clear(dst[copy(dst, src):]) }

func loadLimits(dst, src []float64, missing float64) {
	if src == nil {
		fill(dst, missing)
		return
	}
	for i, limit := range src[:len(dst)] {
		if limit <= -noLimit || limit >= noLimit {
			limit = missing
		}
		dst[i] = limit
	}
}

// tolerance returns what a measure may come to, given its scale and the magnitudes that were summed in it.
func (v *verifier) tolerance(scale, terms float64) float64 {
	return v.absTol + v.relTol*scale + lesser(v.relTol, resolution)*terms
}

// looser returns the looser of the two tolerances, for what has no scale.
func (v *verifier) looser() float64 { return max(v.absTol, v.relTol) }

// leeway returns by how much limits that contradict each other may be missed in an optimum.
func (v *verifier) leeway() float64 { return v.looser() * v.limitSize() }

// excess returns the largest ratio of a measure to its tolerance.
func (v *verifier) excess(e *gauge) float64 {
	return max(
		share(e.primal, v.tolerance(e.primalScale, 0)),
		share(e.dual, v.tolerance(e.dualScale, 0)),
		share(e.gap, v.tolerance(e.gapScale, 0)))
}

func (v *verifier) measures(e *gauge) Measures {
	return Measures{Objective: e.xPx/2 + e.qx + v.offset, PrimalResidual: e.primal, DualResidual: e.dual, Gap: e.gap}
}

// A standard says how nearly each optimality condition must hold as an equation: to a share of its
// own terms, plus a floor. A point that meets it is the exact optimum of data changed by that share.
type standard struct {
	share float64

	// floor, unless nil, holds in x the floor of each entry of Px + q + Cᵀy, and in y that of each
	// constraint. It covers the equations whose terms all vanish, and what no point can meet.
	floor *point

	// final says that the point cannot be improved, so compensated sums are worth their cost if plain ones are in doubt.
	final bool
}

// anyPoint is the standard that asks only for the tolerances.
var anyPoint = standard{share: math.Inf(1)}

// verify measures a point and reports whether it is optimal. The fast kernels decide if it
// passes even with their worst rounding added. Otherwise it must pass with compensated sums,
// both of rounded products, as a caller's own check would have them, and of exact ones.
func (v *verifier) verify(pt *point, by standard) (gauge, bool) {
	v.multiplyWithTerms(pt)
	e := v.gauge(pt)
	settled := v.hasSettled(pt, by, 1)
	if settled && v.passes(&e, 2*v.n+v.m+4) {
		return e, true
	}
	if !settled && !(by.final && v.hasSettled(pt, by, plainDoubt)) {
		return e, false
	}
	e = v.gaugeCarefully(pt, roundedProducts)
	if !v.passes(&e, 0) || !v.hasSettled(pt, by, 1) {
		return e, false
	}
	if v.passes(&e, 4) {
		return e, true
	}
	e = v.gaugeCarefully(pt, exactProducts)
	return e, v.passes(&e, 0)
}

// hasSettled reports whether the point whose products and terms are in place meets a multiple of the standard.
// A constraint with a multiplier must lie on the limit that this presses on.
func (v *verifier) hasSettled(pt *point, by standard, multiple float64) bool {
	if by == anyPoint {
		return true
	}
	share := multiple * by.share
	if asm.DualExcess(share, v.descent, v.columnTerms) != 0 {
		for j, r := range v.descent {
			if by.floor == nil || !(math.Abs(r) <= share*v.columnTerms[j]+multiple*by.floor.x[j]) {
				return false
			}
		}
	}
	if asm.PrimalExcess(share, v.cx, v.lower, v.upper, pt.y, v.rowTerms) == 0 {
		return true
	}
	for k, c := range v.cx {
		miss := greater(v.lower[k]-c, c-v.upper[k])
		if pt.y[k] != 0 {
			miss = math.Abs(c - v.pressed(k, pt.y[k]))
		}
		excess := miss - share*v.rowTerms[k]
		if excess <= 0 || by.floor != nil && excess <= multiple*by.floor.y[k] {
			continue
		}
		// An empty row has no say in x.
		if !(k < v.m && miss <= v.leeway() && asm.MaxAbs(v.a.Row(k)) == 0) {
			return false
		}
	}
	return true
}

// passes reports whether the three measures, and each row, bound and variable, are within their
// tolerances even if every term in them went through the given number of roundings, each of at
// most ε. They must be far enough from overflow to stay so when added in another order.
func (v *verifier) passes(e *gauge, roundings int) bool {
	const headroom = 16
	noise := float64(roundings) * epsilon
	rowTerms, columnTerms, gapTerms := asm.MaxAbs(v.rowTerms), v.largestColumnTerms, v.gapTerms
	if !finite(e.primal + e.dual + e.gap + headroom*(e.primalScale+e.dualScale+e.gapScale+rowTerms+columnTerms+gapTerms)) {
		return false
	}
	if roundings > 0 && epsilon*gapTerms > objectiveAccuracy*(1+e.gapScale) {
		return false
	}
	primal, dual := e.primal+noise*rowTerms, e.dual+noise*columnTerms
	return primal <= v.tolerance(e.primalScale, rowTerms) &&
		dual <= v.tolerance(e.dualScale, columnTerms) &&
		e.gap+noise*(gapTerms+e.pressing) <= v.tolerance(e.gapScale, gapTerms) &&
		(greater(primal, dual) <= v.absTol || v.partsPass(noise))
}

// partsPass holds each row, bound and variable to the tolerances at its own scale.
func (v *verifier) partsPass(noise float64) bool {
	for j, terms := range v.columnTerms {
		if !(math.Abs(v.descent[j])+noise*terms <= v.tolerance(terms, terms)) {
			return false
		}
	}
	for k, terms := range v.rowTerms {
		violation := greater(v.lower[k]-v.cx[k], v.cx[k]-v.upper[k])
		if !(violation+noise*terms <= v.tolerance(terms, terms)) {
			return false
		}
	}
	return true
}
