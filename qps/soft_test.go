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
func softLimits(random *rand.Rand, length int) (lower, upper []float64, penalty ipm.Penalty) {
	for range length {
		linear, quadratic := float64(random.Intn(2))*(0.1+random.Float64()), float64(random.Intn(2))*(0.1+5*random.Float64())
		centre := 0.0
		if linear+quadratic > 0 {
			centre = random.NormFloat64()
		}
		widths := [...][2]float64{{0, 0}, {-0.3, 0.2}, {-inf, 0.1}, {-0.1, inf}, {-1e20, 1e30}}[random.Intn(5)]
		lower, upper = append(lower, centre+widths[0]), append(upper, centre+widths[1])
		penalty.Linear, penalty.Quadratic = append(penalty.Linear, linear), append(penalty.Quadratic, quadratic)
	}
	return lower, upper, penalty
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
	p.Lower, p.Upper, p.Penalty = softLimits(random, m)
	p.XLower, p.XUpper, p.XPenalty = softLimits(random, n)
	return p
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
	m.Problem.Penalty.Linear = []float64{1, 2, 0}
	m.Problem.XPenalty.Quadratic = []float64{3, 0, 4} // z has no bounds to soften
	file := written(t, m)
	got := mustRead(t, file)
	columns := []string{"x", "cap_below", "z", "cap_below_2", "cap_above", long[:142] + "_below", "x_below", "x_above"}
	rows := []string{"cap", long, "mix", "x_bounds_2"}
	if !slices.Equal(got.ColumnNames, columns) || !slices.Equal(got.RowNames, rows) || got.ObjectiveName != "x_bounds" {
		t.Errorf("got\n%s", file)
	}
	sparse := mustReadSparse(t, clean)
	sparse.ObjectiveName, sparse.ColumnNames, sparse.RowNames = m.ObjectiveName, m.ColumnNames, m.RowNames
	sparse.Problem.Penalty, sparse.Problem.XPenalty = m.Problem.Penalty, m.Problem.XPenalty
	if other := writtenSparse(t, sparse); other != file {
		t.Errorf("the sparse writer gave\n%s\nand the dense one\n%s", other, file)
	}
}

func TestZeroWeightsChangeNothing(t *testing.T) {
	m := cleanModel()
	m.Problem.Penalty.Linear, m.Problem.XPenalty.Quadratic = make([]float64, 3), make([]float64, 3)
	checkModel(t, mustRead(t, written(t, m)), cleanModel())
}

func TestWriteRefusesInvalidWeightsByName(t *testing.T) {
	for want, spoil := range map[string]func(*ipm.Problem){
		"Penalty.Linear[1] is -1":                 func(p *ipm.Problem) { p.Penalty.Linear = []float64{0, -1, 0} },
		"Penalty.Quadratic[0] is NaN":             func(p *ipm.Problem) { p.Penalty.Quadratic = []float64{math.NaN(), 0, 0} },
		"XPenalty.Linear[2] is +Inf":              func(p *ipm.Problem) { p.XPenalty.Linear = []float64{0, 0, inf} },
		"XPenalty.Quadratic has length 1, want 3": func(p *ipm.Problem) { p.XPenalty.Quadratic = []float64{1} },
		"XLower[0] = 6 is above XUpper[0] = 5":    func(p *ipm.Problem) { p.XLower[0], p.XPenalty.Linear = 6, []float64{1, 0, 0} },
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
