package main

import (
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
)

// banded returns a problem of n variables and n rows, each with width entries.
func banded(n, width int) *ipm.SparseProblem {
	rows := make([][]term, n)
	for i := range rows {
		for k := range width {
			rows[i] = append(rows[i], term{(i + k) % n, 1})
		}
	}
	p := unlimited(n, n)
	p.A = matrixOf(rows, n)
	return p
}

func TestSmallOrFullProblemsAreDenseAndTheRestSparse(t *testing.T) {
	for _, c := range []struct {
		n, width int
		want     storage
	}{{10, 1, dense}, {300, 300, dense}, {300, 3, sparse}, {20_000, 3, sparse}} {
		got, err := newPlan(banded(c.n, c.width), automatic, defaultMemory)
		if err != nil || got.storage != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestAPatternThatFillsInIsDense(t *testing.T) {
	const n, width = 500, 10
	random := rand.New(rand.NewSource(1))
	rows := make([][]term, n)
	for i := range rows {
		for _, j := range random.Perm(n)[:width] {
			rows[i] = append(rows[i], term{j, 1})
		}
	}
	scattered := unlimited(n, n)
	scattered.A = matrixOf(rows, n)
	for want, p := range map[storage]*ipm.SparseProblem{dense: scattered, sparse: banded(n, width)} {
		got, err := newPlan(p, automatic, defaultMemory)
		if err != nil || got.storage != want {
			t.Errorf("got %v, %v, want %s", got, err, want)
		}
	}
}

func TestTheMemoryLimitCoversTheMatricesAndTheWorkspace(t *testing.T) {
	const n = 100
	p := banded(n, 2)
	denseWorkspace, err := ipm.WorkspaceBytes(n, n)
	sparseWorkspace, sparseErr := ipm.SparseWorkspaceBytes(p)
	if err != nil || sparseErr != nil {
		t.Fatal(err, sparseErr)
	}
	for s, need := range map[storage]int64{dense: denseWorkspace + 8*n*n, sparse: sparseWorkspace + 12*2*n + 4*(n+1)} {
		if _, err := newPlan(p, s, need); err != nil {
			t.Error(err)
		}
		_, err := newPlan(p, s, need-1)
		if err == nil {
			t.Fatalf("%s storage fits in too little", s)
		}
		checkText(t, err.Error(), "solving 100 variables and 100 rows needs", " in "+string(s)+" storage", "raise -max-memory")
	}
}

func TestTheOtherStorageServesIfTheCheaperDoesNotFit(t *testing.T) {
	p := banded(20, 1)
	cheaper, err := newPlan(p, automatic, defaultMemory)
	if err != nil {
		t.Fatal(err)
	}
	other, err := newPlan(p, automatic, cheaper.bytes(p)-1)
	if err != nil || cheaper.storage != dense || other.storage != sparse {
		t.Errorf("got %v and then %v, %v", cheaper, other, err)
	}
	_, err = newPlan(p, automatic, other.bytes(p)-1)
	if err == nil || !strings.Contains(err.Error(), "in sparse storage") {
		t.Errorf("with room for neither, got %v", err)
	}
}

func TestEitherStorageGivesTheSameOutcome(t *testing.T) {
	for _, c := range []struct {
		call
		exit int
	}{
		{call{args: portfolio}, 0},
		{call{args: "-maximize -", stdin: strings.Replace(profit, "OBJSENSE MAX\n", "", 1)}, 0},
		{call{args: "-textbook -", stdin: profit}, 0},
		{call{args: "-", stdin: noRows}, 0},
		{call{args: "-", stdin: unbounded}, 1},
		{call{args: "-", stdin: nonconvex}, 1},
		{call{args: infeasible}, 1},
	} {
		through := func(s string) answer {
			out, _ := call{args: "-json -storage " + s + " " + c.args, stdin: c.stdin}.run(t, c.exit)
			a, _ := decode(t, out)
			if a.Storage != s {
				t.Errorf("%s: asked for %s storage, and got %s", c.args, s, out)
			}
			return a
		}
		d, s := through("dense"), through("sparse")
		if d.Status != s.Status || !near(s.X, d.X...) || !near(s.RowValues, d.RowValues...) || !slices.Equal(s.Conflict.Limits, d.Conflict.Limits) {
			t.Errorf("%s: dense %+v, sparse %+v", c.args, d, s)
		}
	}
}
