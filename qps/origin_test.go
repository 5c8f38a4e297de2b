package qps_test

import (
	"strings"
	"testing"
)

func TestAWritersHeaderSetsTheConstantsSignAndWarns(t *testing.T) {
	const (
		lpSolve = "*<meta creator='lp_solve v5.5'>\n"
		wasMax  = "*<meta origsense='MAX'>\n"
		glpk    = "* Class:      LP\n* Format:     Free MPS\n"
	)
	noConstant := edit(clean, "cost 7", "cost 0")
	for _, c := range []struct {
		file    string
		offset  float64 // of the minimization
		warning string
	}{
		{lpSolve + clean, 7, "line 15: the objective's constant is read as 7, as lp_solve writes it"},
		{glpk + clean, 7, "line 16: the objective's constant is read as 7, as GLPK writes it"},
		{edit(glpk, "Free", "Fixed") + fixed, 7, "CLP and HiGHS read -7"},
		{lpSolve + wasMax + "OBJSENSE\n MAX\n" + clean, 7, "read as -7, as lp_solve writes it and the header names that writer: lp_solve itself reads 7"},
		{lpSolve + wasMax + noConstant, 0, "line 2: the original was a maximization"},
		{lpSolve + noConstant, 0, ""},
		{glpk + noConstant, 0, ""},
		{edit(clean, "RHS\n", lpSolve+"RHS\n"), -7, ""},
	} {
		got := mustRead(t, c.file)
		warnings := strings.Join(got.Warnings, "\n")
		if got.Problem.Offset != c.offset || len(got.Warnings) != min(1, len(c.warning)) || !strings.Contains(warnings, c.warning) {
			t.Errorf("got the offset %v and the warnings %q, want %v and %q", got.Problem.Offset, warnings, c.offset, c.warning)
		}
	}
}
