package matvec

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// In all products, data holds the values in the order of the pattern, and the destinations share
// no memory with the operands. A pattern with no rows stands for zeros of any shape.

// Mul sets dst ← Ax.
func (p *Plan) Mul(dst, data, x []float64) { p.MulTerms(dst, nil, data, x) }

// MulTrans sets dst ← Aᵀy.
func (p *Plan) MulTrans(dst, data, y []float64) { p.MulTransTerms(dst, nil, data, y) }

// MulTerms sets dst ← Ax, and terms[i] ← Σⱼ|aᵢⱼxⱼ| unless terms is nil.
func (p *Plan) MulTerms(dst, terms, data, x []float64) {
	if p.diagonal && terms == nil {
		asm.Mul(dst, data[:p.rows], x)
		return
	}
	if p.rows == 0 || p.hasPieces() {
		clear(dst)
		clear(terms)
		asm.AddMulBlocks(dst, terms, data, x, p.blocks)
		asm.AddMulDiagonals(dst, terms, data, x, p.diagonals)
		addLoose(dst, terms, data, x, p.loose.row, p.loose.column, p.loose.place)
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		s := spanOf(r)
		asm.MulRows(s.of(dst), s.of(terms), data, x, s.starts(p), p.colIndex)
	}
}

// MulTransTerms sets dst ← Aᵀy, and terms[j] ← Σᵢ|aᵢⱼyᵢ| unless terms is nil.
func (p *Plan) MulTransTerms(dst, terms, data, y []float64) {
	clear(dst)
	clear(terms)
	if p.hasPieces() {
		asm.AddMulTransBlocks(dst, terms, data, y, p.blocks)
		asm.AddMulTransDiagonals(dst, terms, data, y, p.diagonals)
		addLoose(dst, terms, data, y, p.loose.column, p.loose.row, p.loose.place)
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		s := spanOf(r)
		asm.AddMulTransRows(dst, terms, data, s.of(y), s.starts(p), p.colIndex)
	}
}

func (p *Plan) hasPieces() bool { return len(p.blocks)+len(p.diagonals) > 0 }

// Magnitudes sets dst to the magnitudes of the values, and adds the nonzeros of each row and column to its count.
func (p *Plan) Magnitudes(dst, data, rowCount, colCount []float64) {
	for k := 0; k < len(p.blocks); k += asm.PieceSize {
		b := asm.PieceAt(p.blocks, k)
		asm.AbsCount(b.Rows(rowCount), b.Cols(colCount), dst[b.At():], b.Stride(), data[b.At():], b.Stride())
	}
	for k := 0; k < len(p.diagonals); k += asm.PieceSize {
		d := asm.PieceAt(p.diagonals, k)
		countDiagonal(dst[d.At():], data[d.At():], d.Stride(), d.Rows(rowCount), d.Cols(colCount))
	}
	for k, at := range p.loose.place {
		dst[at] = math.Abs(data[at])
		if data[at] != 0 {
			rowCount[p.loose.row[k]]++
			colCount[p.loose.column[k]]++
		}
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		s := spanOf(r)
		countRows(dst, data, s.of(rowCount), colCount, s.starts(p), p.colIndex)
	}
}

func countDiagonal(dst, data []float64, stride int, rowCount, colCount []float64) {
	dst, colCount = dst[:len(data)], colCount[:len(rowCount)]
	for k := range rowCount {
		v := data[k*stride]
		dst[k*stride] = math.Abs(v)
		if v != 0 {
			rowCount[k]++
			colCount[k]++
		}
	}
}

// CopyDiagonal sets dst to the diagonal.
func (p *Plan) CopyDiagonal(dst, data []float64) {
	if p.diagonal {
		copy(dst, data)
		return
	}
	clear(dst)
	for i := range dst {
		at, end := p.start[i], p.start[i+1]
		for at < end && int(p.colIndex[at]) < i {
			at++
		}
		if at < end && int(p.colIndex[at]) == i {
			dst[i] = data[at]
		}
	}
}

// Scale sets dst to the values (rowScale[i]·aᵢⱼ)·colScale[j]. dst may be data.
func (p *Plan) Scale(dst, data, rowScale, colScale []float64) {
	if p.diagonal {
		asm.Mul(dst[:p.rows], rowScale[:p.rows], data[:p.rows])
		asm.Mul(dst[:p.rows], dst[:p.rows], colScale[:p.rows])
		return
	}
	for k := 0; k < len(p.blocks); k += asm.PieceSize {
		b := asm.PieceAt(p.blocks, k)
		asm.ScaleCopy(dst[b.At():], b.Stride(), data[b.At():], b.Stride(), b.Rows(rowScale), b.Cols(colScale))
	}
	for k := 0; k < len(p.diagonals); k += asm.PieceSize {
		d := asm.PieceAt(p.diagonals, k)
		scaleDiagonal(dst[d.At():], data[d.At():], d.Stride(), d.Rows(rowScale), d.Cols(colScale))
	}
	for k, at := range p.loose.place {
		dst[at] = rowScale[p.loose.row[k]] * data[at] * colScale[p.loose.column[k]]
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		s := spanOf(r)
		scaleRows(dst, data, s.of(rowScale), colScale, s.starts(p), p.colIndex)
	}
}

func scaleDiagonal(dst, data []float64, stride int, rowScale, colScale []float64) {
	dst, colScale = dst[:len(data)], colScale[:len(rowScale)]
	for k, scale := range rowScale {
		dst[k*stride] = scale * data[k*stride] * colScale[k]
	}
}
