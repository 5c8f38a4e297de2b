package deadline_test

import (
	"testing"

	"github.com/goqp/goqp/internal/deadline"
)

func TestDeadlinePassesByTheClockOrWhenStopped(t *testing.T) {
	now := int64(7e9)
	clock := func() int64 { return now }
	none, soon, late := deadline.After(0, nil), deadline.After(0.25, clock), deadline.After(0.26, clock)
	now += 0.25e9
	if none.Passed() || !soon.Passed() || soon.Stopped() || late.Passed() {
		t.Errorf("passed: none %v, soon %v, late %v", none.Passed(), soon.Passed(), late.Passed())
	}
	none.Stop()
	if !none.Passed() || !none.Stopped() {
		t.Error("a stopped deadline has not passed")
	}
}
