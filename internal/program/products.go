package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

// Products are those of a program's matrices with a point.
type Products struct {
	Px, Cx, Aty []float64
	Descent     []float64 // −(Px + q + Cᵀy), which Residuals sets
}

// Carve takes room for the vectors.
func (p *Products) Carve(n, m int, room *arena.Arena) {
	p.Px, p.Cx, p.Aty, p.Descent = room.Floats(n), room.Floats(m+n), room.Floats(n), room.Floats(n)
}

// Multiply sets the products.
func (p *Products) Multiply(g *Program, pt *Point) {
	g.P.MulVec(p.Px, pt.X)
	g.MulC(p.Cx, pt.X)
	g.A.MulTransVec(p.Aty, pt.Y[:g.M])
}

// Residuals are the three optimality measures of a point, each with its scale.
type Residuals struct {
	Primal, Dual, Gap                float64
	PrimalScale, DualScale, GapScale float64

	XPx, Qx, Support float64 // the terms of the gap; the support is Σ multiplier × its limit
	SupportTerms     float64 // the magnitudes in the support
	Slope            float64 // the larger of ‖Px‖∞ and ‖q‖∞
	SumX, SumY       float64 // ‖x‖₁ and ‖y‖₁
}

// Residuals measures the point whose products are in place, and sets Descent.
// A NaN or an overflow anywhere leaves a measure that is not finite.
func (p *Products) Residuals(g *Program, pt *Point) (r Residuals) {
	var primal asm.Primal
	var dual asm.Dual
	primal.Measure(p.Cx, g.Lower, g.Upper, pt.Y)
	dual.Measure(p.Descent, pt.X, p.Px, g.Q, p.Aty, pt.Y[g.M:])
	r.Primal, r.PrimalScale = primal.Violation+0*primal.Norm, primal.Norm
	r.Dual, r.DualScale = dual.Residual, numeric.Max(dual.Slope, dual.Reaction)
	r.SupportTerms, r.Slope, r.SumX, r.SumY = primal.Pressing, dual.Slope, dual.SumX, primal.SumY
	r.setGap(dual.XPx, dual.Qx, primal.Support)
	return r
}

func (r *Residuals) setGap(xPx, qx, support float64) {
	r.XPx, r.Qx, r.Support = xPx, qx, support
	r.Gap = math.Abs(xPx + qx + support)
	r.GapScale = numeric.Max(math.Abs(xPx), numeric.Max(math.Abs(qx), math.Abs(support)))
}

// An Evaluation is the products with what it takes to judge their rounding.
type Evaluation struct {
	Products

	// The magnitudes that were summed, which MultiplyWithTerms sets.
	RowTerms           []float64 // |C||x|
	ColumnTerms        []float64 // |P||x| + |q| + |C|ᵀ|y|
	AtyTerms           []float64 // |A|ᵀ|y|
	LargestColumnTerms float64
	GapTerms           float64 // |x|ᵀColumnTerms
	LargestRowTerms    float64 // which only JudgeRows sets

	// PenaltyForce is the largest scaled multiplier of a limit that gives way. Whoever judges the point sets it.
	PenaltyForce float64

	// What the rounding of Ax, and of Px + Aᵀy, leaves out. The compensated products set them.
	RowLow, ColumnLow []float64
}

// Carve takes room for the vectors.
func (e *Evaluation) Carve(n, m int, room *arena.Arena) {
	e.Products.Carve(n, m, room)
	e.RowTerms, e.ColumnTerms, e.AtyTerms = room.Floats(m+n), room.Floats(n), room.Floats(n)
	e.RowLow, e.ColumnLow = room.Floats(m), room.Floats(n)
}

// MultiplyWithTerms sets the products and their terms.
func (e *Evaluation) MultiplyWithTerms(g *Program, pt *Point) {
	e.multiplyMatrices(g, pt)
	e.LargestColumnTerms, e.GapTerms = asm.CompleteTerms(e.ColumnTerms, e.RowTerms[g.M:], pt.X, g.Q, e.AtyTerms, pt.Y[g.M:])
}

func (e *Evaluation) multiplyMatrices(g *Program, pt *Point) {
	g.P.MulVecTerms(e.Px, e.ColumnTerms, pt.X)
	g.A.MulVecTerms(e.Cx[:g.M], e.RowTerms[:g.M], pt.X)
	g.A.MulTransVecTerms(e.Aty, e.AtyTerms, pt.Y[:g.M])
	copy(e.Cx[g.M:], pt.X)
}

// JudgeColumns is MultiplyWithTerms, and also sets Descent and what r has of it. It reports whether
// each entry of Descent is within a share of its terms, with no multipliers that may cancel.
func (e *Evaluation) JudgeColumns(r *Residuals, g *Program, pt *Point, share float64) bool {
	e.multiplyMatrices(g, pt)
	var found asm.Columns
	found.Judge(e.Descent, e.ColumnTerms, e.RowTerms[g.M:], pt.X, e.Px, g.Q, e.Aty, e.AtyTerms, pt.Y[g.M:], share, cancellingShare)
	e.LargestColumnTerms, e.GapTerms = found.LargestTerms, found.GapTerms
	r.Dual, r.DualScale, r.XPx, r.Qx = found.Residual, found.Scale, found.XPx, found.Qx
	return found.Within
}

// JudgeRows follows JudgeColumns, and completes r but for Slope, SumX and SumY. It reports whether no constraint
// is further than a share of its terms outside its limits, or from the one that its multiplier presses on.
func (e *Evaluation) JudgeRows(r *Residuals, g *Program, pt *Point, share float64) bool {
	var found asm.Rows
	found.Judge(e.Cx, g.Lower, g.Upper, pt.Y, e.RowTerms, share)
	e.LargestRowTerms = found.LargestTerms
	r.Primal, r.PrimalScale, r.SupportTerms = found.Violation+0*found.Norm, found.Norm, found.Pressing
	r.setGap(r.XPx, r.Qx, found.Support)
	return found.Within && numeric.Finite(found.Norm+found.LargestTerms)
}

// MultiplierTerms returns the least multiplier of constraint k that would equal the terms of some variable.
func (e *Evaluation) MultiplierTerms(g *Program, k int) float64 {
	if k >= g.M {
		return e.ColumnTerms[k-g.M]
	}
	least, row := math.Inf(1), g.A.Row(k)
	for i, entry := range row.Values {
		least = numeric.Min(least, e.ColumnTerms[row.Column(i)]/math.Abs(entry))
	}
	return least
}

const (
	// mostCancelling is the multiple of a variable's cost terms up to which its multipliers' terms count in full.
	// Ordinary problems stay below it, and the rounding that it lets in moves x by about 1e-12 of its size.
	mostCancelling = 1024
	// cancellingShare is the share of all its terms that they then have.
	cancellingShare = 1 - 1.0/mostCancelling
	// lowShare is what counts of the rest. It is the accuracy that one more step of refinement gives the low parts.
	lowShare = 1e-9
)

// MayCancel reports whether Discount could change anything.
func (e *Evaluation) MayCancel() bool {
	return asm.DualExcess(cancellingShare, e.AtyTerms, e.ColumnTerms) != 0
}

// Force returns the largest entry of |P||x| + |q|, in the given units of x. nil stands for ones.
func (e *Evaluation) Force(z, units []float64) float64 {
	largest := 0.0
	for j, terms := range e.ColumnTerms {
		largest = numeric.Max(largest, (terms-e.AtyTerms[j]-math.Abs(z[j]))*unitAt(units, j))
	}
	return largest
}

func unitAt(units []float64, j int) float64 {
	if units == nil {
		return 1
	}
	return units[j]
}

// Discount sets dst to ColumnTerms less most of the multipliers' terms that only cancel one another,
// and reports whether there were any. Such terms would excuse an error that moves x.
// What they are compared with is the variable's cost at size, the largest x, or the largest cost if it has none.
// dst may be ColumnTerms.
func (e *Evaluation) Discount(dst []float64, g *Program, z, units []float64, size float64) (cancels bool) {
	force := numeric.Max(e.Force(z, units), e.PenaltyForce)
	for j, terms := range e.ColumnTerms {
		reaction := e.AtyTerms[j]
		own := numeric.Max(0, terms-reaction)
		dst[j] = terms
		if reaction <= mostCancelling*own {
			continue
		}
		unit, curvature := unitAt(units, j), math.Abs(g.P.Diagonal(j))
		cost := own + curvature*unit*size
		if curvature == 0 && g.Q[j] == 0 {
			cost += force / unit
		}
		switch counted := mostCancelling * cost; {
		case reaction <= counted:
		case cost == 0: // nothing has a cost, so no multiplier can mislead
			dst[j], cancels = lowShare*reaction, true
		default: // the rounding of twice the precision is taken off
			dst[j], cancels = own+counted+min(counted, lowShare*reaction)-numeric.Epsilon*reaction, true
		}
	}
	return cancels
}
