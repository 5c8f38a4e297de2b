package ldl

import "github.com/goqp/goqp/internal/sparse"

// Load copies the values of P and A, on the analyzed patterns, into the order of elimination.
// A matrix with no rows stands for zeros.
func (f *Factors) Load(p, a *sparse.Matrix) {
	clear(f.lower.RowStart)
	f.countEntries(p, 0)
	f.countEntries(a, f.variables)
	accumulate(f.lower.RowStart)

	copy(f.next, f.lower.RowStart)
	clear(f.diagonal)
	f.placeEntries(p, 0)
	f.placeEntries(a, f.variables)
}

// countEntries counts in the rows of lower the entries of a, whose row i is node first + i.
func (f *Factors) countEntries(a *sparse.Matrix, first int) {
	for i := range a.Rows {
		columns, _ := a.Row(i)
		for _, j := range columns {
			if int(j) >= first+i {
				break
			}
			f.lower.RowStart[max(f.place[first+i], f.place[j])+1]++
		}
	}
}

// placeEntries stores what countEntries has counted, and the diagonal.
func (f *Factors) placeEntries(a *sparse.Matrix, first int) {
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			u, v := f.place[first+i], f.place[j]
			if u == v {
				f.diagonal[u] = values[k]
			}
			if int(j) >= first+i {
				break
			}
			row := max(u, v)
			f.lower.ColIndex[f.next[row]], f.lower.Data[f.next[row]] = min(u, v), values[k]
			f.next[row]++
		}
	}
}
