package ldl

import (
	"github.com/goqp/goqp/internal/asm"
)

// factorScalars eliminates the scalar columns. Each subtracts its products from their final places.
func (f *Factors) factorScalars(shift float64) bool {
	values, terms, targets := f.values, f.terms, f.targets
	rows := f.scalar.row
	entries := values[f.scalarOffset:][:len(rows)]
	ends := f.scalarStart[1:]
	signs, inverses := f.signs[:len(ends)], f.inverses[:len(ends)]
	at, target := 0, 0
	for j, end := range ends {
		sign := signs[j]
		pivot := values[j] + shift*sign*terms[j]
		if !usable(pivot * sign) {
			return false
		}
		inverse := 1 / pivot
		inverses[j] = inverse
		// divide finishes an entry. The next pivot may wait for it, so the inverse comes last.
		divide := func(at int) (entry, l float64) {
			entry, l = entries[at], entries[at]*inverse
			if asm.Negligible(l) {
				entry, l = 0, 0
			}
			i := rows[at]
			entries[at] = l
			values[i] -= entry * entry * inverse
			terms[i] += entry * entry * sign * inverse
			return entry, l
		}
		switch int(end) - at {
		case 1:
			divide(at)
		case 2:
			_, l := divide(at)
			entry, _ := divide(at + 1)
			values[targets[target]] -= entry * l
			target++
		default:
			for k := at; k < int(end); k++ {
				entry, _ := divide(k)
				for _, l := range entries[at:k] {
					values[targets[target]] -= entry * l
					target++
				}
			}
		}
		at = int(end)
	}
	return true
}

func (f *Factors) forwardScalars() { f.scalar.forward(f.solution, f.values[f.scalarOffset:]) }

// forward subtracts each entry's multiple of x[column] from x[row]. One flat loop has no short
// inner ones to mispredict.
func (e entries) forward(x, values []float64) {
	columns, values := e.column[:len(e.row)], values[:len(e.row)]
	for k, i := range e.row {
		x[i] -= values[k] * x[columns[k]]
	}
}

func (f *Factors) backScalars() {
	x, rows := f.solution, f.scalar.row
	columns, values := f.scalar.column[:len(rows)], f.values[f.scalarOffset:][:len(rows)]
	for k := len(rows) - 1; k >= 0; k-- {
		x[columns[k]] -= values[k] * x[rows[k]]
	}
}
