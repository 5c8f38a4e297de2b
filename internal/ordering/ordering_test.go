package ordering_test

import (
	"math/rand"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/ordering"
)

// entries returns the number of entries of L below its diagonal.
func entries(t *testing.T, s ldltest.System, rule ordering.Rule) (sum int) {
	t.Helper()
	tree, err := s.Tree(rule)
	if err != nil {
		t.Fatal(err)
	}
	for _, count := range tree.Count {
		sum += int(count)
	}
	return sum
}

func TestATreeHasNoFill(t *testing.T) {
	const n = 3000
	rng := rand.New(rand.NewSource(1))
	s := ldltest.NewSketch(n, 0, true, rng)
	for j := 1; j < n; j++ {
		s.Couple(j, rng.Intn(j))
	}
	if got := entries(t, s.System(), ordering.LeastDegree); got != n-1 {
		t.Errorf("L has %d entries, want %d", got, n-1)
	}
}

func TestDenseRowsComeLast(t *testing.T) {
	const n, m = 5000, 4
	s := ldltest.NewSketch(n, m, true, rand.New(rand.NewSource(1)))
	for k := range n * m {
		s.Constrain(k%m, k/m)
	}
	if got, want := entries(t, s.System(), ordering.LeastDegree), n*m+m*(m-1)/2; got != want {
		t.Errorf("L has %d entries, want %d", got, want)
	}
}

// A Riccati recursion eliminates a stage's limits, its states, its dynamics and its inputs in turn.
func TestStagesInAnyOrderFillLittleMoreThanARiccatiRecursion(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, size := range [][2]int{{4, 1}, {12, 5}, {12, 12}, {30, 3}, {40, 19}} {
		for variant := range 8 {
			x, u := size[0], size[1]
			c := ldltest.Stages{States: x, Inputs: u, Steps: 40, DenseCost: variant&1 != 0, Limits: variant & 2, Shuffle: variant&4 != 0}
			riccati := c.Steps * (c.Limits*x + x*x + x*(x-1)/2 + x*(x+u) + u*(u-1)/2 + u*x)
			if got := entries(t, c.System(rng), ordering.LeastDegree); got > riccati*5/4 {
				t.Errorf("%+v: L has %d entries, against %d", c, got, riccati)
			}
		}
	}
}

// Nested dissection of a k×k grid gives 7.75·k²·log₂k entries, and the natural order k³.
func TestAGridFillsLessThanByNestedDissection(t *testing.T) {
	const k, logK = 128, 7
	s := ldltest.NewSketch(k*k, 0, true, rand.New(rand.NewSource(1)))
	for i := range k {
		for j := 1; j < k; j++ {
			s.Couple(i*k+j, i*k+j-1)
			s.Couple(j*k+i, (j-1)*k+i)
		}
	}
	for _, rule := range []ordering.Rule{ordering.LeastDegree, ordering.LeastFill} {
		if got := entries(t, s.System(), rule); got > 7.75*k*k*logK {
			t.Errorf("rule %d: L has %d entries", rule, got)
		}
	}
}
