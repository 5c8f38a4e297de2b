package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/polish"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A search runs the safeguarded iteration, and looks in each iterate for something to prove.
type search struct {
	iteration *iteration
	monitor   *monitor
	best      *best
	scaling   *scaling.Scaling
	verifier  *verify.Verifier
	polisher  polish.Polisher

	target   float64       // the distance from which polishing should finish an iterate
	guess    scaling.Units // for the scaled program
	definite bool          // P has no flat direction
	plain    bool          // and its factor was cheap enough to take, so a fitted start would not pay
	pinned   bool          // P is convex only where the equalities hold

	suspended bool // the last call was cut short, and the next can go on from there
	setback   setback

	goal     goal
	hasRay   bool            // so a feasible point would prove the problem unbounded
	variant  program.Program // what a run for another goal solves
	variants program.Variants
	forecast forecast
	watch    watch
}

// A goal is what a run of the iteration looks for. Most solves take one run, for the optimum.
// When that one leaves a doubt, the same loop settles it on a simpler problem.
type goal int

const (
	goalOptimum  goal = iota
	goalFeasible      // a feasible point, or else a Farkas certificate
	goalRay           // a ray, or else that there is none
)

const (
	// leastTarget is the smallest distance that a solve insists on, whatever its tolerances.
	leastTarget = 1e-9

	// The most factorizations for following a working set: while the iteration can go on, and after that.
	fewEvents, manyEvents = 24, 200
)

// begin readies the search for the vectors of the scaled program.
func (s *search) begin(definite, plain, pinned bool) {
	s.definite, s.pinned = definite, pinned
	s.plain = plain && scaling.PenaltySlope(&s.scaling.Scaled, 0) <= asm.MaxAbs(s.scaling.Scaled.Q)
	s.guess = s.scaling.Guess(&s.scaling.Scaled)
	s.polisher.Reset()
	s.aimAtOptimum()
}

func (s *search) aimAtOptimum() {
	s.goal = goalOptimum
	s.iteration.use(&s.scaling.Scaled, s.guess, 0)
}

// firstRun starts from the hint, unless that is nil or of no use.
func (s *search) firstRun(h *hint) ending {
	if h == nil || s.plain && asm.MaxAbs(h.point.Y) == 0 { // with no limit active, the first step finds as much
		return s.runFrom(s.guess, true)
	}
	s.scaling.Scale(&s.iteration.point, &h.point)
	if s.iteration.startWarm(h.scaledSlacks(s.scaling)) {
		return s.run(true)
	}
	return s.runFrom(s.guess, true)
}

// polishHint polishes on the working set of the hint.
func (s *search) polishHint(h *hint) bool {
	it := s.iteration
	s.scaling.Scale(&it.point, &h.point)
	it.products.Multiply(it.program, &it.point)
	u := scaling.Units{X: numeric.Max(s.guess.X, asm.MaxAbs(it.point.X)), Y: numeric.Max(s.guess.Y, asm.MaxAbs(it.point.Y))}
	u.Y = scaling.Force(&it.products, u.Y)
	s.polisher.StartFromMultipliers(&it.point, program.Negligible*u.Y)
	accepted, _ := s.polish(u)
	return accepted
}

func hasInequalities(g *program.Program) bool {
	for k, lower := range g.Lower {
		if (numeric.Finite(lower) || numeric.Finite(g.Upper[k])) && !g.IsEquality(k) {
			return true
		}
	}
	return false
}

// solveEqualities polishes from zero if there are no inequalities, so that the working set is known.
func (s *search) solveEqualities() bool {
	it := s.iteration
	if hasInequalities(it.program) {
		return false
	}
	it.point.Clear()
	s.polisher.StartFromMultipliers(&it.point, 0)
	accepted, _ := s.polish(s.guess)
	return accepted
}

// polish polishes from the polisher's start, and takes note of an optimum.
func (s *search) polish(u scaling.Units) (accepted, held bool) {
	accepted, held = s.polisher.Polish(u, s.guess)
	if accepted {
		s.best.dual = s.polisher.DualNoise()
	}
	return accepted, held
}

// runFrom runs the iteration from a cold start of the given size. A wary run ends when it jams.
func (s *search) runFrom(size scaling.Units, wary bool) ending {
	if s.plain && s.goal == goalOptimum {
		s.iteration.startPlain(size)
		return s.run(wary)
	}
	stiffness := fitEquality
	if s.pinned {
		stiffness = convexity.PinStiffness
	}
	if !s.iteration.startFitted(size, stiffness) {
		return brokeDown
	}
	return s.run(wary)
}

// run runs the iteration from its start.
func (s *search) run(wary bool) ending {
	s.watch.reset(wary)
	return s.goOn()
}

// goOn runs the iteration from where it is. If it gets stuck where that has a chance, the working set is followed through.
func (s *search) goOn() ending {
	it := s.iteration
	end := it.run(s)
	s.suspended = end.interrupted() && s.goal == goalOptimum
	small := it.sides.n <= 2*manyEvents // then even a poor guess is few enough events away
	if !end.stuck() || s.goal != goalOptimum || !(it.distance <= near || small && it.system.Precise() || it.system.Lifted()) {
		return end
	}
	s.forecast.update(it)
	s.polisher.Start(&it.point, s.forecast.active)
	found := s.follow(manyEvents)
	if found != running {
		return found
	}
	if s.monitor.deadline.Passed() {
		return s.monitor.limitReached(0)
	}
	return end
}

func (s *search) judge() ending {
	it := s.iteration
	if !numeric.Finite(it.Primal + it.Dual + it.complementarity) {
		return brokeDown
	}
	s.monitor.observe(it)
	end := s.conclusion()
	if end == running {
		end = s.monitor.limitReached(it.count)
	}
	if end != running {
		return end
	}
	if it.system.Lifted() && it.complementarity < it.Dual*it.units.X/patience {
		return stalled // the barrier no longer hides that P bends down, and the steps would crawl
	}
	return s.watch.judge(&it.iterate, it.guess)
}

// conclusion looks for something in the iterate that can be proved.
func (s *search) conclusion() ending {
	it := s.iteration
	switch {
	case s.goal == goalFeasible && s.isFeasible():
		return foundFeasible
	case s.goal == goalRay && it.Dual <= verify.ProofMargin*it.Slope:
		return foundNoRay
	case s.goal == goalOptimum:
		final := it.distance <= s.target
		end := s.finish(final)
		if end != running || final {
			return end
		}
	}
	mayHaveRay := s.goal == goalRay || s.goal == goalOptimum && !s.definite
	if mayHaveRay && it.steps > 0 && s.polisher.FindRay(it.program, it.direction.X, &it.Residuals, it.guess) {
		return foundRay
	}
	if s.goal != goalRay && s.polisher.FindCertificate(it.program, it.point.Y, &it.products, &it.Residuals, it.guess) {
		return foundCertificate
	}
	return running
}

// finish tries to reach the optimum from the iterate, when the forecast says so.
func (s *search) finish(final bool) ending {
	it, end := s.iteration, running
	s.best.consider(it, s.monitor, s.target)
	if s.monitor.deadline.Passed() {
		return running
	}
	before := s.forecast.record
	switch s.forecast.advise(it, final) {
	case tryPolish:
		s.polisher.Start(&it.point, s.forecast.active)
		accepted, held := s.polish(s.unitsForPolishing())
		if accepted {
			end = foundOptimum
		} else if held && final && s.forecast.follows < maxFollows {
			end = s.follow(fewEvents)
		}
	case tryFollow:
		s.polisher.Start(&it.point, s.forecast.active)
		end = s.follow(fewEvents)
	}
	if final {
		s.forecast.late++
	}
	// An attempt that was cut short shows nothing, so the next call makes it again. If a whole call
	// is too short for it, the iteration goes on for as long as it has something to gain.
	if (final || it.count > 0) && s.monitor.deadline.Passed() {
		s.forecast.record = before
	}
	return end
}

// follow follows the working set through from the polisher's point.
func (s *search) follow(events int) ending {
	s.forecast.follows++
	switch s.polisher.Follow(s.unitsForPolishing(), s.guess, events) {
	case polish.Optimum:
		s.best.dual = s.polisher.DualNoise()
		return foundOptimum
	case polish.Certificate:
		return foundCertificate
	case polish.Ray:
		return foundRay
	}
	return running
}

func (s *search) unitsForPolishing() scaling.Units {
	it := s.iteration
	return scaling.Units{X: it.units.X, Y: max(scaling.Force(&it.products, it.units.Y), it.Dual)}
}

// proofTarget is the target where a status rests on it. Loose tolerances do not loosen it.
func (s *search) proofTarget() float64 { return min(s.target, verify.DefaultTolerance) }

// isFeasible reports whether the iterate meets the limits to rounding.
func (s *search) isFeasible() bool {
	it := s.iteration
	if it.Primal > near*it.units.X {
		return false
	}
	if s.hasRay && it.Primal > s.proofTarget()*scaling.FarOut*it.guess.X {
		return false // so far out, rounding would hide a contradiction
	}
	s.scaling.Unscale(&s.monitor.point, &it.point)
	return s.verifier.Feasible(s.monitor.point.X)
}

// findViolatedEmptyRow offers the proof that a row of zeros is, if its limits exclude zero
// by more than tolerance. Such a row has no units of its own to say what is rounding.
func (s *search) findViolatedEmptyRow(tolerance float64) bool {
	g, pt := s.scaling.Given, &s.monitor.point
	for i := range g.M {
		if s.scaling.Idle(i) && max(g.Lower[i], -g.Upper[i]) > tolerance {
			pt.Clear()
			pt.Y[i] = math.Copysign(1, -g.Lower[i])
			if s.verifier.Certificate(pt.Y, nil) {
				return true
			}
		}
	}
	return false
}
