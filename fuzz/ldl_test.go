package fuzz_test

import (
	"math/rand"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/ordering"
)

// sketched reads a pattern from groups of four bytes. Each is a place, and the height and width of
// a block there: of P if the height's top bit is set, and otherwise of A.
func sketched(variables, rows uint8, blocks []byte, rng *rand.Rand) ldltest.System {
	const mostBlocks = 200
	n, m := 1+int(variables)/2, int(rows)/2
	s := ldltest.NewSketch(n, m, rows%2 == 1, rng)
	for blocks = blocks[:min(len(blocks), 4*mostBlocks)]; len(blocks) >= 4; blocks = blocks[4:] {
		height, width := 1+int(blocks[2]%16), 1+int(blocks[3]%32)
		for k := range height * width {
			i, j := int(blocks[0])+k/width, int(blocks[1])+k%width
			if blocks[2] >= 128 || m == 0 {
				s.Couple(i%n, j%n)
			} else {
				s.Constrain(i%m, j%n)
			}
		}
	}
	return s.System()
}

var seedBlocks = []byte{0, 0, 9, 20, 10, 21, 9, 20, 3, 30, 0, 0, 50, 50, 131, 3, 20, 7, 0, 31}

func FuzzOrdering(f *testing.F) {
	f.Add(uint8(120), uint8(50), seedBlocks)
	f.Add(uint8(0), uint8(0), []byte{})
	f.Fuzz(func(t *testing.T, variables, rows uint8, blocks []byte) {
		s := sketched(variables, rows, blocks, rand.New(rand.NewSource(1)))
		for _, rule := range []ordering.Rule{ordering.LeastDegree, ordering.LeastFill} {
			if err := s.CheckTree(rule); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzSparseFactors(f *testing.F) {
	f.Add(uint8(0), uint8(120), uint8(50), seedBlocks)
	f.Add(uint8(2), uint8(255), uint8(61), seedBlocks)
	f.Fuzz(func(t *testing.T, kernels, variables, rows uint8, blocks []byte) {
		defer useKernels(t, kernelsAt(kernels))()
		rng := rand.New(rand.NewSource(1))
		if err := sketched(variables, rows, blocks, rng).CheckFactors(rng); err != nil {
			t.Fatal(err)
		}
	})
}
