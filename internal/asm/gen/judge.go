package main

// These take all that the verifier asks of a point's products in one pass over its variables, and one over its constraints.
var judgeKernels = []kernel{
	{
		name: "judgeColumns",
		signature: "(descent, terms, magnitudes, x, px, q, aty, atyTerms, z []float64, share, atyShare float64)" +
			" (residual, scale, xPx, qx, largest, weighted, beyond float64)",
		body: judgeColumns,
	},
	{
		name:      "judgeRows",
		signature: "(c, lower, upper, y, terms []float64, share float64) (violation, norm, support, pressing, largest, beyond float64)",
		body:      judgeRows,
	},
}

// A failure has a lane that is not zero once some comparison has failed there, as each does on NaN.
type failure struct{ *Reduction }

func (g *Builder) newFailure() failure { return failure{g.reduction(maximum, g.Zero())} }

// unlessAtMost notes the lanes in which a exceeds b. Those past the end must not, and mark must be positive.
func (f failure) unlessAtMost(a, b, mark Vec) {
	f.g.Set(f.partial[0], f.g.Select(f.g.LessEqual(a, b), f.partial[0], mark))
}

// In both kernels the lanes past the end load as zeros, which change no sum and no maximum.
// So they reduce whole vectors.

func judgeColumns(g *Builder) {
	terms, x, px, q, aty := g.Base("terms"), g.Base("x"), g.Base("px"), g.Base("q"), g.Base("aty")
	atyTerms, z, descent := g.Base("atyTerms"), g.Base("z"), g.Base("descent")
	abs, beyond := g.AbsFunc(), g.newFailure()
	residual, scale, largest := g.NewNorm(), g.reduction(maximum, g.Zero()), g.NewNorm()
	xPx, qx, weighted := g.NewSum(), g.NewSum(), g.NewSum()
	g.Each(g.Len("x"), func(e Element) {
		whole := Element{g: g, part: g.Whole}
		value, curving, linear := e.Load(x), e.Load(px), e.Load(q)
		whole.ReduceProduct(xPx, value, curving)
		whole.ReduceProduct(qx, value, linear)
		sum := g.Add(curving, linear)
		linear = abs(linear)
		whole.Reduce(scale, g.Max(abs(curving), linear))
		total := g.Add(e.Load(terms), linear)

		rows, bounds := e.Load(aty), e.Load(z)
		whole.Reduce(scale, abs(rows))
		sum = g.Add(sum, g.Add(rows, bounds))
		bounds = abs(bounds)
		whole.Reduce(scale, bounds)
		reaction := e.Load(atyTerms)
		total = g.Add(total, g.Add(reaction, bounds))
		atyShare := g.FloatArg("atyShare")
		beyond.unlessAtMost(reaction, g.Mul(atyShare, total), atyShare)

		value = abs(value)
		whole.ReduceProduct(weighted, value, total)
		e.Store(g.Base("magnitudes"), value)
		e.Store(terms, total)
		e.Store(descent, g.Sub(g.Zero(), sum))
		sum = abs(sum)
		whole.Reduce(residual, sum)
		whole.Reduce(largest, abs(total))
		share := g.FloatArg("share")
		beyond.unlessAtMost(sum, g.Mul(share, total), share)
	})
	g.Result("residual", residual.Total())
	g.Result("scale", scale.Total())
	g.Result("xPx", xPx.Total())
	g.Result("qx", qx.Total())
	g.Result("largest", largest.Total())
	g.Result("weighted", weighted.Total())
	g.Result("beyond", beyond.Total())
}

func judgeRows(g *Builder) {
	c, lower, upper, y, terms := g.Base("c"), g.Base("lower"), g.Base("upper"), g.Base("y"), g.Base("terms")
	share, zero, abs, beyond := g.FloatArg("share"), g.Zero(), g.AbsFunc(), g.newFailure()
	violation, norm, largest := g.reduction(maximum, g.Zero()), g.NewNorm(), g.NewNorm()
	support, pressing := g.NewSum(), g.NewSum()
	g.Each(g.Len("c"), func(e Element) {
		whole := Element{g: g, part: g.Whole}
		value, low, high := e.Load(c), e.Load(lower), e.Load(upper)
		whole.Reduce(norm, abs(value))
		miss := g.Max(g.Sub(low, value), g.Sub(value, high))
		whole.Reduce(violation, miss)

		// A constraint with a multiplier misses by its distance from the limit that it presses on.
		multiplier := e.Load(y)
		limit := g.Select(g.Less(zero, multiplier), high, low)
		idle := g.Equal(multiplier, zero)
		miss = g.Select(idle, miss, abs(g.Sub(value, limit)))
		term := g.Select(idle, zero, g.Mul(multiplier, limit))
		whole.Reduce(support, term)
		whole.Reduce(pressing, abs(term))

		size := abs(e.Load(terms))
		whole.Reduce(largest, size)
		beyond.unlessAtMost(miss, g.Mul(share, size), share)
	})
	g.Result("violation", violation.Total())
	g.Result("norm", norm.Total())
	g.Result("support", support.Total())
	g.Result("pressing", pressing.Total())
	g.Result("largest", largest.Total())
	g.Result("beyond", beyond.Total())
}
