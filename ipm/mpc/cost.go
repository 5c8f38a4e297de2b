package mpc

// The costs are estimates in about nanoseconds, for a tick in which many limits enter and leave.
// Both forms give the same answer, and the condensed one's cost grows with the cube of its stages, so they need only be rough.

// condensedCost is that of active-set steps on n corrections and m rows. Each step multiplies by G and by two triangles.
func condensedCost(n, m int) float64 {
	const (
		multiplyAdd      = 0.1
		leastSteps       = 10 // what loading and verifying cost, with the first few changes
		stepsPerVariable = 1.0 / 8
	)
	return (leastSteps + stepsPerVariable*float64(n)) * multiplyAdd * float64(n) * float64(n+m)
}

// sparseCost is that of a solve by the iteration. A stage has work on vectors, products with its blocks, and their factorization.
func sparseCost(l *layout) float64 {
	const vectors, products, factors = 4000, 75, 0.5
	width := float64(l.ns())
	return float64(l.horizon) * (vectors + (products+factors*width)*width*width)
}
