package ordering

// A pivot with two neighbours only joins them. Where neither has an element yet, an edge between them
// takes the place of one. So a narrow band never has elements, and each of its pivots costs two short scans.

// isPlain reports whether v's list has no elements, and is cheap to scan.
func (m *elimination) isPlain(v int32) bool { return m.elements[v] == 0 && m.length[v] < longList }

// link ends an elimination whose members are u and v. One that has no other neighbour is eliminated at once.
func (m *elimination) link(u, v int32) {
	beyondU, beyondV := m.prune(u), m.prune(v)
	m.weight[u], m.weight[v] = -m.weight[u], -m.weight[v]
	if beyondU == 0 {
		m.retire(u)
	}
	if beyondV == 0 {
		m.retire(v)
	}
	m.join(u, beyondU, v)
	m.join(v, beyondV, u)
}

// prune keeps in the list of a member only its neighbours outside the members, and returns their weight.
func (m *elimination) prune(v int32) (beyond int32) {
	list, kept := m.list(v), 0
	for _, u := range list {
		if weight := m.weight[u]; weight > 0 {
			list[kept] = u
			kept, beyond = kept+1, beyond+weight
		}
	}
	m.length[v] = int32(kept)
	return beyond
}

// join gives v the neighbour u, in the room that the pivot has left, and queues it again.
func (m *elimination) join(v, beyond, u int32) {
	if beyond == 0 {
		return
	}
	m.lists[m.start[v]+m.length[v]] = u
	m.length[v]++
	m.degree[v] = beyond + m.weight[u]
	m.requeue(v, m.weight[u])
}
