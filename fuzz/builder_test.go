package fuzz_test

import (
	"testing"

	"github.com/goqp/goqp/mat"
)

// FuzzBuilder reads triples of a row, a column and a value, and holds the result to a map of their sums.
func FuzzBuilder(f *testing.F) {
	f.Add(uint8(3), uint8(4), []byte{2, 3, 1, 0, 0, 0, 2, 3, 255, 2, 1, 7})
	f.Add(uint8(1), uint8(1), []byte{0, 0, 1, 255, 0, 1})
	f.Add(uint8(0), uint8(0), []byte{})
	f.Fuzz(func(t *testing.T, rows, cols uint8, triples []byte) {
		b := mat.NewBuilder(int(rows), int(cols))
		sums, fits := map[[2]int]float64{}, true
		for ; len(triples) >= 3; triples = triples[3:] {
			i, j, v := int(int8(triples[0])), int(int8(triples[1])), float64(int8(triples[2]))/10
			b.Add(i, j, v)
			sums[[2]int{i, j}] += v
			fits = fits && i >= 0 && i < int(rows) && j >= 0 && j < int(cols)
		}
		a, err := b.Build()
		if (err == nil) != fits {
			t.Fatalf("every entry fits: %v, but the error is %v", fits, err)
		}
		if !fits {
			return
		}
		if len(a.Data) != len(sums) || int(a.RowStart[rows]) != len(sums) {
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
	})
}
