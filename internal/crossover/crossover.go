// Package crossover goes from a guess at the active limits of a scaled program to its exact optimum.
// It holds a working set as equalities, takes proximal Newton steps on them, and changes the set where
// a step leaves the limits or gives a multiplier the wrong sign. docs/finish.md has the method.
//
// On the recession cone, the same steps turn a diverging iterate into a certificate or a ray.
package crossover

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A Crossover overwrites the factors of its system, and offers what it finds to the verifier.
type Crossover struct {
	scaling  *scaling.Scaling
	system   *kkt.System
	verifier *verify.Verifier
	deadline *deadline.Deadline

	// These outlast a call of Run, so that the next can go on.
	program *program.Program // the scaled one, or cone
	point   program.Point
	low     program.Point // what the point has beyond float64, once it is compensated
	active  []program.Activity
	factors factors
	progress

	step      program.Point
	at        program.Evaluation // of the point
	moves     []float64          // C times the step
	shares    []float64          // of the step, at which the working set fails
	failing   []int32            // the constraints at which it does
	candidate program.Point      // the point in the caller's units
	cone      program.Program
	variants  program.Variants
}

// progress is how far a crossover has come since its start.
type progress struct {
	units      scaling.Units
	rho, delta float64 // the proximal terms, as shares of the ratio of the units
	budget     Budget
	rounds     int // the working sets that have been solved on

	precise     bool // the factors are in twice the precision
	compensated bool // the point and its residuals are
	ready       bool // the system's weights are those of the working set
	multiplied  bool // the products are those of the point, which has not been evaluated yet

	steps    int        // since the last stall or factorization
	before   [2]float64 // the errors before the last two steps
	refusals int        // by the verifier

	mayOfferUnseen bool // the start was a guess, so one evaluation is much of the work

	pivoting
	shrinking
}

// A Budget says how long to try.
type Budget struct {
	Rounds int // the most working sets to solve on
	// Hasty gives up where the iteration would get on faster: when the failures do not become fewer,
	// or the factors would need twice the precision.
	Hasty bool
	// Curved says that the cost seems to curve up wherever the equalities let x move, so that few working sets are singular.
	Curved bool
}

// An Outcome is how Run ended.
type Outcome int

// The outcomes.
const (
	running  Outcome = iota
	Accepted         // the verifier has taken an optimum, a certificate or a ray
	GaveUp
	Interrupted // the deadline has passed, and Run may be called again
)

// maxRefusals is for a point that only rounding keeps from passing. A compensated step follows each.
const maxRefusals = 4

// Carve takes the room that is the crossover's alone.
func (c *Crossover) Carve(scaled *scaling.Scaling, system *kkt.System, v *verify.Verifier, d *deadline.Deadline, room *arena.Arena) {
	c.scaling, c.system, c.verifier, c.deadline = scaled, system, v, d
	c.active = room.Ints(scaled.Given.M + scaled.Given.N)
}

// CarvePoint takes the room that lasts from a start until Run has ended other than by an interruption.
func (c *Crossover) CarvePoint(room *arena.Arena) {
	n, m := c.scaling.Given.N, c.scaling.Given.M
	c.point.Carve(n, m, room)
	c.low.Carve(n, m, room)
}

// CarveScratch takes the room that holds nothing between calls.
func (c *Crossover) CarveScratch(room *arena.Arena) {
	n, m := c.scaling.Given.N, c.scaling.Given.M
	c.step.Carve(n, m, room)
	c.candidate.Carve(n, m, room)
	c.moves, c.shares, c.failing = room.Floats(m+n), room.Floats(m+n), room.Ints(m+n)
	c.variants.Carve(n, m, room)
}

// CarveEvaluation takes more such room, which may be the verifier's scratch: the point is evaluated again after each offer.
func (c *Crossover) CarveEvaluation(room *arena.Arena) {
	c.at.Carve(c.scaling.Given.N, c.scaling.Given.M, room)
}

// Start sets the scaled iterate and the working set to begin with. u holds the sizes of x and y there.
func (c *Crossover) Start(pt *program.Point, active []program.Activity, u scaling.Units, budget Budget) {
	c.point.Set(pt)
	copy(c.active, active)
	c.begin(&c.scaling.Scaled, u, budget)
	c.mayShrink = true
}

// StartFromGuess is Start from a point in the caller's units, such as the last optimum, or from zero if that is nil.
// The working set is that of its multipliers.
func (c *Crossover) StartFromGuess(guess *program.Point, budget Budget) {
	c.begin(&c.scaling.Scaled, c.scaling.Sizes, budget)
	if guess == nil {
		c.point.Clear()
	} else {
		c.scaling.Scale(&c.point, guess)
		c.multiply()
		c.mayOfferUnseen = true
		c.units.X = numeric.Max(c.units.X, asm.MaxAbs(c.point.X))
		c.units.Y = scaling.Force(&c.at.Products, numeric.Max(c.units.Y, asm.MaxAbs(c.point.Y)))
	}
	c.activateMultipliers(program.Negligible * c.units.Y)
	if budget.Curved {
		c.rho, c.patience = curvedProximal, curvedPatience
	}
	if p := &c.program.P; budget.Curved && p.Entries() == p.Rows && c.verifier.Convexity.Level() == convexity.Definite {
		c.delta = curvedProximal
	}
}

func (c *Crossover) begin(g *program.Program, u scaling.Units, budget Budget) {
	c.program = g
	c.progress = progress{units: u, rho: proximal, delta: proximal, budget: budget, precise: c.system.Precise()}
	c.pivoting.reset()
}

// Rounds returns the working sets that have been solved on since the start.
func (c *Crossover) Rounds() int { return c.rounds }

// Run goes on until the verifier accepts something, the budget is spent or the deadline passes.
// It leaves the system in the precision that it found.
func (c *Crossover) Run() Outcome {
	precise, outcome := c.system.Precise(), running
	c.system.SetPrecise(c.precise)
	if c.ready {
		c.evaluate()
	}
	for outcome == running {
		outcome = c.advance()
	}
	c.system.SetPrecise(precise)
	c.multiplied = false
	if c.isShrinking() {
		return Accepted
	}
	return outcome
}

// advance does the next piece of work.
func (c *Crossover) advance() Outcome {
	if !c.ready {
		return c.factor()
	}
	excess, size := c.residual()
	switch {
	case !numeric.Finite(size):
		return GaveUp
	case size == 0 && (c.steps > 0 || c.refusals == 0):
		return c.conclude()
	case size < nearRounding && !c.compensated && c.hasStalled(size): // the verifier allows twice what is aimed at
		return c.conclude()
	case c.deadline.Passed():
		return Interrupted
	case !c.isFactored(): // a test of convexity has taken the factors
		return c.factor()
	case c.hasStalled(size) && c.system.Updated(): // the updates may be to blame
		c.factors.version = 0
		return c.factor()
	case c.hasStalled(size):
		return c.overcome(excess)
	}
	// The first step on new factors is the long one, so only that is searched for failures.
	c.solve()
	c.countStep(size)
	c.deadline.Progress()
	if c.steps == 1 && c.changeAlongStep(1) {
		return c.judgeChange()
	}
	if c.mayOfferUnseen && c.hasSurelyConverged() {
		return c.offerUnseen()
	}
	c.move(1)
	return running
}

// offerUnseen takes the step, and offers the point without evaluating it, since the verifier does that too.
// After a refusal the steps start over, and take no such risk again.
func (c *Crossover) offerUnseen() Outcome {
	c.point.Add(1, &c.step)
	c.mayOfferUnseen = false
	if c.offer() || c.verifier.Claim() != verify.Nothing {
		return Accepted
	}
	c.steps = 0
	c.evaluate()
	return running
}

// conclude takes a point that meets the equations of its working set. It offers that, unless the set fails there.
func (c *Crossover) conclude() Outcome {
	if c.changeAtPoint(c.floor()) {
		return c.judgeChange()
	}
	cancels := !c.compensated && c.at.MayCancel() && c.discount()
	switch {
	case !cancels && c.offer():
		return c.shrinkMultipliers()
	case c.verifier.Claim() != verify.Nothing && !c.isShrinking():
		return Accepted
	case c.deadline.Passed():
		return Interrupted
	case c.refusals == maxRefusals:
		return GaveUp
	}
	c.refusals++
	if c.verifier.Settled() != nil { // no later iterate would make a better start
		c.budget.Hasty = false
	}
	c.compensate()
	return running
}

// offer takes the rounding out of the point's zeros, signs and bounds, and hands it to the verifier.
func (c *Crossover) offer() bool {
	floor := c.floor()
	zero := numeric.Epsilon * numeric.Min(floor.X, floor.Y/c.scaling.Curvature) // no equation can tell
	asm.CopyAbove(c.point.X, c.point.X, zero)
	c.program.Clamp(c.point.X)
	for k, y := range c.point.Y {
		if y != 0 && (hasWrongSign(c.active[k], y) || math.Abs(y) < numeric.Epsilon*floor.Y) {
			c.point.Y[k], c.low.Y[k] = 0, 0
		}
	}
	if !c.compensated {
		return c.verifier.Optimum(c.unscaled(), nil)
	}
	low := program.Point{X: c.step.X, Y: c.moves}
	asm.Mul(low.X, c.low.X, c.scaling.UnitsOfX())
	asm.Mul(low.Y, c.low.Y, c.scaling.Forward)
	for j, x := range c.point.X {
		if math.Abs(c.low.X[j]) > numeric.Epsilon*math.Abs(x) { // it was that of an entry that has just been cleaned
			low.X[j] = 0
		}
	}
	return c.verifier.Optimum(c.unscaled(), &low)
}

func (c *Crossover) unscaled() *program.Point {
	c.scaling.Unscale(&c.candidate, &c.point)
	c.scaling.Given.Clamp(c.candidate.X)
	return &c.candidate
}
