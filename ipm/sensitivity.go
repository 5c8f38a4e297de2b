package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// A change of the data gives the linearization the right-hand side
//
//	r = −(Δq + ΔP·x + ΔAᵀy),   t = Δlimit − ΔA·x.
//
// Its matrix is symmetric. So if (u, v) solves it for r = ∇f and t = 0, then f changes by uᵀr + vᵀt for any such r and t.

// derivative is Derivative, after the checks that depend on the storage.
func (e *engine) derivative(c *changes, dx, dy, dz []float64) error {
	if err := e.validateRates(c, dx, dy, dz); err != nil {
		return err
	}
	l, m := &e.linearization, e.given.M
	err := l.open()
	for again := err == nil; again; again = err == errIllConditioned && l.sharpen() {
		err = l.forward(c)
	}
	if !hasValues(err) {
		clear(dx)
		clear(dy)
		clear(dz)
		return err
	}
	copyWithoutSignedZeros(dx, l.solution.X)
	copyWithoutSignedZeros(dy, l.solution.Y[:m])
	copyWithoutSignedZeros(dz, l.solution.Y[m:])
	return err
}

// gradient is Gradient, after the checks that depend on the storage.
func (e *engine) gradient(slope []float64, c *changes) error {
	if err := e.validateSlope(slope, c); err != nil {
		return err
	}
	l := &e.linearization
	err := l.open()
	for again := err == nil; again; again = err == errIllConditioned && l.sharpen() {
		err = l.reverse(slope, c.hasConstraints())
	}
	c.clear()
	if hasValues(err) && !l.spread(c) {
		c.clear()
		return errIllConditioned
	}
	return err
}

// hasValues reports whether the solution is that of the working set.
func hasValues(err error) bool { return err == nil || err == errWeaklyActive || err == errDependent }

func copyWithoutSignedZeros(dst, src []float64) {
	for i := range dst {
		dst[i] = src[i] + 0
	}
}

// forward solves for a change.
func (l *linearization) forward(c *changes) error {
	if !l.movesEqualitiesWhole(c) {
		return errEqualitySplit
	}
	if err := l.excludeFlatnessOfP(); err != nil {
		return err
	}
	l.settleDoubts()
	var ofRank error
	if c.a.MaxAbs() > 0 {
		if ofRank = l.excludeRankChange(c); !hasValues(ofRank) {
			return ofRank
		}
	}
	if err := l.solveAndCheck(func() { l.loadChange(c) }); err != nil {
		return err
	}
	return ofRank
}

// reverse solves for the slope of a function. A gradient for the constraints needs each limit to be free to move by itself.
func (l *linearization) reverse(slope []float64, constraints bool) error {
	if err := l.excludeFlatnessOfP(); err != nil {
		return err
	}
	l.settleDoubts()
	if constraints && !l.hasKinks {
		if err := l.findDependence(&l.dependentInequalities, false); err != nil {
			return err
		}
	}
	switch err := l.solveAndCheck(func() { l.loadSlope(slope) }); {
	case err != nil || !constraints:
		return err
	case l.hasKinks:
		return errWeaklyActive
	case l.dependentInequalities == present:
		return errDependent
	}
	return nil
}

// excludeFlatnessOfP is excludeFlatness, unless P seems definite.
func (l *linearization) excludeFlatnessOfP() error {
	if l.flat == untested && l.verifier.Convexity.Level() == convexity.Definite {
		return nil
	}
	return l.excludeFlatness()
}

// solveAndCheck solves for the right-hand side that load sets, and checks that the working set stays optimal.
func (l *linearization) solveAndCheck(load func()) error {
	load()
	if err := l.refine(0); err != nil {
		return err
	}
	switch {
	case l.isAccurate():
	case l.flat == untested: // rounding may have made P seem definite
		if err := l.excludeFlatness(); err != nil {
			return err
		}
		return l.solveAndCheck(load)
	default:
		if err := l.refineCompensated(); err != nil {
			return err
		}
	}
	if err := l.checkKinks(); err != nil || l.flat == untested || !l.hasWeakMember {
		return err
	}
	return errWeaklyActive // it may be all that holds x in a flat direction
}

// loadSlope sets the right-hand side for a gradient.
func (l *linearization) loadSlope(slope []float64) {
	l.clearRightSide()
	for j, s := range slope {
		l.rhs.X[j], l.rhsTerms.X[j] = s, math.Abs(s)
	}
}

// movesEqualitiesWhole reports whether the change keeps each pair of equal limits equal.
func (l *linearization) movesEqualitiesWhole(c *changes) bool {
	g := &l.given
	for k := 0; g.Equalities > 0 && k < len(g.Lower); k++ {
		if g.Lower[k] != g.Upper[k] {
			continue
		}
		lower, upper, i := c.limits(k, g.M)
		below, above := entryOrZero(lower, i), entryOrZero(upper, i)
		if math.Abs(above-below) > tieShare*math.Abs(above) {
			return false
		}
	}
	return true
}

func entryOrZero(v []float64, i int) float64 {
	if v == nil {
		return 0
	}
	return v[i]
}

// loadChange sets the right-hand side.
func (l *linearization) loadChange(c *changes) {
	g, at, rhs, terms := &l.given, l.optimum(), &l.rhs, &l.rhsTerms
	l.clearRightSide()
	for j := range c.p.Rows {
		rhs.X[j], terms.X[j] = dotWithTerms(c.p.Row(j), at.X)
	}
	for j, q := range c.q {
		rhs.X[j] += q
		terms.X[j] += math.Abs(q)
	}
	for i := range c.a.Rows {
		row, y := c.a.Row(i), at.Y[i]
		for k := 0; y != 0 && k < len(row.Values); k++ {
			j, force := row.Column(k), y*row.Values[k]
			rhs.X[j] += force
			terms.X[j] += math.Abs(force)
		}
	}
	numeric.Scale(-1, rhs.X)
	for k, side := range l.active {
		if l.kinks[k] != 0 {
			side = l.kinks[k]
		} else if l.weight(k) == 0 {
			continue
		}
		limits, upper, i := c.limits(k, g.M)
		if side > 0 {
			limits = upper
		}
		limit, moved, movedTerms := entryOrZero(limits, i), 0.0, 0.0
		if k < c.a.Rows {
			moved, movedTerms = l.dotWithScale(c.a.Row(k), at.X, l.sizeOfOptimum)
		}
		rhs.Y[k], terms.Y[k] = limit-moved, math.Abs(limit)+movedTerms
	}
}

// dotWithScale is dotWithTerms for an x of the given size, whose zeros may hold the rounding of its other entries.
func (l *linearization) dotWithScale(row program.Row, x []float64, size float64) (sum, scale float64) {
	sum, terms := dotWithTerms(row, x)
	return sum, terms + sizeShare*size*row.AbsDot(l.units[l.given.M:])
}

// dotWithTerms returns a row's product with x, and the magnitudes that were summed in it.
func dotWithTerms(row program.Row, x []float64) (sum, terms float64) {
	for k, entry := range row.Values {
		product := entry * x[row.Column(k)]
		sum, terms = sum+product, terms+math.Abs(product)
	}
	return sum, terms
}

func (c *changes) clear() {
	for _, v := range [...][]float64{c.q, c.lower, c.upper, c.xLower, c.xUpper} {
		clear(v)
	}
	for _, a := range [...]*program.Matrix{&c.p, &c.a} {
		for i := range a.Rows {
			clear(a.Row(i).Values)
		}
	}
}

// spread adds to the gradient, for the solution (u, v) and the optimum (x, y), and reports whether all of it is finite:
//
//	∇q = −u,   ∇limit = v,   ∇P = −½(uxᵀ + xuᵀ),   ∇A = −(yuᵀ + vxᵀ)
func (l *linearization) spread(c *changes) bool {
	g, at, u, v := &l.given, l.optimum(), l.solution.X, l.solution.Y
	if c.q != nil {
		asm.Axpy(-1, u, c.q)
	}
	for i := range c.p.Rows {
		row := c.p.Row(i)
		for k := range row.Values {
			j := row.Column(k)
			row.Values[k] -= (float64(u[i]*at.X[j]) + float64(at.X[i]*u[j])) / 2 // with no fusing, both triangles get the same bits
		}
	}
	for i := range c.a.Rows {
		row := c.a.Row(i)
		for k := 0; l.active[i] != program.Inactive && k < len(row.Values); k++ {
			j := row.Column(k)
			row.Values[k] -= at.Y[i]*u[j] + v[i]*at.X[j]
		}
	}
	for k, a := range l.active {
		if a == program.Inactive {
			continue
		}
		limits, other, i := c.limits(k, g.M)
		if a > 0 && (a != program.Equality || at.Y[k] > 0) {
			limits, other = other, limits
		}
		if limits == nil && g.Lower[k] == g.Upper[k] {
			limits = other
		}
		if limits != nil {
			limits[i] += v[k]
		}
	}
	return numeric.Finite(c.p.MaxAbs()) && numeric.Finite(c.a.MaxAbs())
}
