package ordering

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/mat"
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

func TestWithoutPatienceNodesGoByTheirFirstDegrees(t *testing.T) {
	// Rows of 4, 3 and 2 entries, over variables of 3, 3, 2 and 1.
	a := mat.Sparse{Rows: 3, Cols: 4, RowStart: []int32{0, 4, 7, 9}, ColIndex: []int32{0, 1, 2, 3, 0, 1, 2, 0, 1}}
	room, order := arena.New(arena.Size{Ints: 1000}), make([]int32, 7)
	var g Graph
	var m elimination
	g.Build(a.Cols, mat.Sparse{}, a, &room)
	m.carve(&g, &room)
	m.run(order, &g, -1)
	if want := []int32{3, 2, 6, 0, 1, 5, 4}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}
