// Package convexity finds how far P is from semidefinite, and whether that matters at a solution.
// Each question is put as the definiteness of P with weights added, which the Newton system answers.
package convexity

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A Level says how far P is from semidefinite.
type Level int

// The levels.
const (
	Nonconvex    Level = iota
	Pinned             // nearly convex, but only where the equalities hold
	NearlyConvex       // within kkt.MostLift
	Convex             // within rounding
	Definite           // by a margin that can be seen with no factorization
)

const (
	// roundedZero is the rounding that is allowed where a diagonal entry should be zero,
	// as a share of the largest one: both in the caller's units and in the scaled ones.
	roundedZero = 1e-14

	// leastAllowance is above the least pivot that packages chol and ldl accept. A positive diagonal
	// entry needs it when it is too small for the scaling to bring near 1.
	leastAllowance = 0x1p-990

	// clearDominance is far above the rounding of a row's sum.
	clearDominance = 1e-6

	// PinStiffness, times P's largest entry, is the weight that stands for an equality in twice the precision.
	PinStiffness = 1e14

	// The multiples of the gap's tolerance that P's bending down may be able to gain: with the active
	// limits held, and anywhere. The second is looser, as its bound is far from sharp.
	saddleTolerance, globalTolerance = 1e2, 1e5
)

// A Test judges a scaled program, and overwrites the factors of its system.
type Test struct {
	scaling  *scaling.Scaling
	system   *kkt.System
	largestP float64 // in the caller's units
	point    program.Point
	products program.Products
	ownUnits []float64 // of x, in which P's diagonal is about 1
}

// New returns a test of the given scaled program, which needs CarveScratch.
func New(c *scaling.Scaling, system *kkt.System) Test { return Test{scaling: c, system: system} }

// CarveScratch takes room that holds nothing between calls.
func (t *Test) CarveScratch(room *arena.Arena) {
	g := t.scaling.Given
	t.point.Carve(g.N, g.M, room)
	t.products.Carve(g.N, g.M, room)
	t.ownUnits = room.Floats(g.N)
}

// Classify needs the scaled matrices and vectors, and the largest magnitude in the caller's P.
func (t *Test) Classify(largestP float64) Level {
	g, system := &t.scaling.Scaled, t.system
	if g.P.Rows == 0 {
		return Convex
	}
	margin := dominance(&g.P)
	if margin > clearDominance {
		return Definite
	}
	if margin >= 0 {
		return Convex
	}
	t.largestP = largestP
	clear(system.Weights)
	t.allowCurvature(g.CurvatureRounding(), 1)
	if system.FactorExactly() {
		return Convex
	}
	if t.nearsUnderflow() && t.isConvexInOwnUnits() {
		return Convex
	}
	t.allowCurvature(kkt.MostLift, 1)
	if system.FactorExactly() {
		return NearlyConvex
	}
	equalities := t.pinEqualities()
	if equalities == 0 {
		return Nonconvex
	}
	system.SetPrecise(true)
	t.allowCurvature(kkt.MostLift, roundedZero*t.scaling.Curvature)
	if system.FactorExactly() {
		return Pinned
	}
	return Nonconvex
}

// allowCurvature sets ρ to a share of P's diagonal, and to linear for the variables that P does not mention.
func (t *Test) allowCurvature(share, linear float64) {
	c := t.scaling
	floor := roundedZero * t.largestP
	for j, unit := range c.UnitsOfX() {
		size := math.Abs(c.Diagonal()[j])
		rho := share * (unit * size * unit)
		if rho < leastAllowance && c.Diagonal()[j] > 0 {
			rho += min(leastAllowance, roundedZero*c.Curvature)
		}
		if size <= floor && c.Anchored(j) {
			rho += min(unit*floor*unit, roundedZero*c.Curvature)
		}
		if t.isLinear(j) {
			rho = linear
		}
		t.system.Rho[j] = rho
	}
}

// isLinear reports whether P does not mention variable j.
func (t *Test) isLinear(j int) bool {
	return t.scaling.Diagonal()[j] == 0 && asm.MaxAbs(t.scaling.Given.P.Row(j).Values) == 0
}

func (t *Test) pin() float64 { return PinStiffness * t.scaling.Scaled.P.MaxAbs() }

// pinEqualities weighs each pair of equal limits by the curvature that it adds to the cost, and returns their number.
// A hard one is pinned, and a soft one has its quadratic penalty.
func (t *Test) pinEqualities() (count int) {
	g, pin := &t.scaling.Scaled, t.pin()
	for k := range g.Lower {
		t.system.Weights[k] = min(pin, g.Stiffness(k))
		if t.system.Weights[k] > 0 {
			count++
		}
	}
	return count
}

// IsMinimum reports whether no feasible point is much better than a stationary one, which is in
// the caller's units, though P is not quite convex.
func (t *Test) IsMinimum(pt *program.Point, tolerances verify.Tolerances) bool {
	g := &t.scaling.Scaled
	t.scaling.Scale(&t.point, pt)
	t.products.Multiply(g, &t.point)
	at := t.products.Residuals(g, &t.point)
	tolerance := tolerances.Allowed(at.GapScale, 0)
	t.system.SetPrecise(true)
	return t.gainsAtMost(saddleTolerance*tolerance, at.SumX, true) && t.gainsAtMost(globalTolerance*tolerance, at.SumX, false)
}

// gainsAtMost reports whether no move from the point gains more than gain. A move d off a limit
// of width w with the multiplier y costs |y·d| ≥ ½(2|y|/w)·d², so it is enough that P is
// semidefinite with those curvatures added, and with 2·gain/‖d‖² more for the bounded variables.
// No move is taken to be longer than reach or the widest bound.
func (t *Test) gainsAtMost(gain, reach float64, holdActive bool) bool {
	g, weights := &t.scaling.Scaled, t.system.Weights
	diagonal := 0.0 // of the box, squared
	for k := g.M; k < len(g.Lower); k++ {
		width := g.Upper[k] - g.Lower[k]
		diagonal += width * width
		if numeric.Finite(width) {
			reach = numeric.Max(reach, width)
		}
	}
	t.pinEqualities()
	t.allowCurvature(g.CurvatureRounding(), roundedZero*t.scaling.Curvature)
	pin := t.pin()
	allowance := min(pin, 2*gain/min(diagonal, reach*reach))
	for k, y := range t.point.Y {
		if !(math.Abs(y) < g.Penalty(k, y).Linear) {
			continue // it gives way
		}
		width := g.Upper[k] - g.Lower[k]
		if y != 0 && holdActive {
			weights[k] = pin
		} else if y != 0 {
			weights[k] = max(weights[k], min(pin, 2*math.Abs(y)/min(width, reach)))
		}
		if k >= g.M && (y != 0 || numeric.Finite(width)) {
			weights[k] += allowance
		}
	}
	return t.system.FactorExactly()
}

// dominance returns the least share of a diagonal entry that the rest of its row leaves of it, which
// spares most compressed matrices a factorization. It is negative if some row leaves none, or p is whole.
func dominance(p *program.Matrix) float64 {
	if !p.Compressed {
		return -1
	}
	least := 1.0
	for i := range p.Rows {
		row, diagonal, rest := p.Row(i), 0.0, 0.0
		for k, j := range row.Columns {
			if int(j) == i {
				diagonal = row.Values[k]
			} else {
				rest += math.Abs(row.Values[k])
			}
		}
		switch {
		case !(diagonal >= rest):
			return -1
		case diagonal == 0:
			least = 0
		case rest > 0:
			least = numeric.Min(least, 1-rest/diagonal)
		}
	}
	return least
}
