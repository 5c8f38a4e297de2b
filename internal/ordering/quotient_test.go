package ordering

import (
	"math"
	"slices"
	"testing"
)

func TestCountersStartAgainBeforeTheyOverflow(t *testing.T) {
	q := quotient{epoch: math.MaxInt32 - 10, outside: []int32{0, longAgo, math.MaxInt32 - 8}}
	q.advanceEpoch(2)
	if q.epoch != firstEpoch || !slices.Equal(q.outside, []int32{0, longAgo, longAgo}) {
		t.Errorf("the epoch is %d, and outside %v", q.epoch, q.outside)
	}
	q.visit, q.seen = math.MaxInt32, []int32{1, math.MaxInt32, 0}
	q.mark([]int32{2})
	if q.allSeen([]int32{0}) || q.allSeen([]int32{1}) || !q.allSeen([]int32{2}) {
		t.Errorf("visit %d has seen %v", q.visit, q.seen)
	}
}
