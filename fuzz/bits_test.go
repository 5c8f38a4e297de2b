package fuzz_test

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// tape decodes fuzzed bytes. Past its end it gives zeros.
type tape []byte

func (t *tape) byte() byte {
	if len(*t) == 0 {
		return 0
	}
	b := (*t)[0]
	*t = (*t)[1:]
	return b
}

// number is most often a small integer, so that mutation finds ties and dependent rows,
// and otherwise has a wide exponent, lies at an edge of float64, or has any bits at all.
func (t *tape) number() float64 {
	switch tag := t.byte(); {
	case tag < 192:
		return float64((int(tag)+4)%9 - 4)
	case tag < 224:
		return math.Ldexp(float64(int(tag)-208)/3, int(int8(t.byte()))/2)
	case tag < 240:
		return edgeValues[tag-224]
	}
	var bits [8]byte
	for i := range bits {
		bits[i] = t.byte()
	}
	return math.Float64frombits(binary.BigEndian.Uint64(bits[:]))
}

func (t *tape) vector(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = t.number()
	}
	return v
}

// optional returns a vector or nil.
func (t *tape) optional(n int) []float64 {
	if t.byte()%4 == 3 {
		return nil
	}
	return t.vector(n)
}

// limits returns limits that are seldom crossed.
func (t *tape) limits(n int) (lower, upper []float64) {
	lower, upper = t.optional(n), t.optional(n)
	if t.byte()%16 != 15 {
		for i := range min(len(lower), len(upper)) {
			if lower[i] > upper[i] {
				lower[i], upper[i] = upper[i], lower[i]
			}
		}
	}
	return lower, upper
}

func (t *tape) curvature(n int) mat.Dense {
	p := mat.New(n, n, nil)
	switch kind := t.byte() % 8; kind {
	case 0:
		return mat.Dense{}
	case 1:
		p.Data = t.vector(n * n)
	case 2:
		p.Data = t.vector(n * n)
		mat.MirrorLower(p)
	case 3:
		for i, v := range t.vector(n) {
			p.Set(i, i, math.Abs(v))
		}
	default: // semidefinite but for rounding, of rank 1 to 4
		for range kind - 3 {
			v := t.vector(n)
			for k := range p.Data {
				p.Data[k] += float64(v[k/n] * v[k%n])
			}
		}
	}
	return p
}

// vectors replaces everything in p but the matrices.
func (t *tape) vectors(p *ipm.Problem, n, m int) {
	p.Q, p.Offset = t.vector(n), t.number()
	p.Lower, p.Upper = t.limits(m)
	p.XLower, p.XUpper = t.limits(n)
}

// misshapen returns a copy of p, which has n variables and m rows, with one impossible shape.
func (t *tape) misshapen(p *ipm.Problem, n, m int) *ipm.Problem {
	p = qptest.Clone(p)
	shapes := []mat.Dense{
		{Rows: -1, Cols: n, Stride: n}, {Rows: n, Cols: -1}, {Rows: n + m, Cols: n + 1, Stride: n + 1},
		{Rows: math.MaxInt, Cols: math.MaxInt, Stride: math.MaxInt}, {Rows: math.MaxInt/2 + 1, Cols: n, Stride: 4 * n},
		{Rows: n, Cols: n, Stride: math.MaxInt}, {Rows: n, Cols: n, Stride: -n}, {Rows: n, Cols: n, Stride: n},
	}
	shape := shapes[int(t.byte())%len(shapes)]
	shape.Data = make([]float64, n*n-1)
	switch field := t.byte() % 7; field {
	case 0:
		p.P = shape
	case 1:
		p.A = shape
	default:
		*[]*[]float64{&p.Q, &p.Lower, &p.Upper, &p.XLower, &p.XUpper}[field-2] = make([]float64, n+m+1)
	}
	return p
}

// classify says whether a well-shaped problem must be refused or must be accepted.
// Two are neither: a P that may be asymmetric only by rounding, and an infinite limit on the
// wrong side, which reads as missing or as crossed.
func classify(p *ipm.Problem) (invalid, valid bool) {
	if slices.ContainsFunc(slices.Concat(p.P.Data, p.A.Data, p.Q, []float64{p.Offset}), notFinite) ||
		slices.ContainsFunc(slices.Concat(p.Lower, p.Upper, p.XLower, p.XUpper), math.IsNaN) {
		return true, false
	}
	wrongSide := slices.ContainsFunc(slices.Concat(p.Lower, p.XLower), func(v float64) bool { return v >= 1e20 }) ||
		slices.ContainsFunc(slices.Concat(p.Upper, p.XUpper), func(v float64) bool { return v <= -1e20 })
	p = qptest.Explicit(p)
	upper := slices.Concat(p.Upper, p.XUpper)
	for i, lower := range slices.Concat(p.Lower, p.XLower) {
		if lower > upper[i] {
			return true, false
		}
	}
	for i := range p.P.Rows {
		for j := range i {
			if p.P.At(i, j) != p.P.At(j, i) {
				return false, false
			}
		}
	}
	return false, !wrongSide
}

// clearlyIndefinite reports whether P has an eigenvalue below −1% of its largest entry where the equalities hold.
func clearlyIndefinite(problem *ipm.Problem) bool {
	p, largest := qptest.Explicit(problem), 0.0
	for _, v := range p.P.Data {
		largest = max(largest, math.Abs(v))
	}
	if qptest.Semidefinite(p.P, largest/100) {
		return false
	}
	var normals [][]float64
	for i, lower := range p.Lower {
		if lower == p.Upper[i] {
			normals = append(normals, p.A.Row(i))
		}
	}
	for j, lower := range p.XLower {
		if lower == p.XUpper[j] {
			normal := make([]float64, len(p.Q))
			normal[j] = 1
			normals = append(normals, normal)
		}
	}
	return !qptest.Semidefinite(p.P, largest/100, normals...)
}

func refused(r *ipm.Result, err error) bool {
	var status ipm.Status
	return r == nil && err != nil && !errors.As(err, &status)
}

// verify makes one call on a well-shaped problem, and holds the answer to its claims.
func verify(t *testing.T, name string, p *ipm.Problem, settings ipm.Settings, mayRefuse bool, call func(*ipm.Problem) (*ipm.Result, error)) {
	t.Helper()
	before := qptest.Clone(p)
	r, err := call(p)
	fail := func(why string) {
		t.Helper()
		t.Fatalf("%s: %s\nproblem  %+v\nsettings %+v\nresult   %+v\nerror    %v", name, why, *before, settings, r, err)
	}
	invalid, valid := classify(before)
	switch {
	case !qptest.SameProblem(before, p):
		fail("the problem was written to")
	case refused(r, err) && (!valid || mayRefuse):
		return
	case invalid:
		fail("invalid input was accepted")
	}
	if verdict := qptest.Check(p, qptest.Truth{}, settings, r, err); verdict.Outcome == qptest.Wrong {
		fail(verdict.String())
	}
	if r.Iterations > settings.MaxIterations {
		fail("too many iterations")
	}
	if err == nil && clearlyIndefinite(p) {
		fail("optimal with an indefinite P")
	}
}

// solveBits makes every kind of call on one solver. The fuzzing engine reports a panic or a hang.
func solveBits(t *testing.T, data []byte) {
	in := tape(data)
	defer useKernels(t, kernelsAt(in.byte()))()
	settings, n, m := limitedSettings(in.byte()), 1+int(in.byte()%6), int(in.byte()%8)
	p := &ipm.Problem{P: in.curvature(n), A: mat.New(m, n, in.vector(m*n))}
	in.vectors(p, n, m)
	solver := solverFor(t, p, settings)
	verify(t, "Solve", p, settings, false, solver.Solve)

	in.vectors(p, n, m)
	verify(t, "Resolve", p, settings, false, solver.Resolve)

	start := ipm.Start{X: in.optional(n), Y: in.optional(m), Z: in.optional(n), Slack: in.optional(m)}
	guess := slices.Concat(start.X, start.Y, start.Z, start.Slack)
	verify(t, "SolveFrom", p, settings, true, func(p *ipm.Problem) (*ipm.Result, error) { return solver.SolveFrom(p, start) })
	if !qptest.SameBits(guess, slices.Concat(start.X, start.Y, start.Z, start.Slack)) {
		t.Fatal("SolveFrom wrote to the start")
	}

	bad := in.misshapen(p, n, m)
	for _, call := range []func(*ipm.Problem) (*ipm.Result, error){solver.Solve, solver.Resolve, ipm.Solve} {
		if r, err := call(bad); !refused(r, err) && (r == nil || len(r.X) == n && len(r.Y) == m) {
			t.Fatalf("an impossible shape gave %+v, %v\nproblem %+v", r, err, *bad)
		}
	}
	verify(t, "Resolve after a refusal", p, settings, false, solver.Resolve)
}

// randomTape returns bytes of which about one in rarity starts something other than a small integer.
func randomTape(seed uint64, rarity int) []byte {
	random, data := qptest.Random(seed), make([]byte, 240)
	for i := range data {
		data[i] = byte(random.IntN(192))
		if random.IntN(rarity) == 0 {
			data[i] = byte(192 + random.IntN(64))
		}
	}
	return data
}

func TestEveryClaimOnArbitraryBitsHolds(t *testing.T) {
	for seed := range rounds(2000) {
		solveBits(t, randomTape(seed, 4<<(seed%5)))
	}
}

func FuzzArbitraryBits(f *testing.F) {
	f.Add([]byte{})
	for seed := range uint64(16) {
		f.Add(randomTape(seed, 32))
	}
	f.Fuzz(solveBits)
}
