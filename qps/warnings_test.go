package qps_test

import (
	"testing"

	"github.com/goqp/goqp/qps"
)

func TestDoubtfulFilesAreReadWithAWarning(t *testing.T) {
	for _, c := range []struct {
		file, warning string
		change        func(*qps.Model) // from the clean model
	}{
		{edit(clean, " L cap", " N spare\n L cap", " x need 1", " x need 1 spare 9", "RANGES", " rhs spare 9\nRANGES"),
			`line 4: N row "spare" is dropped: the objective is "cost"`, nil},
		{edit(clean, "ROWS\n", "OBJNAME cost\nROWS\n N spare\n", " x need 1", " x need 1 spare 9"),
			`line 4: N row "spare" is dropped: the objective is "cost"`, nil},
		{edit(clean, "RANGES", " other cap 99\n other mix 99\nRANGES"),
			`line 16: set "other" is ignored: only the section's first set, "rhs", is used (and 1 more like it)`, nil},
		{edit(clean, "BOUNDS", " other need 99\nBOUNDS"),
			`line 18: set "other" is ignored: only the section's first set, "rng", is used`, nil},
		{edit(clean, "QUADOBJ", " UP other y 99\nQUADOBJ"),
			`line 22: set "other" is ignored: only the section's first set, "bnd", is used`, nil},
		{edit(clean, " x need 1\n", "", "RHS", " x need 1\nRHS"),
			`line 12: column "x" continues after other columns: it is read as one variable`, nil},
		{edit(clean, " x need 1", " x need 1 cap 99"),
			`line 9: column "x" has a repeated coefficient in row "cap": the first is kept`, nil},
		{edit(clean, "RANGES", " rhs cap 99\nRANGES"),
			`line 16: row "cap" has a repeated right-hand side: the first, on line 14, is kept`, nil},
		{edit(clean, "cap 4", "cap 4 cap 99"),
			`line 17: row "cap" has a repeated range: the first, on line 17, is kept`, nil},
		{edit(clean, "cap 4", "cap 4 cost 99"),
			`line 17: the range of N row "cost" is ignored`, nil},
		{edit(clean, " UP bnd x 5", " UP bnd x 99\n UP bnd x 5"),
			`line 20: column "x" has a repeated bound: this one replaces that on line 19`, nil},
		{edit(clean, " x x 4", " x x 1\n x x 3"),
			`line 24: the quadratic entry ("x", "x") is repeated: the values are added`, nil},
		{edit(clean, " x y 1", " x y 1\n y x 1"),
			`line 25: the quadratic entry ("y", "x") repeats its mirror image, though QUADOBJ takes one triangle: the two are not added`, nil},
		{edit(clean, "QUADOBJ", "QSECTION cost", " x y 1", " x y 1\n y x 1"),
			`line 25: the quadratic entry ("y", "x") repeats its mirror image, though QSECTION takes one triangle: the two are not added`, nil},
		{"*SENSE:Maximize\n" + clean,
			`line 1: a comment does not set the sense: to maximize, add OBJSENSE MAX, or give qpsolve -maximize`, nil},
		{edit(clean, "BOUNDS", "BOUNDS UP bnd y 9"),
			`line 18: the text after BOUNDS is ignored: "UP bnd y 9"`, nil},
		{edit(clean, " x need 1", " x need 1\n *w Need 1"),
			`line 10: the line is read as a comment, though it may be a mistyped record for "*w": a comment has its * in the first column`, nil},
		{edit(fixed, "RHS", "    * w       need               1,5\nRHS"),
			`line 13: the line is read as a comment, though it may be a mistyped record for "*": a comment has its * in the first column`, nil},
		{edit(fixed, "rhs  ", "*RHS*"),
			`line 14: "*RHS*" is read as a name: a comment has its * in the first column`, nil},
		{edit(clean, " x", " *x"),
			`line 8: "*x" is read as a name: a comment has its * in the first column`,
			func(m *qps.Model) { m.ColumnNames[0] = "*x" }},
		{edit(clean, " x", " 1", " z", " 0", " bnd ", " ", "FR 0", "FR 1 0"),
			`line 21: the bound is read as one on column "0" in set "1", not on column "1" with a value`,
			func(m *qps.Model) { m.ColumnNames = []string{"1", "y", "0"} }},
		{clean + "sent from my phone\n",
			`line 27: the text after ENDATA is ignored`, nil},
		{edit(clean, "UP bnd x 5", "UP bnd x -5"),
			`line 19: column "x" has a negative upper bound and no lower one: its lower bound is -Inf, not 0`,
			func(m *qps.Model) { m.Problem.XLower[0], m.Problem.XUpper[0] = -inf, -5 }},
		{edit(clean, "UP bnd x 5", "UP bnd x -5\n LO bnd x 0"),
			`line 20: column "x" has its lower bound 0 above its upper bound -5`,
			func(m *qps.Model) { m.Problem.XUpper[0] = -5 }},
		{edit(fixed, " x  ", " x 1"),
			`line 8: "x 1" is read as one name, by the fixed columns`,
			func(m *qps.Model) { m.ColumnNames[0] = "x 1" }},
	} {
		t.Run(c.warning, func(t *testing.T) {
			want := cleanModel()
			if want.Warnings = []string{c.warning}; c.change != nil {
				c.change(want)
			}
			checkModel(t, mustRead(t, c.file), want)
		})
	}
}
