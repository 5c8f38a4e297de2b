package ldl

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/etree"
	"github.com/goqp/goqp/mat"
)

func constant(n int, v float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = v
	}
	return values
}

// A row with every variable fills all of L if it is eliminated first.
func TestFillPastInt32IsCountedAndRefused(t *testing.T) {
	const n = 100_000
	b := mat.NewBuilder(1, n)
	b.AddDense(0, 0, mat.New(1, n, nil))
	a, _ := b.Build()
	room := arena.New(arena.Size{Ints: 2 * AnalysisSize(n, 1, 0, n).Ints})
	var f Factors
	f.Analyze(mat.Sparse{}, a, &room)

	var tree etree.Tree
	tree.Carve(n+1, &room)
	for j := range tree.Node {
		tree.Node[j] = int32(n - j)
	}
	s := &f.analysis
	s.leaves, s.cost, s.ready = 0, 0, false
	if !tree.Build(&s.graph, room) || !s.partition(&tree, room) {
		t.Fatal("too little room")
	}
	f.findNeeds()
	entries := float64(f.Size().Floats) / 2 / (n * n / 2) // each has a low part
	if entries < 1 || entries > 1.01 || f.Cost() < 1e12 || f.Carve(&room) {
		t.Errorf("the size is %v, and the cost %g", f.Size(), f.Cost())
	}
}

// Along a banded P, the fill in a row that starts at its ends shrinks by a constant factor in each column.
func TestFillThatDecaysIsNeverSubnormal(t *testing.T) {
	const n = 20_000
	for _, band := range []int{1, 12} {
		p, a := mat.NewBuilder(n, n), mat.NewBuilder(1, n)
		for k := 1; k <= band; k++ {
			p.AddDiagonal(0, k, constant(n-k, -1))
			p.AddDiagonal(k, 0, constant(n-k, -1))
		}
		a.AddDense(0, 0, mat.New(1, n, nil))
		a.Add(0, 0, 1)
		a.Add(0, n-1, 1)
		ps, _ := p.Build()
		as, _ := a.Build()

		var f Factors
		scratch := arena.New(AnalysisSize(n, 1, len(ps.Data), n))
		f.Analyze(ps, as, &scratch)
		room := arena.New(f.Size())
		f.Load(ps.Data, as.Data)
		if !f.Carve(&room) || !f.Factor(constant(n, 2*float64(band)+0.2*float64(band*band*band)), []float64{1}, 0) {
			t.Fatal("the factorization failed")
		}
		least := 1.0
		for j := range f.column {
			for _, part := range f.findPieces(new([2]piece), j) {
				for k := range part.count {
					if v := part.at(k).High; v != 0 {
						least = min(least, math.Abs(v))
					}
				}
			}
		}
		if least < 0x1p-500 || least > 0x1p-400 {
			t.Errorf("band %d: the least entry of L is %g", band, least)
		}
	}
}

func TestSearchAgreesWithTheLibrary(t *testing.T) {
	list := []int32{0, 2, 3, 7, 8, 11, 20, 21, 22, math.MaxInt32 - 1}
	for length := range len(list) + 1 {
		for v := range int32(25) {
			want, _ := slices.BinarySearch(list[:length], v)
			if got := search(list[:length], v); got != want {
				t.Errorf("%d in %v: got %d, want %d", v, list[:length], got, want)
			}
		}
	}
}
