package large

import (
	"math"
	"reflect"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
)

func TestEveryKindHasItsSizeAndAFeasiblePlan(t *testing.T) {
	const rounding = 1e-14 // of a row's terms, of which there are up to a hundred
	for _, kind := range Kinds() {
		for seed, size := range []int{leastSize, 300, 4000} {
			p, plan := kind.Generate(size, uint64(seed))
			again, _ := kind.Generate(size, uint64(seed))
			other, _ := kind.Generate(size, uint64(seed)+1)
			if !reflect.DeepEqual(p, again) || reflect.DeepEqual(p, other) {
				t.Errorf("%s, size %d: the seed does not decide the model", kind.Name, size)
			}
			if n := len(plan); 3*n < 2*size || 2*n > 3*size {
				t.Errorf("%s, size %d: %d variables", kind.Name, size, n)
			}
			for j, x := range plan {
				if x < p.XLower[j] || x > p.XUpper[j] {
					t.Fatalf("%s, size %d: x[%d] is %v, outside [%v, %v]", kind.Name, size, j, x, p.XLower[j], p.XUpper[j])
				}
			}
			for i := range p.A.Rows {
				var row qptest.Sum
				columns, values := p.A.Row(i)
				for k, j := range columns {
					row.AddProduct(values[k], plan[j])
				}
				if off := max(p.Lower[i]-row.Value(), row.Value()-p.Upper[i]); off > rounding*row.Bulk() {
					t.Fatalf("%s, size %d: the plan misses row %d by %v", kind.Name, size, i, off)
				}
			}
		}
	}
}

func TestBlackScholesAtTheMoney(t *testing.T) {
	// The call is worth the chance that a normal variable lies within half the deviation of its mean.
	if got := blackScholes(100, 100, 2); math.Abs(got-68.268949) > 1e-6 {
		t.Errorf("got %v", got)
	}
}
