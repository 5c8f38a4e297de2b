package program

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/twofold"
)

// Rounding says what becomes of the products that go into a compensated sum.
type Rounding bool

// A caller's own check would round each product. Exact ones give the true value.
const Rounded, Exact Rounding = false, true

// A sum carries the rounding error of each addition along, which doubles its precision.
type sum twofold.Float

func (s *sum) add(v float64) {
	total := twofold.Sum(s.High, v)
	s.High, s.Low = total.High, s.Low+total.Low
}

func (s *sum) addProduct(a, b float64, rounding Rounding) {
	product := float64(a * b) // the conversion keeps the compiler from fusing it with the addition
	s.add(product)
	if rounding == Exact {
		s.Low += math.FMA(a, b, -product)
	}
}

// split returns the sum rounded, and what that leaves out.
func (s sum) split() (value, low float64) {
	value = s.High + s.Low
	return value, s.Low - (value - s.High)
}

func (s sum) value() float64 { return s.High + s.Low }

func addCompensated(terms ...float64) float64 {
	var s sum
	for _, v := range terms {
		s.add(v)
	}
	return s.value()
}

func (r Row) compensatedDot(x []float64, rounding Rounding) sum {
	var s sum
	for k, entry := range r.Values {
		if entry != 0 {
			s.addProduct(entry, x[r.Column(k)], rounding)
		}
	}
	return s
}

// CompensatedDot returns the product of the row with x, with every addition compensated.
func (r Row) CompensatedDot(x []float64, rounding Rounding) float64 {
	return r.compensatedDot(x, rounding).value()
}

func (g *Program) compensatedSupport(y []float64, rounding Rounding) sum {
	var s sum
	for k, yk := range y {
		if yk != 0 {
			s.addProduct(yk, g.Limit(k, yk), rounding)
		}
	}
	return s
}

// Support returns Σ multiplier × its limit, from exact products.
func (g *Program) Support(y []float64) float64 { return g.compensatedSupport(y, Exact).value() }

// CompensatedAty sets Aty, and ColumnLow to what its rounding leaves out.
func (e *Evaluation) CompensatedAty(g *Program, y []float64, rounding Rounding) {
	clear(e.Aty)
	clear(e.ColumnLow)
	for i, yi := range y[:g.M] {
		if yi == 0 {
			continue
		}
		row := g.A.Row(i)
		for k, entry := range row.Values {
			if entry == 0 {
				continue
			}
			j := row.Column(k)
			s := sum{e.Aty[j], e.ColumnLow[j]}
			s.addProduct(entry, yi, rounding)
			e.Aty[j], e.ColumnLow[j] = s.High, s.Low
		}
	}
	for j, high := range e.Aty {
		e.Aty[j], e.ColumnLow[j] = sum{high, e.ColumnLow[j]}.split()
	}
}

// CompensatedResiduals is Multiply and Residuals with every sum compensated. It leaves the terms alone.
func (e *Evaluation) CompensatedResiduals(g *Program, pt *Point, rounding Rounding) Residuals {
	e.CompensatedAty(g, pt.Y, rounding)
	xPx := e.compensatedPx(g, pt.X, rounding)
	for i := range g.M {
		e.Cx[i], e.RowLow[i] = g.A.Row(i).compensatedDot(pt.X, rounding).split()
	}
	copy(e.Cx[g.M:], pt.X)
	if rounding == Rounded {
		clear(e.ColumnLow)
	}
	r := e.Residuals(g, pt)
	for j, q := range g.Q {
		e.Descent[j] = -addCompensated(e.Px[j], q, e.Aty[j], pt.Y[g.M+j], e.ColumnLow[j])
	}
	r.Dual = asm.MaxAbs(e.Descent)

	qx, support := Row{Values: g.Q}.compensatedDot(pt.X, rounding), g.compensatedSupport(pt.Y, rounding)
	r.setGap(xPx.value(), qx.value(), support.value())
	r.Gap = math.Abs(addCompensated(r.XPx, r.Qx, r.Support))
	if rounding == Exact {
		r.Gap = math.Abs(addCompensated(xPx.High, qx.High, support.High, xPx.Low, qx.Low, support.Low))
	}
	return r
}

// CompensateWithLowParts is CompensatedResiduals with exact products, for a point that has low parts beyond float64.
// It takes those into Descent and RowLow. low.X may be nil, and work is overwritten.
func (e *Evaluation) CompensateWithLowParts(g *Program, pt, low, work *Point) {
	e.CompensatedResiduals(g, pt, Exact)
	g.MulTransC(work.X, low.Y)
	asm.Axpy(-1, work.X, e.Descent)
	if low.X != nil {
		g.P.MulVec(work.X, low.X)
		asm.Axpy(-1, work.X, e.Descent)
		g.A.MulVec(work.Y[:g.M], low.X)
		asm.Axpy(1, work.Y[:g.M], e.RowLow)
	}
}

// compensatedPx sets Px, adds to ColumnLow what its rounding leaves out, and returns xᵀPx.
func (e *Evaluation) compensatedPx(g *Program, x []float64, rounding Rounding) sum {
	var xPx sum
	clear(e.Px)
	for j := range g.P.Rows {
		px, low := g.P.Row(j).compensatedDot(x, rounding).split()
		e.Px[j] = px
		e.ColumnLow[j] += low
		xPx.addProduct(x[j], px, rounding)
		if rounding == Exact {
			xPx.Low += x[j] * low
		}
	}
	return xPx
}
