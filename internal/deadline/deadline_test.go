package deadline_test

import (
	"testing"

	"github.com/goqp/goqp/internal/deadline"
)

// An observer lets a solve go on for a number of questions.
type observer struct{ allows, asked int }

func (o *observer) GoOn() bool {
	o.asked++
	return o.asked <= o.allows
}

func TestObserverIsAskedAgainEachMillisecondUntilItRefuses(t *testing.T) {
	var d deadline.Deadline
	now, o := int64(7e9), &observer{allows: 2}
	d.Start(0, func() int64 { return now }, o)
	for i, c := range []struct {
		wait   int64
		asked  int
		passed bool
	}{{0, 0, false}, {0.9e6, 0, false}, {0.1e6, 1, false}, {0.9e6, 1, false}, {5e9, 2, false}, {1e6, 3, true}, {1e9, 3, true}} {
		now += c.wait
		if passed := d.Passed(); passed != c.passed || d.Stopped() != c.passed || o.asked != c.asked {
			t.Fatalf("check %d: passed %v after %d questions, want %+v", i, passed, o.asked, c)
		}
	}
}

func TestDeferredDeadlinePassesOnlyAfterProgress(t *testing.T) {
	now := int64(0)
	clock := func() int64 { return now }
	var timed, watched deadline.Deadline
	timed.Start(1, clock, nil)
	watched.Start(0, clock, new(observer))
	now += 2e9
	for name, d := range map[string]*deadline.Deadline{"timed": &timed, "watched": &watched} {
		d.Defer()
		if d.Passed() {
			t.Errorf("%s: passed before any progress", name)
		}
		d.Progress()
		if !d.Passed() {
			t.Errorf("%s: has not passed after progress", name)
		}
	}
}

func TestStartForgetsAStopAndADeferral(t *testing.T) {
	var d deadline.Deadline
	now := int64(0)
	clock := func() int64 { return now }
	d.Start(0, clock, new(observer))
	d.Ask()
	d.Defer()
	d.Start(1, clock, nil)
	if d.Stopped() || d.Passed() {
		t.Error("the stop outlasted its solve")
	}
	now += 1e9
	if !d.Passed() {
		t.Error("the deferral outlasted its solve")
	}
}

func TestClockIsNotReadWithoutALimitOrAnObserver(t *testing.T) {
	var d deadline.Deadline
	reads := 0
	d.Start(0, func() int64 { reads++; return 0 }, nil)
	d.Ask()
	if d.Passed() || reads > 0 {
		t.Errorf("passed %v, after %d reads", d.Passed(), reads)
	}
}

func TestDeadlinePassesByTheClockOrWhenStopped(t *testing.T) {
	now := int64(7e9)
	clock := func() int64 { return now }
	var none, soon, late, watched deadline.Deadline
	none.Start(0, nil, nil)
	soon.Start(0.25, clock, nil)
	late.Start(0.26, clock, nil)
	now += 0.25e9
	if none.Passed() || !soon.Passed() || soon.Stopped() || late.Passed() {
		t.Errorf("passed: none %v, soon %v, late %v", none.Passed(), soon.Passed(), late.Passed())
	}
	watched.Start(0, clock, new(observer))
	watched.Ask()
	if !watched.Passed() || !watched.Stopped() {
		t.Error("a stopped deadline has not passed")
	}
}
