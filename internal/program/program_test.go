package program_test

import (
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
)

type vec = []float64

func TestResidualsOfAPointByHand(t *testing.T) {
	g, pt := programtest.Projection(), &program.Point{X: vec{3, -0.5}, Y: vec{2, 0, 0}}
	var at program.Evaluation
	at.Carve(2, 1, programtest.Room())
	at.MultiplyWithTerms(g, pt)
	for _, r := range []program.Residuals{at.Residuals(g, pt), at.CompensatedResiduals(g, pt, program.Exact)} {
		programtest.WantClose(t, "measures", vec{r.Primal, r.Dual, r.Gap}, vec{0.5, 2, 9.25 - 8.5 + 4}, 0)
	}
	programtest.WantClose(t, "row terms", at.RowTerms, vec{3.5, 3, 0.5}, 0)
	programtest.WantClose(t, "column terms", at.ColumnTerms, vec{8, 3.5}, 0)
}

func TestCompensatedSumsKeepWhatCancels(t *testing.T) {
	row, x := program.Row{Values: vec{1e16, 1, -1e16, 1 + 0x1p-30, -1}}, vec{1, 1, 1, 1 - 0x1p-30, 2}
	if rounded, exact := row.CompensatedDot(x, program.Rounded), row.CompensatedDot(x, program.Exact); rounded != 0 || exact > 0 {
		t.Errorf("got %v and %v", rounded, exact)
	}
	row.Values = row.Values[3:]
	if got := row.CompensatedDot(vec{1 - 0x1p-30, 1}, program.Exact); got != -0x1p-60 {
		t.Errorf("got %v, want −2⁻⁶⁰", got)
	}
}

func TestConeKeepsOnlyWhichLimitsExist(t *testing.T) {
	var variants program.Variants
	variants.Carve(2, 1, programtest.Room())
	g := programtest.Projection()
	cone := variants.WithoutQ(variants.Cone(*g))
	if !slices.Equal(cone.Upper, vec{0, programtest.Inf, programtest.Inf}) || !slices.Equal(cone.Q, vec{0, 0}) || g.Upper[0] != 2 {
		t.Errorf("got %+v from %+v", cone, g)
	}
}
