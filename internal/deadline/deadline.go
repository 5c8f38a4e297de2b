// Package deadline tells the methods when a solve must end: by the clock, or because the caller has said so.
package deadline

// A Clock returns nanoseconds since some fixed time.
type Clock func() int64

// An Observer can end a solve at any time.
type Observer interface {
	// GoOn reports whether the solve may.
	GoOn() bool
}

// askEvery is the nanoseconds after which an observer is asked again. A caller who needs an end
// sooner than that sets a time limit.
const askEvery = 1e6

// A Deadline is that of one solve. The zero value never passes.
type Deadline struct {
	clock        Clock
	observer     Observer
	seconds      float64
	began, asked int64
	stopped      bool
	deferred     bool
}

// Start sets the deadline to the given time from now, or to none for zero. observer may be nil.
// With neither, the clock is never read.
func (d *Deadline) Start(seconds float64, clock Clock, observer Observer) {
	*d = Deadline{}
	if seconds > 0 || observer != nil {
		now := clock()
		*d = Deadline{clock: clock, observer: observer, seconds: seconds, began: now, asked: now}
	}
}

// Ask asks the observer now.
func (d *Deadline) Ask() {
	if d.observer != nil && !d.stopped {
		d.stopped = !d.observer.GoOn()
		d.asked = d.clock()
	}
}

// Stopped reports whether the observer has ended the solve.
func (d *Deadline) Stopped() bool { return d.stopped }

// Defer keeps the deadline from passing until Progress is called. A call that goes on with an
// interrupted one starts so, and therefore any budget reaches the answer in the end.
func (d *Deadline) Defer() { d.deferred = true }

// Progress says that some work is done which the next call need not repeat.
func (d *Deadline) Progress() { d.deferred = false }

// Passed reports whether the solve must end. It asks the observer if that is due.
func (d *Deadline) Passed() bool { return d.clock != nil && !d.deferred && d.readClock() }

func (d *Deadline) readClock() bool {
	now := d.clock()
	if now-d.asked >= askEvery {
		d.Ask()
	}
	return d.stopped || d.seconds > 0 && float64(now-d.began) >= 1e9*d.seconds
}
