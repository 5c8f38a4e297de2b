package crossover

import (
	"math"
	"slices"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

const (
	// stepNoise is the share of a step's largest entry that rounding and the proximal terms may have put into any other.
	stepNoise = 1e-6

	// A step of more than longStep units runs along a singular direction, so only its first failure means anything.
	longStep = 10

	// fewFailures, and one in hopelessShare of the constraints, is the most that a hasty crossover goes on with.
	fewFailures, hopelessShare = 16, 10

	// curvedPatience is how many steps in a row may fail to improve before the changes are made fewer, on a curved problem.
	// Along a horizon each change often calls for one at the next stage, which is progress that the count does not show.
	curvedPatience = 3
)

// pivoting decides how many changes to make at once. It makes all that a step calls for while the failures become
// fewer or the steps shorter. Otherwise it halves their number each time, as block pivoting does, down to one.
type pivoting struct {
	fewest   int     // failures of any step
	shortest float64 // step, as a share of the units
	batch    int
	patience int  // the steps in a row that may be no better before the batch is halved
	idle     int  // the steps in a row that were no better
	hopeless bool // the last step showed that the guess is far off

	last    int  // the constraint that changed last
	cycling bool // a single change has undone the one before, so limits are released only where the steps have converged
}

func (p *pivoting) reset() {
	*p = pivoting{fewest: math.MaxInt, shortest: math.Inf(1), batch: math.MaxInt, last: -1}
}

// allow takes note of a step, and returns how many of the wanted changes to make.
func (p *pivoting) allow(failures, wanted int, length float64) int {
	switch {
	case length > 0 && 4*length < p.shortest:
		p.fewest, p.idle, p.shortest, p.batch = failures, 0, length, math.MaxInt
	case failures < p.fewest:
		p.fewest, p.idle = failures, 0
	case p.idle < p.patience:
		p.idle++
	default:
		p.idle, p.batch = p.idle+1, max(1, min(p.batch, wanted)/2)
	}
	return min(wanted, p.batch)
}

// judgeChange gives up if the budget is hasty and the working set is not coming right.
func (c *Crossover) judgeChange() Outcome {
	if c.budget.Hasty && (c.idle > c.patience+1 || c.hopeless) {
		return GaveUp
	}
	return running
}

// changeAtPoint changes the working set where it fails at the point by more than noise, and reports whether it does.
func (c *Crossover) changeAtPoint(noise scaling.Units) bool {
	c.step.Clear()
	clear(c.moves)
	return c.change(0, noise, 0)
}

// changeAlongStep is changeAtPoint for the way to a multiple of the step. The point moves to the first failure.
func (c *Crossover) changeAlongStep(reach float64) bool {
	g := c.program
	if asm.CountNonzeros(c.system.Weights[:g.M]) < g.M { // a row with a weight fails only by its multiplier
		g.A.MulVec(c.moves[:g.M], c.step.X)
	}
	copy(c.moves[g.M:], c.step.X)
	x, y, floor := reach*asm.MaxAbs(c.step.X), reach*asm.MaxAbs(c.step.Y), c.floor()
	length := x/c.units.X + y/max(c.units.Y, asm.MaxAbs(c.point.Y))
	if reach > 1 {
		length = math.Inf(1)
	}
	return c.change(reach, scaling.Units{X: floor.X + stepNoise*x, Y: floor.Y + stepNoise*y}, length)
}

// change makes the changes for the earliest failures of a step of the given length.
func (c *Crossover) change(reach float64, noise scaling.Units, length float64) bool {
	shares, failing := c.findFailures(reach, noise)
	if len(failing) == 0 {
		return false
	}
	slices.Sort(shares)
	count := len(failing)
	for length > longStep && shares[count-1] > shares[0]*(1+stepNoise) {
		count--
	}
	for c.isShrinking() && shares[count-1] > shares[0]+stepNoise { // x is optimal, so it can need only limits that it lies on
		count--
	}
	c.hopeless = len(failing) > fewFailures && (length > longStep || len(failing) > fewFailures+len(c.active)/hopelessShare)
	count = c.allow(len(failing), count, length)
	if c.goesOneByOne() {
		count = 1
	}
	latest := shares[count-1]
	ties := count - slices.Index(shares, latest)
	for _, k := range failing {
		side, share := c.failure(int(k), reach, noise)
		if share == latest {
			ties--
		}
		if share < latest || share == latest && ties >= 0 {
			c.active[k] = c.nextActivity(int(k), side)
			c.cycling, c.last = c.cycling || count == 1 && int(k) == c.last, int(k)
		}
	}
	c.ready = false
	c.move(shares[0])
	return true
}

// goesOneByOne reports whether the budget is enough for single changes. They keep the point within its limits, which is surer.
func (c *Crossover) goesOneByOne() bool {
	return !c.budget.Hasty && !c.isShrinking() && 2*c.budget.Rounds >= len(c.active)
}

// findFailures returns the constraints at which the working set fails, and the multiples of the step at which they do.
func (c *Crossover) findFailures(reach float64, noise scaling.Units) (shares []float64, failing []int32) {
	shares, failing = c.shares[:0], c.failing[:0]
	for k := 0; ; k++ {
		if k = c.skipHolding(k, reach); k == len(c.active) {
			return shares, failing
		}
		if side, share := c.failure(k, reach, noise); side != 0 {
			shares, failing = append(shares, share), append(failing, int32(k))
		}
	}
}

// skipHolding returns the first constraint from k on that does not plainly hold after a multiple of the step.
// Most do, and a loop with no call in it passes them several times as fast.
func (c *Crossover) skipHolding(k int, reach float64) int {
	g, active := c.program, c.active
	n := len(active)
	cx, moves, lower, upper, y, dy := c.at.Cx[:n], c.moves[:n], g.Lower[:n], g.Upper[:n], c.point.Y[:n], c.step.Y[:n]
	for ; uint(k) < uint(n); k++ {
		switch a := active[k]; {
		case a == program.Inactive:
			if value := cx[k] + reach*moves[k]; !(value >= lower[k] && value <= upper[k]) {
				return k
			}
		case g.HasSoftLimit(k), a != program.Equality && hasWrongSign(a, y[k]+reach*dy[k]):
			return k
		}
	}
	return n
}

// failure returns the side on which constraint k is out of its range after a multiple of the step, or 0,
// and the multiple at which it got there. noise is what the step may be wrong by.
func (c *Crossover) failure(k int, reach float64, noise scaling.Units) (side, share float64) {
	low, high, multiplier := c.freeRange(k)
	if multiplier && c.cycling && reach == 1 {
		return 0, 0
	}
	now, move, allowed := c.at.Cx[k], c.moves[k], noise.X
	if multiplier {
		now, move, allowed = c.point.Y[k], c.step.Y[k], noise.Y
	}
	side, end := 1.0, high
	if now+reach*move < low {
		side, end = -1, low
	}
	excess := side * (now + reach*move - end)
	if !(excess > allowed) || !(excess > allowed+c.rounding(k, multiplier, end)) {
		return 0, 0
	}
	if share = (end - now) / move; !(share > 0 && share <= reach) { // it had failed before the step
		share = 0
	}
	return side, share
}

// rounding returns by how much the free number of constraint k may pass the given end of its range.
func (c *Crossover) rounding(k int, multiplier bool, end float64) float64 {
	switch excused := c.verifier.Excused(); {
	case multiplier && end != 0:
		return accuracy * math.Abs(end)
	case multiplier:
		return accuracy * c.at.MultiplierTerms(c.program, k) / 2
	case excused != nil:
		return accuracy*c.at.RowTerms[k] + excused.Y[k]*c.scaling.Forward[k]
	}
	return accuracy * c.at.RowTerms[k]
}
