package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/twofold"
)

// A solution that meets each equation to rounding is still wrong by that times the condition.
// Where this matters, refinement goes on with residuals in twice the precision.

// wantedAccuracy is the share of its size by which Δx may be wrong. A condition of 1e7 gives it with no further work.
const wantedAccuracy = 1e-9

// isAccurate follows refine. It takes the step for the residual that is left as an estimate of the error.
// A residual that has come out as zero stands for one rounding.
func (l *linearization) isAccurate() bool {
	g, r := &l.given, &l.residual
	for j, a := range l.active[g.M:] {
		if r.X[j] == 0 && !holds(a) {
			r.X[j] = arbitrary(j) * numeric.Epsilon * l.terms.X[j]
		}
	}
	for i, a := range l.active[:g.M] {
		if r.Y[i] == 0 && a != program.Inactive {
			r.Y[i] = arbitrary(g.N+i) * numeric.Epsilon * l.terms.Y[i]
		}
	}
	l.solveStep()
	return l.sizeOf(l.step.X) <= wantedAccuracy*l.sizes.X
}

// refineCompensated follows refine, and ends once the solution is accurate.
func (l *linearization) refineCompensated() error {
	before := math.Inf(1)
	for range maxPasses {
		l.compensateResidual()
		l.solveStep()
		size := l.sizeOf(l.step.X)
		l.solution.Add(1, &l.step)
		l.evaluate()
		if share, _ := l.misses(); size <= wantedAccuracy*l.sizes.X && share <= tieShare {
			return nil
		}
		if !(leastGain*size < before) {
			break
		}
		before = size
	}
	return errIllConditioned
}

// compensateResidual computes the residual again from exact products. It overwrites the step.
func (l *linearization) compensateResidual() {
	g, x, y := &l.given, l.solution.X, l.solution.Y
	high, low := l.residual.X, l.step.X
	subtract := func(j int, a, b float64) {
		product := twofold.Product(a, b)
		sum := twofold.Sum(high[j], -product.High)
		high[j], low[j] = sum.High, low[j]+(sum.Low-product.Low)
	}
	copy(high, l.rhs.X)
	clear(low)
	for j := range g.P.Rows {
		row := g.P.Row(j)
		for k, entry := range row.Values {
			subtract(j, entry, x[row.Column(k)])
		}
	}
	for k, multiplier := range y {
		w := l.weight(k)
		if w == 0 {
			continue
		}
		l.residual.Y[k] = multiplier/w - g.Distance(k, x, l.rhs.Y[k])
		if k >= g.M {
			subtract(k-g.M, 1, multiplier)
			continue
		}
		row := g.A.Row(k)
		for i, entry := range row.Values {
			subtract(row.Column(i), entry, multiplier)
		}
	}
	for j, part := range low {
		high[j] += part
	}
}
