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
	pairs       // with no low parts if they are exact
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
	return p.pairs.at(k)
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

// findPieces returns column j below its diagonal, in the given room.
func (f *Factors) findPieces(room *[2]piece, j int) []piece {
	if j < f.scalars {
		p, rows := &room[0], f.scalarRow[f.scalarStart[j]:f.scalarStart[j+1]]
		p.pairs, p.count, p.rows = f.precise.values.slice(f.scalarOffset+int(f.scalarStart[j]), len(rows)), len(rows), rows
		return room[:1]
	}
	if j >= f.firstPanelColumn {
		var row splitRow
		p := f.panel(f.blockOf(j))
		row.load(f, p, j-p.first(), j-p.first()+1)
		room[0] = piece{pairs: row.own, count: len(row.own.high), firstRow: j + 1}
		room[1] = piece{pairs: row.below, count: len(row.below.high), rows: f.rowsOf(p)[p.height():]}
		return room[:]
	}
	b, stray := f.bundle(f.blockOf(j)), f.strayOf(j)
	room[0] = piece{pairs: pairs{high: f.entriesOf(f.blockOf(j))[j-b.Col():]}, count: b.Height(), step: b.Stride(), firstRow: b.Row()}
	if stray == none {
		return room[:1]
	}
	room[1] = piece{pairs: pairs{high: f.values[f.strayPlace(j):]}, count: 1, firstRow: stray}
	return room[:]
}
