package mat

import (
	"errors"
	"math"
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

// NewBuilder returns a Builder of a rows×cols matrix with no entries.
func NewBuilder(rows, cols int) *Builder {
	b := &Builder{rows: rows, cols: cols}
	if rows < 0 || cols < 0 || rows >= math.MaxInt32 || cols >= math.MaxInt32 {
		b.err = errors.New("mat: a sparse matrix cannot be " + shape(rows, cols))
	}
	return b
}

// Add adds v to entry (i, j).
func (b *Builder) Add(i, j int, v float64) {
	if b.admit(i, j, 1, 1) {
		b.add(i, j, v)
	}
}

// AddDense adds the block, with its first entry at (i, j).
func (b *Builder) AddDense(i, j int, block Dense) {
	if !b.admit(i, j, block.Rows, block.Cols) {
		return
	}
	for r := range block.Rows {
		for c, v := range block.Row(r) {
			b.add(i+r, j+c, v)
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

// admit reports whether there is a rows×cols block at (i, j) to add, and notes one that does not fit.
func (b *Builder) admit(i, j, rows, cols int) bool {
	if b.err != nil || rows <= 0 || cols <= 0 {
		return false
	}
	if i >= 0 && j >= 0 && rows <= b.rows-i && cols <= b.cols-j {
		return true
	}
	what := "entry"
	if rows > 1 || cols > 1 {
		what = "the " + shape(rows, cols) + " block at"
	}
	place := "(" + strconv.Itoa(i) + ", " + strconv.Itoa(j) + ")"
	b.err = errors.New("mat: " + what + " " + place + " does not fit in a " + shape(b.rows, b.cols) + " matrix")
	return false
}

func (b *Builder) add(i, j int, v float64) {
	b.entries = append(b.entries, entry{int32(i), int32(j), v})
}

func shape(rows, cols int) string { return strconv.Itoa(rows) + "×" + strconv.Itoa(cols) }

// Build returns the matrix, or the first entry or block that was out of range.
// Its time and memory are linear in the rows, the columns and the entries added.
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

// sortedBy is a stable counting sort, for keys below limit.
func sortedBy(entries []entry, limit int, key func(entry) int32) []entry {
	next := make([]int32, limit+1)
	for _, e := range entries {
		next[key(e)+1]++
	}
	accumulate(next)
	sorted := make([]entry, len(entries))
	for _, e := range entries {
		k := key(e)
		sorted[next[k]] = e
		next[k]++
	}
	return sorted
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
