package fuzz_test

import (
	"testing"

	"github.com/goqp/goqp/mat"
)

// entrySums is a sparse matrix as a map from places to values.
type entrySums map[[2]int]float64

func (sums entrySums) addSymmetric(i, j int, v float64) {
	sums[[2]int{i, j}] += v
	if i != j {
		sums[[2]int{j, i}] += v
	}
}

func (sums entrySums) fit(rows, cols int) bool {
	for at := range sums {
		if at[0] < 0 || at[0] >= rows || at[1] < 0 || at[1] >= cols {
			return false
		}
	}
	return true
}

// check fails unless a stores just these entries, in ascending columns.
func (sums entrySums) check(t *testing.T, a mat.Sparse) {
	t.Helper()
	if len(a.Data) != len(sums) || int(a.RowStart[a.Rows]) != len(sums) {
		t.Fatalf("%d entries are stored, want %d", len(a.Data), len(sums))
	}
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			want, added := sums[[2]int{i, int(j)}]
			if !added || values[k] != want || k > 0 && columns[k-1] >= j {
				t.Fatalf("row %d has %v in the columns %v, but the sums are %v", i, values, columns, sums)
			}
		}
	}
}

// FuzzBuilder reads triples of a row, a column and a value, and holds the result to a map of their sums.
// An even value goes in as a symmetric pair. The result is then added to another matrix as a block,
// and a dense block of that is set.
func FuzzBuilder(f *testing.F) {
	f.Add(uint8(3), uint8(4), []byte{2, 3, 1, 0, 0, 0, 2, 3, 255, 2, 1, 7}, uint8(0b01_01_01_01))
	f.Add(uint8(2), uint8(2), []byte{0, 0, 2, 0, 1, 4, 1, 1, 3}, uint8(0b10_10_01_01))
	f.Add(uint8(1), uint8(1), []byte{0, 0, 1, 255, 0, 1}, uint8(0))
	f.Add(uint8(0), uint8(0), []byte{}, uint8(255))
	f.Fuzz(func(t *testing.T, rows, cols uint8, triples []byte, block uint8) {
		b, sums := mat.NewBuilder(int(rows), int(cols)), entrySums{}
		for ; len(triples) >= 3; triples = triples[3:] {
			i, j, v := int(int8(triples[0])), int(int8(triples[1])), float64(int8(triples[2]))/10
			if triples[2]%2 == 0 {
				b.AddSymmetric(i, j, v)
				sums.addSymmetric(i, j, v)
			} else {
				b.Add(i, j, v)
				sums[[2]int{i, j}] += v
			}
		}
		a, err := b.Build()
		if fits := sums.fit(int(rows), int(cols)); (err == nil) != fits {
			t.Fatalf("every entry fits: %v, but the error is %v", fits, err)
		}
		if err != nil {
			return
		}
		sums.check(t, a)

		b, moved := mat.NewBuilder(a.Rows+1, a.Cols+1), entrySums{}
		b.AddSparse(1, 1, a)
		for at, v := range sums {
			moved[[2]int{at[0] + 1, at[1] + 1}] = v
		}
		if a, err = b.Build(); err != nil {
			t.Fatal(err)
		}
		checkSetDense(t, a, moved, int(block&3), int(block>>2&3), mat.New(int(block>>4&3), int(block>>6), nil))
	})
}

func checkSetDense(t *testing.T, a mat.Sparse, sums entrySums, i, j int, block mat.Dense) {
	at := func(k int) [2]int { return [2]int{i + k/block.Cols, j + k%block.Cols} }
	stored := true
	for k := range block.Data {
		_, found := sums[at(k)]
		block.Data[k], stored = float64(100+k), stored && found
	}
	if err := a.SetDense(i, j, block); (err == nil) != stored {
		t.Fatalf("the block is stored: %v, but the error is %v", stored, err)
	}
	for k := 0; stored && k < len(block.Data); k++ {
		sums[at(k)] = block.Data[k]
	}
	sums.check(t, a)
}

// FuzzCompress gives any arrays to mat.Compress, and holds what it accepts to a map of sums.
func FuzzCompress(f *testing.F) {
	none := []byte{}
	f.Add(int8(2), int8(2), none, []byte{0, 1, 3}, []byte{0, 0, 1}, none, true, false)
	f.Add(int8(2), int8(3), []byte{1, 3, 4}, none, none, []byte{3, 3, 1}, false, true)
	f.Add(int8(2), int8(3), none, none, []byte{1, 0, 1}, []byte{2, 2, 2}, false, false)
	f.Add(int8(1), int8(1), []byte{0, 9}, none, none, []byte{255}, false, false)
	f.Fuzz(func(t *testing.T, rows, cols int8, rowStart, colStart, rowIndex, colIndex []byte, triangle, oneBased bool) {
		widen := func(bytes []byte) (wide []int64) {
			for _, b := range bytes {
				wide = append(wide, int64(int8(b)))
			}
			return wide
		}
		arrays := mat.Arrays[int64]{
			Rows: int(rows), Cols: int(cols), Triangle: triangle, OneBased: oneBased,
			RowStart: widen(rowStart), ColStart: widen(colStart), RowIndex: widen(rowIndex), ColIndex: widen(colIndex),
		}
		for k := range max(len(rowIndex), len(colIndex)) {
			arrays.Data = append(arrays.Data, float64(k)/10)
		}
		a, err := mat.Compress(arrays)
		if err != nil {
			return
		}
		base, sums := 0, entrySums{}
		if oneBased {
			base = 1
		}
		owner := func(k int, starts, indexes []int64) (index int) {
			if starts == nil {
				return int(indexes[k]) - base
			}
			for int(starts[index+1]) <= k+base {
				index++
			}
			return index
		}
		for k, v := range arrays.Data {
			i, j := owner(k, arrays.RowStart, arrays.RowIndex), owner(k, arrays.ColStart, arrays.ColIndex)
			if triangle {
				sums.addSymmetric(i, j, v)
			} else {
				sums[[2]int{i, j}] += v
			}
		}
		sums.check(t, a)
	})
}
