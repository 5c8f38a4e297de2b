package ipm

// SetClock replaces the solver's clock, so that a test does not depend on the machine's speed.
func SetClock(s *Solver, nanoseconds func() int64) { s.engine.clock = nanoseconds }

// EndAtReading makes the deadline of each later call pass when the solver looks at it for the kth time.
// Zero removes the deadline.
func EndAtReading(s *Solver, k int) {
	var now int64
	SetClock(s, func() int64 {
		now += 1e9
		return now
	})
	s.engine.settings.MaxSeconds = float64(k)
}
