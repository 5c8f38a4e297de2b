package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Singular equations may well have a solution for the right-hand side at hand, but almost surely not for one of
// arbitrary numbers. So a probe of that kind tells whether they are singular.

// A verdict is what a probe has found, if one has been made.
type verdict int8

const (
	untested verdict = iota
	absent
	present
)

// probeAccuracy is what a probe with entries of about 1 is solved to. It is also about the chance that it misses a singular direction.
const probeAccuracy = 1e-6

// arbitrary returns a number from ±1 to ±2, with no simple relation to that of any other index.
func arbitrary(index int) float64 {
	state := uint64(index+1) * numeric.GoldenRatio
	state = (state ^ state>>29) * numeric.GoldenRatio
	state = (state ^ state>>32) * numeric.GoldenRatio
	return (1 + float64(state>>11)*numeric.Epsilon) * float64(1-2*int(state>>10&1))
}

// record keeps the verdict of a probe that ended with err, where singular is the error of what it looked for.
// It returns any other error.
func (v *verdict) record(err, singular error) error {
	switch err {
	case nil:
		*v = absent
	case singular:
		*v = present
	default:
		return errIllConditioned
	}
	return nil
}

// loadArbitraryForces sets the right-hand side to a probe that moves no limit.
func (l *linearization) loadArbitraryForces() {
	l.rhs.Clear()
	l.rhsTerms.Clear()
	for j, unit := range l.units[l.given.M:] {
		if !holds(l.active[l.given.M+j]) && l.kinks[l.given.M+j] != program.Equality {
			l.rhs.X[j], l.rhsTerms.X[j] = arbitrary(j)*l.ratio/unit, l.ratio/unit
		}
	}
}

// excludeFlatness returns errFlat if x is not unique on the working set.
func (l *linearization) excludeFlatness() error {
	if l.flat == untested {
		l.loadArbitraryForces()
		if err := l.flat.record(l.refine(probeAccuracy), errFlat); err != nil {
			return err
		}
	}
	if l.flat == present {
		return errFlat
	}
	return nil
}

// findDependence finds whether the limits that hold depend on one another. Without equalities, it
// asks only for a dependence that an inequality takes part in.
func (l *linearization) findDependence(v *verdict, equalities bool) error {
	if *v != untested {
		return nil
	}
	l.rhs.Clear()
	l.rhsTerms.Clear()
	count := 0
	for k, a := range l.active {
		if holds(a) && (equalities || !l.given.IsEquality(k)) {
			l.rhs.Y[k], l.rhsTerms.Y[k] = arbitrary(k)*l.units[k], l.units[k]
			count++
		}
	}
	switch {
	case equalities && l.hasOutside:
		*v = present
	case count == 0 || l.factors == ofDualSteps && !l.hasOutside:
		*v = absent
	case l.factors == ofCrossover:
		return v.record(l.refine(probeAccuracy), errContradiction)
	default:
		return v.record(l.solveOnEqualities(), errContradiction)
	}
	return nil
}

// solveOnEqualities is refine, with those outside the working set checked too.
func (l *linearization) solveOnEqualities() error {
	if err := l.refine(0); err != nil {
		return err
	}
	if err := l.checkKinks(); err != errWeaklyActive {
		return err
	}
	return nil
}

// excludeRankChange returns errRankChange unless the limits that depend on one another still do once A has moved by da.
// They do if, for each direction w that they allow, they can all follow da·w. Otherwise they soon allow fewer directions.
func (l *linearization) excludeRankChange(da *program.Matrix) error {
	if !l.hasKinks {
		if err := l.findDependence(&l.dependent, true); err != nil || l.dependent == absent {
			return err
		}
	}
	l.loadArbitraryForces()
	if err := l.refine(0); err != nil {
		return err
	}
	l.rhs.Clear()
	l.rhsTerms.Clear()
	noise := l.step.X
	for j, unit := range l.units[l.given.M:] {
		noise[j] = sizeShare * l.sizes.X * unit
	}
	for i := range da.Rows {
		if row := da.Row(i); l.weight(i) > 0 || l.kinks[i] != 0 {
			l.rhs.Y[i], l.rhsTerms.Y[i] = dotWithTerms(row, l.solution.X)
			l.rhsTerms.Y[i] += row.AbsDot(noise)
		}
	}
	err := l.refine(0)
	if err == nil {
		err = l.checkKinks()
	}
	if err == errContradiction {
		return errRankChange
	}
	return err
}
