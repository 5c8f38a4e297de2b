package mat_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/goqp/goqp/mat"
)

func wantMatrix[I ~int | ~int32 | ~int64](t *testing.T, arrays mat.Arrays[I], want mat.Sparse) {
	t.Helper()
	before := fmt.Sprint(arrays)
	got, err := mat.Compress(arrays)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%+v gives %v with the error %v, want %v", arrays, got, err, want)
	}
	clear(got.RowStart)
	clear(got.ColIndex)
	clear(got.Data)
	if fmt.Sprint(arrays) != before {
		t.Errorf("the arrays %s have become %v", before, arrays)
	}
}

func testEveryForm[I ~int | ~int32 | ~int64](t *testing.T) {
	for _, arrays := range []mat.Arrays[I]{
		{RowStart: []I{0, 3, 6, 8}, ColIndex: []I{0, 1, 2, 0, 1, 2, 1, 3}, Data: []float64{1, 2, 3, 4, 5, 6, 7, 8}},
		{RowStart: []I{0, 3, 6, 9}, ColIndex: []I{2, 1, 0, 0, 2, 1, 3, 1, 3}, Data: []float64{3, 2, 1, 4, 6, 5, 10, 7, -2}},
		{ColStart: []I{0, 2, 5, 7, 9}, RowIndex: []I{1, 0, 0, 2, 1, 0, 1, 2, 2}, Data: []float64{4, 1, 2, 7, 5, 3, 6, 3, 5}},
		{ColStart: []I{1, 3, 6, 8, 9}, RowIndex: []I{1, 2, 1, 2, 3, 1, 2, 3}, Data: []float64{1, 4, 2, 5, 7, 3, 6, 8}, OneBased: true},
		{RowIndex: []I{2, 2, 1, 1, 1, 0, 0, 0}, ColIndex: []I{3, 1, 2, 1, 0, 2, 1, 0}, Data: []float64{8, 7, 6, 5, 4, 3, 2, 1}},
	} {
		arrays.Rows, arrays.Cols = 3, 4
		wantMatrix(t, arrays, sample())
	}

	// [4 · 1; · · 0; 1 0 2], with its zeros stored.
	symmetric := mat.Sparse{Rows: 3, Cols: 3, RowStart: []int32{0, 2, 3, 6}, ColIndex: []int32{0, 2, 2, 0, 1, 2}, Data: []float64{4, 1, 0, 1, 0, 2}}
	for _, arrays := range []mat.Arrays[I]{
		{ColStart: []I{0, 1, 1, 4}, RowIndex: []I{0, 0, 1, 2}, Data: []float64{4, 1, 0, 2}},
		{RowStart: []I{0, 1, 1, 4}, ColIndex: []I{0, 0, 1, 2}, Data: []float64{4, 1, 0, 2}},
		{RowIndex: []I{3, 3, 1, 3, 3}, ColIndex: []I{1, 3, 1, 2, 1}, Data: []float64{3, 2, 4, 0, -2}, OneBased: true},
	} {
		arrays.Rows, arrays.Cols, arrays.Triangle = 3, 3, true
		wantMatrix(t, arrays, symmetric)
	}

	zeros := mat.Sparse{Rows: 1, Cols: 2, RowStart: []int32{0, 0}, ColIndex: []int32{}, Data: []float64{}}
	wantMatrix(t, mat.Arrays[I]{Rows: 1, Cols: 2}, zeros)
	wantMatrix(t, mat.Arrays[I]{Rows: 1, Cols: 2, ColStart: []I{0, 0, 0}}, zeros)
}

func TestCompressTakesEveryFormAndLeavesItUntouched(t *testing.T) {
	type longlong int64 // as cgo names it
	t.Run("int", testEveryForm[int])
	t.Run("int32", testEveryForm[int32])
	t.Run("int64", testEveryForm[int64])
	t.Run("named", testEveryForm[longlong])
}

func TestCompressNamesWhatIsWrong(t *testing.T) {
	type arrays = mat.Arrays[int64]
	for want, spoil := range map[string]func(*arrays){
		"cannot be 2×-1":                                   func(a *arrays) { a.Cols = -1 },
		"cannot be 2000000000×2":                           func(a *arrays) { a.Rows = 2e9 },
		"leave out the other two":                          func(a *arrays) { a.ColIndex = a.RowIndex },
		"set ColStart and RowIndex":                        func(a *arrays) { a.RowStart = a.ColStart },
		"ColIndex has length 0, but Data has 3":            func(a *arrays) { a.ColStart = nil },
		"RowIndex has length 2, but Data has 3":            func(a *arrays) { a.RowIndex = a.RowIndex[:2] },
		"ColStart has length 2, but must have 3":           func(a *arrays) { a.ColStart = a.ColStart[:2] },
		"ColStart[0] is 1, but must be 0":                  func(a *arrays) { a.ColStart[0] = 1 },
		"ColStart[2] is 3, which is less":                  func(a *arrays) { a.ColStart[1] = 1 << 40 },
		"ColStart[2] is 4294967299, but Data ends at 3":    func(a *arrays) { a.ColStart[2] += 1 << 32 },
		"RowIndex[1] is 4294967296, but must be from 0 to": func(a *arrays) { a.RowIndex[1] = 1 << 32 },
		"RowIndex[2] is 2, but must be from 0 to 1":        func(a *arrays) { a.RowIndex[2] = 2 },
		"RowIndex[0] is 0, but must be from 1 to 2":        func(a *arrays) { a.OneBased = true },
		"a 3×2 matrix is not square":                       func(a *arrays) { a.Rows, a.Triangle = 3, true },
		"(0, 1) is above the diagonal and entry (1, 0)":    func(a *arrays) { a.RowIndex[0], a.Triangle = 1, true },
	} {
		a := arrays{Rows: 2, Cols: 2, ColStart: []int64{0, 1, 3}, RowIndex: []int64{0, 0, 1}, Data: []float64{4, 1, 2}}
		spoil(&a)
		_, err := mat.Compress(a)
		wantError(t, err, want)
	}
}
