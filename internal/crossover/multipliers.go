package crossover

import (
	"math"
	"slices"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// Where the active limits depend on one another, the multipliers are not unique, and the iteration tends to large ones.
// A proximal step from y = 0 finds the least that a working set allows. Limits are dropped until those have the right signs.

const (
	// worthShrinking is the factor by which multipliers must be too large for that to be done.
	worthShrinking = 30

	// shrinkRounds is what it may take. Most problems need two or three, and a degenerate network over a dozen.
	shrinkRounds = 16

	// mostPrice and leastPrice bound the factors on δ that make the norm of y that of the caller's units.
	// A wider range would cost the factors their accuracy.
	mostPrice, leastPrice = 1e4, 1e-2
)

// shrinking is the state of that search. The verifier already has an optimum, so it may end at any time.
type shrinking struct {
	mayShrink bool    // the start was an iterate
	largestY  float64 // of that optimum's rows, or 0 before the search
	priceUnit float64 // of the row that had it, while the least multipliers are sought
}

func (c *Crossover) isShrinking() bool { return c.largestY > 0 }

// shrinkMultipliers follows an optimum that the verifier has just accepted. The crossover goes on if it finds smaller ones.
func (c *Crossover) shrinkMultipliers() Outcome {
	y := c.candidate.Y[:c.program.M]
	largest := asm.MaxAbs(y)
	if !c.mayShrink || c.verifier.Claim() != verify.Optimal || largest == 0 || !c.seemTooLarge(largest) {
		return Accepted
	}
	c.shrinking = shrinking{largestY: largest, priceUnit: c.scaling.Forward[max(slices.Index(y, largest), slices.Index(y, -largest))]}
	rounds := shrinkRounds
	if c.precise { // each then costs as much as several iterations
		rounds /= 2
	}
	c.budget, c.refusals, c.compensated = Budget{Rounds: c.rounds + rounds}, 0, false
	c.evaluate()
	c.activateTouchingLimits()
	if !c.findLeastMultipliers() {
		return Accepted
	}
	c.priceUnit = 0
	return running
}

// activateTouchingLimits adds the limits that the optimum lies on with no multiplier, since they can take a share of the forces.
func (c *Crossover) activateTouchingLimits() {
	g, floor := c.program, c.floor().X
	for k, a := range c.active {
		if a != program.Inactive || g.HasSoftLimit(k) {
			continue
		}
		switch value, rounding := c.at.Cx[k], floor+verify.BackwardError*c.at.RowTerms[k]; {
		case g.Upper[k]-value <= rounding:
			c.active[k] = program.AtUpper
		case value-g.Lower[k] <= rounding:
			c.active[k] = program.AtLower
		}
	}
}

// seemTooLarge reports whether the largest multiplier of a row is far above the forces that the limits must balance,
// or above the least that the factors at hand can find.
func (c *Crossover) seemTooLarge(largest float64) bool {
	at, force := c.verifier.Evaluation(), 0.0
	for j, q := range c.scaling.Given.Q {
		force = numeric.Max(force, math.Abs(at.Px[j]+q))
	}
	if largest > worthShrinking*force && !c.program.Soft { // a penalty is a force too
		return true
	}
	if !c.isFactored() {
		return false
	}
	m, rhs := c.program.M, &c.system.RHS
	rhs.Clear()
	for i, a := range c.active[:m] {
		if holds(a) {
			rhs.Y[i] = c.point.Y[i] // then y + Δy = W·CΔx, which is the least that balances the same forces
		}
	}
	c.system.Solve(&c.step)
	asm.Axpy(1, c.point.Y[:m], c.step.Y[:m])
	return largest > worthShrinking*asm.MaxAbsProduct(c.step.Y[:m], c.scaling.Forward[:m])
}

// price returns the factor on δ of row i while the least multipliers are sought.
func (c *Crossover) price(i int) float64 {
	ratio := c.scaling.Forward[i] / c.priceUnit
	return max(leastPrice, mostPrice*min(1, ratio*ratio))
}

// findLeastMultipliers reports whether it found multipliers that are clearly smaller.
func (c *Crossover) findLeastMultipliers() bool {
	m := c.program.M
	for gain := float64(worthShrinking); ; gain = 2 { // once begun, any clear gain is worth having
		for k, a := range c.active {
			if holds(a) {
				c.point.Y[k] = 0
			}
		}
		if c.factor() != running {
			return false
		}
		c.residual()
		c.solve()
		if !(gain*asm.MaxAbsProduct(c.step.Y[:m], c.scaling.Forward[:m]) < c.largestY) {
			return false
		}
		// x is optimal, so a step in it is noise. A long one shows a limit that should not have been dropped.
		if asm.MaxAbs(c.step.X) < c.units.X {
			clear(c.step.X)
		} else {
			clear(c.step.Y)
		}
		c.pivoting.reset()
		if !c.changeAlongStep(1) {
			c.move(1)
			return true
		}
	}
}
