package benchgen

import (
	"math"
	"reflect"
	"testing"

	"github.com/goqp/goqp/mat"
)

func times(a mat.Sparse, x []float64) []float64 {
	product := make([]float64, a.Rows)
	for i := range product {
		columns, values := a.Row(i)
		for k, j := range columns {
			product[i] += values[k] * x[j]
		}
	}
	return product
}

// Two masses that move together feel only their walls, and swing as cos t. Pushed apart by 3, they rest at ±1.
func TestChainFollowsTheMotionOfTwoMasses(t *testing.T) {
	s := Chain(2, 2, 1)
	c, v := math.Cos(chainPeriod), -math.Sin(chainPeriod)
	for name, x := range map[string][]float64{
		"swinging": {0, 1, 1, 0, 0, 0, c, c, v, v},
		"held":     {0, 1, -1, 0, 0, 3, 1, -1, 0, 0},
	} {
		for _, miss := range times(s.A, x)[4:] {
			if math.Abs(miss) > 1e-14 {
				t.Errorf("%s: a row of the second step is off by %g", name, miss)
			}
		}
	}
}

func TestSparseProblemsHaveTheirSizesAndFollowTheirSeeds(t *testing.T) {
	for _, c := range []struct {
		generate      func(seed int64) *Sparse
		n, m, entries int
	}{
		{func(seed int64) *Sparse { return Chain(6, 30, seed) }, 30 * 17, 30 * 12, 30*12*18 - 144},
		{func(seed int64) *Sparse { return FactorModel(100, 5, seed) }, 105, 6, 605},
		{func(seed int64) *Sparse { return Isotonic(50, seed) }, 50, 49, 98},
	} {
		s := c.generate(1)
		if s.P.Rows != c.n || len(s.P.Data) != c.n || s.A.Cols != c.n || s.A.Rows != c.m || len(s.Upper) != c.m || len(s.A.Data) != c.entries {
			t.Errorf("A is %d×%d with %d entries, want %d×%d with %d", s.A.Rows, s.A.Cols, len(s.A.Data), c.m, c.n, c.entries)
		}
		if !reflect.DeepEqual(s, c.generate(1)) || reflect.DeepEqual(s, c.generate(2)) {
			t.Errorf("n = %d: the seed does not decide the problem", c.n)
		}
	}
}
