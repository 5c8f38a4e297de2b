package main

var matrixKernels = []kernel{
	{name: "scaleCopy", signature: "(dst []float64, dstStride int, src []float64, srcStride int, r, c []float64)", body: scaleCopy},
	{name: "absCount", signature: "(rowCount, colCount, dst []float64, dstStride int, src []float64, srcStride int)", body: absCount},
	{name: "asymmetry", signature: "(top, bottom int, a []float64, stride int) uint64", body: asymmetry, size: "bottom"},
	{name: "copyLower", signature: "(top, bottom int, dst []float64, dstStride int, src []float64, srcStride int, least float64)", body: copyLower},
}

func scaleCopy(g *Builder) {
	dst, dstStride, src, srcStride := g.Base("dst"), g.Stride("dstStride"), g.Base("src"), g.Stride("srcStride")
	r, c, cols := g.Base("r"), g.Base("c"), g.Len("c")
	g.While(r, lt, g.address(Index(r, g.Len("r"))), func() {
		factor := g.LoadSplat(At(r, 0))
		g.Each(cols, func(e Element) {
			e.Store(dst, g.Mul(g.Mul(factor, e.Load(src)), e.Load(c)))
		})
		g.Advance(r, Imm(8))
		g.Advance(dst, dstStride)
		g.Advance(src, srcStride)
	})
}

func absCount(g *Builder) {
	dstStride, srcStride := g.Stride("dstStride"), g.Stride("srcStride")
	abs, zero, one := g.AbsFunc(), g.Zero(), g.Const(1)
	g.Over(Imm(0), g.Len("rowCount"), func(i Int, rows Part) {
		dst, src := g.RowAddress(g.Base("dst"), dstStride, i), g.RowAddress(g.Base("src"), srcStride, i)
		inRow := g.Zeros(g.W)
		g.Over(Imm(0), g.Len("colCount"), func(j Int, cols Part) {
			inColumn, to := g.Load(Index(g.Base("colCount"), j), cols), g.address(Index(dst, j))
			g.Rows(Index(src, j), srcStride, rows.count, func(r int, row Int) {
				v := g.Load(At(row, 0), cols)
				g.Store(At(to, 0), abs(v), cols)
				g.Advance(to, dstStride)
				nonzero := g.Select(g.NotEqual(v, zero), one, zero)
				g.vecOp(add, inRow[r], inRow[r], nonzero)
				g.vecOp(add, inColumn, inColumn, nonzero)
			})
			g.Store(Index(g.Base("colCount"), j), inColumn, cols)
		})
		g.addTo(Index(g.Base("rowCount"), i), g.RowSums(inRow), rows)
	})
}

// asymmetry compares rows top to bottom, up to the diagonal, with their mirror
// images a block at a time. It returns zero if all are equal.
func asymmetry(g *Builder) {
	a, stride := g.Base("a"), g.Stride("stride")
	found, one := g.reduction(or, g.Zero()), g.Const(1)
	g.Over(g.IntArg("top"), g.IntArg("bottom"), func(i Int, rows Part) {
		compare := func(j Int, cols Part) {
			mirror := g.Transpose(g.LoadBlock(Index(g.RowAddress(a, stride, j), i), stride, cols.count, rows))
			g.Rows(Index(g.RowAddress(a, stride, i), j), stride, rows.count, func(r int, row Int) {
				differs := g.NotEqual(g.Load(At(row, 0), cols), mirror[r])
				g.Set(found.partial[0], g.Select(differs, one, found.partial[0]))
			})
		}
		j := g.Var(Imm(0))
		g.While(j, lt, i, func() {
			compare(j, g.Whole)
			g.Advance(j, Imm(g.W))
		})
		compare(i, rows)
	})
	g.IntResult("ret", g.ToBits(found.Total()))
}

// copyLower copies rows top to bottom, up to the end of their diagonal blocks.
func copyLower(g *Builder) {
	dstStride, srcStride, keep := g.Stride("dstStride"), g.Stride("srcStride"), keepAbove(g)
	g.Over(g.IntArg("top"), g.IntArg("bottom"), func(i Int, rows Part) {
		dst, src := g.RowAddress(g.Base("dst"), dstStride, i), g.RowAddress(g.Base("src"), srcStride, i)
		left := g.Var(rows.count)
		g.Repeat(left, gt, Imm(0), func() {
			j := g.Var(Imm(0))
			g.While(j, lt, i, func() {
				g.Store(Index(dst, j), keep(g.Load(Index(src, j), g.Whole)), g.Whole)
				g.Advance(j, Imm(g.W))
			})
			g.Store(Index(dst, i), keep(g.Load(Index(src, i), rows)), rows)
			g.Advance(dst, dstStride)
			g.Advance(src, srcStride)
			g.Advance(left, Imm(-1))
		})
	})
}
