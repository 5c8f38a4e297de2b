package qps_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

var inf = math.Inf(1)

// clean is the file that the tests vary. The numbers of its lines matter to them.
const clean = `NAME sample
ROWS
 N cost
 L cap
 G need
 E mix
COLUMNS
 x cost 1.5 cap 2
 x need 1
 y cost -2 need 3
 y mix 1
 z cap 1000 mix -1
RHS
 rhs cost 7 cap 10
 rhs need 1 mix 0.25
RANGES
 rng cap 4
BOUNDS
 UP bnd x 5
 LO bnd y -1
 FR bnd z
QUADOBJ
 x x 4
 x y 1
 y y 2
ENDATA
`

// fixed is clean in fixed columns.
const fixed = `NAME          sample
ROWS
 N  cost
 L  cap
 G  need
 E  mix
COLUMNS
    x         cost               1.5   cap                 2.
    x         need                1.
    y         cost               -2.   need                3.
    y         mix                 1.
    z         cap              1000.   mix                -1.
RHS
    rhs       cost                7.   cap                10.
    rhs       need                1.   mix                .25
RANGES
    rng       cap                 4.
BOUNDS
 UP bnd       x                   5.
 LO bnd       y                  -1.
 FR bnd       z
QUADOBJ
    x         x                   4.
    x         y                   1.
    y         y                   2.
ENDATA
`

// cleanModel is what clean means, worked out from the format's rules.
func cleanModel() *qps.Model {
	return &qps.Model{
		Name: "sample", ObjectiveName: "cost", RowNames: []string{"cap", "need", "mix"}, ColumnNames: []string{"x", "y", "z"},
		Problem: ipm.Problem{
			P:      mat.New(3, 3, []float64{4, 1, 0, 1, 2, 0, 0, 0, 0}),
			Q:      []float64{1.5, -2, 0},
			Offset: -7,
			A:      mat.New(3, 3, []float64{2, 0, 1000, 1, 3, 0, 0, 1, -1}),
			Lower:  []float64{6, 1, 0.25}, Upper: []float64{10, inf, 0.25},
			XLower: []float64{0, -1, -inf}, XUpper: []float64{5, inf, inf},
		},
	}
}

// edit replaces each old text by the new one after it. It panics if that would leave a test untested.
func edit(file string, oldNew ...string) string {
	for ; len(oldNew) > 0; oldNew = oldNew[2:] {
		if !strings.Contains(file, oldNew[0]) {
			panic("the file has no " + oldNew[0])
		}
		file = strings.ReplaceAll(file, oldNew[0], oldNew[1])
	}
	return file
}

// numbered gives each line a sequence number in columns 73 to 80.
func numbered(file string) string {
	var cards strings.Builder
	for i, line := range strings.Split(strings.TrimSuffix(file, "\n"), "\n") {
		fmt.Fprintf(&cards, "%-72s%08d\n", line, 10*(i+1))
	}
	return cards.String()
}

func gzipped(file string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(file))
	w.Close()
	return out.String()
}

func inUTF16(order binary.AppendByteOrder, file string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(file)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func mustRead(t *testing.T, file string) *qps.Model {
	t.Helper()
	m, err := qps.Read(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// checkModel compares to the bit: %v prints each float64, and each sign of zero, differently.
func checkModel(t *testing.T, got, want *qps.Model) {
	t.Helper()
	if g, w := fmt.Sprintf("%+v", *got), fmt.Sprintf("%+v", *want); g != w {
		t.Errorf("got\n%s\nwant\n%s", g, w)
	}
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error\n%v\nwant one with\n%s", err, want)
	}
}
