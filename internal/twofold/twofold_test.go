package twofold_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/goqp/goqp/internal/twofold"
)

func exact(a twofold.Float) *big.Float {
	v := new(big.Float).SetPrec(500).SetFloat64(a.High)
	return v.Add(v, big.NewFloat(a.Low))
}

func TestOperationsKeepThirtyDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() twofold.Float { return twofold.Product(random.NormFloat64(), math.Exp(9*random.NormFloat64())) }
	for range 1000 {
		a, b := draw(), draw()
		check := func(name string, got twofold.Float, want *big.Float, scale float64) {
			miss, _ := want.Sub(want, exact(got)).Float64()
			if !(math.Abs(miss) <= 1e-30*math.Abs(scale)) {
				t.Fatalf("%s of %v and %v is off by %g", name, a, b, miss)
			}
		}
		check("sum", a.Plus(b).Normal(), new(big.Float).Add(exact(a), exact(b)), math.Abs(a.High)+math.Abs(b.High))
		check("product", a.Times(b), new(big.Float).Mul(exact(a), exact(b)), a.High*b.High)
		check("inverse", a.Negative().Inverse(), new(big.Float).Quo(big.NewFloat(-1), exact(a)), 1/a.High)
	}
}
