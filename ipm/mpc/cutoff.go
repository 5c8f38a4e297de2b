package mpc

import "github.com/goqp/goqp/ipm"

// headIterations are twice what a solve usually takes. A head that needs more is ill-conditioned, as when
// an unstable plant runs away from its limits, and the sparse form does better with the iterations that are left.
const headIterations = 20

// iterationsFor returns the iterations after which a head hands its tick to the sparse form. In the form Auto they cost
// less than that form would, but are at least two, since active-set steps that find the answer count as one.
func iterationsFor(form Form, n, m int, l *layout) int {
	if form != Auto {
		return headIterations
	}
	return int(min(max(2, affordable(l)/iterationCost(n, m)), headIterations))
}

// A cutoff stops the solve of a head after some iterations. It does so as the observer,
// because a lower MaxIterations would cap the active-set steps too.
type cutoff struct {
	observer func(ipm.Progress) bool // observe, which would allocate each time that it became a value
	callers  func(ipm.Progress) bool
	most     int
	before   int // the iterations of the interrupted solves that this one goes on from
	reached  bool
}

func (c *cutoff) allocate() { c.observer = c.observe }

// watch returns the settings for a solve.
func (c *cutoff) watch(settings ipm.Settings, iterations int) ipm.Settings {
	c.most, c.reached = iterations, false
	c.callers, settings.Observer = settings.Observer, c.observer
	return settings
}

func (c *cutoff) observe(p ipm.Progress) bool {
	if c.callers != nil && !c.callers(p) {
		return false
	}
	c.reached = c.before+p.Iteration >= c.most
	return !c.reached
}

// isReached takes note of a result, which may be nil, and reports whether the cutoff ended it.
func (c *cutoff) isReached(result *ipm.Result) bool {
	interrupted := result != nil && isInterruption(result.Status)
	if interrupted && !c.reached {
		c.before += result.Iterations
		return false
	}
	c.before = 0
	return interrupted
}
