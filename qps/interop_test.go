//go:build interop

// These tests pass files both ways through CLP, GLPK and lp_solve. Run them with make interop.

package qps_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// A tool's commands read the file "in" and write "out".
type tool struct {
	name     string
	solve    string
	optimum  string // a pattern for the objective of an optimum, in what solve prints
	exports  []string
	maximize string // the flag that it needs beside OBJSENSE MAX

	readsSense, readsQuadratic bool
	negatesConstant            bool // it takes the objective's right-hand side for the constant itself
}

var tools = []tool{
	{
		name: "CLP", solve: "clp in FLAG -primalsimplex", optimum: `\nOptimal objective (\S+)`,
		exports:  []string{"clp in -presolve off -export out", "clp in -presolve off -outputformat 3 -export out"},
		maximize: "-maximize", readsSense: true, readsQuadratic: true,
	},
	{
		name: "GLPK", solve: "glpsol --freemps in --nopresol", optimum: `obj = +(\S+) +inf.*\nOPTIMAL (?:LP )?SOLUTION FOUND`,
		exports:         []string{"glpsol --freemps in --check --wmps out", "glpsol --freemps in --check --wfreemps out"},
		negatesConstant: true,
	},
	{
		name: "lp_solve", solve: "lp_solve -S3 -fmps in", optimum: `Value of objective function: (\S+)`,
		exports:    []string{"lp_solve -S1 -fmps in -wmps out", "lp_solve -S1 -fmps in -wfmps out"},
		readsSense: true, negatesConstant: true,
	},
}

// runTool runs command on input, and returns what it prints and what it writes.
func runTool(t *testing.T, command, input string) (printed, output string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in"), []byte(input), 0o600); err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(command)
	process := exec.Command(words[0], words[1:]...)
	process.Dir = dir
	log, err := process.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s\nfor\n%s", command, err, log, input)
	}
	file, _ := os.ReadFile(filepath.Join(dir, "out")) // a solve writes none
	return string(log), string(file)
}

// checkOptimum allows for the eight digits that lp_solve prints.
func checkOptimum(t *testing.T, got, want float64, evidence string) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-7*(1+math.Abs(want))) {
		t.Errorf("the optimum is %v, want %v\n%s", got, want, evidence)
	}
}

// ourOptimum solves file, and returns the objective in its own sense.
func ourOptimum(t *testing.T, file string) float64 {
	t.Helper()
	m, err := qps.Read(strings.NewReader(file))
	if err != nil {
		t.Fatalf("%v\n%s", err, file)
	}
	result, err := ipm.Solve(&m.Problem)
	if err != nil {
		t.Fatalf("%v\n%s", err, file)
	}
	if m.Maximize {
		return -result.Objective
	}
	return result.Objective
}

// A sample is a model whose optimum is known by hand, in its own sense and without its constant.
type sample struct {
	name    string
	model   *qps.Model
	optimum float64
}

func (s sample) constant() float64 {
	if s.model.Maximize {
		return -s.model.Problem.Offset
	}
	return s.model.Problem.Offset
}

// everyLimit has a variable for each kind of row and bound, which its cost pushes against that limit.
// The costs are distinct powers of two, so that no two misreadings cancel.
func everyLimit() (m *qps.Model, optimum float64) {
	limits := []struct{ lower, upper, xLower, xUpper, push, at float64 }{
		{-2.5, -2.5, -inf, inf, 1, -2.5},
		{-inf, -3, -inf, inf, 1, -3},
		{1.0 / 3, inf, -inf, inf, -1, 1.0 / 3},
		{1, 7, -inf, inf, 1, 7},
		{-9, 2, -inf, inf, -1, -9},
		{-inf, inf, 0, 4, 1, 4},
		{-inf, inf, 0, inf, -1, 0},
		{-inf, inf, -6, inf, -1, -6},
		{-inf, inf, -inf, -1.5, 1, -1.5},
		{-inf, inf, -inf, 5, 1, 5},
		{-8, inf, -inf, 5, -1, -8},
		{-inf, inf, -4, -2, -1, -4},
		{-inf, inf, 2.25, 2.25, 1, 2.25},
	}
	n := len(limits)
	p := ipm.Problem{A: mat.New(n, n, nil)}
	for j, l := range limits {
		cost := -l.push * math.Ldexp(1, j-6)
		p.A.Row(j)[j], p.Q = 1, append(p.Q, cost)
		p.Lower, p.Upper = append(p.Lower, l.lower), append(p.Upper, l.upper)
		p.XLower, p.XUpper = append(p.XLower, l.xLower), append(p.XUpper, l.xUpper)
		optimum += cost * l.at
	}
	return &qps.Model{Problem: p}, optimum
}

func samples() []sample {
	plain, optimum := everyLimit()
	constant, named, maximized := *plain, *plain, *plain
	constant.Problem.Offset = 10
	maximized.Maximize = true
	named.Name = "- two words"
	named.ColumnNames = []string{"1", "0", "a b", "*c", "$d", "+", "-", "RHS", "größe", "x[1,2]", "1e5", "MARKER", strings.Repeat("n", 300)}
	named.RowNames = named.ColumnNames
	short := ipm.Problem{Q: []float64{-1}, XLower: []float64{0}, XUpper: []float64{4}}
	// x² + xy + y² − 3x − 3y with x + y ≤ 1 is least at x = y = ½.
	quadratic := ipm.Problem{
		P: mat.New(2, 2, []float64{2, 1, 1, 2}), Q: []float64{-3, -3},
		A: mat.New(1, 2, []float64{1, 1}), Upper: []float64{1}, XLower: []float64{0, 0},
	}
	return []sample{
		{"every limit", plain, optimum},
		{"a constant", &constant, optimum},
		{"awkward names", &named, optimum},
		{"a maximization", &maximized, -optimum},
		{"short names and no rows", &qps.Model{Problem: short, ColumnNames: []string{"x"}, ObjectiveName: "o"}, -4},
		{"a quadratic", &qps.Model{Problem: quadratic}, -2.25},
	}
}

// eachPair runs check for every tool on each sample whose sections it supports, with the optimum that the tool means.
func eachPair(t *testing.T, check func(t *testing.T, tool tool, s sample, optimum float64)) {
	for _, tool := range tools {
		for _, s := range samples() {
			if s.model.Maximize && !tool.readsSense || s.model.Problem.P.Rows > 0 && !tool.readsQuadratic {
				continue
			}
			optimum := s.optimum + s.constant()
			if tool.negatesConstant {
				optimum = s.optimum - s.constant()
			}
			t.Run(tool.name+"/"+s.name, func(t *testing.T) { check(t, tool, s, optimum) })
		}
	}
}

func TestToolsSolveWhatWeWrite(t *testing.T) {
	eachPair(t, func(t *testing.T, tool tool, s sample, optimum float64) {
		flag := ""
		if s.model.Maximize {
			flag = tool.maximize
		}
		printed, _ := runTool(t, strings.Replace(tool.solve, "FLAG", flag, 1), written(t, s.model))
		match := regexp.MustCompile(tool.optimum).FindStringSubmatch(printed)
		if match == nil {
			t.Fatalf("no optimum in\n%s", printed)
		}
		got, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			t.Fatal(err)
		}
		checkOptimum(t, got, optimum, printed)
	})
}

// shortNames cuts names to a length that CLP can write. It reads longer ones, but crashes in writing them.
func shortNames(names []string) (short []string) {
	for _, name := range names {
		short = append(short, name[:min(len(name), 20)])
	}
	return short
}

func TestWeSolveWhatToolsWriteBack(t *testing.T) {
	eachPair(t, func(t *testing.T, tool tool, s sample, optimum float64) {
		if s.model.Maximize {
			return // each tool writes the sense in its own way: see the next test
		}
		model := *s.model
		model.RowNames, model.ColumnNames = shortNames(model.RowNames), shortNames(model.ColumnNames)
		for _, export := range tool.exports {
			_, file := runTool(t, export, written(t, &model))
			checkOptimum(t, ourOptimum(t, file), optimum, export+"\n"+file)
		}
	})
}

func TestWeSolveWhatToolsMakeOfTheirOwnLanguages(t *testing.T) {
	// With x + y ≤ 6, x ≤ 4 and y ≤ 5, 3x + 2y is at most 16.
	const (
		lp       = "cap: x + y <= 6; x <= 4; y <= 5;\n"
		mathProg = "var x >= 0, <= 4; var y >= 0, <= 5; minimize f: -3*x - 2*y; s.t. cap: x + y <= 6; end;\n"
		cplex    = "Minimize\n f: - 3 x - 2 y\nSubject To\n cap: x + y <= 6\nBounds\n x <= 4\n y <= 5\nEnd\n"
	)
	for _, c := range []struct {
		command, model string
		optimum        float64
		warning        string
	}{
		{"lp_solve -S1 in -wmps out", "min: 10 - 3 x - 2 y;" + lp, -6, "as lp_solve writes it"},
		{"lp_solve -S1 in -wfmps out", "min: 10 - 3 x - 2 y;" + lp, -6, "as lp_solve writes it"},
		{"lp_solve -S1 in -wmps out", "max: 10 + 3 x + 2 y;" + lp, -26, "the original was a maximization"},
		{"lp_solve -S1 in -wfmps out", "max: 10 + 3 x + 2 y;" + lp, 26, "lp_solve itself reads -10"},
		{"glpsol --check --math in --wmps out", mathProg, -16, ""},
		{"glpsol --check --math in --wfreemps out", mathProg, -16, ""},
		{"glpsol --check --lp in --wmps out", cplex, -16, ""},
	} {
		_, file := runTool(t, c.command, c.model)
		checkOptimum(t, ourOptimum(t, file), c.optimum, c.command+"\n"+file)
		warnings := strings.Join(mustRead(t, file).Warnings, "\n")
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got the warnings %q, want %q", c.command, warnings, c.warning)
		}
	}
}
