package ordering

// An equality has a tiny diagonal entry, and to divide by it costs digits. It gets a sound pivot
// from the elimination of a variable that has a diagonal entry in P, and each such variable
// supports one row. Until then a row counts as more expensive than it is.

// penalized returns the key of a row that lacks support. Twice its own is enough to put a stage's
// dynamics behind its states when they have a dense cost. Short columns feel every entry of fill,
// so they get less.
func penalized(key int32) int32 { return key + max(key-2, 1) }

// findFloors holds a short row back behind a variable that has no other short one, as the first
// stage's dynamics are to its states. That lengthens the variable's column by one entry. It is not
// done where P has most of the variable's entries, because such rows would all fill in.
func (m *elimination) findFloors(g *Graph) {
	clear(m.floor)
	for v := range m.variables {
		if m.support[v] <= 0 || m.weight[v] == 0 || m.degree[v] <= penalized(2) {
			continue
		}
		neighbours := g.Neighbours(v)
		if neighbours[len(neighbours)/2] < m.variables {
			continue
		}
		short, count, degree, own := int32(none), 0, m.degree, m.degree[v]
		for _, u := range neighbours {
			if d := degree[u]; penalized(d) <= own && d > 1 && u >= m.variables && m.weight[u] > 0 {
				short = u
				count++
			}
		}
		if count == 1 {
			m.floor[short] = max(m.floor[short], m.degree[v]+1)
		}
	}
}

// requeue puts v back in the queue, with the support that it lacks if there is some to spare.
func (m *elimination) requeue(v, joined int32) {
	given := min(m.spare, max(-m.support[v], 0))
	m.support[v] += given
	m.spare -= given
	m.queue.push(v, m.key(v, joined))
}

// putVariablesFirst orders nodes that are eliminated together, which is free.
func (m *elimination) putVariablesFirst(nodes []int32) {
	variables := 0
	for k, v := range nodes {
		if v < m.variables {
			nodes[k], nodes[variables] = nodes[variables], v
			variables++
		}
	}
}
