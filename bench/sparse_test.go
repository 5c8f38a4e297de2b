package bench_test

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/matvec"
)

func ones(n int) []float64 { return benchgen.Filled(n, 1) }

func systemOf(p *benchgen.Sparse) ldltest.System {
	return ldltest.System{P: p.P, A: p.A, Dx: ones(p.A.Cols), Dy: ones(p.A.Rows)}
}

// stagesOf returns control with the size of chain-15x30, and some changes to its pattern.
func stagesOf(c ldltest.Stages) ldltest.System {
	c.States, c.Inputs, c.Steps = 30, 14, 30
	return c.System(rand.New(rand.NewSource(1)))
}

var sparsePatterns = []struct {
	name   string
	system func() ldltest.System
}{
	{"chain-2x20", func() ldltest.System { return systemOf(benchgen.Chain(2, 20, 1)) }},
	{"chain-6x30", func() ldltest.System { return systemOf(benchgen.Chain(6, 30, 1)) }},
	{"chain-6x300", func() ldltest.System { return systemOf(benchgen.Chain(6, 300, 1)) }},
	{"chain-15x30", func() ldltest.System { return systemOf(benchgen.Chain(15, 30, 1)) }},
	{"chain-30x30", func() ldltest.System { return systemOf(benchgen.Chain(30, 30, 1)) }},
	{"stages-shuffled", func() ldltest.System { return stagesOf(ldltest.Stages{Shuffle: true}) }},
	{"stages-dense-cost", func() ldltest.System { return stagesOf(ldltest.Stages{DenseCost: true}) }},
	{"stages-limits", func() ldltest.System { return stagesOf(ldltest.Stages{Limits: 4}) }},
	{"stages-gaps", func() ldltest.System { return stagesOf(ldltest.Stages{Gaps: 0.5}) }},
	{"factor-model-1000", func() ldltest.System { return systemOf(benchgen.FactorModel(1000, 5, 1)) }},
	{"factor-model-10000", func() ldltest.System { return systemOf(benchgen.FactorModel(10000, 5, 1)) }},
	{"isotonic-3000", func() ldltest.System { return systemOf(benchgen.Isotonic(3000, 1)) }},
	{"isotonic-30000", func() ldltest.System { return systemOf(benchgen.Isotonic(30000, 1)) }},
}

// timeBest runs a benchmark that also reports its fastest batch, which a shared machine disturbs least.
func timeBest(b *testing.B, name string, call func()) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		_, best := timeBatches(b.N, call)
		b.ReportMetric(best/1000, "best-µs")
	})
}

func BenchmarkSparseLDL(b *testing.B) {
	for _, pattern := range sparsePatterns {
		b.Run(pattern.name, func(b *testing.B) {
			s := pattern.system()
			f, err := s.Prepare()
			if err != nil {
				b.Fatal(err)
			}
			b.Logf("%d KiB, and an estimated %.1f µs for a factorization and three solves", f.Size().Bytes()/1024, f.Cost()/1000)
			n, m := len(s.Dx), len(s.Dy)
			scratch, lasting := arena.New(ldl.AnalysisSize(n, m, len(s.P.Data), len(s.A.Data))), arena.New(f.Size())
			timeBest(b, "analyze", func() {
				var fresh ldl.Factors
				first, second := scratch, lasting
				if !fresh.Analyze(s.P, s.A, &first) || !fresh.Carve(&second) {
					b.Error("too little room")
				}
			})
			rhs := ones(n + m)
			x := slices.Clone(rhs)
			steps := func(suffix string, factor func(dx, dy []float64, shift float64) bool, solve func(x, y []float64)) {
				if !factor(s.Dx, s.Dy, 0) {
					b.Fatal("a pivot was refused")
				}
				timeBest(b, "factor"+suffix, func() { factor(s.Dx, s.Dy, 0) })
				timeBest(b, "solve"+suffix, func() {
					copy(x, rhs)
					solve(x[:n], x[n:])
				})
			}
			steps("", f.Factor, f.Solve)
			steps("-twofold", f.FactorTwofold, f.SolveTwofold)
		})
	}
}

func BenchmarkSparseProducts(b *testing.B) {
	for _, pattern := range sparsePatterns {
		b.Run(pattern.name, func(b *testing.B) {
			a := pattern.system().A
			var plan matvec.Plan
			room := arena.New(matvec.Size(a))
			plan.Init(a, &room)
			x, y, scaled := ones(a.Cols), ones(a.Rows), ones(len(a.Data))
			ax, axTerms, aty, atyTerms := ones(a.Rows), ones(a.Rows), ones(a.Cols), ones(a.Cols)
			timeBest(b, "Mul", func() { plan.Mul(ax, a.Data, x) })
			timeBest(b, "MulTrans", func() { plan.MulTrans(aty, a.Data, y) })
			timeBest(b, "MulTerms", func() { plan.MulTerms(ax, axTerms, a.Data, x) })
			timeBest(b, "MulTransTerms", func() { plan.MulTransTerms(aty, atyTerms, a.Data, y) })
			timeBest(b, "Scale", func() { plan.Scale(scaled, a.Data, y, x) })
		})
	}
}
