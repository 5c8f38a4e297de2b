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
