package crossover

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/twofold"
	"github.com/goqp/goqp/internal/verify"
)

const (
	// accuracy is the share of its terms by which an equation may miss: half of what the verifier allows.
	accuracy = verify.BackwardError / 2

	// nearRounding is the share of the units below which the large equations miss only by their rounding.
	nearRounding = 1e-14

	// maxSteps bounds the steps between two stalls.
	maxSteps = 24
)

func (c *Crossover) multiply() {
	c.at.MultiplyWithTerms(c.program, &c.point)
	c.multiplied = true
}

// evaluate sets the products at the point, and the terms that count in each equation.
func (c *Crossover) evaluate() {
	g := c.program
	if !c.multiplied {
		c.multiply()
	}
	c.multiplied, c.at.PenaltyForce = false, 0
	for k := 0; g.Soft && k < len(c.active); k++ {
		if !program.GivesWay(c.active[k]) {
			continue
		}
		c.at.PenaltyForce = max(c.at.PenaltyForce, math.Abs(c.point.Y[k]))
		if c.penalty(k).Quadratic > 0 {
			c.at.RowTerms[k] += math.Abs(c.point.Y[k]) / c.penalty(k).Quadratic
		}
	}
	if c.compensated && c.at.MayCancel() {
		c.discount()
	}
}

// discount takes the multipliers that cancel one another out of the terms, and reports whether there were any.
func (c *Crossover) discount() bool {
	return c.at.Discount(c.at.ColumnTerms, c.program, c.point.Y[c.program.M:], nil, asm.MaxAbs(c.point.X))
}

// compensate takes the point and its residuals into twice the precision, where refinement adds no noise of its own.
func (c *Crossover) compensate() {
	if !c.compensated {
		c.low.Clear()
	}
	c.compensated, c.steps = true, 0
	c.evaluate()
}

// floor returns what any row, and any entry of Px + q + Cᵀy, may miss by whatever its terms.
func (c *Crossover) floor() scaling.Units {
	const margin = 8          // below the verifier's floor, which counts a row's entries where these only average 1
	if c.program == &c.cone { // a proof is cleaned of small entries, so it needs only the large ones right
		return c.units.Times(accuracy)
	}
	x := numeric.Max(numeric.Epsilon*c.scaling.Sizes.X, asm.MaxAbs(c.point.X))
	size := scaling.Units{X: x, Y: verify.CountedForce(c.scaling, c.at.LargestColumnTerms, x)}
	return size.Times(verify.Vanishing / margin)
}

// residual sets the right-hand side of the next step, without its weights. It returns the most by which an active limit,
// and an entry of Px + q + Cᵀy, misses the accuracy, and the larger of the two as a share of the units.
func (c *Crossover) residual() (excess scaling.Units, size float64) {
	g, at, rhs := c.program, &c.at, &c.system.RHS
	if c.compensated {
		at.CompensateWithLowParts(g, &c.point, &c.low, rhs)
		copy(rhs.X, at.Descent)
	} else {
		asm.MeasureDual(rhs.X, c.point.X, at.Px, g.Q, at.Aty, c.point.Y[g.M:])
	}
	c.setMisses(rhs.Y)
	if c.compensated {
		for i, low := range at.RowLow {
			if holds(c.active[i]) {
				rhs.Y[i] -= low
			}
		}
	}
	if excused := c.verifier.Excused(); excused != nil {
		dropExcused(rhs.X, excused.X, c.scaling.UnitsOfX())
		dropExcused(rhs.Y[:g.M], excused.Y, c.scaling.Forward)
	}
	floor := c.floor()
	excess = scaling.Units{X: excessOver(rhs.Y, at.RowTerms, floor.X), Y: excessOver(rhs.X, at.ColumnTerms, floor.Y)}
	size = max(excess.X/c.units.X, excess.Y/c.units.Y)
	if size > 0 && size < nearRounding && !c.compensated { // correcting that rounding would keep disturbing the small equations
		dropRounding(rhs.X, at.ColumnTerms)
		dropRounding(rhs.Y, at.RowTerms)
	}
	return excess, size
}

// setMisses sets how far each active constraint is from its limit, or from where its multiplier puts it if it gives way.
func (c *Crossover) setMisses(misses []float64) {
	active := c.active
	if !c.program.Soft { // x lies on its active bounds
		active = active[:c.program.M]
		clear(misses[c.program.M:])
	}
	n := len(active)
	misses, cx, lower, upper := misses[:n], c.at.Cx[:n], c.program.Lower[:n], c.program.Upper[:n]
	for k, a := range active {
		switch a {
		case program.Inactive:
			misses[k] = 0
		case program.Equality, program.AtUpper:
			misses[k] = upper[k] - cx[k]
		case program.AtLower:
			misses[k] = lower[k] - cx[k]
		default:
			misses[k] = 0
			if quadratic := c.penalty(k).Quadratic; quadratic > 0 {
				misses[k] = (c.program.ActiveLimit(k, a) - cx[k]) + (c.point.Y[k]-c.linearForce(k))/quadratic
			}
		}
	}
}

// excessOver returns the largest residual that is past both the accuracy and the floor, or 0.
func excessOver(residuals, terms []float64, floor float64) float64 {
	if largest := asm.DualExcess(accuracy, residuals, terms); !(largest <= floor) {
		return largest
	}
	return 0
}

func dropRounding(residuals, terms []float64) {
	for i, r := range residuals {
		if math.Abs(r) <= accuracy*terms[i] {
			residuals[i] = 0
		}
	}
}

func dropExcused(residuals, excused, units []float64) {
	for i, r := range residuals {
		if math.Abs(r) <= excused[i]*units[i] {
			residuals[i] = 0
		}
	}
}

// solve sets the step for the residuals in the right-hand side.
func (c *Crossover) solve() {
	rhs := &c.system.RHS
	asm.Mul(rhs.Y, rhs.Y, c.system.Weights)
	c.system.Solve(&c.step)
	bounds := c.active[c.program.M:]
	dx := c.step.X[:len(bounds)]
	for j, a := range bounds {
		if holds(a) {
			dx[j] = 0
		}
	}
}

// move adds a multiple of the step to the point, and evaluates that unless the next factorization will.
func (c *Crossover) move(share float64) {
	if c.compensated {
		addCompensated(c.point.X, c.low.X, share, c.step.X)
		addCompensated(c.point.Y, c.low.Y, share, c.step.Y)
	} else {
		c.point.Add(share, &c.step)
	}
	if c.ready {
		c.evaluate()
	}
}

func addCompensated(high, low []float64, share float64, step []float64) {
	for i, v := range high {
		sum := twofold.Sum(v, low[i]+share*step[i])
		high[i], low[i] = sum.High, sum.Low
	}
}

func (c *Crossover) countStep(size float64) {
	c.steps, c.before = c.steps+1, [2]float64{c.before[1], size}
}

// hasSurelyConverged reports whether the step in hand leaves no error to speak of, if it gains as much as the first did.
func (c *Crossover) hasSurelyConverged() bool {
	const noError = 1e-19 // of the units: below the rounding of all but the smallest equations
	return c.steps == 2 && !c.compensated && c.before[1]*c.before[1] < noError*c.before[0]
}

// hasStalled reports whether the error has failed to halve: in the last step, or in two if they are compensated.
// The first step does not count, as it starts from any point.
func (c *Crossover) hasStalled(size float64) bool {
	if c.compensated {
		return c.steps > 2 && !(2*size < c.before[0]) || c.steps >= maxSteps
	}
	return c.steps > 1 && !(2*size < c.before[1]) || c.steps >= maxSteps
}
