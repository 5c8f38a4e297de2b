package bench_test

import (
	"math/rand"
	"strconv"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/ipm"
)

// BenchmarkHopelessFill times the refusal of random patterns whose factors pass the default limit on memory.
func BenchmarkHopelessFill(b *testing.B) {
	for _, shape := range []struct {
		name string
		rows int // for each variable
	}{{"graph", 0}, {"square", 1}} {
		for _, n := range []int{62_500, 250_000} {
			b.Run(shape.name+"-"+strconv.Itoa(n), func(b *testing.B) {
				s := ldltest.Expander(n, shape.rows*n, rand.New(rand.NewSource(1)))
				p := &ipm.SparseProblem{P: s.P, A: s.A}
				b.ResetTimer()
				for range b.N {
					_, err := ipm.NewSparseSolver(p, ipm.DefaultSettings())
					if err == nil || !strings.Contains(err.Error(), "fill") {
						b.Fatalf("got %v", err)
					}
				}
			})
		}
	}
}
