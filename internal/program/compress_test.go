package program_test

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/mat"
)

// eachSparse runs body on a matrix with one entry in each row, and on one with as many entries in uneven rows.
// Their entries are small integers, so that every product is exact.
func eachSparse(t *testing.T, body func(t *testing.T, dense *mat.Dense, compressed *program.Matrix)) {
	const rows, cols = 7, 19
	for name, rowOf := range map[string]func(int) int{"singles": func(k int) int { return k }, "uneven": func(k int) int { return k &^ 1 }} {
		t.Run(name, func(t *testing.T) {
			dense := mat.New(rows, cols, nil)
			for k := range rows {
				dense.Set(rowOf(k), k/3*8+k%2, float64(2*k-5))
			}
			var c program.Compressor
			var compressed program.Matrix
			c.Carve(rows, cols, rows, programtest.Room())
			if c.Compress(&compressed, &dense, rows); !compressed.Compressed {
				t.Fatal("the matrix was left whole")
			}
			body(t, &dense, &compressed)
		})
	}
}

func TestCompressedCopyMultipliesAsItsOriginal(t *testing.T) {
	eachSparse(t, func(t *testing.T, dense *mat.Dense, compressed *program.Matrix) {
		x, y := make(vec, dense.Cols), vec{1, 0, -2, 3, 0, 4, -1}
		for j := range x {
			x[j] = float64(j - 8)
		}
		products := func(a *program.Matrix) (all vec) {
			m, n := dense.Rows, dense.Cols
			all = make(vec, 3*m+2*n)
			for i := range all {
				all[i] = math.NaN()
			}
			a.MulVec(all[:m], x)
			a.MulVecTerms(all[m:2*m], all[2*m:3*m], x)
			a.MulTransVecTerms(all[3*m:][:n], all[3*m+n:], y)
			return all
		}
		whole := program.Whole(*dense)
		programtest.WantClose(t, "products", products(compressed), products(&whole), 0)
	})
}

func TestCompressedCopyNoticesAChangeOfAnyEntry(t *testing.T) {
	eachSparse(t, func(t *testing.T, dense *mat.Dense, compressed *program.Matrix) {
		for at, was := range dense.Data {
			for _, entry := range []float64{0, math.Copysign(0, -1), math.SmallestNonzeroFloat64, -1, math.NaN()} {
				dense.Data[at] = entry
				if got := compressed.IsCopyOf(dense); got != (entry == was) {
					t.Fatalf("got %v with %v in place of %v at %d", got, entry, was, at)
				}
			}
			dense.Data[at] = was
		}
	})
}
