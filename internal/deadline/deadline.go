// Package deadline tells the methods when a solve must end: by the clock, or because the caller has said so.
package deadline

import "github.com/goqp/goqp/internal/asm"

// A Deadline is that of one solve. The zero value never passes.
type Deadline struct {
	seconds float64
	began   int64 // nanoseconds
	stopped bool
}

// After returns the deadline that is the given time from now. Zero means none, and reads no clock.
func After(seconds float64) Deadline {
	if seconds == 0 {
		return Deadline{}
	}
	return Deadline{seconds: seconds, began: asm.Nanotime()}
}

// Stop makes the deadline pass at once.
func (d *Deadline) Stop() { d.stopped = true }

// Stopped reports whether Stop was called.
func (d *Deadline) Stopped() bool { return d.stopped }

// Passed reports whether the solve must end.
func (d *Deadline) Passed() bool {
	return d.stopped || d.seconds > 0 && float64(asm.Nanotime()-d.began) >= 1e9*d.seconds
}
