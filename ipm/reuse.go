package ipm

import (
	"math"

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
	for j := range p.P.Rows {
		s.probeP[j] = s.probe[j]
		if diagonal := math.Abs(p.P.Data[j*(p.P.Stride+1)]); diagonal > 0 {
			s.probeP[j] /= math.Sqrt(diagonal)
		}
	}
	s.given.p.mulVec(s.lastP, s.probeP)
	return nil
}

// remembers reports whether what is known may serve for p. It compares the products of P and A
// with fixed vectors: a change that leaves every bit of those alone is within its row's rounding.
// Verification covers that much, except that a point can verify on a P that is no longer convex.
// So P's vector is in the units in which convexity is judged.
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
	if p.Rows == 0 || s.given.largestP == 0 {
		return s.given.largestP == 0 && maxAbs(p) == 0
	}
	product := s.candidate.x
	asm.MulVec(product, p.Data, p.Stride, s.probeP)
	return asm.Equal(product, s.lastP) && finite(asm.MaxAbs(product))
}

func (s *Solver) takeHint(start *Start) {
	s.hintSlack = append(s.hintSlack[:0], start.Slack...)
	if s.known.hint = start.X != nil || start.Y != nil || start.Z != nil || start.Slack != nil; s.known.hint {
		copyOrClear(s.hint.x, start.X)
		copyOrClear(s.hint.y[:s.given.m], start.Y)
		copyOrClear(s.hint.y[s.given.m:], start.Z)
	}
}
