package project

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var (
	// These go into small devices, which have no room for the heavy packages.
	// Each may import only those of the layers before its own.
	embeddedLayers = [][]string{
		{"internal/twofold", "internal/numeric", "internal/deadline"},
		{"internal/asm"},
		{"mat"},
		{"chol", "internal/arena"},
		{"internal/ordering", "internal/matvec"},
		{"internal/etree"},
		{"internal/ldl", "internal/program"},
		{"internal/scaling"},
		{"internal/kkt"},
		{"internal/convexity"},
		{"internal/verify"},
		{"internal/activeset", "internal/crossover"},
		{"ipm"},
		{"ipm/mpc"},
	}
	embedded = slices.Concat(embeddedLayers...)
	layers   = slices.Concat(embeddedLayers, [][]string{{"internal/bytesize"}, {"qps"}, {"cmd/qpsolve"}})
	heavy    = []string{"fmt", "os", "reflect", "log", "context"}
)

type source struct {
	name    string // from the module's root
	syntax  *ast.File
	imports []string
}

func (s source) dir() string { return path.Dir(s.name) }

// sources parses every file of this module but the tests, whatever its build constraints.
func sources(t *testing.T) []source {
	var all []source
	tree := os.DirFS(root)
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if entry.IsDir() {
			if _, err := fs.Stat(tree, name+"/go.mod"); err == nil || entry.Name()[0] == '.' {
				return fs.SkipDir
			}
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		s := source{name: name, syntax: syntax}
		for _, spec := range syntax.Imports {
			s.imports = append(s.imports, strings.Trim(spec.Path.Value, "\"`"))
		}
		all = append(all, s)
		return nil
	})
	if err != nil || len(all) == 0 {
		t.Fatalf("found %d source files: %v", len(all), err)
	}
	return all
}

func TestModuleRequiresNothingButGo122(t *testing.T) {
	got := strings.Fields(readFile(t, root+"/go.mod"))
	if want := []string{"module", module, "go", "1.22"}; !slices.Equal(got, want) {
		t.Errorf("go.mod says %q, want %q", got, want)
	}
}

func TestImportsPointOneWay(t *testing.T) {
	for _, s := range sources(t) {
		level := slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, s.dir()) })
		if level < 0 {
			continue
		}
		for _, imported := range s.imports {
			dir, ours := strings.CutPrefix(imported, module+"/")
			if ours && !slices.Contains(slices.Concat(layers[:level]...), dir) {
				t.Errorf("%s imports %s, which is not a layer below it", s.name, dir)
			}
		}
	}
}

func TestOnlyOneFunctionTurnsAClaimIntoAStatus(t *testing.T) {
	claims := []string{"Optimal", "Infeasible", "Unbounded"}
	for _, s := range sources(t) {
		for _, declaration := range s.syntax.Decls {
			function, isFunction := declaration.(*ast.FuncDecl)
			if s.dir() != "ipm" || !isFunction || function.Name.Name == "statusOf" || function.Name.Name == "String" {
				continue
			}
			ast.Inspect(function, func(node ast.Node) bool {
				name, isName := node.(*ast.Ident)
				if isName && slices.Contains(claims, name.Name) {
					t.Errorf("%s in %s uses the status %s", function.Name.Name, s.name, name.Name)
				}
				_, qualified := node.(*ast.SelectorExpr)
				return !qualified
			})
		}
	}
}

func TestEmbeddedPackagesNeedNothingHeavy(t *testing.T) {
	for _, s := range sources(t) {
		for _, imported := range s.imports {
			if slices.Contains(embedded, s.dir()) && slices.Contains(heavy, imported) {
				t.Errorf("%s imports %s", s.name, imported)
			}
		}
	}
	dependencies, err := goList(t, "-deps", "./mat", "./chol", "./ipm", "./ipm/mpc")
	if err != nil {
		t.Fatal(err)
	}
	for _, dependency := range strings.Fields(dependencies) {
		if slices.Contains(heavy, dependency) {
			t.Errorf("the embedded packages depend on %s", dependency)
		}
	}
}

func TestEmbeddedPackagesStartNoGoroutineAndPrintNothing(t *testing.T) {
	for _, s := range sources(t) {
		if !slices.Contains(embedded, s.dir()) {
			continue
		}
		ast.Inspect(s.syntax, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.GoStmt:
				t.Errorf("%s starts a goroutine", s.name)
			case *ast.CallExpr:
				if name, ok := node.Fun.(*ast.Ident); ok && (name.Name == "print" || name.Name == "println") {
					t.Errorf("%s calls %s", s.name, name.Name)
				}
			}
			return true
		})
	}
}

func TestUnsafeStaysInTheKernelsAndOutOfPurego(t *testing.T) {
	for _, s := range sources(t) {
		if slices.Contains(s.imports, "C") {
			t.Errorf("%s uses cgo", s.name)
		}
		if !slices.Contains(s.imports, "unsafe") {
			continue
		}
		if s.dir() != "internal/asm" {
			t.Errorf("%s imports unsafe", s.name)
		}
		for _, arch := range []string{"amd64", "arm64", "arm"} {
			context := build.Context{GOOS: "linux", GOARCH: arch, Compiler: "gc", BuildTags: []string{"purego"}}
			if built, err := context.MatchFile(filepath.Join(root, s.dir()), path.Base(s.name)); built || err != nil {
				t.Errorf("%s imports unsafe under purego on %s (error: %v)", s.name, arch, err)
			}
		}
	}
}
