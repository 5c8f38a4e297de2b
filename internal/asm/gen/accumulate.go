package main

// The products of the dense blocks of a sparse matrix. They add to their destinations.
var accumulateKernels = []kernel{
	{name: "addMulVec", signature: "(dst, a []float64, stride int, x []float64)", body: addMulVec(false)},
	{name: "addMulVecTerms", signature: "(dst, terms, a []float64, stride int, x []float64)", body: addMulVec(true)},
}

// overOnce is Over from 0 for an n above 0, with one copy of body that serves every count of lanes.
func (g *Builder) overOnce(n Int, body func(i Int, p Part)) {
	i := g.Var(Imm(0))
	g.Repeat(i, lt, n, func() {
		body(i, g.upToWhole(g.Compute(n, minus, i)))
		g.Advance(i, Imm(g.W))
	})
}

// addTo adds v to the memory at an address.
func (g *Builder) addTo(at Addr, v Vec, p Part) { g.Store(at, g.Add(v, g.Load(at, p)), p) }

// addMulVec sums W rows side by side.
func addMulVec(withTerms bool) func(g *Builder) {
	return func(g *Builder) {
		stride, x := g.Stride("stride"), g.Base("x")
		g.overOnce(g.Len("dst"), func(i Int, rows Part) {
			a, sums := g.RowAddress(g.Base("a"), stride, i), g.Zeros(g.W)
			include := func(r int, entry, known Vec) { g.AddProduct(sums[r], known, entry) }
			var terms []Vec
			if withTerms {
				terms = g.Zeros(g.W)
				abs := g.AbsFunc()
				include = func(r int, entry, known Vec) {
					product := g.Mul(known, entry)
					g.vecOp(add, sums[r], sums[r], product)
					g.vecOp(add, terms[r], terms[r], abs(product))
				}
			}
			g.Over(Imm(0), g.Len("x"), func(j Int, p Part) {
				known := g.Load(Index(x, j), p)
				g.Rows(Index(a, j), stride, rows.count, func(r int, row Int) { include(r, g.Load(At(row, 0), p), known) })
			})
			g.addTo(Index(g.Base("dst"), i), g.RowSums(sums), rows)
			if withTerms {
				g.addTo(Index(g.Base("terms"), i), g.RowSums(terms), rows)
			}
		})
	}
}
