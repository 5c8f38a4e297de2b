package ldl

import (
	"math/bits"

	"github.com/goqp/goqp/internal/sparse"
)

// A graph holds the pattern of K as a set of bits for each node.
// The nodes are the n variables and then the m rows.
type graph struct {
	width  int // the words of one set
	bits   []uint64
	degree []int32 // a node's neighbours, as it is now or was when it was eliminated
}

const wordBits = 64

func graphWidth(nodes int) int { return (nodes + wordBits - 1) / wordBits }

// GraphWords returns the scratch space that Analyze needs for so many variables and rows.
func GraphWords(nodes int) int64 { return int64(nodes) * int64(graphWidth(nodes)) }

func (g *graph) neighbours(v int) []uint64 { return g.bits[v*g.width:][:g.width] }

// link joins node first + i to the columns of row i of a, for each row.
func (g *graph) link(a *sparse.Matrix, first int) {
	for i := range a.Rows {
		u := uint(first + i)
		for _, j := range a.ColIndex[a.RowStart[i]:a.RowStart[i+1]] {
			v := uint(j)
			if v != u {
				g.bits[u*uint(g.width)+v/wordBits] |= 1 << (v % wordBits)
				g.bits[v*uint(g.width)+u/wordBits] |= 1 << (u % wordBits)
			}
		}
	}
}

// countDegrees returns the number of links.
func (g *graph) countDegrees() (links int) {
	for v := range g.degree {
		count := 0
		for _, word := range g.neighbours(v) {
			count += bits.OnesCount64(word)
		}
		g.degree[v] = int32(count)
		links += count
	}
	return links / 2
}

// eliminate joins v's neighbours to each other and takes v from them.
// v keeps its set, which is now the pattern of its column of L.
func (g *graph) eliminate(v uint) {
	set := g.neighbours(int(v))
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			u := uint(wordBits*w + bits.TrailingZeros64(word))
			other, added := g.neighbours(int(u)), 0
			for i, mine := range set {
				fresh := mine &^ other[i]
				if fresh != 0 {
					added += bits.OnesCount64(fresh)
					other[i] |= fresh
				}
			}
			other[u/wordBits] &^= 1 << (u % wordBits)
			other[v/wordBits] &^= 1 << (v % wordBits)
			g.degree[u] += int32(added - 2)
		}
	}
}

// order lists the nodes by the rule of minimum degree, for as long as a sparse column is cheaper
// than a place in a dense block. It returns the length of that head, and the cost of the whole.
// The tail follows in ascending order, so its variables come before its rows. left is scratch.
func (g *graph) order(order, left []int32) (head int, cost float64) {
	const leastTail = 8 // a smaller block does not repay its calls
	for v := range left {
		left[v] = int32(v)
	}
	for len(left) > 0 {
		least := g.degree[left[0]]
		for _, v := range left {
			least = min(least, g.degree[v])
		}
		size := float64(len(left))
		if size > leastTail && columnCost(float64(least)) > tailCost(size)-tailCost(size-1) {
			break
		}
		kept := left[:0]
		for _, v := range left {
			if g.degree[v] > least {
				kept = append(kept, v)
				continue
			}
			cost += columnCost(float64(g.degree[v]))
			g.eliminate(uint(v))
			order[head] = v
			head++
		}
		left = kept
	}
	copy(order[head:], left)
	return head, cost + tailCost(float64(len(left)))
}
