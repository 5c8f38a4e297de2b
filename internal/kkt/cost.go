package kkt

import (
	"math"

	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/program"
)

// The estimates in this file choose between methods that give the same answer, so they need
// only be right within a factor of two. Their unit is about a nanosecond, as in package ldl.

const (
	// An iteration on sparse factors costs about this for each node and link of K's graph, before any fill.
	nodeCost, linkCost = 60, 4

	// Their analysis costs this, once.
	nodeAnalysis, linkAnalysis = 300, 50

	// A compressed row of A costs this in the dense factors for each entry, and each pair of entries.
	entryCost, pairCost = 8, 0.8
)

// An Outlook is the number of factorizations that an analysis may be expected to serve.
type Outlook int

// The outlooks.
const (
	DenseOnly Outlook = 0
	OneStep   Outlook = 1 // there are no inequalities
	Iterating Outlook = 8 // few solves take less
)

// mayBeatDense reports whether sparse factors with little fill would repay their analysis.
func mayBeatDense(g *program.Program, outlook Outlook, dense float64) bool {
	if g.P.Rows > 0 && !g.P.Compressed || g.M > 0 && !g.A.Compressed {
		return false
	}
	nodes, links := float64(g.N+g.M), float64(g.P.Entries())+2*float64(g.A.Entries())
	saved := dense - nodeCost*nodes - linkCost*links
	return float64(outlook)*saved > nodeAnalysis*nodes+linkAnalysis*links
}

// denseCost returns the cost of an iteration on denseFactors.
func denseCost(g *program.Program) float64 {
	n := float64(g.N)
	if !g.A.Compressed {
		return ldl.BlockCost(n) + float64(g.M)*n*n/2/ldl.BlockRate()
	}
	cost := ldl.BlockCost(n)
	for i := range g.M {
		entries := float64(g.A.Sparse.RowStart[i+1] - g.A.Sparse.RowStart[i])
		cost += entries * (entryCost + pairCost*entries/2)
	}
	return cost
}

// MostToCompress returns the most nonzeros at which an m×n A is worth compressing.
// Beside a sparse P a few long rows are: they fill AᵀWA, but cost little in the sparse factors.
func MostToCompress(n, m int, sparseP bool) int {
	entries := int64(m) * int64(n)
	most := entries / program.SparseShare
	if sparseP && 2*m <= n {
		most = max(most, min(entries, int64(n)*int64(n)/8, int64(ldl.BlockCost(float64(n))/(4*entryCost))))
	}
	return int(min(most, math.MaxInt32/2))
}

// mostNodes returns the most variables and rows for sparse factors, or 0 if they cannot pay.
// With many more rows than variables, eliminating them all is cheaper.
func mostNodes(n, m int) int {
	const mostPerVariable = 5
	nodes := min(float64(n+m), mostPerVariable*float64(n), ldl.BlockCost(float64(n))/nodeCost)
	if nodes < float64(n) {
		return 0
	}
	return int(nodes)
}

// IndexRoom returns the int32s to set aside for sparse factors of any pattern that they would suit:
// with up to about a tenth of the entries.
func IndexRoom(n, m int) int64 {
	const perNode = 24 // for the order, the offsets and some entries, however small n is
	return int64(mostNodes(n, m)) * (perNode + int64(n)/6)
}

// GraphBytes returns the memory that Allocate takes.
func GraphBytes(n, m int) int64 { return 8 * ldl.GraphWords(mostNodes(n, m)) }
