package fuzz_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// differentiateBits asks for derivatives between two solves, with any bits as the problem and as the change.
func differentiateBits(t *testing.T, data []byte) {
	in := tape(data)
	n, m := 1+int(in.byte()%5), int(in.byte()%6)
	p := &ipm.Problem{P: in.curvature(n), A: mat.New(m, n, in.vector(m*n))}
	in.vectors(p, n, m)
	d := &ipm.Problem{P: in.curvature(n), Q: in.optional(n), A: mat.New(m, n, in.vector(m*n)), Lower: in.optional(m), XLower: in.optional(n)}
	d.Upper, d.XUpper = d.Lower, d.XLower
	mat.MirrorLower(p.P)
	mat.MirrorLower(d.P)
	slope, kept, given := in.vector(n), qptest.Clone(d), dataOf(d)
	valid := !slices.ContainsFunc(append(slices.Concat(given[:]...), slope...), notFinite)
	for _, s := range differentiators(t, p) {
		_, ofSolve := s.resolve(p)
		rates, g := make([]float64, 2*n+m), noChange(n, m)
		for _, err := range []error{s.derivative(d, rates[:n], rates[n:n+m], rates[n+m:]), s.gradient(slope, g)} {
			if valid && err != nil && !errors.Is(err, ipm.ErrNoDerivative) {
				t.Fatalf("%s refused a valid change: %v", s.name, err)
			}
		}
		values := dataOf(g)
		if slices.ContainsFunc(append(slices.Concat(values[:]...), rates...), notFinite) || !qptest.SameProblem(d, kept) {
			t.Fatalf("%s gave the rates %v and the gradient %+v, and left the change as %+v", s.name, rates, *g, *d)
		}
		if ofSolve != nil {
			continue
		}
		r, err := s.resolve(p)
		if verdict := qptest.Check(p, qptest.Truth{}, ipm.DefaultSettings(), r, err); verdict.Outcome == qptest.Wrong {
			t.Fatalf("%s, after the derivatives: %v\nproblem %+v", s.name, verdict, *p)
		}
	}
}

func TestDerivativesOfArbitraryBitsAreFinite(t *testing.T) {
	for seed := range rounds(1000) {
		differentiateBits(t, randomTape(seed, 4<<(seed%5)))
	}
}

func FuzzDerivativeBits(f *testing.F) {
	f.Add(randomTape(0, 32))
	f.Fuzz(differentiateBits)
}
