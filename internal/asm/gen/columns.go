package main

import "math"

// The kernels of the short columns of a sparse LDLᵀ, which are all scalars.
var columnKernels = []kernel{
	{
		name:      "eliminateColumns",
		signature: "(first int, shift float64, values, terms, signs, inverses, entries []float64, starts, rows, targets []int32) int",
		body:      eliminateColumns,
		fourLanes: true,
	},
	{name: "forwardColumns", signature: "(x, inverses, entries []float64, starts, rows, runs []int32) int", body: forwardColumns, fourLanes: true},
	{name: "backColumns", signature: "(x, entries []float64, starts, rows, runs []int32) int", body: backColumns, fourLanes: true},
}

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
	index := g.index(at, 0, limit, bad)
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
	end := g.loadUint32(g.int32At(g.Base("starts"), j), 0)
	g.intOp(minus, end, end, g.loadUint32(g.int32At(g.Base("starts"), g.IntArg("first")), 0))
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

// mostUnrolled is the length up to which a column has a loop of its own. Longer ones go by so many entries at a time.
const mostUnrolled = 4

// int32At returns the address of entry k of an array of int32s.
func (g *Builder) int32At(base, k Int) Int {
	return g.Compute(g.Compute(k, shiftLeft, Imm(2)), plus, base)
}

// index loads entry k of an array of int32s. It jumps to bad unless that is from 0 to below limit.
func (g *Builder) index(base Int, k int, limit Int, bad label) Int {
	index := g.loadUint32(base, k)
	g.Branch(index, ge, limit, bad)
	return index
}

// checkingIndexes returns 0 from the kernel, or outOfBounds if body jumps to bad.
func (g *Builder) checkingIndexes(body func(bad label)) {
	bad, done := g.newLabel("bad"), g.newLabel("done")
	body(bad)
	g.IntResult("ret", Imm(0))
	g.jump(done)
	g.place(bad)
	g.IntResult("ret", Imm(outOfBounds))
	g.place(done)
}

// A columnRun is the columns from first to end, of count entries each. These start at entry and row.
type columnRun struct{ first, end, count, entry, row Int }

// loadRun checks the run whose two bounds are at an address. The addresses are past its entries if it is taken backward.
func loadRun(g *Builder, bounds Int, backward bool, bad label) (r columnRun) {
	r.end = g.index(bounds, 1, g.Len("starts"), bad)
	r.first = g.index(bounds, 0, r.end, bad)
	starts := g.int32At(g.Base("starts"), r.first)
	at, next := g.loadUint32(starts, 0), g.loadUint32(starts, 1)
	r.count = g.Compute(next, minus, at)
	g.Branch(g.Compute(r.count, shiftRight, Imm(31)), ne, Imm(0), bad) // so that the product cannot overflow
	past := g.Compute(g.Compute(g.Compute(r.end, minus, r.first), times, r.count), plus, at)
	g.Branch(past, gt, g.Len("rows"), bad)
	if backward {
		at = past
	}
	r.entry, r.row = g.address(Index(g.Base("entries"), at)), g.int32At(g.Base("rows"), at)
	return r
}

// byLength emits a loop over the run's columns for each length up to mostUnrolled, and one for all others.
// It gives loop a function that emits the entries of one column, in groups whose sizes are constants.
func (r columnRun) byLength(g *Builder, loop func(inGroups func(group func(size int)))) {
	done := g.newLabel("run")
	for length := 1; length <= mostUnrolled; length++ {
		g.If(r.count, eq, Imm(length), func() {
			loop(func(group func(int)) { group(length) })
			g.jump(done)
		})
	}
	loop(func(group func(int)) { g.inGroups(g.Var(r.count), group) })
	g.place(done)
}

// inGroups covers left entries with groups of mostUnrolled, and of each smaller power of two. It uses left up.
func (g *Builder) inGroups(left Int, group func(size int)) {
	step := func(size int) func() {
		return func() {
			group(size)
			g.Advance(left, Imm(-size))
		}
	}
	g.While(left, ge, Imm(mostUnrolled), step(mostUnrolled))
	for size := mostUnrolled / 2; size > 0; size /= 2 {
		g.If(left, ge, Imm(size), step(size))
	}
}

func forwardColumns(g *Builder) {
	x, limit, inverses, bounds := g.Base("x"), g.Len("x"), g.Base("inverses"), g.Base("runs")
	g.checkingIndexes(func(bad label) {
		g.Repeat(bounds, lt, g.int32At(bounds, g.Compute(g.Len("runs"), minus, Imm(1))), func() {
			r := loadRun(g, bounds, false, bad)
			r.byLength(g, func(inGroups func(func(int))) {
				g.Repeat(r.first, lt, r.end, func() {
					known := g.LoadScalar(Index(x, r.first))
					inGroups(func(size int) {
						for k := range size {
							at := Index(x, g.index(r.row, k, limit, bad))
							g.StoreScalar(at, g.MinusProduct(g.LoadScalar(at), known, g.LoadScalar(At(r.entry, k))))
						}
						g.Advance(r.entry, Imm(8*size))
						g.Advance(r.row, Imm(4*size))
					})
					g.StoreScalar(Index(x, r.first), g.Mul(known, g.LoadScalar(Index(inverses, r.first))))
					g.Advance(r.first, Imm(1))
				})
			})
			g.Advance(bounds, Imm(4))
		})
	})
}

// backColumns takes each column from its last entry, since the first one's row was solved last.
func backColumns(g *Builder) {
	x, limit := g.Base("x"), g.Len("x")
	bounds := g.int32At(g.Base("runs"), g.Compute(g.Len("runs"), minus, Imm(1)))
	g.checkingIndexes(func(bad label) {
		g.Repeat(bounds, gt, g.Base("runs"), func() {
			g.Advance(bounds, Imm(-4))
			r := loadRun(g, bounds, true, bad)
			r.byLength(g, func(inGroups func(func(int))) {
				g.Repeat(r.end, gt, r.first, func() {
					g.Advance(r.end, Imm(-1))
					sum := g.LoadScalar(Index(x, r.end))
					inGroups(func(size int) {
						g.Advance(r.entry, Imm(-8*size))
						g.Advance(r.row, Imm(-4*size))
						for k := size - 1; k >= 0; k-- {
							g.SubProduct(sum, g.LoadScalar(Index(x, g.index(r.row, k, limit, bad))), g.LoadScalar(At(r.entry, k)))
						}
					})
					g.StoreScalar(Index(x, r.end), sum)
				})
			})
		})
	})
}
