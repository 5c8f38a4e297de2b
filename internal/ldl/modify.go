package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

// A new diagonal entry of K takes its pivot from d to d′, and leaves a = d·l, the undivided column, as it is.
// What remains after that column changes by (1/d − 1/d′)·aaᵀ. Only the columns on the path from there to the
// root of the elimination tree take part, in the recurrence of Fletcher and Powell. From t = 1/(1/d − 1/d′) and w = a,
//
//	p = wₖ,   t′ = t + p²/dₖ,   w ← w − p·lₖ,   lₖ ← lₖ + w·p/(dₖt′),   dₖ ← dₖ·t′/t

// mostCancellation bounds the sum, over the changes since Factor, of the most by which each has shrunk a pivot.
// The factors then keep six digits, about as many as they do when an equality's tiny diagonal is a pivot.
const mostCancellation = 1e10

// The costs of a change, in the unit of Cost.
const (
	scanEntry, scanBlock                        = 0.7, 4 // in the search for a row of L
	modifiedScalar, modifiedScalarEntry         = 15, 2
	modifiedPanel, modifiedPivot, modifiedEntry = 80, 10, 0.3
)

// A modification is a rank-one change on its way up the tree. Its w is in the factors' solution.
type modification struct {
	t            float64
	size         float64 // the largest entry of wwᵀ/t so far
	cancellation float64 // the most by which it has shrunk a pivot, or +Inf if one has lost its sign
	cost         float64
}

// Modify changes the factors to those of K with another diagonal entry for one node, which is a variable or, past those, a row.
// It follows Factor or another Modify, and takes the same shift. It returns its cost, in the unit of Cost.
//
// It reports false if cancellation has cost the factors their accuracy. They are then of no use until the next Factor.
func (f *Factors) Modify(node int, diagonal, shift float64) (cost float64, ok bool) {
	j := int(f.column[node])
	subtracted, terms, cost := f.rowProducts(j)
	pivot := diagonal - subtracted + shift*f.signs[j]*(math.Abs(diagonal)+terms)
	if !asm.Usable(pivot * f.signs[j]) {
		return cost, false
	}
	before, after := f.inverses[j], 1/pivot
	m := modification{t: 1 / (before - after), cancellation: 1, cost: cost}
	next := f.takeColumn(j, after)
	for next != none && numeric.Finite(m.t) {
		if next < f.scalars {
			next = f.modifyScalar(&m, next)
		} else {
			next = f.modifyPanel(&m, next)
		}
	}
	f.cancellation += m.cancellation
	return m.cost, f.cancellation <= mostCancellation
}

// rowProducts returns Σₖ lⱼₖ²dₖ, which elimination subtracts from diagonal entry j, the sum of its magnitudes, and the cost.
// The pivot itself cannot tell that sum, which a large entry has swamped.
func (f *Factors) rowProducts(j int) (sum, terms, cost float64) {
	if j >= f.scalars && j < f.firstPanelColumn {
		return 0, 0, 0
	}
	add := func(product float64) { sum, terms = sum+product, terms+math.Abs(product) }
	rows := f.scalarRow[:f.scalarStart[min(j, f.scalars)]]
	for k, i := range rows {
		if int(i) == j {
			l := f.values[f.scalarOffset+k]
			add(l / f.inverses[search(f.scalarStart, int32(k)+1)-1] * l)
		}
	}
	if j < f.scalars {
		return sum, terms, scanEntry * float64(len(rows))
	}
	for k := range f.strayRows {
		if d := f.diagonal(k); j >= d.Row() && j < d.Row()+d.Height() {
			entry := f.values[d.At()+j-d.Row()]
			add(entry * f.inverses[d.Col()+j-d.Row()] * entry)
		}
	}
	for k := range f.bundleCount() {
		if b := f.bundle(k); j >= b.Row() && j < b.Row()+b.Height() {
			entries := f.entriesOf(k)[(j-b.Row())*b.Stride():]
			for leaf, inverse := range b.Cols(f.inverses) {
				add(entries[leaf] * inverse * entries[leaf])
			}
		}
	}
	panels := f.blockOf(j) + 1
	for k := range panels {
		p := f.panel(k)
		own := f.rowsOf(p)
		if int(own[len(own)-1]) < j {
			continue
		}
		if at := search(own, int32(j)); int(own[at]) == j {
			for r, inverse := range f.inverses[p.first():min(p.end(), j)] {
				l := f.values[p.at(r, at)]
				add(l / inverse * l)
			}
		}
	}
	return sum, terms, scanEntry*float64(len(rows)) + scanBlock*float64(len(f.strayRows)+f.bundleCount()+panels)
}

// takeColumn gives column j a new inverse pivot, and sets w to that column undivided. It returns its parent, or none.
func (f *Factors) takeColumn(j int, inverse float64) (parent int) {
	w, before := f.solution, f.inverses[j]
	clear(w[j:])
	f.inverses[j] = inverse
	var rows []int32
	var column []float64
	switch {
	case j < f.scalars:
		rows, column = f.scalarColumn(j)
	case j < f.firstPanelColumn:
		return f.takeLeaf(j)
	default:
		p := f.panel(f.blockOf(j))
		k := j - p.first()
		rows, column = f.rowsOf(p)[k+1:], f.values[p.at(k, k+1):]
	}
	for k, i := range rows {
		w[i] = column[k] / before
		column[k] = w[i] * inverse
	}
	return firstOf(rows)
}

// takeLeaf is takeColumn in a bundle, whose entries are not divided.
func (f *Factors) takeLeaf(j int) (parent int) {
	b, entries := f.bundle(f.blockOf(j)), f.entriesOf(f.blockOf(j))
	for k := range b.Height() {
		f.solution[b.Row()+k] = entries[k*b.Stride()+j-b.Col()]
	}
	stray := f.strayOf(j)
	if stray == none {
		return b.Row()
	}
	f.solution[stray] = f.values[f.strayPlace(j)]
	return min(b.Row(), stray)
}

func (f *Factors) scalarColumn(j int) (rows []int32, column []float64) {
	from, to := int(f.scalarStart[j]), int(f.scalarStart[j+1])
	return f.scalarRow[from:to], f.values[f.scalarOffset+from : f.scalarOffset+to]
}

func firstOf(rows []int32) int {
	if len(rows) == 0 {
		return none
	}
	return int(rows[0])
}

// pivot takes the change past a pivot, where w has the entry p. It returns the new inverse, and the factor on w in the column.
func (m *modification) pivot(inverse, p float64) (newInverse, beta float64) {
	scaled := p * inverse
	next := m.t + p*scaled
	over := 1 / next
	ratio := m.t * over
	if !(ratio > 0) {
		m.cancellation = math.Inf(1)
	} else if ratio > m.cancellation {
		m.cancellation = ratio
	}
	m.t = next
	return inverse * ratio, scaled * over
}

// modifyScalar takes the change through scalar column j. It returns the next column, or none.
func (f *Factors) modifyScalar(m *modification, j int) int {
	w, p := f.solution, f.solution[j]
	rows, column := f.scalarColumn(j)
	var beta float64
	f.inverses[j], beta = m.pivot(f.inverses[j], p)
	for k, i := range rows {
		w[i] -= p * column[k]
		column[k] += beta * w[i]
	}
	m.cost += modifiedScalar + modifiedScalarEntry*float64(len(rows))
	return f.nextAffected(m, rows)
}

// modifyPanel is modifyScalar for the columns of a panel from j on.
func (f *Factors) modifyPanel(m *modification, j int) int {
	b := f.panel(f.blockOf(j))
	k := j - b.first()
	rows, u, inverses := f.rowsOf(b)[k:], f.values[b.at(k, k):], f.inverses[j:b.end()]
	height := len(inverses)
	w, p, beta := f.gathered[:len(rows)], f.solution[j:b.end()], f.betas[:height]
	gather(w, f.solution, rows)
	asm.ForwardTrapezoid(height, p, u, b.stride())
	for k, entry := range p {
		inverses[k], beta[k] = m.pivot(inverses[k], entry)
	}
	asm.ModifyTrapezoid(w, u, b.stride(), p, beta)
	scatter(f.solution, rows[height:], w[height:])
	m.cost += modifiedPanel + float64(height)*(modifiedPivot+modifiedEntry*float64(len(rows)-height/2))
	return f.nextAffected(m, rows[height:])
}

// nextAffected returns the first of the rows that w still has entries in, or none once wwᵀ/t is below the rounding of
// their pivots. Along a horizon w decays, so a change at one end does not travel far. It must also have decayed,
// since a pivot that is huge now may be released later.
func (f *Factors) nextAffected(m *modification, rows []int32) int {
	square, relative := 0.0, 0.0
	for _, i := range rows {
		w := f.solution[i]
		square, relative = numeric.Max(square, w*w), numeric.Max(relative, math.Abs(w*f.inverses[i]*w))
	}
	weight := math.Abs(1 / m.t)
	m.size = numeric.Max(m.size, weight*square)
	if weight*relative <= numeric.Epsilon && weight*square < numeric.Epsilon*m.size {
		return none
	}
	return firstOf(rows)
}
