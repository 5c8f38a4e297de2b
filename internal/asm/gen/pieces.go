package main

// The products with a list of small pieces of a sparse matrix. Each kernel returns how many
// int32s of the list it has done. It stops at a piece that does not suit it, or is out of bounds.
var pieceKernels = []kernel{
	{name: "addBlocks", signature: "(dst, terms, data, x []float64, pieces []int32) int", body: eachPiece(addBlock), fourLanes: true},
	{name: "addTransBlocks", signature: "(dst, terms, data, x []float64, pieces []int32) int", body: eachPiece(addTransBlock), fourLanes: true},
	{name: "addDiagonals", signature: "(transposed int, dst, terms, data, x []float64, pieces []int32) int", body: eachPiece(addDiagonal), fourLanes: true},
}

// The fields of a piece's record. Package asm's pieces.go has them too, and explains mostSide.
const (
	pieceRow = iota
	pieceHeight
	pieceCol
	pieceWidth
	pieceAt
	pieceStride
	pieceSize

	mostSide = 128
)

// A piece is the record at hand.
type piece struct {
	*Builder
	record    Int
	stop      label
	withTerms bool
}

// eachPiece emits the loop over the records twice: with terms and without.
func eachPiece(body func(p piece)) func(g *Builder) {
	return func(g *Builder) {
		record, stop := g.Base("pieces"), g.newLabel("stop")
		loop := func(withTerms bool) {
			top := g.newLabel("piece")
			g.place(top)
			body(piece{g, record, stop, withTerms})
			g.Advance(record, Imm(4*pieceSize))
			g.Branch(record, lt, g.int32At(g.Base("pieces"), g.Len("pieces")), top)
		}
		g.IfElse(g.Len("terms"), gt, Imm(0), func() { loop(true) }, func() { loop(false) })
		g.place(stop)
		g.IntResult("ret", g.Compute(g.Compute(record, minus, g.Base("pieces")), shiftRight, Imm(2)))
	}
}

func (p piece) field(k int) Int { return p.loadUint32(p.record, k) }

// side returns the height or the width, which must be from least to mostSide.
func (p piece) side(k, least int) Int {
	n := p.field(k)
	p.Branch(n, lt, Imm(least), p.stop)
	p.Branch(n, gt, Imm(mostSide), p.stop)
	return n
}

// within returns the address of an entry of a slice argument, which must have count entries from there on.
func (p piece) within(name string, from, count Int) Int {
	p.Branch(p.Compute(from, plus, count), gt, p.Len(name), p.stop)
	return p.address(Index(p.Base(name), from))
}

// values returns the address of the piece's first value, and its stride in bytes.
func (p piece) values(height, width Int) (a, stride Int) {
	stride = p.field(pieceStride)
	a = p.within("data", p.field(pieceAt), p.Compute(p.Compute(p.Compute(height, minus, Imm(1)), times, stride), plus, width))
	p.intOp(shiftLeft, stride, stride, Imm(3))
	return a, stride
}

// termsOf returns the address in terms that goes with one in dst.
func (p piece) termsOf(dst Int) Int {
	return p.Compute(p.Compute(dst, minus, p.Base("dst")), plus, p.Base("terms"))
}

// Blocks have only whole vectors. Where a side is not a multiple of W, its last vector overlaps
// the one before, and the lanes that they share are set to zero in one of them.

// overlap returns the lanes that the last vector of n entries shares with the one before.
func (g *Builder) overlap(n Int) Int {
	count := g.Var(Imm(0))
	g.intOp(minus, count, count, n)
	g.intOp(bitAnd, count, count, Imm(g.W-1))
	return count
}

// withoutOverlap returns the last vector v of n entries, with zeros in the shared lanes.
func (g *Builder) withoutOverlap(v Vec, n Int) Vec {
	return g.Select(g.Inside(g.part(g.overlap(n))), g.Zero(), v)
}

// fourRows returns the addresses of the rows of a group.
func (g *Builder) fourRows(first, stride Int) []Int {
	second := g.Compute(first, plus, stride)
	third := g.Compute(second, plus, stride)
	return []Int{first, second, third, g.Compute(third, plus, stride)}
}

// addBlock sums four rows side by side. The last four may overlap the others.
func addBlock(p piece) {
	left, last := p.side(pieceHeight, p.W), p.side(pieceWidth, p.W)
	a, stride := p.values(left, last)
	dst, x := p.within("dst", p.field(pieceRow), left), p.within("x", p.field(pieceCol), last)
	p.Advance(last, Imm(-p.W))
	lastKnown := p.withoutOverlap(p.Load(Index(x, last), p.Whole), last)
	group := func(keep func(Vec) Vec) {
		rows, sums, terms := p.fourRows(a, stride), make([]Vec, p.W), make([]Vec, p.W)
		var abs func(Vec) Vec
		if p.withTerms {
			abs = p.AbsFunc()
		}
		for r, row := range rows {
			sums[r] = p.Mul(lastKnown, p.Load(Index(row, last), p.Whole))
			if p.withTerms {
				terms[r] = abs(sums[r])
			}
		}
		j := p.Var(Imm(0))
		p.While(j, lt, last, func() {
			known := p.Load(Index(x, j), p.Whole)
			for r, row := range rows {
				if !p.withTerms {
					p.AddProduct(sums[r], known, p.Load(Index(row, j), p.Whole))
					continue
				}
				product := p.Mul(known, p.Load(Index(row, j), p.Whole))
				p.vecOp(add, sums[r], sums[r], product)
				p.vecOp(add, terms[r], terms[r], abs(product))
			}
			p.Advance(j, Imm(p.W))
		})
		p.intOp(plus, a, rows[p.W-1], stride)
		p.addTo(At(dst, 0), keep(p.RowSums(sums)), p.Whole)
		if p.withTerms {
			p.addTo(At(p.termsOf(dst), 0), keep(p.RowSums(terms)), p.Whole)
		}
	}
	p.Repeat(left, ge, Imm(p.W), func() {
		group(func(v Vec) Vec { return v })
		p.Advance(dst, Imm(8*p.W))
		p.Advance(left, Imm(-p.W))
	})
	p.If(left, gt, Imm(0), func() {
		p.stepBack(dst, a, stride, p.overlap(left))
		group(func(v Vec) Vec { return p.withoutOverlap(v, left) })
	})
}

// stepBack moves the addresses of a vector's entry and of a row back by count.
func (g *Builder) stepBack(entry, row, stride, count Int) {
	g.intOp(minus, entry, entry, g.Compute(count, shiftLeft, Imm(3)))
	g.intOp(minus, row, row, g.Compute(count, times, stride))
}

// addTransBlock adds four rows at a time, and then those that are left. The last vector stays in a register.
func addTransBlock(p piece) {
	left, last := p.side(pieceHeight, 1), p.side(pieceWidth, p.W)
	a, stride := p.values(left, last)
	dst, y := p.within("dst", p.field(pieceCol), last), p.within("x", p.field(pieceRow), left)
	p.Advance(last, Imm(-p.W))
	lastSums := p.Zeros(1)
	var abs func(Vec) Vec
	var terms Int
	if p.withTerms {
		lastSums, abs, terms = append(lastSums, p.Zero()), p.AbsFunc(), p.termsOf(dst)
	}
	destinations := []Int{dst, terms}[:len(lastSums)]
	group := func(rows []Int) {
		factors := make([]Vec, len(rows))
		for r := range rows {
			factors[r] = p.LoadSplat(At(y, r))
		}
		sums := func(j Int) []Vec {
			sum := p.Mul(factors[0], p.Load(Index(rows[0], j), p.Whole))
			if !p.withTerms {
				for r := 1; r < len(rows); r++ {
					p.AddProduct(sum, factors[r], p.Load(Index(rows[r], j), p.Whole))
				}
				return []Vec{sum}
			}
			size := abs(sum)
			for r := 1; r < len(rows); r++ {
				product := p.Mul(factors[r], p.Load(Index(rows[r], j), p.Whole))
				sum, size = p.Add(sum, product), p.Add(size, abs(product))
			}
			return []Vec{sum, size}
		}
		j := p.Var(Imm(0))
		p.While(j, lt, last, func() {
			for k, sum := range sums(j) {
				p.addTo(Index(destinations[k], j), sum, p.Whole)
			}
			p.Advance(j, Imm(p.W))
		})
		for k, sum := range sums(last) {
			p.vecOp(add, lastSums[k], lastSums[k], sum)
		}
		p.intOp(plus, a, rows[len(rows)-1], stride)
		p.Advance(y, Imm(8*len(rows)))
		p.Advance(left, Imm(-len(rows)))
	}
	p.While(left, ge, Imm(p.W), func() { group(p.fourRows(a, stride)) })
	p.While(left, gt, Imm(0), func() { group([]Int{a}) })
	for k, sum := range lastSums {
		p.addTo(Index(destinations[k], last), p.withoutOverlap(sum, last), p.Whole)
	}
}

// addDiagonal gathers its values into vectors, and takes the last few one by one.
func addDiagonal(p piece) {
	left := p.side(pieceHeight, 1)
	a, stride := p.values(left, Imm(1))
	to, from := p.field(pieceRow), p.field(pieceCol)
	p.If(p.IntArg("transposed"), ne, Imm(0), func() {
		p.SetInt(to, from)
		p.SetInt(from, p.field(pieceRow))
	})
	dst, x := p.within("dst", to, left), p.within("x", from, left)
	var abs func(Vec) Vec
	var terms Int
	if p.withTerms {
		abs, terms = p.AbsFunc(), p.termsOf(dst)
	}
	j := p.Var(Imm(0))
	include := func(values Vec, count int) {
		part := p.First(Imm(count))
		product := p.Mul(values, p.Load(Index(x, j), part))
		p.addTo(Index(dst, j), product, part)
		if p.withTerms {
			p.addTo(Index(terms, j), abs(product), part)
		}
		p.Advance(j, Imm(count))
	}
	whole := p.Compute(left, bitAnd, Imm(-p.W))
	p.IfElse(stride, eq, Imm(8), func() {
		p.While(j, lt, whole, func() {
			include(p.Load(At(a, 0), p.Whole), p.W)
			p.Advance(a, Imm(8*p.W))
		})
	}, func() {
		step, twoStrides := p.Compute(stride, shiftRight, Imm(3)), p.Compute(stride, plus, stride)
		p.While(j, lt, whole, func() {
			var values []Vec
			for len(values) < p.W {
				values = append(values, p.LoadScalar(At(a, 0)), p.LoadScalar(Index(a, step)))
				p.Advance(a, twoStrides)
			}
			include(p.Join(values), p.W)
		})
	})
	p.While(j, lt, left, func() {
		include(p.Load(At(a, 0), p.First(Imm(1))), 1)
		p.Advance(a, stride)
	})
}
