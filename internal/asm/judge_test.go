package asm

import (
	"math"
	"testing"
)

func TestJudgeColumnsMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n+4), func(s *space) (got, want []float64) {
			descent, terms, magnitudes := s.vector(n), s.vector(n), s.vector(n)
			x, px, q, aty, atyTerms, z := s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			var w Columns
			for j := range x {
				terms[j], atyTerms[j] = 2*math.Abs(px[j]), 2*math.Abs(aty[j])
				sum, total := px[j]+q[j]+aty[j]+z[j], terms[j]+math.Abs(q[j])+atyTerms[j]+math.Abs(z[j])
				want = append(want, -sum, total, math.Abs(x[j]))
				w.Residual, w.LargestTerms = max(w.Residual, math.Abs(sum)), max(w.LargestTerms, total)
				w.Scale = max(w.Scale, math.Abs(px[j]), math.Abs(q[j]), math.Abs(aty[j]), math.Abs(z[j]))
				w.XPx, w.Qx, w.GapTerms = w.XPx+x[j]*px[j], w.Qx+x[j]*q[j], w.GapTerms+math.Abs(x[j])*total
			}
			s.readOnly(x, px, q, aty, atyTerms, z)
			var c Columns
			c.Judge(descent, terms, magnitudes, x, px, q, aty, atyTerms, z, 1, 1)
			for j := range x {
				got = append(got, descent[j], terms[j], magnitudes[j])
			}
			return append(got, c.Residual, c.Scale, c.XPx, c.Qx, c.LargestTerms, mean(c.GapTerms, n), truth(c.Within)),
				append(want, w.Residual, w.Scale, w.XPx, w.Qx, w.LargestTerms, mean(w.GapTerms, n), 1)
		})
	})
}

func TestJudgeRowsMatchesLoop(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(n), func(s *space) (got, want []float64) {
			c, y, terms := s.vector(n), s.vector(n), s.vector(n)
			lower, upper := s.limits(n)
			var w Rows
			for k := range c {
				limit := lower[k]
				if y[k] > 0 {
					limit = upper[k]
				}
				if math.IsInf(limit, 0) || k%3 == 0 {
					y[k], limit = 0, 0
				}
				terms[k] = 2 + math.Abs(terms[k])
				w.Violation, w.Norm = max(w.Violation, lower[k]-c[k], c[k]-upper[k]), max(w.Norm, math.Abs(c[k]))
				w.Support, w.Pressing, w.LargestTerms = w.Support+y[k]*limit, w.Pressing+math.Abs(y[k]*limit), max(w.LargestTerms, terms[k])
			}
			s.readOnly(c, lower, upper, y, terms)
			var r Rows
			r.Judge(c, lower, upper, y, terms, 1)
			return []float64{r.Violation, r.Norm, r.Support, mean(r.Pressing, n), r.LargestTerms, truth(r.Within)},
				[]float64{w.Violation, w.Norm, w.Support, mean(w.Pressing, n), w.LargestTerms, 1}
		})
	})
}

// eachPlace runs body on every kernel set, with a function that returns a vector of zeros but for one entry.
func eachPlace(t *testing.T, body func(n, at int, single func(float64) []float64)) {
	forEachSet(t, func() {
		for n := 1; n <= 20; n++ {
			for at := range n {
				body(n, at, func(entry float64) []float64 {
					v := make([]float64, n)
					v[at] = entry
					return v
				})
			}
		}
	})
}

func TestOneVariableBeyondItsShareIsNoticedAnywhere(t *testing.T) {
	nan := math.NaN()
	eachPlace(t, func(n, at int, single func(float64) []float64) {
		for _, c := range []struct {
			px, terms, aty, atyTerms float64
			within                   bool
		}{
			{1, 4, 0, 0, true}, {1, 3.9, 0, 0, false}, {-1, 3.9, 0, 0, false}, {0, 1, 0, 1, true}, {0, 1, 0, 1.1, false},
			{nan, 4, 0, 0, false}, {0, 4, nan, 0, false}, {0, nan, 0, 0, false}, {0, 4, 0, nan, false},
		} {
			var found Columns
			zeros := single(0)
			found.Judge(single(0), single(c.terms), single(0), zeros, single(c.px), zeros, single(c.aty), single(c.atyTerms), zeros, 0.25, 0.5)
			if found.Within != c.within || math.IsNaN(found.Residual) != math.IsNaN(c.px+c.aty) ||
				math.IsNaN(found.LargestTerms) != math.IsNaN(c.terms+c.atyTerms) {
				t.Fatalf("%s: %+v at %d of %d: got %+v", Active(), c, at, n, found)
			}
		}
	})
}

func TestOneConstraintBeyondItsShareIsNoticedAnywhere(t *testing.T) {
	inf := math.Inf(1)
	eachPlace(t, func(n, at int, single func(float64) []float64) {
		for _, c := range []struct {
			c, upper, y float64
			within      bool
		}{
			{5, 9, 0, true}, {10, 9, 0, true}, {10.1, 9, 0, false}, {-1, 9, 0, true}, {-1.1, 9, 0, false},
			{8, 9, 1, true}, {7.9, 9, 1, false}, {10.1, 9, 1, false}, {0, 9, 1, false}, {0, inf, 1, false},
			{1, 9, -1, true}, {1.1, 9, -1, false}, {-1.1, 9, -1, false}, {9, 9, -1, false},
		} {
			var found Rows
			found.Judge(single(c.c), single(0), single(c.upper), single(c.y), single(4), 0.25)
			if found.Within != c.within {
				t.Fatalf("%s: %+v at %d of %d: got %+v", Active(), c, at, n, found)
			}
		}
		var ofC, ofY, ofTerms Rows
		zeros, bad := single(0), single(math.NaN())
		ofC.Judge(bad, zeros, zeros, zeros, zeros, 1)
		ofY.Judge(zeros, zeros, zeros, bad, zeros, 1)
		ofTerms.Judge(zeros, zeros, zeros, zeros, bad, 1)
		if !math.IsNaN(ofC.Norm) || !math.IsNaN(ofY.Support) || !math.IsNaN(ofTerms.LargestTerms) {
			t.Fatalf("%s: a NaN at %d of %d is lost: %+v, %+v, %+v", Active(), at, n, ofC, ofY, ofTerms)
		}
	})
}
