package main

var choleskyKernels = []kernel{{
	name:      "factorCorner",
	signature: "(n int, a []float64, stride int) int",
	body:      factorCorner,
	size:      "n",
	scratch:   9 * cacheLine, // W vectors of multipliers and one of scales
}, panelKernel}

// factorCorner computes L, W columns at a time, looking left.
// It works on U = Lᵀ, which it keeps in the upper triangle: there the update
// from earlier columns is a sum of outer products of rows, and the solve against
// the diagonal block combines whole vectors. Blocks are transposed on their way
// in from the lower triangle, and on their way back.
func factorCorner(g *Builder) {
	stride, done := g.Stride("stride"), g.newLabel("done")
	g.Over(Imm(0), g.IntArg("n"), func(i Int, rows Part) {
		f := blockColumn{Builder: g, stride: stride, top: g.address(Index(g.Base("a"), i))}
		f.diagonal = g.RowAddress(f.top, stride, i)

		g.comment("The diagonal block.")
		block := f.updatedDiagonal(rows)
		good := f.factorBlock(block, rows.count)
		g.StoreBlock(At(f.diagonal, 0), stride, rows.count, rows, g.Transpose(block))
		g.If(good, lt, Imm(g.W), func() {
			g.IntResult("ret", g.Compute(good, plus, i))
			g.jump(done)
		})
		if rows != g.Whole {
			return
		}

		g.comment("The blocks below it.")
		offset := g.Var(Imm(g.W))
		left := g.Compute(g.Compute(g.IntArg("n"), minus, i), minus, offset)
		g.Tiles(left, func(vectors int) {
			f.solveTile(f.updatedTile(vectors, offset), offset, g.Whole)
			g.Advance(offset, Imm(vectors*g.W))
		})
		g.If(left, gt, Imm(0), func() { f.solveTile(f.updatedEdge(left, offset), offset, g.First(left)) })
	})
	g.IntResult("ret", g.IntArg("n"))
	g.place(done)
}

// A blockColumn is the W columns of L, or rows of U, that are being computed.
type blockColumn struct {
	*Builder
	stride   Int
	diagonal Int // the address of their diagonal block
	top      Int // the address of the same columns in row 0
}

// Where factorBlock leaves, in the scratch space, what solveTile needs.
func (f blockColumn) multiplier(scratch Int, j, r int) Addr { return At(scratch, j*f.W+r) }
func (f blockColumn) scale(scratch Int, j int) Addr         { return At(scratch, f.W*f.W+j) }

// updatedDiagonal returns the diagonal block of A − UᵀU, with the rows of U above it.
// Its lower triangle is whatever the scratch space above A's made of it.
func (f blockColumn) updatedDiagonal(p Part) []Vec {
	block := f.Transpose(f.LoadBlock(At(f.diagonal, 0), f.stride, p.count, p))
	f.If(f.top, lt, f.diagonal, func() {
		above, sum := f.Var(f.top), f.newSymmetricSum()
		f.Repeat(above, lt, f.diagonal, func() {
			for way := 0; way < 2; way++ {
				row := f.Load(At(above, 0), p)
				sum.add(way, row, row)
				f.Advance(above, f.stride)
			}
		})
		for r, row := range sum.rows() {
			f.vecOp(sub, block[r], block[r], row)
		}
	})
	return block
}

// updatedTile is updatedDiagonal for the tile offset columns further right.
func (f blockColumn) updatedTile(vectors int, offset Int) tile {
	t := f.loadMirror(f.RowAddress(f.diagonal, f.stride, offset), f.stride, vectors, f.Whole.count)
	above := f.Var(f.top)
	f.While(above, lt, f.diagonal, func() {
		f.outerProduct(subProduct, t, above, f.loadTileRow(f.address(Index(above, offset)), vectors, f.Whole))
		f.Advance(above, f.stride)
	})
	return t
}

// updatedEdge is updatedTile for the last count columns, fewer than W. It
// transposes after the update, which then takes count products a step and not W.
func (f blockColumn) updatedEdge(count, offset Int) tile {
	even := f.LoadBlock(At(f.RowAddress(f.diagonal, f.stride, offset), 0), f.stride, count, f.Whole)
	odd, above := f.Zeros(f.W-1), f.Var(f.top)
	f.While(above, lt, f.diagonal, func() {
		for _, rows := range [][]Vec{even, odd} {
			u := f.Load(At(above, 0), f.Whole)
			f.rowsUpTo(f.W-1, Index(above, offset), Imm(8), count, func(r int, at Int) {
				f.SubProduct(rows[r], f.LoadSplat(At(at, 0)), u)
			})
			f.Advance(above, f.stride)
		}
	})
	for r := range odd {
		even[r] = f.Add(even[r], odd[r])
	}
	return tile{f.Transpose(even)}
}

// factorBlock turns the first count rows of a diagonal block into rows of U, and
// returns how many of them had good pivots.
//
// The chain from one pivot d to the next is what a small factorization waits
// for. So it runs on scalars, as in LDLᵀ, and is one division, one product and
// one fused multiply-add long; the square roots and the rows follow beside it.
func (f blockColumn) factorBlock(rows []Vec, count Int) (good Int) {
	scratch, one, stop := f.Scratch(), f.Scalar(1), f.newLabel("stop")
	good = f.Var(Imm(0))
	pivot := f.Lane(rows[0], 0)
	for j, row := range rows {
		f.branchUnlessNormal(pivot, stop)
		inverse, root := f.Div(one, pivot), f.Sqrt(pivot)
		if j+1 < f.W {
			beside := f.Lane(row, j+1)
			pivot = f.MinusProduct(f.Lane(rows[j+1], j+1), beside, f.Mul(beside, inverse))

			f.Store(f.multiplier(scratch, j, 0), row, f.Whole)
			multipliers := f.Mul(row, f.Splat(inverse))
			for r := j + 1; r < f.W; r++ {
				f.SubProduct(rows[r], f.LoadSplat(f.multiplier(scratch, j, r)), multipliers)
			}
			f.Store(f.multiplier(scratch, j, 0), multipliers, f.Whole)
		}
		scale := f.Mul(root, inverse)
		f.StoreScalar(f.scale(scratch, j), scale)
		f.Set(row, f.Blender(1<<j)(f.Splat(root), f.Mul(row, f.Splat(scale))))
		f.SetInt(good, Imm(j+1))
		if j+1 < f.W {
			f.Branch(count, le, Imm(j+1), stop)
		}
	}
	f.place(stop)
	return good
}

// branchUnlessNormal jumps unless x is positive, finite and not subnormal: that
// is, unless its sign and exponent, read as one number, are from 1 to 2046.
func (f blockColumn) branchUnlessNormal(x Vec, to label) {
	const mantissaBits, infinity = 52, 2047
	exponent := f.Compute(f.ToBits(x), shiftRight, Imm(mantissaBits))
	f.Branch(exponent, eq, Imm(0), to)
	f.Branch(exponent, ge, Imm(infinity), to)
}

// solveTile turns t into the tile of U that starts offset columns right of the
// diagonal, and stores it in both triangles.
func (f blockColumn) solveTile(t tile, offset Int, columns Part) {
	scratch := f.Scratch()
	f.Rows(Index(f.diagonal, offset), f.stride, f.Whole.count, func(j int, row Int) {
		f.eliminate(t, j, f.multiplier(scratch, j, 0))
		scale := f.LoadSplat(f.scale(scratch, j))
		for v := range t {
			t[v][j] = f.Mul(t[v][j], scale)
			f.Store(At(row, v*f.W), t[v][j], columns)
		}
	})
	f.storeMirror(f.RowAddress(f.diagonal, f.stride, offset), f.stride, columns.count, t)
}

// eliminate takes row j of t out of each later row r, times the r-th of the multipliers.
func (g *Builder) eliminate(t tile, j int, multipliers Addr) {
	for r := j + 1; r < g.W; r++ {
		multiplier := g.LoadFactor(At(multipliers.base, multipliers.offset+r))
		for v := range t {
			g.SubProduct(t[v][r], multiplier, t[v][j])
		}
	}
}
