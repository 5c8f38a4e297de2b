package project

import (
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt from the code")

const apiFile = "testdata/api.txt"

// exported returns a line for each exported name of a package, with all that a caller can depend on.
func exported(pkg *types.Package) []string {
	var lines []string
	add := func(format string, args ...any) { lines = append(lines, pkg.Name()+": "+fmt.Sprintf(format, args...)) }
	text := func(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
	signature := func(f *types.Func) string { // without the parameters' names
		s := f.Type().(*types.Signature)
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			vars := make([]*types.Var, tuple.Len())
			for i := range vars {
				vars[i] = types.NewParam(token.NoPos, nil, "", tuple.At(i).Type())
			}
			return types.NewTuple(vars...)
		}
		bare := types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
		return f.Name() + strings.TrimPrefix(text(bare), "func")
	}
	describeType := func(name string, t types.Type) {
		if fields, ok := t.Underlying().(*types.Struct); ok {
			add("type %s struct", name)
			for i := range fields.NumFields() {
				if field := fields.Field(i); field.Exported() {
					add("field %s.%s %s", name, field.Name(), text(field.Type()))
				}
			}
		} else {
			add("type %s %s", name, text(t.Underlying()))
		}
		methods := types.NewMethodSet(types.NewPointer(t))
		for i := range methods.Len() {
			if method := methods.At(i).Obj().(*types.Func); method.Exported() {
				add("method (%s) %s", text(method.Type().(*types.Signature).Recv().Type()), signature(method))
			}
		}
	}

	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			add("const %s %s = %s", name, text(object.Type()), object.Val().ExactString())
		case *types.Var:
			add("var %s %s", name, text(object.Type()))
		case *types.Func:
			add("func %s", signature(object))
		case *types.TypeName:
			describeType(name, object.Type())
		}
	}
	return lines
}

func TestExportedNamesAreKept(t *testing.T) {
	var current []string
	packages := compiled(t, token.NewFileSet())
	for _, name := range []string{"mat", "chol", "ipm", "ipm/mpc", "qps"} {
		pkg, err := packages.Import(module + "/" + name)
		if err != nil {
			t.Fatal(err)
		}
		current = append(current, exported(pkg)...)
	}
	if *update {
		if err := os.WriteFile(apiFile, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	recorded := strings.Split(strings.TrimSpace(readFile(t, apiFile)), "\n")
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			t.Errorf("changed or gone: %s", line)
		}
	}
	for _, line := range current {
		if !slices.Contains(recorded, line) {
			t.Logf("new, and not guarded until go test ./internal/project -update: %s", line)
		}
	}
}
