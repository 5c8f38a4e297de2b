package main

import "math"

var measureKernels = []kernel{
	{name: "primal", signature: "(c, lower, upper, y []float64) (violation, norm, support, pressing, sumY float64)", body: primal},
	{name: "dual", signature: "(descent, x, px, q, aty, z []float64) (residual, slope, reaction, xPx, qx, sumX float64)", body: dual},
	{name: "mostViolated", signature: "(c, lower, upper, lanes []float64) (place, violation, count float64)", body: mostViolated},
	{name: "loadLimits", signature: "(lower, upper, srcLower, srcUpper []float64, far float64) (equalities, finite float64)", body: loadLimits},
}

func primal(g *Builder) {
	c, lower, upper, y := g.Base("c"), g.Base("lower"), g.Base("upper"), g.Base("y")
	zero, abs := g.Zero(), g.AbsFunc()
	violation, norm := g.reduction(maximum, g.Zero()), g.NewNorm()
	support, pressing, sumY := g.NewSum(), g.NewSum(), g.NewSum()
	g.Each(g.Len("c"), func(e Element) {
		value, low, high := e.Load(c), e.Load(lower), e.Load(upper)
		e.Reduce(violation, g.Max(g.Sub(low, value), g.Sub(value, high)))
		e.Reduce(norm, abs(value))
		multiplier := e.Load(y)
		limit := g.Select(g.Less(zero, multiplier), high, g.Select(g.Less(multiplier, zero), low, zero))
		term := g.Mul(multiplier, limit)
		e.Reduce(support, term)
		e.Reduce(pressing, abs(term))
		e.Reduce(sumY, abs(multiplier))
	})
	g.Result("violation", violation.Total())
	g.Result("norm", norm.Total())
	g.Result("support", support.Total())
	g.Result("pressing", pressing.Total())
	g.Result("sumY", sumY.Total())
}

func dual(g *Builder) {
	descent, x, px, q, aty, z := g.Base("descent"), g.Base("x"), g.Base("px"), g.Base("q"), g.Base("aty"), g.Base("z")
	abs := g.AbsFunc()
	residual, slope, reaction := g.NewNorm(), g.reduction(maximum, g.Zero()), g.reduction(maximum, g.Zero())
	xPx, qx, sumX := g.NewSum(), g.NewSum(), g.NewSum()
	g.Each(g.Len("x"), func(e Element) {
		value, curving, linear := e.Load(x), e.Load(px), e.Load(q)
		e.ReduceProduct(xPx, value, curving)
		e.ReduceProduct(qx, value, linear)
		e.Reduce(sumX, abs(value))
		e.Reduce(slope, g.Max(abs(curving), abs(linear)))
		gradient := g.Add(curving, linear)
		rows, bounds := e.Load(aty), e.Load(z)
		e.Reduce(reaction, g.Max(abs(rows), abs(bounds)))
		total := g.Add(gradient, g.Add(rows, bounds))
		e.Store(descent, g.Sub(g.Zero(), total))
		e.Reduce(residual, abs(total))
	})
	g.Result("residual", residual.Total())
	g.Result("slope", slope.Total())
	g.Result("reaction", reaction.Total())
	g.Result("xPx", xPx.Total())
	g.Result("qx", qx.Total())
	g.Result("sumX", sumX.Total())
}

// mostViolated keeps each lane's worst violation and its place. Lanes past the end load
// as 0 ≤ 0 ≤ 0, which is none.
func mostViolated(g *Builder) {
	c, lower, upper := g.Base("c"), g.Base("lower"), g.Base("upper")
	here := g.Load(At(g.Base("lanes"), 0), g.Whole)
	zero, one, width := g.Zero(), g.Const(1), g.Const(float64(g.W))
	worst, place, count := g.Zero(), g.Zero(), g.NewSum()
	g.Each(g.Len("c"), func(e Element) {
		value, low := e.Load(c), e.Load(lower)
		miss := g.Select(g.Less(value, low), g.Sub(low, value), g.Sub(value, e.Load(upper)))
		e.Reduce(count, g.Select(g.Less(zero, miss), one, zero))
		worse := g.Less(worst, miss)
		g.Set(place, g.Select(worse, here, place))
		g.Set(worst, g.Select(worse, miss, worst))
		g.Set(here, g.Add(here, width))
	})
	violation := g.reduction(maximum, worst).Total()
	tied := g.Select(g.Equal(worst, g.Splat(violation)), place, g.Const(math.Inf(1)))
	g.Result("place", g.reduction(minimum, tied).Total())
	g.Result("violation", violation)
	g.Result("count", count.Total())
}

// loadLimits counts a faulty pair as −∞ equalities. finite is 1 if some limit is, and otherwise 0.
func loadLimits(g *Builder) {
	lower, upper, srcLower, srcUpper := g.Base("lower"), g.Base("upper"), g.Base("srcLower"), g.Base("srcUpper")
	zero, one, far, above, below := g.Zero(), g.Const(1), g.FloatArg("far"), g.Const(math.Inf(1)), g.Const(math.Inf(-1))
	farBelow, equalities, nearest := g.Sub(zero, far), g.NewSum(), g.reduction(minimum, g.Copy(above))
	g.Each(g.Len("lower"), func(e Element) {
		low, high := e.Load(srcLower), e.Load(srcUpper)
		e.Store(lower, g.Select(g.Less(farBelow, low), low, below))
		e.Store(upper, g.Select(g.Less(high, far), high, above))
		e.Reduce(nearest, g.Min(high, g.Sub(zero, low)))
		count := g.Select(g.Less(low, high), zero, g.Select(g.Equal(low, high), one, below))
		e.Reduce(equalities, g.Select(g.Less(low, far), g.Select(g.Less(farBelow, high), count, below), below))
	})
	g.Result("equalities", equalities.Total())
	g.Result("finite", g.Lane(g.Select(g.Less(g.Splat(nearest.Total()), far), one, zero), 0))
}
