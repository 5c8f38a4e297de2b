package verify

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// A point is optimal under penalties if, for some violations v, it is optimal with each soft limit
// made hard and moved by its v, and each multiplier is the slope of its penalty at v.

// CarvePenalties takes the further room for soft limits.
func (v *Verifier) CarvePenalties(room *arena.Arena) {
	g := v.given
	v.variants.Carve(g.N, g.M, room)
	v.violation, v.keptViolation = room.Floats(g.M+g.N), room.Floats(g.M+g.N)
}

// Violations returns by how much each soft limit gives way, and zero for the hard ones: at the optimum,
// or else at the point that was last measured. It must not be written to.
func (v *Verifier) Violations() []float64 {
	if v.claim == Optimal {
		return v.keptViolation
	}
	return v.violation
}

// findViolations makes the judged program the one that suits the multipliers y and the products in
// place, and reports whether there is one.
func (v *Verifier) findViolations(y []float64) bool {
	g := v.given
	clear(v.violation)
	for k, yk := range y {
		weights := g.Penalty(k, yk)
		if yk == 0 || !weights.IsSoft() {
			continue
		}
		sign, force := math.Copysign(1, yk), math.Abs(yk)
		linear, quadratic := weights.Linear, weights.Quadratic
		beyond := sign * (v.at.Cx[k] - g.Limit(k, yk))
		switch {
		case beyond > 0 && math.Abs(linear+quadratic*beyond-force) <= 2*BackwardError*force:
			v.violation[k] = sign * beyond
		case quadratic > 0: // a steep penalty tells the violation better than the row's rounding does
			v.violation[k] = sign * max(0, force-linear) / quadratic
		case force > linear*(1+2*BackwardError):
			return false
		}
		v.at.RowTerms[k] += math.Abs(v.violation[k])
		if v.violation[k] != 0 && v.scaling.Current {
			v.at.PenaltyForce = max(v.at.PenaltyForce, force*v.scaling.Backward[k])
		}
	}
	v.judgeMoved()
	return true
}

// takeViolations is findViolations for a point that is not optimal. It returns the most by which a
// multiplier misses the slope of its penalty.
func (v *Verifier) takeViolations(y []float64) (miss float64) {
	g := v.given
	clear(v.violation)
	for k, c := range v.at.Cx {
		beyond := g.Violation(k, c)
		weights := g.Penalty(k, beyond)
		if beyond != 0 && weights.IsSoft() {
			v.violation[k] = beyond
			miss = max(miss, math.Abs(math.Copysign(weights.Linear, beyond)+weights.Quadratic*beyond-y[k]))
		} else {
			miss = max(miss, math.Abs(y[k])-g.Penalty(k, y[k]).Linear)
		}
	}
	v.judgeMoved()
	return miss
}

func (v *Verifier) judgeMoved() {
	v.variant = v.variants.Moved(*v.given, v.violation)
	v.judged, v.penalty = &v.variant, 0
	for k, beyond := range v.violation {
		if beyond != 0 {
			v.penalty += v.given.Penalty(k, beyond).Cost(beyond)
		}
	}
}

// hardOnly returns the program without its soft limits, which have no part in feasibility.
func (v *Verifier) hardOnly() *program.Program {
	if !v.given.Soft {
		return v.given
	}
	v.variant = v.variants.HardOnly(*v.given)
	return &v.variant
}

// penaltyAlong returns the slope of the penalties far out along d, where it is finite.
func (v *Verifier) penaltyAlong(d []float64) float64 {
	g, slope := v.given, 0.0
	if !g.Soft {
		return 0
	}
	g.MulC(v.at.Cx, d)
	for k, move := range v.at.Cx {
		if weights := g.Penalty(k, move); weights.YieldsLinearly() && numeric.Finite(g.Limit(k, move)) {
			slope += weights.Cost(move)
		}
	}
	return slope
}
