package benchgen

import (
	"fmt"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// The standard deviations of the noise on a chain's speeds.
const (
	Calm  = 0.1 // with 6 masses, most ticks keep their active set
	Rough = 0.3 // with 6 masses, about ten bounds enter or leave it in a tick
)

const (
	loopTicks = 100
	kickEvery = 25  // ticks
	maxKick   = 0.5 // of a speed
)

// A ChainLoop is the record of a [Chain] under control in closed loop, for any solver to replay.
type ChainLoop struct {
	problem ipm.SparseProblem
	step    mat.Dense   // takes a state and forces to the next state
	limits  [][]float64 // at each tick, of the first stage's rows: minus the state that no force would lead to
}

// NewChainLoop runs 100 ticks from the start of [Chain]. Each applies the first forces of the
// optimum that solve gives, and then adds normal noise to every speed. After each 25th, every speed
// also gets a kick from −0.5 to 0.5. Noise can drive a chain past its bounds, which is an error.
func NewChainLoop(masses, steps int, noise float64, seed int64, solve func(*ipm.SparseProblem) (*ipm.Result, error)) (*ChainLoop, error) {
	c, states, forces := Chain(masses, steps, seed), 2*masses, masses-1
	l := &ChainLoop{
		problem: ipm.SparseProblem{
			P: c.P, Q: make([]float64, c.A.Cols),
			A: c.A, Lower: c.Lower, Upper: c.Upper, XLower: c.XLower, XUpper: c.XUpper,
		},
		step: chainStep(masses),
	}
	rng, limits := random(seed+1), slices.Clone(c.Lower[:states])
	for tick := range loopTicks {
		l.limits = append(l.limits, limits)
		result, err := solve(l.Problem(tick))
		if err != nil {
			return nil, fmt.Errorf("tick %d: %w", tick, err)
		}
		state := apply(l.step.View(0, states, states, forces), result.X[:forces])
		for i := range state {
			state[i] -= limits[i]
		}
		for i := masses; i < states; i++ {
			state[i] += noise * rng.NormFloat64()
			if (tick+1)%kickEvery == 0 {
				state[i] += maxKick * (2*rng.Float64() - 1)
			}
		}
		limits = negated(apply(l.step.View(0, 0, states, states), state))
	}
	return l, nil
}

// Ticks returns the length of the loop.
func (l *ChainLoop) Ticks() int { return len(l.limits) }

// Problem returns the problem of a tick. As a controller would, it overwrites the limits of
// the first stage's rows in the one problem that all calls return. It does not allocate.
func (l *ChainLoop) Problem(tick int) *ipm.SparseProblem {
	copy(l.problem.Lower, l.limits[tick])
	copy(l.problem.Upper, l.limits[tick])
	return &l.problem
}

// Condensed returns the problem of each tick with the states eliminated. They are x = Au + c,
// where c is the motion under no force, so the variables are the forces u and the rows are the states.
// The problems share P, A and the bounds, and have the objective of the sparse form.
func (l *ChainLoop) Condensed() []*ipm.Problem {
	states, forces := l.step.Rows, l.step.Cols-l.step.Rows
	steps := l.problem.A.Rows / states
	n, m := steps*forces, steps*states
	coast := func(state []float64) (motion []float64) {
		for range steps {
			motion = append(motion, state...)
			state = apply(l.step.View(0, 0, states, states), state)
		}
		return motion
	}

	response := mat.New(n, m, nil) // Aᵀ
	for j := range forces {
		unit := make([]float64, l.step.Cols)
		unit[states+j] = 1
		motion := coast(apply(l.step, unit))
		for k := range steps {
			copy(response.Row(k*forces + j)[k*states:], motion)
		}
	}
	shared := ipm.Problem{
		P: mat.New(n, n, nil), A: mat.New(m, n, nil),
		XLower: Filled(n, -chainMaxForce), XUpper: Filled(n, chainMaxForce),
	}
	for j := range n {
		copy(shared.P.Row(j), apply(response, response.Row(j)))
		shared.P.Row(j)[j] += chainEffort
		for i, v := range response.Row(j) {
			shared.A.Row(i)[j] = v
		}
	}

	problems := make([]*ipm.Problem, l.Ticks())
	for tick, limits := range l.limits {
		p, free := shared, coast(negated(limits))
		p.Q, p.Offset = apply(response, free), dot(free, free)/2
		for _, v := range free {
			p.Lower, p.Upper = append(p.Lower, -chainMaxState-v), append(p.Upper, chainMaxState-v)
		}
		problems[tick] = &p
	}
	return problems
}

// apply returns ax.
func apply(a mat.Dense, x []float64) []float64 {
	product := make([]float64, a.Rows)
	for i := range product {
		product[i] = dot(a.Row(i), x)
	}
	return product
}

func negated(x []float64) []float64 {
	minus := make([]float64, len(x))
	for i, v := range x {
		minus[i] = -v
	}
	return minus
}
