package qps_test

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

func mustReadSparse(t *testing.T, file string) *qps.SparseModel {
	t.Helper()
	m, err := qps.ReadSparse(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func writtenSparse(t *testing.T, m *qps.SparseModel) string {
	t.Helper()
	var file strings.Builder
	if err := qps.WriteSparse(&file, m); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func checkSparse(t *testing.T, got, want mat.Sparse) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSparseMatricesAreSortedWhateverTheFilesOrder(t *testing.T) {
	shuffled := edit(clean, " x x 4\n x y 1\n y y 2\n", " y y 2\n y x 1\n x x 4\n", " x need 1\n", "", "RHS\n", " x need 1\nRHS\n")
	for _, file := range []string{clean, fixed, shuffled} {
		p := mustReadSparse(t, file).Problem
		checkSparse(t, p.P, mat.Sparse{Rows: 3, Cols: 3, RowStart: []int32{0, 2, 4, 4}, ColIndex: []int32{0, 1, 0, 1}, Data: []float64{4, 1, 1, 2}})
		checkSparse(t, p.A, mat.Sparse{Rows: 3, Cols: 3, RowStart: []int32{0, 2, 4, 6}, ColIndex: []int32{0, 2, 0, 1, 1, 2}, Data: []float64{2, 1000, 1, 3, 1, -1}})
	}
}

func TestAQMatrixWithALoneTinyEntryGetsASymmetricPattern(t *testing.T) {
	p := mustReadSparse(t, edit(clean, "QUADOBJ", "QMATRIX", " x y 1\n", " x y 1e-20\n")).Problem
	checkSparse(t, p.P, mat.Sparse{Rows: 3, Cols: 3, RowStart: []int32{0, 2, 4, 4}, ColIndex: []int32{0, 1, 0, 1}, Data: []float64{4, 1e-20, 0, 2}})
	if _, err := ipm.NewSparseSolver(&p, ipm.DefaultSettings()); err != nil {
		t.Error(err)
	}
}

func TestEveryFormatGoesThroughSparseStorageToTheSameBytes(t *testing.T) {
	for format := 1; format <= currentFormat; format++ {
		for pattern, dense := range goldenModels() {
			sparse, err := qps.ReadSparseFile(fmt.Sprintf(pattern, format))
			if err != nil {
				t.Fatal(err)
			}
			if got, want := writtenSparse(t, sparse), written(t, dense); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		}
	}
	withZeros := mustReadSparse(t, edit(clean, " y mix 1\n", " y mix 1 cap 0\n", " y y 2\n", " y y 2\n z x 0\n"))
	if got, want := writtenSparse(t, withZeros), written(t, cleanModel()); got != want || len(withZeros.Problem.A.Data) != 7 {
		t.Errorf("%+v was written as\n%s", withZeros, got)
	}
}

func TestTheSparseMemoryLimitIsExact(t *testing.T) {
	const need = 12*(8+4) + 7*1024 + 17 // 8 coefficients, 4 entries of P and 7 names
	if _, err := (qps.Limits{Memory: need}).ReadSparse(strings.NewReader(clean)); err != nil {
		t.Error(err)
	}
	_, err := qps.Limits{Memory: need - 1}.ReadSparse(strings.NewReader(clean))
	checkError(t, err, "line 25: too large: 3 variables, 3 rows and 12 coefficients so far need 7.2 KiB in sparse storage")
	var limit *qps.LimitError
	if !errors.As(err, &limit) || limit.Field != "Memory" {
		t.Errorf("%v comes with the LimitError %#v", err, limit)
	}
}

func TestALongChainIsReadAndWrittenInLinearMemory(t *testing.T) {
	const n, bytesPerStage = 20_000, 4096 // dense storage takes 320,000 for each
	var rows, columns, quadratic strings.Builder
	for j := range n {
		fmt.Fprintf(&rows, " E r%d\n", j)
		fmt.Fprintf(&columns, " x%d r%[1]d 1 r%d -1\n", j, (j+1)%n)
		fmt.Fprintf(&quadratic, " x%d x%[1]d 2\n", j)
	}
	file := "ROWS\n N c\n" + rows.String() + "COLUMNS\n" + columns.String() + "QUADOBJ\n" + quadratic.String() + "ENDATA\n"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	model := mustReadSparse(t, file)
	saved := writtenSparse(t, model)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > n*bytesPerStage {
		t.Errorf("allocated %d bytes", used)
	}
	back := mustReadSparse(t, saved).Problem
	checkSparse(t, back.A, model.Problem.A)
	if len(back.A.Data) != 2*n || len(back.P.Data) != n {
		t.Errorf("A has %d entries and P has %d", len(back.A.Data), len(back.P.Data))
	}
}

func TestWriteSparseRefusesMalformedMatricesAndWritesNothing(t *testing.T) {
	for want, spoil := range map[string]func(*ipm.SparseProblem){
		"matrix A is -1×3":                    func(p *ipm.SparseProblem) { p.A.Rows = -1 },
		"A.Data has length 5, but ColIndex":   func(p *ipm.SparseProblem) { p.A.Data = p.A.Data[:5] },
		"A.RowStart has length 0":             func(p *ipm.SparseProblem) { p.A.RowStart = nil },
		"P.RowStart has length 4":             func(p *ipm.SparseProblem) { p.P.Rows = math.MaxInt },
		"A.RowStart must rise from 0 to 6":    func(p *ipm.SparseProblem) { p.A.RowStart[1] = 99 },
		"P.RowStart must rise from 0 to 4":    func(p *ipm.SparseProblem) { p.P.RowStart[0] = -1 },
		"row 0 of A has the column 3, out":    func(p *ipm.SparseProblem) { p.A.ColIndex[1] = 3 },
		"row 0 of A has the column 0 after 0": func(p *ipm.SparseProblem) { p.A.ColIndex[1] = 0 },
		"A[1,0] is NaN":                       func(p *ipm.SparseProblem) { p.A.Data[2] = math.NaN() },
		"P[1,0] is 1 but P[0,1] is 0":         func(p *ipm.SparseProblem) { p.P.ColIndex[1] = 2; p.P.Data[1] = 0 },
		"matrix P is 3×4, want 3×3":           func(p *ipm.SparseProblem) { p.P.Cols = 4 },
		"no more than 67108864 can be read":   func(p *ipm.SparseProblem) { p.A.Cols = math.MaxInt },
	} {
		var file strings.Builder
		m := mustReadSparse(t, clean)
		spoil(&m.Problem)
		checkError(t, qps.WriteSparse(&file, m), want)
		if file.Len() > 0 {
			t.Errorf("%s: wrote %q", want, file.String())
		}
	}
	checkError(t, qps.WriteSparse(new(strings.Builder), nil), "is nil")
}
