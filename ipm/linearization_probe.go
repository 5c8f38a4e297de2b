package ipm

import (
	"cmp"

	"github.com/goqp/goqp/internal/asm"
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

// loadArbitraryForces sets r to what would move x by about the given size.
func (l *linearization) loadArbitraryForces(size float64) {
	for j, unit := range l.units[l.given.M:] {
		if !holds(l.active[l.given.M+j]) && l.kinks[l.given.M+j] != program.Equality {
			l.rhs.X[j], l.rhsTerms.X[j] = arbitrary(j)*size*l.ratio/unit, size*l.ratio/unit
		}
	}
}

// excludeFlatness returns errFlat if x is not unique on the working set.
func (l *linearization) excludeFlatness() error {
	if l.flat == untested {
		if err := l.flat.record(l.probeCurvature(), errFlat); err != nil {
			return err
		}
	}
	if l.flat == present {
		return errFlat
	}
	return nil
}

// probeCurvature solves for arbitrary forces. The solution is longest in the flattest direction.
// It may be so long that its rounding covers the forces, and then the curvature does not account for their work.
func (l *linearization) probeCurvature() error {
	l.clearRightSide()
	l.loadArbitraryForces(1)
	if err := l.refine(probeAccuracy); err != nil || l.sizeOf(l.solution.X) <= 1/probeAccuracy {
		return err
	}
	curvature, rounding := l.curvature(&l.solution)
	if curvature <= rounding || 2*curvature < asm.Dot(l.solution.X, l.rhs.X) {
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
	l.clearRightSide()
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

// excludeRankChange returns errRankChange unless the limits that depend on one another still do once A has moved.
// They do if, for each Δx that meets them to first order, they can all follow ΔA·Δx. Otherwise they soon allow fewer points, or none.
func (l *linearization) excludeRankChange(c *changes) error {
	if !l.hasKinks {
		if err := l.findDependence(&l.dependent, true); err != nil || l.dependent == absent {
			return err
		}
	}
	l.loadChange(c)
	size := 0.0
	for k, unit := range l.units {
		if unit > 0 {
			size = numeric.Max(size, l.rhsTerms.Y[k]/unit)
		}
	}
	l.loadArbitraryForces(cmp.Or(size, 1))
	if err := l.solveOnEqualities(); err != nil {
		return err
	}
	l.clearRightSide()
	for i := range c.a.Rows {
		if l.weight(i) > 0 || l.kinks[i] != 0 {
			l.rhs.Y[i], l.rhsTerms.Y[i] = l.dotWithScale(c.a.Row(i), l.solution.X, l.sizes.X)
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
