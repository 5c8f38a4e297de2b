package ldl

import "github.com/goqp/goqp/internal/asm"

// Costs are the time of one factorization and three solves, in about nanoseconds. They choose
// between ways to the same answer, so they need only be right within a factor of two.
const (
	// A scalar column costs this much, and this for each entry and each pair of entries.
	scalarColumn, scalarEntry, scalarPair = 8.0, 5.0, 0.6

	// A panel or bundle costs this much in calls, and a panel this for each pivot, which waits for the last.
	blockCalls, panelPivot = 150.0, 40.0

	// A panel costs this for each row below it, and each pair of rows, that go through indexes.
	indirectRow, indirectPair = 10.0, 0.9

	// Each entry of K is moved to its place for this.
	loadEntry = 0.7
)

// rates are the costs of the dense kernels.
type rates struct {
	entry   float64 // of L, over the factorization and the solves
	product float64 // one multiply-add in an update
}

func activeRates() rates {
	switch asm.Active() {
	case "avx512":
		return rates{entry: 1.0, product: 0.04}
	case "go":
		return rates{entry: 4, product: 0.45}
	}
	return rates{entry: 1.4, product: 0.07}
}

// scalarCost returns the cost of a scalar column with count entries.
func scalarCost(count int32) float64 {
	c := float64(count)
	return scalarColumn + c*(scalarEntry+scalarPair/2*(c-1))
}

// supernodeCost returns the cost of width columns that share the given rows below them.
func (r rates) supernodeCost(width, below int32) float64 {
	w, b := float64(width), float64(below)
	entries, products := w*(w/2+b), w*(w*w/6+b*(w+b)/2)
	return blockCalls + panelPivot*w + indirectCost(below) + r.entry*entries + r.product*products
}

// indirectCost returns the part of that which is due to indexes.
func indirectCost(below int32) float64 {
	b := float64(below)
	return b * (indirectRow + indirectPair/2*b)
}

// bundleCost returns the cost of some leaves over width columns.
func (r rates) bundleCost(leaves, width int32) float64 {
	l, w := float64(leaves), float64(width)
	return blockCalls + l*(scalarColumn+w*(r.entry+r.product*w/2))
}
