package ldl

import "github.com/goqp/goqp/internal/asm"

// Costs are the time of one factorization and its solves, in about nanoseconds. They choose
// between ways to the same answer, so they need only be right within a factor of two.
const (
	// solvesPerFactor counts the predictor, the corrector and a share of refinement.
	solvesPerFactor = 3

	// loopOverhead is the cost of starting a short loop, mostly a mispredicted branch.
	loopOverhead = 8
)

// BlockRate returns the multiply-adds that the dense kernels do in one unit, on middling sizes.
func BlockRate() float64 {
	if asm.Active() == "go" {
		return 2
	}
	return 16
}

// BlockCost returns the cost of a dense symmetric block of order n.
func BlockCost(n float64) float64 { return (n*n*n/6 + 6*solvesPerFactor*n*n) / BlockRate() }

// tailCost adds to BlockCost the moving of the block's entries.
func tailCost(n float64) float64 { return BlockCost(n) + n*n/2 }

// columnCost returns the cost of a sparse column with the given entries below its diagonal.
func columnCost(entries float64) float64 {
	return entries*entries/2 + (loopOverhead+2*solvesPerFactor)*entries
}
