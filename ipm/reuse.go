package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// knowledge says what a solver can reuse while P and A stay the same.
type knowledge struct {
	valid    bool // P and A have been checked, and lastP and lastA record them
	tried    bool // P has been tried for the active-set method
	factored bool // and its factor is in place
	definite bool // with no pivot near its rounding

	convexity convexity // of the scaled program in the pool
	pool      poolUse
	hint      bool // the hint holds a guess
}

// A poolUse says what the solver's pool holds.
type poolUse int

const (
	poolFree    poolUse = iota
	poolWorkset         // the working set of the active-set method
	poolScaled          // the scaled matrices, their structure and their factors
)

// learn checks the entries of P and A and, if they are valid, makes p the problem in hand.
func (s *Solver) learn(p *Problem) error {
	largestP, err := validateEntries("P", p.P)
	if err != nil {
		return err
	}
	largestA, err := validateEntries("A", p.A)
	if err != nil {
		return err
	}
	if err := validateSymmetry(p.P); err != nil {
		return err
	}
	s.known = knowledge{valid: true}
	s.given.largestP, s.given.largestA = largestP, largestA
	s.given.load(p)
	s.given.a.mulVec(s.lastA, s.probe)
	if n := p.P.Rows; p.P.Stride == n {
		copy(s.lastP.Data, p.P.Data[:n*n])
	} else {
		for i := range n {
			copy(s.lastP.Row(i), p.P.Row(i))
		}
	}
	return nil
}

// remembers reports whether what is known may serve for p. P is compared bit for bit, since a
// point can verify on a P that is no longer convex. Verification covers A, so its product with a
// fixed vector will do: a change that leaves every bit of that alone is within its row's rounding.
func (s *Solver) remembers(p *Problem) bool {
	if !s.known.valid {
		return false
	}
	product := s.candidate.y[:s.given.m]
	asm.MulVec(product, p.A.Data, p.A.Stride, s.probe)
	return asm.Equal(product, s.lastA) && s.sameP(p.P)
}

// fillProbe sets v to numbers from 1 to 2 with no simple relation among them.
func fillProbe(v []float64) {
	for j := range v {
		state := uint64(j+1) * 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
		v[j] = 1 + float64((state^state>>29)*state>>11)*epsilon
	}
}

func (s *Solver) sameP(p mat.Dense) bool {
	n := p.Rows
	switch {
	case n == 0 || s.given.largestP == 0:
		return s.given.largestP == 0 && maxAbs(p) == 0
	case p.Stride == n:
		return asm.Equal(s.lastP.Data[:n*n], p.Data[:n*n])
	}
	for i := range n {
		if !asm.Equal(s.lastP.Row(i), p.Row(i)) {
			return false
		}
	}
	return true
}

func (s *Solver) takeHint(start *Start) {
	s.hintSlack = append(s.hintSlack[:0], start.Slack...)
	if s.known.hint = start.X != nil || start.Y != nil || start.Z != nil || start.Slack != nil; s.known.hint {
		copyOrClear(s.hint.x, start.X)
		copyOrClear(s.hint.y[:s.given.m], start.Y)
		copyOrClear(s.hint.y[s.given.m:], start.Z)
	}
}
