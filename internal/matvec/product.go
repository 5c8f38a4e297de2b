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
	for r := p.loose; len(r) > 1; r = r[2:] {
		dst[r[0]] += data[r[1]] * x[p.colIndex[r[1]]]
	}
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
		asm.AddMulTransVec(dst[b.col:][:b.width], 1, data[b.at:], b.stride, y[b.row:][:b.height])
	}
	for r := p.loose; len(r) > 1; r = r[2:] {
		dst[p.colIndex[r[1]]] += data[r[1]] * y[r[0]]
	}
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
	for r := p.loose; len(r) > 1; r = r[2:] {
		i, product := r[0], data[r[1]]*x[p.colIndex[r[1]]]
		dst[i] += product
		terms[i] += math.Abs(product)
	}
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
	for r := p.loose; len(r) > 1; r = r[2:] {
		j, product := p.colIndex[r[1]], data[r[1]]*y[r[0]]
		dst[j] += product
		terms[j] += math.Abs(product)
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.addMulTransTerms(dst, terms, y[from:to])
	}
}

// Scale sets dst to the values (rowScale[i]·aᵢⱼ)·colScale[j]. dst may be data.
func (p *Plan) Scale(dst, data, rowScale, colScale []float64) {
	for r := p.blocks; len(r) > 0; r = r[blockSize:] {
		b := blockOf(r)
		asm.ScaleCopy(dst[b.at:], b.stride, data[b.at:], b.stride, rowScale[b.row:][:b.height], colScale[b.col:][:b.width])
	}
	for r := p.loose; len(r) > 1; r = r[2:] {
		dst[r[1]] = rowScale[r[0]] * data[r[1]] * colScale[p.colIndex[r[1]]]
	}
	for r := p.spans; len(r) > 0; r = r[spanSize:] {
		var span rows
		from, to := span.load(p, r, data)
		span.scale(dst, rowScale[from:to], colScale)
	}
}
