package reference

import (
	"slices"

	"github.com/goqp/goqp/ipm"
)

// Sensitivity predicts how an optimum moves with its problem's data, to first order on its working set.
// It computes in float64, since only the size of the movement is of use.
type Sensitivity struct {
	solution   *Solution
	entries    [][]float64 // the final tableau
	conditions []margin
}

// margin is a condition of the optimum, rounded.
type margin struct {
	switching
	slack float64
	falls int
}

// Sensitivity prepares predictions from an optimal solution.
func (s *Solution) Sensitivity() *Sensitivity {
	t := s.final
	prepared := &Sensitivity{solution: s}
	for k, row := range t.entries {
		prepared.entries = append(prepared.entries, roundedVector(row))
		for _, c := range t.conditions(k) {
			prepared.conditions = append(prepared.conditions, margin{c.switching, rounded(c.slack.base), c.falls})
		}
	}
	return prepared
}

// Predict returns the change of x for a nearby problem with the same equalities and the same missing limits,
// which leaves nothing implicit. The prediction holds if the working set stays optimal.
func (s *Sensitivity) Predict(nearby *ipm.Problem) (change []float64, holds bool) {
	p, t := s.solution.problem, s.solution.final
	limits := map[side][2][]float64{
		lowerSide: {slices.Concat(p.XLower, p.Lower), slices.Concat(nearby.XLower, nearby.Lower)},
		upperSide: {slices.Concat(p.XUpper, p.Upper), slices.Concat(nearby.XUpper, nearby.Upper)},
	}
	limitChange := func(k int, at side) float64 {
		if at == neither {
			return 0
		}
		return limits[at][1][k] - limits[at][0][k]
	}

	// A residual goes to the output of a quantity that is still as at the start, and else to its input.
	inputs, outputs := make([]float64, len(t.held)), make([]float64, len(t.held))
	for k, residual := range s.residuals(nearby) {
		inputs[k] = limitChange(k, t.side[k])
		if t.held[k] == (k < t.n) {
			outputs[k] = residual
		} else {
			inputs[k] += float64(t.orientation(k)) * residual
		}
	}
	for k, row := range s.entries {
		outputs[k] += row[k] * inputs[k]
		for l, entry := range row[:k] {
			outputs[k] += entry * inputs[l]
			outputs[l] += entry * inputs[k]
		}
	}

	holds = true
	for _, c := range s.conditions {
		loss := float64(c.falls) * (outputs[c.index] - limitChange(c.index, c.side))
		holds = holds && loss <= c.slack
	}
	change = outputs[:t.n]
	for j := range change {
		if t.held[j] {
			change[j] = inputs[j]
		}
	}
	return change, holds
}

// residuals returns what the change of data adds at the optimum to Px + q + Aᵀy, and then to Ax.
func (s *Sensitivity) residuals(nearby *ipm.Problem) []float64 {
	p, x, y := s.solution.problem, s.solution.X, s.solution.Y
	n := len(x)
	residuals := make([]float64, n+len(y))
	for j := range n {
		residuals[j] = nearby.Q[j] - p.Q[j]
		for k, v := range nearby.P.Row(j) {
			residuals[j] += (v - p.P.Row(j)[k]) * x[k]
		}
	}
	for i := range y {
		for j, v := range nearby.A.Row(i) {
			change := v - p.A.Row(i)[j]
			residuals[j] += change * y[i]
			residuals[n+i] += change * x[j]
		}
	}
	return residuals
}
