package main

var twofoldKernels = []kernel{
	{name: "axpyTwofold", signature: "(alphaHigh, alphaLow float64, xHigh, xLow, yHigh, yLow []float64)", body: axpyTwofold},
}

// addTwofold returns high + v rounded, and low plus the error of that rounding.
func addTwofold(g *Builder, high, low, v Vec) (Vec, Vec) {
	total := g.Add(high, v)
	part := g.Sub(total, high)
	return total, g.Add(low, g.Add(g.Sub(high, g.Sub(total, part)), g.Sub(v, part)))
}

func axpyTwofold(g *Builder) {
	alphaHigh, alphaLow := g.FloatArg("alphaHigh"), g.FloatArg("alphaLow")
	xHigh, xLow, yHigh, yLow := g.Base("xHigh"), g.Base("xLow"), g.Base("yHigh"), g.Base("yLow")
	g.Each(g.Len("xHigh"), func(e Element) {
		x := e.Load(xHigh)
		product := g.Mul(alphaHigh, x)
		low := g.Sub(e.Load(yLow), g.MinusProduct(product, alphaHigh, x))
		g.AddProduct(low, alphaLow, x)
		g.AddProduct(low, alphaHigh, e.Load(xLow))
		high, low := addTwofold(g, e.Load(yHigh), low, product)
		e.Store(yHigh, high)
		e.Store(yLow, low)
	})
}
