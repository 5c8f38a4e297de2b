package mat

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// A Builder collects the entries of a [Sparse] matrix, in any order.
//
// Entries at the same place are summed in the order given. A zero is stored like
// any other value, so the pattern depends on the calls and not on their values.
// The first mistake is kept for Build to report.
type Builder struct {
	rows, cols int
	entries    []entry
	err        error
}

type entry struct {
	row, col int32
	value    float64
}

// maxDimension is the most variables or rows that a solver takes. It keeps RowStart within 256 MiB.
const maxDimension = 1 << 26

// NewBuilder returns a Builder of a rows×cols matrix with no entries.
// A size that is negative, or past the 2²⁶ that a solver takes at most, is a mistake for Build to report.
func NewBuilder(rows, cols int) *Builder {
	b := &Builder{rows: rows, cols: cols}
	if min(rows, cols) < 0 || max(rows, cols) > maxDimension {
		b.err = errors.New("mat: a sparse matrix cannot be " + shape(rows, cols) +
			": each size must be from 0 to " + strconv.Itoa(maxDimension) + ", the most that a solver takes")
	}
	return b
}

// Add adds v to entry (i, j).
func (b *Builder) Add(i, j int, v float64) {
	if b.admit(i, j, 1, 1) {
		b.add(i, j, v)
	}
}

// AddSymmetric adds v to entry (i, j) and to entry (j, i). On the diagonal it adds v once.
func (b *Builder) AddSymmetric(i, j int, v float64) {
	b.Add(i, j, v)
	if i != j {
		b.Add(j, i, v)
	}
}

// AddDense adds the block, with its first entry at (i, j).
func (b *Builder) AddDense(i, j int, block Dense) {
	if !b.passes(checkDense(block)) || !b.admit(i, j, block.Rows, block.Cols) {
		return
	}
	for r := range block.Rows {
		for c, v := range block.Row(r) {
			b.add(i+r, j+c, v)
		}
	}
}

// AddSparse adds the stored entries of the block, with its entry (0, 0) at (i, j).
func (b *Builder) AddSparse(i, j int, block Sparse) {
	if !b.passes(checkSparse(block)) || !b.admit(i, j, block.Rows, block.Cols) {
		return
	}
	for r := range block.Rows {
		columns, values := block.Row(r)
		for k, c := range columns {
			b.add(i+r, j+int(c), values[k])
		}
	}
}

// AddDiagonal adds values[k] to entry (i+k, j+k).
func (b *Builder) AddDiagonal(i, j int, values []float64) {
	if !b.admit(i, j, len(values), len(values)) {
		return
	}
	for k, v := range values {
		b.add(i+k, j+k, v)
	}
}

// passes keeps err if it is the first mistake, and reports whether there has been none.
func (b *Builder) passes(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return b.err == nil
}

// admit reports whether there is a rows×cols block at (i, j) to add, and notes one that does not fit.
func (b *Builder) admit(i, j, rows, cols int) bool {
	return b.err == nil && rows > 0 && cols > 0 && b.passes(checkFit(i, j, rows, cols, b.rows, b.cols))
}

func (b *Builder) add(i, j int, v float64) {
	b.entries = append(b.entries, entry{int32(i), int32(j), v})
}

// Build returns the matrix, or the first mistake: a size, an entry or a block that was out of range or malformed.
// Its time and memory are linear in the rows and the entries added.
// The Builder stays usable, and shares no memory with the result.
func (b *Builder) Build() (Sparse, error) {
	if b.err != nil {
		return Sparse{}, b.err
	}
	if len(b.entries) > math.MaxInt32 {
		return Sparse{}, errors.New("mat: more entries than an int32 counts")
	}
	byColumn := sortedBy(b.entries, b.cols, func(e entry) int32 { return e.col })
	entries := sumRepeats(sortedBy(byColumn, b.rows, func(e entry) int32 { return e.row }))

	a := Sparse{
		Rows: b.rows, Cols: b.cols,
		RowStart: make([]int32, b.rows+1),
		ColIndex: make([]int32, len(entries)),
		Data:     make([]float64, len(entries)),
	}
	for k, e := range entries {
		a.RowStart[e.row+1]++
		a.ColIndex[k], a.Data[k] = e.col, e.value
	}
	accumulate(a.RowStart)
	return a, nil
}

// leastDigit is the bits of a digit whose table costs less than another pass over even a few entries.
const leastDigit = 8

// sortedBy is a stable radix sort, for keys below limit. A digit has about as many values
// as there are entries, so one pass is enough unless most keys are unused. It returns a copy.
func sortedBy(entries []entry, limit int, key func(entry) int32) []entry {
	width := max(bits.Len(uint(len(entries))), leastDigit)
	mask := 1<<width - 1
	for shift := 0; shift == 0 || (limit-1)>>shift > 0; shift += width {
		next := make([]int32, min(limit>>shift, mask)+2)
		for _, e := range entries {
			next[int(key(e))>>shift&mask+1]++
		}
		accumulate(next)
		sorted := make([]entry, len(entries))
		for _, e := range entries {
			digit := int(key(e)) >> shift & mask
			sorted[next[digit]] = e
			next[digit]++
		}
		entries = sorted
	}
	return entries
}

// accumulate turns counts into their running totals.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// sumRepeats merges, in place, neighbours that are at the same place of the matrix.
func sumRepeats(entries []entry) []entry {
	merged := entries[:0]
	for _, e := range entries {
		last := len(merged) - 1
		if last >= 0 && merged[last].row == e.row && merged[last].col == e.col {
			merged[last].value += e.value
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}
