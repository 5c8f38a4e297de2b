package ordering

// cachedLists is the space for lists up to which a quotient graph mostly stays in the caches.
const cachedLists = 1 << 18

// prefetch reads what the update of some members will need. With no branch that waits for a read,
// the processor overlaps these cache misses, where the update would take them one by one.
func (m *elimination) prefetch(members []int32) {
	var sum int32
	for _, v := range members {
		sum += m.start[v] + m.length[v] + m.elements[v]
	}
	for _, v := range members {
		from := m.start[v]
		sum += m.lists[from] + m.lists[from+max(m.length[v]-1, 0)]
	}
	for _, v := range members {
		sum += m.degree[v] + m.support[v] + m.floor[v] + m.hash[v] + m.sameHash[v]
	}
	m.prefetched = sum
}
