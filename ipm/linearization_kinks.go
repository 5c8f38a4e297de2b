package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
)

// A limit is weakly active if x lies on it with a multiplier of zero, or with one that just equals its linear penalty.
// The solution then has a kink. A slack or a multiplier counts as zero if a change in the last bits of the data could make it so.

const (
	// roundingShare is that change, as a share of each equation's scale. It is a thousand roundings, so
	// that one arbitrary change of this size is almost sure to move a number further than its error.
	roundingShare = 1e-13

	// doubtShare is what a condition of 1e10 makes of the error of a settled point. A number above it is not taken for zero.
	doubtShare = 1e-5

	// movingShare is the share of its scale from which a weakly active limit's slack, or its multiplier, counts as moving.
	// Less than that changes the derivative by about as little.
	movingShare = 1e-9
)

// A margin says what is taken for zero at one constraint: a share of the scale, plus so much of its value or its multiplier.
type margin struct{ share, value, multiplier float64 }

// classify finds the working set of the optimum, and the limits that are plainly weakly active. Those are left out of it.
func (l *linearization) classify() {
	l.findings = findings{hasOptimum: true}
	l.evaluateOptimum()
	for k := range l.active {
		a, kink := l.activityOf(k, margin{share: doubtShare})
		if kink != 0 {
			a, kink = l.activityOf(k, margin{share: roundingShare})
			l.hasKinks, l.hasDoubts = l.hasKinks || kink != 0, l.hasDoubts || kink == 0
		}
		l.active[k], l.kinks[k] = a, kink
	}
}

// settleDoubts finds the other weakly active limits, from how far the rounding of the data would move the optimum.
func (l *linearization) settleDoubts() {
	if !l.hasDoubts {
		return
	}
	g, moved := &l.given, &l.solution
	l.evaluateOptimum()
	for j := range l.rhs.X {
		l.rhs.X[j], l.rhsTerms.X[j] = arbitrary(j)*l.columnScale(j), l.columnScale(j)
	}
	for k := range l.rhs.Y {
		l.rhs.Y[k], l.rhsTerms.Y[k] = arbitrary(g.N+k)*l.rowScale(k), l.rowScale(k)
	}
	_ = l.refine(0) // dependent rows contradict each other, which only makes their multipliers the more doubtful
	l.evaluateOptimum()
	for k, kink := range l.kinks {
		if _, doubtful := l.activityOf(k, margin{share: doubtShare}); kink != 0 || doubtful == 0 {
			continue
		}
		value, multiplier := g.Distance(k, moved.X, 0), moved.Y[k]
		if _, kink = l.activityOf(k, margin{roundingShare, roundingShare * math.Abs(value), roundingShare * math.Abs(multiplier)}); kink != 0 {
			l.kinks[k], l.hasKinks, l.hasWeakMember = kink, true, l.hasWeakMember || l.weight(k) > 0
		}
	}
	l.hasDoubts = false
}

// evaluateOptimum sets the scales to those of the optimum, and the residual's Y to −Cx.
func (l *linearization) evaluateOptimum() {
	g, pt := &l.given, l.optimum()
	l.clearRightSide()
	for j, q := range g.Q {
		l.rhsTerms.X[j] = math.Abs(q)
	}
	l.multiply(pt)
	for j, z := range pt.Y[g.M:] {
		l.terms.X[j] += math.Abs(z)
	}
	l.measureSizes(pt)
	l.sizes.X = max(l.sizes.X, l.leastSize)
	l.sizeOfOptimum = l.sizes.X
}

// activityOf follows evaluateOptimum. It returns the activity of constraint k, and the limit that is weakly active.
func (l *linearization) activityOf(k int, zero margin) (a, kink program.Activity) {
	g, value, y := &l.given, -l.residual.Y[k], l.optimum().Y[k]
	above, below, near := value-g.Upper[k], g.Lower[k]-value, zero.share*l.rowScale(k)+zero.value
	switch {
	case y == 0 && above < -near && below < -near:
		return program.Inactive, 0
	case g.IsEquality(k):
		return program.Equality, 0
	case g.IsEquation(k):
		return program.Beyond(y), 0
	}
	side, past := program.AtLower, below
	if y > 0 || y == 0 && above > below {
		side, past = program.AtUpper, above
	}
	penalty, force := g.Penalty(k, float64(side)), math.Abs(y)
	weak := l.isSlight(k, force, zero)
	switch {
	case penalty.IsSoft() && past > near:
		return program.Beyond(float64(side)), 0
	case weak && g.Lower[k] != g.Upper[k]:
		return program.Inactive, side
	case penalty.IsSoft() && l.isSlight(k, force-penalty.Linear, zero):
		return program.Beyond(float64(side)), side
	case force > penalty.Linear:
		return program.Beyond(float64(side)), 0
	case weak && g.Penalty(k, -float64(side)).Linear == 0:
		return program.Equality, side
	}
	return g.ActivityFor(k, float64(side)), 0
}

// isSlight reports whether y, as the multiplier of constraint k, is within the margin for each variable that it acts on.
func (l *linearization) isSlight(k int, y float64, zero margin) bool {
	g, excess := &l.given, math.Abs(y)-zero.multiplier
	if k >= g.M {
		return excess <= zero.share*l.columnScale(k-g.M)
	}
	row := g.A.Row(k)
	for i, entry := range row.Values {
		if math.Abs(entry)*excess > zero.share*l.columnScale(row.Column(i)) {
			return false
		}
	}
	return excess <= 0 || asm.MaxAbs(row.Values) > 0 // an empty row has nothing to compare with
}

// checkKinks follows refine. It reports an equality outside the working set that the solution does not meet,
// or a weakly active limit whose slack or multiplier moves.
func (l *linearization) checkKinks() (err error) {
	for k := 0; (l.hasKinks || l.hasOutside) && k < len(l.kinks); k++ {
		switch {
		case l.kinks[k] == 0:
		case l.weight(k) > 0:
			if !l.isSlight(k, l.solution.Y[k], margin{share: movingShare}) {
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
