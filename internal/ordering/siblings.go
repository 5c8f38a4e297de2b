package ordering

const (
	// leastForSiblings is the size of an element below which its updates cost less than the search.
	leastForSiblings = 8

	// One entry in gapShare may be missing from a dense block, where a value happens to be zero.
	gapShare = 16

	// missesPerMember keeps a search through a long row about as cheap as the element's updates.
	missesPerMember = 2
)

// retireSiblings eliminates, with a pivot p that had no elements, the nodes that have none either
// and have nearly the same neighbours: the columns of a dense block of A. They would be the next
// pivots anyway, and to update the block's rows for each of them would take cubic time.
//
// A sibling may have a neighbour of its own, as a state has the row that defines it. These join the
// element, which may then overstate the fill. So they are about as many as its first members at most.
func (m *elimination) retireSiblings(p int32, members []int32) []int32 {
	shared := len(members)
	slack := 1 + shared/gapShare
	m.mark(members)
	common, misses := members[shared/2], 0
	for _, v := range m.list(common)[max(m.elements[common], 0):] {
		length := int(m.length[v])
		alike := m.weight[v] > 0 && m.elements[v] == 0 && length >= shared-slack && length <= shared+slack
		alike = alike && (m.support[v] >= 0 || m.support[p] < 0) && len(members) < 2*shared+2*slack
		if !alike || m.countUnseen(m.list(v), slack+1) > slack {
			misses++
			if misses == missesPerMember*shared {
				break
			}
			continue
		}
		list := m.list(v)
		m.queue.remove(v)
		m.retire(v)
		m.absorb(v, p)
		members = m.enlist(members, list)
	}
	return members
}

// countUnseen counts the entries of a list that are not marked, up to a limit.
func (q *quotient) countUnseen(list []int32, limit int) (count int) {
	seen, visit := q.seen, q.visit
	for _, u := range list {
		if seen[u] != visit {
			count++
			if count == limit {
				break
			}
		}
	}
	return count
}
