package ldl

import "github.com/goqp/goqp/internal/twofold"

// SolveTwofold is Solve after FactorTwofold. Only the solution is rounded to float64.
func (f *Factors) SolveTwofold(x, y []float64) {
	f.permute(f.solution, x, y)
	solution, values, inverses := &f.precise.solution, &f.precise.values, &f.precise.inverses
	clear(solution.low)
	for j := range f.column {
		divided := solution.normal(j).Times(inverses.at(j)).Negative()
		for _, piece := range f.piecesOf(j) {
			piece.addMultiple(solution, divided, values)
		}
	}
	for j := len(f.column) - 1; j >= 0; j-- {
		for _, piece := range f.piecesOf(j) {
			solution.add(j, piece.dot(solution, values).Negative())
		}
		solution.set(j, solution.normal(j).Times(inverses.at(j)))
		solution.normal(j)
	}
	f.unpermute(x, y, f.solution)
}

// A piece is count entries of a column of L that are next to each other in the values.
type piece struct {
	at, count int
	rows      []int32 // or nil, if they follow each other from firstRow
	firstRow  int
}

func (p *piece) row(k int) int {
	if p.rows == nil {
		return p.firstRow + k
	}
	return int(p.rows[k])
}

// addMultiple adds alpha times the piece to x.
func (p *piece) addMultiple(x *pairs, alpha twofold.Float, values *pairs) {
	for k := range p.count {
		x.addProduct(p.row(k), alpha, values.at(p.at+k))
	}
}

func (p *piece) dot(x, values *pairs) (sum twofold.Float) {
	for k := range p.count {
		sum = sum.Plus(x.at(p.row(k)).Times(values.at(p.at + k)))
	}
	return sum
}

// piecesOf returns column j below its diagonal. Only a leaf with a stray has a second piece.
func (l *layout) piecesOf(j int) (pieces [2]piece) {
	switch {
	case j < l.scalars:
		from, to := int(l.scalarStart[j]), int(l.scalarStart[j+1])
		pieces[0] = piece{at: l.scalarOffset + from, count: to - from, rows: l.scalar.row[from:to]}
	case j < l.firstPanelColumn:
		b, stray := l.bundle(l.blockOf(j)), search(l.strays.column, int32(j))
		pieces[0] = piece{at: b.at(j-b.first(), 0), count: b.cols(), firstRow: b.from()}
		if stray < len(l.strays.column) && int(l.strays.column[stray]) == j {
			pieces[1] = piece{at: l.strayOffset + stray, count: 1, firstRow: int(l.strays.row[stray])}
		}
	default:
		p := l.panel(l.blockOf(j))
		k := j - p.first()
		pieces[0] = piece{at: p.at(k, k+1), count: p.cols() - k - 1, rows: l.rowsOf(p)[k+1:]}
	}
	return pieces
}
