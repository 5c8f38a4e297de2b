package matvec

import (
	"math"
	"math/rand"
	"runtime"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/mat"
)

// integers returns numbers whose products and sums are exact in any order.
func integers(n int, rng *rand.Rand) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = float64(rng.Intn(199) - 99)
	}
	return v
}

// patchwork returns a pattern of bands, blocks and single entries.
func patchwork(rng *rand.Rand) mat.Sparse {
	rows, cols := 1+rng.Intn(80), 1+rng.Intn(80)
	b := mat.NewBuilder(rows, cols)
	for range rng.Intn(5) {
		i, j := rng.Intn(rows)*rng.Intn(2), rng.Intn(cols)
		if rng.Intn(2) == 0 {
			b.AddDense(i, j, mat.New(rng.Intn(rows-i+1), rng.Intn(cols-j+1), nil))
			continue
		}
		for k := range min(1+rng.Intn(4), cols-j) {
			b.AddDiagonal(i, j+k, make([]float64, min(rows-i, cols-j-k)))
		}
	}
	for range rng.Intn(30) * rng.Intn(2) {
		b.Add(rng.Intn(rows), rng.Intn(cols), 0)
	}
	a, _ := b.Build()
	return a
}

func checkProducts(t *testing.T, a mat.Sparse, rng *rand.Rand) {
	t.Helper()
	var p Plan
	size := Size(a)
	if !p.Init(a, ldltest.Room(size)) || size.Ints > SizeBound(a.Rows, len(a.Data)).Ints {
		t.Fatalf("the size %v is too small, or past its bound", size)
	}
	if new(Plan).Init(a, ldltest.Room(arena.Size{Ints: max(size.Ints-1, 0)})) && size.Ints > 0 {
		t.Fatal("too little room was accepted")
	}
	a.Data = integers(len(a.Data), rng)
	x, y := integers(a.Cols, rng), integers(a.Rows, rng)
	ax, axTerms, aty, atyTerms := make([]float64, a.Rows), make([]float64, a.Rows), make([]float64, a.Cols), make([]float64, a.Cols)
	rowCount, colCount, diagonal := make([]float64, a.Rows), make([]float64, a.Cols), make([]float64, min(a.Rows, a.Cols))
	var scaled, magnitudes []float64
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			ax[i] += values[k] * x[j]
			axTerms[i] += math.Abs(values[k] * x[j])
			aty[j] += values[k] * y[i]
			atyTerms[j] += math.Abs(values[k] * y[i])
			scaled = append(scaled, y[i]*values[k]*x[j])
			magnitudes = append(magnitudes, math.Abs(values[k]))
			if values[k] != 0 {
				rowCount[i]++
				colCount[j]++
			}
			if int(j) == i {
				diagonal[i] = values[k]
			}
		}
	}
	want := [][]float64{ax, aty, ax, axTerms, aty, atyTerms, scaled, magnitudes, rowCount, colCount, diagonal}
	var got [][]float64
	for _, v := range want {
		got = append(got, integers(len(v), rng))
	}
	runtime.GC() // a collection still under way would allocate beside the run
	allocations := testing.AllocsPerRun(1, func() {
		p.Mul(got[0], a.Data, x)
		p.MulTrans(got[1], a.Data, y)
		p.MulTerms(got[2], got[3], a.Data, x)
		p.MulTransTerms(got[4], got[5], a.Data, y)
		p.Scale(got[6], a.Data, y, x)
		clear(got[8])
		clear(got[9])
		p.Magnitudes(got[7], a.Data, got[8], got[9])
		p.CopyDiagonal(got[10], a.Data)
	})
	p.Scale(a.Data, a.Data, y, x)
	for k := range want {
		if !slices.Equal(got[k], want[k]) {
			t.Fatalf("result %d is %v, want %v", k, got[k], want[k])
		}
	}
	if allocations != 0 || !slices.Equal(a.Data, scaled) {
		t.Fatalf("%g allocations, or a wrong scaling in place", allocations)
	}
}

func TestProductsAreThoseOfPlainLoops(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for size := range 400 {
		s := ldltest.Random(1+size/3, rng)
		for _, a := range []mat.Sparse{s.P, s.A, patchwork(rng)} {
			checkProducts(t, a, rng)
		}
	}
}

func TestNoRowsStandForZeros(t *testing.T) {
	var p Plan
	p.Init(mat.Sparse{}, new(arena.Arena))
	dst, terms := []float64{1, 2}, []float64{3, 4}
	p.MulTerms(dst, terms, nil, []float64{5, 6})
	if !slices.Equal(slices.Concat(dst, terms), make([]float64, 4)) {
		t.Errorf("got %v and %v", dst, terms)
	}
}

func TestEachStageIsOneBlockAndOneDiagonal(t *testing.T) {
	const steps, states = 10, 12
	a := ldltest.Stages{States: states, Inputs: 5, Steps: steps}.System(rand.New(rand.NewSource(1))).A
	var p Plan
	p.Init(a, ldltest.Room(Size(a)))
	if len(p.blocks) != steps*asm.PieceSize || len(p.diagonals) != steps*asm.PieceSize || len(p.loose.place) != 0 {
		t.Errorf("%d blocks, %d diagonals and %d loose entries", len(p.blocks)/asm.PieceSize, len(p.diagonals)/asm.PieceSize, len(p.loose.place))
	}
}
