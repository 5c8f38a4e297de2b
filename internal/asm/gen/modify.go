package main

var modifyKernels = []kernel{
	{name: "modifyTrapezoid", signature: "(w, u []float64, stride int, p, beta []float64)", body: modifyTrapezoid},
}

// modifyTrapezoid passes each vector of w down several rows, so that it is loaded and stored once for all of them.
func modifyTrapezoid(g *Builder) {
	const together = 4 // rows, whose two factors each stay in a register
	w, u, stride, p, beta := g.Base("w"), g.Base("u"), g.Stride("stride"), g.Base("p"), g.Base("beta")
	cols, left, k := g.Len("w"), g.Len("p"), g.Var(Imm(0))
	for _, rows := range []int{together, 1} {
		g.While(left, ge, Imm(rows), func() {
			ps, betas := make([]Vec, rows), make([]Vec, rows)
			for r := range rows {
				ps[r], betas[r] = g.LoadSplat(At(p, r)), g.LoadSplat(At(beta, r))
			}
			g.Over(k, cols, func(j Int, part Part) {
				x, row := g.Load(Index(w, j), part), g.Var(u)
				for r := range rows {
					entry := g.Load(Index(row, j), part)
					g.SubProduct(x, ps[r], entry)
					g.AddProduct(entry, betas[r], x)
					g.Store(Index(row, j), entry, part)
					if r < rows-1 {
						g.Advance(row, stride)
					}
				}
				g.Store(Index(w, j), x, part)
			})
			for range rows {
				g.Advance(u, stride)
			}
			g.Advance(p, Imm(8*rows))
			g.Advance(beta, Imm(8*rows))
			g.Advance(k, Imm(rows))
			g.Advance(left, Imm(-rows))
		})
	}
}
