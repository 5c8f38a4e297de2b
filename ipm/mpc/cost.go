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

// iterationCost is that of one interior-point iteration on the same problem, which factors I + GᵀWG.
func iterationCost(n, m int) float64 {
	const inFactor, inProducts, perLimit = 1.0 / 24, 0.6, 15
	return float64(n)*float64(n+m)*(inFactor*float64(n)/2+inProducts) + perLimit*float64(n+m)
}

// sparseCost is that of a re-solve on a few working sets. A stage has work on vectors, products with its blocks, and their factorization.
func sparseCost(l *layout) float64 {
	const vectors, products, factors = 1600, 18, 0.12
	width := float64(l.ns())
	return float64(l.horizon) * (vectors + (products+factors*width)*width*width)
}

// affordable returns the most that a head may cost in the form Auto. A tick may take several heads
// and still end in the sparse form, so one is worth trying only if it promises to be clearly faster.
func affordable(l *layout) float64 {
	const share = 0.5
	return share * sparseCost(l)
}
