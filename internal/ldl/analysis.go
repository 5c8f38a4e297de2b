package ldl

import (
	"math/bits"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/sparse"
)

// Analyze orders K, finds the pattern of L and takes room for it. It reports whether there was
// room, and a factorization with its solves would cost less than budget. If not, it takes none.
//
// P has both triangles or no rows. Only the patterns are read. words is scratch, of GraphWords.
func (f *Factors) Analyze(variables int, p, a *sparse.Matrix, budget float64, words []uint64, room *arena.Arena) bool {
	nodes, trial := variables+a.Rows, *room
	f.variables = variables
	f.node, f.place, f.next = trial.Ints(nodes), trial.Ints(nodes), trial.Ints(nodes+1)
	g := graph{width: graphWidth(nodes), degree: trial.Ints(nodes)}
	if trial.Overdrawn() || GraphWords(nodes) > int64(len(words)) {
		return false
	}
	g.bits = words[:GraphWords(nodes)]
	clear(g.bits)
	g.link(p, 0)
	g.link(a, variables)
	links := g.countDegrees()
	head, cost := g.order(f.node, f.place)
	if cost >= budget {
		return false
	}
	entries, tailVariables := 0, 0
	for i, v := range f.node {
		f.place[v] = int32(i)
		if i < head {
			entries += int(g.degree[v])
		} else if int(v) < variables {
			tailVariables++
		}
	}
	f.lower = sparse.Matrix{RowStart: trial.Ints(nodes + 1), ColIndex: trial.Ints(links), Data: trial.Floats(links)}
	f.columns = sparse.Matrix{RowStart: trial.Ints(head + 1), ColIndex: trial.Ints(entries), Data: trial.Floats(entries)}
	f.rows = sparse.Matrix{RowStart: trial.Ints(nodes + 1), ColIndex: trial.Ints(entries)}
	f.diagonal, f.inverses, f.work = trial.Floats(nodes), trial.Floats(head), trial.Floats(nodes)
	f.tail.carve(tailVariables, nodes-head-tailVariables, &trial)
	if trial.Overdrawn() {
		return false
	}
	f.findPattern(&g)
	*room = trial
	return true
}

// findPattern lists the entries of L's head by row and by column, each in ascending order.
func (f *Factors) findPattern(g *graph) {
	clear(f.rows.RowStart)
	count, head := int32(0), len(f.inverses)
	for j, v := range f.node[:head] {
		f.columns.RowStart[j] = count
		for w, word := range g.neighbours(int(v)) {
			for ; word != 0; word &= word - 1 {
				i := f.place[wordBits*w+bits.TrailingZeros64(word)]
				f.columns.ColIndex[count] = i
				f.rows.RowStart[i+1]++
				count++
			}
		}
	}
	f.columns.RowStart[head] = count
	accumulate(f.rows.RowStart)
	f.transposePattern(&f.rows, &f.columns)
	f.transposePattern(&f.columns, &f.rows)
}

// accumulate turns a count in each start[i+1] into the offsets of consecutive lists.
func accumulate(start []int32) {
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
}

// transposePattern fills in the indexes of dst, whose offsets are known.
func (f *Factors) transposePattern(dst, src *sparse.Matrix) {
	copy(f.next, dst.RowStart)
	for j := range len(src.RowStart) - 1 {
		for _, i := range src.ColIndex[src.RowStart[j]:src.RowStart[j+1]] {
			dst.ColIndex[f.next[i]] = int32(j)
			f.next[i]++
		}
	}
}
