package ipm

import (
	"cmp"
	"math"
	"slices"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// A linearization is the optimality conditions of the last optimum to first order, in the caller's units:
//
//	PΔx + CᵀΔy = r
//	cₖᵀΔx − Δyₖ/wₖ = tₖ   for a limit that holds (wₖ = ∞), or gives way under a quadratic penalty wₖ
//	Δyₖ = 0               for the other constraints
//
// It is set up by the first derivative that is asked for, and serves until the next solve.
type linearization struct {
	*engine
	findings

	active []program.Activity // the working set
	kinks  []program.Activity // the limit of each constraint that is weakly active, or Equality for one outside the working set

	// A size of 1 stands for units[k] in cₖᵀx and for ratio/units[k] in its multiplier. sizes are those of the last point multiplied.
	units         []float64
	ratio         float64
	sizes         scaling.Units
	leastSize     float64 // of the optimum: below it, x may be what the method has left of its start
	sizeOfOptimum float64 // of its x

	rhs, rhsTerms   program.Point // r in X and t in Y, and the magnitudes that were summed in them
	residual, terms program.Point
	solution, step  program.Point
}

// findings are what is known of the last call's optimum.
type findings struct {
	hasOptimum    bool
	factors       factorSource
	hasDoubts     bool // some limit may be weakly active, if the problem is ill-conditioned
	hasKinks      bool // some limit is weakly active
	hasOutside    bool // some equality is outside the working set
	hasWeakMember bool // a weakly active limit is in it

	flat, dependent, dependentInequalities verdict
}

// A factorSource is the method whose factors serve a linearization.
type factorSource int

const (
	noFactors factorSource = iota
	ofDualSteps
	ofCrossover
)

// sizeShare is the share of the largest terms anywhere that counts among those of every equation. It covers one whose
// own terms should all be zero, and hold only the rounding of the others.
const sizeShare = 1e-2

// carveScratch takes room that is used only between solves. The crossover overwrites it when it factors.
func (l *linearization) carveScratch(e *engine, room *arena.Arena) {
	n, m := e.given.N, e.given.M
	l.engine, l.units = e, room.Floats(m+n)
	for _, pt := range [...]*program.Point{&l.rhs, &l.rhsTerms, &l.residual, &l.terms, &l.solution, &l.step} {
		pt.Carve(n, m, room)
	}
}

// forget is for the start of a solve.
func (l *linearization) forget() { l.findings = findings{} }

// optimum returns the solver's own copy, since the caller may have written to the result.
func (l *linearization) optimum() *program.Point { return &l.memory.hint.point }

// open readies the equations, unless an earlier call has.
func (l *linearization) open() error {
	g, known := &l.given, &l.fingerprint
	switch {
	case !l.hasOptimum:
		return errNoOptimum
	case l.verifier.Settled() == nil:
		return errUnsettled
	case !(l.dense && g.P.Compressed || known.knowsP(&g.P)), !(l.dense && g.A.Compressed || known.knowsA(&g.A)):
		return errMatricesChanged
	case l.factors != noFactors:
		return nil
	}
	l.deadline.Start(0, nil, nil)
	l.active, l.kinks = l.search.forecast.active, l.search.forecast.previous // these serve only a run that is not over
	if l.memory.pool == poolWorkingSet && l.useDualSteps() || l.useCrossover() {
		return nil
	}
	return errIllConditioned
}

// useDualSteps takes the working set of the dual steps, and reports whether it has all that the equations need.
func (l *linearization) useDualSteps() bool {
	g := &l.given
	l.findUnits()
	l.classify()
	l.activeSet.Activities(l.active)
	for k, a := range l.active {
		if a != program.Inactive && l.optimum().Y[k] == 0 && g.Lower[k] != g.Upper[k] { // x may have slid off it in a flat direction
			l.kinks[k], l.hasKinks = max(program.AtLower, min(a, program.AtUpper)), true
		}
		l.hasWeakMember = l.hasWeakMember || l.kinks[k] != 0 && l.weight(k) > 0
		if g.Lower[k] != g.Upper[k] || a != program.Inactive || l.kinks[k] != 0 {
			continue
		}
		if g.HasSoftLimit(k) { // it has no multiplier, but would resist any move
			return false
		}
		l.kinks[k], l.hasOutside = program.Equality, true
	}
	l.factors = ofDualSteps
	return true
}

// findUnits takes the units in which P's diagonal is 1. A variable with no curvature takes the least move that matters in some row.
func (l *linearization) findUnits() {
	g := &l.given
	l.ratio, l.leastSize = 1, 0
	rows, x, linear := l.units[:g.M], l.units[g.M:], false
	g.P.CopyDiagonal(x)
	for j, diagonal := range x {
		if diagonal > 0 {
			x[j] = numeric.RoughInverseRoot(diagonal)
		} else {
			x[j], linear = 0, true
		}
	}
	g.A.MulVecTerms(l.step.Y[:g.M], rows, x)
	for linear && l.spreadUnits() {
		g.A.MulVecTerms(l.step.Y[:g.M], rows, x)
	}
}

// spreadUnits gives a unit to each variable that has none, but is in a row that has. If there is no such
// variable, the rest keep the caller's. It reports whether any had none.
func (l *linearization) spreadUnits() (found bool) {
	g := &l.given
	x, least := l.units[g.M:], l.step.X
	numeric.Fill(least, math.Inf(1))
	for i, unit := range l.units[:g.M] {
		row := g.A.Row(i)
		for k := 0; unit > 0 && k < len(row.Values); k++ {
			if j := row.Column(k); x[j] == 0 {
				least[j] = numeric.Min(least[j], unit/math.Abs(row.Values[k]))
			}
		}
	}
	spreads := slices.ContainsFunc(least, isUnit)
	for j, unit := range least {
		switch {
		case isUnit(unit):
			x[j], found = unit, true
		case x[j] == 0 && !spreads:
			x[j], found = 1, true
		}
	}
	return found
}

func isUnit(v float64) bool { return v > 0 && numeric.Finite(v) }

// useCrossover has the crossover factor the working set of the multipliers, and reports whether it could.
func (l *linearization) useCrossover() bool {
	l.prepare() // there is no deadline to end it, and convexity has been judged
	l.takeScaledUnits()
	l.classify()
	for i, a := range l.active[:l.given.M] {
		if a == program.Equality && l.scaling.Idle(i) { // the scaled program lacks the empty rows
			l.active[i], l.kinks[i], l.hasOutside = program.Inactive, program.Equality, true
		}
	}
	if !l.search.crossover.Hold(l.optimum(), l.active, l.isPinned()) {
		return false
	}
	l.takeScaledUnits()
	l.factors = ofCrossover
	return true
}

// takeScaledUnits takes those of the scaled program, where an empty row has none. It must follow each factorization.
func (l *linearization) takeScaledUnits() {
	s := &l.scaling
	l.ratio, l.leastSize = cmp.Or(s.Curvature, s.Sizes.Y/s.Sizes.X), numeric.Epsilon*s.Sizes.X
	copy(l.units, s.Backward)
	for i := range l.given.M {
		if s.Idle(i) {
			l.units[i] = 0
		}
	}
}

// sharpen turns to better factors, and reports whether there are any.
func (l *linearization) sharpen() bool {
	if l.factors == ofDualSteps {
		return l.useCrossover()
	}
	if !l.search.crossover.Sharpen(l.ratio) {
		l.factors = noFactors
		return false
	}
	l.takeScaledUnits()
	return true
}

// rowScale returns what an error in cₖᵀx is compared with.
func (l *linearization) rowScale(k int) float64 { return l.terms.Y[k] + sizeShare*l.sizes.X*l.units[k] }

// columnScale returns what an error in entry j of Px + Cᵀy is compared with.
func (l *linearization) columnScale(j int) float64 {
	return l.terms.X[j] + sizeShare*l.sizes.Y/l.units[l.given.M+j]
}

// multiply sets the residual to the right-hand side less (Px + Aᵀy, Cx), and the terms to go with it. It overwrites the step.
func (l *linearization) multiply(pt *program.Point) {
	g, r, terms := &l.given, &l.residual, &l.terms
	aty, atyTerms := l.step.X, l.step.Y[:g.N]
	g.P.MulVecTerms(r.X, terms.X, pt.X)
	g.A.MulTransVecTerms(aty, atyTerms, pt.Y[:g.M])
	g.A.MulVecTerms(r.Y[:g.M], terms.Y[:g.M], pt.X)
	for j, x := range pt.X {
		r.X[j] = l.rhs.X[j] - r.X[j] - aty[j]
		terms.X[j] += atyTerms[j]
		r.Y[g.M+j], terms.Y[g.M+j] = x, math.Abs(x)
	}
	for k, t := range l.rhs.Y {
		r.Y[k] = t - r.Y[k]
	}
	terms.Add(1, &l.rhsTerms)
}

// measureSizes follows multiply. The size of x, or of the forces, does not follow a solution that is zero.
func (l *linearization) measureSizes(pt *program.Point) {
	units := l.units[l.given.M:]
	x, force := l.sizeOf(pt.X), asm.MaxAbsProduct(l.terms.X, units)
	pushed := scaling.LeastUnit * asm.MaxAbsProduct(l.rhsTerms.X, units) / l.ratio
	l.sizes = scaling.Units{X: numeric.Max(x, pushed), Y: numeric.Max(force, scaling.LeastUnit*l.ratio*x)}
}

// sizeOf returns the largest entry of x in the units.
func (l *linearization) sizeOf(x []float64) (size float64) {
	for j, unit := range l.units[l.given.M:] {
		size = numeric.Max(size, math.Abs(x[j])/unit)
	}
	return size
}

func (l *linearization) clearRightSide() {
	l.rhs.Clear()
	l.rhsTerms.Clear()
}
