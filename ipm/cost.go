package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// costs are estimates, in about nanoseconds, that choose between the active-set steps and the iteration.
// Both give the same answer, so they need only be right within a factor of two.
type costs struct {
	factor    float64 // of P, densely
	entry     float64 // of a constraint into a working set that is half full, with no step
	step      float64 // an entry, and the next x and Ax
	iteration float64
}

func (c *costs) estimate(g *program.Program) {
	const (
		// What does not grow with the size: calls, and the latency of short vectors.
		entryOverhead, stepOverhead, iterationOverhead = 100, 150, 600

		// An iteration spends this on each constraint's sides, and a sparse one this more on each row and nonzero.
		sideCost, nodeCost, nonzeroCost = 15, 60, 12

		// A multiply-add in a product with a compressed matrix.
		compressedCost = 1

		// Each unknown of a triangular solve waits this long for the one before.
		solveCost = 3

		// An iteration makes about this many products with each matrix and factor.
		products = 6
	)
	// A multiply-add costs this in a factorization, and in a product with a vector.
	block, product := 1.0/24, 1.0/10
	if asm.Active() == "go" {
		block, product = 1.0/4, 1.0/4
	}
	n, m, ofA := float64(g.N), float64(g.M), float64(g.A.Entries())
	timesA, gram := product*ofA, block*ofA*n/2
	if g.A.Compressed {
		timesA, gram = compressedCost*ofA, ofA*(nonzeroCost+ofA/m/2)
	}
	c.factor = (block*n/6 + 4*product) * n * n
	c.entry = entryOverhead + (solveCost+product*n)*n
	c.step = c.entry + stepOverhead + (solveCost+product*n)*n + timesA + product*m
	c.iteration = c.factor + gram + products*(product*n*n+timesA)
	if g.P.Compressed && (g.A.Compressed || g.M == 0) {
		c.iteration = numeric.Min(c.iteration, nodeCost*(n+m)+nonzeroCost*(ofA+float64(g.P.Entries())/2))
	}
	c.iteration += iterationOverhead + sideCost*(n+m)
}
