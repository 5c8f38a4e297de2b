package reference

import "github.com/goqp/goqp/ipm"

// sum adds products with no flushing, beside the sum of their magnitudes.
type sum struct {
	*arithmetic
	total, bulk number
}

func (a *arithmetic) newSum() sum { return sum{a, a.blank(), a.blank()} }

func (s sum) plus(x, y number) sum {
	if x.Sign() != 0 && y.Sign() != 0 {
		s.product.Mul(x, y)
		s.total.Add(s.total, s.product)
		s.bulk.Add(s.bulk, s.product.Abs(s.product))
	}
	return s
}

// sign is zero for a sum that vanishes to half of the precision.
func (s sum) sign() int {
	if s.negligible(s.total, s.bulk) {
		return 0
	}
	return s.total.Sign()
}

// certifier checks an ending against the program's data. It uses nothing of the tableau.
type certifier struct {
	*arithmetic
	*program
	ending
}

func (c certifier) holds() bool {
	switch c.status {
	case ipm.Optimal:
		return c.stationary(c.values, c.q) && c.complementary()
	case ipm.Infeasible:
		return c.stationary(c.zeros(c.n), c.zeros(c.n)) && c.contradictory()
	case ipm.Unbounded:
		return c.stationary(c.values, c.zeros(c.n)) && c.descending()
	}
	return c.status == ipm.Nonconvex
}

// stationary reports whether Px + q + Aᵀy + z = 0.
func (c certifier) stationary(x, q []number) bool {
	one := c.from(1)
	for j := range c.n {
		residual := c.newSum().plus(one, q[j]).plus(one, c.multipliers[j])
		for k := range c.n {
			residual.plus(symmetricAt(c.kkt, j, k), x[k])
		}
		for k := c.n; k < len(c.kkt); k++ {
			residual.plus(c.kkt[k][j], c.multipliers[k])
		}
		if residual.sign() != 0 {
			return false
		}
	}
	return true
}

// quantity computes a variable or a row from the variables' values alone.
func (c certifier) quantity(k int) sum {
	if k < c.n {
		return c.newSum().plus(c.from(1), c.values[k])
	}
	row := c.newSum()
	for j := range c.n {
		row.plus(c.kkt[k][j], c.values[j])
	}
	return row
}

// complementary reports whether every limit is met, and with equality where a multiplier presses on it.
func (c certifier) complementary() bool {
	for k := range c.kkt {
		for _, s := range bothSides {
			beyond := -1
			if !c.limit(k, s).IsInf() {
				beyond = int(s) * c.quantity(k).plus(c.from(-1), c.limit(k, s)).sign()
			}
			if beyond > 0 || beyond < 0 && c.multipliers[k].Sign() == int(s) {
				return false
			}
		}
	}
	return true
}

// contradictory reports whether Σ multiplier × the limit that it presses on is negative.
func (c certifier) contradictory() bool {
	support := c.newSum()
	for k, multiplier := range c.multipliers {
		limit := c.limit(k, side(multiplier.Sign()))
		if multiplier.Sign() != 0 && limit.IsInf() {
			return false
		}
		support.plus(multiplier, limit)
	}
	return support.sign() < 0
}

// descending reports whether the values are a ray that nears no limit, and on which the cost falls.
// P may map the ray to normals of equalities, whose multipliers then add to the slope.
func (c certifier) descending() bool {
	slope := c.newSum()
	for j, cost := range c.q {
		slope.plus(cost, c.values[j])
	}
	for k, multiplier := range c.multipliers {
		heading := side(c.quantity(k).sign())
		if heading != neither && !c.limit(k, heading).IsInf() {
			return false
		}
		if multiplier.Sign() != 0 && !c.fixed(k) {
			return false
		}
		slope.plus(c.neg(multiplier), c.lower[k])
	}
	return slope.sign() < 0
}
