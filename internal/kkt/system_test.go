package kkt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/mat"
)

// scattered returns a system for a tridiagonal P and the given number of nonzeros in each row of A,
// with those matrices whole. Its weights and right-hand side are random.
func scattered(random *rand.Rand, n, m, perRow int) (s *System, p, a mat.Dense) {
	p, a = mat.New(n, n, nil), mat.New(m, n, nil)
	for j := range n {
		p.Set(j, j, 2)
		if j%5 != 0 {
			p.Set(j, j-1, -1)
			p.Set(j-1, j, -1)
		}
	}
	for i := range m {
		for range perRow {
			a.Set(i, random.IntN(n), random.NormFloat64())
		}
	}
	room, g := arena.New(arena.Size{Floats: 1 << 19, Ints: 1 << 19}), &program.Program{N: n, M: m}
	var ofP, ofA program.Compressor
	ofP.Carve(n, n, n*n, &room)
	ofA.Carve(m, n, m*n, &room)
	ofP.Compress(&g.P, &p, n*n/program.SparseShare)
	ofA.Compress(&g.A, &a, MostToCompress(n, m, g.P.Compressed))
	s = new(System)
	s.Carve(n, m, new(deadline.Deadline), &room)
	s.CarveDense(&room)
	s.CarveScratch(&room)
	s.Analyze(g, &room, Iterating)
	numeric.Fill(s.Rho, 1e-3)
	for k := range s.Weights {
		if k%3 != 0 {
			s.Weights[k], s.RHS.Y[k] = math.Exp(random.NormFloat64()), random.NormFloat64()
		}
	}
	for j := range s.RHS.X {
		s.RHS.X[j] = random.NormFloat64()
	}
	return s, p, a
}

func solution(s *System) *program.Point {
	d := &program.Point{X: make([]float64, len(s.Rho)), Y: make([]float64, len(s.Weights))}
	s.Solve(d)
	return d
}

// miss evaluates the equations entry by entry.
func miss(s *System, p, a mat.Dense, d *program.Point) (largest float64) {
	c := append(make([]float64, a.Rows), d.X...)
	for j := range d.X {
		r := s.Rho[j]*d.X[j] + d.Y[a.Rows+j] - s.RHS.X[j]
		for i, x := range d.X {
			r += p.At(j, i) * x
		}
		for i := range a.Rows {
			r += a.At(i, j) * d.Y[i]
			c[i] += a.At(i, j) * d.X[j]
		}
		largest = max(largest, math.Abs(r))
	}
	for k := range c {
		largest = max(largest, math.Abs(s.Weights[k]*c[k]-d.Y[k]-s.RHS.Y[k]))
	}
	return largest
}

func TestEveryFactorizationSolvesTheNewtonEquations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sawDense, sawCompressedRows, sawSparse bool
	for _, c := range [][3]int{{10, 20, 10}, {60, 90, 60}, {40, 300, 4}, {150, 0, 0}, {150, 80, 2}, {300, 120, 7}, {300, 20, 200}} {
		s, p, a := scattered(random, c[0], c[1], c[2])
		sparse := s.factors == &s.sparse
		sawSparse, sawDense = sawSparse || sparse, sawDense || !sparse
		sawCompressedRows = sawCompressedRows || !sparse && s.program.A.Compressed
		for _, precise := range []bool{false, true} {
			s.SetPrecise(precise)
			if !s.FactorExactly() {
				t.Fatalf("%v: not factored", c)
			}
			if got := miss(s, p, a, solution(s)); !(got < 1e-10) {
				t.Errorf("%v, sparse %v, precise %v: the equations are missed by %g", c, sparse, precise, got)
			}
		}
	}
	if !sawDense || !sawCompressedRows || !sawSparse {
		t.Errorf("covered: dense %v, compressed rows %v, sparse %v", sawDense, sawCompressedRows, sawSparse)
	}
}

// Where sparse factors begin to pay depends on the kernels, so the test sweeps over the size.
func TestAnAnalysisIsMadeOnlyForEnoughFactorizations(t *testing.T) {
	sawBetween := false
	for n := 30; n <= 150; n += 6 {
		s, _, _ := scattered(rand.New(rand.NewPCG(1, 2)), n, 2*n/3, 2)
		isSparse := func(outlook Outlook) bool {
			room := arena.New(arena.Size{Floats: 1 << 17, Ints: 1 << 17})
			s.Analyze(s.program, &room, outlook)
			return s.factors == &s.sparse
		}
		never, once, often := isSparse(DenseOnly), isSparse(OneStep), isSparse(Iterating)
		if never || once && !often {
			t.Errorf("n = %d: sparse is %v where forbidden, %v for one step, and %v for many", n, never, once, often)
		}
		sawBetween = sawBetween || often && !once
	}
	if !sawBetween {
		t.Error("at no size did only many factorizations repay an analysis")
	}
}

func TestTwiceThePrecisionKeepsPBesideHugeWeights(t *testing.T) {
	s, p, a := scattered(rand.New(rand.NewPCG(5, 6)), 10, 4, 10)
	numeric.Fill(s.Weights[:4], 1e18)
	s.SetPrecise(true)
	if !s.FactorExactly() {
		t.Fatal("not factored")
	}
	// With those rows as equalities, Δx is orthogonal to them and the first equation holds.
	d, moves := solution(s), make([]float64, 4)
	mat.MulVec(moves, a, d.X)
	clear(s.Weights[:4])
	for i := range moves {
		s.RHS.Y[i] = -d.Y[i]
	}
	if got := max(asm.MaxAbs(moves), miss(s, p, a, d)); !(got < 1e-12) {
		t.Errorf("the equations are missed by %g", got)
	}
}

func TestInterruptedTwofoldFactorsLeaveNoTrace(t *testing.T) {
	for _, c := range []struct {
		n, m, perRow int
		sparse       bool
	}{{60, 30, 60, false}, {200, 120, 6, true}} {
		prepare := func() *System {
			s, _, _ := scattered(rand.New(rand.NewPCG(1, 2)), c.n, c.m, c.perRow)
			if c.sparse {
				s.AnalyzeSparse(s.program.P.Sparse, s.program.A.Sparse, math.MaxInt32)
				if room := arena.New(s.SparseSize()); !s.CarveSparse(s.program, &room) {
					t.Fatal("too little room")
				}
			}
			s.SetPrecise(true)
			return s
		}
		whole, s := prepare(), prepare()
		if !whole.Factor() {
			t.Fatalf("%v: not factored", c)
		}
		want, reads := solution(whole), 1
		for ; ; reads++ {
			// The clock gains a second each time that it is read.
			now := int64(0)
			s.deadline.Start(float64(reads), func() int64 { now += 1e9; return now }, nil)
			if s.Factor() {
				break
			}
			if !s.Interrupted() {
				t.Fatalf("%v: the failure at read %d is not put down to the deadline", c, reads)
			}
			s.deadline.Start(0, nil, nil)
			if !s.Factor() || s.shift != whole.shift {
				t.Fatalf("%v: after an interruption at read %d the shift is %g, want %g", c, reads, s.shift, whole.shift)
			}
			if got := solution(s); !slices.Equal(got.X, want.X) || !slices.Equal(got.Y, want.Y) {
				t.Fatalf("%v: the factors differ after an interruption at read %d", c, reads)
			}
		}
		if reads < 3 {
			t.Errorf("%v: interrupted at only %d places", c, reads-1)
		}
	}
}

func TestVersionChangesWithTheFactorsOnly(t *testing.T) {
	s, _, _ := scattered(rand.New(rand.NewPCG(3, 4)), 10, 20, 10)
	for _, c := range []struct {
		name    string
		do      func()
		changes bool
	}{
		{"Factor", func() { s.Factor() }, true},
		{"Solve", func() { solution(s) }, false},
		{"the same precision", func() { s.SetPrecise(false) }, false},
		{"another precision", func() { s.SetPrecise(true) }, true},
		{"FactorExactly", func() { s.FactorExactly() }, true},
		{"Use", func() { s.Use(s.program) }, true},
	} {
		before := s.Version()
		c.do()
		if changed := s.Version() != before; changed != c.changes {
			t.Errorf("%s: changed %v", c.name, changed)
		}
	}
}

func TestRefinementTakesOutTheShift(t *testing.T) {
	s, p, a := scattered(rand.New(rand.NewPCG(3, 4)), 10, 20, 10)
	numeric.Fill(s.Weights, 1)
	s.factorShifted(1e-3)
	d := solution(s)
	before := miss(s, p, a, d)
	s.Refine(d, scaling.Units{X: 1e-12, Y: 1e-12})
	if after := miss(s, p, a, d); before < 1e-5 || after > 2e-12 {
		t.Errorf("the miss went from %g to %g", before, after)
	}
}

func TestUpdatedFactorsSolveTheNewEquations(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	s, p, a := scattered(random, 150, 80, 2)
	if s.factors != &s.sparse || !s.Factor() {
		t.Fatal("there are no sparse factors")
	}
	for range 200 {
		k := random.IntN(len(s.Weights))
		s.Weights[k], s.RHS.Y[k] = 0, 0
		if random.IntN(2) == 0 {
			s.Weights[k], s.RHS.Y[k] = math.Exp(random.NormFloat64()), random.NormFloat64()
		}
		before := s.Version()
		if !s.Update([]int32{int32(k)}) || !s.Updated() || s.Version() == before {
			t.Fatalf("constraint %d was not updated", k)
		}
		if got := miss(s, p, a, solution(s)); !(got < 1e-10) {
			t.Fatalf("after constraint %d the equations are missed by %g", k, got)
		}
	}
	all := make([]int32, len(s.Weights))
	for k := range all {
		all[k] = int32(k)
	}
	if s.Update(all) {
		t.Error("an update of every weight was taken for cheaper than a factorization")
	}
	if !s.Factor() || s.Updated() {
		t.Error("Factor does not start afresh")
	}
}
