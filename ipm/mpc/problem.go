package mpc

import "github.com/goqp/goqp/mat"

// A Problem is a plant with its cost and limits. The controller never writes to it, and keeps no reference to it.
type Problem struct {
	Horizon  int      // N, the number of inputs that are planned
	Stage             // what holds at every stage
	Stages   []Stage  // none or N: what is given in Stages[k] takes the place of that at stage k
	Terminal Terminal // stage N; what it leaves out is as at stage N − 1

	// LastInput is u₋₁, from which the first change counts. Nil means the last plan's Input, and zeros before that.
	LastInput []float64
}

// A Stage is one step of a plant with nx states and nu inputs. A and B are required.
// Any other matrix or vector that is left out is zero.
type Stage struct {
	A, B   mat.Dense // nx×nx and nx×nu: x⁺ = Ax + Bu + Offset
	Offset []float64

	Q, R, RRate mat.Dense // the weights of x − XRef, u − URef and Δu: symmetric positive semidefinite
	S           mat.Dense // nx×nu, the cross term of x − XRef and u − URef
	XRef, URef  []float64

	// State limits x, Input u, Rate Δu, and Output the rows of Cx + Du. At stage 0 the state is
	// measured, so State does not apply there, and neither does an output whose row of D is zero.
	State, Input, Rate, Output Limits
	C, D                       mat.Dense
}

// Terminal is the stage at the end of the horizon, which has no input. With a C it has outputs of its own.
// Without one it has those of stage N − 1 whose rows of D are zero.
type Terminal struct {
	Q             mat.Dense
	XRef          []float64
	State, Output Limits
	C             mat.Dense
}

// Limits hold each entry of a vector between Lower and Upper. Nil, an infinity or a magnitude from 1e20 up is no limit.
// An entry with a positive weight is soft: passing its limit by v costs Linear·v + ½·Quadratic·v². The others are hard.
type Limits struct {
	Lower, Upper      []float64
	Linear, Quadratic []float64
}

// Diag returns a new matrix with the given diagonal.
func Diag(diagonal ...float64) mat.Dense {
	a := mat.New(len(diagonal), len(diagonal), nil)
	for i, v := range diagonal {
		a.Set(i, i, v)
	}
	return a
}

// stage returns all that holds at stage k, which is from 0 to Horizon.
func (p *Problem) stage(k int) Stage {
	s := p.Stage
	if len(p.Stages) > 0 {
		s.override(&p.Stages[min(k, p.Horizon-1)])
	}
	if k < p.Horizon {
		return s
	}
	t := &p.Terminal
	end := Stage{Q: s.Q, XRef: s.XRef, State: s.State}
	if isGiven(s.C) && !isGiven(t.C) {
		end.C, end.D, end.Output = s.C, s.D, s.Output
	}
	end.override(&Stage{Q: t.Q, XRef: t.XRef, State: t.State, C: t.C, Output: t.Output})
	return end
}

// override takes over what is given in the other stage.
func (s *Stage) override(other *Stage) {
	matrices, vectors := s.matrices(), s.vectors()
	for i, a := range other.matrices() {
		if isGiven(*a) {
			*matrices[i] = *a
		}
	}
	for i, v := range other.vectors() {
		if len(*v) > 0 {
			*vectors[i] = *v
		}
	}
}

func (s *Stage) matrices() [8]*mat.Dense {
	return [...]*mat.Dense{&s.A, &s.B, &s.Q, &s.R, &s.RRate, &s.S, &s.C, &s.D}
}

func (s *Stage) vectors() [19]*[]float64 {
	return [...]*[]float64{
		&s.Offset, &s.XRef, &s.URef,
		&s.State.Lower, &s.State.Upper, &s.State.Linear, &s.State.Quadratic,
		&s.Input.Lower, &s.Input.Upper, &s.Input.Linear, &s.Input.Quadratic,
		&s.Rate.Lower, &s.Rate.Upper, &s.Rate.Linear, &s.Rate.Quadratic,
		&s.Output.Lower, &s.Output.Upper, &s.Output.Linear, &s.Output.Quadratic,
	}
}

// outputs returns the number of rows of C and D.
func (s *Stage) outputs() int {
	if isGiven(s.C) {
		return s.C.Rows
	}
	return s.D.Rows
}

func (s *Stage) hasRate() bool { return isGiven(s.RRate) || len(s.Rate.Lower)+len(s.Rate.Upper) > 0 }

func isGiven(a mat.Dense) bool { return a.Rows != 0 || len(a.Data) > 0 }
