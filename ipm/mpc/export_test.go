package mpc

// SetClock replaces the clock, in nanoseconds, by which a tick shares its time among its solves.
func (c *Controller) SetClock(clock func() int64) { c.budget.clock = clock }
