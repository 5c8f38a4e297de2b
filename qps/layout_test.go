package qps_test

import (
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
)

const (
	twoProblems = "from here the file is one problem in fixed columns and another in free: it is read as "
	asFixed     = twoProblems + "fixed, since every record keeps to the columns"
)

func checkWarned(t *testing.T, warnings []string, want string) {
	t.Helper()
	if !slices.Contains(warnings, want) {
		t.Errorf("got the warnings %q, want one that is %q", warnings, want)
	}
}

func TestTheWholeFileSettlesTheLayout(t *testing.T) {
	// By its words, line 15 gives mix the value 9 and need 1. By its columns it gives need 1, in the set "mix 9".
	twoWays := edit(fixed, "    rhs       cost", "              cost", "rhs       need                1.   mix                .25", "mix 9     need                1.")

	got := mustRead(t, twoWays)
	checkWarned(t, got.Warnings, "line 15: "+asFixed)
	if got.Problem.Lower[2] != 0 {
		t.Errorf("in fixed columns, mix = %v", got.Problem.Lower[2])
	}

	got = mustRead(t, edit(twoWays, "    y         y                   2.", " y y 2"))
	checkWarned(t, got.Warnings, "line 15: "+twoProblems+"free, since line 25 does not keep to the columns")
	if got.Problem.Lower[2] != 9 {
		t.Errorf("with a later free line, mix = %v", got.Problem.Lower[2])
	}

	got = mustRead(t, edit(twoWays, " N  cost", " N cost"))
	if got.Problem.Lower[2] != 9 || got.Warnings != nil {
		t.Errorf("with an earlier free line, mix = %v and the warnings are %q", got.Problem.Lower[2], got.Warnings)
	}
}

func TestALaterLineCanProveTheColumnsWrong(t *testing.T) {
	// By its columns, line 12 declares "z mix -1", and the bound on z then names no column.
	file := edit(fixed, "    z         cap              1000.   mix                -1.", "    z mix -1  cap              1000.")
	checkModel(t, mustRead(t, file), cleanModel())
}

func TestNumericNamesGoByTheColumns(t *testing.T) {
	got := mustRead(t, edit(fixed, " x ", " 0 ", " z ", " 1 ", "bnd       z", "          1                    0", "bnd", "   "))
	want := cleanModel()
	want.ColumnNames, want.Warnings = []string{"0", "y", "1"}, []string{"line 21: " + asFixed}
	checkModel(t, got, want)
}

func TestAColumnMayStartWithAStarAndASpace(t *testing.T) {
	got := mustRead(t, edit(fixed, "RHS", "    * w       need                8.\nRHS"))
	checkWarned(t, got.Warnings, "line 13: "+asFixed)
	if !slices.Equal(got.ColumnNames, []string{"x", "y", "z", "* w"}) || got.Problem.A.At(1, 3) != 8 {
		t.Errorf("got %+v", got)
	}
}

func TestABlankSetNameContinuesASpareSet(t *testing.T) {
	got := mustRead(t, edit(fixed, "BOUNDS", "    other     mix                 5.\n              need                5.\nBOUNDS"))
	checkWarned(t, got.Warnings, "line 19: "+asFixed)
	got.Warnings = nil
	checkModel(t, got, cleanModel())
}

func TestEntriesMayComeInAnyOrder(t *testing.T) {
	const n = 80 // past the length at which a list gets an index
	var rows strings.Builder
	var coefficients, quadratic []string
	for i := range n {
		fmt.Fprintf(&rows, " L r%d\n", i)
		for j := range n {
			coefficients = append(coefficients, fmt.Sprintf(" x%d r%d %d\n", j, i, 1+i*n+j))
			quadratic = append(quadratic, fmt.Sprintf(" x%d x%d %d\n", j, i, 1+i*j))
		}
	}
	random := rand.New(rand.NewSource(1))
	for _, lines := range [][]string{coefficients[n:], quadratic} { // the first row declares the columns in order
		random.Shuffle(len(lines), func(a, b int) { lines[a], lines[b] = lines[b], lines[a] })
	}
	repeats := strings.ReplaceAll(strings.Join(coefficients, ""), "\n", "9\n")
	p := mustRead(t, "ROWS\n"+rows.String()+"COLUMNS\n"+strings.Join(coefficients, "")+repeats+
		"QMATRIX\n"+strings.Repeat(strings.Join(quadratic, ""), 2)+"ENDATA\n").Problem
	for i := range n {
		for j := range n {
			if p.A.At(i, j) != float64(1+i*n+j) || p.P.At(i, j) != float64(2*(1+i*j)) {
				t.Fatalf("at (%d, %d), A has %v and P has %v", i, j, p.A.At(i, j), p.P.At(i, j))
			}
		}
	}
}
