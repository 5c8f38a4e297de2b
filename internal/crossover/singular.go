package crossover

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// Where the equations of a working set are singular and have no solution, the proximal steps drift:
// y along a direction with Cᵀy = 0, or x along one in which the cost does not curve up.
// Where they are nearly singular, the steps crawl along it.

const (
	// proximalFactor divides a proximal term that holds a residual back.
	proximalFactor = 1e4

	// singularReach is the multiple of a step from which its direction is taken for singular.
	singularReach = 1e6

	// farthest is the multiple of a step that is taken for the whole of its direction.
	farthest = 1e100
)

// overcome removes what keeps the steps from converging: a failure of the working set that lies ahead,
// data that no point can meet, proximal terms that are too large, or the rounding of the factors.
func (c *Crossover) overcome(excess scaling.Units) Outcome {
	rows := excess.X/c.units.X > excess.Y/c.units.Y // the rows miss, and not the slopes
	c.solve()
	c.steps = 0
	d := c.isolateDrift(rows, excess)
	singular := d.reach > singularReach
	switch {
	case (singular || d.proximal) && !d.slight && c.changeAlongStep(d.reach):
		return c.judgeChange()
	case !c.compensated:
		c.compensate()
		return running
	}
	if singular || d.slight {
		if outcome, explained := c.offerDrift(rows, excess); explained {
			return outcome
		}
		c.evaluate()
	}
	if singular && d.slight && c.changeAlongStep(d.reach) || c.changeAtPoint(c.floor()) {
		return c.judgeChange()
	}
	c.ready = false
	switch {
	case !d.proximal && !c.precise && c.budget.Hasty:
		return GaveUp
	case !d.proximal && !c.precise:
		c.precise, c.rho, c.delta = true, min(c.rho, kkt.PreciseProximal), min(c.delta, kkt.PreciseProximal)
	case rows:
		c.delta /= proximalFactor
	default:
		c.rho /= proximalFactor
	}
	if min(c.rho, c.delta) < kkt.LeastPreciseProximal {
		return GaveUp
	}
	return running
}

// A drift describes the step from a point at which refinement has stalled.
type drift struct {
	reach    float64 // the multiple of it at which the cost, or its dual, is best
	proximal bool    // a proximal term is what holds it back, and not the rounding of the factors
	slight   bool    // what drives it may be the rounding of the data
}

// isolateDrift keeps the part of the step that drifts, Δy if the rows miss and otherwise Δx, and describes it.
func (c *Crossover) isolateDrift(rows bool, excess scaling.Units) drift {
	const within = 10 // what the next step leaves is not quite what the last one did
	g, d, system, work := c.program, &c.step, c.system, c.candidate.Y
	m := g.M
	g.MulC(c.moves, d.X)
	curvature := math.Abs(asm.Dot(c.moves[:m], d.Y[:m]))
	var gain, rounding, left float64
	if rows {
		asm.Mul(work[:m], system.RHS.Y[:m], system.Inverses[:m])
		gain = -asm.Dot(d.Y[:m], work[:m])
		rounding = c.units.X * numeric.SumAbs(d.Y)
		left = asm.MaxAbsProduct(d.Y[:m], system.Inverses[:m]) / excess.X
		clear(d.X)
	} else {
		g.P.MulVec(work[:g.N], d.X)
		curvature = max(0, curvature+asm.Dot(d.X, work[:g.N]))
		gain, rounding = asm.Dot(d.X, system.RHS.X), numeric.AbsDot(d.X, c.at.ColumnTerms)
		left = asm.MaxAbsProduct(d.X, system.Rho) / excess.Y
		clear(d.Y)
	}
	return drift{max(1, min(farthest, numeric.Ratio(max(0, gain), curvature))), within*left > 1, gain <= verify.TieError*rounding}
}

// offerDrift hands the verifier a direction that nothing stops: as a proof, or as the reason why no point can do better.
// A contradiction within the leeway is excused even where it could be proved.
func (c *Crossover) offerDrift(rows bool, excess scaling.Units) (outcome Outcome, explained bool) {
	v, s := c.verifier, c.scaling
	if !rows && v.Ray(c.step.X, s.UnitsOfX()) {
		return Accepted, true
	}
	pt := c.unscaled()
	if rows && v.ExcuseContradiction(pt, c.step.Y) || !rows && v.ExcuseSlope(pt, c.step.X) {
		c.evaluate()
		left, _ := c.residual()
		if rows && left.X < excess.X || !rows && left.Y < excess.Y {
			return running, true
		}
	}
	return Accepted, rows && v.Certificate(c.step.Y, s.Forward)
}
