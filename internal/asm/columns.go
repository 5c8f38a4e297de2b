package asm

const (
	// ColumnRun short columns take some tens of microseconds at most.
	ColumnRun = 256

	// In place of the number of targets that it used, eliminateColumns may return one of these.
	refused, outOfBounds = -1, -2

	badIndex = "goqp: an index is out of range"
)

// EliminateColumns does len(inverses) steps of a sparse LDLᵀ, and reports whether each pivot was Usable.
//
// The diagonal is at the start of values. Pivot j gains shift·signs[j]·terms[j], and its inverse is
// stored. Its column is the entries from starts[j] to starts[j+1], which lie in the given rows and are
// divided in place. Each adds to terms the magnitude that it subtracts from its row's pivot.
// Its products with the earlier entries of its column are subtracted from values at the next targets.
func EliminateColumns(shift float64, values, terms, signs, inverses, entries []float64, starts, rows, targets []int32) bool {
	columns := len(inverses)
	if len(starts) != columns+1 || min(len(signs), len(terms)) < columns || len(values) < len(terms) || len(entries) < len(rows) {
		panic(badLength)
	}
	for j := 0; j < columns; j += ColumnRun {
		at, end := starts[j], min(j+ColumnRun, columns)
		used := eliminateColumns(j, shift, values, terms, signs, inverses[:end], entries[at:], starts, rows[at:], targets)
		switch used {
		case refused:
			return false
		case outOfBounds:
			panic(badIndex)
		}
		targets = targets[used:]
	}
	return true
}

// eliminateColumns starts at column first, as its entries, rows and targets do.
//
//go:noinline
func eliminateColumns(first int, shift float64, values, terms, signs, inverses, entries []float64, starts, rows, targets []int32) int {
	if active == plainGo {
		return eliminateColumnsGo(first, shift, values, terms, signs, inverses, entries, starts, rows, targets)
	}
	return eliminateColumnsVector(first, shift, values, terms, signs, inverses, entries, starts, rows, targets)
}

func eliminateColumnsGo(first int, shift float64, values, terms, signs, inverses, entries []float64, starts, rows, targets []int32) int {
	at, used := 0, 0
	for j := first; j < len(inverses); j++ {
		sign := signs[j]
		pivot := values[j] + shift*sign*terms[j]
		if !Usable(pivot * sign) {
			return refused
		}
		inverse := 1 / pivot
		inverses[j] = inverse
		for from, end := at, int(starts[j+1]-starts[first]); at < end; at++ {
			entry, l, i := entries[at], entries[at]*inverse, rows[at]
			if Negligible(l) {
				entry, l = 0, 0
			}
			entries[at] = l
			// The entry's square may underflow or overflow where its product with l does not.
			values[i] -= entry * l
			terms[i] += entry * sign * l
			for k := from; k < at; k++ {
				values[targets[used]] -= entry * entries[k]
				used++
			}
		}
	}
	return used
}

// The solves take the same columns in runs. Run r is the columns from runs[r] to runs[r+1], which all
// have the length of the first, and should be at most ColumnRun.

// runsPerCall runs take some tens of microseconds at most.
const runsPerCall = 32

func checkColumns(x, entries []float64, starts, rows []int32) {
	if len(x) < len(starts)-1 || len(entries) < len(rows) {
		panic(badLength)
	}
}

// ForwardColumns does forward substitution on x with the columns, and multiplies their own entries of x by the inverses.
func ForwardColumns(x, inverses, entries []float64, starts, rows, runs []int32) {
	checkColumns(x, entries, starts, rows)
	if len(inverses) != len(starts)-1 {
		panic(badLength)
	}
	for r := 0; r < len(runs)-1; r += runsPerCall {
		if forwardColumns(x, inverses, entries, starts, rows, runs[r:min(r+runsPerCall+1, len(runs))]) == outOfBounds {
			panic(badIndex)
		}
	}
}

//go:noinline
func forwardColumns(x, inverses, entries []float64, starts, rows, runs []int32) int {
	if active == plainGo {
		return forwardColumnsGo(x, inverses, entries, starts, rows, runs)
	}
	return forwardColumnsVector(x, inverses, entries, starts, rows, runs)
}

// isBand reports whether run r repays a loop of its own in Go: it has many columns, of two entries.
func isBand(starts, runs []int32, r int) bool {
	const leastColumns = 16
	first := runs[r]
	return runs[r+1]-first >= leastColumns && starts[first+1]-starts[first] == 2
}

func forwardColumnsGo(x, inverses, entries []float64, starts, rows, runs []int32) int {
	done := runs[0]
	for r := range len(runs) - 1 {
		if isBand(starts, runs, r) {
			first, end := runs[r], runs[r+1]
			forwardRagged(x, x[done:first], inverses[done:], entries, starts[done:], rows)
			forwardPairs(x, x[first:end], inverses[first:], entries[starts[first]:], rows[starts[first]:starts[end]])
			done = end
		}
	}
	forwardRagged(x, x[done:runs[len(runs)-1]], inverses[done:], entries, starts[done:], rows)
	return 0
}

// In these loops, own is the part of x that the columns have. Inlined, they would spill registers.

//go:noinline
func forwardRagged(x, own, inverses, entries []float64, starts, rows []int32) {
	k, ends := uint(starts[0]), starts[1:][:len(own)]
	entries, inverses = entries[:len(rows)], inverses[:len(own)]
	for j := range own {
		known := own[j]
		own[j] = known * inverses[j]
		for end := uint(ends[j]); k < end; k++ {
			x[rows[k]] -= entries[k] * known
		}
	}
}

//go:noinline
func forwardPairs(x, own, inverses, entries []float64, rows []int32) {
	entries, inverses = entries[:len(rows)], inverses[:len(own)]
	for j, k := 0, 1; j < len(own) && k < len(rows); j, k = j+1, k+2 {
		known := own[j]
		x[rows[k-1]] -= entries[k-1] * known
		x[rows[k]] -= entries[k] * known
		own[j] = known * inverses[j]
	}
}

// BackColumns does back substitution on x with the columns. The diagonal counts as ones.
func BackColumns(x, entries []float64, starts, rows, runs []int32) {
	checkColumns(x, entries, starts, rows)
	for r := len(runs) - 1; r > 0; r -= runsPerCall {
		if backColumns(x, entries, starts, rows, runs[max(r-runsPerCall, 0):r+1]) == outOfBounds {
			panic(badIndex)
		}
	}
}

//go:noinline
func backColumns(x, entries []float64, starts, rows, runs []int32) int {
	if active == plainGo {
		return backColumnsGo(x, entries, starts, rows, runs)
	}
	return backColumnsVector(x, entries, starts, rows, runs)
}

func backColumnsGo(x, entries []float64, starts, rows, runs []int32) int {
	done := runs[len(runs)-1]
	for r := len(runs) - 2; r >= 0; r-- {
		if isBand(starts, runs, r) {
			first, end := runs[r], runs[r+1]
			backRagged(x, x[end:done], entries, starts[end:], rows)
			backPairs(x, x[first:end], entries[starts[first]:], rows[starts[first]:starts[end]])
			done = first
		}
	}
	backRagged(x, x[runs[0]:done], entries, starts[runs[0]:], rows)
	return 0
}

//go:noinline
func backRagged(x, own, entries []float64, starts, rows []int32) {
	k := int(starts[len(own)]) - 1
	entries, starts = entries[:len(rows)], starts[:len(own)]
	for j := len(own) - 1; j >= 0; j-- {
		sum := own[j]
		for first := int(starts[j]); k >= first; k-- {
			sum -= entries[k] * x[rows[k]]
		}
		own[j] = sum
	}
}

//go:noinline
func backPairs(x, own, entries []float64, rows []int32) {
	entries = entries[:len(rows)]
	for k := len(rows) - 1; k > 0; k -= 2 {
		own[k>>1] = own[k>>1] - entries[k]*x[rows[k]] - entries[k-1]*x[rows[k-1]]
	}
}
