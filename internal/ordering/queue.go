package ordering

// A queue holds nodes by a key from 0 to their number. Each key has a ring of nodes, which is
// closed by an extra node of its own, so that no link needs a test.
type queue struct {
	next, previous []int32
	nodes          int32
	least          int32 // no key is lower
}

func (q *queue) empty(nodes int) {
	q.nodes, q.least = int32(nodes), int32(nodes)
	previous := q.previous[:len(q.next)]
	for v := range q.next {
		q.next[v], previous[v] = int32(v), int32(v)
	}
}

// push puts v behind the others with its key.
func (q *queue) push(v, key int32) {
	ring := q.nodes + key
	last := q.previous[ring]
	q.next[last], q.previous[ring] = v, v
	q.previous[v], q.next[v] = last, ring
	q.least = min(q.least, key)
}

func (q *queue) remove(v int32) {
	before, after := q.previous[v], q.next[v]
	q.next[before], q.previous[after] = after, before
}

// pop removes the first node with the least key. There must be one.
func (q *queue) pop() int32 {
	ring := q.nodes + q.least
	for q.next[ring] == ring {
		ring++
	}
	q.least = ring - q.nodes
	v := q.next[ring]
	q.remove(v)
	return v
}
