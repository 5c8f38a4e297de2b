package ordering

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
)

const (
	none = -1

	// An element that has not been measured has longAgo in outside, which is before every epoch.
	longAgo, firstEpoch = 1, 2
)

// A quotient graph stands for the graph that elimination leaves, in no more space than the first.
// An eliminated node becomes an element, which lists the clique that its elimination made. A node
// that is left lists its elements, and then the neighbours that it shares no element with.
// Nodes with the same lists are merged into one supervariable.
type quotient struct {
	lists []int32
	free  int32 // lists are unused from here on

	start, length []int32 // of the list of a node or element
	elements      []int32 // how many entries of a node's list are elements, or stale
	heir          []int32 // the element that has taken over from an eliminated node, or none

	// weight is the number of nodes in a supervariable, and 0 for what is not one.
	// It is negated while the supervariable is in the newest element.
	weight []int32

	// degree bounds the weight of a supervariable's neighbours from above.
	// For an element it is the weight of its members.
	degree []int32

	// outside[e] − epoch is the weight of element e's members that are not in the newest element,
	// if that is not negative. outside[e] is 0 once e is absorbed.
	outside []int32
	epoch   int32

	support []int32 // the sum of Graph.support over a supervariable, and what it has been given
	merged  []int32 // links the nodes of a supervariable in a ring

	hash, sameHash, byHash []int32 // chains of the newest element's members whose lists have the same sum
	seen                   []int32 // holds visit where a list that is being compared has an entry
	visit                  int32
}

// quotientArrays counts the arrays of a quotient that have an entry for each node.
const quotientArrays = 13

// listSpace leaves room for any new element after compact, and enough more that it is seldom needed.
func listSpace(nodes, links int64) int64 { return links + links/4 + 2*nodes }

func (q *quotient) carve(g *Graph, room *arena.Arena) {
	for _, array := range [quotientArrays]*[]int32{
		&q.start, &q.length, &q.elements, &q.heir, &q.weight, &q.degree, &q.outside,
		&q.support, &q.merged, &q.hash, &q.sameHash, &q.byHash, &q.seen,
	} {
		*array = room.Ints(g.Nodes())
	}
	q.lists = room.Ints(int(listSpace(int64(g.Nodes()), int64(g.Links()))))
}

// load makes the quotient graph of g in which nothing is eliminated.
func (q *quotient) load(g *Graph) {
	q.free = int32(copy(q.lists, g.adjacent))
	copy(q.start, g.start)
	copy(q.support, g.support)
	clear(q.elements)
	clear(q.outside)
	clear(q.seen)
	q.epoch, q.visit = firstEpoch, 0
	for v := range q.start {
		degree := g.start[v+1] - g.start[v]
		q.length[v], q.degree[v], q.weight[v] = degree, degree, 1
		q.merged[v], q.byHash[v], q.heir[v] = int32(v), none, none
	}
}

func (q *quotient) list(v int32) []int32 {
	from := q.start[v]
	return q.lists[from : from+q.length[v]]
}

// absorb forgets an element whose members are all in the element p.
func (q *quotient) absorb(e, p int32) { q.outside[e], q.length[e], q.heir[e] = 0, 0, p }

// compact moves the lists that are in use to the front. To find them in one sweep, each lends its
// first entry to its owner's name, complemented.
func (q *quotient) compact() {
	for v, length := range q.length {
		if length > 0 {
			at := q.start[v]
			q.start[v], q.lists[at] = q.lists[at], ^int32(v)
		}
	}
	lists, to := q.lists[:q.free], int32(0)
	for from := int32(0); int(from) < len(lists); {
		if lists[from] >= 0 {
			from++
			continue
		}
		v := ^lists[from]
		lists[from], q.start[v] = q.start[v], to
		copy(lists[to:], lists[from:from+q.length[v]])
		from, to = from+q.length[v], to+q.length[v]
	}
	q.free = to
}

// advanceEpoch puts every value of outside in the past, when none is more than by above the epoch.
func (q *quotient) advanceEpoch(by int32) {
	q.epoch += by + 1
	if q.epoch < math.MaxInt32-2*int32(len(q.outside))-2 {
		return
	}
	for e, outside := range q.outside {
		q.outside[e] = min(outside, longAgo)
	}
	q.epoch = firstEpoch
}

// mark starts a visit, and marks the entries of a list as seen in it.
func (q *quotient) mark(list []int32) {
	if q.visit == math.MaxInt32 {
		clear(q.seen)
		q.visit = 0
	}
	q.visit++
	seen, visit := q.seen, q.visit
	for _, u := range list {
		seen[u] = visit
	}
}

// mergeTwins merges the members of the newest element that have the same lists.
func (q *quotient) mergeTwins(members []int32) {
	for _, v := range members {
		first := q.byHash[q.hash[v]]
		q.byHash[q.hash[v]] = none
		for u := first; u != none && q.sameHash[u] != none; u = q.sameHash[u] {
			q.mergeInto(u)
		}
	}
}

// mergeInto merges into v its twins among the nodes that follow it in its chain.
func (q *quotient) mergeInto(v int32) {
	marked := false
	for before, u := v, q.sameHash[v]; u != none; u = q.sameHash[u] {
		alike := q.length[u] == q.length[v] && q.elements[u] == q.elements[v]
		if alike && !marked {
			q.mark(q.list(v))
			marked = true
		}
		if !alike || !q.allSeen(q.list(u)) {
			before = u
			continue
		}
		q.weight[v] += q.weight[u]
		q.support[v] += q.support[u]
		q.merged[v], q.merged[u] = q.merged[u], q.merged[v]
		q.weight[u], q.length[u] = 0, 0
		q.sameHash[before] = q.sameHash[u]
	}
}

func (q *quotient) allSeen(list []int32) bool {
	for _, u := range list {
		if q.seen[u] != q.visit {
			return false
		}
	}
	return true
}
