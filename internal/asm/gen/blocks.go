package main

import (
	"math/bits"
	"slices"
)

// Rows runs body on the first count rows of a block, from 1 to W of them.
// row is the address of the block's first column in row r.
func (g *Builder) Rows(block Addr, stride, count Int, body func(r int, row Int)) {
	g.rowsUpTo(g.W, block, stride, count, body)
}

// rowsUpTo is Rows for a count that is at most limit.
func (g *Builder) rowsUpTo(limit int, block Addr, stride, count Int, body func(r int, row Int)) {
	row, done := g.address(block), g.newLabel("rows")
	for r := 0; r < limit; r++ {
		if r > 0 {
			g.Branch(count, le, Imm(r), done)
			g.Advance(row, stride)
		}
		body(r, row)
	}
	g.place(done)
}

// RowsUpward is Rows from the last row to the first, given the address of the last.
func (g *Builder) RowsUpward(lastRow Addr, stride, count Int, body func(r int, row Int)) {
	row := g.address(lastRow)
	for r := g.W - 1; r > 0; r-- {
		g.If(count, gt, Imm(r), func() {
			body(r, row)
			g.intOp(minus, row, row, stride)
		})
	}
	body(0, row)
}

// RowAddress returns the address of row i of the matrix at base.
func (g *Builder) RowAddress(base, stride, i Int) Int {
	return g.Compute(g.Compute(i, times, stride), plus, base)
}

// LoadBlock returns the rows of a block, padded with zeros to W×W.
func (g *Builder) LoadBlock(block Addr, stride, count Int, columns Part) []Vec {
	rows := make([]Vec, g.W)
	if count == g.Whole.count {
		g.Rows(block, stride, count, func(r int, row Int) { rows[r] = g.Load(At(row, 0), columns) })
		return rows
	}
	rows = g.Zeros(g.W)
	g.Rows(block, stride, count, func(r int, row Int) { g.Set(rows[r], g.Load(At(row, 0), columns)) })
	return rows
}

// StoreBlock is the inverse of LoadBlock.
func (g *Builder) StoreBlock(block Addr, stride, count Int, columns Part, rows []Vec) {
	g.Rows(block, stride, count, func(r int, row Int) { g.Store(At(row, 0), rows[r], columns) })
}

// Transpose returns the columns of a W×W block, and uses up its rows.
func (g *Builder) Transpose(rows []Vec) []Vec {
	rows = slices.Clone(rows)
	for distance := 1; distance < g.W; distance *= 2 {
		for r := range rows {
			if r&distance == 0 {
				rows[r], rows[r+distance] = g.exchange(distance, rows[r], rows[r+distance])
			}
		}
	}
	return rows
}

// RowSums returns the vector whose lane r is the sum of the lanes of rows[r].
func (g *Builder) RowSums(rows []Vec) Vec {
	for distance := 1; distance < g.W; distance *= 2 {
		var halved []Vec
		for r := 0; r < len(rows); r += 2 {
			halved = append(halved, g.Add(g.exchange(distance, rows[r], rows[r+1])))
		}
		rows = halved
	}
	return rows[0]
}

// tileVectors is the width of a register tile. W rows of three vectors take
// three quarters of the registers on every machine, and the operands the rest.
const tileVectors = 3

// A tile is a block of a matrix in registers: tile[v][r] is vector v of row r.
type tile [][]Vec

// Tiles covers whole vectors of columns with tiles. body gets the width of each
// in vectors, and what is left of columns is less than W.
func (g *Builder) Tiles(columns Int, body func(vectors int)) {
	step := func(vectors int) func() {
		return func() {
			body(vectors)
			g.Advance(columns, Imm(-vectors*g.W))
		}
	}
	// A tile of one vector waits on its loads, so four are split as two and two.
	top, narrow := g.newLabel("tiles"), g.newLabel("narrow")
	g.place(top)
	g.Branch(columns, lt, Imm(tileVectors*g.W), narrow)
	g.Branch(g.Compute(columns, bitAnd, Imm(-g.W)), eq, Imm((tileVectors+1)*g.W), narrow)
	step(tileVectors)()
	g.jump(top)
	g.place(narrow)
	g.While(columns, ge, Imm(2*g.W), step(2))
	g.If(columns, ge, Imm(g.W), step(1))
}

func (g *Builder) zeroTile(height, vectors int) tile {
	t := make(tile, vectors)
	for v := range t {
		t[v] = g.Zeros(height)
	}
	return t
}

// loadMirror returns the tile that is the transpose of the W columns at base.
// Each of its vectors comes from a block of count rows.
func (g *Builder) loadMirror(base, stride Int, vectors int, count Int) tile {
	t := make(tile, vectors)
	g.blocksDown(base, stride, vectors, func(v int, block Addr) {
		t[v] = g.Transpose(g.LoadBlock(block, stride, count, g.Whole))
	})
	return t
}

// storeMirror is the inverse of loadMirror.
func (g *Builder) storeMirror(base, stride, count Int, t tile) {
	g.blocksDown(base, stride, len(t), func(v int, block Addr) {
		g.StoreBlock(block, stride, count, g.Whole, g.Transpose(t[v]))
	})
}

func (g *Builder) blocksDown(base, stride Int, blocks int, body func(i int, block Addr)) {
	for i := 0; i < blocks; i++ {
		if i > 0 {
			base = g.Compute(g.Compute(stride, shiftLeft, Imm(bits.TrailingZeros(uint(g.W)))), plus, base)
		}
		body(i, At(base, 0))
	}
}

func (g *Builder) loadTileRow(base Int, vectors int, columns Part) []Vec {
	row := make([]Vec, vectors)
	for v := range row {
		row[v] = g.Load(At(base, v*g.W), columns)
	}
	return row
}

// prefetchTile asks for the memory of a whole tile, which then has the time of
// the tile's products to arrive.
func (g *Builder) prefetchTile(base, stride Int) {
	g.Rows(At(base, 0), stride, g.Whole.count, func(_ int, row Int) { g.prefetchTileRow(row) })
}

func (g *Builder) prefetchTileRow(row Int) {
	for last := tileVectors*g.W - 1; last >= 0; last -= cacheLine / 8 {
		g.Prefetch(At(row, last))
	}
}

// addTileRow adds row r of t to the memory at base.
func (g *Builder) addTileRow(base Int, t tile, r int) {
	for v := range t {
		g.Store(At(base, v*g.W), g.Add(t[v][r], g.Load(At(base, v*g.W), g.Whole)), g.Whole)
	}
}

// outerProduct adds to t, or subtracts from it, the product of the numbers at
// column and a row of vectors.
func (g *Builder) outerProduct(op vecOp, t tile, column Int, row []Vec) {
	for r := range t[0] {
		factor := g.LoadFactor(At(column, r))
		for v := range t {
			g.vecOp(op, t[v][r], factor, row[v])
		}
	}
}
