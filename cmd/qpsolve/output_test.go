package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// manyVariables has more names than a screen has lines. Its optimum is xⱼ = 1/3.
func manyVariables() string {
	var columns, quadratic strings.Builder
	for j := range 40 {
		fmt.Fprintf(&columns, " x%d f -1 sum 1\n", j)
		fmt.Fprintf(&quadratic, " x%d x%[1]d 3\n", j)
	}
	return "ROWS\n N f\n G sum\nCOLUMNS\n" + columns.String() + "QUADOBJ\n" + quadratic.String() + "ENDATA\n"
}

func TestOutputSavesEveryDigitAndLeavesASummary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "result")
	out, _ := call{args: "-json -output " + path + " -", stdin: manyVariables()}.run(t, 0)
	a, _ := decode(t, contents(t, path))
	if len(a.X) != 40 || !near(a.RowValues, 40.0/3) || strings.Count(out, "\n") != 7 {
		t.Fatalf("saved %+v, and printed\n%s", a, out)
	}
	out, _ = call{args: "-output " + path + " -", stdin: manyVariables()}.run(t, 0)
	checkText(t, out, "status optimal\n", "\nsaved "+path+"\n")
	checkText(t, contents(t, path), "status optimal\n", "\nx39 "+strconv.FormatFloat(a.X[39], 'g', -1, 64)+" ", "\nsum 13.333333")
}

func TestOutputIsCheckedBeforeTheSolve(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.qps")
	if err := os.WriteFile(path, []byte(profit), 0o600); err != nil {
		t.Fatal(err)
	}
	for output, want := range map[string]string{path: "-output names the problem's own file", filepath.Join(path, "x"): "-output: open "} {
		out, errs := call{args: "-v -output " + output + " " + path}.run(t, 2)
		checkText(t, errs, want)
		if out != "" || contents(t, path) != profit {
			t.Errorf("-output %s printed %q, and left the problem as %q", output, out, contents(t, path))
		}
	}
}

func TestInterruptKeepsTheSummaryInViewAndLosesNoPoint(t *testing.T) {
	dir := t.TempDir()
	interrupted := call{args: "-textbook -", stdin: manyVariables(), interrupted: true, tempDir: dir}
	out, _ := interrupted.run(t, 1)
	saved, _ := filepath.Glob(filepath.Join(dir, "*"))
	if len(saved) != 1 || strings.Count(out, "\n") != 7 {
		t.Fatalf("saved %q, and printed\n%s", saved, out)
	}
	checkText(t, out, "status interrupted", "\nsaved "+saved[0]+"\n")
	checkText(t, contents(t, saved[0]), "status interrupted", "\nx0 ", "\nx39 ", "\nsum ")

	listed, unsaved := interrupted, interrupted
	listed.args, unsaved.tempDir = "-solution -textbook -", filepath.Join(dir, "missing")
	for _, c := range []call{listed, unsaved} {
		out, errs := c.run(t, 1)
		lines := strings.Split(out, "\n")
		checkText(t, out, "\nx0 ", "\nx39 ")
		checkText(t, strings.Join(lines[len(lines)-6:], "\n"), "status interrupted")
		if strings.Contains(errs, "could not be saved") != (c == unsaved) {
			t.Errorf("%s: got the warning %q", c.args, errs)
		}
	}
}

func TestAResultThatCannotBeSavedIsPrinted(t *testing.T) {
	o, err := parseOptions([]string{"-"})
	if err != nil {
		t.Fatal(err)
	}
	result := solved(t, profit, o)
	readOnly, err := os.Open(portfolio)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = result.deliver(o, console{out: &out}, readOnly)
	checkText(t, fmt.Sprint(err), "could not be saved")
	checkText(t, out.String(), "\nx 2 0 +Inf 0\n")
}
