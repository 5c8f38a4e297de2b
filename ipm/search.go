package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/crossover"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A search is one run of the safeguarded iteration, which looks in each iterate for something to prove.
type search struct {
	iteration *iteration
	monitor   *monitor
	best      *best
	scaling   *scaling.Scaling
	verifier  *verify.Verifier
	deadline  *deadline.Deadline
	crossover crossover.Crossover

	goal     goal
	variant  program.Program // what a run for another goal than the optimum solves
	variants program.Variants

	next      phase
	stuck     bool // the run ends if that fails
	allowance allowance
	forecast  forecast
	watch     watch
}

// A goal is what a run looks for. Most solves take one run, for the optimum.
// When that one leaves a doubt, the same loop settles it on a simpler problem.
type goal int

const (
	goalOptimum  goal = iota
	goalFeasible      // a feasible point, or else a Farkas certificate
	goalRay           // a ray, or else that there is none
)

// A phase is a piece of a run, between which the run can be interrupted.
type phase int

const (
	evaluating phase = iota
	examining
	crossing
	stepping
)

// aim readies a run, which then needs a start.
func (s *search) aim(g goal, may allowance) {
	s.goal, s.allowance, s.next, s.stuck = g, may, evaluating, false
	s.forecast.reset()
	s.watch.reset()
	s.useProgram()
}

func (s *search) useProgram() {
	scaled, sizes := &s.scaling.Scaled, s.scaling.Sizes
	switch s.goal {
	case goalOptimum:
		s.iteration.use(scaled, sizes, 0)
	case goalRay:
		s.variant = s.variants.Cone(*scaled)
		s.iteration.use(&s.variant, s.scaling.Guess(&s.variant), 0)
	case goalFeasible:
		s.variant = s.variants.WithoutQ(s.variants.HardOnly(*scaled))
		s.variant.P = program.Matrix{}
		sizes.X = scaling.Forced(&s.variant)
		s.iteration.use(&s.variant, sizes, elasticity*sizes.X/sizes.Y)
	}
}

// run goes on from where the run is.
func (s *search) run() ending {
	it, end := s.iteration, running
	it.system.Use(it.program) // a test of convexity may have come between two calls
	for end == running {
		switch {
		case s.next == evaluating:
			end = s.evaluate()
		case s.deadline.Passed():
			end = interrupted
		case s.next == examining:
			end = s.examine()
		case s.next == crossing:
			end = s.cross()
		case it.count >= s.monitor.settings.MaxIterations:
			end = interrupted
		case it.step():
			s.forecast.update(it)
			s.next = evaluating
			s.deadline.Progress()
		default:
			end = s.failedFactorization()
		}
	}
	return end
}

func (s *search) failedFactorization() ending {
	if s.iteration.system.Interrupted() {
		return interrupted
	}
	return brokeDown
}

func (s *search) evaluate() ending {
	it := s.iteration
	if !it.evaluate() {
		return brokeDown
	}
	s.monitor.observe(it)
	if s.goal == goalOptimum {
		s.best.consider(it, s.scaling)
	}
	s.next = examining
	return running
}

// examine looks for a proof in the iterate, and decides whether a crossover or a step comes next.
func (s *search) examine() ending {
	it := s.iteration
	if s.findProof() {
		return done
	}
	if s.deadline.Passed() { // a proof may have been cut short
		return interrupted
	}
	jammed := s.goal == goalOptimum && s.watch.isJammed(&it.iterate)
	if jammed && s.allowance.jams > 0 && !it.system.Lifted() {
		s.moveInside()
		jammed = false
	}
	s.next, s.stuck = stepping, s.watch.hasStalled(&it.iterate, it.guess) || jammed || it.steps >= s.allowance.steps
	if s.goal == goalOptimum && s.forecast.isDue(it, s.stuck) {
		force := max(scaling.Force(&it.products, it.units.Y), it.Dual, it.soft.force)
		s.crossover.Start(&it.point, s.forecast.active, scaling.Units{X: it.units.X, Y: force}, s.forecast.budget(it, s.stuck))
		s.next = crossing
	} else if s.stuck {
		return stalled
	}
	return running
}

// moveInside frees a jammed point. One that is near an optimum moves only in proportion to its distance.
func (s *search) moveInside() {
	const growth = 100 // each such factor costs about an iteration
	it, margin := s.iteration, float64(growth)
	if s.allowance.jams <= gentleJams { // the point has had room to grow, and more would drown the slopes in rounding
		margin = 1.0 / growth
	}
	if it.distance < near {
		margin *= it.distance
	}
	it.moveInsideBy(scaling.Units{X: asm.MaxAbs(it.point.X), Y: asm.MaxAbs(it.point.Y)}.Times(margin))
	it.evaluate()
	s.watch.reset()
	s.allowance.jams--
}

// findProof reports whether the verifier has accepted something of the iterate that ends the run.
func (s *search) findProof() bool {
	it := s.iteration
	switch {
	case s.goal == goalFeasible && s.isFeasible():
		return true
	case s.goal == goalRay && it.Dual <= verify.ProofMargin*it.Slope && s.verifier.NoRay(s.unscaled()):
		return true
	case s.goal == goalOptimum && s.isGoodEnough():
		return true
	case s.goal == goalOptimum && it.distance <= finalDistance:
		return false
	case s.goal != goalFeasible && it.steps > 0 && s.verifier.MayHaveRay() && s.crossover.FindRay(it.program, it.direction.X, &it.Residuals, it.guess):
		return true
	}
	return s.goal != goalRay && s.crossover.FindCertificate(it.program, it.point.Y, &it.products, &it.Residuals, it.guess)
}

// isGoodEnough offers an iterate that meets loose tolerances, once settling x has cost as much as getting there did.
// It also offers one at which P bends down, where settling would mean following noise to a corner.
func (s *search) isGoodEnough() bool {
	it, tolerances := s.iteration, s.verifier.Tolerances()
	loose := tolerances.AreLoose() && it.distance <= tolerances.Looser()
	if loose && s.forecast.toleranceMet == 0 {
		s.forecast.toleranceMet = it.steps
	}
	if !it.system.Lifted() && !(loose && it.steps+s.forecast.spent >= 2*s.forecast.toleranceMet) {
		return false
	}
	pt := s.unscaled()
	s.scaling.Given.Clamp(pt.X)
	return s.verifier.Approximation(pt)
}

func (s *search) cross() ending {
	switch s.crossover.Run() {
	case crossover.Accepted:
		return done
	case crossover.Interrupted:
		return interrupted
	}
	s.next = stepping
	s.forecast.spent += s.crossover.Rounds()
	if s.stuck || s.verifier.Settled() != nil {
		return stalled
	}
	return running
}

func (s *search) unscaled() *program.Point {
	s.scaling.Unscale(&s.monitor.point, &s.iteration.point)
	return &s.monitor.point
}

// isFeasible reports whether the iterate meets the limits to rounding.
func (s *search) isFeasible() bool {
	it := s.iteration
	return it.Primal <= near*it.units.X && s.verifier.Feasible(s.unscaled().X)
}

// settlesFeasibility reports whether an empty row or the origin answers that question with no run.
// Beside a ray, an empty row must hold to rounding, and not just to the tolerances.
func (s *search) settlesFeasibility() bool {
	if s.verifier.HasRay() && s.findViolatedEmptyRow(s.verifier.LimitNoise) {
		return true
	}
	clear(s.monitor.point.X)
	return s.verifier.Feasible(s.monitor.point.X)
}

// findViolatedEmptyRow offers the proof that a row of zeros is, if its limits exclude zero
// by more than tolerance. Such a row has no units of its own to say what is rounding.
func (s *search) findViolatedEmptyRow(tolerance func() float64) bool {
	g, pt := s.scaling.Given, &s.monitor.point
	for i := range g.M {
		if !s.scaling.Idle(i) {
			continue
		}
		if excluded := max(g.Lower[i], -g.Upper[i]); excluded > 0 && excluded > tolerance() {
			pt.Clear()
			pt.Y[i] = math.Copysign(1, -g.Lower[i])
			if s.verifier.Certificate(pt.Y, nil) {
				return true
			}
		}
	}
	return false
}
