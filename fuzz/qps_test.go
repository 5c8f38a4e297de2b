package fuzz_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

// qpsLimits are low enough for the fuzzer to reach them.
var qpsLimits = qps.Limits{Memory: 32 << 10, Text: 16 << 10, Line: 1 << 10}

// FuzzQPSRead checks that any bytes give an error or a well-formed model, the same however
// they arrive and in either storage, and that such a model survives being written and read again.
func FuzzQPSRead(f *testing.F) {
	for _, path := range []string{"../examples/infeasible.qps", "../qps/testdata/format1.qps", "../qps/testdata/format2-qmatrix.qps"} {
		file, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(file)
	}
	f.Add([]byte("ROWS\r\n N  c\r\n E  r 1\r\nCOLUMNS\r\n    x \xe9       r 1       1D3            $ note\r\nRANGES\r\n              r 1       -1\r\nENDATA"))
	f.Add([]byte("* Format:     Fixed MPS\nROWS $ c\n N  c\n G  r\nCOLUMNS\n    0         c         1\n              r         1\n    * 1       r         2\n" +
		"RHS   b\n    r 1       c         5\nBOUNDS\n FR           0         0\n" + fmt.Sprintf("%-72s00000120", "ENDATA")))
	f.Add([]byte("ROWS\n N  c\n G  r\nCOLUMNS\n    0         c         1\n    1         r         2\nBOUNDS\n FR           1         0\nQUADOBJ\n    1         0         3\nENDATA\n"))
	f.Add([]byte("OBJNAME d\nROWS\n N c\n N d\nCOLUMNS\n x d 1 d 2\n y c 1\nBOUNDS\n UP x -1\n MI a y 0\n PL b y\nQSECTION d\n x y 1 y 1\nENDATA\n"))
	f.Add([]byte("\xff\xfeR\x00O\x00W\x00S\x00\n\x00N\x00 \x00\x35\xd8\xcc\xde\n\x00"))
	f.Add([]byte("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff\x01\x09\x00\xf6\xffROWS\nN c\n"))
	f.Fuzz(func(t *testing.T, file []byte) {
		model, err := qpsLimits.Read(bytes.NewReader(file))
		trickled, trickledErr := qpsLimits.Read(iotest.OneByteReader(bytes.NewReader(file)))
		if (model == nil) == (err == nil) || fmt.Sprint(model) != fmt.Sprint(trickled) {
			t.Fatalf("at once: %v, %v\nbyte by byte: %v, %v", model, err, trickled, trickledErr)
		}
		sparse, sparseErr := qpsLimits.ReadSparse(bytes.NewReader(file))
		if errors.Is(err, qps.ErrTooLarge) || errors.Is(sparseErr, qps.ErrTooLarge) {
			return // the two storages reach the memory limit at different places
		}
		if fmt.Sprint(err) != fmt.Sprint(sparseErr) {
			t.Fatalf("dense: %v\nsparse: %v", err, sparseErr)
		}
		if err != nil {
			return
		}
		qpsCheckSameModel(t, model, sparse)
		if len(model.ColumnNames) != len(model.Problem.Q) || len(model.RowNames) != model.Problem.A.Rows {
			t.Fatalf("the names do not match the problem: %+v", model)
		}
		qpsCheckRoundTrip(t, model)
	})
}

// FuzzQPSRoundTrip writes problems of arbitrary float bits and names. Each must come back,
// or be refused exactly when it has a value that no file can hold.
func FuzzQPSRoundTrip(f *testing.F) {
	var ordinary []byte
	for _, v := range []float64{0.1, -1e30, 1.0 / 3, 5e-324, 0, math.Copysign(0, -1), 9e19, -7, 1e20, 2.5, 2.5} {
		ordinary = binary.LittleEndian.AppendUint64(ordinary, math.Float64bits(v))
	}
	f.Add(uint8(2), uint8(2), false, ordinary, "p|obj|x|y|z|r|s")
	f.Add(uint8(3), uint8(4), true, ordinary, "a b|*|*|$|NAME|\xff|'MARKER'|set|r1||\n")
	f.Add(uint8(0), uint8(0), true, []byte("\x01\x00\x00\x00\x00\x00\xf8\x7f"), "")
	f.Fuzz(func(t *testing.T, columns, rows uint8, maximize bool, bits []byte, names string) {
		model := qpsModel(1+int(columns%4), int(rows%5), bits, strings.Split(names, "|"))
		model.Maximize = maximize
		if qpsWritable(&model.Problem) {
			qpsCheckRoundTrip(t, model)
		} else if file := new(bytes.Buffer); qps.Write(file, model) == nil || file.Len() > 0 {
			t.Fatalf("%+v was written as\n%s", model, file)
		}
	})
}

// qpsModel draws on bits and names in turn, and starts again when they run out.
func qpsModel(n, m int, bits []byte, names []string) *qps.Model {
	bits = append(slices.Clone(bits), make([]byte, 8-len(bits)%8)...)
	drawn := 0
	numbers := func(count int) []float64 {
		v := make([]float64, count)
		for i := range v {
			v[i] = math.Float64frombits(binary.LittleEndian.Uint64(bits[drawn%len(bits):]))
			drawn += 8
		}
		return v
	}
	limits := func(count int) (lower, upper []float64) {
		lower, upper = numbers(count), numbers(count)
		for i := range lower {
			lower[i], upper[i] = min(lower[i], upper[i]), max(lower[i], upper[i])
		}
		return lower, upper
	}
	var p ipm.Problem
	p.Lower, p.Upper = limits(m)
	p.XLower, p.XUpper = limits(n)
	p.P, p.Q, p.Offset, p.A = mat.New(n, n, numbers(n*n)), numbers(n), numbers(1)[0], mat.New(m, n, numbers(m*n))
	for i := range n {
		for j := range i {
			p.P.Data[j*n+i] = p.P.Data[i*n+j]
		}
	}
	for len(names) < 2+n+m {
		names = append(names, names...)
	}
	return &qps.Model{Problem: p, Name: names[0], ObjectiveName: names[1], ColumnNames: names[2 : 2+n], RowNames: names[2+n : 2+n+m]}
}

// qpsCheckSameModel holds a sparse model to the dense one from the same file.
func qpsCheckSameModel(t *testing.T, dense *qps.Model, sparse *qps.SparseModel) {
	expanded := func(a mat.Sparse) (data []float64) {
		for i := range a.Rows {
			for j := range a.Cols {
				data = append(data, a.At(i, j))
			}
		}
		return data
	}
	d, s := &dense.Problem, &sparse.Problem
	var file strings.Builder
	err := qps.WriteSparse(&file, sparse)
	want, _ := qpsWriteAndRead(t, dense)
	if err != nil || file.String() != want || !slices.Equal(dense.Warnings, sparse.Warnings) ||
		!qpsSameBits(d.P.Data, expanded(s.P)) || !qpsSameBits(d.A.Data, expanded(s.A)) {
		t.Fatalf("dense: %+v\nsparse: %+v\nwritten with the error %v as\n%s", dense, sparse, err, &file)
	}
	if _, err := ipm.SparseWorkspaceBytes(s); err != nil {
		t.Fatalf("the solver refuses the pattern of %+v: %v", sparse, err)
	}
}

func qpsWritable(p *ipm.Problem) bool {
	coefficients := slices.Concat(p.P.Data, p.Q, p.A.Data, []float64{p.Offset})
	return !slices.ContainsFunc(coefficients, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }) &&
		!slices.ContainsFunc(slices.Concat(p.Lower, p.XLower), func(v float64) bool { return !(v < 1e20) }) &&
		!slices.ContainsFunc(slices.Concat(p.Upper, p.XUpper), func(v float64) bool { return !(v > -1e20) })
}

func qpsCheckRoundTrip(t *testing.T, model *qps.Model) {
	first, back := qpsWriteAndRead(t, model)
	want, got := &model.Problem, &back.Problem
	n := len(want.Q)
	padded := func(p mat.Dense) []float64 { return append(slices.Clone(p.Data), make([]float64, n*n-len(p.Data))...) }
	if back.Maximize != model.Maximize || len(got.Q) != n || !qpsSameBits(
		slices.Concat(padded(got.P), got.Q, got.A.Data, []float64{got.Offset}, got.XLower, got.XUpper),
		slices.Concat(padded(want.P), want.Q, want.A.Data, []float64{want.Offset}, qpsAsLimits(want.XLower), qpsAsLimits(want.XUpper))) {
		t.Fatalf("%+v\ncame back as\n%+v\nfrom\n%s", model, back, first)
	}
	lowers, uppers := qpsAsLimits(want.Lower), qpsAsLimits(want.Upper)
	for i, lower := range lowers {
		upper, ranged := uppers[i], !math.IsInf(uppers[i]-lower, 0)
		near := func(got, want, other float64) bool {
			return got == want || ranged && math.Abs(want) >= math.Abs(other) && math.Nextafter(want, got) == got
		}
		if !near(got.Lower[i], lower, upper) || !near(got.Upper[i], upper, lower) || got.Lower[i] > got.Upper[i] {
			t.Fatalf("row [%v, %v] came back as [%v, %v]", lower, upper, got.Lower[i], got.Upper[i])
		}
	}
	_, again := qpsWriteAndRead(t, back)
	if again.Name != back.Name || again.ObjectiveName != back.ObjectiveName ||
		!slices.Equal(again.RowNames, back.RowNames) || !slices.Equal(again.ColumnNames, back.ColumnNames) {
		t.Fatalf("safe names changed from\n%+v\nto\n%+v", back, again)
	}
}

func qpsWriteAndRead(t *testing.T, model *qps.Model) (string, *qps.Model) {
	var file strings.Builder
	if err := qps.Write(&file, model); err != nil {
		t.Fatalf("%v, writing %+v", err, model)
	}
	back, err := qps.Read(strings.NewReader(file.String()))
	if err != nil {
		t.Fatalf("%v, reading\n%s", err, &file)
	}
	for _, warning := range back.Warnings {
		if !strings.Contains(warning, "above its upper bound") {
			t.Fatalf("%s, reading\n%s", warning, &file)
		}
	}
	return file.String(), back
}

func qpsAsLimits(limits []float64) []float64 {
	limits = slices.Clone(limits)
	for i, v := range limits {
		if math.Abs(v) >= 1e20 {
			limits[i] = v * math.Inf(1)
		}
	}
	return limits
}

func qpsSameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}
