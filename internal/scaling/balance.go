package scaling

import (
	"math"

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
	if passes > fewPasses && b.hasTails(a, rows, cols) {
		b.balanceRows(a, rows, b.earlyCols) // the tails had not yet steered these
		b.dropTails(a, rows, b.earlyCols)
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
	slope, root, q, diagonal := b.slope.magnitudes[:len(cols)], b.root.magnitudes[:len(cols)], given.Q[:len(cols)], c.diagonal[:len(cols)]
	for j := range cols {
		cols[j], slope[j], root[j] = 1, math.Abs(q[j]), math.Sqrt(numeric.Max(0, diagonal[j]))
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
	asm.Balance(rows, b.rowCount, b.rowSum, factorRange, balanced)
}

// balanceColumns reports whether the factors have settled.
func (b *balancer) balanceColumns(a *program.Matrix, rows, cols []float64) bool {
	a.MulTransVec(b.colSum, rows)
	asm.Axpy(b.slope.factor(cols), b.slope.magnitudes, b.colSum)
	asm.Axpy(b.root.factor(cols), b.root.magnitudes, b.colSum)
	return asm.Balance(cols, b.colCount, b.colSum, factorRange, balanced)
}

// round moves the common factor from the rows to the columns, and takes powers of two.
func (c *Scaling) round(common float64) {
	m, forward, backward := c.Given.M, c.Forward, c.Backward[:len(c.Forward)]
	for i, factor := range forward[:m] {
		forward[i] = numeric.PowerOfTwo(factor / common)
		backward[i] = 1 / forward[i]
	}
	for k := m; k < len(forward); k++ {
		backward[k] = numeric.PowerOfTwo(backward[k] * common)
		forward[k] = 1 / backward[k]
	}
}

// factor returns that which makes the row's magnitudes average 1.
func (r *costRow) factor(cols []float64) float64 {
	factor, count, sum := [1]float64{}, [1]float64{r.count}, [1]float64{asm.Dot(r.magnitudes, cols)}
	asm.Balance(factor[:], count[:], sum[:], factorRange, balanced)
	return factor[0]
}

func (r *costRow) countEntries(colCount []float64) {
	count := 0
	colCount = colCount[:len(r.magnitudes)]
	for j, v := range r.magnitudes {
		if v != 0 {
			count++
			colCount[j]++
		}
	}
	r.count = float64(count)
}

// A tail is an entry that is slight in both its row and its column.
// No units make those large, and counting them pulls the rest out of balance.

// hasTails reports whether there is one in the given units.
func (b *balancer) hasTails(a *program.Matrix, rows, cols []float64) bool {
	b.sumRowsAndColumns(a, rows, cols)
	for i := range rows {
		row := a.Row(i)
		if b.nextTail(row, i, 0, rows, cols) < len(row.Values) {
			return true
		}
	}
	return false
}

// dropTails clears them, and takes them off the counts.
func (b *balancer) dropTails(a *program.Matrix, rows, cols []float64) {
	b.sumRowsAndColumns(a, rows, cols)
	for i := range rows {
		row := a.Row(i)
		for k := b.nextTail(row, i, 0, rows, cols); k < len(row.Values); k = b.nextTail(row, i, k+1, rows, cols) {
			row.Values[k] = 0
			b.rowCount[i]--
			b.colCount[row.Column(k)]--
		}
	}
}

func (b *balancer) sumRowsAndColumns(a *program.Matrix, rows, cols []float64) {
	a.MulVec(b.rowSum, cols)
	a.MulTransVec(b.colSum, rows)
}

// nextTail returns the first stored entry of row i, from k on, that is a tail, or else the row's length.
func (b *balancer) nextTail(row program.Row, i, k int, rows, cols []float64) int {
	for slight := tail * b.rowSum[i]; k < len(row.Values); k++ {
		if v, j := row.Values[k], row.Column(k); v*cols[j] <= slight && v != 0 && v*rows[i] <= tail*b.colSum[j] {
			break
		}
	}
	return k
}

// dropRounding drops the entries that are rounding left where zero was meant.
// A variable with no curvature may have nothing else to give it a unit, so keeps its entries.
func (b *balancer) dropRounding(a *program.Matrix, cols []float64) {
	a.MulVec(b.rowSum, cols)
	share := negligible / asm.LeastPositive(cols)
	if leastEntry(a) <= share*asm.MaxAbs(b.rowSum) {
		for i, sum := range b.rowSum {
			if row := a.Row(i); asm.LeastPositive(row.Values) <= share*sum {
				b.rowCount[i] -= float64(dropBelow(negligible*sum, share*sum, row, cols, b.root.magnitudes, b.colCount))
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

// leastEntry bounds the nonzero magnitudes from below. Only compressed rows lie in one piece.
func leastEntry(a *program.Matrix) float64 {
	if !a.Compressed {
		return 0
	}
	return asm.LeastPositive(a.Sparse.Data)
}

// dropBelow clears and counts the entries that are at most least in the given units, where the variable has a root.
// None of them is above most. Inlined, its loop would spill registers.
//
//go:noinline
func dropBelow(least, most float64, row program.Row, cols, roots, colCount []float64) (dropped int) {
	values := row.Values
	for k := nextAtMost(values, 0, most); k < len(values); k = nextAtMost(values, k+1, most) {
		if j := row.Column(k); values[k]*cols[j] <= least && values[k] != 0 && roots[j] > 0 {
			values[k] = 0
			colCount[j]--
			dropped++
		}
	}
	return dropped
}

// nextAtMost returns the first index from k on whose value is at most the given one, or else the length.
func nextAtMost(values []float64, k int, most float64) int {
	for uint(k) < uint(len(values)) && values[k] > most {
		k++
	}
	return k
}
