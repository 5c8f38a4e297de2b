package ordering

// To update a list for each of its entries takes time quadratic in its length. So a node with a long
// list, whose turn is far off, is left stale: its list may name eliminated nodes and absorbed
// elements in any order, and its degree only counts down.

// stale is in elements for such a node.
const stale = -1

// longList is the length from which an update costs more than putting it off.
const longList = 24

// deferLongLists leaves stale the members with long lists and over twice the pivot's degree.
// It returns the others, and the weight of these.
func (m *elimination) deferLongLists(members []int32, pivots int32) (prompt []int32, deferred int32) {
	count, saved, anyStale := len(members), 0, false
	for k := len(members) - 1; k >= 0; k-- {
		v := members[k]
		anyStale = anyStale || m.elements[v] == stale
		if m.length[v] >= longList && int(m.degree[v]-pivots)/2 > len(members) {
			count--
			members[k], members[count] = members[count], v
			saved += int(m.length[v])
		}
	}
	if saved == 0 && !anyStale {
		return members, 0
	}
	m.refreshMembers(members[:count])
	if m.scanCost(members[:count]) > saved {
		m.refreshMembers(members[count:])
		return members, 0
	}
	for _, v := range members[count:] {
		m.elements[v] = stale
		m.degree[v] -= pivots
		deferred -= m.weight[v]
	}
	return members[:count], deferred
}

// refreshMembers makes the stale ones among members fit for updateLists.
func (m *elimination) refreshMembers(members []int32) {
	for _, v := range members {
		if m.elements[v] == stale {
			m.refresh(v)
			m.degree[v] = m.left
		}
	}
}

// scanCost bounds the entries that scanElements would read.
func (q *quotient) scanCost(members []int32) (cost int) {
	for _, v := range members {
		for _, e := range q.list(v)[:q.elements[v]] {
			cost = min(cost+int(q.length[e]), len(q.lists))
		}
	}
	return cost
}

// scanElements is measureElements for when some members are stale, and cannot tell which elements
// they are in. It reads the elements of the others.
func (q *quotient) scanElements(members []int32) (largest int32) {
	weight := q.weight
	for _, v := range members {
		for _, e := range q.list(v)[:q.elements[v]] {
			if q.outside[e] == 0 || q.outside[e] >= q.epoch {
				continue
			}
			beyond := int32(0)
			for _, u := range q.list(e) {
				beyond += max(weight[u], 0)
			}
			q.outside[e], largest = q.epoch+beyond, max(largest, beyond)
		}
	}
	return largest
}

// refresh rewrites a stale list as its elements, each once, and then its supervariables.
func (q *quotient) refresh(v int32) {
	q.mark(nil)
	list, elements, kept := q.list(v), 0, 0
	for _, u := range list {
		if q.weight[u] != 0 {
			list[kept] = u
			kept++
			continue
		}
		e := q.lastHeir(u)
		if q.outside[e] != 0 && q.seen[e] != q.visit {
			q.seen[e] = q.visit
			list[kept] = list[elements]
			list[elements] = e
			elements, kept = elements+1, kept+1
		}
	}
	q.elements[v], q.length[v] = int32(elements), int32(kept)
}

// lastHeir follows the heirs of u to their end, and halves that path.
func (q *quotient) lastHeir(u int32) int32 {
	heir := q.heir
	for heir[u] != none {
		if heir[heir[u]] != none {
			heir[u] = heir[heir[u]]
		}
		u = heir[u]
	}
	return u
}

// nextPivot takes the first node of the queue whose degree is not stale.
func (m *elimination) nextPivot() int32 {
	for {
		v := m.queue.pop()
		if m.elements[v] != stale {
			return v
		}
		m.refresh(v)
		degree, joined := m.exactDegree(v)
		m.degree[v] = degree
		m.queue.push(v, m.key(v, joined))
	}
}

// exactDegree returns the weight of v's neighbours, and of those in its largest element.
func (q *quotient) exactDegree(v int32) (degree, joined int32) {
	list, elements := q.list(v), q.elements[v]
	q.mark(nil)
	q.seen[v] = q.visit
	for _, e := range list[:elements] {
		degree += q.weighUnseen(q.list(e))
		joined = max(joined, q.degree[e]-q.weight[v])
	}
	return degree + q.weighUnseen(list[elements:]), joined
}

// weighUnseen marks some nodes, and returns the weight of those that were not marked.
func (q *quotient) weighUnseen(nodes []int32) (sum int32) {
	seen, weight, visit := q.seen, q.weight, q.visit
	for _, u := range nodes {
		if seen[u] != visit {
			sum += weight[u]
		}
		seen[u] = visit
	}
	return sum
}
