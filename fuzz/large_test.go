package fuzz_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/goqp/goqp/internal/large"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

var (
	largeSize  = flag.Int("size", 0, "about how many variables a large model has (default 3000, or 300 with -short)")
	largeSeeds = flag.Uint64("seeds", 2, "how many large models of each kind to solve")
)

func TestLargeModelsAreSolved(t *testing.T) {
	size := *largeSize
	if size == 0 {
		size = int(rounds(3000))
	}
	for _, kind := range large.Kinds() {
		for seed := *firstSeed; seed < *firstSeed+*largeSeeds; seed++ {
			t.Run(fmt.Sprintf("%s/%d", kind.Name, seed), func(t *testing.T) { solveLargeModel(t, kind, size, seed) })
		}
	}
}

func solveLargeModel(t *testing.T, kind large.Kind, size int, seed uint64) {
	p, _ := kind.Generate(size, seed)
	if *modelFile != "" {
		var text bytes.Buffer
		mustSucceed(t, qps.WriteSparse(&text, &qps.SparseModel{Name: kind.Name, Problem: *p}))
		mustSucceed(t, os.WriteFile(*modelFile, text.Bytes(), 0o666))
	}
	r, err := ipm.SolveSparse(p)
	if r != nil {
		t.Logf("%d variables, %d rows, %d iterations", len(r.X), len(r.Y), r.Iterations)
	}
	if verdict := qptest.CheckSparse(p, ipm.DefaultSettings(), r, err); verdict.Outcome != qptest.Passed {
		t.Fatal(verdict)
	}
	if !kind.Network {
		return
	}
	// Multipliers that drift along a redundant row would widen the tolerances that the check has just allowed.
	enough := 0.0
	for _, slope := range qptest.Gradient(p, r.X) {
		enough += math.Abs(slope)
	}
	for i, y := range r.Y {
		if math.Abs(y) > enough {
			t.Fatalf("optimal, but y[%d] is %.2g, and no vertex has a multiplier above %.2g", i, y, enough)
		}
	}
}
