package verify

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A proof must pass in the caller's units and in none. In the caller's, what it leaves over is
// small beside what it gains. Without units, each sum that should vanish does so to nearly the
// rounding of its own terms: so it is exact for data changed in the thirteenth digit, and an
// optimum that is merely far away, or measured in odd units, cannot pass for no optimum.
const (
	proofTolerance = 9e-7  // the leftover as a share of the gain: 1e-6, less room for rounding
	proofRounding  = 1e-13 // a sum that should vanish, as a share of its terms' magnitudes

	// feasibleRounding is the share of a row's terms by which a feasible point may miss it. It is only
	// some roundings, since a point far out along a ray has terms that would hide a contradiction.
	feasibleRounding = 1e-14

	// ProofMargin is the least gain, as a share of its terms' magnitudes: well above proofRounding.
	ProofMargin = 1e-11
)

// A cleaning takes the rounding out of a direction. Entries up to the share noise of the largest
// become zero. Shortening makes simple ratios exact, which is the only proof that float64 can hold
// where the caller's units lie very far apart.
type cleaning struct {
	noise   float64
	shorten bool
}

// cleanings are tried from the gentlest.
var cleanings = [...]cleaning{{1e-15, false}, {1e-12, false}, {1e-9, false}, {1e-9, true}}

// apply sets dst to the cleaned direction, times units unless that is nil.
func (c cleaning) apply(dst, direction, units []float64) {
	largest := asm.MaxAbs(direction)
	least := largest
	clear(dst)
	for k, v := range direction {
		if math.Abs(v) > c.noise*largest {
			dst[k], least = v, numeric.Min(least, math.Abs(v))
		}
	}
	if c.shorten {
		for k, v := range dst {
			dst[k] = float64(float32(v / least))
		}
	}
	if units != nil {
		asm.Mul(dst, dst, units)
	}
}

// Certificate reports whether the multipliers y, times units unless that is nil, are within
// rounding of a Farkas certificate, and keeps that.
func (v *Verifier) Certificate(y, units []float64) bool {
	if v.claim != Nothing {
		return false
	}
	hard := v.hardOnly()
	for _, c := range cleanings {
		v.takeMultipliers(c, y, units)
		if v.provesInfeasible(hard, v.trial) {
			copy(v.proof.Y, v.trial)
			v.claim = Infeasible
			return true
		}
	}
	return false
}

// takeMultipliers sets the trial to the cleaned multipliers of the hard limits.
func (v *Verifier) takeMultipliers(c cleaning, y, units []float64) {
	c.apply(v.trial, y, units)
	for k := 0; v.given.Soft && k < len(y); k++ {
		if v.given.Penalty(k, y[k]).IsSoft() {
			v.trial[k] = 0
		}
	}
}

// Ray is Certificate for a direction of x. A ray proves nothing without a feasible point.
func (v *Verifier) Ray(d, units []float64) bool {
	trial := v.trial[:len(d)]
	for _, c := range cleanings {
		c.apply(trial, d, units)
		if v.isRay(trial) {
			copy(v.proof.X, trial)
			v.ray = true
			v.conclude()
			return true
		}
	}
	return false
}

// Feasible puts x within its bounds, and reports whether it then meets every row to rounding.
func (v *Verifier) Feasible(x []float64) bool {
	g, noise := v.hardOnly(), v.LimitNoise()
	g.Clamp(x)
	g.A.MulVec(v.at.Cx[:g.M], x)
	for i, c := range v.at.Cx[:g.M] {
		miss, rounding := max(g.Lower[i]-c, c-g.Upper[i]), feasibleRounding*g.A.Row(i).AbsDot(x)
		if s := v.scaling; s.Current { // too far out, rounding would hide a contradiction
			rounding = min(rounding, DefaultTolerance*scaling.FarOut*s.Sizes.X*s.Backward[i])
		}
		if !(miss <= noise || miss <= ProofMargin/10*math.Abs(c)+rounding) {
			return false
		}
	}
	v.feasible = true
	v.conclude()
	return true
}

// provesInfeasible reports whether Cᵀy = 0, while the limits of y sum to less than zero.
// It scales y so that they sum to about −1.
func (v *Verifier) provesInfeasible(g *program.Program, y []float64) bool {
	at := &v.at
	if !normalize(y, -g.Support(y)) {
		return false
	}
	boundTerms, vanishes := v.balanceWithBounds(g, y)
	if !vanishes {
		return false
	}
	gain, sums := -g.Support(y), asm.MeasurePrimal(at.Cx, g.Lower, g.Upper, y)
	if !(gain > ProofMargin*(boundTerms+sums.Pressing) && gain > v.LimitNoise()*sums.SumY) {
		return false
	}
	for _, rounding := range [...]program.Rounding{program.Exact, program.Rounded} {
		at.CompensatedAty(g, y, rounding)
		asm.Axpy(1, y[g.M:], at.Aty)
		if rounding == program.Exact {
			asm.Axpy(1, at.ColumnLow, at.Aty)
		}
		if !(asm.MaxAbs(at.Aty) <= proofTolerance*gain) {
			return false
		}
	}
	return true
}

// balanceWithBounds lets the bounds' multipliers take up what they can of Aᵀy, and reports whether the rest vanishes.
// It returns the terms that went into the bounds' part of the gain.
func (v *Verifier) balanceWithBounds(g *program.Program, y []float64) (boundTerms float64, ok bool) {
	at, z := &v.at, y[g.M:]
	g.A.MulTransVecTerms(at.Aty, at.AtyTerms, y[:g.M])
	at.CompensatedAty(g, y, program.Exact)
	for j, r := range at.Aty {
		vanishes, limit := math.Abs(r) <= proofRounding*at.AtyTerms[j], g.Limit(g.M+j, -r)
		switch {
		case numeric.Finite(limit) && r != 0 && (!vanishes || math.Abs(r*limit) <= proofTolerance):
			z[j] = -r
			boundTerms += at.AtyTerms[j] * math.Abs(limit)
		case vanishes:
			z[j] = 0
		default:
			return 0, false
		}
	}
	return boundTerms, true
}

// isRay reports whether the cost falls along d, and nothing is in its way. It scales d so that the cost falls by about 1.
func (v *Verifier) isRay(d []float64) bool {
	if !normalize(d, v.gainAlong(d)) {
		return false
	}
	gain := v.gainAlong(d)
	return gain > ProofMargin*numeric.AbsDot(v.given.Q, d) && gain > v.SlopeNoise()*asm.MaxAbs(d) && v.isFlat(d, gain) && v.isUnobstructed(d, gain)
}

// gainAlong clears the entries of d that a bound blocks, and returns how fast the cost falls far out along it.
func (v *Verifier) gainAlong(d []float64) float64 {
	g := v.given
	for j, dj := range d {
		if numeric.Finite(g.Limit(g.M+j, dj)) && !g.Penalty(g.M+j, dj).YieldsLinearly() {
			d[j] = 0
		}
	}
	return -program.Row{Values: g.Q}.CompensatedDot(d, program.Exact) - v.penaltyAlong(d)
}

// isFlat reports whether Pd = 0.
func (v *Verifier) isFlat(d []float64, gain float64) bool {
	p := &v.given.P
	for j := range p.Rows {
		row := p.Row(j)
		if !vanishes(row.CompensatedDot(d, program.Exact), row, d, gain) || !vanishes(row.CompensatedDot(d, program.Rounded), row, d, gain) {
			return false
		}
	}
	return true
}

// isUnobstructed reports whether no row stops d.
func (v *Verifier) isUnobstructed(d []float64, gain float64) bool {
	g := v.given
	for _, rounding := range [...]program.Rounding{program.Exact, program.Rounded} {
		for i := range g.M {
			row := g.A.Row(i)
			move := row.CompensatedDot(d, rounding)
			free := numeric.Finite(move) && (!numeric.Finite(g.Limit(i, move)) || g.Penalty(i, move).YieldsLinearly())
			if !free && !vanishes(move, row, d, gain) {
				return false
			}
		}
	}
	return true
}

// vanishes reports whether the product of a row with d is zero by the standards of a proof.
func vanishes(product float64, row program.Row, d []float64, gain float64) bool {
	return product == 0 || math.Abs(product) <= min(proofTolerance*gain, proofRounding*row.AbsDot(d))
}

// normalize divides v by the power of two nearest to a positive size, and reports whether it could.
func normalize(v []float64, size float64) bool {
	if !(size > 0 && numeric.Finite(size)) {
		return false
	}
	numeric.Scale(1/numeric.PowerOfTwo(size), v)
	return numeric.FirstNotFinite(v) < 0
}
