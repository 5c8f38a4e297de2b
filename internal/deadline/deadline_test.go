package deadline_test

import (
	"testing"
	"time"

	"github.com/goqp/goqp/internal/deadline"
)

func TestDeadlinePassesByTheClockOrWhenStopped(t *testing.T) {
	none, soon, late := deadline.After(0), deadline.After(1e-4), deadline.After(1e6)
	time.Sleep(20 * time.Millisecond)
	if none.Passed() || !soon.Passed() || soon.Stopped() || late.Passed() {
		t.Errorf("passed: none %v, soon %v, late %v", none.Passed(), soon.Passed(), late.Passed())
	}
	none.Stop()
	if !none.Passed() || !none.Stopped() {
		t.Error("a stopped deadline has not passed")
	}
}
