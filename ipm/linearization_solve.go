package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

const (
	// tieShare is the share of its scale by which an equation may miss once refinement has stalled. Dependent rows
	// contradict each other by the rounding of their changes, and one with small terms takes its part of a large one's.
	tieShare = 1e-12

	// flatness is the share of its terms up to which a curvature is rounding, as in the test for rays.
	flatness = 64 * numeric.Epsilon

	// singularReach is the multiple of a stalled step from which its direction is taken for singular, as in the crossover.
	singularReach = 1e6

	// Refinement has stalled if a pass gains less than leastGain, or after maxPasses. Better factors then cost less.
	leastGain, maxPasses = 4, 16
)

// refine solves for the right-hand side from zero, with the factors as a preconditioner. It ends once each equation
// holds to rounding, or misses by less than enough in the units. If it stalls, the error tells why.
func (l *linearization) refine(enough float64) error {
	l.start()
	before := math.Inf(1)
	for pass := 0; ; pass++ {
		l.solveStep()
		l.solution.Add(1, &l.step)
		l.evaluate()
		share, size := l.misses()
		switch {
		case !numeric.Finite(share + size + l.sizes.X + l.sizes.Y):
			return errIllConditioned
		case size < enough || share <= verify.BackwardError:
			return nil
		case leastGain*size < before && pass < maxPasses:
			before = size
		case share <= tieShare:
			return nil
		default:
			return l.explainStall()
		}
	}
}

// holds reports whether an active constraint lies on its limit.
func holds(a program.Activity) bool { return a != program.Inactive && !program.GivesWay(a) }

// start sets the solution to zero, but for the variables that move with their bounds, and sets its residual.
func (l *linearization) start() {
	m, moved := l.given.M, false
	l.solution.Clear()
	l.residual.Set(&l.rhs)
	for j, a := range l.active[m:] {
		if holds(a) {
			l.solution.X[j], l.residual.X[j] = l.rhs.Y[m+j], 0
			moved = moved || l.rhs.Y[m+j] != 0
		}
	}
	if moved {
		l.evaluate()
	}
}

// solveStep sets the step for the residual.
func (l *linearization) solveStep() {
	if l.factors == ofDualSteps {
		l.activeSet.SolveLinear(&l.step, &l.residual)
	} else {
		l.search.crossover.SolveLinear(&l.step, &l.residual)
	}
	for j, a := range l.active[l.given.M:] {
		if holds(a) {
			l.step.X[j] = 0
		}
	}
}

// weight returns wₖ of the equations, which is 0 if constraint k has no part in them.
func (l *linearization) weight(k int) float64 {
	switch a := l.active[k]; {
	case a == program.Inactive:
		return 0
	case program.GivesWay(a):
		return l.given.Penalty(k, float64(a)).Quadratic
	}
	return math.Inf(1)
}

// evaluate sets the residual of the solution. The multiplier of a bound that holds takes up all of its variable's.
func (l *linearization) evaluate() {
	g, y, r, terms := &l.given, l.solution.Y, &l.residual, &l.terms
	l.multiply(&l.solution)
	for j, a := range l.active[g.M:] {
		if holds(a) {
			y[g.M+j] = r.X[j]
		}
		r.X[j] -= y[g.M+j]
		terms.X[j] += math.Abs(y[g.M+j])
	}
	for k := 0; g.Soft && k < len(y); k++ {
		if w := l.weight(k); w > 0 {
			r.Y[k] += y[k] / w
			terms.Y[k] += math.Abs(y[k] / w)
		}
	}
	l.measureSizes(&l.solution)
}

// misses returns the largest residual as a share of its scale, and the largest in the units of x.
func (l *linearization) misses() (share, size float64) {
	g := &l.given
	for j, r := range l.residual.X {
		if r != 0 {
			share, size = max(share, math.Abs(r)/l.columnScale(j)), max(size, math.Abs(r)*l.units[g.M+j]/l.ratio)
		}
	}
	for k, r := range l.residual.Y {
		if r != 0 && l.weight(k) > 0 {
			share = max(share, math.Abs(r)/l.rowScale(k))
			if l.units[k] > 0 {
				size = max(size, math.Abs(r)/l.units[k])
			}
		}
	}
	return share, size
}

// curvature returns dᵀPd + dyᵀW⁻¹dy, and how much of that may be rounding. It overwrites the terms.
func (l *linearization) curvature(d *program.Point) (curvature, rounding float64) {
	g, pd, terms := &l.given, l.terms.X, l.terms.Y[:l.given.N]
	g.P.MulVecTerms(pd, terms, d.X)
	curvature, rounding = math.Abs(asm.Dot(d.X, pd)), flatness*numeric.AbsDot(d.X, terms)
	for k := 0; g.Soft && k < len(d.Y); k++ {
		if w := l.weight(k); w > 0 {
			curvature += d.Y[k] * d.Y[k] / w
		}
	}
	return curvature, rounding
}

// explainStall takes one more step. Where the equations are singular and have no solution, it runs along a direction
// in which the residual has a slope, and they have no curvature to stop it.
func (l *linearization) explainStall() error {
	g, d, moves := &l.given, &l.step, l.terms.Y
	l.solveStep()
	curvature, rounding := l.curvature(d)
	g.MulC(moves, d.X)
	curvature += math.Abs(asm.Dot(d.Y, moves))
	ofX, ofY := math.Abs(asm.Dot(d.X, l.residual.X)), math.Abs(asm.Dot(d.Y, l.residual.Y))
	length := l.sizeOf(d.X)
	switch {
	case !(max(ofX, ofY) > singularReach*curvature):
		return errIllConditioned
	case ofY > ofX:
		return errContradiction
	case curvature <= rounding+flatness*l.ratio*length*length:
		return errFlat
	}
	return errIllConditioned
}
