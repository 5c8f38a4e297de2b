package fuzz_test

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// sparseAgreesWithDense holds the sparse answer to a generated problem's known one, and its x to the
// dense one where that is unique. It reports whether the sparse solver got the true status.
func sparseAgreesWithDense(t *testing.T, seed uint64, keepZeros bool) bool {
	c := qptest.Generate(seed)
	r, err := ipm.SolveSparse(qptest.Sparse(c.Problem, keepZeros))
	verdict := c.Check(ipm.DefaultSettings(), r, err)
	if verdict.Outcome == qptest.Wrong {
		t.Fatalf("seed %d (%v): %v", seed, c, verdict)
	}
	if err != nil || !slices.Contains(c.Traits, "definite") || !slices.Contains(c.Traits, "unit-free") {
		return verdict.Outcome == qptest.Passed
	}
	dense, err := ipm.Solve(c.Problem)
	for j := 0; err == nil && j < len(r.X); j++ {
		if math.Abs(r.X[j]-dense.X[j]) > 1e-7*(1+slices.Max(dense.X)-min(0, slices.Min(dense.X))) {
			t.Fatalf("seed %d (%v): x[%d] is %v, and %v from dense input", seed, c, j, r.X[j], dense.X[j])
		}
	}
	return verdict.Outcome == qptest.Passed
}

func TestSparseAnswersAgreeWithDenseOnes(t *testing.T) {
	count, missed := max(*problems, rounds(2000)), uint64(0)
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		if !sparseAgreesWithDense(t, seed, seed%4 == 0) {
			missed++
		}
	}
	t.Logf("%d of %d missed", missed, count)
	if missed > (count+999)/1000 {
		t.Errorf("%d of %d problems missed their true status", missed, count)
	}
}

func FuzzSparseAnswers(f *testing.F) {
	f.Add(uint64(1), false)
	f.Add(uint64(2), true)
	f.Fuzz(func(t *testing.T, seed uint64, keepZeros bool) { sparseAgreesWithDense(t, seed, keepZeros) })
}

// FuzzSparsePatterns gives the solver any offsets and indexes. It must refuse them or solve the problem that they state.
func FuzzSparsePatterns(f *testing.F) {
	f.Add([]byte{0, 1, 2}, []byte{0, 1}, []byte{0, 2}, []byte{0, 1})
	f.Add([]byte{0, 2, 3}, []byte{0, 1, 1}, []byte{0, 255}, []byte{1})
	f.Fuzz(func(t *testing.T, pStarts, pColumns, aStarts, aColumns []byte) {
		n := max(1, len(pStarts)-1)
		p := &ipm.SparseProblem{P: patternOf(pStarts, pColumns, n), A: patternOf(aStarts, aColumns, n), Q: make([]float64, n)}
		p.Q[0], p.Upper = 1, make([]float64, p.A.Rows)
		r, err := ipm.SolveSparse(p)
		if refused(r, err) {
			return
		}
		dense := &ipm.Problem{P: wholeOf(p.P), A: wholeOf(p.A), Q: p.Q, Upper: p.Upper}
		if verdict := qptest.Check(dense, qptest.Truth{}, ipm.DefaultSettings(), r, err); verdict.Outcome == qptest.Wrong {
			t.Fatal(verdict)
		}
	})
}

func patternOf(starts, columns []byte, n int) mat.Sparse {
	if len(starts) == 0 {
		return mat.Sparse{}
	}
	a := mat.Sparse{Rows: len(starts) - 1, Cols: n}
	for _, start := range starts {
		a.RowStart = append(a.RowStart, int32(int8(start)))
	}
	for _, j := range columns {
		a.ColIndex, a.Data = append(a.ColIndex, int32(int8(j))), append(a.Data, 1)
	}
	return a
}

func wholeOf(a mat.Sparse) mat.Dense {
	whole := mat.New(a.Rows, a.Cols, nil)
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			whole.Set(i, int(j), values[k])
		}
	}
	return whole
}
