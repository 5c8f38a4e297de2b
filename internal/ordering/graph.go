// Package ordering finds an order of elimination that keeps the factor of [P Aᵀ; A 0] sparse.
package ordering

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/mat"
)

// A Graph is the pattern of [P Aᵀ; A 0] off its diagonal. Its nodes are the variables and then the rows.
type Graph struct {
	variables       int
	start, adjacent []int32

	// support is 1 for a variable with a diagonal entry in P, and −1 for a row that has such a
	// variable. Once eliminated, the first gives one of the second a pivot that is far from zero.
	support []int32
}

// GraphSize bounds what Build takes, for a graph with the given nodes and twice the given edges.
func GraphSize(nodes, links int64) int64 { return 2*nodes + 2 + links }

// Build makes the graph for n variables, and reports whether there was room for it.
// P has a symmetric pattern, or no rows.
func (g *Graph) Build(n int, p, a mat.Sparse, room *arena.Arena) bool {
	nodes := n + a.Rows
	offsets := room.Ints(nodes + 2)
	g.variables, g.support, g.adjacent = n, room.Ints(nodes), room.Ints(Entries(p)+2*Entries(a))
	if room.Overdrawn() {
		return false
	}
	clear(g.support)
	clear(offsets)

	// next[j] is where variable j's list goes on. When it is full, that is start[j+1].
	g.start = offsets[:nodes+1]
	next, inColumn := offsets[1:], offsets[2:]
	for _, j := range a.ColIndex[:Entries(a)] {
		inColumn[j]++
	}
	for j := range n {
		at := next[j]
		if p.Rows > 0 {
			for _, k := range p.ColIndex[p.RowStart[j]:p.RowStart[j+1]] {
				if int(k) == j {
					g.support[j] = 1
					continue
				}
				g.adjacent[at] = k
				at++
			}
		}
		next[j] = at
		next[j+1] += at
	}
	at, adjacent, support := next[n], g.adjacent, g.support
	for i := range a.Rows {
		columns, supported := a.ColIndex[a.RowStart[i]:a.RowStart[i+1]], int32(0)
		for _, j := range columns {
			adjacent[next[j]] = int32(n + i)
			next[j]++
			adjacent[at] = j
			at++
			supported |= support[j]
		}
		g.start[n+i+1], support[n+i] = at, -supported
	}
	g.adjacent = adjacent[:at]
	return true
}

// Entries returns the number of entries that a stores.
func Entries(a mat.Sparse) int {
	if a.Rows == 0 {
		return 0
	}
	return int(a.RowStart[a.Rows])
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.support) }

// Links returns twice the number of edges.
func (g *Graph) Links() int { return len(g.adjacent) }

// Neighbours returns the nodes next to v.
func (g *Graph) Neighbours(v int32) []int32 { return g.adjacent[g.start[v]:g.start[v+1]] }
