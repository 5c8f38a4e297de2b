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

	// movingShare is the share of its scale from which a weakly active limit's slack, or its multiplier, counts as moving.
	// Less than that changes the derivative by about as little.
	movingShare = 1e-9

	// singularReach is the multiple of a stalled step from which its direction is taken for singular, as in the crossover.
	singularReach = 1e6

	// maxPasses reach full accuracy if each gains a digit.
	maxPasses = 16
)

// refine solves for the right-hand side from zero, with the factors as a preconditioner. It ends once each equation
// holds to rounding, or, if enough is not zero, to that in the units. If it stalls, the error tells why.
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
		case enough > 0 && size <= enough, enough == 0 && share <= verify.BackwardError:
			return nil
		case 2*size < before && pass < maxPasses:
			before = size
		case enough == 0 && share <= tieShare:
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

// misses returns the largest residual as a share of its scale, and the largest that is past rounding in the units of x.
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

// explainStall takes one more step. Where the equations are singular and have no solution, it runs along a direction
// in which the residual has a slope, and they have no curvature to stop it.
func (l *linearization) explainStall() error {
	g, d, moves := &l.given, &l.step, &l.terms
	l.solveStep()
	g.P.MulVec(moves.X, d.X)
	g.MulC(moves.Y, d.X)
	curvature, slopeOfY := math.Abs(asm.Dot(d.X, moves.X))+math.Abs(asm.Dot(d.Y, moves.Y)), 0.0
	for k, y := range d.Y {
		if w := l.weight(k); w > 0 {
			slopeOfY += y * l.residual.Y[k]
			curvature += y * y / w
		}
	}
	switch slopeOfX := math.Abs(asm.Dot(d.X, l.residual.X)); {
	case !(max(slopeOfX, math.Abs(slopeOfY)) > singularReach*curvature):
		return errIllConditioned
	case slopeOfX > math.Abs(slopeOfY):
		return errFlat
	}
	return errContradiction
}

// checkKinks follows refine. It reports an equality outside the working set that the solution does not meet,
// or a weakly active limit whose slack or multiplier moves.
func (l *linearization) checkKinks() (err error) {
	for k := 0; (l.hasKinks || l.hasOutside) && k < len(l.kinks); k++ {
		switch {
		case l.kinks[k] == 0:
		case l.weight(k) > 0:
			if !l.isSlight(k, l.solution.Y[k], movingShare) {
				err = errWeaklyActive
			}
		case math.Abs(l.residual.Y[k]) <= movingShare*l.rowScale(k):
		case l.kinks[k] == program.Equality:
			return errContradiction
		default:
			err = errWeaklyActive
		}
	}
	return err
}
