package main

import (
	"context"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

func solved(t *testing.T, file string, o *options) *outcome {
	t.Helper()
	model, err := qps.ReadSparse(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	pl, err := admit(model, o)
	if err != nil {
		t.Fatal(err)
	}
	result, err := optimize(context.Background(), model, pl, o, console{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func defaultOptions() *options {
	return &options{storage: automatic, settings: ipm.DefaultSettings(), limits: qps.Limits{Memory: defaultMemory}}
}

func always() bool { return true }

func (c conflict) String() string {
	var names []string
	for _, l := range c.limits {
		kind, relation := "x", "≥"
		if l.isRow {
			kind = "r"
		}
		if l.isUpper {
			relation = "≤"
		}
		names = append(names, fmt.Sprint(kind, l.index, relation))
	}
	return fmt.Sprint(names, c.minimal)
}

func TestAnyProofIsNarrowedToWhatItNeeds(t *testing.T) {
	// Of the rows x ≥ 0.5, x ≥ 3 and x ≥ −5 and the bounds 0 ≤ x ≤ 1, only x ≥ 3 and x ≤ 1 conflict.
	p := &ipm.SparseProblem{
		A: matrixOf([][]term{{{0, 1}}, {{0, 1}}, {{0, 1}}}, 1), Lower: []float64{0.5, 3, -5}, Upper: []float64{9, 9, 9},
		XLower: []float64{0}, XUpper: []float64{1},
	}
	y, z := []float64{-1, -1, -0.01}, []float64{2.01}
	if got := newSearch(p, 0, defaultOptions(), always).narrow(y, z).String(); got != "[r1≥ x0≤] true" {
		t.Errorf("got %s", got)
	}
	noMemory := defaultOptions()
	noMemory.limits.Memory = 100
	for cause, s := range map[string]*search{
		"Ctrl-C":    newSearch(p, 0, defaultOptions(), func() bool { return false }),
		"no memory": newSearch(p, 0, noMemory, always),
	} {
		if got := s.narrow(y, z).String(); got != "[r0≥ r1≥ r2≥ x0≤] false" {
			t.Errorf("with %s, got %s", cause, got)
		}
	}
}

// twoConflicts has the chain 1 ≤ x₀ ≤ x₁ ≤ … ≤ xₖ ≤ 0 in its first k rows, and then the short cut x₀ ≤ xₖ.
// It comes with the proof along the chain, from which no row can be dropped.
func twoConflicts(k int) (p *ipm.SparseProblem, y, z []float64) {
	p = unlimited(k+1, k+1)
	rows := make([][]term, k+1)
	y, z = make([]float64, k+1), make([]float64, k+1)
	for i := range k {
		rows[i], p.Upper[i], y[i] = []term{{i, 1}, {i + 1, -1}}, 0, 1
	}
	rows[k], p.Upper[k] = []term{{0, 1}, {k, -1}}, 0
	p.A = matrixOf(rows, k+1)
	p.XLower[0], p.XUpper[k], z[0], z[k] = 1, 0, -1, 1
	return p, y, z
}

func TestASparserProofReplacesAMinimalOne(t *testing.T) {
	p, y, z := twoConflicts(30)
	if got := newSearch(p, 0, defaultOptions(), always).narrow(y, z).String(); got != "[r30≤ x0≥ x30≤] true" {
		t.Errorf("got %s", got)
	}
}

func TestAConflictIsNarrowedWhereDenseStorageWouldNotFit(t *testing.T) {
	p, y, z := twoConflicts(3000)
	o := defaultOptions()
	o.limits.Memory = 16 << 20 // A alone would take 69 MiB
	if got := newSearch(p, 0, o, always).narrow(y, z).String(); got != "[r3000≤ x0≥ x3000≤] true" {
		t.Errorf("got %.100s", got)
	}
}

func TestTheBudgetEndsTheSearchAtTheSamePlace(t *testing.T) {
	p, _, _ := twoConflicts(30)
	var rows []limit
	for i := 30; i >= 0; i-- {
		rows = append(rows, limit{isRow: true, isUpper: true, index: i})
	}
	filtered := func(work float64) string {
		s := newSearch(p, 0, defaultOptions(), always)
		s.best, s.work = slices.Concat(rows, everyBound(p)), work
		minimal := s.filter(rows, everyBound(p))
		return conflict{inFileOrder(s.best), minimal}.String()
	}
	cut := 0
	for work := 1e5; work < 1e8; work *= 2 {
		first, second := filtered(work), filtered(work)
		if first != second || !strings.Contains(first, "r30≤ x0≥ x30≤]") {
			t.Errorf("the work %g gave %s and then %s", work, first, second)
		}
		if strings.HasSuffix(first, "false") {
			cut++
		}
	}
	if whole := filtered(stageWork); cut == 0 || whole != "[r30≤ x0≥ x30≤] true" {
		t.Errorf("%d budgets ran out, and a whole one gave %s", cut, whole)
	}
}

func TestNarrowedConflictsHoldInTheWholeProblem(t *testing.T) {
	const n, m = 8, 40
	random := rand.New(rand.NewSource(1))
	for trial := range 20 {
		o := defaultOptions()
		o.storage = [...]storage{dense, sparse}[trial%2]
		p := unlimited(n, m)
		rows := make([][]term, m)
		for i := range m {
			for _, j := range random.Perm(n)[:3] {
				rows[i] = append(rows[i], term{j, random.NormFloat64()})
			}
			p.Lower[i] = random.Float64()
			p.Upper[i] = p.Lower[i] + float64(i%3)
		}
		p.A = matrixOf(rows, n)
		for j := range n {
			p.XLower[j], p.XUpper[j] = -2, 2
		}
		statusOf := func(limits []limit) ipm.Status {
			q := unlimited(n, m)
			q.A = p.A
			for _, l := range limits {
				*l.in(q) = *l.in(p)
			}
			result, _ := ipm.SolveSparse(q)
			return result.Status
		}
		proof, err := ipm.SolveSparse(p)
		if err != ipm.Infeasible {
			t.Fatalf("got %v", err)
		}
		found := newSearch(p, 0, o, always).narrow(proof.Y, proof.Z)
		if !found.minimal || statusOf(found.limits) != ipm.Infeasible {
			t.Fatalf("%v is not a minimal conflict", found)
		}
		for k := range found.limits {
			if statusOf(slices.Delete(slices.Clone(found.limits), k, k+1)) != ipm.Optimal {
				t.Errorf("%v does not need its limit %d", found, k)
			}
		}
	}
}

func TestAnEmptyRowCanBeTheConflict(t *testing.T) {
	out, _ := call{args: "-", stdin: "ROWS\n N f\n G empty\nCOLUMNS\n x f 1\nRHS\n empty 1\nENDATA\n"}.run(t, 1)
	if !strings.HasSuffix(out, "all of them:\n  row  empty  >= 1\n") {
		t.Errorf("got\n%s", out)
	}
}

func TestJSONHasTheConflictBesideTheWholeProof(t *testing.T) {
	out, _ := call{args: "-json " + infeasible}.run(t, 1)
	a, _ := decode(t, out)
	want := []limitReport{{"row", 0, "order", "lower", 100}, {"row", 1, "north_hours", "upper", 120}, {"bound", 1, "south", "upper", 30}}
	if !a.Conflict.Minimal || !slices.Equal(a.Conflict.Limits, want) {
		t.Errorf("got %s", out)
	}
	// Aᵀy + z, for the rows north + south, 2 north and spare.
	if !near([]float64{a.Y[0] + 2*a.Y[1] + a.Z[0], a.Y[0] + a.Z[1], a.Y[2] + a.Z[2]}, 0, 0, 0) || a.Y[0] >= 0 {
		t.Errorf("y and z are no proof: %s", out)
	}
}
