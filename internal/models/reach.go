package models

import (
	"math"
	"slices"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
)

const (
	spare            = 12 // a solver that rounds differently from the plain solve must have room to pass too
	refinementPasses = 3  // as many as a solver would think of
)

// proofWithinReach reports whether the exact proof of infeasibility survives rounding to float64,
// and shows a contradiction that a user could read in the limits.
func proofWithinReach(p *ipm.Problem, exact *reference.Solution) bool {
	var support qptest.Sum
	lower, upper := slices.Concat(p.Lower, p.XLower), slices.Concat(p.Upper, p.XUpper)
	for k, multiplier := range slices.Concat(exact.Y, exact.Z) {
		if multiplier > 0 {
			support.AddProduct(multiplier, upper[k])
		} else {
			support.AddProduct(multiplier, lower[k])
		}
	}
	if -support.Value() < readable*support.Bulk() {
		return false
	}
	r := &ipm.Result{Status: ipm.Infeasible, X: exact.X, Y: exact.Y, Z: exact.Z}
	return qptest.Check(p, qptest.Truth{}, ipm.DefaultSettings(), r, ipm.Infeasible).Outcome == qptest.Passed
}

// optimumWithinReach reports whether a plain float64 solve on the exact working set meets the distance and
// the tolerances with room to spare. Where x is not unique, the rounded exact answer stands in for that solve.
func optimumWithinReach(p *ipm.Problem, exact *reference.Solution, answer Answer) bool {
	r := &ipm.Result{Status: ipm.Optimal, X: exact.X, Y: exact.Y, Z: exact.Z}
	if answer.Within != nil {
		r.X, r.Y, r.Z = solveOnWorkingSet(p, exact)
	}
	r.Measures = qptest.Measure(p, r.X, r.Y, r.Z)
	strict := ipm.DefaultSettings()
	strict.AbsTol /= spare
	strict.RelTol /= spare
	multiple, _ := answer.distance(p, r)
	return spare*multiple <= 1 && qptest.Check(p, qptest.Truth{}, strict, r, nil).Outcome == qptest.Passed
}

// solveOnWorkingSet solves the KKT system of the variables off their bounds and the active rows.
func solveOnWorkingSet(p *ipm.Problem, exact *reference.Solution) (x, y, z []float64) {
	n, m := qptest.Size(p)
	full := zeroMatrix(n+m, n+m)
	rhs, point := make([]float64, n+m), make([]float64, n+m)
	var unknowns []int
	for j, side := range exact.ActiveBounds {
		copy(full[j], p.P.Row(j))
		rhs[j] = -p.Q[j]
		if side == 0 {
			unknowns = append(unknowns, j)
		} else {
			point[j] = exact.X[j]
		}
	}
	for i, side := range exact.ActiveRows {
		for j, entry := range p.A.Row(i) {
			full[n+i][j], full[j][n+i] = entry, entry
		}
		if side == 0 {
			continue
		}
		unknowns, rhs[n+i] = append(unknowns, n+i), p.Lower[i]
		if side > 0 {
			rhs[n+i] = p.Upper[i]
		}
	}

	var system [][]float64
	for _, k := range unknowns {
		system = append(system, pick(full[k], unknowns))
	}
	factors := factorBalanced(system)
	for range 1 + refinementPasses {
		residual := combined(rhs, -1, times(full, point))
		for k, change := range factors.solve(pick(residual, unknowns)) {
			point[unknowns[k]] += change
		}
	}

	x, y = point[:n], point[n:]
	keepSigns(y, exact.ActiveRows, p.Lower, p.Upper)
	z = combined(rhs, -1, times(full, point))[:n]
	keepSigns(z, exact.ActiveBounds, p.XLower, p.XUpper)
	return x, y, z
}

// keepSigns zeroes each multiplier that does not press on an active limit.
func keepSigns(multipliers []float64, sides []int, lower, upper []float64) {
	for k, side := range sides {
		wrongSign := math.Signbit(multipliers[k]) != (side < 0)
		if side == 0 || wrongSign && lower[k] != upper[k] {
			multipliers[k] = 0
		}
	}
}

func pick(v []float64, from []int) []float64 {
	picked := make([]float64, len(from))
	for k, i := range from {
		picked[k] = v[i]
	}
	return picked
}
