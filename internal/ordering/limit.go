package ordering

import "math"

// An Outcome tells how an ordering ended.
type Outcome int

// The outcomes. Only Ordered leaves an order.
const (
	Ordered Outcome = iota
	NoRoom
	TooMuchFill
)

// A Limit ends an ordering once L is certain to have too many entries, in whatever order the other nodes follow.
type Limit struct {
	Entries int64 // the most below the diagonal, in the columns that are not leaves of the elimination tree

	// OnlyVariables counts only entries that join two variables. Those that are counted also arise if all rows
	// are moved to the front of a postorder of the tree, so the verdict then holds for that order too.
	OnlyVariables bool
}

// NoLimit lets every ordering finish.
var NoLimit = Limit{Entries: math.MaxInt64}

// The certain fill grows about as the largest element does. So after a false alarm, an element must be larger
// by the factor that the fill was short, within these bounds, to raise the next. Each alarm costs a pass
// over the graph, and the least growth keeps their number logarithmic.
const leastGrowth, mostGrowth = 1.1, 1.5

// passesLimit reports whether the fill has passed the limit, after the pivot p.
// The alarm is that it would, if every node that is left lay in an element as heavy as p's.
func (m *elimination) passesLimit(g *Graph, p int32) bool {
	size := m.degree[p]
	if float64(size) <= m.quietUpTo || int64(size)*int64(m.left)/2 <= m.limit.Entries {
		return false
	}
	fill := m.certainFill(g)
	m.quietUpTo = float64(size) * min(max(float64(m.limit.Entries)/float64(fill+1), leastGrowth), mostGrowth)
	return fill > m.limit.Entries
}

// certainFill bounds from below the entries of L among the nodes that are left. The neighbours of a
// connected set of eliminated nodes form a clique, and each node is joined at least to the rest of its
// largest one. The cliques are found in g, since retireSiblings may have overstated the elements.
func (m *elimination) certainFill(g *Graph) int64 {
	// Between pivots hash and sameHash are free. For a node that is left, joined counts the rest of its largest clique.
	const eliminated, reached = -1, -2
	joined, work := m.hash, m.sameHash
	clear(joined)
	for _, v := range m.order {
		joined[v] = eliminated
	}
	var twice int64
	for _, root := range m.order {
		if joined[root] == reached {
			continue
		}
		// work holds a stack of eliminated nodes at its front, and the clique at its back.
		stack, clique := append(work[:0], root), len(work)
		joined[root] = reached
		m.mark(nil)
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, u := range g.Neighbours(v) {
				switch {
				case joined[u] == eliminated:
					joined[u], stack = reached, append(stack, u)
				case joined[u] != reached && m.seen[u] != m.visit && (u < m.variables || !m.limit.OnlyVariables):
					clique--
					m.seen[u], work[clique] = m.visit, u
				}
			}
		}
		others := int32(len(work) - clique - 1)
		for _, u := range work[clique:] {
			twice += int64(max(others-joined[u], 0))
			joined[u] = max(joined[u], others)
		}
	}
	return twice / 2
}
