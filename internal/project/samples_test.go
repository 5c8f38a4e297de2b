package project

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

// preamble is what a fragment may use without declaring it. docs/testing.md lists the same.
const preamble = `package sample
import (
	"context"; "errors"; "fmt"; "log"; "math"; "os"; "time"
	"` + module + `/chol"; "` + module + `/ipm"; "` + module + `/ipm/mpc"; "` + module + `/mat"; "` + module + `/qps"
)
var (
	n, m     int
	problem  ipm.Problem
	settings ipm.Settings
	solver   *ipm.Solver
	result   *ipm.Result
	err      error
	ctx      context.Context
)
`

// sample is a block of Go in a page.
type sample struct {
	page string
	line int // of its first line of code
	code string
}

func samplesOf(page, text string) []sample {
	var samples []sample
	inside := false
	for i, line := range strings.Split(text, "\n") {
		switch fence := strings.TrimSpace(line); {
		case fence == "```go":
			samples, inside = append(samples, sample{page: page, line: i + 2}), true
		case fence == "```":
			inside = false
		case inside:
			samples[len(samples)-1].code += line + "\n"
		}
	}
	return samples
}

// faults type-checks a sample as a whole file, or else as statements, or else as declarations.
func (s sample) faults(files *token.FileSet, packages types.Importer) (faults []error) {
	code := fmt.Sprintf("//line %s:%d\n%s", s.page, s.line, s.code)
	var syntax *ast.File
	var err error
	whole := true
	for _, text := range []string{code, preamble + "func _() error {\n" + code + "return nil\n}", preamble + code} {
		if syntax, err = parser.ParseFile(files, "", text, 0); err == nil || strings.HasPrefix(s.code, "package ") {
			break
		}
		whole = false
	}
	if err != nil {
		return []error{err}
	}
	config := types.Config{Importer: packages, GoVersion: "go1.22", Error: func(err error) {
		if unused := strings.Contains(err.Error(), "and not used"); whole || !unused {
			faults = append(faults, err)
		}
	}}
	config.Check("sample", files, []*ast.File{syntax}, nil)
	return faults
}

func TestSamplesInTheManualCompile(t *testing.T) {
	files := token.NewFileSet()
	packages := compiled(t, files)
	readme, _ := filepath.Glob(root + "/README.md")
	pages, _ := filepath.Glob(root + "/docs/*.md")
	count := 0
	for _, page := range append(readme, pages...) {
		for _, s := range samplesOf(page, readFile(t, page)) {
			count++
			for _, fault := range s.faults(files, packages) {
				t.Error(fault)
			}
		}
	}
	if count == 0 {
		t.Error("found no sample")
	}
}

func TestBrokenSamplesAreNoticed(t *testing.T) {
	files := token.NewFileSet()
	packages := compiled(t, files)
	for code, broken := range map[string]bool{
		"a := mat.New(n, n, nil)":                   false,
		"if err != nil { return err }":              false,
		"func size() int { return len(problem.Q) }": false,
		"package main\nfunc main() {}":              false,
		"a := mat.New(n, n)":                        true,
		"problem.Missing = 1":                       true,
		"for {":                                     true,
		"package main\nfunc main() { a := 1 }":      true,
		"package main\nvar _ mat.Dense":             true,
	} {
		s := samplesOf("page.md", "Text.\n```go\n"+code+"\n```\nText.")[0]
		if faults := s.faults(files, packages); (len(faults) > 0) != broken {
			t.Errorf("%q has the faults %v, want broken = %v", code, faults, broken)
		}
	}
}

func TestRecipesAreTheTestedExamples(t *testing.T) {
	examples := readFile(t, root+"/ipm/example_recipes_test.go")
	recipes := samplesOf("recipes.md", readFile(t, root+"/docs/recipes.md"))
	for _, s := range recipes {
		if !strings.Contains(examples, s.code) {
			t.Errorf("the recipe at line %d differs from its example", s.line)
		}
	}
	if len(recipes) == 0 {
		t.Error("found no recipe")
	}
}

// between returns the text from the first start to the end that follows it, with no indentation.
func between(t *testing.T, text, start, end string) string {
	t.Helper()
	_, rest, found := strings.Cut(text, start)
	inner, _, ends := strings.Cut(rest, end)
	if !found || !ends {
		t.Fatalf("found nothing from %q to %q", start, end)
	}
	return start + strings.ReplaceAll(inner, "\t", "")
}

func TestControllersInTheManualAreThoseThatRun(t *testing.T) {
	for _, c := range []struct{ page, start, end, source string }{
		{"README.md", "p := mpc.Problem{", "if err", "ipm/mpc/example_test.go"},
		{"README.md", "p := mpc.Problem{", "if err", "bench/picture/main.go"},
		{"docs/mpc.md", "for range ticks {", "```", "ipm/mpc/example_cartpole_test.go"},
	} {
		source := strings.ReplaceAll(readFile(t, root+"/"+c.source), "\t", "")
		if !strings.Contains(source, between(t, readFile(t, root+"/"+c.page), c.start, c.end)) {
			t.Errorf("the controller in %s differs from that in %s", c.page, c.source)
		}
	}
}
