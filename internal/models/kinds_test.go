package models

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

type vector = []float64

func seeded(seed uint64) source { return source{rand.New(rand.NewPCG(seed, 0))} }

func near(got, want vector, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

func mustAnswer(t *testing.T, d *draft) Answer {
	t.Helper()
	answer, err := solveExactly(d)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func mustGenerate(t *testing.T, kind Kind, seed uint64, answers *Answers) []Model {
	t.Helper()
	sequence, err := kind.Generate(seed, answers)
	if err != nil {
		t.Fatal(err)
	}
	return sequence
}

func TestEveryKindKeepsItsPromises(t *testing.T) {
	for k, kind := range Kinds() {
		if testing.Short() && k%4 != 0 {
			continue
		}
		sequence := mustGenerate(t, kind, 1, new(Answers))
		first, again := sequence[0], mustGenerate(t, kind, 1, new(Answers))
		if strings.HasPrefix(kind.Name, "loop") != (len(sequence) > 1) || first.Call != Solve {
			t.Errorf("%s has %d steps, and starts with call %d", kind.Name, len(sequence), first.Call)
		}
		if strings.HasSuffix(kind.Name, "clash") && first.Answer.Status != ipm.Infeasible {
			t.Errorf("%s is %v", kind.Name, first.Answer.Status)
		}
		if kind.Name == "shallow-saddle" && !(first.Answer.Status == ipm.Nonconvex && first.Answer.Objective < -0.01) {
			t.Errorf("%s is %v, with the minimum %v", kind.Name, first.Answer.Status, first.Answer.Objective)
		}
		for step, m := range sequence {
			if !qptest.SameProblem(m.Problem, again[step].Problem) {
				t.Errorf("%s, step %d: one seed gives two models", kind.Name, step)
			}
			sameMatrices := slices.Equal(m.Problem.P.Data, first.Problem.P.Data) && slices.Equal(m.Problem.A.Data, first.Problem.A.Data)
			if step > 0 && (sameMatrices != (m.Call == Resolve) || qptest.SameProblem(m.Problem, first.Problem)) {
				t.Errorf("%s, step %d: the change does not suit call %d", kind.Name, step, m.Call)
			}
			if m.Answer.Status != ipm.Optimal {
				continue
			}
			verdict := m.Grade(optimum(m.Problem, m.Answer.X, m.Answer.Y, m.Answer.Z), nil)
			if verdict.Outcome != qptest.Passed {
				t.Errorf("%s, step %d: the exact answer is %v", kind.Name, step, verdict)
			}
		}
	}
}

func TestSampledPendulumFollowsHyperbolicFunctions(t *testing.T) {
	// At the rate 3/s and a growth of 2, cosh is 5/4 and sinh is 3/4.
	p := pendulum(gravity/9, 2)
	got, want := slices.Concat(p.a[0], p.a[1], p.b), vector{1.25, 0.25, 2.25, 1.25, 0.25 / 9, 0.25}
	if !near(got, want, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCondensedAndStagedControlAgree(t *testing.T) {
	const horizon, stage = 5, 5
	c := cartPoleRegulator(seeded(3), horizon, 10)
	var condensed, staged draft
	c.condensed(&condensed)
	c.staged(&staged)
	inputs, all := mustAnswer(t, &condensed).X, mustAnswer(t, &staged).X
	for k := range horizon {
		if math.Abs(inputs[k]-all[stage*k]) > 1e-9*c.inputLimit {
			t.Errorf("input %d is %v condensed and %v staged", k, inputs[k], all[stage*k])
		}
	}
}

// From rest to rest over a unit distance and time, the least snap is that of 35t⁴ − 84t⁵ + 70t⁶ − 20t⁷: ∫ snap² = 100800.
func TestSnapHasItsKnownMinimum(t *testing.T) {
	var d draft
	c := d.vector(10, -inf, inf, 1)
	chargeSnap(&d, c, 1)
	for order, end := range (vector{1, 0, 0, 0}) {
		d.equate(0, derivative(c, order, 0, 1)...)
		d.equate(end, derivative(c, order, 1, 1)...)
	}
	answer := mustAnswer(t, &d)
	if !near(answer.X, vector{0, 0, 0, 0, 35, -84, 70, -20, 0, 0}, 1e-6) || math.Abs(answer.Objective-100800/2) > 1e-3 {
		t.Errorf("the coefficients are %v, at a cost of %v", answer.X, answer.Objective)
	}
}

func TestJacobianOfARightAngle(t *testing.T) {
	// The tip is at (2, 2) and the elbow at (2, 0).
	got := slices.Concat(jacobian(vector{0, math.Pi / 2}, 2)...)
	if !near(got, vector{-2, -2, 2, 0}, 1e-15) {
		t.Errorf("got %v", got)
	}
}

func TestConditionedMatrixHasItsSingularValues(t *testing.T) {
	// For the singular values 1 and 0.01, the Gram matrix has the trace 1.0001 and the determinant 0.0001.
	var d draft
	fitByNormalEquations(&d, d.vector(2, 0, 1, 1), seeded(1).conditioned(5, 2, 100), make(vector, 5))
	g := d.problem().P.Data
	if !near(vector{g[0] + g[3], g[0]*g[3] - g[1]*g[2]}, vector{1.0001, 0.0001}, 1e-14) {
		t.Errorf("the Gram matrix is %v", g)
	}
}

func TestPoissonEndsWithItsWholeTail(t *testing.T) {
	got, want := poisson(2, 2), scaled(math.Exp(-2), vector{1, 2, math.Exp(2) - 3})
	if !near(got, want, 1e-15) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheTwoFormsOfAStockModelAreDuals(t *testing.T) {
	const top, discount = 6, 0.9
	decisions := stockDecisions(seeded(1), top)
	var shares, values draft
	shareDecisions(&shares, decisions, top, discount)
	valueStocks(&values, decisions, top, discount)
	// The shares add up to 1, and so weigh each value by (1 − discount)/(top + 1).
	got, want := mustAnswer(t, &shares).Objective, -mustAnswer(t, &values).Objective*(1-discount)/(top+1)
	if math.Abs(got-want) > 1e-12*want {
		t.Errorf("the least cost is %v, and the values give %v", got, want)
	}
}
