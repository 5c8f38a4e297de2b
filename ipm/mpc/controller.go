package mpc

import "github.com/goqp/goqp/ipm"

// A Controller plans for problems of one shape, in memory that it takes once.
// It must not be copied or used by two goroutines at a time.
type Controller struct {
	form      Form
	budget    budget
	model     model
	regulator regulator
	condensed condensed
	sparse    sparse

	now     point // this tick's outcome
	guess   point // the last tick's, moved on by a stage; its status is 0 before the first
	planned int   // the stages of the guess that a solver planned

	answered Form      // in which the last tick was
	path     []float64 // the memory behind the plan, which the caller may write to
	limits   []Limit
	plan     Plan
	rates    [2][]float64 // room for Gain
}

var (
	errNoController = invalid("the controller was not made by New")
	errNilProblem   = invalid("the problem is nil")
)

// New checks p, and returns a controller for problems of its shape: the horizon, the sizes, the number of outputs at
// each stage, and whether any stage has an S, and any an RRate or a Rate. The settings apply to each tick as a whole.
func New(p *Problem, form Form, settings ipm.Settings) (*Controller, error) {
	switch {
	case p == nil:
		return nil, errNilProblem
	case form != Auto && form != Condensed && form != Sparse:
		return nil, invalid("the form is " + form.String() + ", want Auto, Condensed or Sparse")
	}
	workspace := workspaceLimit(&settings)
	l, err := newLayout(p, workspace)
	if err != nil {
		return nil, err
	}
	c := &Controller{form: form, budget: newBudget(settings)}
	c.model.allocate(l)
	if err := firstError(c.model.load(p), validateVector("LastInput", p.LastInput, l.nu)); err != nil {
		return nil, err
	}
	solverBytes, err := c.sparse.allocate(&c.model, settings)
	if err != nil {
		return nil, err
	}
	spare := workspace - l.bytes - solverBytes
	if spare < 0 {
		return nil, tooLarge(l.horizon, workspace)
	}
	c.regulator.allocate(&c.model)
	if form != Sparse {
		if err := c.condensed.allocate(&c.regulator, form, spare); err != nil {
			return nil, err
		}
	}
	c.now.allocate(&l)
	c.guess.allocate(&l)
	c.path, c.limits = make([]float64, l.pathEnd()), make([]Limit, 0, l.limitsEnd())
	c.rates = [2][]float64{make([]float64, l.limitsEnd()), make([]float64, l.limitsEnd())}
	return c, nil
}

// SetSettings changes the settings for the ticks that follow, as [ipm.Solver.SetSettings] does.
func (c *Controller) SetSettings(settings ipm.Settings) error {
	if c == nil || c.path == nil {
		return errNoController
	}
	if err := c.sparse.solver.SetSettings(settings); err != nil {
		return err
	}
	c.budget.settings = settings
	return nil
}

// Step plans from the measured state x. It notices by itself what has changed in p, and starts from the last plan.
//
// The error is nil only for an optimum. For invalid input the plan is nil, the error names the stage and the field,
// and the controller stays usable. Any other error is an [ipm.Status]. The plan then follows the best that is known,
// and its inputs lie within their hard limits, and within those of their rates where both can hold.
func (c *Controller) Step(p *Problem, x []float64) (*Plan, error) {
	if err := c.load(p, x); err != nil {
		return nil, err
	}
	if err := c.solve(); err != nil {
		return nil, err
	}
	c.completePath()
	c.publish()
	c.moveOn()
	return &c.plan, statusErrors[c.now.status]
}

// statusErrors holds each status as an error, so that returning one never allocates.
var statusErrors = [...]error{
	ipm.Infeasible: ipm.Infeasible, ipm.Unbounded: ipm.Unbounded, ipm.Nonconvex: ipm.Nonconvex, ipm.Inaccurate: ipm.Inaccurate,
	ipm.IterationLimit: ipm.IterationLimit, ipm.TimeLimit: ipm.TimeLimit, ipm.NumericalFailure: ipm.NumericalFailure, ipm.Stopped: ipm.Stopped,
}

func (c *Controller) load(p *Problem, x []float64) error {
	if c == nil || c.path == nil {
		return errNoController
	}
	c.now.status = 0
	switch {
	case p == nil:
		return errNilProblem
	case len(x) != c.model.nx:
		return wrongLength("x", len(x), c.model.nx)
	}
	c.budget.open()
	m := &c.model
	if err := firstError(validateVector("x", x, m.nx), validateVector("LastInput", p.LastInput, m.nu), m.load(p)); err != nil {
		return err
	}
	lastInput := p.LastInput
	if len(lastInput) == 0 {
		lastInput = c.guess.values
	}
	m.start(lastInput, x)
	return nil
}

// solve tries the condensed form first, unless the sparse one is to go on with interrupted work.
func (c *Controller) solve() error {
	wasSparse, start := c.answered == Sparse, &c.guess
	goesOn := wasSparse && isInterruption(c.guess.status) && c.sparse.isCurrent()
	if c.form != Sparse && !goesOn {
		var answered bool
		if answered, start = c.condensed.solve(&c.now, &c.guess, &c.budget); answered {
			c.answered = Condensed
			return nil
		}
	}
	c.answered = Sparse
	return c.sparse.solve(&c.now, start, wasSparse, &c.budget)
}

// completePath makes the inputs fit to apply, whatever the outcome.
func (c *Controller) completePath() {
	pt := &c.now
	switch {
	case pt.status == ipm.Optimal:
		c.model.holdRates(pt)
		c.model.clampInput(pt.values, 0)
	case pt.hasValues():
		c.regulator.follow(pt.values, pt.values, c.model.horizon)
	default:
		c.regulator.follow(pt.values, c.guess.values, c.planned)
	}
}

// moveOn makes this tick's plan, shifted by a stage, the guess for the next. A proof is no guess at the multipliers.
func (c *Controller) moveOn() {
	pt, guess := &c.now, &c.guess
	copy(guess.values, pt.values[:c.model.pathEnd()])
	if pt.hasValues() {
		copy(guess.y, pt.y)
		guess.reach, c.planned = pt.reach, c.model.horizon
	}
	c.model.shift(guess.values)
	c.model.shift(guess.y)
	guess.status, guess.reach, c.planned = pt.status, max(0, guess.reach-1), max(0, c.planned-1)
}
