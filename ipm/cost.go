package ipm

import "github.com/goqp/goqp/internal/asm"

// The estimates in this file choose between methods that give the same answer, so they need
// only be right within a factor of two. Their unit is about a nanosecond, as in package ldl.

const (
	// solvesPerFactor counts the predictor, the corrector and a share of refinement.
	solvesPerFactor = 3

	// leastNodeCost is what a sparse factorization spends on the emptiest row, with a share of its analysis.
	leastNodeCost = 40

	// A compressed row of A costs this in the dense factors for each entry, and each pair of entries.
	entryCost, pairCost = 8, 0.8
)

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
func denseCost(g *program) float64 {
	n := float64(g.n)
	if !g.a.compressed {
		return blockCost(n) + float64(g.m)*n*n/2/blockRate()
	}
	cost := blockCost(n)
	for i := range g.m {
		entries := float64(g.a.start[i+1] - g.a.start[i])
		cost += entries * (entryCost + pairCost*entries/2)
	}
	return cost
}

// mostToCompress returns the most nonzeros at which A is worth compressing, once P has its shape.
func (g *program) mostToCompress() int {
	most := g.m * g.n / sparseShare
	if g.p.Rows > 0 && !g.p.compressed || 2*g.m > g.n {
		return most
	}
	// A few long rows fill AᵀWA, but cost little in the sparse factors.
	return max(most, int(min(float64(g.m*g.n), blockCost(float64(g.n))/(4*entryCost))))
}
