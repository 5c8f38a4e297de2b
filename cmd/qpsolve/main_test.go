package main

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

const (
	portfolio  = "../../examples/portfolio.qps"
	infeasible = "../../examples/infeasible.qps"

	// maximize 5 + 6x − x² − y with x ≤ 2 as a row: x = 2 and y = 0 give 13.
	// A unit more of the row's limit gains 6 − 2x = 2, and of y's lower bound loses 1.
	profit = "NAME profit\nOBJSENSE MAX\nROWS\n N f\n L cap\nCOLUMNS\n x f 6 cap 1\n y f -1\nRHS\n b f -5 cap 2\nQUADOBJ\n x x -2\nENDATA\n"

	noRows    = "ROWS\n N f\nCOLUMNS\n x f -2\nQUADOBJ\n x x 1\nENDATA\n"
	unbounded = "ROWS\n N f\nCOLUMNS\n x f -2\nENDATA\n"
	nonconvex = "ROWS\n N f\nCOLUMNS\n x f 1\nQUADOBJ\n x x -1\nENDATA\n"
)

// A call runs the command with no process.
type call struct {
	args, stdin, tempDir string
	interrupted          bool
}

func (c call) run(t *testing.T, wantExit int) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	catch := func() (context.Context, func()) {
		ctx, cancel := context.WithCancel(context.Background())
		if c.interrupted {
			cancel()
		}
		return ctx, cancel
	}
	if exit := run(strings.Fields(c.args), console{in: strings.NewReader(c.stdin), out: &out, err: &errs, tempDir: c.tempDir, catchInterrupt: catch}); exit != wantExit {
		t.Fatalf("qpsolve %s: exit status %d, want %d\n%s%s", c.args, exit, wantExit, &out, &errs)
	}
	return out.String(), errs.String()
}

type answer struct {
	Status, Kernel  string
	Storage, Method string
	Interrupted     bool
	Iterations      int
	Objective       float64
	X, Y, Z         []float64
	Columns         []string `json:"column_names"`
	Rows            []string `json:"row_names"`
	Warnings        []string
	RowValues       []float64 `json:"row_values"`
	Conflict        conflictReport
}

// decode returns the one JSON object in text, and the sorted names of its fields.
func decode(t *testing.T, text string) (a answer, fields []string) {
	t.Helper()
	var raw map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &a) != nil || json.Unmarshal([]byte(text), &raw) != nil {
		t.Fatalf("not one JSON object:\n%s", text)
	}
	for field := range raw {
		fields = append(fields, field)
	}
	slices.Sort(fields)
	return a, fields
}

func near(got []float64, want ...float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 })
}

// checkText looks for each of want in text, with any run of spaces taken as one.
func checkText(t *testing.T, text string, want ...string) {
	t.Helper()
	squeezed := regexp.MustCompile(" +").ReplaceAllString(text, " ")
	for _, w := range want {
		if !strings.Contains(squeezed, w) {
			t.Errorf("no %q in\n%s", w, text)
		}
	}
}

func TestPortfolioSolvesOnEveryKernelSet(t *testing.T) {
	// With the other assets at their limits, em_stock e and gold g set the factor exposures
	// u = 1 + 5e − g and w = 2e + 3g. Cash earns 2, so 5u + 2w = 9 − 2 and −u + 3w = 2.5 − 2.
	const e, g = 37.0 / 578, 83.0 / 578
	defer asm.Use(asm.Active())
	for _, kernel := range asm.Available() {
		out, _ := call{args: "-json -kernel " + kernel + " " + portfolio}.run(t, 0)
		if a, _ := decode(t, out); a.Kernel != kernel || !near(a.X, 0.25, 0, e, 0, 0.2, 0, 0, g, 0, 0.55-e-g) {
			t.Errorf("%s: got %s", kernel, out)
		}
	}
}

func TestMaximizationIsReportedInItsOwnSense(t *testing.T) {
	out, _ := call{args: "-json -", stdin: profit}.run(t, 0)
	a, _ := decode(t, out)
	if !near(slices.Concat([]float64{a.Objective}, a.X, a.Y, a.Z), 13, 2, 0, 2, 0, -1) ||
		!slices.Equal(a.Columns, []string{"x", "y"}) || !slices.Equal(a.Rows, []string{"cap"}) {
		t.Errorf("got %s", out)
	}
	out, _ = call{args: "- -solution", stdin: profit}.run(t, 0)
	checkText(t, out, "profit: maximize, 2 variables, 1 row\n", "status optimal\n", "objective 13\n", "\nx 2 0 +Inf 0\ny 0 0 +Inf -1\n", "\ncap 2 -Inf 2 2\n")
}

func TestTheFlagMaximizesAFileThatGivesNoSense(t *testing.T) {
	for _, file := range []string{profit, strings.Replace(profit, "OBJSENSE MAX\n", "", 1), strings.Replace(profit, "MAX", "MIN", 1)} {
		out, _ := call{args: "-maximize -json -", stdin: file}.run(t, 0)
		a, _ := decode(t, out)
		if !near(slices.Concat([]float64{a.Objective}, a.X, a.Y, a.Z, a.RowValues), 13, 2, 0, 2, 0, -1, 2) {
			t.Errorf("got %s for\n%s", out, file)
		}
	}
}

func TestTheOutputNamesTheMethodThatAnswered(t *testing.T) {
	for flags, want := range map[string]string{"": "active_set", "-predictor-corrector-only": "predictor_corrector"} {
		out, _ := call{args: flags + " -json -", stdin: noRows}.run(t, 0)
		if a, _ := decode(t, out); a.Method != want || !near(a.X, 2) {
			t.Errorf("%q: got %s", flags, out)
		}
		out, _ = call{args: flags + " -", stdin: noRows}.run(t, 0)
		checkText(t, out, "\nmethod "+want+", dense storage\n")
	}
}

func TestVersionNeedsNoFile(t *testing.T) {
	out, _ := call{args: "-version"}.run(t, 0)
	checkText(t, out, "qpsolve ", runtime.Version(), runtime.GOARCH+"\n")
	commit := []debug.BuildSetting{{Key: "vcs.revision", Value: "abc123"}, {Key: "vcs.modified", Value: "true"}}
	for want, info := range map[string]*debug.BuildInfo{
		"v1.2.3":       {Main: debug.Module{Version: "v1.2.3"}, Settings: commit},
		"abc123+dirty": {Main: debug.Module{Version: "(devel)"}, Settings: commit},
		"(devel)":      nil,
	} {
		if got := version(info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestJSONEscapesWhatATerminalWouldObey(t *testing.T) {
	const name = "é\u009b31m\u202e\U000e0001"
	out, _ := call{args: "-json -", stdin: strings.ReplaceAll(noRows, "x", name)}.run(t, 0)
	checkText(t, out, `["é\u009b31m\u202e\udb40\udc01"]`)
	if a, _ := decode(t, out); a.Columns[0] != name {
		t.Errorf("the name came back as %q", a.Columns[0])
	}
}

func TestJSONHasTheFieldsOfEachStatus(t *testing.T) {
	const always, point = "status iterations seconds kernel storage method column_names row_names ", "settled objective primal_residual dual_residual gap x y z row_values "
	for _, c := range []struct {
		call
		exit           int
		status, fields string
	}{
		{call{args: "-", stdin: noRows}, 0, "optimal", point},
		{call{args: "-abs 0 " + portfolio}, 0, "optimal", point},
		{call{args: "-rel 0 -v " + portfolio}, 0, "optimal", point},
		{call{args: "-textbook -", stdin: profit}, 0, "optimal", point},
		{call{args: infeasible}, 1, "infeasible", "y z conflict"},
		{call{args: "-", stdin: unbounded}, 1, "unbounded", "x"},
		{call{args: "-", stdin: nonconvex}, 1, "nonconvex", ""},
		{call{args: "-textbook -max-iter 1 -", stdin: noRows}, 1, "iteration_limit", point},
		{call{args: "-textbook " + portfolio, interrupted: true}, 1, "time_limit", point + "interrupted"},
		{call{args: "-", stdin: noRows + "bye"}, 0, "optimal", point + "warnings"},
	} {
		c.args += " -json"
		out, _ := c.run(t, c.exit)
		want := strings.Fields(always + c.fields)
		slices.Sort(want)
		if a, fields := decode(t, out); a.Status != c.status || !slices.Equal(fields, want) || strings.Contains(out, "null") {
			t.Errorf("%s: got %s\nwant %s with %v", c.args, out, c.status, want)
		}
	}
}

func TestJSONIsValidWhateverTheValues(t *testing.T) {
	o := outcome{model: &qps.SparseModel{ColumnNames: []string{"\"\\\xff", "b"}}}
	o.Status, o.Objective, o.Gap, o.X = ipm.NumericalFailure, math.NaN(), math.Inf(1), []float64{math.Inf(-1), 5e-324}
	var out strings.Builder
	if err := o.printJSON(&out); err != nil {
		t.Fatal(err)
	}
	decode(t, out.String())
	checkText(t, out.String(), `"objective":null`, `"gap":null`, `"x":[null,5e-324]`, `"y":[]`, `"row_names":[]`)
}

func TestTextForEachOutcome(t *testing.T) {
	out, errs := call{args: portfolio}.run(t, 0)
	if strings.Count(out, "\n") != 6 || errs != "" {
		t.Errorf("want six lines and no more, got\n%s%s", out, errs)
	}
	out, _ = call{args: "-v -textbook -max-iter 2 " + portfolio}.run(t, 1)
	checkText(t, out, "iter objective primal dual gap step\n 1 ", "\n 2 ", "status iteration_limit", "2 iterations")
	out, _ = call{args: "-textbook " + portfolio, interrupted: true}.run(t, 1)
	checkText(t, out, "status interrupted", "\nus_stock ", "\nbudget ")
	if !strings.Contains(out, " 1 iteration ") && !strings.Contains(out, " 0 iterations ") { // a slow start is interrupted too
		t.Errorf("it went on past the first iteration:\n%s", out)
	}
	out, _ = call{args: "-", stdin: unbounded}.run(t, 1)
	checkText(t, out, "status unbounded", "\n x +0.5\n")
	out, _ = call{args: infeasible}.run(t, 1)
	checkText(t, out, "it takes all of them:\n row order >= 100\n row north_hours <= 120\n bound south <= 30\n")
	_, errs = call{args: "-", stdin: noRows + "bye"}.run(t, 0)
	checkText(t, errs, "qpsolve: warning: standard input: line 8: the text after ENDATA is ignored\n")
}

func TestLongListsAreCutUnlessAskedFor(t *testing.T) {
	file := "ROWS\n N f\n G all\nCOLUMNS\n"
	bounds := "RHS\n all 100\nBOUNDS\n"
	for c := 'a'; c <= 't'; c++ {
		file += " " + string(c) + " all 1\n"
		bounds += " UP " + string(c) + " 1\n"
	}
	file += bounds + "ENDATA\n"
	out, _ := call{args: "-", stdin: file}.run(t, 1)
	checkText(t, out, "and 6 more: -solution lists them all")
	if out, _ = (call{args: "-solution -", stdin: file}).run(t, 1); strings.Count(out, "<= 1\n") != 20 {
		t.Errorf("want 20 bounds in\n%s", out)
	}
}

func TestProgressAppearsOnlyInALongSolveOnATerminal(t *testing.T) {
	for _, c := range []struct{ terminal, long bool }{{true, true}, {true, false}, {false, true}} {
		var screen strings.Builder
		p := newProgress(&qps.SparseModel{Maximize: true}, &options{}, console{err: &screen, terminal: c.terminal})
		p.next = p.start
		if !c.long {
			p.next = p.start.Add(time.Hour)
		}
		p.show(ipm.Progress{Iteration: 7, Measures: ipm.Measures{Objective: -2.5}})
		p.clear()
		if c.terminal && c.long {
			checkText(t, screen.String(), "iter 7: objective 2.5,", "\r \r")
		} else if screen.Len() > 0 {
			t.Errorf("%+v: got %q", c, &screen)
		}
	}
}

func TestBadCallsAndFilesExitWithTwoAndSayWhy(t *testing.T) {
	for want, c := range map[string]call{
		"name a file":                              {args: "-json"},
		`want one file, got ["a" "b"]`:             {args: "a b"},
		`want one file, got ["a" "-json"]`:         {args: "-- a -json"},
		"not defined: -fast":                       {args: "a -fast"},
		"-abs: want a finite number":               {args: "-abs NaN a"},
		"-rel: want a finite number":               {args: "-rel -1 a"},
		"cannot both be 0":                         {args: "-abs 0 -rel 0 a"},
		"-textbook stops on -abs":                  {args: "-abs 0 -textbook a"},
		"-max-iter must be at least 1":             {args: "-max-iter 0 a"},
		"-max-iter: want a whole number":           {args: "-max-iter 1.5 a"},
		"-json: want true, false or no value":      {args: "-json=yes a"},
		"-output: want the name of a file":         {args: "-output -json a"},
		"-time-limit: want a duration":             {args: "-time-limit -1 a"},
		"-max-memory: want a positive size":        {args: "-max-memory lots a"},
		"-storage: want dense, sparse or auto":     {args: "-storage csr a"},
		`-kernel: `:                                {args: "-kernel sse a"},
		"open missing.qps":                         {args: "-json missing.qps"},
		"standard input: line 1: this looks":       {args: "-json -", stdin: "Minimize\n"},
		"the line limit of 5 B: raise -max-line\n": {args: "-max-line 5 -", stdin: noRows},
		"the text limit of 5 B: raise -max-text\n": {args: "-max-text 5 -", stdin: noRows},
		"limit is 1 KiB: raise -max-memory\n":      {args: "-max-memory 1k -", stdin: noRows},
		`column "x" has crossed bounds`:            {args: "-", stdin: strings.Replace(noRows, "QUADOBJ", "BOUNDS\n LO x 2\n UP x 1\nQUADOBJ", 1)},
	} {
		out, errs := c.run(t, 2)
		checkText(t, errs, want)
		if out != "" {
			t.Errorf("%s: printed %q", c.args, out)
		}
	}
}

func TestTimeLimitTakesDurationsAndSeconds(t *testing.T) {
	for text, want := range map[string]time.Duration{"200ms": 200 * time.Millisecond, "1.5": 1500 * time.Millisecond, "1e-12": 1, "0": 0} {
		if o, err := parseOptions([]string{"-time-limit", text, "a"}); err != nil || o.settings.MaxSeconds != want.Seconds() {
			t.Errorf("%s: got %+v, %v", text, o, err)
		}
	}
}

func TestTheFormatPagesExampleHasItsStatedOptimum(t *testing.T) {
	page, err := os.ReadFile("../../docs/format.md")
	if err != nil {
		t.Fatal(err)
	}
	out, errs := call{args: "-json -", stdin: strings.Split(string(page), "```")[1]}.run(t, 0)
	if a, _ := decode(t, out); !near(append(a.X, a.Objective), 2, 0, 13) || errs != "" {
		t.Errorf("got %s%s", out, errs)
	}
}

func TestHelpAndManualDescribeEveryFlag(t *testing.T) {
	help, _ := call{args: "-h"}.run(t, 0)
	manual, err := os.ReadFile("../../docs/qpsolve.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range strings.Fields("maximize solution json output v version abs rel max-iter time-limit storage predictor-corrector-only textbook kernel max-memory max-text max-line") {
		checkText(t, strings.ReplaceAll(help, "\n", " \n"), "\n -"+name+" ")
		checkText(t, string(manual), "| `-"+name)
	}
}
