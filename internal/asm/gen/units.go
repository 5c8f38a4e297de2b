package main

import "math"

// The passes that choose a problem's units.
var unitKernels = []kernel{
	{name: "balance", signature: "(factors, counts, sums []float64, most, change float64) float64", body: balance, fourLanes: true},
	{name: "leastPositive", signature: "(x []float64) float64", body: leastPositive, fourLanes: true},
	{name: "sumExponents", signature: "(x, scales []float64, least, most float64) (sum, count float64)", body: sumExponents, fourLanes: true},
}

// balance counts the factors that change by too much.
func balance(g *Builder) {
	factors, counts, sums := g.Base("factors"), g.Base("counts"), g.Base("sums")
	zero, one, most, change, moved := g.Zero(), g.Const(1), g.FloatArg("most"), g.FloatArg("change"), g.NewSum()
	least := g.Div(one, most)
	g.Each(g.Len("factors"), func(e Element) {
		count, old := e.Load(counts), e.Load(factors)
		factor := g.Div(count, e.Load(sums))
		factor = g.Select(g.LessEqual(least, factor), g.Min(factor, most), least)
		factor = g.Select(g.Equal(count, zero), one, factor)
		e.Store(factors, factor)
		e.Reduce(moved, g.Select(g.Less(factor, g.Mul(change, old)), g.Select(g.Less(old, g.Mul(change, factor)), zero, one), one))
	})
	g.Result("ret", moved.Total())
}

func leastPositive(g *Builder) {
	x, zero, infinity, least := g.Base("x"), g.Zero(), g.Const(math.Inf(1)), g.NewMin()
	g.EachUnrolled(g.Len("x"), reductionWays, []*Reduction{least}, func(e Element) {
		v := e.Load(x)
		e.Reduce(least, g.Select(g.Less(zero, v), v, infinity))
	})
	g.Result("ret", least.Total())
}

// sumExponents makes a number of an exponent's bits by putting them at the end of 2⁵², whose last place is 1.
func sumExponents(g *Builder) {
	const unitLast, bias = 0x1p52, 1023
	x, scales, least, most, abs := g.Base("x"), g.Base("scales"), g.FloatArg("least"), g.FloatArg("most"), g.AbsFunc()
	zero, one, frame, offset, sum, count := g.Zero(), g.Const(1), g.Const(unitLast), g.Const(unitLast+bias), g.NewSum(), g.NewSum()
	g.Each(g.Len("x"), func(e Element) {
		size := abs(e.Load(x))
		counts := g.Select(g.LessEqual(size, most), g.Select(g.Less(g.Mul(least, e.Load(scales)), size), one, zero), zero)
		e.ReduceProduct(sum, counts, g.Sub(g.binary(or, g.highBits(size), frame), offset))
		e.Reduce(count, counts)
	})
	g.Result("sum", sum.Total())
	g.Result("count", count.Total())
}
