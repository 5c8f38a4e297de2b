package main

// The products with compressed rows of any lengths, which are all scalars.
var raggedKernels = []kernel{
	{name: "mulRows", signature: "(dst, terms, values, x []float64, starts, columns []int32) int", body: eachRow(mulRow), fourLanes: true},
	{name: "addTransRows", signature: "(dst, terms, values, x []float64, starts, columns []int32) int", body: eachRow(addTransRow), fourLanes: true},
}

// A raggedRow is row i. Its scalars are vectors of one lane, which have a magnitude on every machine.
type raggedRow struct {
	*Builder
	i, dst, terms, x Int // terms is empty without them
	one              Part
	abs              func(Vec) Vec

	// each emits the loop over the entries, whose columns must be below limit.
	each func(limit Int, entry func(column Int, value Vec))
}

// eachRow emits the loop over the rows twice: with terms and without.
func eachRow(body func(r raggedRow)) func(g *Builder) {
	return func(g *Builder) {
		g.checkingIndexes(func(bad label) {
			loop := func(withTerms bool) {
				r := raggedRow{Builder: g, i: g.Var(Imm(0)), dst: g.Base("dst"), x: g.Base("x"), one: g.First(Imm(1))}
				if withTerms {
					r.terms, r.abs = g.Base("terms"), g.AbsFunc()
				}
				start := g.Base("starts")
				at := g.loadUint32(start, 0)
				value, column := g.address(Index(g.Base("values"), at)), g.int32At(g.Base("columns"), at)
				r.each = func(limit Int, entry func(Int, Vec)) {
					left := g.loadUint32(start, 1)
					g.Branch(left, gt, g.Len("columns"), bad)
					g.intOp(minus, left, left, g.loadUint32(start, 0))
					g.Branch(left, lt, Imm(0), bad)
					g.inGroups(left, func(size int) {
						for k := range size {
							entry(g.index(column, k, limit, bad), g.Load(At(value, k), r.one))
						}
						g.Advance(value, Imm(8*size))
						g.Advance(column, Imm(4*size))
					})
				}
				g.Repeat(r.i, lt, g.Compute(g.Len("starts"), minus, Imm(1)), func() {
					body(r)
					g.Advance(start, Imm(4))
					g.Advance(r.i, Imm(1))
				})
			}
			g.IfElse(g.Len("terms"), gt, Imm(0), func() { loop(true) }, func() { loop(false) })
		})
	}
}

func mulRow(r raggedRow) {
	sum := r.Zero()
	if r.terms == "" {
		r.each(r.Len("x"), func(j Int, v Vec) { r.AddProduct(sum, v, r.Load(Index(r.x, j), r.one)) })
		r.Store(Index(r.dst, r.i), sum, r.one)
		return
	}
	size := r.Zero()
	r.each(r.Len("x"), func(j Int, v Vec) {
		product := r.Mul(v, r.Load(Index(r.x, j), r.one))
		r.vecOp(add, sum, sum, product)
		r.vecOp(add, size, size, r.abs(product))
	})
	r.Store(Index(r.dst, r.i), sum, r.one)
	r.Store(Index(r.terms, r.i), size, r.one)
}

func addTransRow(r raggedRow) {
	factor := r.Load(Index(r.x, r.i), r.one)
	r.each(r.Len("dst"), func(j Int, v Vec) {
		if r.terms == "" {
			r.Store(Index(r.dst, j), r.PlusProduct(r.Load(Index(r.dst, j), r.one), v, factor), r.one)
			return
		}
		product := r.Mul(v, factor)
		r.addTo(Index(r.dst, j), product, r.one)
		r.addTo(Index(r.terms, j), r.abs(product), r.one)
	})
}
