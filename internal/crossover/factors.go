package crossover

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

const (
	// proximal is where both proximal terms start, as a share of the ratio of the units.
	// They make every working set solvable, and pick the solution nearest to the start where there are many.
	proximal = 1e-9

	// curvedProximal is the same for a guess on a curved problem. Two steps then leave no trace of the terms.
	// δ takes it only beside a diagonal P, whose variables are eliminated first. Otherwise δ may be a pivot, and costs its digits.
	curvedProximal = 1e-11

	// leastStiffness, over δ, keeps an active limit that many times stiffer than P, however large some x is.
	leastStiffness = 1e-5

	// boundStiffness makes an active bound exact. Its weight only touches the diagonal, so costs no accuracy.
	boundStiffness = 1e30

	// likeUnits is the factor by which the ratio of the units may move before the weights follow it.
	likeUnits = 16
)

// factors describes the last factorization of a crossover. A later one on the same working set need not repeat it.
type factors struct {
	version    int     // of the system just after it
	ratio      float64 // of the units
	rho, delta float64
}

func (c *Crossover) isFactored() bool { return c.factors.version == c.system.Version() }

// factor readies the Newton equations of the working set, and evaluates the point.
func (c *Crossover) factor() Outcome {
	if c.rounds >= c.budget.Rounds {
		return GaveUp
	}
	if c.deadline.Passed() {
		return Interrupted
	}
	c.system.SetPrecise(c.precise)
	f, ratio := &c.factors, c.units.Y/c.units.X
	same := c.isFactored() && f.rho == c.rho && f.delta == c.delta && ratio < likeUnits*f.ratio && f.ratio < likeUnits*ratio
	if !same {
		*f = factors{ratio: ratio, rho: c.rho, delta: c.delta}
	}
	switch changed := c.weigh(); {
	case same && len(changed) == 0:
	case same && c.system.Update(changed):
		f.version = c.system.Version()
	default:
		f.version = 0
		numeric.Fill(c.system.Rho, c.rho*f.ratio)
		if !c.system.Factor() {
			return c.failedFactorization()
		}
		f.version = c.system.Version()
	}
	c.ready, c.steps = true, 0
	c.rounds++
	c.evaluate()
	return running
}

func (c *Crossover) failedFactorization() Outcome {
	if c.system.Interrupted() {
		return Interrupted
	}
	return GaveUp
}

// weigh gives each constraint the weight of its activity, and lists those that had another before.
// It also sets what the working set fixes: the multipliers of the inactive constraints, and x on the active bounds.
func (c *Crossover) weigh() (changed []int32) {
	n, rows := len(c.active), c.program.M
	weights, y := c.system.Weights[:n], c.point.Y[:n]
	hard := max(c.factors.ratio, leastStiffness*c.scaling.Curvature) / c.delta
	changed = c.failing[:0]
	for k, a := range c.active {
		// Most constraints are as they were, and are not worth a call.
		if a == program.Inactive && weights[k] == 0 && y[k] == 0 || a == program.Equality && k < rows && weights[k] == hard && c.priceUnit == 0 {
			continue
		}
		if weight := c.impose(k, hard); weight != weights[k] {
			weights[k], changed = weight, append(changed, int32(k))
		}
	}
	return changed
}

// impose sets what the activity of constraint k fixes, and returns its weight.
func (c *Crossover) impose(k int, hard float64) float64 {
	g, a := c.program, c.active[k]
	switch {
	case a == program.Inactive:
		c.fix(&c.point.Y[k], &c.low.Y[k], 0)
		return 0
	case program.GivesWay(a) && c.penalty(k).Quadratic == 0:
		c.fix(&c.point.Y[k], &c.low.Y[k], c.linearForce(k))
		return 0
	case program.GivesWay(a):
		return 1 / (1/c.penalty(k).Quadratic + 1/hard)
	case k >= g.M:
		c.fix(&c.point.X[k-g.M], &c.low.X[k-g.M], g.ActiveLimit(k, a))
		return boundStiffness * hard
	case c.priceUnit > 0:
		return hard / c.price(k)
	}
	return hard
}

// fix gives an entry of the point, with its low part, an exact value.
func (c *Crossover) fix(high, low *float64, value float64) {
	c.multiplied = c.multiplied && *high == value
	*high, *low = value, 0
}
