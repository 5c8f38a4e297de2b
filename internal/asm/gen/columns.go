package main

import "math"

// The kernel of the short columns of a sparse LDLᵀ, which is all scalars.
var columnKernels = []kernel{{
	name:      "eliminateColumns",
	signature: "(first int, shift float64, values, terms, signs, inverses, entries []float64, starts, rows, targets []int32) int",
	body:      eliminateColumns,
	fourLanes: true,
}}

// Package asm's pivots.go and columns.go have the same constants, and explain them.
const (
	leastPivot           = 0x1p-1000
	refused, outOfBounds = -1, -2
)

// signAndExponent returns the twelve highest bits of x.
func (g *Builder) signAndExponent(x Vec) Int {
	bits := g.ToBits(x)
	g.intOp(shiftRight, bits, bits, Imm(52))
	return bits
}

func exponentOf(x float64) Int { return Imm(int(math.Float64bits(x) >> 52)) }

// nextIndex loads the int32 at an address and steps past it. It jumps to bad unless that is from 0 to below limit.
func (g *Builder) nextIndex(at, limit Int, bad label) Int {
	index := g.loadUint32(at, 0)
	g.Branch(index, ge, limit, bad)
	g.Advance(at, Imm(4))
	return index
}

func eliminateColumns(g *Builder) {
	bad, refuse, done := g.newLabel("bad"), g.newLabel("refuse"), g.newLabel("done")
	j, shift := g.IntArg("first"), g.loadFloatArg(g.arg("shift"))
	values, entry, row, target := g.Base("values"), g.Base("entries"), g.Base("rows"), g.Base("targets")
	targetsEnd := g.Compute(g.Compute(g.Len("targets"), shiftLeft, Imm(2)), plus, target)
	one, zero := g.Scalar(1), g.Scalar(0)
	top := g.newLabel("column")
	g.place(top)
	sign, pivot := g.LoadScalar(Index(g.Base("signs"), j)), g.LoadScalar(Index(values, j))
	g.AddProduct(pivot, g.Mul(shift, sign), g.LoadScalar(Index(g.Base("terms"), j)))
	inverse, size := g.Div(one, pivot), g.signAndExponent(g.Mul(pivot, sign))
	g.Branch(size, lt, exponentOf(leastPivot), refuse)
	g.Branch(size, gt, exponentOf(math.MaxFloat64), refuse)
	g.StoreScalar(Index(g.Base("inverses"), j), inverse)

	g.Advance(j, Imm(1))
	end := g.loadUint32(g.Compute(g.Compute(j, shiftLeft, Imm(2)), plus, g.Base("starts")), 0)
	g.intOp(minus, end, end, g.loadUint32(g.Compute(g.Compute(g.IntArg("first"), shiftLeft, Imm(2)), plus, g.Base("starts")), 0))
	g.Branch(end, gt, g.Len("rows"), bad)
	end = g.address(Index(g.Base("entries"), end))
	column := g.Var(entry)
	g.While(entry, lt, end, func() {
		undivided := g.LoadScalar(At(entry, 0))
		l := g.Mul(undivided, inverse)
		g.If(g.Compute(g.signAndExponent(l), bitAnd, Imm(0x7ff)), lt, exponentOf(negligible), func() {
			g.Set(l, zero)
			g.Set(undivided, zero)
		})
		g.StoreScalar(At(entry, 0), l)

		// The entry's square may underflow or overflow where its product with l does not.
		i := g.nextIndex(row, g.Len("terms"), bad)
		diagonal, term := g.LoadScalar(Index(values, i)), Index(g.Base("terms"), i)
		g.SubProduct(diagonal, undivided, l)
		g.StoreScalar(Index(values, i), diagonal)
		sum := g.LoadScalar(term)
		g.AddProduct(sum, g.Mul(undivided, sign), l)
		g.StoreScalar(term, sum)

		g.If(column, lt, entry, func() {
			earlier, limit := g.Var(column), g.Len("values")
			g.Repeat(earlier, lt, entry, func() {
				g.Branch(target, ge, targetsEnd, bad)
				at := Index(values, g.nextIndex(target, limit, bad))
				v := g.LoadScalar(at)
				g.SubProduct(v, undivided, g.LoadScalar(At(earlier, 0)))
				g.StoreScalar(at, v)
				g.Advance(earlier, Imm(8))
			})
		})
		g.Advance(entry, Imm(8))
	})
	g.Branch(j, lt, g.Len("inverses"), top)

	g.IntResult("ret", g.Compute(g.Compute(target, minus, g.Base("targets")), shiftRight, Imm(2)))
	g.jump(done)
	g.place(bad)
	g.IntResult("ret", Imm(outOfBounds))
	g.jump(done)
	g.place(refuse)
	g.IntResult("ret", Imm(refused))
	g.place(done)
}
