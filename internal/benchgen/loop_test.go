package benchgen

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/ipm"
)

// Without noise each tick starts where the one before predicted, until the first kick.
func TestChainLoopFollowsItsPredictionsUntilItIsKicked(t *testing.T) {
	const masses, states, forces = 3, 6, 2
	var misses []float64
	var before []float64
	_, err := NewChainLoop(masses, 5, 0, 1, func(p *ipm.SparseProblem) (*ipm.Result, error) {
		if before != nil {
			// With nothing but x₁ set, the second stage's rows give the motion from x₁ under no force.
			predicted := make([]float64, len(before))
			copy(predicted[forces:], before[forces:forces+states])
			miss := 0.0
			for i, v := range times(p.A, predicted)[states : 2*states] {
				miss = max(miss, math.Abs(v+p.Lower[i]))
			}
			misses = append(misses, miss)
		}
		result, err := ipm.SolveSparse(p)
		if err == nil {
			before = slices.Clone(result.X)
		}
		return result, err
	})
	if err != nil || len(misses) != 99 {
		t.Fatalf("%d ticks follow the first: %v", len(misses), err)
	}
	for k, miss := range misses {
		if tick := k + 1; (miss > 1e-6) != (tick%25 == 0) {
			t.Errorf("tick %d starts %g from the prediction", tick, miss)
		}
	}
}

func TestChainLoopStopsAtAFailedSolve(t *testing.T) {
	_, err := NewChainLoop(2, 5, Calm, 1, func(*ipm.SparseProblem) (*ipm.Result, error) { return nil, ipm.Infeasible })
	if !errors.Is(err, ipm.Infeasible) {
		t.Errorf("the error is %v", err)
	}
}
