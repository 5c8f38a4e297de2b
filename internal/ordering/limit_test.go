package ordering_test

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/etree"
	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/ordering"
)

// A workbench holds the graph of a system, and room to order it.
type workbench struct {
	graph   ordering.Graph
	tree    etree.Tree
	scratch arena.Arena
}

func newWorkbench(s ldltest.System) *workbench {
	nodes, links := int64(s.Nodes()), int64(len(s.P.Data)+2*len(s.A.Data))
	w := &workbench{scratch: *ldltest.Room(arena.Size{Ints: ordering.GraphSize(nodes, links) + etree.Arrays*nodes + ordering.ScratchSize(nodes, links)})}
	w.graph.Build(len(s.Dx), s.P, s.A, &w.scratch)
	w.tree.Carve(s.Nodes(), &w.scratch)
	return w
}

func (w *workbench) order(rule ordering.Rule, limit ordering.Limit) ordering.Outcome {
	return ordering.MinimumDegree(w.tree.Node, &w.graph, rule, limit, w.scratch)
}

// innerEntries builds the tree of the order at hand, and counts L outside the columns that are leaves.
func (w *workbench) innerEntries() (sum int64) {
	w.tree.Build(&w.graph, w.scratch)
	for j, count := range w.tree.Count {
		if !w.tree.IsLeaf(j) {
			sum += int64(count)
		}
	}
	return sum
}

func TestALimitThatTheFillMeetsChangesNothing(t *testing.T) {
	stopped := 0
	for seed := range 1000 {
		rng := rand.New(rand.NewSource(int64(seed)))
		s, rule := ldltest.Random(1+seed/4, rng), ordering.Rule(seed%2)
		if seed%5 == 0 {
			s = ldltest.Expander(1+rng.Intn(200), rng.Intn(2)*rng.Intn(600), rng)
		}
		w := newWorkbench(s)
		w.order(rule, ordering.NoLimit)
		want, entries := slices.Clone(w.tree.Node), w.innerEntries()
		slices.SortStableFunc(w.tree.Node, func(u, v int32) int { // rows first
			n := int32(len(s.Dx))
			return int(min(v/n, 1) - min(u/n, 1))
		})
		rowsFirst := w.innerEntries()
		for _, limit := range []ordering.Limit{{Entries: entries}, {Entries: min(entries, rowsFirst), OnlyVariables: true}} {
			if outcome := w.order(rule, limit); outcome != ordering.Ordered || !slices.Equal(w.tree.Node, want) {
				t.Fatalf("seed %d: the limit %+v gives the outcome %d, or another order", seed, limit, outcome)
			}
		}
		if w.order(rule, ordering.Limit{Entries: entries / 2}) == ordering.TooMuchFill {
			stopped++
		}
	}
	if stopped < 100 {
		t.Errorf("half the fill stopped only %d orderings, so the limits above were hardly tried", stopped)
	}
}

// The updates of an ordering are at most the entries of the columns that it eliminates.
func TestWorkOnAHopelessPatternIsLinear(t *testing.T) {
	work := func(n, m int) (sum int64) {
		w := newWorkbench(ldltest.Expander(n, m, rand.New(rand.NewSource(1))))
		if outcome := w.order(ordering.LeastDegree, ordering.Limit{Entries: 100_000, OnlyVariables: m > 0}); outcome != ordering.TooMuchFill {
			t.Fatalf("n = %d, m = %d: the outcome is %d", n, m, outcome)
		}
		// The nodes that were eliminated come first, and the rest of the order is still soiled.
		order := w.tree.Node
		eliminated := slices.Clone(order[:slices.IndexFunc(order, func(v int32) bool { return int(v) >= len(order) })])
		rest, taken := order[:len(eliminated)], make([]bool, len(order))
		for _, v := range eliminated {
			taken[v] = true
		}
		for v := range taken {
			if !taken[v] {
				rest = append(rest, int32(v))
			}
		}
		w.tree.Build(&w.graph, w.scratch)
		for _, v := range eliminated {
			sum += int64(w.tree.Count[w.tree.Column[v]])
		}
		return sum
	}
	const n = 4000
	for _, m := range []int{0, n} {
		if small, large := work(n, m), work(4*n, 4*m); large > 4*small {
			t.Errorf("m = %d: the work is %d, and %d at four times the size", m, small, large)
		}
	}
}
