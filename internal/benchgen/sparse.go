package benchgen

import (
	"math"
	"slices"

	"github.com/goqp/goqp/mat"
)

// Sparse is the problem of minimizing ½xᵀPx + Qᵀx subject to Lower ≤ Ax ≤ Upper and
// XLower ≤ x ≤ XUpper. A nil vector means zeros, or no limits.
type Sparse struct {
	P, A           mat.Sparse
	Q              []float64
	Lower, Upper   []float64
	XLower, XUpper []float64
}

const (
	chainPeriod   = 0.5 // seconds from one stage to the next
	chainMaxForce = 0.5
	chainMaxState = 4.0
	chainEffort   = 0.1 // the weight of a squared force, against 1 for a squared state
)

// Chain returns the control of at least two unit masses and springs between two walls, with an
// actuator between each pair, over some steps. The variables are u₀, x₁, u₁, x₂, …, where x holds
// the positions and then the speeds, and the rows are the dynamics. The masses start at rest, up to
// 1 from their places.
func Chain(masses, steps int, seed int64) *Sparse {
	states, forces := 2*masses, masses-1
	stage := states + forces
	step := chainStep(masses)
	onStates, onForces := step.View(0, 0, states, states), step.View(0, states, states, forces)

	s := &Sparse{Lower: make([]float64, steps*states)}
	p, a := mat.NewBuilder(steps*stage, steps*stage), mat.NewBuilder(steps*states, steps*stage)
	weights := slices.Concat(Filled(forces, chainEffort), Filled(states, 1))
	for k := range steps {
		p.AddDiagonal(k*stage, k*stage, weights)
		if k > 0 {
			a.AddDense(k*states, k*stage-states, onStates)
		}
		a.AddDense(k*states, k*stage, onForces)
		a.AddDiagonal(k*states, k*stage+forces, Filled(states, -1))
		s.XLower = append(s.XLower, slices.Concat(Filled(forces, -chainMaxForce), Filled(states, -chainMaxState))...)
		s.XUpper = append(s.XUpper, slices.Concat(Filled(forces, chainMaxForce), Filled(states, chainMaxState))...)
	}
	rng, start := random(seed), make([]float64, states)
	for i := range masses {
		start[i] = 2*rng.Float64() - 1
	}
	for i := range min(states, len(s.Lower)) {
		s.Lower[i] = -dot(onStates.Row(i), start)
	}
	s.P, s.A, s.Upper = built(p), built(a), slices.Clone(s.Lower)
	return s
}

// chainStep returns the matrix that takes a state and constant forces to the next state.
func chainStep(masses int) mat.Dense {
	// The chain's frequencies are below 2, so term k of the exponential's series is about 1/k!.
	const terms = 25
	states, forces := 2*masses, masses-1
	step := mat.New(states, states+forces, nil)
	for j := range step.Cols {
		term := make([]float64, step.Cols)
		term[j] = 1
		for k := 1; k <= terms; k++ {
			next, h := make([]float64, step.Cols), chainPeriod/float64(k)
			for i := range masses {
				step.Row(i)[j] += term[i]
				step.Row(masses + i)[j] += term[masses+i]
				push := -2 * term[i]
				if i > 0 {
					push += term[i-1] - term[states+i-1]
				}
				if i < forces {
					push += term[i+1] + term[states+i]
				}
				next[i], next[masses+i] = h*term[masses+i], h*push
			}
			term = next
		}
	}
	return step
}

// FactorModel returns a long-only portfolio whose risk is ‖Fᵀx‖² plus a specific risk for each asset.
// The variables are the holdings x and then the exposures Fᵀx. The last row is the budget.
func FactorModel(assets, factors int, seed int64) *Sparse {
	rng, n := random(seed), assets+factors
	s := &Sparse{
		Q:      make([]float64, n),
		Lower:  append(Filled(factors, 0), 1),
		Upper:  append(Filled(factors, 0), 1),
		XLower: slices.Concat(Filled(assets, 0), Filled(factors, math.Inf(-1))),
	}
	p, a := mat.NewBuilder(n, n), mat.NewBuilder(factors+1, n)
	for j := range assets {
		p.Add(j, j, 0.1+rng.Float64())
		s.Q[j] = -0.1 * rng.NormFloat64()
	}
	p.AddDiagonal(assets, assets, Filled(factors, 1))
	a.AddDense(0, 0, mat.New(factors, assets, normal(rng, factors*assets)))
	a.AddDiagonal(0, assets, Filled(factors, -1))
	a.AddDense(factors, 0, mat.New(1, assets, Filled(assets, 1)))
	s.P, s.A = built(p), built(a)
	return s
}

// Isotonic returns the least-squares fit of an ascending sequence to at least one point of a noisy ramp.
func Isotonic(points int, seed int64) *Sparse {
	s := &Sparse{Q: normal(random(seed), points), Upper: make([]float64, points-1)}
	for j := range s.Q {
		s.Q[j] = -(10*float64(j)/float64(points) + s.Q[j])
	}
	p, a := mat.NewBuilder(points, points), mat.NewBuilder(points-1, points)
	p.AddDiagonal(0, 0, Filled(points, 1))
	a.AddDiagonal(0, 0, Filled(points-1, 1))
	a.AddDiagonal(0, 1, Filled(points-1, -1))
	s.P, s.A = built(p), built(a)
	return s
}

// built panics on an entry out of range, which only a mistake in a generator can add.
func built(b *mat.Builder) mat.Sparse {
	a, err := b.Build()
	if err != nil {
		panic(err)
	}
	return a
}
