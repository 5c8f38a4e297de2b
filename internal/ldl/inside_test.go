package ldl

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/sparse"
)

// Each elimination on a ring joins the last node to the next, by a hundredth of the link before.
func TestFillThatDecaysLeavesNoSubnormalNumbers(t *testing.T) {
	const n = 400
	p := sparse.Matrix{Rows: n, Cols: n, RowStart: []int32{0}}
	dx := make([]float64, n)
	for i := range n {
		left, right := int32((i+n-1)%n), int32((i+1)%n)
		p.ColIndex, p.Data = append(p.ColIndex, min(left, right), max(left, right)), append(p.Data, 0.01, 0.01)
		p.RowStart, dx[i] = append(p.RowStart, int32(len(p.Data))), 1
	}
	var f Factors
	room, none := arena.New(arena.Size{Floats: 1 << 14, Ints: 1 << 14}), &sparse.Matrix{}
	if !f.Analyze(n, &p, none, math.Inf(1), make([]uint64, GraphWords(n)), &room) {
		t.Fatal("not analyzed")
	}
	f.Load(&p, none)
	if !f.Factor(dx, nil, 0) {
		t.Fatal("not factored")
	}
	zeros := 0
	for _, l := range f.columns.Data {
		if l == 0 {
			zeros++
		} else if math.Abs(l*l) < 0x1p-1022 {
			t.Fatalf("L holds %g", l)
		}
	}
	if zeros == 0 {
		t.Error("no entry decayed that far")
	}
}
