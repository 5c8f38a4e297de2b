package mat_test

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/mat"
)

// sample returns
//
//	[ 1 2 3 · ]
//	[ 4 5 6 · ]
//	[ · 7 · 8 ]
func sample() mat.Sparse {
	return mat.Sparse{
		Rows: 3, Cols: 4,
		RowStart: []int32{0, 3, 6, 8},
		ColIndex: []int32{0, 1, 2, 0, 1, 2, 1, 3},
		Data:     []float64{1, 2, 3, 4, 5, 6, 7, 8},
	}
}

func TestSettersChangeJustTheirEntriesWithNoAllocation(t *testing.T) {
	view := mat.New(2, 3, []float64{0, -1, -2, 0, -3, -4}).View(0, 1, 2, 2)
	for _, c := range []struct {
		set  func(mat.Sparse) error
		want []float64
	}{
		{func(a mat.Sparse) error { return a.Set(2, 3, -1) }, []float64{1, 2, 3, 4, 5, 6, 7, -1}},
		{func(a mat.Sparse) error { return a.SetSymmetric(2, 1, -1) }, []float64{1, 2, 3, 4, 5, -1, -1, 8}},
		{func(a mat.Sparse) error { return a.SetSymmetric(1, 1, -1) }, []float64{1, 2, 3, 4, -1, 6, 7, 8}},
		{func(a mat.Sparse) error { return a.SetDense(0, 1, view) }, []float64{1, -1, -2, 4, -3, -4, 7, 8}},
		{func(a mat.Sparse) error { return a.SetDense(3, 4, mat.Dense{}) }, []float64{1, 2, 3, 4, 5, 6, 7, 8}},
	} {
		a := sample()
		var err error
		allocations := testing.AllocsPerRun(3, func() { err = c.set(a) })
		if err != nil || allocations != 0 || !slices.Equal(a.Data, c.want) {
			t.Errorf("got %v with %v allocations and the error %v, want %v", a.Data, allocations, err, c.want)
		}
	}
}

func TestASetterThatFailsChangesNothing(t *testing.T) {
	for want, set := range map[string]func(mat.Sparse) error{
		"entry (0, 3) is not in the pattern":   func(a mat.Sparse) error { return a.Set(0, 3, 0) },
		"entry (2, 0) is not in the pattern":   func(a mat.Sparse) error { return a.SetSymmetric(0, 2, 9) },
		"entry (2, 2) is not in the pattern":   func(a mat.Sparse) error { return a.SetDense(0, 1, mat.New(3, 2, nil)) },
		"entry (1, 3) is not in the pattern":   func(a mat.Sparse) error { return a.SetDense(1, 1, mat.New(1, 3, nil)) },
		"entry (3, 2) does not fit in a 3×4":   func(a mat.Sparse) error { return a.SetSymmetric(2, 3, 9) },
		"entry (-1, 0) does not fit":           func(a mat.Sparse) error { return a.Set(-1, 0, 9) },
		"7) does not fit":                      func(a mat.Sparse) error { return a.Set(0, math.MaxInt, 9) },
		"the 2×1 block at (2, 1) does not fit": func(a mat.Sparse) error { return a.SetDense(2, 1, mat.New(2, 1, nil)) },
		"RowStart does not give row 0":         func(a mat.Sparse) error { a.RowStart = nil; return a.Set(0, 0, 9) },
		"RowStart does not give row 1":         func(a mat.Sparse) error { a.Data = a.Data[:4]; return a.SetDense(0, 0, mat.New(2, 2, nil)) },
	} {
		a := sample()
		wantError(t, set(a), want)
		if !slices.Equal(a.Data, sample().Data) {
			t.Errorf("%s, but the values are now %v", want, a.Data)
		}
	}
}
