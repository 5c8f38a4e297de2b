package reference

import "math/big"

// number is never changed once it is shared. Only the tableau's entries are updated in place.
type number = *big.Float

// arithmetic computes at one precision. A sum that loses more than half of the bits to cancellation
// is taken for zero, so that every later test for zero is a test of the sign.
type arithmetic struct {
	bits           uint
	zero           number
	product, spare number // scratch for subtractProduct
}

func newArithmetic(bits uint) *arithmetic {
	a := &arithmetic{bits: bits}
	a.zero, a.product, a.spare = a.blank(), a.blank(), a.blank()
	return a
}

func (a *arithmetic) blank() number { return new(big.Float).SetPrec(a.bits) }

func (a *arithmetic) from(v float64) number {
	if v == 0 {
		return a.zero
	}
	return a.blank().SetFloat64(v)
}

func (a *arithmetic) vector(v []float64) []number {
	converted := make([]number, len(v))
	for i := range v {
		converted[i] = a.from(v[i])
	}
	return converted
}

func (a *arithmetic) zeros(n int) []number { return a.vector(make([]float64, n)) }

func (a *arithmetic) add(x, y number) number { return a.flush(a.blank().Add(x, y), x) }
func (a *arithmetic) sub(x, y number) number { return a.flush(a.blank().Sub(x, y), x) }
func (a *arithmetic) mul(x, y number) number { return a.blank().Mul(x, y) }
func (a *arithmetic) quo(x, y number) number { return a.blank().Quo(x, y) }
func (a *arithmetic) neg(x number) number    { return a.blank().Neg(x) }
func (a *arithmetic) abs(x number) number    { return a.blank().Abs(x) }

// signed returns x times a sign of ±1.
func (a *arithmetic) signed(sign int, x number) number {
	if sign < 0 {
		return a.neg(x)
	}
	return x
}

// addProduct returns x + y·z.
func (a *arithmetic) addProduct(x, y, z number) number {
	if y.Sign() == 0 || z.Sign() == 0 {
		return x
	}
	return a.add(x, a.product.Mul(y, z))
}

// subtractProduct replaces an entry, which nothing else may share, with entry − y·z. It rarely allocates.
func (a *arithmetic) subtractProduct(entry *number, y, z number) {
	a.spare.Sub(*entry, a.product.Mul(y, z))
	*entry, a.spare = a.flush(a.spare, *entry), *entry
}

// flush zeroes a sum that is negligible beside one of its terms.
func (a *arithmetic) flush(sum, term number) number {
	if a.negligible(sum, term) {
		sum.SetInt64(0)
	}
	return sum
}

func (a *arithmetic) negligible(x, beside number) bool {
	return x.Sign() == 0 || beside.Sign() != 0 && x.MantExp(nil) < beside.MantExp(nil)-int(a.bits/2)
}

func rounded(x number) float64 {
	v, _ := x.Float64()
	return v
}

func roundedVector(v []number) []float64 {
	converted := make([]float64, len(v))
	for i := range v {
		converted[i] = rounded(v[i])
	}
	return converted
}
