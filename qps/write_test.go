package qps_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

func written(t *testing.T, m *qps.Model) string {
	t.Helper()
	var file strings.Builder
	if err := qps.Write(&file, m); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// goldenModels are in testdata in each format. Between them they use all that Write can produce.
// Those files stand for the ones that users have saved: never change them, add new ones.
func goldenModels() map[string]*qps.Model {
	minusZero := math.Copysign(0, -1)
	p := mat.New(7, 7, nil)
	p.Data[0], p.Data[1], p.Data[7], p.Data[8], p.Data[48] = 1.0/3, -0.1, -0.1, math.Pi, 1e300
	a := mat.New(6, 7, nil)
	for i, v := range []float64{math.MaxFloat64, math.SmallestNonzeroFloat64, minusZero, 1e30, -2.0 / 3, 1} {
		a.Data[i*7+i+1], a.Data[i*7] = v, float64(i+1)
	}
	rounded := cleanModel()
	rounded.Problem.P.Data[1] = 1 + 0x1p-52
	return map[string]*qps.Model{
		"testdata/format%d.qps": {
			Name: "every form", ObjectiveName: "profit", Maximize: true,
			RowNames:    []string{"equal", "below", "above", "up_from", "down_from", "unlimited"},
			ColumnNames: []string{"plain", "free", "fixed", "capped", "négatif", "box", "RHS"},
			Problem: ipm.Problem{
				P: p, Q: []float64{0.1, 0, minusZero, -1e-300, 1 << 60, 5, 6}, Offset: math.E, A: a,
				Lower:  []float64{0, -inf, -0.7, 0.1, -7, -inf},
				Upper:  []float64{0, 1e19, inf, 0.3, 0.5, inf},
				XLower: []float64{0, -inf, 2.5, 0, -inf, -1, minusZero},
				XUpper: []float64{inf, inf, 2.5, 8, -3, 1, inf},
			},
		},
		"testdata/format%d-qmatrix.qps": rounded,
	}
}

const currentFormat = 2

func TestFilesOfEveryFormatStillReadToTheBit(t *testing.T) {
	for format := 1; format <= currentFormat; format++ {
		for pattern, want := range goldenModels() {
			got, err := qps.ReadFile(fmt.Sprintf(pattern, format))
			if err != nil {
				t.Fatal(err)
			}
			checkModel(t, got, want)
		}
	}
}

func TestFREEIsDroppedFromTheNameOnlyWhereWriteAddedIt(t *testing.T) {
	want := cleanModel()
	want.Name = "sugar FREE"
	checkModel(t, mustRead(t, written(t, want)), want)
	checkModel(t, mustRead(t, "* goqp QPS format 1\n"+edit(clean, "sample", want.Name)), want)
}

func TestWriteProducesTheCurrentFormat(t *testing.T) {
	for pattern, m := range goldenModels() {
		path := fmt.Sprintf(pattern, currentFormat)
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := written(t, m); got != string(want) {
			t.Errorf("a change to what Write produces needs a new format number; for %s it gave\n%s", path, got)
		}
	}
}

func TestWriteNeedsOnlyTheProblem(t *testing.T) {
	padded := []float64{2, 1, math.NaN(), 1, 2}
	got := mustRead(t, written(t, &qps.Model{Problem: ipm.Problem{
		P:     mat.Dense{Rows: 2, Cols: 2, Stride: 3, Data: padded},
		A:     mat.New(2, 2, []float64{1, 0, 0, 0}),
		Upper: []float64{3, 1e20},
	}}))
	checkModel(t, got, &qps.Model{
		Name: "problem", ObjectiveName: "obj", RowNames: []string{"r0", "r1"}, ColumnNames: []string{"x0", "x1"},
		Problem: ipm.Problem{
			P: mat.New(2, 2, []float64{2, 1, 1, 2}), Q: []float64{0, 0}, A: mat.New(2, 2, []float64{1, 0, 0, 0}),
			Lower: []float64{-inf, -inf}, Upper: []float64{3, inf}, XLower: []float64{-inf, -inf}, XUpper: []float64{inf, inf},
		},
	})
}

func TestWriteKeepsCrossedBounds(t *testing.T) {
	m := cleanModel()
	m.Problem.XUpper[0] = -1
	if p := mustRead(t, written(t, m)).Problem; p.XLower[0] != 0 || p.XUpper[0] != -1 {
		t.Errorf("got [%v, %v], want [0, -1]", p.XLower[0], p.XUpper[0])
	}
}

func TestRangedRowsComeBackWithinOneFloat(t *testing.T) {
	const rows = 5000
	random := rand.New(rand.NewSource(1))
	p := ipm.Problem{A: mat.New(rows, 1, nil), Lower: make([]float64, rows), Upper: make([]float64, rows)}
	for i := range rows {
		a, b := random.NormFloat64(), math.Ldexp(random.NormFloat64(), random.Intn(1+i%60))
		p.Lower[i], p.Upper[i] = min(a, b), max(a, b)
	}
	p.Lower[0], p.Upper[0] = -9e19, math.Nextafter(1e20, 0)
	got := mustRead(t, written(t, &qps.Model{Problem: p})).Problem
	for i := range rows {
		small, large, gotSmall, gotLarge := p.Lower[i], p.Upper[i], got.Lower[i], got.Upper[i]
		if math.Abs(small) > math.Abs(large) {
			small, large, gotSmall, gotLarge = large, small, gotLarge, gotSmall
		}
		if gotSmall != small || math.Nextafter(large, gotLarge) != gotLarge {
			t.Errorf("[%v, %v] came back as [%v, %v]", p.Lower[i], p.Upper[i], got.Lower[i], got.Upper[i])
		}
	}
}

func TestWriteMakesNamesSafe(t *testing.T) {
	long := strings.Repeat("é", 200)
	names := []string{"a b", "a_b", "a_b", "", "x3", "*c", "$c", "'MARKER'", "name", "new\nENDATA", "\xff", long, long, "set", "-"}
	want := []string{"a_b_2", "a_b", "a_b_3", "x3_2", "x3", "_*c", "_$c", "_'MARKER'", "_name", "new_ENDATA", "_", long[:148], long[:148] + "_2", "set", "_-"}
	m := &qps.Model{
		Name: " two\nlines ", ObjectiveName: "r", RowNames: []string{"r"}, ColumnNames: slices.Clone(names),
		Problem: ipm.Problem{A: mat.New(1, len(names), nil)},
	}
	got := mustRead(t, written(t, m))
	if !slices.Equal(got.ColumnNames, want) || got.Name != "two lines" || got.ObjectiveName != "r_2" || got.RowNames[0] != "r" {
		t.Errorf("got %q, %q, %q and %q", got.Name, got.ObjectiveName, got.RowNames, got.ColumnNames)
	}
	if !slices.Equal(m.ColumnNames, names) {
		t.Errorf("the caller's names became %q", m.ColumnNames)
	}
}

func TestWriteRefusesMalformedModelsAndWritesNothing(t *testing.T) {
	nan := math.NaN()
	for want, spoil := range map[string]func(*ipm.Problem){
		"the problem has no variables":         func(p *ipm.Problem) { *p = ipm.Problem{} },
		"P[1,2] is NaN":                        func(p *ipm.Problem) { p.P.Data[5] = nan },
		"P[1,0] is 0 but P[0,1] is 1":          func(p *ipm.Problem) { p.P.Data[3] = 0 },
		"matrix P is 3×2, want 3×3":            func(p *ipm.Problem) { p.P.Cols = 2 },
		"matrix P is -1×3":                     func(p *ipm.Problem) { p.P.Rows = -1 },
		"P.Stride is 0":                        func(p *ipm.Problem) { p.P.Stride = 0 },
		"P.Data has length 9, too short":       func(p *ipm.Problem) { p.P.Stride = math.MaxInt },
		"A.Data has length 0, too short":       func(p *ipm.Problem) { p.A.Data = nil },
		"matrix A is 0×0, yet has data":        func(p *ipm.Problem) { p.A = mat.Dense{Data: p.A.Data} },
		"A[0,0] is +Inf":                       func(p *ipm.Problem) { p.A.Data[0] = inf },
		"matrix A has 0 columns, want 3":       func(p *ipm.Problem) { p.A = mat.Dense{Rows: math.MaxInt} },
		"Q[2] is -Inf":                         func(p *ipm.Problem) { p.Q[2] = -inf },
		"Q has length 2, want 3":               func(p *ipm.Problem) { p.Q = p.Q[:2] },
		"Offset is NaN":                        func(p *ipm.Problem) { p.Offset = nan },
		"Upper has length 1, want 3":           func(p *ipm.Problem) { p.Upper = p.Upper[:1] },
		"Lower[0] = 11 is above Upper[0] = 10": func(p *ipm.Problem) { p.Lower[0] = 11 },
		"Lower[1] is +Inf":                     func(p *ipm.Problem) { p.Lower[1] = inf },
		"XUpper[1] is NaN":                     func(p *ipm.Problem) { p.XUpper[1] = nan },
		"RowNames has length 3, want 0":        func(p *ipm.Problem) { p.A, p.Lower, p.Upper = mat.Dense{}, nil, nil },
		"ColumnNames has length 3, want 1 or ": func(p *ipm.Problem) { *p = ipm.Problem{A: mat.New(3, 1, nil)} },
	} {
		var file strings.Builder
		m := cleanModel()
		spoil(&m.Problem)
		checkError(t, qps.Write(&file, m), want)
		if file.Len() > 0 {
			t.Errorf("%s: wrote %q", want, file.String())
		}
	}
	checkError(t, qps.Write(new(strings.Builder), nil), "is nil")
	checkError(t, qps.Write(nil, cleanModel()), "is nil")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrInvalid }

func TestWriteReturnsTheWritersError(t *testing.T) {
	if err := qps.Write(fullDisk{}, cleanModel()); !errors.Is(err, os.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
