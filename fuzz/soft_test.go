package fuzz_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// soften gives about half of the limits of a problem with n variables and m rows a linear penalty,
// a quadratic one, both or neither, with weights from 1e-3 to 1e8.
func soften(random *rand.Rand, p *ipm.Problem, n, m int) {
	typical := 11*random.Float64() - 3
	weight := func() float64 { return math.Pow(10, min(8, max(-3, typical+random.NormFloat64()))) }
	draw := func(count int) []ipm.SoftLimit {
		list := []ipm.SoftLimit{}
		for i := range count {
			forms := [...][]ipm.Side{{ipm.BothSides}, {ipm.BothSides}, {ipm.Below, ipm.Above}, {ipm.Below}, {ipm.Above}, nil, nil, nil, nil}
			for _, side := range forms[random.IntN(len(forms))] {
				limit, kind := ipm.SoftLimit{Index: i, Side: side}, random.IntN(10)
				if kind < 6 {
					limit.Linear = weight()
				}
				if kind >= 3 && kind < 9 {
					limit.Quadratic = weight()
				}
				list = append(list, limit)
			}
		}
		return list
	}
	p.Soft, p.XSoft = draw(m), draw(n)
}

// softAgreesWithSlacks holds an answer to that of the reference solver on the problem with hand-made slacks.
func softAgreesWithSlacks(p *ipm.Problem, exact *reference.Solution, r *ipm.Result, err error) qptest.Verdict {
	wrong := func(format string, values ...float64) qptest.Verdict {
		return qptest.Verdict{Outcome: qptest.Wrong, Reason: fmt.Sprint(format, values)}
	}
	switch {
	case r == nil:
		return qptest.Verdict{Outcome: qptest.Wrong, Reason: err.Error()}
	case r.Status >= ipm.Inaccurate:
		return qptest.Verdict{Outcome: qptest.Missed, Reason: r.Status.String()}
	case r.Status != exact.Status:
		return qptest.Verdict{Outcome: qptest.Wrong, Reason: fmt.Sprintf("%v, but known as %v", r.Status, exact.Status)}
	case err != nil:
		return qptest.Verdict{}
	}
	n, m := qptest.Size(p)
	e, size := qptest.Explicit(p), 1.0
	for _, x := range slices.Concat(exact.X, r.X) {
		size = max(size, math.Abs(x))
	}
	if size > 1e15 { // the data's last bit moves such an x by more than the limits
		return qptest.Verdict{}
	}
	if math.Abs(r.Objective-exact.Objective) > 1e-6*(size+math.Abs(exact.Objective)) {
		return wrong("objectives", r.Objective, exact.Objective)
	}
	for j := 0; exact.Unique && j < n; j++ {
		if math.Abs(r.X[j]-exact.X[j]) > 1e-7*size {
			return wrong("x", r.X[j], exact.X[j])
		}
	}
	values := append(make([]float64, m), r.X...)
	mat.MulVec(values[:m], e.A, r.X)
	lower, upper := slices.Concat(e.Lower, e.XLower), slices.Concat(e.Upper, e.XUpper)
	for k, reported := range slices.Concat(r.Violation, r.XViolation) {
		beyond := max(0, values[k]-upper[k]) + min(0, values[k]-lower[k])
		if math.Abs(reported-beyond) > 1e-9*(size+slices.Max(values)-slices.Min(values)) {
			return wrong("violations", reported, beyond)
		}
	}
	return qptest.Verdict{}
}

// solveSoft changes the weights of a generated problem twice, and returns the answers that stopped short and all answers.
func solveSoft(t *testing.T, seed uint64) (missed, total int) {
	c, random := qptest.GenerateUnitFree(seed, 12), qptest.Random(^seed)
	if c.Status == ipm.Nonconvex {
		return 0, 0
	}
	p, alone := c.Problem, ipm.DefaultSettings()
	alone.PredictorCorrectorOnly = true
	n, m := qptest.Size(p)
	soften(random, p, n, m)
	automatic, iterating := solverFor(t, p, ipm.DefaultSettings()), solverFor(t, p, alone)
	sparse, err := ipm.NewSparseSolver(qptest.Sparse(p, false), ipm.DefaultSettings())
	mustSucceed(t, err)
	resolveSparse := func(p *ipm.Problem) (*ipm.Result, error) { return sparse.Resolve(qptest.Sparse(p, false)) }
	for step := range 2 {
		exact, err := reference.Solve(qptest.WithSlacks(p))
		mustSucceed(t, err)
		for way, resolve := range []func(*ipm.Problem) (*ipm.Result, error){automatic.Resolve, iterating.Resolve, resolveSparse} {
			r, err := resolve(p)
			verdict := softAgreesWithSlacks(p, exact, r, err)
			total++
			if verdict.Outcome == qptest.Wrong {
				t.Errorf("seed %d, step %d, solver %d (%v): %v", seed, step, way, c, verdict)
			} else if verdict.Outcome == qptest.Missed {
				t.Logf("seed %d, step %d, solver %d (%v): %v for %v", seed, step, way, c, verdict, exact.Status)
				missed++
			}
		}
		soften(random, p, n, m)
	}
	return missed, total
}

func TestSoftLimitsAgreeWithHandMadeSlacks(t *testing.T) {
	count, missed, total := cmp.Or(*problems, rounds(300)), 0, 0
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		short, all := solveSoft(t, seed)
		missed, total = missed+short, total+all
	}
	t.Logf("%d of %d solves stopped short", missed, total)
	if 200*missed > total {
		t.Error("that is more than one in 200")
	}
}

func FuzzSoftLimits(f *testing.F) {
	f.Add(uint64(1))
	f.Fuzz(func(t *testing.T, seed uint64) { solveSoft(t, seed) })
}
