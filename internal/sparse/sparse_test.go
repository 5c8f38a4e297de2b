package sparse_test

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/mat"
)

// integers returns numbers whose products and sums are exact in any order. The given share are zeros.
func integers(n int, zeros float64, rng *rand.Rand) []float64 {
	v := make([]float64, n)
	for i := range v {
		if rng.Float64() >= zeros {
			v[i] = float64(rng.Intn(199) - 99)
		}
	}
	return v
}

func TestProductsAreThoseOfTheWholeMatrix(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 200 {
		m, n := 1+rng.Intn(30), 1+rng.Intn(30)
		whole, x, y := mat.New(m, n, integers(m*n, rng.Float64(), rng)), integers(n, 0, rng), integers(m, 0, rng)
		a := ldltest.Compress(whole)
		ax, axTerms, rowCount := make([]float64, m), make([]float64, m), make([]float64, m)
		aty, atyTerms, colCount := make([]float64, n), make([]float64, n), make([]float64, n)
		var scaled, magnitudes []float64
		for i := range m {
			for j, v := range whole.Row(i) {
				if a.At(i, j) != v {
					t.Fatalf("entry (%d, %d) is %g, want %g", i, j, a.At(i, j), v)
				}
				if v == 0 {
					continue
				}
				ax[i] += v * x[j]
				axTerms[i] += math.Abs(v * x[j])
				aty[j] += v * y[i]
				atyTerms[j] += math.Abs(v * y[i])
				scaled, magnitudes = append(scaled, y[i]*v*x[j]), append(magnitudes, math.Abs(v))
				rowCount[i]++
				colCount[j]++
			}
		}
		want := [][]float64{ax, aty, ax, axTerms, aty, atyTerms, scaled, magnitudes, rowCount, colCount}
		var got [][]float64
		for _, v := range want {
			got = append(got, integers(len(v), 0, rng))
		}
		a.Mul(got[0], x)
		a.MulTrans(got[1], y)
		a.MulTerms(got[2], got[3], x)
		a.MulTransTerms(got[4], got[5], y)
		a.Scale(got[6], y, x)
		clear(got[8])
		clear(got[9])
		a.Magnitudes(got[7], got[8], got[9])
		for k := range want {
			if !slices.Equal(got[k], want[k]) {
				t.Fatalf("result %d is %v, want %v", k, got[k], want[k])
			}
		}
	}
}
