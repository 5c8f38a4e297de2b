package asm

const (
	// columnRun short columns take some tens of microseconds at most.
	columnRun = 256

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
	for j := 0; j < columns; j += columnRun {
		at, end := starts[j], min(j+columnRun, columns)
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
