package main

// The kernels of a sparse LDLᵀ. A supernode is a trapezoid of Lᵀ: its row k is a column of L.
var supernodeKernels = []kernel{
	{
		name:      "updateTrapezoid",
		signature: "(from, cols int, c []float64, cStride int, u []float64, uStride int, w, terms []float64)",
		body:      updateTrapezoid,
		scratch:   trapezoidDepth * cacheLine,
	},
	{
		name:      "eliminateRows",
		signature: "(cols int, u []float64, stride int, shift float64, pivots, terms, signs []float64)",
		body:      eliminateRows,
		scratch:   9 * cacheLine, // a diagonal block and its inverse pivots
	},
	{name: "addScaledRows", signature: "(cols int, c []float64, cStride int, u []float64, uStride int, w []float64)", body: addScaledRows},
	{name: "transpose", signature: "(rows, cols int, dst []float64, dstStride int, src []float64, srcStride int)", body: transpose, fourLanes: true},
	{name: "forwardTrapezoid", signature: "(rows int, x, u []float64, stride int)", body: forwardTrapezoid},
	{name: "backTrapezoid", signature: "(rows int, x, u []float64, stride int)", body: backTrapezoid},
}

// Package asm's supernode.go has the same two constants, and explains them.
const (
	trapezoidDepth = 64
	negligible     = 0x1p-500
)

// atMost returns the lesser of count and limit.
func (g *Builder) atMost(count Int, limit int) Int {
	count = g.Var(count)
	g.If(count, gt, Imm(limit), func() { g.SetInt(count, Imm(limit)) })
	return count
}

// upToWhole returns the Part of min(count, W) lanes. Kernels that use it in place of Over
// emit their body once.
func (g *Builder) upToWhole(count Int) Part { return g.First(g.atMost(count, g.W)) }

// updateTrapezoid takes W rows of C at a time. It packs their columns of U, weighted, and sweeps
// the rows with tiles. A tile's last vector may overlap the one before, so only a row of one vector needs a mask.
func updateTrapezoid(g *Builder) {
	uStride, i := g.Stride("uStride"), g.Var(Imm(0))
	packedEnd := g.address(Index(g.Scratch(), g.Compute(g.Len("w"), times, g.Var(Imm(g.W)))))
	top := g.newLabel("rows")
	g.place(top)
	rows := g.atMost(g.Compute(g.Len("terms"), minus, i), g.W)
	g.IfElse(rows, eq, Imm(g.W), func() { packWithTerms(g, i, uStride, packedEnd, g.Whole) }, func() {
		packWithTerms(g, i, uStride, packedEnd, g.First(rows))
	})

	j := g.IntArg("from")
	g.If(j, lt, i, func() { g.SetInt(j, i) })
	left := g.Compute(g.IntArg("cols"), minus, j)
	sweep := func(vectors int, p Part) {
		var last Int
		if vectors > 1 {
			last = g.Compute(g.atMost(left, vectors*g.W), minus, Imm(g.W))
		}
		t := weightedTile(g, vectors, last, p, g.address(Index(g.Base("u"), j)), uStride, packedEnd)
		cStride := g.Stride("cStride")
		g.Rows(Index(g.RowAddress(g.Base("c"), cStride, i), j), cStride, rows, func(r int, row Int) {
			sums := make([]Vec, vectors)
			for v := range t {
				sums[v] = g.Add(t[v][r], g.Load(vectorAt(g, row, v, vectors, last), p))
			}
			for v, sum := range sums {
				g.Store(vectorAt(g, row, v, vectors, last), sum, p)
			}
		})
		g.Advance(j, Imm(vectors*g.W))
		g.Advance(left, Imm(-vectors*g.W))
	}
	// A tile of one vector waits on its sums, so four are split as two and two.
	wide, narrow := g.newLabel("wide"), g.newLabel("narrow")
	g.place(wide)
	g.Branch(left, le, Imm((tileVectors-1)*g.W), narrow)
	g.Branch(g.Compute(g.Compute(left, minus, Imm(1)), bitAnd, Imm(-g.W)), eq, Imm(tileVectors*g.W), narrow)
	sweep(tileVectors, g.Whole)
	g.jump(wide)
	g.place(narrow)
	g.While(left, gt, Imm(g.W), func() { sweep(2, g.Whole) })
	g.If(left, gt, Imm(0), func() { sweep(1, g.First(left)) })

	g.Advance(i, Imm(g.W))
	g.Branch(i, lt, g.Len("terms"), top)
}

// vectorAt returns the address of vector v of a tile's row. The last one of several starts at entry last.
func vectorAt(g *Builder, row Int, v, vectors int, last Int) Addr {
	if v > 0 && v == vectors-1 {
		return Index(row, last)
	}
	return At(row, v*g.W)
}

// packWithTerms copies the columns of diag(w)·U from i into the scratch space, and adds their terms.
func packWithTerms(g *Builder, i, stride, packedEnd Int, p Part) {
	u, w, packed := g.address(Index(g.Base("u"), i)), g.Base("w"), g.Scratch()
	abs, sum := g.AbsFunc(), g.Zero()
	g.Repeat(packed, lt, packedEnd, func() {
		row := g.Load(At(u, 0), p)
		weighted := g.Mul(row, g.LoadSplat(At(w, 0)))
		g.Store(At(packed, 0), weighted, g.Whole)
		g.vecOp(add, sum, sum, abs(g.Mul(weighted, row)))
		g.Advance(u, stride)
		g.Advance(w, Imm(8))
		g.Advance(packed, Imm(8*g.W))
	})
	g.If(g.IntArg("from"), eq, Imm(0), func() { g.addTo(Index(g.Base("terms"), i), sum, p) })
}

// weightedTile returns minus the product of the packed columns, transposed, and the columns at u.
func weightedTile(g *Builder, vectors int, last Int, p Part, u, stride, packedEnd Int) tile {
	t, packed := g.zeroTile(g.W, vectors), g.Scratch()
	g.Repeat(packed, lt, packedEnd, func() {
		row := make([]Vec, vectors)
		for v := range row {
			row[v] = g.Load(vectorAt(g, u, v, vectors, last), p)
		}
		// The rows are too many for the processor to follow them all to the next tile.
		for ahead := 0; vectors == tileVectors && ahead < vectors*g.W; ahead += cacheLine / 8 {
			g.Prefetch(At(u, 2*vectors*g.W-1-ahead))
		}
		g.outerProduct(subProduct, t, packed, row)
		g.Advance(u, stride)
		g.Advance(packed, Imm(8*g.W))
	})
	return t
}

// eliminateRows factors at most W rows. The diagonal block is done in registers, and leaves its
// undivided rows and its inverse pivots in the scratch space for the columns to its right.
func eliminateRows(g *Builder) {
	u, stride, count, block := g.Base("u"), g.Stride("stride"), g.Len("pivots"), g.Scratch()
	entry := func(k, r int) Addr { return At(block, k*g.W+r) }
	inverse := func(k int) Addr { return entry(g.W, k) }
	abs, least := g.AbsFunc(), g.Const(negligible)
	flushed := func(v Vec) Vec { return g.Select(g.Less(abs(v), least), g.Zero(), v) }

	pivots, own := g.Base("pivots"), g.First(count)
	diagonal, terms := g.Load(At(pivots, 0), own), g.Load(At(g.Base("terms"), 0), own)
	shifts := g.Mul(g.FloatArg("shift"), g.Load(At(g.Base("signs"), 0), own))
	columns := g.upToWhole(g.IntArg("cols"))
	rows := g.LoadBlock(At(u, 0), stride, count, columns)
	g.Rows(At(u, 0), stride, count, func(k int, row Int) {
		pivot := g.Lane(g.PlusProduct(g.Add(rows[k], diagonal), shifts, terms), k)
		reciprocal := g.Div(g.Scalar(1), pivot)
		g.StoreScalar(At(pivots, k), pivot)
		g.StoreScalar(inverse(k), reciprocal)
		right := g.Blender(1<<g.W-2<<k)(rows[k], g.Zero())
		g.Store(entry(k, 0), right, g.Whole)
		divided := g.Mul(right, g.Splat(reciprocal))
		g.AddProduct(terms, abs(divided), abs(right))
		for r := k + 1; r < g.W; r++ {
			g.SubProduct(rows[r], divided, g.LoadSplat(entry(k, r)))
		}
		g.Store(At(row, 0), flushed(divided), columns)
	})

	g.Over(Imm(g.W), g.IntArg("cols"), func(j Int, p Part) {
		divided := make([]Vec, g.W)
		g.Rows(Index(u, j), stride, count, func(r int, row Int) {
			v := g.Load(At(row, 0), p)
			for k := range r {
				g.SubProduct(v, divided[k], g.LoadSplat(entry(k, r)))
			}
			divided[r] = g.Mul(v, g.LoadSplat(inverse(r)))
			g.Store(At(row, 0), flushed(divided[r]), p)
		})
	})
}

func addScaledRows(g *Builder) {
	c, cStride, u, uStride := g.Base("c"), g.Stride("cStride"), g.Base("u"), g.Stride("uStride")
	w, cols := g.Base("w"), g.IntArg("cols")
	g.While(w, lt, g.address(Index(w, g.Len("w"))), func() {
		factor := g.LoadSplat(At(w, 0))
		g.Over(Imm(0), cols, func(j Int, p Part) {
			g.Store(Index(c, j), g.PlusProduct(g.Load(Index(c, j), p), factor, g.Load(Index(u, j), p)), p)
		})
		g.Advance(w, Imm(8))
		g.Advance(c, cStride)
		g.Advance(u, uStride)
	})
}

// transpose needs at least W rows and columns. Its last blocks overlap the ones before.
func transpose(g *Builder) {
	dstStride, srcStride := g.Stride("dstStride"), g.Stride("srcStride")
	eachBlock := func(size string, body func(at Int)) {
		at, last := g.Var(Imm(-g.W)), g.Compute(g.IntArg(size), minus, Imm(g.W))
		g.Repeat(at, lt, last, func() {
			g.Advance(at, Imm(g.W))
			g.If(at, gt, last, func() { g.SetInt(at, last) })
			body(at)
		})
	}
	eachBlock("rows", func(i Int) {
		src, dst := g.RowAddress(g.Base("src"), srcStride, i), g.address(Index(g.Base("dst"), i))
		eachBlock("cols", func(j Int) {
			block := g.Transpose(g.LoadBlock(Index(src, j), srcStride, g.Whole.count, g.Whole))
			g.StoreBlock(At(g.RowAddress(dst, dstStride, j), 0), dstStride, g.Whole.count, g.Whole, block)
		})
	})
}

// forwardTrapezoid solves with each diagonal block in scalars, and updates what is right of it in vectors.
func forwardTrapezoid(g *Builder) {
	x, u, stride := g.Base("x"), g.Base("u"), g.Stride("stride")
	rows, cols := g.IntArg("rows"), g.Len("x")
	step := func(count Int) {
		solved, splats := make([]Vec, g.W), make([]Vec, g.W)
		for r := range splats {
			splats[r] = g.newSplat()
		}
		g.Rows(At(u, 0), Imm(8), count, func(r int, column Int) {
			solved[r] = g.LoadScalar(At(x, r))
			above := g.Var(column)
			for k := range r {
				g.SubProduct(solved[r], solved[k], g.LoadScalar(At(above, 0)))
				if k < r-1 {
					g.Advance(above, stride)
				}
			}
			g.StoreScalar(At(x, r), solved[r])
			g.setSplat(splats[r], solved[r])
		})
		g.Over(count, cols, func(j Int, p Part) {
			sums := g.Zeros(2)
			g.Rows(Index(u, j), stride, count, func(r int, row Int) {
				g.AddProduct(sums[r%2], splats[r], g.Load(At(row, 0), p))
			})
			g.Store(Index(x, j), g.Sub(g.Sub(g.Load(Index(x, j), p), sums[0]), sums[1]), p)
		})
	}
	g.While(rows, ge, Imm(g.W), func() {
		step(Imm(g.W))
		g.Advance(x, Imm(8*g.W))
		g.Advance(u, g.Compute(g.Compute(stride, plus, Imm(8)), times, g.Var(Imm(g.W))))
		g.Advance(rows, Imm(-g.W))
		g.Advance(cols, Imm(-g.W))
	})
	g.If(rows, gt, Imm(0), func() { step(rows) })
}

// backTrapezoid takes the same blocks from the last to the first.
func backTrapezoid(g *Builder) {
	stride := g.Stride("stride")
	g.OverBackward(g.IntArg("rows"), func(i Int, rows Part) {
		x, u := g.address(Index(g.Base("x"), i)), g.address(Index(g.RowAddress(g.Base("u"), stride, i), i))
		sums := g.Zeros(g.W)
		g.Over(rows.count, g.Compute(g.Len("x"), minus, i), func(j Int, p Part) {
			known := g.Load(Index(x, j), p)
			g.Rows(Index(u, j), stride, rows.count, func(r int, row Int) {
				g.AddProduct(sums[r], known, g.Load(At(row, 0), p))
			})
		})
		rest := g.Sub(g.Load(At(x, 0), rows), g.RowSums(sums))
		solved := make([]Vec, g.W)
		for r := range solved {
			solved[r] = g.Lane(rest, r)
		}
		for r := g.W - 1; r >= 0; r-- {
			g.If(rows.count, gt, Imm(r), func() {
				g.StoreScalar(At(x, r), solved[r])
				above := g.Var(u)
				for k := range r {
					g.SubProduct(solved[k], solved[r], g.LoadScalar(At(above, r)))
					if k < r-1 {
						g.Advance(above, stride)
					}
				}
			})
		}
	})
}
