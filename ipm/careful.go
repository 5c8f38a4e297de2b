package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A sum carries the rounding error of each addition along, which doubles its precision.
type sum struct{ high, low float64 }

// products says whether a sum also carries the rounding of the products that go into it.
type products bool

const roundedProducts, exactProducts products = false, true

func (s *sum) add(v float64) {
	total := s.high + v
	part := total - s.high
	s.low += (s.high - (total - part)) + (v - part)
	s.high = total
}

func (s *sum) addProduct(a, b float64, exact products) {
	product := float64(a * b) // the conversion keeps the compiler from fusing it with the addition
	if s.add(product); exact {
		s.low += math.FMA(a, b, -product)
	}
}

func (s sum) value() float64 { return s.high + s.low }

func addCarefully(terms ...float64) float64 {
	var s sum
	for _, v := range terms {
		s.add(v)
	}
	return s.value()
}

func (v *verifier) nonzeros(row []float64) []int32 { return v.index[:asm.NonzeroIndexes(v.index, row)] }

func (v *verifier) dotCarefully(row, x []float64, exact products) sum {
	var s sum
	for _, j := range v.nonzeros(row) {
		s.addProduct(row[j], x[j], exact)
	}
	return s
}

// mulVecCarefully sets dst ← Ax, and leaves alone what lies past A's rows.
func (v *verifier) mulVecCarefully(dst []float64, a mat.Dense, x []float64, exact products) {
	for i := range a.Rows {
		dst[i] = v.dotCarefully(a.Row(i), x, exact).value()
	}
}

// mulTransVecCarefully sets v.aty ← Aᵀy, and v.low to what its rounding leaves out.
func (v *verifier) mulTransVecCarefully(y []float64, exact products) {
	clear(v.aty)
	clear(v.low)
	for i, yi := range y[:v.m] {
		if yi == 0 {
			continue
		}
		row := v.a.Row(i)
		for _, j := range v.nonzeros(row) {
			s := sum{v.aty[j], v.low[j]}
			s.addProduct(row[j], yi, exact)
			v.aty[j], v.low[j] = s.high, s.low
		}
	}
	for j, high := range v.aty {
		v.aty[j] += v.low[j]
		v.low[j] -= v.aty[j] - high
	}
}

// supportCarefully returns Σ multiplier × the limit that it presses on.
func (v *verifier) supportCarefully(y []float64, exact products) sum {
	var s sum
	for k, yk := range y {
		if yk != 0 {
			s.addProduct(yk, v.pressed(k, yk), exact)
		}
	}
	return s
}

// gaugeCarefully is multiply and gauge with every sum compensated. It leaves in v.rowLow what the
// rounding of Ax leaves out.
func (v *verifier) gaugeCarefully(pt *point, exact products) gauge {
	var xPx sum
	v.mulTransVecCarefully(pt.y, exact)
	clear(v.px)
	for j := range v.p.Rows {
		row := v.dotCarefully(v.p.Row(j), pt.x, exact)
		v.px[j] = row.value()
		low := row.low - (v.px[j] - row.high)
		v.low[j] += low
		if xPx.addProduct(pt.x[j], v.px[j], exact); exact {
			xPx.low += pt.x[j] * low
		}
	}
	for i := range v.m {
		row := v.dotCarefully(v.a.Row(i), pt.x, exact)
		v.cx[i] = row.value()
		v.rowLow[i] = row.low - (v.cx[i] - row.high)
	}
	copy(v.cx[v.m:], pt.x)
	e := v.gauge(pt)
	for j, q := range v.q {
		low := 0.0
		if exact {
			low = v.low[j]
		}
		v.descent[j] = -addCarefully(v.px[j], q, v.aty[j], pt.y[v.m+j], low)
	}
	e.dual = asm.MaxAbs(v.descent)
	qx, support := v.dotCarefully(v.q, pt.x, exact), v.supportCarefully(pt.y, exact)
	e.setGap(xPx.value(), qx.value(), support.value())
	if e.gap = math.Abs(addCarefully(e.xPx, e.qx, e.support)); exact {
		e.gap = math.Abs(addCarefully(xPx.high, qx.high, support.high, xPx.low, qx.low, support.low))
	}
	return e
}
