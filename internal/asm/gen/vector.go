package main

var vectorKernels = []kernel{
	{name: "dot", signature: "(x, y []float64) float64", body: dot},
	{name: "axpy", signature: "(alpha float64, x, y []float64)", body: axpy},
	{name: "mul", signature: "(dst, x, y []float64)", body: multiply},
	{name: "copyAbove", signature: "(dst, src []float64, least float64)", body: copyAbove},
	{name: "maxAbs", signature: "(x []float64) float64", body: maxAbs},
	{name: "differingBits", signature: "(x, y []float64) uint64", body: differingBits},
	{name: "maxAbsProduct", signature: "(x, y []float64) float64", body: maxAbsProduct},
	{name: "combine", signature: "(dst []float64, alpha float64, x, y []float64, beta float64, z []float64)", body: combine},
	{name: "countNonzeros", signature: "(x []float64) float64", body: countNonzeros},
	{name: "nonzeroIndexes", signature: "(dst []int32, x []float64, first int) int", body: nonzeroIndexes},
}

// reductionWays is how many partial results hide the latency of a fused
// multiply-add, when each takes two loads.
const reductionWays = 4

func dot(g *Builder) {
	x, y, sum := g.Base("x"), g.Base("y"), g.NewSum()
	g.EachUnrolled(g.Len("x"), reductionWays, []*Reduction{sum}, func(e Element) {
		e.ReduceProduct(sum, e.Load(x), e.Load(y))
	})
	g.Result("ret", sum.Total())
}

func axpy(g *Builder) {
	alpha, x, y := g.FloatArg("alpha"), g.Base("x"), g.Base("y")
	g.Each(g.Len("x"), func(e Element) {
		e.Store(y, g.PlusProduct(e.Load(y), alpha, e.Load(x)))
	})
}

func multiply(g *Builder) {
	dst, x, y := g.Base("dst"), g.Base("x"), g.Base("y")
	g.Each(g.Len("x"), func(e Element) {
		e.Store(dst, g.Mul(e.Load(x), e.Load(y)))
	})
}

// keepAbove returns a function that clears the lanes whose magnitude is below the argument least.
func keepAbove(g *Builder) func(v Vec) Vec {
	least, abs, zero := g.FloatArg("least"), g.AbsFunc(), g.Zero()
	return func(v Vec) Vec { return g.Select(g.Less(abs(v), least), zero, v) }
}

func copyAbove(g *Builder) {
	dst, src, keep := g.Base("dst"), g.Base("src"), keepAbove(g)
	g.Each(g.Len("src"), func(e Element) { e.Store(dst, keep(e.Load(src))) })
}

func maxAbs(g *Builder) {
	x, abs, norm := g.Base("x"), g.AbsFunc(), g.NewNorm()
	g.EachUnrolled(g.Len("x"), reductionWays, []*Reduction{norm}, func(e Element) {
		e.Reduce(norm, abs(e.Load(x)))
	})
	g.Result("ret", norm.Total())
}

func differingBits(g *Builder) {
	x, y, bits := g.Base("x"), g.Base("y"), g.reduction(or, g.Zero())
	g.EachUnrolled(g.Len("x"), reductionWays, []*Reduction{bits}, func(e Element) {
		e.Reduce(bits, g.binary(xor, e.Load(x), e.Load(y)))
	})
	g.IntResult("ret", g.ToBits(bits.Total()))
}

func maxAbsProduct(g *Builder) {
	x, y, abs, norm := g.Base("x"), g.Base("y"), g.AbsFunc(), g.NewNorm()
	g.Each(g.Len("x"), func(e Element) { e.Reduce(norm, abs(g.Mul(e.Load(x), e.Load(y)))) })
	g.Result("ret", norm.Total())
}

func combine(g *Builder) {
	dst, x, y, z, alpha, beta := g.Base("dst"), g.Base("x"), g.Base("y"), g.Base("z"), g.FloatArg("alpha"), g.FloatArg("beta")
	g.Each(g.Len("dst"), func(e Element) {
		e.Store(dst, g.PlusProduct(g.Mul(beta, e.Load(z)), g.Mul(alpha, e.Load(x)), e.Load(y)))
	})
}

func countNonzeros(g *Builder) {
	x, zero, one, count := g.Base("x"), g.Zero(), g.Const(1), g.NewSum()
	g.EachUnrolled(g.Len("x"), reductionWays, []*Reduction{count}, func(e Element) {
		e.Reduce(count, g.Select(g.NotEqual(zero, e.Load(x)), one, zero))
	})
	g.Result("ret", count.Total())
}

func nonzeroIndexes(g *Builder) {
	dst, x, first, zero := g.Base("dst"), g.Base("x"), g.IntArg("first"), g.Zero()
	appendIndexes := g.indexAppender(dst)
	g.Over(Imm(0), g.Len("x"), func(i Int, p Part) {
		appendIndexes(g.NotEqual(g.Load(Index(x, i), p), zero), g.Compute(i, plus, first), p)
	})
	g.IntResult("ret", g.Compute(g.Compute(dst, minus, g.Base("dst")), shiftRight, Imm(2)))
}

// indexAppender returns a function that stores first+i at dst, as an int32, for
// each chosen lane i, and advances dst. It may write as many entries as p has lanes.
func (g *Builder) indexAppender(dst Int) func(chosen Mask, first Int, p Part) {
	if m, ok := g.machine.(avx512); ok {
		return m.indexAppender(dst)
	}
	return func(chosen Mask, first Int, _ Part) {
		g.eachLane(chosen, first, func(index Int) {
			g.storeInt32(dst, index)
			g.Advance(dst, Imm(4))
		})
	}
}

// eachLane runs body on first+i for each chosen lane i, in order.
func (g *Builder) eachLane(chosen Mask, first Int, body func(index Int)) {
	bits := g.maskBits(chosen)
	g.While(bits, ne, Imm(0), func() {
		body(g.Compute(g.lowestBit(bits), plus, first))
		g.intOp(bitAnd, bits, bits, g.Compute(bits, minus, Imm(1)))
	})
}
