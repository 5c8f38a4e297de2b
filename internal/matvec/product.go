package matvec

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
)

// In all products, data holds the values in the order of the pattern, and the destinations share
// no memory with the operands. A pattern with no rows stands for zeros of any shape.

// Mul sets dst ← Ax.
func (p *Plan) Mul(dst, data, x []float64) {
	if p.diagonal && p.rows > 0 {
		asm.Mul(dst, data[:p.rows], x)
		return
	}
	if p.rows == 0 || len(p.blocks) > 0 {
		clear(dst)
	}
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.AddMulVec(dst[b.row:][:b.height], nil, data[b.at:], b.stride, x[b.col:][:b.width])
	}
	addProducts(dst, data, x, p.loose.row, p.loose.column, p.loose.place)
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.mul(dst[from:to], x)
	}
}

// MulTrans sets dst ← Aᵀy.
func (p *Plan) MulTrans(dst, data, y []float64) {
	if p.diagonal && p.rows > 0 {
		asm.Mul(dst, data[:p.rows], y)
		return
	}
	clear(dst)
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.AddMulTransVec(dst[b.col:][:b.width], data[b.at:], b.stride, y[b.row:][:b.height])
	}
	addProducts(dst, data, y, p.loose.column, p.loose.row, p.loose.place)
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.addMulTrans(dst, y[from:to])
	}
}

// MulTerms sets dst ← Ax, and terms[i] ← Σⱼ|aᵢⱼxⱼ|.
func (p *Plan) MulTerms(dst, terms, data, x []float64) {
	if p.diagonal && p.rows > 0 {
		p.Mul(dst, data, x)
		setMagnitudes(terms, dst)
		return
	}
	if p.rows == 0 || len(p.blocks) > 0 {
		clear(dst)
		clear(terms)
	}
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.AddMulVec(dst[b.row:][:b.height], terms[b.row:][:b.height], data[b.at:], b.stride, x[b.col:][:b.width])
	}
	addTerms(dst, terms, data, x, p.loose.row, p.loose.column, p.loose.place)
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.mulTerms(dst[from:to], terms[from:to], x)
	}
}

func setMagnitudes(dst, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = math.Abs(v)
	}
}

// MulTransTerms sets dst ← Aᵀy, and terms[j] ← Σᵢ|aᵢⱼyᵢ|.
func (p *Plan) MulTransTerms(dst, terms, data, y []float64) {
	clear(dst)
	clear(terms)
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.AddMulTransVecTerms(dst[b.col:][:b.width], terms[b.col:][:b.width], data[b.at:], b.stride, y[b.row:][:b.height])
	}
	addTerms(dst, terms, data, y, p.loose.column, p.loose.row, p.loose.place)
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.addMulTransTerms(dst, terms, y[from:to])
	}
}

// Magnitudes sets dst to the magnitudes of the values, and adds the nonzeros of each row and column to its count.
func (p *Plan) Magnitudes(dst, data, rowCount, colCount []float64) {
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.AbsCount(rowCount[b.row:][:b.height], colCount[b.col:][:b.width], dst[b.at:], b.stride, data[b.at:], b.stride)
	}
	count := func(i, j, at int32) {
		dst[at] = math.Abs(data[at])
		if data[at] != 0 {
			rowCount[i]++
			colCount[j]++
		}
	}
	for k, at := range p.loose.place {
		count(p.loose.row[k], p.loose.column[k], at)
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		for i := r[0]; i < r[1]; i++ {
			for at, end := p.start[i], p.start[i+1]; at < end; at++ {
				count(i, p.colIndex[at], at)
			}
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
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.ScaleCopy(dst[b.at:], b.stride, data[b.at:], b.stride, rowScale[b.row:][:b.height], colScale[b.col:][:b.width])
	}
	for k, at := range p.loose.place {
		dst[at] = rowScale[p.loose.row[k]] * data[at] * colScale[p.loose.column[k]]
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.scale(dst, rowScale[from:to], colScale)
	}
}
