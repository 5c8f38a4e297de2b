package qps_test

import (
	"fmt"
	"math"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// softLimits returns limits of every form with penalties of every form. The hard ones all admit 0.
func softLimits(random *rand.Rand, length int) (lower, upper []float64, soft []ipm.SoftLimit) {
	for i := range length {
		sides := [...][]ipm.Side{nil, {ipm.Below}, {ipm.Above}, {ipm.BothSides}, {ipm.Above, ipm.Below}, {ipm.BothSides}}
		form, centre := random.Intn(len(sides)), 0.0
		if form >= 3 {
			centre = random.NormFloat64()
		}
		widths := [...][2]float64{{0, 0}, {-0.3, 0.2}, {-inf, 0.1}, {-0.1, inf}, {-1e20, 1e30}}[random.Intn(5)]
		lower, upper = append(lower, centre+widths[0]), append(upper, centre+widths[1])
		for _, side := range sides[form] {
			linear, quadratic := float64(random.Intn(2))*(0.1+random.Float64()), float64(random.Intn(2))*(0.1+5*random.Float64())
			soft = append(soft, ipm.SoftLimit{Index: i, Side: side, Linear: linear, Quadratic: quadratic})
		}
	}
	return lower, upper, soft
}

func softProblem(random *rand.Rand, n, m int) ipm.Problem {
	p := ipm.Problem{P: mat.New(n, n, nil), Q: make([]float64, n), A: mat.New(m, n, nil), Offset: 3}
	for j := range n {
		p.P.Set(j, j, 1+random.Float64())
		p.Q[j] = 3 * random.NormFloat64()
	}
	for k := range p.A.Data {
		p.A.Data[k] = random.NormFloat64()
	}
	p.Lower, p.Upper, p.Soft = softLimits(random, m)
	p.XLower, p.XUpper, p.XSoft = softLimits(random, n)
	return p
}

func isFree(list []ipm.SoftLimit, index int) bool {
	return slices.ContainsFunc(list, func(s ipm.SoftLimit) bool { return s.Index == index && s.Linear+s.Quadratic == 0 })
}

func TestSavedSoftLimitsHaveTheSolversOwnAnswer(t *testing.T) {
	const n, tolerance = 6, 1e-6
	random := rand.New(rand.NewSource(1))
	violations := 0
	for trial := range 60 {
		model := &qps.Model{Problem: softProblem(random, n, trial%5), Maximize: trial%2 == 1}
		before := fmt.Sprint(*model)
		saved := mustRead(t, written(t, model))
		if fmt.Sprint(*model) != before {
			t.Fatalf("trial %d: Write changed the model", trial)
		}
		want, err := ipm.Solve(&model.Problem)
		got, savedErr := ipm.Solve(&saved.Problem)
		if err != nil || savedErr != nil {
			t.Fatalf("trial %d: %v, and as saved %v", trial, err, savedErr)
		}
		check := func(what string, got, want float64) {
			if math.Abs(got-want) > tolerance {
				t.Errorf("trial %d: %s is %v, want %v", trial, what, got, want)
			}
		}
		values := map[string]float64{}
		for j, name := range saved.ColumnNames {
			values[name] = got.X[j]
		}
		check("the objective", got.Objective, want.Objective)
		for j, x := range want.X {
			check(saved.ColumnNames[j], got.X[j], x)
		}
		names := slices.Concat(saved.ColumnNames[:n], saved.RowNames)
		for k, v := range slices.Concat(want.XViolation, want.Violation) {
			if isFree(model.Problem.XSoft, k) || isFree(model.Problem.Soft, k-n) {
				continue // a slack that costs nothing may be longer than the violation
			}
			check("the violation of "+names[k], values[names[k]+"_above"]-values[names[k]+"_below"], v)
			if v != 0 {
				violations++
			}
		}
	}
	if violations < 60 {
		t.Errorf("only %d limits gave way", violations)
	}
}

func TestSlacksAreNamedForTheirLimitsAndGiveWayToTheUsersNames(t *testing.T) {
	long := strings.Repeat("n", 159)
	m := cleanModel()
	m.ObjectiveName, m.ColumnNames[1], m.RowNames[1] = "x_bounds", "cap_below", long
	m.Problem.Soft = []ipm.SoftLimit{{Index: 0, Linear: 1}, {Index: 1, Linear: 2}}
	m.Problem.XSoft = []ipm.SoftLimit{{Index: 0, Quadratic: 3}, {Index: 2, Quadratic: 4}} // z has no bounds to soften
	file := written(t, m)
	got := mustRead(t, file)
	columns := []string{"x", "cap_below", "z", "cap_below_2", "cap_above", long[:142] + "_below", "x_below", "x_above"}
	rows := []string{"cap", long, "mix", "x_bounds_2"}
	if !slices.Equal(got.ColumnNames, columns) || !slices.Equal(got.RowNames, rows) || got.ObjectiveName != "x_bounds" {
		t.Errorf("got\n%s", file)
	}
	sparse := mustReadSparse(t, clean)
	sparse.ObjectiveName, sparse.ColumnNames, sparse.RowNames = m.ObjectiveName, m.ColumnNames, m.RowNames
	sparse.Problem.Soft, sparse.Problem.XSoft = m.Problem.Soft, m.Problem.XSoft
	if other := writtenSparse(t, sparse); other != file {
		t.Errorf("the sparse writer gave\n%s\nand the dense one\n%s", other, file)
	}
}

func TestEmptyListsChangeNothing(t *testing.T) {
	m := cleanModel()
	m.Problem.Soft, m.Problem.XSoft = []ipm.SoftLimit{}, []ipm.SoftLimit{}
	checkModel(t, mustRead(t, written(t, m)), cleanModel())
}

func TestWriteRefusesInvalidWeightsByName(t *testing.T) {
	for want, spoil := range map[string]func(*ipm.Problem){
		"Soft[1].Linear is -1":                 func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{Index: 2}, {Linear: -1}} },
		"Soft[0].Quadratic is NaN":             func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{Quadratic: math.NaN()}} },
		"XSoft[0].Linear is +Inf":              func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{Linear: inf}} },
		"XSoft[0].Index is 3":                  func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{Index: 3}} },
		"XSoft[0].Side is 7":                   func(p *ipm.Problem) { p.XSoft = []ipm.SoftLimit{{Side: 7}} },
		"Soft[1] names a limit of index 0":     func(p *ipm.Problem) { p.Soft = []ipm.SoftLimit{{}, {Side: ipm.Above}} },
		"XLower[0] = 6 is above XUpper[0] = 5": func(p *ipm.Problem) { p.XLower[0], p.XSoft = 6, []ipm.SoftLimit{{Linear: 1}} },
	} {
		var file strings.Builder
		m := cleanModel()
		spoil(&m.Problem)
		checkError(t, qps.Write(&file, m), want)
		if file.Len() > 0 {
			t.Errorf("%s: wrote %q", want, file.String())
		}
	}
}
