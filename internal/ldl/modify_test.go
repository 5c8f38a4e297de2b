package ldl_test

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
)

// Each change switches a node off with a huge diagonal entry, as a working set does, or gives it an ordinary one.
func TestModifiedFactorsSolveTheChangedSystem(t *testing.T) {
	eachSystem(t, 300, func(seed int, s ldltest.System, rng *rand.Rand) {
		f, n := prepare(t, s), len(s.Dx)
		if !f.Factor(s.Dx, s.Dy, 0) {
			t.Fatalf("seed %d: a pivot was refused", seed)
		}
		nodes := rng.Perm(s.Nodes())[:min(s.Nodes(), 12)]
		for range 40 {
			node, entry := nodes[rng.Intn(len(nodes))], [...]float64{1e40, 1 + rng.Float64()}[rng.Intn(2)]
			diagonal := -entry
			if node < n {
				s.Dx[node], diagonal = entry, entry
				if s.P.Rows > 0 {
					diagonal += s.P.At(node, node)
				}
			} else {
				s.Dy[node-n] = entry
			}
			if _, ok := f.Modify(node, diagonal, 0); !ok {
				t.Fatalf("seed %d: the change of node %d was refused", seed, node)
			}
		}
		b := s.RightSide(rng)
		got, want := solved(f.Solve, s, b), s.Solve(b)
		for i := range want {
			if !(math.Abs(got[i]-want[i]) <= 1e-10) {
				t.Fatalf("seed %d: entry %d of %d is %g, want %g", seed, i, len(want), got[i], want[i])
			}
		}
	})
}

// With every variable fixed, only the rows' tiny diagonal is left of their pivots.
func TestModifyRefusesWhatCancels(t *testing.T) {
	rng := random(1)
	sketch := ldltest.NewSketch(3, 1, false, rng)
	for j := range 3 {
		sketch.Constrain(0, j)
	}
	s := sketch.System()
	s.Dy[0] = 1e-12
	f := prepare(t, s)
	if !f.Factor(s.Dx, s.Dy, 0) {
		t.Fatal("a pivot was refused")
	}
	accepted := true
	for j := 0; j < 3 && accepted; j++ {
		_, accepted = f.Modify(j, 1e40, 0)
	}
	fill(s.Dx, 1e40)
	b := s.RightSide(rng)
	if accepted && !(s.BackwardError(solved(f.Solve, s, b), b) < 1e-9) {
		t.Error("factors that have lost their digits were accepted")
	}
	if !f.Factor(s.Dx, s.Dy, 0) || slices.ContainsFunc(solved(f.Solve, s, b), math.IsNaN) {
		t.Error("Factor does not recover")
	}
}
