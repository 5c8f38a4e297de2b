package scaling

import (
	"math"
	"slices"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

const (
	// maxBalancePasses is enough to carry a change of units along a long chain of sparse rows.
	maxBalancePasses = 40

	// balanced is the change of every factor in one pass below which more passes gain nothing.
	balanced = 1.3

	// negligible is the share of its row's sum, in balanced units, below which an entry is
	// rounding left where zero was meant. Counting it would distort the units until it mattered.
	negligible = 1e-14

	// tail is the share of both its row and its column below which an entry hardly matters.
	tail = 1e-6

	// quickPasses settle a matrix with no zeros, and are too few to distort anything.
	quickPasses = 2

	// fewPasses are enough for a matrix whose tails do not steer it.
	fewPasses = 4

	// factorRange bounds each factor, so that a product of a few cannot overflow.
	factorRange = 0x1p150
)

// A balancer holds the vectors of Sinkhorn's alternation.
type balancer struct {
	rowCount, colCount []float64 // of the entries that count
	rowSum, colSum     []float64
	earlyCols          []float64 // the columns' factors after the quick passes
	slope, root        costRow   // |q|, and the roots of P's diagonal, which bound the rest of P
}

// A costRow lets the cost take part as one more row.
type costRow struct {
	magnitudes []float64
	count      float64
}

func (b *balancer) carve(n, m int, room *arena.Arena) {
	b.rowCount, b.colCount, b.rowSum, b.colSum = room.Floats(m), room.Floats(n), room.Floats(m), room.Floats(n)
	b.earlyCols, b.slope.magnitudes, b.root.magnitudes = room.Floats(n), room.Floats(n), room.Floats(n)
}

// chooseUnits finds the units in which the nonzeros of every row and column average 1 in magnitude.
// Unlike equal ∞-norms, that condition has one solution, so the scaled problem does not depend on
// the caller's units, except in which entries count as tails and rounded zeros.
// The scaled A holds the magnitudes meanwhile.
func (c *Scaling) chooseUnits() {
	given, b, cols := c.Given, &c.balancer, c.UnitsOfX()

	given.P.CopyDiagonal(c.diagonal)
	a, rows := &c.Scaled.A, c.Forward[:given.M]
	c.loadMagnitudes()
	passes, settled := b.balance(a, rows, cols, quickPasses)
	if !settled {
		copy(b.earlyCols, cols)
		b.dropRounding(a, cols)
		more, _ := b.balance(a, rows, cols, maxBalancePasses-passes)
		passes += more
	}
	if passes > fewPasses && b.findTails(a, rows, cols, false) {
		b.balanceRows(a, rows, b.earlyCols) // the tails had not yet steered these
		b.findTails(a, rows, b.earlyCols, true)
		numeric.Fill(cols, 1)
		b.balance(a, rows, cols, maxBalancePasses)
	}

	// Multiplying the columns by a factor and dividing the rows by it leaves A alone,
	// and that freedom brings P to size 1 as well.
	c.round(b.root.factor(cols))
	asm.Mul(b.root.magnitudes, b.root.magnitudes, cols)
	largest := asm.MaxAbs(b.root.magnitudes)
	c.Curvature = largest * largest
}

// loadMagnitudes counts the entries, and starts from the caller's units.
func (c *Scaling) loadMagnitudes() {
	given, b, cols := c.Given, &c.balancer, c.UnitsOfX()
	c.Scaled.A.LoadMagnitudes(&given.A, b.rowCount, b.colCount)
	copy(c.count, b.rowCount)
	copy(c.count[given.M:], b.colCount)
	for j := range cols {
		cols[j] = 1
		b.slope.magnitudes[j] = math.Abs(given.Q[j])
		b.root.magnitudes[j] = math.Sqrt(numeric.Max(0, c.diagonal[j]))
	}
	b.slope.countEntries(b.colCount)
	b.root.countEntries(b.colCount)
}

// balance makes at most so many passes, and returns how many it made.
func (b *balancer) balance(a *program.Matrix, rows, cols []float64, most int) (passes int, settled bool) {
	for ; !settled && passes < most; passes++ {
		b.balanceRows(a, rows, cols)
		settled = b.balanceColumns(a, rows, cols)
	}
	return passes, settled
}

func (b *balancer) balanceRows(a *program.Matrix, rows, cols []float64) {
	a.MulVec(b.rowSum, cols)
	for i := range rows {
		rows[i] = balancing(b.rowCount[i], b.rowSum[i])
	}
}

// balanceColumns reports whether the factors have settled.
func (b *balancer) balanceColumns(a *program.Matrix, rows, cols []float64) bool {
	a.MulTransVec(b.colSum, rows)
	asm.Axpy(b.slope.factor(cols), b.slope.magnitudes, b.colSum)
	asm.Axpy(b.root.factor(cols), b.root.magnitudes, b.colSum)
	settled := true
	for j, old := range cols {
		cols[j] = balancing(b.colCount[j], b.colSum[j])
		settled = settled && cols[j] < balanced*old && old < balanced*cols[j]
	}
	return settled
}

// round moves the common factor from the rows to the columns, and takes powers of two.
func (c *Scaling) round(common float64) {
	for k := range c.Forward {
		if k < c.Given.M {
			c.Forward[k] = numeric.PowerOfTwo(c.Forward[k] / common)
			c.Backward[k] = 1 / c.Forward[k]
		} else {
			c.Backward[k] = numeric.PowerOfTwo(c.Backward[k] * common)
			c.Forward[k] = 1 / c.Backward[k]
		}
	}
}

// balancing returns the factor that makes count magnitudes with the given sum average 1.
func balancing(count, sum float64) float64 {
	factor := count / sum
	switch {
	case count == 0:
		return 1
	case factor >= 1/factorRange:
		return numeric.Min(factor, factorRange)
	}
	return 1 / factorRange
}

func (r *costRow) factor(cols []float64) float64 {
	return balancing(r.count, asm.Dot(r.magnitudes, cols))
}

func (r *costRow) countEntries(colCount []float64) {
	r.count = 0
	for j, v := range r.magnitudes {
		if v != 0 {
			r.count++
			colCount[j]++
		}
	}
}

// findTails reports whether there are entries that are slight in both their row and their column, and drops them if asked to.
// No units make those large, and counting them pulls the rest out of balance.
func (b *balancer) findTails(a *program.Matrix, rows, cols []float64, drop bool) (found bool) {
	a.MulVec(b.rowSum, cols)
	a.MulTransVec(b.colSum, rows)
	for i := 0; i < len(rows) && (drop || !found); i++ {
		row := a.Row(i)
		for k, v := range row.Values {
			j := row.Column(k)
			if v != 0 && v*cols[j] <= tail*b.rowSum[i] && v*rows[i] <= tail*b.colSum[j] {
				found = true
				if drop {
					b.drop(row, i, k)
				}
			}
		}
	}
	return found
}

// dropRounding drops the entries that are rounding left where zero was meant.
// A variable with no curvature may have nothing else to give it a unit, so keeps its entries.
func (b *balancer) dropRounding(a *program.Matrix, cols []float64) {
	a.MulVec(b.rowSum, cols)
	share := negligible / slices.Min(cols)
	for i, sum := range b.rowSum {
		row := a.Row(i)
		if !hasBelow(row.Values, share*sum) {
			continue
		}
		for k, v := range row.Values {
			if j := row.Column(k); v != 0 && v*cols[j] <= negligible*sum && b.root.magnitudes[j] > 0 {
				b.drop(row, i, k)
			}
		}
	}
	b.slope.dropRounding(negligible, cols, b.colCount)
	roots := b.root.count
	b.root.dropRounding(math.Sqrt(negligible), cols, b.colCount)
	if b.root.count < roots { // convexity is judged in these units, so they must not keep what such entries have done to them
		numeric.Fill(cols, 1)
	}
}

// drop clears stored entry k of row i, and takes it off the counts.
func (b *balancer) drop(row program.Row, i, k int) {
	row.Values[k] = 0
	b.rowCount[i]--
	b.colCount[row.Column(k)]--
}

func (r *costRow) dropRounding(share float64, cols, colCount []float64) {
	least := share * asm.MaxAbsProduct(r.magnitudes, cols)
	for j, v := range r.magnitudes {
		if v*cols[j] <= least && v != 0 {
			r.magnitudes[j] = 0
			r.count--
			colCount[j]--
		}
	}
}

func hasBelow(magnitudes []float64, least float64) bool {
	for _, v := range magnitudes {
		if v <= least && v != 0 {
			return true
		}
	}
	return false
}
