// Package deadline tells the methods when a solve must end: by the clock, or because the caller has said so.
package deadline

// A Clock returns nanoseconds since some fixed time.
type Clock func() int64

// A Deadline is that of one solve. The zero value never passes.
type Deadline struct {
	clock   Clock
	seconds float64
	began   int64
	stopped bool
}

// After returns the deadline that is the given time from now. Zero means none, and reads no clock.
func After(seconds float64, clock Clock) Deadline {
	if seconds == 0 {
		return Deadline{}
	}
	return Deadline{clock: clock, seconds: seconds, began: clock()}
}

// Stop makes the deadline pass at once.
func (d *Deadline) Stop() { d.stopped = true }

// Stopped reports whether Stop was called.
func (d *Deadline) Stopped() bool { return d.stopped }

// Passed reports whether the solve must end.
func (d *Deadline) Passed() bool {
	return d.stopped || d.seconds > 0 && float64(d.clock()-d.began) >= 1e9*d.seconds
}
