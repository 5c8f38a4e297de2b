package etree_test

import (
	"math/rand"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/ordering"
)

func TestTreeAndCountsAreThoseOfElimination(t *testing.T) {
	for seed := range 400 {
		s := ldltest.Random(1+seed/2, rand.New(rand.NewSource(int64(seed))))
		err := s.CheckTree([]ordering.Rule{ordering.LeastDegree, ordering.LeastFill}[seed%2])
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
