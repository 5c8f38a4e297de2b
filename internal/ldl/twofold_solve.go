package ldl

import "github.com/goqp/goqp/internal/twofold"

// SolveTwofold is Solve after FactorTwofold. Only the solution is rounded to float64.
func (f *Factors) SolveTwofold(x, y []float64) {
	f.permute(f.solution, x, y)
	solution, inverses := &f.precise.solution, &f.precise.inverses
	clear(solution.low)
	var pieces [2]piece
	for j := range f.column {
		divided := solution.normal(j).Times(inverses.at(j)).Negative()
		for k := range f.findPieces(&pieces, j) {
			pieces[k].addMultiple(solution, divided)
		}
	}
	for j := len(f.column) - 1; j >= 0; j-- {
		for k := range f.findPieces(&pieces, j) {
			solution.add(j, pieces[k].dot(solution).Negative())
		}
		solution.set(j, solution.normal(j).Times(inverses.at(j)))
		solution.normal(j)
	}
	f.unpermute(x, y, f.solution)
}

// A piece is count entries of a column of L, whose values lie step apart.
type piece struct {
	high, low   []float64 // low is nil if they are exact
	count, step int
	rows        []int32 // or nil, if they follow each other from firstRow
	firstRow    int
}

func (p *piece) row(k int) int {
	if p.rows == nil {
		return p.firstRow + k
	}
	return int(p.rows[k])
}

func (p *piece) at(k int) twofold.Float {
	if p.low == nil {
		return twofold.Of(p.high[k*p.step])
	}
	return twofold.Float{High: p.high[k], Low: p.low[k]}
}

// addMultiple adds alpha times the piece to x.
func (p *piece) addMultiple(x *pairs, alpha twofold.Float) {
	for k := range p.count {
		x.addProduct(p.row(k), alpha, p.at(k))
	}
}

func (p *piece) dot(x *pairs) (sum twofold.Float) {
	for k := range p.count {
		sum = sum.Plus(x.at(p.row(k)).Times(p.at(k)))
	}
	return sum
}

// findPieces returns column j below its diagonal, in the given room. Only a leaf with a stray has a second piece.
func (f *Factors) findPieces(room *[2]piece, j int) []piece {
	var at int
	var rows []int32
	switch {
	case j < f.scalars:
		at, rows = f.scalarOffset+int(f.scalarStart[j]), f.scalarRow[f.scalarStart[j]:f.scalarStart[j+1]]
	case j < f.firstPanelColumn:
		b, stray := f.bundle(f.blockOf(j)), f.strayOf(j)
		room[0] = piece{high: f.entriesOf(f.blockOf(j))[j-b.Col():], count: b.Height(), step: b.Stride(), firstRow: b.Row()}
		if stray == none {
			return room[:1]
		}
		room[1] = piece{high: f.values[f.strayPlace(j):], count: 1, firstRow: stray}
		return room[:]
	default:
		p := f.panel(f.blockOf(j))
		k := j - p.first()
		at, rows = p.at(k, k+1), f.rowsOf(p)[k+1:]
	}
	p := &room[0]
	p.high, p.low, p.count, p.rows = f.values[at:], f.precise.values.low[at:], len(rows), rows
	return room[:1]
}
