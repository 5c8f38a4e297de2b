package mpc

import (
	"strconv"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A Plan is the outcome of a tick. It is the controller's own memory, valid until its next Step.
type Plan struct {
	Input []float64 // u₀, to apply now
	X, U  mat.Dense // a row for each stage: x₀ to x_N, and u₀ to u_(N−1)

	Violations []Limit // at an optimum, the soft limits that give way, in the order of their stages
	Conflict   []Limit // with the error [ipm.Infeasible], hard limits that cannot all hold, in the same order

	Form       Form // the one that gave the plan: Condensed or Sparse
	Iterations int  // as in [ipm.Result], over all the solves of the tick
}

// A Limit is one side of one entry of the [Limits] of a stage.
type Limit struct {
	Stage int
	Kind  Kind
	Index int
	Side  ipm.Side // Below or Above

	// Amount is positive, and in the limit's own unit. In Violations it is how far the limit gives way.
	// In Conflict it is how far the limit would have to move, if no other did, for the proof to fail.
	Amount float64
}

// String returns text such as "State.Upper[1] at stage 4".
func (l Limit) String() string {
	side := ".Upper"
	if l.Side == ipm.Below {
		side = ".Lower"
	}
	return element(l.Kind.String()+side, l.Index) + " at stage " + strconv.Itoa(l.Stage)
}

// A Kind says which of the [Limits] of a [Stage] is meant.
type Kind int

// The kinds.
const (
	State Kind = iota
	Input
	Rate
	Output
	kinds
)

// String returns the name of the field of Stage.
func (k Kind) String() string { return name(int(k), "Kind", "State", "Input", "Rate", "Output") }

// A Form is a way to state the problem to the solver. Both have the same optimum.
type Form int

// The forms. A tick that would lose digits in the condensed form is answered in the sparse one, whichever was asked for.
const (
	Auto      Form = iota // at each tick, the form that promises to be faster
	Condensed             // the states are eliminated: fast if the active limits lie in the first few stages
	Sparse                // the states are variables: the time grows with the horizon and no faster
)

// String returns "auto", "condensed" or "sparse".
func (f Form) String() string { return name(int(f), "Form", "auto", "condensed", "sparse") }

func name(i int, typeName string, names ...string) string {
	if i < 0 || i >= len(names) {
		return typeName + "(" + strconv.Itoa(i) + ")"
	}
	return names[i]
}
