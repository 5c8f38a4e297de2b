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
)

// A Level says how far P is from semidefinite.
type Level int

// The levels.
const (
	Unknown Level = iota
	Nonconvex
	Pinned       // nearly convex, but only where the equalities hold
	NearlyConvex // within kkt.MostLift
	Convex       // within rounding
	Definite     // by a margin that rounding cannot have made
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

	// flatness is the share of its diagonal that P must be able to lose to have no flat direction.
	// It is above what rounding makes of the null space of a computed matrix.
	flatness = 64 * numeric.Epsilon

	// PinStiffness, times P's largest entry, is the weight that stands for an equality in twice the precision.
	PinStiffness = 1e14

	// pinSlack covers equalities whose rows are short or nearly parallel, and so pin less firmly.
	pinSlack = 100

	// The multiples of the gap's tolerance that P's bending down may be able to gain: with the active
	// limits held, and anywhere. The second is looser, as its bound is far from sharp.
	saddleTolerance, globalTolerance = 1e2, 1e5
)

// A Test holds what has been proved of the curvature of a program. Only its own tests change that.
// Those on the scaled program overwrite the factors of its system.
type Test struct {
	scaling  *scaling.Scaling
	system   *kkt.System
	level    Level
	largestP float64 // in the caller's units
	point    program.Point
	products program.Products
	ownUnits []float64 // of x, in which P's diagonal is about 1
}

// New returns a test of the given scaled program, which needs CarveScratch.
func New(c *scaling.Scaling, system *kkt.System) Test { return Test{scaling: c, system: system} }

// Level returns what is known.
func (t *Test) Level() Level { return t.level }

// Forget is for a new P.
func (t *Test) Forget() { t.level = Unknown }

// ForgetLimits is for new limits, on which the two lowest levels rest.
func (t *Test) ForgetLimits() {
	if t.level <= Pinned {
		t.level = Unknown
	}
}

// CarveScratch takes room that holds nothing between calls.
func (t *Test) CarveScratch(room *arena.Arena) {
	g := t.scaling.Given
	t.point.Carve(g.N, g.M, room)
	t.products.Carve(g.N, g.M, room)
	t.ownUnits = room.Floats(g.N)
}

// Classify finds the level from the scaled program, unless it is known or the deadline comes first.
func (t *Test) Classify() {
	if t.level != Unknown {
		return
	}
	precise := t.system.Precise()
	t.system.Use(&t.scaling.Scaled)
	t.system.SetPrecise(false)
	t.level = t.classify()
	if t.level < Convex && t.system.Interrupted() {
		t.level = Unknown
	}
	t.system.SetPrecise(precise)
}

func (t *Test) classify() Level {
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
	t.largestP = t.scaling.Given.P.MaxAbs()
	clear(system.Weights)
	t.allowCurvature(g.CurvatureRounding(), 1)
	if system.FactorExactly() {
		return Convex
	}
	if t.nearsUnderflow() && t.isConvexInOwnUnits() {
		return Convex
	}
	if system.Interrupted() {
		return Unknown
	}
	system.SetPrecise(false)
	t.allowCurvature(kkt.MostLift, 1)
	if system.FactorExactly() {
		return NearlyConvex
	}
	equalities := t.pinEqualities()
	if equalities == 0 {
		return Nonconvex
	}
	system.SetPrecise(true)
	t.allowBesidePins(kkt.MostLift)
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
		if c.IsLinear(j) {
			rho = linear
		}
		t.system.Rho[j] = rho
	}
}

// allowBesidePins is allowCurvature with the pins in place. A pin is not quite rigid, so a variable that P
// couples to a pinned one seems to bend down by the square of that entry over the pin's weight.
func (t *Test) allowBesidePins(share float64) {
	t.allowCurvature(share, roundedZero*t.scaling.Curvature)
	p, pin := &t.scaling.Scaled.P, t.pin()
	for j := range p.Rows {
		coupling := p.Row(j).Values
		t.system.Rho[j] += pinSlack * asm.Dot(coupling, coupling) / pin
	}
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

// IsSaddle reports whether some feasible point may be much better than a stationary one, which is in the caller's units,
// since P is not quite convex. The duality gap may be absolute plus relative times its scale.
// Only a settled point tells which limits are active. known is false if the deadline came first.
func (t *Test) IsSaddle(pt *program.Point, settled bool, absolute, relative float64) (saddle, known bool) {
	g, precise := &t.scaling.Scaled, t.system.Precise()
	t.scaling.Scale(&t.point, pt)
	t.products.Multiply(g, &t.point)
	at := t.products.Residuals(g, &t.point)
	tolerance := absolute + relative*at.GapScale
	t.system.Use(g)
	t.system.SetPrecise(true)
	saddle = !t.gainsAtMost(saddleTolerance*tolerance, at.SumX, settled) || settled && !t.gainsAtMost(globalTolerance*tolerance, at.SumX, false)
	known = !saddle || !t.system.Interrupted()
	t.system.SetPrecise(precise)
	return saddle, known
}

// ExcludesRays reports whether P curves up along every direction that no pair of limits stops.
func (t *Test) ExcludesRays() bool {
	if isBoxed(t.scaling.Given) {
		return true
	}
	g, system := &t.scaling.Scaled, t.system
	if !t.scaling.Current || g.P.Rows == 0 {
		return false
	}
	pin, precise := t.pin(), system.Precise()
	for k := range g.Lower {
		system.Weights[k] = 0
		if isTwoSided(g, k) || t.scaling.Idle(k) {
			system.Weights[k] = pin
		}
	}
	for j := range system.Rho {
		system.Rho[j] = -flatness * math.Abs(g.P.Diagonal(j))
		if t.scaling.IsLinear(j) {
			system.Rho[j] = -flatness * t.scaling.Curvature
		}
	}
	system.Use(g)
	system.SetPrecise(true)
	definite := system.FactorExactly()
	system.SetPrecise(precise)
	return definite
}

func isTwoSided(g *program.Program, k int) bool {
	return numeric.Finite(g.Upper[k]-g.Lower[k]) && !g.Penalty(k, -1).YieldsLinearly() && !g.Penalty(k, 1).YieldsLinearly()
}

func isBoxed(g *program.Program) bool {
	for k := g.M; k < len(g.Lower); k++ {
		if !isTwoSided(g, k) {
			return false
		}
	}
	return true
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
	t.allowBesidePins(g.CurvatureRounding())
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
