package ordering

import (
	"math"
	"math/bits"

	"github.com/goqp/goqp/internal/arena"
)

// A Rule says which node is eliminated next.
type Rule int

const (
	// LeastDegree takes the node with the fewest neighbours.
	LeastDegree Rule = iota

	// LeastFill takes the node that joins the fewest neighbours not yet joined by its newest
	// element, for each node of its supervariable.
	LeastFill
)

// ScratchSize bounds the int32s that MinimumDegree borrows.
func ScratchSize(nodes, links int64) int64 {
	return quotientArrays*nodes + listSpace(nodes, links) + 2*(2*nodes+1) + nodes
}

// An elimination is the state of the approximate minimum degree method of Amestoy, Davis and Duff.
type elimination struct {
	quotient
	queue     queue
	rule      Rule
	variables int32
	floor     []int32 // the least key of a row that lacks support

	order []int32 // the nodes eliminated so far
	left  int32   // the weight of the supervariables
	spare int32   // the support that the last pivots have yet to give to a row

	patience int64 // the updates in huge elements that may still be made

	prefetched int32 // keeps the compiler from dropping the reads of prefetch

	limit     Limit
	quietUpTo float64 // the weight that an element must pass to have the fill counted again
}

// MinimumDegree fills order with the nodes of g, unless the scratch space is too small or the fill passes the limit.
// Where it costs little, a row comes after a variable that supports it. The order does not depend on the limit.
func MinimumDegree(order []int32, g *Graph, rule Rule, limit Limit, scratch arena.Arena) Outcome {
	m := elimination{rule: rule, limit: limit}
	m.carve(g, &scratch)
	if scratch.Overdrawn() {
		return NoRoom
	}
	return m.run(order, g, patience*(int64(g.Nodes())+int64(g.Links())))
}

func (m *elimination) carve(g *Graph, room *arena.Arena) {
	m.quotient.carve(g, room)
	m.queue.next, m.queue.previous = room.Ints(2*g.Nodes()+1), room.Ints(2*g.Nodes()+1)
	m.floor = room.Ints(g.Nodes())
}

// run orders g, with a budget for the updates in huge elements.
func (m *elimination) run(order []int32, g *Graph, budget int64) Outcome {
	nodes := g.Nodes()
	m.variables, m.order, m.patience = int32(g.variables), order[:0], budget
	m.load(g)
	m.left = int32(nodes - m.setAsideDense(order))
	m.findFloors(g)
	m.queue.empty(nodes)
	for v, weight := range m.weight {
		if weight > 0 {
			m.queue.push(int32(v), m.key(int32(v), 0))
		}
	}
	for m.left > 0 {
		first := len(m.order)
		if m.patience >= 0 {
			p := m.nextPivot()
			m.eliminate(p)
			if m.passesLimit(g, p) {
				return TooMuchFill
			}
		} else {
			m.retire(m.queue.pop())
		}
		m.putVariablesFirst(m.order[first:])
	}
	return Ordered
}

// patience bounds the updates in elements of hugeElement supervariables or more, for each node and
// link of the graph. Only fill that would take minutes to factor needs so many, and then the
// nodes that are left go by their degrees as they stand.
const patience, hugeElement = 8, 4096

// denseFactor times the root of the number of nodes is the degree past which a node is dense.
// Updating such a node's list for each of its neighbours would take quadratic time.
const denseFactor = 10

// setAsideDense puts the dense nodes at the end of order and out of the graph, and counts them.
// Where most nodes are dense, their order matters too much for that.
func (m *elimination) setAsideDense(order []int32) (count int) {
	limit := int32(denseFactor * math.Sqrt(float64(len(order))))
	for _, length := range m.length {
		if length > limit {
			count++
		}
	}
	if count == 0 || 2*count > len(order) {
		return 0
	}
	dense := order[len(order)-count:][:0]
	for v, length := range m.length {
		if length <= limit {
			continue
		}
		for _, u := range m.list(int32(v)) {
			m.degree[u]--
		}
		m.weight[v], m.length[v] = 0, 0
		dense = append(dense, int32(v))
	}
	return count
}

// key returns v's place in the queue, when joined of its neighbours are known to form a clique.
func (m *elimination) key(v, joined int32) int32 {
	key := m.degree[v]
	if m.rule == LeastFill {
		// The root keeps the keys as few as the degrees.
		d, c := float64(key), float64(joined)
		key = int32(math.Sqrt(max(d*d-c*c, 0) / float64(m.weight[v])))
	}
	if m.support[v] < 0 {
		key = max(penalized(key), m.floor[v])
	}
	return min(key, m.queue.nodes)
}

// eliminate turns the supervariable p into an element, and brings its members up to date.
func (m *elimination) eliminate(p int32) {
	if int32(len(m.lists))-m.free < m.left {
		m.compact()
	}
	m.spare = 0
	pivots := m.left
	m.retire(p)
	members := m.gather(p)
	if m.elements[p] == 0 && len(members) >= leastForSiblings {
		members = m.retireSiblings(p, members)
	}
	pivots -= m.left
	if len(members) >= hugeElement {
		m.patience -= int64(len(members))
	}
	if len(members) <= 1 {
		m.detach(members, pivots)
		return
	}
	if m.elements[p] == 0 && len(members) == 2 && m.isPlain(members[0]) && m.isPlain(members[1]) {
		m.link(members[0], members[1])
		return
	}
	if len(m.lists) > cachedLists {
		m.prefetch(members)
	}
	prompt, deferred := m.deferLongLists(members, pivots)
	var largest int32
	if deferred == 0 {
		largest = m.measureElements(prompt)
	} else {
		largest = m.scanElements(prompt)
	}
	size := deferred + m.updateLists(p, prompt)
	m.advanceEpoch(largest)
	m.mergeTwins(prompt)
	m.finishElement(p, members, size)
}

// retire appends the nodes of the supervariable v to the order.
func (m *elimination) retire(v int32) {
	m.left -= max(m.weight[v], -m.weight[v])
	m.spare += max(m.support[v], 0)
	m.weight[v] = 0
	m.order = append(m.order, v)
	for u := m.merged[v]; u != v; u = m.merged[u] {
		m.order = append(m.order, u)
	}
}

// gather lists the neighbours of p in the free space, and absorbs its elements.
func (m *elimination) gather(p int32) (members []int32) {
	list, elements := m.list(p), m.elements[p]
	members = m.lists[m.free:m.free]
	for _, e := range list[:elements] {
		members = m.enlist(members, m.list(e))
		m.absorb(e, p)
	}
	m.length[p] = 0
	return m.enlist(members, list[elements:])
}

// enlist adds to members the supervariables among nodes that it lacks.
func (m *elimination) enlist(members, nodes []int32) []int32 {
	weight := m.weight
	for _, v := range nodes {
		if weight[v] > 0 {
			weight[v] = -weight[v]
			members = append(members, v)
			m.queue.remove(v)
		}
	}
	return members
}

// detach ends an elimination that joins nothing. It needs no element, and leaves the lists alone.
func (m *elimination) detach(members []int32, pivots int32) {
	for _, v := range members {
		m.weight[v] = -m.weight[v]
		m.degree[v] = max(m.degree[v]-pivots, 0)
		m.requeue(v, 0)
	}
}

// measureElements sets outside for each element that meets the newest, and returns the largest one's weight.
func (m *elimination) measureElements(members []int32) (largest int32) {
	outside, epoch := m.outside, m.epoch
	for _, v := range members {
		from, negated := m.start[v], m.weight[v]
		for _, e := range m.lists[from : from+m.elements[v]] {
			count := outside[e]
			if count >= epoch {
				outside[e] = count + negated
			} else if count != 0 {
				outside[e] = epoch + m.degree[e] + negated
				largest = max(largest, m.degree[e])
			}
		}
	}
	return largest
}

// updateLists drops from each member's list what the element p makes redundant, and adds p. It
// leaves in degree a bound on the member's neighbours outside p. One that has none is eliminated
// at once. The result is the weight of the others.
func (m *elimination) updateLists(p int32, members []int32) (size int32) {
	outside, weight, epoch := m.outside, m.weight, m.epoch
	// A table as large as the element has few collisions, and stays in the cache.
	shift := 32 - min(bits.Len(uint(len(members)))+1, bits.Len(uint(len(weight)))-1)
	for _, v := range members {
		list, elements := m.list(v), m.elements[v]
		kept, sum, degree := 0, int32(0), int64(0)
		for _, e := range list[:elements] {
			beyond := outside[e] - epoch
			if beyond > 0 {
				list[kept] = e
				kept, sum, degree = kept+1, sum+e, degree+int64(beyond)
			} else if beyond == 0 {
				m.absorb(e, p)
			}
		}
		keptElements := kept
		for _, u := range list[elements:] {
			if weight[u] > 0 {
				list[kept] = u
				kept, sum, degree = kept+1, sum+u, degree+int64(weight[u])
			}
		}
		if kept == 0 {
			m.retire(v)
			m.length[v], m.hash[v] = 0, 0
			continue
		}
		// There is room for p, because the list has lost either p or one of its elements.
		list = list[:kept+1]
		list[kept] = list[keptElements]
		list[keptElements] = p
		m.length[v], m.elements[v] = int32(kept+1), int32(keptElements+1)
		m.degree[v] = int32(min(int64(m.degree[v]), degree))
		size -= weight[v]

		hash := int32(uint32(sum) * goldenRatio >> shift)
		m.hash[v], m.sameHash[v], m.byHash[hash] = hash, m.byHash[hash], v
	}
	return size
}

// goldenRatio is 2³²/φ. Multiplying by it spreads nearby sums over the high bits.
const goldenRatio = 0x9e3779b9

// finishElement stores the supervariables among members as the element p, and queues them again.
func (m *elimination) finishElement(p int32, members []int32, size int32) {
	kept := int32(0)
	for _, v := range members {
		weight := -m.weight[v]
		if weight == 0 {
			continue
		}
		members[kept] = v
		kept++
		m.weight[v] = weight
		if m.elements[v] != stale {
			m.degree[v] = min(m.degree[v]+size, m.left) - weight
		}
		m.requeue(v, size-weight)
	}
	m.start[p], m.length[p], m.degree[p], m.outside[p] = m.free, kept, size, longAgo
	m.free += kept
}
