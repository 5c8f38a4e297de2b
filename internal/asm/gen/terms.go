package main

// These products also sum the magnitudes of their terms, which bound their rounding.
var termsKernels = []kernel{
	{name: "mulVecTerms", signature: "(dst, terms, a []float64, stride int, x []float64)", body: mulVecTerms},
	{name: "addTransVecTerms", signature: "(dst, terms, a []float64, stride int, y []float64)", body: addTransVecTerms},
	{name: "completeTerms", signature: "(terms, magnitudes, x, q, more, z []float64) (largest, weighted float64)", body: completeTerms},
	{name: "dualExcess", signature: "(share float64, r, terms []float64) float64", body: dualExcess},
}

func mulVecTerms(g *Builder) {
	a, stride, x, abs := g.Base("a"), g.Stride("stride"), g.Base("x"), g.AbsFunc()
	g.Over(Imm(0), g.Len("dst"), func(i Int, rows Part) {
		block, sums, terms := g.RowAddress(a, stride, i), g.Zeros(g.W), g.Zeros(g.W)
		g.Over(Imm(0), g.Len("x"), func(j Int, cols Part) {
			xs := g.Load(Index(x, j), cols)
			magnitudes := abs(xs)
			g.Rows(Index(block, j), stride, rows.count, func(r int, row Int) {
				entries := g.Load(At(row, 0), cols)
				g.AddProduct(sums[r], entries, xs)
				g.AddProduct(terms[r], abs(entries), magnitudes)
			})
		})
		g.Store(Index(g.Base("dst"), i), g.RowSums(sums), rows)
		g.Store(Index(g.Base("terms"), i), g.RowSums(terms), rows)
	})
}

// termsVectors is the widest strip of addTransVecTerms, which has two sums for each vector.
const termsVectors = 4

// addTransVecTerms goes a strip of columns at a time.
func addTransVecTerms(g *Builder) {
	column, left := g.Var(Imm(0)), g.Len("dst")
	next, done := g.newLabel("strip"), g.newLabel("done")
	g.place(next)
	for vectors := 1; vectors < termsVectors; vectors++ {
		g.If(left, le, Imm(vectors*g.W), func() {
			addStripTerms(g, vectors, g.First(g.Compute(left, minus, Imm((vectors-1)*g.W))), column)
			g.jump(done)
		})
	}
	last := g.Compute(left, minus, Imm((termsVectors-1)*g.W))
	g.If(last, gt, Imm(g.W), func() { g.SetInt(last, Imm(g.W)) })
	addStripTerms(g, termsVectors, g.First(last), column)
	g.Advance(column, Imm(termsVectors*g.W))
	g.Advance(left, Imm(-termsVectors*g.W))
	g.Branch(left, gt, Imm(0), next)
	g.place(done)
}

// addStripTerms skips the rows whose factor is zero.
func addStripTerms(g *Builder, vectors int, last Part, column Int) {
	part := func(v int) Part {
		if v == vectors-1 {
			return last
		}
		return g.Whole
	}
	abs, sums, terms := g.AbsFunc(), g.Zeros(vectors), g.Zeros(vectors)
	first, y := g.address(Index(g.Base("a"), column)), g.Base("y")
	g.Over(Imm(0), g.Len("y"), func(top Int, rows Part) {
		g.eachLane(g.NotEqual(g.Load(Index(y, top), rows), g.Zero()), top, func(i Int) {
			factor := g.LoadSplat(Index(y, i))
			row := g.RowAddress(first, g.Stride("stride"), i)
			magnitude := abs(factor)
			for v := range sums {
				entries := g.Load(At(row, v*g.W), part(v))
				g.AddProduct(sums[v], factor, entries)
				g.AddProduct(terms[v], magnitude, abs(entries))
			}
		})
	})
	addTo := func(name string, values []Vec) {
		base := g.address(Index(g.Base(name), column))
		for v, value := range values {
			g.Store(At(base, v*g.W), g.Add(value, g.Load(At(base, v*g.W), part(v))), part(v))
		}
	}
	addTo("dst", sums)
	addTo("terms", terms)
}

func completeTerms(g *Builder) {
	terms, magnitudes, x, q, more, z := g.Base("terms"), g.Base("magnitudes"), g.Base("x"), g.Base("q"), g.Base("more"), g.Base("z")
	abs, largest, weighted := g.AbsFunc(), g.NewNorm(), g.NewSum()
	g.Each(g.Len("x"), func(e Element) {
		size := abs(e.Load(x))
		total := g.Add(g.Add(e.Load(terms), abs(e.Load(q))), g.Add(e.Load(more), abs(e.Load(z))))
		e.Store(magnitudes, size)
		e.Store(terms, total)
		e.Reduce(largest, abs(total))
		e.ReduceProduct(weighted, size, total)
	})
	g.Result("largest", largest.Total())
	g.Result("weighted", weighted.Total())
}

// beyond returns miss where it is past allowed, or NaN, and otherwise 0.
func beyond(g *Builder, miss, allowed Vec) Vec {
	return g.Select(g.LessEqual(miss, allowed), g.Zero(), miss)
}

func dualExcess(g *Builder) {
	share, r, terms, abs, excess := g.FloatArg("share"), g.Base("r"), g.Base("terms"), g.AbsFunc(), g.NewNorm()
	g.Each(g.Len("r"), func(e Element) {
		e.Reduce(excess, beyond(g, abs(e.Load(r)), g.Mul(share, e.Load(terms))))
	})
	g.Result("ret", excess.Total())
}
