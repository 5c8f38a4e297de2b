package main

import "math"

// The passes of a sparse LDLᵀ over its diagonal.
var pivotKernels = []kernel{
	{name: "addSigned", signature: "(pivots, terms, sizes, signs []float64)", body: addSigned, fourLanes: true},
	{name: "invertPivots", signature: "(inverses, pivots, signs []float64) float64", body: invertPivots, fourLanes: true},
}

func addSigned(g *Builder) {
	pivots, terms, sizes, signs, abs := g.Base("pivots"), g.Base("terms"), g.Base("sizes"), g.Base("signs"), g.AbsFunc()
	g.Each(g.Len("pivots"), func(e Element) {
		pivot, size := e.Load(pivots), e.Load(sizes)
		e.Store(terms, g.Add(abs(pivot), size))
		e.Store(pivots, g.PlusProduct(pivot, size, e.Load(signs)))
	})
}

// invertPivots counts the pivots that are not usable.
func invertPivots(g *Builder) {
	inverses, pivots, signs := g.Base("inverses"), g.Base("pivots"), g.Base("signs")
	zero, one, least, most, unusable := g.Zero(), g.Const(1), g.Const(leastPivot), g.Const(math.MaxFloat64), g.NewSum()
	g.Each(g.Len("pivots"), func(e Element) {
		pivot := e.Load(pivots)
		size := g.Mul(pivot, e.Load(signs))
		e.Store(inverses, g.Div(one, pivot))
		e.Reduce(unusable, g.Select(g.LessEqual(least, size), g.Select(g.LessEqual(size, most), zero, one), one))
	})
	g.Result("ret", unusable.Total())
}
