package bench_test

import (
	"fmt"
	"math"
	"math/rand"
	"testing"
	"time"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/mat"
)

var kernelSizes = []int{2, 5, 8, 16, 32, 50, 64, 100, 128, 256, 512, 1024}

// A kernelCase is one call to time. If the call destroys its input, restore
// runs before each, and its time is measured apart and taken off.
type kernelCase struct {
	flops         float64
	call, restore func()
}

// benchmarkKernel times a call on every kernel set at every size.
func benchmarkKernel(b *testing.B, setUp func(n int) kernelCase) {
	defer func(name string) { _ = asm.Use(name) }(asm.Active())
	for _, name := range asm.Available() {
		for _, n := range kernelSizes {
			b.Run(fmt.Sprintf("kernel=%s/n=%d", name, n), func(b *testing.B) {
				if err := asm.Use(name); err != nil {
					b.Fatal(err)
				}
				timeKernel(b, setUp(n))
			})
		}
	}
}

// timeKernel reports the mean time, and the rate of the fastest batch of calls:
// the peak is a best figure too, and a shared machine drags a mean down.
func timeKernel(b *testing.B, c kernelCase) {
	call := c.call
	if c.restore != nil {
		call = func() {
			c.restore()
			c.call()
		}
	}
	peak := benchgen.Peak()
	b.ReportAllocs()
	b.ResetTimer()
	mean, best := timeBatches(b.N, call)
	b.StopTimer()
	if c.restore != nil {
		restoreMean, restoreBest := timeBatches(b.N, c.restore)
		mean, best = mean-restoreMean, best-restoreBest
	}
	rate := c.flops / max(best, 1)
	b.ReportMetric(max(mean, 1), "ns/op")
	b.ReportMetric(rate, "GFLOP/s")
	b.ReportMetric(100*rate/max(peak, benchgen.Peak()), "%peak")
}

// timeBatches returns the nanoseconds a call takes over all calls, and in the fastest batch.
func timeBatches(calls int, call func()) (mean, best float64) {
	const batches = 100 // a hundredth of the usual second is long beside a tick of any clock
	begin, size := time.Now(), max(calls/batches, 1)
	best = math.Inf(1)
	for left := calls; left > 0; left -= size {
		if left < 2*size {
			size = left
		}
		start := time.Now()
		for range size {
			call()
		}
		best = min(best, float64(time.Since(start))/float64(size))
	}
	return float64(time.Since(begin)) / float64(calls), best
}

// paddedStride is an odd number of cache lines, so that rows spread over the cache.
func paddedStride(n int) int { return ((n+7)/8 | 1) * 8 }

func packedStride(n int) int { return n }

// alignedRandom returns a matrix of numbers between −1 and 1.
func alignedRandom(rows, cols, stride int) mat.Dense {
	data, random := asm.Aligned(rows*stride), rand.New(rand.NewSource(1))
	for i := range data {
		data[i] = 2*random.Float64() - 1
	}
	return mat.Dense{Rows: rows, Cols: cols, Data: data, Stride: stride}
}

func alignedVector(n int) []float64 { return alignedRandom(1, n, n).Data }

// dominant returns a matrix whose lower triangle is that of a positive definite one.
func dominant(n, stride int) mat.Dense {
	a := alignedRandom(n, n, stride)
	for i := range n {
		a.Set(i, i, float64(n))
	}
	return a
}

func choleskyCase(n, stride int) kernelCase {
	a, l := dominant(n, stride), dominant(n, stride)
	return kernelCase{
		flops:   float64(n) * float64(n*n) / 3,
		restore: func() { asm.CopyLower(n, l.Data, stride, a.Data, stride, 0) },
		call: func() {
			if err := chol.Factor(l); err != nil {
				panic(err)
			}
		},
	}
}

// gramCase has 2n rows, and counts mn² flops.
func gramCase(n, stride int) kernelCase {
	c, a, w := alignedRandom(n, n, stride), alignedRandom(2*n, n, stride), alignedVector(2*n)
	return kernelCase{flops: 2 * float64(n) * float64(n*n), call: func() { mat.AddGram(c, a, w) }}
}

// benchmarkStrides times a call on padded rows, as the solver keeps them, and on rows with no gaps.
func benchmarkStrides(b *testing.B, setUp func(n, stride int) kernelCase) {
	run := func(name string, stride func(n int) int) {
		b.Run("stride="+name, func(b *testing.B) {
			benchmarkKernel(b, func(n int) kernelCase { return setUp(n, stride(n)) })
		})
	}
	run("padded", paddedStride)
	run("n", packedStride)
}

func BenchmarkCholesky(b *testing.B) { benchmarkStrides(b, choleskyCase) }
func BenchmarkAddGram(b *testing.B)  { benchmarkStrides(b, gramCase) }

// BenchmarkCholSolve's right-hand side is zero, so that each solve can wait for
// the one before without the numbers drifting out of range.
func BenchmarkCholSolve(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		l, x := dominant(n, paddedStride(n)), asm.Aligned(n)
		return kernelCase{flops: float64(2 * n * n), call: func() { chol.Solve(l, x) }}
	})
}

func BenchmarkMulVec(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		dst, a, x := alignedVector(2*n), alignedRandom(2*n, n, paddedStride(n)), alignedVector(n)
		return kernelCase{flops: float64(4 * n * n), call: func() { mat.MulVec(dst, a, x) }}
	})
}

func BenchmarkMulTransVec(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		dst, a, y := alignedVector(n), alignedRandom(2*n, n, paddedStride(n)), alignedVector(2*n)
		return kernelCase{flops: float64(4 * n * n), call: func() { mat.MulTransVec(dst, a, y) }}
	})
}

func BenchmarkMulSymVec(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		dst, p, x := alignedVector(n), alignedRandom(n, n, paddedStride(n)), alignedVector(n)
		return kernelCase{flops: float64(2 * n * n), call: func() { mat.MulSymVec(dst, p, x) }}
	})
}

func BenchmarkMulVecTerms(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		dst, terms, a, x := alignedVector(2*n), alignedVector(2*n), alignedRandom(2*n, n, paddedStride(n)), alignedVector(n)
		return kernelCase{flops: float64(6 * n * n), call: func() { asm.MulVecTerms(dst, terms, a.Data, a.Stride, x) }}
	})
}

// BenchmarkUpdateTrapezoid takes n columns of L out of a triangle of order n.
func BenchmarkUpdateTrapezoid(b *testing.B) {
	benchmarkKernel(b, func(n int) kernelCase {
		c, u, w, terms := alignedRandom(n, n, paddedStride(n)), alignedRandom(n, n, paddedStride(n)), alignedVector(n), alignedVector(n)
		return kernelCase{flops: float64(n) * float64(n*n), call: func() { asm.UpdateTrapezoid(n, c.Data, c.Stride, u.Data, u.Stride, w, terms) }}
	})
}

// BenchmarkScan times the passes that check the data, over an n×n identity matrix. An entry counts as a flop.
func BenchmarkScan(b *testing.B) {
	run := func(name string, scan func(x, same []float64)) {
		b.Run("pass="+name, func(b *testing.B) {
			benchmarkKernel(b, func(n int) kernelCase {
				x, same := asm.Aligned(n*n), asm.Aligned(n*n)
				for i := range n {
					x[i*n+i], same[i*n+i] = 1, 1
				}
				return kernelCase{flops: float64(n * n), call: func() { scan(x, same) }}
			})
		})
	}
	run("MaxAbs", func(x, _ []float64) { asm.MaxAbs(x) })
	run("Equal", func(x, same []float64) { asm.Equal(x, same) })
	run("CountNonzeros", func(x, _ []float64) { asm.CountNonzeros(x) })
}
