// Package scaling gives a problem units of its own, so that no method works in the caller's.
package scaling

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// A Scaling changes the units of the variables and rows by powers of two, which is exact.
// A bound scales as its variable does, so the scaled C is still [A; I].
type Scaling struct {
	Given  *program.Program
	Scaled program.Program

	// Stacked constraint k is multiplied by Forward[k], and its multiplier by Backward[k], the inverse.
	Forward, Backward []float64

	// Curvature is about the largest diagonal entry of the scaled P.
	Curvature float64

	// Sizes is the Guess for the scaled program.
	Sizes Units

	// Current says that Scaled is the given program. ScaleVectors sets it, and whoever changes that program clears it.
	Current bool

	count    []float64 // m+n, the nonzeros of each row of A, then of each column
	anyEmpty bool      // some count is zero
	diagonal []float64 // of the given P
	balancer balancer
	checksum float64 // of the q that the units were chosen for
}

// Carve takes room for the vectors. The caller gives Scaled its matrices, in the shapes that it wants.
func (c *Scaling) Carve(given *program.Program, room *arena.Arena) {
	n, m := given.N, given.M
	c.Given = given
	c.Scaled.Carve(n, m, room)
	c.diagonal = room.Floats(n)
	c.Forward, c.Backward, c.count = room.Floats(m+n), room.Floats(m+n), room.Floats(m+n)
}

// CarveScratch takes the room that only Balance uses, and that holds nothing between its calls.
func (c *Scaling) CarveScratch(room *arena.Arena) { c.balancer.carve(c.Given.N, c.Given.M, room) }

// Balance chooses the units, and scales the matrices.
func (c *Scaling) Balance() {
	c.chooseUnits()
	c.scaleMatrices()
	c.checksum = asm.Dot(c.Given.Q, c.UnitsOfX())
}

// SuitsQ reports whether the units were chosen for the present q, as far as a checksum can tell.
func (c *Scaling) SuitsQ() bool { return c.checksum == asm.Dot(c.Given.Q, c.UnitsOfX()) }

// KeepUnits makes the scaling the identity, with no constraint left out.
func (c *Scaling) KeepUnits() {
	numeric.Fill(c.Forward, 1)
	numeric.Fill(c.Backward, 1)
	numeric.Fill(c.count, 1)
	c.scaleMatrices()
}

func (c *Scaling) scaleMatrices() {
	c.anyEmpty = asm.CountNonzeros(c.count) < len(c.count)
	c.ScaleP(c.UnitsOfX())
	c.Scaled.A.LoadScaled(&c.Given.A, c.Forward, c.UnitsOfX())
}

// ScaleP puts the scaled P in the given units of x. Only UnitsOfX fits the rest of the scaled program.
func (c *Scaling) ScaleP(units []float64) { c.Scaled.P.LoadScaled(&c.Given.P, units, units) }

// UnitsOfX returns what takes each scaled variable to the caller's units.
func (c *Scaling) UnitsOfX() []float64 { return c.Backward[c.Given.M:] }

// Diagonal returns that of the given P.
func (c *Scaling) Diagonal() []float64 { return c.diagonal }

// Anchored reports whether A or q mentions variable j, so that it has a unit apart from P.
func (c *Scaling) Anchored(j int) bool { return c.count[c.Given.M+j] > 0 || c.Given.Q[j] != 0 }

// IsLinear reports whether P does not mention variable j.
func (c *Scaling) IsLinear(j int) bool {
	p := &c.Given.P
	return c.diagonal[j] == 0 && (p.Rows == 0 || asm.MaxAbs(p.Row(j).Values) == 0)
}

// Idle reports whether constraint k is an empty row, or bounds a variable that appears nowhere else.
// Its limits have no units in common with the rest, so the scaled program does not have them.
func (c *Scaling) Idle(k int) bool { return c.count[k] == 0 && c.isUnused(k) }

func (c *Scaling) isUnused(k int) bool {
	j := k - c.Given.M
	if j < 0 {
		return !c.Given.HasSoftLimit(k) // a soft one may give way, and then needs its multiplier
	}
	return !c.Anchored(j) && c.IsLinear(j)
}

// ScaleVectors takes in q, the limits and the penalties.
func (c *Scaling) ScaleVectors() {
	given, scaled := c.Given, &c.Scaled
	asm.Mul(scaled.Q, given.Q, c.UnitsOfX())
	asm.Mul(scaled.Lower, given.Lower, c.Forward)
	asm.Mul(scaled.Upper, given.Upper, c.Forward)
	scaled.Soft, c.Current = given.Soft, true
	for from := 0; given.Soft && from < len(given.Linear); from += len(c.Backward) {
		to := from + len(c.Backward)
		asm.Mul(scaled.Linear[from:to], given.Linear[from:to], c.Backward)
		asm.Mul(scaled.Quadratic[from:to], given.Quadratic[from:to], c.Backward)
		asm.Mul(scaled.Quadratic[from:to], scaled.Quadratic[from:to], c.Backward)
	}
	for k := 0; c.anyEmpty && k < len(c.count); k++ {
		if c.Idle(k) {
			scaled.Lower[k], scaled.Upper[k] = math.Inf(-1), math.Inf(1)
		}
	}
	c.Sizes = c.Guess(scaled)
}

// Scale takes a point from the caller's units.
func (c *Scaling) Scale(dst, pt *program.Point) {
	asm.Mul(dst.X, pt.X, c.Forward[c.Given.M:])
	asm.Mul(dst.Y, pt.Y, c.Backward)
}

// Unscale takes a point to the caller's units, with each idle variable as near to zero as its bounds allow.
func (c *Scaling) Unscale(dst, pt *program.Point) {
	g := c.Given
	asm.Mul(dst.X, pt.X, c.UnitsOfX())
	asm.Mul(dst.Y, pt.Y, c.Forward)
	for j := 0; c.anyEmpty && j < len(dst.X); j++ {
		if c.Idle(g.M + j) {
			dst.X[j] = max(g.Lower[g.M+j], min(0, g.Upper[g.M+j]))
		}
	}
}

// UnscaleProducts takes products to the caller's units. x is their point, which is there already.
func (c *Scaling) UnscaleProducts(dst, products *program.Products, x []float64) {
	m := c.Given.M
	asm.Mul(dst.Px, products.Px, c.Forward[m:])
	asm.Mul(dst.Aty, products.Aty, c.Forward[m:])
	asm.Mul(dst.Cx[:m], products.Cx[:m], c.Backward[:m])
	copy(dst.Cx[m:], x)
}
