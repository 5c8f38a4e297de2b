package ldl

import "github.com/goqp/goqp/internal/asm"

// A leaf's column of K is never updated, and leaves do not depend on each other. So a bundle B keeps
// the entries of K as they are, undivided, and its elimination subtracts BD⁻¹Bᵀ from the panels.
//
// A bundle is an asm.Piece, with the rows and columns that it has in L. The strays are diagonals of L.

// leafBatch leaves are eliminated together. That is the depth of one pass of the dense update.
const leafBatch = panelHeight

func (l *layout) bundleCount() int          { return len(l.bundles) / asm.PieceSize }
func (l *layout) bundle(k int) *asm.Piece   { return asm.PieceAt(l.bundles, k*asm.PieceSize) }
func (l *layout) diagonal(k int) *asm.Piece { return asm.PieceAt(l.strays, k*asm.PieceSize) }

// entriesOf returns the values of bundle k, from its first on.
func (f *Factors) entriesOf(k int) []float64 {
	if k < f.borrowed {
		return f.image.aData[f.bundle(k).At():]
	}
	return f.values[f.bundle(k).At():]
}

// loadBatch copies the columns of bundle k, from leaf first on, into the rows of a block.
func (f *Factors) loadBatch(batch *block, k, first int) {
	b := f.bundle(k)
	leaves := min(b.Col()+b.Width()-first, leafBatch)
	*batch = block{int32(first), int32(leaves), int32(b.Height()), int32(b.Row()), int32(f.batchOffset), int32(strideFor(b.Height()))}
	asm.Transpose(b.Height(), leaves, f.values[f.batchOffset:], batch.stride(), f.entriesOf(k)[first-b.Col():], b.Stride())
}

func (f *Factors) factorBundles(shift float64) bool {
	pivots, signs, inverses := f.leavesOf(f.pivots), f.leavesOf(f.signs), f.leavesOf(f.inverses)
	asm.Combine(pivots, shift, signs, f.leavesOf(f.terms), 1, pivots)
	if !asm.InvertPivots(inverses, pivots, signs) {
		return false
	}
	if len(f.strays) > 0 {
		entries := f.values[f.strayOffset:][:len(pivots)]
		asm.Combine(f.leavesOf(f.multipliers), -1, entries, inverses, 0, entries)
		asm.AddMulDiagonals(f.pivots, f.terms, f.values, f.multipliers, f.strays)
	}
	var b block
	for first, stray := f.scalars, 0; first < f.firstPanelColumn; first = b.end() {
		f.loadBatch(&b, f.blockOf(first), first)
		for i, end := b.from(), b.from()+b.cols(); i < end; {
			p := f.panel(f.blockOf(i))
			height := min(p.end(), end) - i
			corner := f.values[p.at(i-p.first(), i-p.first()):]
			asm.UpdateTrapezoid(end-i, corner, p.stride(), f.values[b.at(0, i-b.from()):], b.stride(), f.inverses[b.first():b.end()], f.terms[i:i+height])
			i += height
		}
		for ; stray < len(f.strayRows) && f.diagonal(stray).Col() < b.end(); stray++ {
			f.eliminateStrays(f.diagonal(stray), int(f.strayRows[stray]), &b)
		}
	}
	return true
}

// leavesOf returns the entries that the leaves have in a vector in the order of elimination.
func (l *layout) leavesOf(v []float64) []float64 { return v[l.scalars:l.firstPanelColumn] }

// eliminateStrays subtracts the products of a diagonal of strays with their leaves' rows in a batch.
// The entries that the first updates begin at rows[from].
func (f *Factors) eliminateStrays(d *asm.Piece, from int, b *block) {
	for k, count := 0, 0; k < d.Height(); k += count {
		i, j := d.Row()+k, d.Col()+k
		leaves, p := f.values[b.at(j-b.first(), 0):], f.panel(f.blockOf(min(i, b.from())))
		count = 1
		if i > b.from() {
			f.addDownColumn(p, from+k, f.multipliers[j], leaves[:b.cols()], b.from())
			continue
		}
		rows, target := f.rows[from:p.from()+p.cols()], f.values[p.at(i-p.first(), from-p.from()):]
		if len(rows) < b.cols() || int(rows[b.cols()-1]) != b.from()+b.cols()-1 {
			// The column lacks some rows where the leaf has zeros.
			for at, row := range rows[:search(rows, int32(b.from()+b.cols()))] {
				target[at] += f.multipliers[j] * leaves[int(row)-b.from()]
			}
			continue
		}
		count = min(p.end()-i, d.Height()-k)
		asm.AddScaledRows(b.cols(), target, p.stride(), leaves, b.stride(), f.multipliers[j:j+count])
	}
}

// addDownColumn adds l·leaf to row rows[from] of L, in its columns from column on, which start in panel p.
func (f *Factors) addDownColumn(p *block, from int, l float64, leaf []float64, column int) {
	for {
		height := min(p.end()-column, len(leaf))
		addStrided(f.values[p.at(column-p.first(), from-p.from()):], p.stride(), l, leaf[:height])
		column, leaf = column+height, leaf[height:]
		if len(leaf) == 0 {
			return
		}
		p = f.panel(f.blockOf(column))
	}
}

// addStrided adds l·x[k] to values[k·stride]. Inlined, its loop would spill registers.
//
//go:noinline
func addStrided(values []float64, stride int, l float64, x []float64) {
	at := 0
	for _, v := range x {
		values[at] += l * v
		at += stride
	}
}

// forwardBundles divides the leaves' entries of z by their pivots, and subtracts their multiples from the rest.
func (f *Factors) forwardBundles(z []float64) {
	if len(f.bundles) == 0 {
		return
	}
	negated, leaves := f.perLeaf, f.leavesOf(z)
	asm.Combine(f.leavesOf(negated), -1, f.leavesOf(f.inverses), leaves, 0, leaves)
	f.divide(z, f.scalars, f.firstPanelColumn)
	asm.AddMulBlocks(z, nil, f.image.aData, negated, f.bundles[:f.borrowed*asm.PieceSize])
	asm.AddMulBlocks(z, nil, f.values, negated, f.bundles[f.borrowed*asm.PieceSize:])
	asm.AddMulDiagonals(z, nil, f.values, negated, f.strays)
}

func (f *Factors) backBundles(z []float64) {
	if len(f.bundles) == 0 {
		return
	}
	sums, leaves := f.perLeaf, f.leavesOf(z)
	clear(f.leavesOf(sums))
	asm.AddMulTransBlocks(sums, nil, f.image.aData, z, f.bundles[:f.borrowed*asm.PieceSize])
	asm.AddMulTransBlocks(sums, nil, f.values, z, f.bundles[f.borrowed*asm.PieceSize:])
	asm.AddMulTransDiagonals(sums, nil, f.values, z, f.strays)
	asm.Combine(leaves, -1, f.leavesOf(f.inverses), f.leavesOf(sums), 1, leaves)
}
