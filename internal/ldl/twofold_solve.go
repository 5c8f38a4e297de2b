package ldl

import "github.com/goqp/goqp/internal/twofold"

// SolveTwofold is Solve after FactorTwofold. Only the solution is rounded to float64.
func (f *Factors) SolveTwofold(x, y []float64) {
	f.permute(x, y)
	clear(f.low.solution)
	solution, values, inverses := pairs{f.solution, f.low.solution}, f.twofoldValues(), f.twofoldInverses()

	for j := range f.column {
		divided := solution.normal(j).Times(inverses.at(j)).Negative()
		for _, piece := range f.piecesOf(j) {
			for k := range piece.count {
				solution.add(piece.row(k), divided.Times(values.at(piece.at+k)))
			}
		}
	}
	for j := len(f.column) - 1; j >= 0; j-- {
		var sum twofold.Float
		for _, piece := range f.piecesOf(j) {
			for k := range piece.count {
				sum = sum.Plus(solution.at(piece.row(k)).Times(values.at(piece.at + k)))
			}
		}
		rest := solution.at(j).Plus(sum.Negative()).Normal()
		solution.set(j, rest.Times(inverses.at(j)).Normal())
	}
	f.unpermute(x, y)
}

// A piece is count entries of a column of L that are next to each other in the values.
type piece struct {
	at, count int
	rows      []int32 // or nil, if they follow each other from firstRow
	firstRow  int
}

func (p piece) row(k int) int {
	if p.rows == nil {
		return p.firstRow + k
	}
	return int(p.rows[k])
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
