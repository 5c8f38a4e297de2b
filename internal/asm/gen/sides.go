package main

import "math"

// These are the interior-point iteration's work on its slacks and multipliers. sides.go has the formulas.
var sidesKernels = []kernel{
	{name: "sideResiduals", signature: "(chunks []SideChunk, heads []sideHead, work, cx []float64) (norm, complementarity float64)", body: sideResiduals},
	{name: "weighSides", signature: "(chunks []SideChunk, heads []sideHead, work, weights []float64, give, typical float64)", body: weighSides},
	{name: "reduceSides", signature: "(chunks []SideChunk, heads []sideHead, work, t []float64, target, trust float64)", body: reduceSides},
	{
		name: "expandSides", body: expandSides,
		signature: "(chunks []SideChunk, heads []sideHead, work, dy, t, inverses []float64, target, trust float64) (primal, dual, byS, byLambda, byBoth float64)",
	},
	{name: "advanceSides", signature: "(chunks []SideChunk, heads []sideHead, work, y []float64, primal, dual, typical float64) float64", body: advanceSides},
	{name: "invertWeights", signature: "(dst, weights []float64, most float64)", body: invertWeights},
	{name: "proximalWeights", signature: "(rho, x []float64, scale, typical float64)", body: proximalWeights},
}

// The fields of a SideChunk and then of a SideWork, in their order.
const (
	fieldLimit = iota
	fieldElastic
	fieldS
	fieldLambda
	fieldR
	fieldDS
	fieldDLambda
	fieldW
	fieldQ
	sideFields
)

const chunkLanes, chunkFields = 8, fieldDS

// A sideVector is one vector's worth of the lanes of a chunk.
type sideVector struct {
	Element           // of the constraints
	chunk, work, head Int
}

// eachSide runs body on every chunk, a vector at a time.
func (g *Builder) eachSide(body func(v sideVector)) {
	v := sideVector{chunk: g.Base("chunks"), work: g.Base("work"), head: g.Base("heads")}
	left := g.Len("chunks")
	g.While(left, gt, Imm(0), func() {
		row := g.ToBits(g.LoadScalar(At(v.head, 0)))
		v.Element = Element{g, row, 0, g.Whole}
		end := g.Compute(row, plus, Imm(chunkLanes))
		g.Repeat(row, lt, end, func() {
			body(v)
			g.Advance(row, Imm(g.W))
			g.Advance(v.chunk, Imm(8*g.W))
			g.Advance(v.work, Imm(8*g.W))
		})
		g.Advance(v.chunk, Imm(8*chunkLanes*(chunkFields-1)))
		g.Advance(v.work, Imm(8*chunkLanes*(sideFields-chunkFields-1)))
		g.Advance(v.head, Imm(16))
		g.Advance(left, Imm(-1))
	})
}

func (v sideVector) at(field int) Addr {
	if field < chunkFields {
		return At(v.chunk, chunkLanes*field)
	}
	return At(v.work, chunkLanes*(field-chunkFields))
}

func (v sideVector) get(field int) Vec    { return v.g.Load(v.at(field), v.g.Whole) }
func (v sideVector) set(field int, x Vec) { v.g.Store(v.at(field), x, v.g.Whole) }
func (v sideVector) sign() Vec            { return v.g.LoadSplat(At(v.head, 1)) }

// aim returns h, and h − r.
func (v sideVector) aim() (h, shortfall Vec) {
	g := v.g
	second := g.Sub(g.Mul(g.Mul(v.get(fieldDS), v.get(fieldDLambda)), g.FloatArg("trust")), g.FloatArg("target"))
	s := v.get(fieldS)
	h = g.PlusProduct(s, second, g.Mul(s, v.get(fieldQ)))
	return h, g.Sub(h, v.get(fieldR))
}

func sideResiduals(g *Builder) {
	cx, abs, zero := g.Base("cx"), g.AbsFunc(), g.Zero()
	missing, rounding := g.Const(math.Inf(1)), g.Const(slackRounding)
	norm, complementarity := g.reduction(maximum, g.Zero()), g.NewSum()
	g.eachSide(func(v sideVector) {
		s, lambda, limit := v.get(fieldS), v.get(fieldLambda), v.get(fieldLimit)
		r := g.MinusProduct(g.PlusProduct(g.Sub(s, limit), v.sign(), v.Load(cx)), v.get(fieldElastic), lambda)
		r = g.Select(g.Less(limit, missing), r, zero)
		v.set(fieldR, r)
		size := abs(r)
		v.Reduce(norm, g.Select(g.Less(g.Mul(rounding, s), size), size, zero))
		v.ReduceProduct(complementarity, s, lambda)
	})
	g.Result("norm", norm.Total())
	g.Result("complementarity", complementarity.Total())
}

func weighSides(g *Builder) {
	weights, abs, zero, one, missing := g.Base("weights"), g.AbsFunc(), g.Zero(), g.Const(1), g.Const(math.Inf(1))
	give, typical := g.FloatArg("give"), g.FloatArg("typical")
	g.eachSide(func(v sideVector) {
		s, lambda := v.get(fieldS), v.get(fieldLambda)
		q := g.Select(g.Less(zero, s), g.Div(one, g.Mul(s, lambda)), zero)
		v.set(fieldQ, q)
		v.set(fieldDS, zero)
		v.set(fieldDLambda, zero)
		size := g.Add(abs(lambda), typical)
		w := g.Div(size, g.PlusProduct(give, g.PlusProduct(v.get(fieldElastic), s, g.Mul(s, q)), size))
		w = g.Select(g.Less(v.get(fieldLimit), missing), w, zero)
		v.set(fieldW, w)
		v.Store(weights, g.Add(v.Load(weights), w))
	})
}

func reduceSides(g *Builder) {
	t := g.Base("t")
	g.eachSide(func(v sideVector) {
		_, shortfall := v.aim()
		v.Store(t, g.PlusProduct(v.Load(t), v.sign(), g.Mul(v.get(fieldW), shortfall)))
	})
}

func expandSides(g *Builder) {
	dy, t, inverses, zero := g.Base("dy"), g.Base("t"), g.Base("inverses"), g.Zero()
	primal, dual := g.reduction(minimum, g.Zero()), g.reduction(minimum, g.Zero())
	byS, byLambda, byBoth := g.NewSum(), g.NewSum(), g.NewSum()
	g.eachSide(func(v sideVector) {
		h, shortfall := v.aim()
		net := v.Load(dy)
		move := g.Mul(g.Mul(g.Add(net, v.Load(t)), v.Load(inverses)), v.sign())
		w, s := v.get(fieldW), v.get(fieldS)
		dLambda := g.Select(g.Less(zero, s), g.Mul(w, g.Sub(move, shortfall)), g.Select(g.Less(zero, w), net, zero))
		v.set(fieldDLambda, dLambda)
		growth := g.Mul(g.Mul(s, v.get(fieldQ)), dLambda)
		v.Reduce(dual, growth)
		ds := g.MinusProduct(g.Sub(zero, h), s, growth)
		v.set(fieldDS, ds)
		lambda := v.get(fieldLambda)
		v.Reduce(primal, g.Mul(g.Mul(lambda, v.get(fieldQ)), ds))
		v.ReduceProduct(byS, ds, lambda)
		v.ReduceProduct(byLambda, s, dLambda)
		v.ReduceProduct(byBoth, ds, dLambda)
	})
	g.Result("primal", primal.Total())
	g.Result("dual", dual.Total())
	g.Result("byS", byS.Total())
	g.Result("byLambda", byLambda.Total())
	g.Result("byBoth", byBoth.Total())
}

func advanceSides(g *Builder) {
	y, abs, change := g.Base("y"), g.AbsFunc(), g.reduction(maximum, g.Zero())
	primal, dual, typical := g.FloatArg("primal"), g.FloatArg("dual"), g.FloatArg("typical")
	g.eachSide(func(v sideVector) {
		v.set(fieldS, g.PlusProduct(v.get(fieldS), primal, v.get(fieldDS)))
		lambda, dLambda := v.get(fieldLambda), v.get(fieldDLambda)
		v.Reduce(change, g.Div(abs(dLambda), g.Add(abs(lambda), typical)))
		lambda = g.PlusProduct(lambda, dual, dLambda)
		v.set(fieldLambda, lambda)
		v.Store(y, g.PlusProduct(v.Load(y), v.sign(), lambda))
	})
	g.Result("ret", change.Total())
}

func invertWeights(g *Builder) {
	dst, weights, most, one := g.Base("dst"), g.Base("weights"), g.FloatArg("most"), g.Const(1)
	g.Each(g.Len("dst"), func(e Element) {
		inverse := g.Div(one, e.Load(weights))
		e.Store(dst, g.Select(g.Less(inverse, most), inverse, most))
	})
}

func proximalWeights(g *Builder) {
	rho, x, abs, scale, typical := g.Base("rho"), g.Base("x"), g.AbsFunc(), g.FloatArg("scale"), g.FloatArg("typical")
	g.Each(g.Len("x"), func(e Element) { e.Store(rho, g.Div(scale, g.Add(abs(e.Load(x)), typical))) })
}

// slackRounding is the share of a slack below which its residual is only its own rounding.
const slackRounding = 0x1p-50
