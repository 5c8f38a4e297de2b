package main

import "slices"

var triangularKernels = []kernel{
	{name: "forward", signature: "(top int, x, b, l []float64, stride int) (squares float64)", body: forward},
	{name: "back", signature: "(top int, x, b, l []float64, stride int) (squares float64)", body: back},
}

// Both solves take W rows at a time: the rectangle beside their diagonal block
// in vectors, and the block itself in scalars, which need no shuffles.
//
// Each unknown waits for the one before it. To make that wait a single fused
// multiply-add, the entries within nearDiagonal of the diagonal are divided by
// it ahead of time. More of them would cost more products than they save time.
const nearDiagonal = 1

// forward solves for entries top to len(x), given those before them, and sums their squares.
func forward(g *Builder) {
	dst, stride, top, one := g.Base("x"), g.Stride("stride"), g.IntArg("top"), g.Scalar(1)
	g.IntResult("squares", Imm(0))
	// The unknowns of the block before, each in every lane.
	latest := make([]Vec, g.W)
	for c := range latest {
		latest[c] = g.newSplat()
	}
	g.If(top, gt, Imm(0), func() {
		for c := range latest {
			g.setSplat(latest[c], g.LoadScalar(Addr{dst, top, c - g.W}))
		}
	})
	g.Over(top, g.Len("x"), func(i Int, rows Part) {
		block, x := g.RowAddress(g.Base("l"), stride, i), g.newScalars()
		g.IfElse(i, eq, Imm(0), func() { loadScalars(g, x, At(g.Base("b"), 0), rows.count) }, func() {
			rhs := g.Load(Index(g.Base("b"), i), rows)
			// The block before has only just been solved. Taken by columns,
			// it keeps a sum across lanes off the critical path.
			before := g.Compute(i, minus, Imm(g.W))
			earlier := earlierSums(g, block, stride, rows.count, dst, before)
			for c, column := range g.Transpose(g.LoadBlock(Index(block, before), stride, rows.count, g.Whole)) {
				if c == g.W-1 {
					g.vecOp(sub, rhs, rhs, earlier)
				}
				g.SubProduct(rhs, column, latest[c])
			}
			for r := range x {
				g.Set(x[r], g.Lane(rhs, r))
			}
		})
		squares := g.loadFloatArg(g.arg("squares")) // no register is free for it beside a block
		g.Rows(Index(block, i), stride, rows.count, func(r int, row Int) {
			inverse, near := g.Div(one, g.LoadScalar(At(row, r))), max(r-nearDiagonal, 0)
			for c := 0; c < near; c++ {
				g.SubProduct(x[r], g.LoadScalar(At(row, c)), x[c])
			}
			x[r] = g.Mul(x[r], inverse)
			for c := near; c < r; c++ {
				g.SubProduct(x[r], g.Mul(g.LoadScalar(At(row, c)), inverse), x[c])
			}
			g.AddProduct(squares, x[r], x[r])
			if rows == g.Whole {
				g.setSplat(latest[r], x[r])
			} else {
				g.StoreScalar(Addr{dst, i, r}, x[r])
			}
		})
		if rows == g.Whole {
			g.Store(Index(dst, i), g.Join(x), rows)
		}
		g.Result("squares", squares)
	})
}

// earlierSums returns the products of a block of rows with the first n entries of x.
func earlierSums(g *Builder, block, stride, count, x, n Int) Vec {
	sums := g.Zero()
	g.If(n, gt, Imm(0), func() {
		j, dots := g.Var(Imm(0)), g.Zeros(g.W)
		g.Repeat(j, lt, n, func() {
			known := g.Load(Index(x, j), g.Whole)
			g.Rows(Index(block, j), stride, count, func(r int, row Int) {
				g.AddProduct(dots[r], g.Load(At(row, 0), g.Whole), known)
			})
			g.Advance(j, Imm(g.W))
		})
		g.Set(sums, g.RowSums(dots))
	})
	return sums
}

// copySquaring copies b to dst, and returns bᵀb. It takes the last part in scalars, as back does.
func copySquaring(g *Builder, dst Int) Vec {
	b, n, j, squares := g.Base("b"), g.Len("b"), g.Var(Imm(0)), g.Lane(g.Zero(), 0)
	whole := g.Compute(n, bitAnd, Imm(-g.W))
	g.If(j, lt, whole, func() {
		sums := g.Zero()
		g.Repeat(j, lt, whole, func() {
			v := g.Load(Index(b, j), g.Whole)
			g.Store(Index(dst, j), v, g.Whole)
			g.AddProduct(sums, v, v)
			g.Advance(j, Imm(g.W))
		})
		g.Set(squares, g.reduction(add, sums).Total())
	})
	g.While(j, lt, n, func() {
		v := g.LoadScalar(Index(b, j))
		g.StoreScalar(Index(dst, j), v)
		g.AddProduct(squares, v, v)
		g.Advance(j, Imm(1))
	})
	return squares
}

// back copies b, which may be empty, to x. It then solves for entries len(x) down to top, and takes them out of those before.
func back(g *Builder) {
	b := g.Base("x")
	g.Result("squares", copySquaring(g, b))
	stride, top, one := g.Stride("stride"), g.IntArg("top"), g.Scalar(1)
	i := g.Compute(g.Compute(g.Len("x"), minus, Imm(1)), bitAnd, Imm(-g.W))
	count := g.Compute(g.Len("x"), minus, i)
	// The right-hand side of each block comes from the one before in registers.
	x := g.newScalars()
	block := func(count Int) {
		backBlock(g, b, stride, i, count, x, one)
		g.Advance(i, Imm(-g.W))
	}
	g.If(i, ge, top, func() {
		loadScalars(g, x, Index(b, i), count)
		g.If(count, lt, Imm(g.W), func() { block(count) })
		g.While(i, ge, top, func() { block(g.Whole.count) })
	})
}

func (g *Builder) newScalars() []Vec {
	x := make([]Vec, g.W)
	for r := range x {
		x[r] = g.newVec(true)
	}
	return x
}

// loadScalars starts a solve. The caller may just have written b a piece at a
// time, and one wide load would wait for all of that to reach the cache.
func loadScalars(g *Builder, x []Vec, at Addr, count Int) {
	g.Rows(at, Imm(8), count, func(r int, at Int) { g.Set(x[r], g.LoadScalar(At(at, 0))) })
}

// backBlock is back for the count rows from row i on, whose right-hand side is rhs.
// It leaves that of the block above there.
func backBlock(g *Builder, b, stride, i, count Int, rhs []Vec, one Vec) {
	lastRow := g.RowAddress(g.Base("l"), stride, g.Compute(g.Compute(i, plus, count), minus, Imm(1)))
	x, splats := slices.Clone(rhs), make([]Vec, g.W)
	g.RowsUpward(Index(lastRow, i), stride, count, func(r int, row Int) {
		inverse, near := g.Div(one, g.LoadScalar(At(row, r))), max(r-nearDiagonal, 0)
		for c := r - 1; c >= near; c-- {
			g.SubProduct(x[c], g.Mul(g.LoadScalar(At(row, c)), inverse), x[r])
		}
		x[r] = g.Mul(x[r], inverse)
		for c := near - 1; c >= 0; c-- {
			g.SubProduct(x[c], g.LoadScalar(At(row, c)), x[r])
		}
		splats[r] = g.Splat(x[r])
		if count != g.Whole.count {
			g.StoreScalar(Addr{b, i, r}, x[r])
		}
	})
	if count == g.Whole.count {
		g.Store(Index(b, i), g.Join(x), g.Whole)
	}
	j := g.Var(i)
	takeOut := func() Vec {
		g.Advance(j, Imm(-g.W))
		rest := g.Load(Index(b, j), g.Whole)
		g.RowsUpward(Index(lastRow, j), stride, count, func(r int, row Int) {
			g.SubProduct(rest, g.Load(At(row, 0), g.Whole), splats[r])
		})
		g.Store(Index(b, j), rest, g.Whole)
		return rest
	}
	g.If(j, gt, Imm(0), func() {
		next := takeOut()
		for r := g.W - 1; r >= 0; r-- {
			g.Set(rhs[r], g.Lane(next, r))
		}
		g.While(j, gt, Imm(0), func() { takeOut() })
	})
}
