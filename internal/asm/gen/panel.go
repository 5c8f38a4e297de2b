package main

var panelKernel = kernel{
	name:      "eliminateStrip",
	signature: "(first, count, top, bottom int, a []float64, stride int, inverses []float64)",
	body:      eliminateStrip,
	scratch:   8 * stripEntries,
}

// eliminateStrip packs a strip, the count rows of L₂₁ from row first, transposed.
// If top is first, it has to solve for them. It then takes their products with rows
// top to bottom of L₂₁ out of A₂₂, in the columns from first.
//
// The strip stays in the first-level cache. The other operand of every product is
// W rows of L where they lie, which are read in order and need no packing.
// The strip is up to tileVectors whole vectors, or else the rows that are left over at bottom.
func eliminateStrip(g *Builder) {
	s := strip{Builder: g, stride: g.Stride("stride"), apart: make([]Int, g.rowsPerPointer())}
	for r := 1; r < len(s.apart); r++ {
		s.apart[r] = g.Compute(g.Var(Imm(r)), times, g.IntArg("stride"))
	}
	g.IfElse(g.IntArg("top"), gt, g.IntArg("first"), s.pack, func() {
		count := g.IntArg("count")
		g.IfElse(count, lt, Imm(g.W), func() { s.solve(1, count) }, func() {
			s.byVectors(count, func(vectors int) { s.solve(vectors, g.Whole.count) })
		})
	})
	g.Over(g.IntArg("top"), g.IntArg("bottom"), func(i Int, rows Part) {
		// The tile ends with the strip, or with the diagonal block.
		columns := g.Compute(g.Compute(i, plus, rows.count), minus, g.IntArg("first"))
		g.If(columns, gt, g.IntArg("count"), func() { g.SetInt(columns, g.IntArg("count")) })
		whole := func() {
			s.byVectors(columns, func(vectors int) { s.update(i, rows.count, vectors, g.Whole) })
		}
		if rows == g.Whole {
			whole()
			return
		}
		g.IfElse(columns, lt, Imm(g.W), func() { s.update(i, rows.count, 1, rows) }, whole)
	})
}

// A strip is what the parts of eliminateStrip share.
type strip struct {
	*Builder
	stride Int
	apart  []Int // from a row to each that shares its pointer, in entries
}

// columnBytes is the distance between the packed columns of a strip, however few its rows.
func (s strip) columnBytes() int { return 8 * tileVectors * s.W }

func (s strip) packedColumn(j Int) Int {
	return s.Compute(s.Compute(s.Var(Imm(s.columnBytes())), times, j), plus, s.Scratch())
}

func (s strip) rowAddress(i Int) Int { return s.RowAddress(s.Base("a"), s.stride, i) }

// byVectors runs body with the number of whole vectors in count entries, from 1 to tileVectors.
func (s strip) byVectors(count Int, body func(vectors int)) {
	done := s.newLabel("sized")
	s.If(count, lt, Imm(tileVectors*s.W), func() {
		s.IfElse(count, lt, Imm(2*s.W), func() { body(1) }, func() { body(2) })
		s.jump(done)
	})
	body(tileVectors)
	s.place(done)
}

// A cursor stands at one column of W rows of L.
type cursor struct {
	strip
	pointers []Int
}

// newCursor takes over the register row.
func (s strip) newCursor(row Int) cursor {
	c := cursor{s, []Int{row}}
	for r := len(s.apart); r < s.W; r += len(s.apart) {
		c.pointers = append(c.pointers, s.RowAddress(row, s.stride, s.Var(Imm(r))))
	}
	return c
}

func (c cursor) at(r, column int) Addr {
	return Addr{c.pointers[r/len(c.apart)], c.apart[r%len(c.apart)], column}
}

// steps subtracts from the first count rows of t the products of n columns at the
// cursor and n packed ones, and moves both on.
func (c cursor) steps(n int, t tile, count, packed Int) {
	for k := range n {
		column := make([]Vec, len(t))
		for v := range column {
			column[v] = c.Load(At(packed, (k*tileVectors+v)*c.W), c.Whole)
		}
		done := c.newLabel("stepped")
		for r := 0; r < c.W; r++ {
			if r > 0 {
				c.Branch(count, le, Imm(r), done)
			}
			factor := c.LoadFactor(c.at(r, k))
			for v := range t {
				c.SubProduct(t[v][r], factor, column[v])
			}
		}
		c.place(done)
	}
	for _, pointer := range c.pointers {
		c.Advance(pointer, Imm(8*n))
	}
	c.Advance(packed, Imm(n*c.columnBytes()))
}

// sweep takes steps until packed reaches end, which is a multiple of W columns away.
// A step on four lanes is so short that the loop is unrolled.
func (c cursor) sweep(t tile, count, packed, end Int) {
	n := 1
	if c.W == 4 && count == c.Whole.count {
		n = c.W
		// The next tile reads the rows below. The processor follows a row, but cannot guess where it starts.
		c.Rows(At(c.RowAddress(c.pointers[0], c.stride, c.Var(count)), 0), c.stride, count, func(_ int, row Int) {
			c.Prefetch(At(row, 0))
			c.Prefetch(At(row, cacheLine/8))
		})
	}
	c.While(packed, lt, end, func() { c.steps(n, t, count, packed) })
}

// pack copies a strip of whole vectors that is already solved.
func (s strip) pack() {
	done := s.Var(Imm(0))
	s.Repeat(done, lt, s.IntArg("count"), func() {
		rows, packed := s.rowAddress(s.Compute(s.IntArg("first"), plus, done)), s.address(Index(s.Scratch(), done))
		s.Repeat(rows, lt, s.address(Index(rows, s.Len("inverses"))), func() {
			for c, column := range s.Transpose(s.LoadBlock(At(rows, 0), s.stride, s.Whole.count, s.Whole)) {
				s.Store(At(packed, c*tileVectors*s.W), column, s.Whole)
			}
			s.Advance(rows, Imm(8*s.W))
			s.Advance(packed, Imm(s.W*s.columnBytes()))
		})
		s.Advance(done, Imm(s.W))
	})
}

// solve sets the strip to A₂₁L₁₁⁻ᵀ, in place and packed, W columns at a time.
// Each of its vectors has count rows.
func (s strip) solve(vectors int, count Int) {
	j, more := s.Var(Imm(0)), s.newLabel("columns")
	block := func() Int { return s.address(Index(s.rowAddress(s.IntArg("first")), j)) }
	s.place(more)
	t := s.loadMirror(block(), s.stride, vectors, count)
	next := block()
	for r := 0; r < vectors*s.W && count == s.Whole.count; r++ {
		s.Prefetch(At(next, cacheLine/8))
		s.Advance(next, s.stride)
	}
	corner, packed := s.newCursor(s.rowAddress(j)), s.Scratch()
	corner.sweep(t, s.Whole.count, packed, s.packedColumn(j))
	inverses := s.Base("inverses")
	for c := 0; c < s.W; c++ {
		inverse := s.LoadSplat(Addr{inverses, j, c})
		for v := range t {
			t[v][c] = s.Mul(t[v][c], inverse)
			s.Store(At(packed, (c*tileVectors+v)*s.W), t[v][c], s.Whole)
		}
		for r := c + 1; r < s.W; r++ {
			factor := s.LoadFactor(corner.at(r, c))
			for v := range t {
				s.SubProduct(t[v][r], factor, t[v][c])
			}
		}
	}
	s.storeMirror(block(), s.stride, count, t)
	s.Advance(j, Imm(s.W))
	s.Branch(j, lt, s.Len("inverses"), more)
}

// stepsPerPrefetch products pass between the requests for two rows of the next tile,
// which all at once would use up the cache's fill buffers. A panel is wider than W times this.
const stepsPerPrefetch = 4

// update takes the strip's products out of the tile of count rows from row i.
func (s strip) update(i, count Int, vectors int, columns Part) {
	corner := func() Addr { return Index(s.rowAddress(i), s.IntArg("first")) }
	t := make(tile, vectors)
	for v := range t {
		t[v] = s.LoadBlock(corner().plus(v*s.W), s.stride, count, columns)
	}
	rows, packed := s.newCursor(s.rowAddress(i)), s.Scratch()
	if vectors == tileVectors && count == s.Whole.count {
		next := s.RowAddress(s.address(corner()), s.stride, s.Var(Imm(s.W)))
		s.Repeat(packed, lt, s.Compute(packed, plus, Imm(s.W*stepsPerPrefetch*s.columnBytes())), func() {
			s.prefetchTileRow(next)
			s.Advance(next, s.stride)
			rows.steps(stepsPerPrefetch, t, count, packed)
		})
	}
	rows.sweep(t, count, packed, s.packedColumn(s.Len("inverses")))
	s.Rows(corner(), s.stride, count, func(r int, row Int) {
		for v := range t {
			s.Store(At(row, v*s.W), t[v][r], columns)
		}
	})
}
