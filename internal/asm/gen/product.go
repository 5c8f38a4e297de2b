package main

var productKernels = append([]kernel{
	{name: "mulVec", signature: "(dst, a []float64, stride int, x []float64)", body: mulVec},
	{name: "mulTransVec", signature: "(keep int, dst, a []float64, stride int, y []float64)", body: mulTransVec},
	{name: "mulSymVec", signature: "(top int, dst, p []float64, stride int, x []float64)", body: mulSymVec},
}, termsKernels...)

// mulVec takes the dot products of W rows at a time. It goes up the matrix and
// mulTransVec goes down, so each starts on what the other left in the cache.
func mulVec(g *Builder) {
	a, stride, x := g.Base("a"), g.Stride("stride"), g.Base("x")
	g.OverBackward(g.Len("dst"), func(i Int, rows Part) {
		block, sums := g.RowAddress(a, stride, i), g.Zeros(g.W)
		g.Over(Imm(0), g.Len("x"), func(j Int, cols Part) {
			xs := g.Load(Index(x, j), cols)
			g.Rows(Index(block, j), stride, rows.count, func(r int, row Int) {
				g.AddProduct(sums[r], g.Load(At(row, 0), cols), xs)
			})
		})
		g.Store(Index(g.Base("dst"), i), g.RowSums(sums), rows)
	})
}

// stripVectors is the widest strip of mulTransVec: eight sums keep two
// multipliers of latency four busy.
const stripVectors = 8

// mulTransVec sums the rows, a strip of columns at a time. It adds to dst unless keep is 0.
func mulTransVec(g *Builder) {
	dst, a, stride, keep, left := g.Base("dst"), g.Base("a"), g.Stride("stride"), g.IntArg("keep"), g.Len("dst")
	next, done := g.newLabel("strip"), g.newLabel("done")
	g.place(next)
	for vectors := 1; vectors < stripVectors; vectors++ {
		g.If(left, le, Imm(vectors*g.W), func() {
			sumStrip(g, vectors, g.First(g.Compute(left, minus, Imm((vectors-1)*g.W))), keep, dst, a, stride)
			g.jump(done)
		})
	}
	last := g.Compute(left, minus, Imm((stripVectors-1)*g.W))
	g.If(last, gt, Imm(g.W), func() { g.SetInt(last, Imm(g.W)) })
	sumStrip(g, stripVectors, g.First(last), keep, dst, a, stride)
	g.Advance(dst, Imm(8*stripVectors*g.W))
	g.Advance(a, Imm(8*stripVectors*g.W))
	g.Advance(left, Imm(-stripVectors*g.W))
	g.Branch(left, gt, Imm(0), next)
	g.place(done)
}

// sumStrip is mulTransVec on a strip whose last vector may be partial.
// A narrow strip spreads its rows over several sets of sums.
func sumStrip(g *Builder, vectors int, last Part, keep, dst, a, stride Int) {
	part := func(v int) Part {
		if v == vectors-1 {
			return last
		}
		return g.Whole
	}
	ways := min(stripVectors/vectors, reductionWays)
	sums := g.zeroTile(ways, vectors)
	row, y, left := g.Var(a), g.Base("y"), g.Len("y")
	addRows := func(count int) {
		g.While(left, ge, Imm(count), func() {
			for way := 0; way < count; way++ {
				factor := g.LoadFactor(At(y, way))
				for v := range sums {
					g.AddProduct(sums[v][way], factor, g.Load(At(row, v*g.W), part(v)))
				}
				g.Advance(row, stride)
			}
			g.Advance(y, Imm(8*count))
			g.Advance(left, Imm(-count))
		})
	}
	addRows(ways)
	if ways > 1 {
		addRows(1)
	}
	g.If(keep, gt, Imm(0), func() {
		for v := range sums {
			g.vecOp(add, sums[v][0], sums[v][0], g.Load(At(dst, v*g.W), part(v)))
		}
	})
	for v := range sums {
		g.Store(At(dst, v*g.W), g.fold(add, sums[v]), part(v))
	}
}

// mulSymVec takes in rows top to len(x) of the lower triangle. Each entry is
// loaded once, for its row's dot product and for its column's sum.
func mulSymVec(g *Builder) {
	dst, stride, x := g.Base("dst"), g.Stride("stride"), g.Base("x")
	g.Over(g.IntArg("top"), g.Len("x"), func(i Int, rows Part) {
		block, dots, factors := g.RowAddress(g.Base("p"), stride, i), g.Zeros(g.W), make([]Vec, g.W)
		g.Rows(Index(x, i), Imm(8), rows.count, func(r int, at Int) { factors[r] = g.LoadSplat(At(at, 0)) })
		j := g.Var(Imm(0))
		g.While(j, lt, i, func() {
			xs, sums := g.Load(Index(x, j), g.Whole), []Vec{g.Load(Index(dst, j), g.Whole), g.Zero()}
			g.Rows(Index(block, j), stride, rows.count, func(r int, row Int) {
				entries := g.Load(At(row, 0), g.Whole)
				g.AddProduct(dots[r], entries, xs)
				g.AddProduct(sums[r%2], entries, factors[r])
			})
			g.Store(Index(dst, j), g.fold(add, sums), g.Whole)
			g.Advance(j, Imm(g.W))
		})
		// The diagonal itself counts once, in the column's sum.
		xs, sums := g.Load(Index(x, i), rows), g.Zeros(2)
		g.Rows(Index(block, i), stride, rows.count, func(r int, row Int) {
			if r > 0 {
				g.AddProduct(dots[r], g.Load(At(row, 0), g.First(Imm(r))), xs)
			}
			g.AddProduct(sums[r%2], g.Load(At(row, 0), g.First(Imm(r+1))), factors[r])
		})
		g.Store(Index(dst, i), g.Add(g.RowSums(dots), g.fold(add, sums)), rows)
	})
}
