package qps_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/goqp/goqp/qps"
)

// endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func checkTooLarge(t *testing.T, limits qps.Limits, r io.Reader, want string) {
	t.Helper()
	_, err := limits.Read(r)
	checkError(t, err, want)
	if !errors.Is(err, qps.ErrTooLarge) {
		t.Errorf("%v does not wrap ErrTooLarge", err)
	}
	var limit *qps.LimitError
	if !errors.As(err, &limit) || !strings.Contains(err.Error(), "the "+strings.ToLower(limit.Field)+" limit") {
		t.Errorf("%v comes with the LimitError %#v", err, limit)
	}
}

func TestEachLimitIsExact(t *testing.T) {
	// Memory: 8·3·(3 + 4) for the matrices, and 7·1024 + 17 for the seven names.
	exact := qps.Limits{Memory: 7353, Text: int64(len(clean)), Line: int64(len(" rhs need 1 mix 0.25"))}
	for _, limits := range []qps.Limits{exact, {Memory: math.MaxInt64, Text: math.MaxInt64, Line: math.MaxInt64}} {
		got, err := limits.Read(strings.NewReader(gzipped(clean)))
		if err != nil {
			t.Fatal(err)
		}
		checkModel(t, got, cleanModel())
	}
	checkTooLarge(t, qps.Limits{Memory: exact.Memory - 1}, strings.NewReader(clean), "line 12: too large: 3 variables and 3 rows need about 7.2 KiB")
	checkTooLarge(t, qps.Limits{Text: exact.Text - 1}, strings.NewReader(gzipped(clean)), fmt.Sprintf("longer than the text limit of %d B", len(clean)-1))
	checkTooLarge(t, qps.Limits{Line: exact.Line - 1}, strings.NewReader(clean), "line 15: too large: the line is longer than the line limit of 19 B")

	_, err := qps.Limits{Text: -1}.Read(strings.NewReader(clean))
	checkError(t, err, "a limit is negative")
}

func TestAHugeProblemIsRefusedWithItsNeedAndInLittleMemory(t *testing.T) {
	var file strings.Builder
	file.WriteString("ROWS\n N c\n L r\nCOLUMNS\n")
	for j := range 100_000 {
		fmt.Fprintf(&file, " x%d c 1\n x%[1]d r 1\n", j)
	}
	file.WriteString("QUADOBJ\n x0 x0 1\nENDATA\n")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	checkTooLarge(t, qps.Limits{}, strings.NewReader(file.String()),
		"100000 variables and 1 row need about 74.7 GiB in dense storage, and the memory limit is 1 GiB")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 32<<20 {
		t.Errorf("allocated %d bytes", used)
	}
}

func TestTooManyRowsAreCountedToTheEnd(t *testing.T) {
	checkTooLarge(t, qps.Limits{Memory: 2048}, strings.NewReader(clean), "line 4: too large: 3 variables and 3 rows need about 7.2 KiB")
	cards := numbered(edit(fixed, "    x         need", "              need"))
	checkTooLarge(t, qps.Limits{Memory: 2048}, strings.NewReader(cards), "line 4: too large: 3 variables and 3 rows need about 7.2 KiB")
}

// The text of an error costs many times what a line does, so only a line that ends the reading may make one.
func TestNoKindOfLineAllocatesMoreThanItself(t *testing.T) {
	const lines = 1000
	for _, line := range []string{
		" * x", " * x y", " *x Need 1", " *x need one", "# x cap", " *x need 1", " x need 1", " x need 1 $ note",
		"    * x       Need                1.", "    x         need                1.", "              need                1.",
	} {
		for _, start := range []string{fixed, edit(fixed, "mix", "m x"), edit(fixed, "    z  ", "    * z", "bnd       z", "bnd       x")} {
			file := edit(start, "RHS\n", "    x         cap                 2.\n"+strings.Repeat(line+"\n", lines)+"RHS\n")
			allocations := testing.AllocsPerRun(1, func() { mustRead(t, file) })
			if allocations > 1.5*lines {
				t.Errorf("%d lines of %q took %.0f allocations", lines, line, allocations)
			}
		}
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, c := range []struct{ start, repeated, want string }{
		{"", "\n", "text limit of 256 KiB"},
		{"", "* a comment\n", "text limit"},
		{"", "\x00", "line limit of 64 KiB"},
		{"ROWS\n N c\nCOLUMNS\n", " x c 1\n y c 1\n", "text limit"},
		{clean, "more\n", "text limit"},
	} {
		checkTooLarge(t, qps.Limits{Text: 256 << 10}, io.MultiReader(strings.NewReader(c.start), &endless{text: c.repeated}), c.want)
	}
}
