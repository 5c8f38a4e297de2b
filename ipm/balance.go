package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

const (
	// maxBalancePasses is enough to carry a change of units along a long chain of sparse rows.
	maxBalancePasses = 40

	// balanced is the change of every factor in one pass below which more passes gain nothing.
	balanced = 1.3

	// negligible is the share of its row's largest entry below which an entry is rounding left
	// where zero was meant. Counting it would distort the units until it mattered.
	negligible = 1e-14

	// quickPasses settle a matrix with no zeros, and are too few to distort anything.
	quickPasses = 2

	// rootWeight lets P's diagonal count less than a row of A, since it often holds only a tiny ridge.
	rootWeight = 0.25

	// factorRange bounds each factor, so that a product of a few cannot overflow.
	factorRange = 0x1p150
)

// balance finds the units in which the nonzeros of every row and column average 1 in magnitude,
// by Sinkhorn's alternation. Unlike equal ∞-norms, that condition has one solution, so the scaled
// problem does not depend on the caller's units. The cost enters as two more rows: |q|, and the
// roots of P's diagonal, which bound the rest of P. The scaled program's memory is the scratch.
func (c *scaling) balance() {
	given, scaled, m := c.given, c.scaled, c.given.m
	rows, cols := c.forward[:m], c.backward[m:]
	rowCount, colCount := scaled.lower[:m], scaled.lower[m:]
	slope, root, rowSum, colSum := scaled.q, scaled.px, scaled.cx[:m], scaled.aty

	scaled.a.loadMagnitudes(given.a.Dense, rowCount, colCount)
	copy(c.count, scaled.lower)
	for j := range cols {
		cols[j], slope[j], root[j] = 1, math.Abs(given.q[j]), 0
		if given.p.Rows > 0 {
			root[j] = math.Sqrt(greater(0, given.p.At(j, j)))
		}
	}
	slopes, roots := countRow(slope, colCount, 1), countRow(root, colCount, rootWeight)

	for pass, settled := 0, false; !settled && pass < maxBalancePasses; pass++ {
		if pass == quickPasses {
			scaled.a.dropNegligible(rowCount, colCount, cols)
			slopes -= dropFromRow(slope, colCount, cols, 1)
			roots -= dropFromRow(root, colCount, cols, rootWeight)
		}
		scaled.a.mulVec(rowSum, cols)
		for i := range rows {
			rows[i] = balancing(rowCount[i], rowSum[i])
		}
		scaled.a.mulTransVec(colSum, rows)
		asm.Axpy(balancing(slopes, asm.Dot(slope, cols)), slope, colSum)
		asm.Axpy(rootWeight*balancing(roots, asm.Dot(root, cols)), root, colSum)
		settled = true
		for j, old := range cols {
			cols[j] = balancing(colCount[j], colSum[j])
			settled = settled && cols[j] < balanced*old && old < balanced*cols[j]
		}
	}

	// Multiplying the columns by a factor and dividing the rows by it leaves A alone,
	// and that freedom brings P to size 1 as well.
	c.round(balancing(roots, asm.Dot(root, cols)))
	asm.Mul(root, root, cols)
	largest := asm.MaxAbs(root)
	c.curvature = largest * largest
}

// round moves the common factor from the rows to the columns, and takes powers of two.
func (c *scaling) round(common float64) {
	for k := range c.forward {
		if k < c.given.m {
			c.forward[k] = powerOfTwo(c.forward[k] / common)
			c.backward[k] = 1 / c.forward[k]
		} else {
			c.backward[k] = powerOfTwo(c.backward[k] * common)
			c.forward[k] = 1 / c.backward[k]
		}
	}
}

// balancing returns the factor that makes count magnitudes with the given sum average 1.
func balancing(count, sum float64) float64 {
	switch f := count / sum; {
	case count == 0:
		return 1
	case f >= 1/factorRange:
		return lesser(f, factorRange)
	}
	return 1 / factorRange
}

// countRow counts the nonzeros in a row of magnitudes.
func countRow(row, colCount []float64, weight float64) (count float64) {
	for j, v := range row {
		if v != 0 {
			count++
			colCount[j] += weight
		}
	}
	return count
}

// dropFromRow clears the negligible entries in a row of magnitudes, and returns their number.
func dropFromRow(row, colCount, cols []float64, weight float64) (count float64) {
	least := 0.0
	for j, v := range row {
		least = greater(least, negligible*v*cols[j])
	}
	for j, v := range row {
		if v != 0 && v*cols[j] <= least {
			row[j] = 0
			colCount[j] -= weight
			count++
		}
	}
	return count
}

// dropNegligible clears the negligible entries in a matrix of magnitudes, and takes them off the counts.
func (a *matrix) dropNegligible(rowCount, colCount, cols []float64) {
	for i := range a.Rows {
		var columns []int32
		var values []float64
		if a.compressed {
			columns, values = a.entries(i)
		} else {
			values = a.Row(i)
		}
		column := func(k int) int {
			if a.compressed {
				return int(columns[k])
			}
			return k
		}
		least := 0.0
		for k, v := range values {
			least = greater(least, negligible*v*cols[column(k)])
		}
		for k, v := range values {
			if j := column(k); v*cols[j] <= least && v != 0 {
				values[k] = 0
				rowCount[i]--
				colCount[j]--
			}
		}
	}
}
