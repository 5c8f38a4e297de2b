package main

import (
	"slices"

	"github.com/goqp/goqp/ipm"
)

const (
	reweightings = 4    // later rounds seldom drop another row
	leastShare   = 1e-3 // of the largest weight: added to each, so that a row that has left can return
)

// noiseLevels are shares of the largest weight below which a multiplier may be only what an interior point
// leaves of a zero. Each is tried in turn, until the rows above it are proved to conflict.
var noiseLevels = [...]float64{1e-7, 1e-11, 0}

// sparsify looks for a proof with fewer rows than the best conflict has.
//
// It lets each row stretch, and solves
//
//	minimize t  subject to  lowerᵢ − cᵢt ≤ aᵢx ≤ upperᵢ + cᵢt,  and the bounds on x.
//
// The multipliers y of that problem are the proof of infeasibility with the least Σcᵢ|yᵢ|, and the vertices
// among proofs are the minimal conflicts. Solving again with cᵢ near 1/|yᵢ| makes that sum count the rows.
func (s *search) sparsify() {
	stretch := slices.Clone(s.rowSizes)
	for range reweightings {
		rows := s.leastProof(stretch)
		if len(rows) == 0 {
			return
		}
		s.tryWeightiest(rows)
		copy(stretch, s.rowSizes)
		for _, l := range rows {
			stretch[l.index] *= leastShare / (leastShare + l.weight/rows[0].weight)
		}
	}
}

// tryWeightiest tries the rows above each level of noise, with every bound, while they are fewer than the best.
func (s *search) tryWeightiest(rows []limit) {
	bestRows, _ := rowsAndBounds(s.best)
	for _, level := range noiseLevels {
		above := slices.DeleteFunc(slices.Clone(rows), func(l limit) bool { return l.weight < level*rows[0].weight })
		if len(above) >= len(bestRows) {
			return
		}
		status := s.try(append(above, everyBound(s.problem)...))
		if status == ipm.Infeasible {
			return
		}
	}
}

// leastProof solves the stretched problem, and returns the rows that its multipliers press on, the weightiest first.
// They need not conflict, since even an inaccurate answer is worth a trial.
func (s *search) leastProof(stretch []float64) []limit {
	p, n := s.problem, len(s.problem.XLower)
	var sides []limit
	var rows [][]term
	for i, row := range s.rows {
		for _, sign := range [...]float64{1, -1} {
			side := limit{isRow: true, isUpper: sign < 0, index: i}
			if side.exists(p) {
				sides = append(sides, side)
				rows = append(rows, append(slices.Clip(row), term{n, sign * stretch[i]}))
			}
		}
	}
	q := unlimited(n+1, len(rows))
	copy(q.XLower, p.XLower)
	copy(q.XUpper, p.XUpper)
	q.Q[n], q.XLower[n] = 1, 0
	for k, side := range sides {
		*limit{isRow: true, isUpper: side.isUpper, index: k}.in(q) = *side.in(p)
	}
	result := s.solve(q, rows)
	if result.Status == ipm.Stopped || !hasPoint(result.Status) {
		return nil
	}
	y := make([]float64, len(s.rows))
	for k, side := range sides {
		y[side.index] += result.Y[k]
	}
	return s.pressed(y, nil)
}
