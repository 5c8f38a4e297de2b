package project

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	// With these imports, a change to the library discards the cached results of these tests.
	_ "github.com/goqp/goqp/chol"
	_ "github.com/goqp/goqp/ipm/mpc"
	_ "github.com/goqp/goqp/qps"
)

const (
	module = "github.com/goqp/goqp"
	root   = "../.."
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// goList runs go list in the module's root.
func goList(t *testing.T, args ...string) (string, error) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	command := exec.Command("go", append([]string{"list"}, args...)...)
	command.Dir, command.Stderr = root, os.Stderr
	out, err := command.Output()
	return strings.TrimSpace(string(out)), err
}

// compiled returns an importer of packages as the go command builds them.
func compiled(t *testing.T, files *token.FileSet) types.Importer {
	return importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) {
		export, err := goList(t, "-export", "-f", "{{.Export}}", path)
		if err != nil {
			return nil, err
		}
		return os.Open(export)
	})
}
