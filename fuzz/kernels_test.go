package fuzz_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/mat"
)

// arena hands out operands with entries up to 1, and keeps them with the margins around them,
// so that comparing two arenas also finds a write outside an operand.
type arena struct {
	random     *rand.Rand
	rows, cols int
	gap        int     // between the rows of a matrix, and before each operand
	odd        float64 // planted once in each operand if plant is set
	plant      bool
	blocks     [][]float64
}

func (a *arena) vector(n int) []float64 {
	const margin = 8 // the widest vector register
	block := make([]float64, a.gap+n+margin)
	for i := range block {
		if a.random.IntN(5) > 0 {
			block[i] = 2*a.random.Float64() - 1
		}
	}
	if a.plant && n > 0 {
		block[a.gap+a.random.IntN(n)] = a.odd
	}
	a.blocks = append(a.blocks, block)
	return block[a.gap : a.gap+n : a.gap+n]
}

func (a *arena) matrix(rows, cols int) mat.Dense {
	stride := cols + a.gap
	return mat.Dense{Rows: rows, Cols: cols, Stride: stride, Data: a.vector(max(rows*stride-a.gap, 0))}
}

// dominant returns a square matrix whose lower triangle is well conditioned,
// both as a triangle and as half of a symmetric matrix.
func (a *arena) dominant() mat.Dense {
	d := a.matrix(a.cols, a.cols)
	for i := range d.Rows {
		d.Set(i, i, float64(d.Rows+1))
	}
	return d
}

func (a *arena) keep(results ...float64) { a.blocks = append(a.blocks, results) }

func (a *arena) keepTruth(b bool) {
	a.keep(map[bool]float64{true: 1}[b])
}

// clearScratch zeroes the strict upper triangle, which some kernels leave unspecified.
func clearScratch(a mat.Dense) {
	for i := range a.Rows {
		clear(a.Row(i)[i+1:])
	}
}

// kernelCalls has a call of each kernel. An exact kernel sums nothing, so it must give its twin's
// very values, whatever the operands hold.
var kernelCalls = []struct {
	name  string
	exact bool
	call  func(a *arena)
}{
	{"MulVec", false, func(a *arena) { mat.MulVec(a.vector(a.rows), a.matrix(a.rows, a.cols), a.vector(a.cols)) }},
	{"MulTransVec", false, func(a *arena) { mat.MulTransVec(a.vector(a.cols), a.matrix(a.rows, a.cols), a.vector(a.rows)) }},
	{"MulSymVec", false, func(a *arena) { mat.MulSymVec(a.vector(a.cols), a.matrix(a.cols, a.cols), a.vector(a.cols)) }},
	{"AddGram", false, func(a *arena) { mat.AddGram(a.matrix(a.cols, a.cols), a.matrix(a.rows, a.cols), a.vector(a.rows)) }},
	{"Factor", false, func(a *arena) {
		l := a.dominant()
		a.keepTruth(chol.Factor(l) == nil)
		clearScratch(l)
	}},
	{"Forward", false, func(a *arena) { chol.Forward(a.dominant(), a.vector(a.cols)) }},
	{"Back", false, func(a *arena) { chol.Back(a.dominant(), a.vector(a.cols)) }},
	{"Solve", false, func(a *arena) { chol.Solve(a.dominant(), a.vector(a.cols)) }},
	{"Dot", false, func(a *arena) { a.keep(asm.Dot(a.vector(a.cols), a.vector(a.cols))) }},
	{"Axpy", false, func(a *arena) { asm.Axpy(a.vector(1)[0], a.vector(a.cols), a.vector(a.cols)) }},
	{"Mul", true, func(a *arena) { asm.Mul(a.vector(a.cols), a.vector(a.cols), a.vector(a.cols)) }},
	{"MaxAbs", true, func(a *arena) { a.keep(asm.MaxAbs(a.vector(a.cols))) }},
	{"Equal", true, func(a *arena) {
		x, y := a.vector(a.cols), a.vector(a.cols)
		copy(y, x)
		a.keepTruth(asm.Equal(x, y))
		if a.cols > 0 {
			y[a.rows%a.cols] = a.odd
			a.keepTruth(asm.Equal(x, y))
		}
	}},
	{"IsSymmetric", true, func(a *arena) {
		s := a.matrix(a.cols, a.cols)
		mat.MirrorLower(s)
		a.keepTruth(asm.IsSymmetric(s.Rows, s.Data, s.Stride))
		if a.cols > 0 {
			s.Set(a.random.IntN(a.cols), a.random.IntN(a.cols), a.odd)
			a.keepTruth(asm.IsSymmetric(s.Rows, s.Data, s.Stride))
		}
	}},
	{"NonzeroIndexes", true, func(a *arena) {
		indexes := make([]int32, a.cols)
		for _, i := range indexes[:asm.NonzeroIndexes(indexes, a.vector(a.cols))] {
			a.keep(float64(i))
		}
	}},
	{"CopyLower", true, func(a *arena) {
		dst, src := a.matrix(a.cols, a.cols), a.matrix(a.cols, a.cols)
		asm.CopyLower(a.cols, dst.Data, dst.Stride, src.Data, src.Stride, 0)
		clearScratch(dst)
	}},
	{"ScaleCopy", true, func(a *arena) {
		dst, src := a.matrix(a.rows, a.cols), a.matrix(a.rows, a.cols)
		asm.ScaleCopy(dst.Data, dst.Stride, src.Data, src.Stride, a.vector(a.rows), a.vector(a.cols))
	}},
	{"AbsCount", true, func(a *arena) {
		dst, src := a.matrix(a.rows, a.cols), a.matrix(a.rows, a.cols)
		asm.AbsCount(a.vector(a.rows), a.vector(a.cols), dst.Data, dst.Stride, src.Data, src.Stride)
	}},
}

func FuzzKernels(f *testing.F) {
	for kernel := range uint8(len(kernelCalls)) {
		for i, size := range []uint8{0, 1, 7, 16, 37} {
			f.Add(uint64(i), kernel, 2*size+kernel%3, size, uint8(i), edgeValues[i])
		}
	}
	f.Fuzz(func(t *testing.T, seed uint64, which, rows, cols, gap uint8, odd float64) {
		kernel := kernelCalls[int(which)%len(kernelCalls)]
		run := func(set string) [][]float64 {
			defer useKernels(t, set)()
			a := &arena{random: qptest.Random(seed), rows: int(rows), cols: int(cols) % 160, gap: int(gap) % 11, odd: odd, plant: kernel.exact}
			kernel.call(a)
			return a.blocks
		}
		// A sum of k terms up to 1 is off by at most k²·u in any order.
		terms := float64(max(rows, cols)) + 2
		tolerance := 2 * terms * terms * roundoff
		if kernel.exact {
			tolerance = 0
		}
		want := run("go")
		for _, set := range asm.Available() {
			got := run(set)
			if len(got) != len(want) {
				t.Fatalf("%s on %s gives %d results, and %d in Go", kernel.name, set, len(got), len(want))
			}
			for b, block := range got {
				for i, g := range block {
					if w := want[b][i]; g != w && !(math.Abs(g-w) <= tolerance) && !(math.IsNaN(g) && math.IsNaN(w)) {
						t.Fatalf("%s on %s leaves %v at %d in block %d, and %v in Go", kernel.name, set, g, i, b, w)
					}
				}
			}
		}
	})
}
