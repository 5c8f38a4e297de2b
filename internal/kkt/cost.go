package kkt

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// The estimates in this file choose between methods that give the same answer, so they need
// only be right within a factor of two. Their unit is about a nanosecond, as in package ldl.

const (
	// solvesPerFactor counts the predictor, the corrector and a share of refinement.
	solvesPerFactor = 3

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

// blockRate returns the multiply-adds that the dense kernels do in one unit, on middling sizes.
func blockRate() float64 {
	if asm.Active() == "go" {
		return 2
	}
	return 16
}

// blockCost returns the cost of an iteration's work on a dense symmetric block of order n.
func blockCost(n float64) float64 {
	return (n*n*n/6 + 6*solvesPerFactor*n*n) / blockRate()
}

// denseCost returns the same for denseFactors.
func denseCost(g *program.Program) float64 {
	n := float64(g.N)
	if !g.A.Compressed {
		return blockCost(n) + float64(g.M)*n*n/2/blockRate()
	}
	cost := blockCost(n)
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
		most = max(most, min(entries, int64(n)*int64(n)/8, int64(blockCost(float64(n))/(4*entryCost))))
	}
	return int(min(most, math.MaxInt32/2))
}

// IndexRoom returns the int32s to set aside for sparse factors of any pattern that they would suit:
// with up to about a tenth of the entries, and not so many rows that eliminating them all is cheaper.
func IndexRoom(n, m int) int64 {
	const perNode = 56 // for the analysis and the layout
	nodes := min(int64(n)+int64(m), int64(blockCost(float64(n))/nodeCost))
	if nodes < int64(n) {
		return 0
	}
	return nodes * (perNode + int64(n)/3)
}
