package mpc_test

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/mpctest"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

func checkDigits(t *testing.T, what string, got, want []float64, share float64) {
	t.Helper()
	for i, v := range want {
		checkNear(t, what, got[i:i+1], want[i:i+1], share*math.Abs(v))
	}
}

func TestSampleAgreesWithClosedForms(t *testing.T) {
	const h, w, unit, fast, slow = 0.3, 50.0, 1e9, 1e7, 1e-9
	sin, cos := math.Sincos(w * h)
	for name, c := range map[string]struct{ a, b, wantA, wantB []float64 }{
		"three integrators": {
			[]float64{0, 1, 0, 0, 0, 1, 0, 0, 0}, []float64{0, 0, 1},
			[]float64{1, h, h * h / 2, 0, 1, h, 0, 0, 1}, []float64{h * h * h / 6, h * h / 2, h}},
		"a spring with its position in nanometres": {
			[]float64{0, unit, -w * w / unit, 0}, []float64{0, 1},
			[]float64{cos, unit * sin / w, -w * sin / unit, cos}, []float64{unit * (1 - cos) / (w * w), sin / w}},
		"a fast mode beside a slow one": {
			[]float64{-fast, 0, 0, -slow}, []float64{1, 1},
			[]float64{0, 0, 0, math.Exp(-slow * h)}, []float64{1 / fast, -math.Expm1(-slow*h) / slow}},
		"growth": {[]float64{w}, []float64{2}, []float64{math.Exp(w * h)}, []float64{2 * math.Expm1(w*h) / w}},
	} {
		n := len(c.b)
		a, b, err := mpc.Sample(mat.New(n, n, c.a), mat.New(n, 1, c.b), h)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range c.wantA {
			checkNear(t, name+": A", a.Data[i:i+1], []float64{want}, 1e-13*math.Abs(want)+1e-15)
		}
		checkDigits(t, name+": B", b.Data, c.wantB, 1e-13)
	}
}

func TestSampleRefusesBadInput(t *testing.T) {
	one := mpc.Diag(1)
	third := func(_, _ mat.Dense, err error) error { return err }
	checkRefusal(t, third(mpc.Sample(mat.New(1, 2, nil), one, 1)), "A is 1×2, want 1×1")
	checkRefusal(t, third(mpc.Sample(one, mat.Dense{}, 1)), "B is missing")
	checkRefusal(t, third(mpc.Sample(one, one, 0)), "the period is 0")
	checkRefusal(t, third(mpc.Sample(one, one, math.NaN())), "the period is NaN")
	checkRefusal(t, third(mpc.Sample(one, one, 1000)), "the plant grows past")
}

func TestRiccatiIsTheLimitOfTheRecursion(t *testing.T) {
	for _, kind := range []string{"stable", "unstable", "mixed-units"} {
		for seed := range 3 * seeds() {
			s := mpctest.StageAt(&mpctest.NewLoop(kind, seed, 40).Problem, 0)
			want := s.Q
			for range 500 {
				want, _ = riccatiStep(s, want)
			}
			got, err := mpc.Riccati(s)
			if err != nil {
				t.Fatalf("%s %d: %v", kind, seed, err)
			}
			scaled := func(p mat.Dense) []float64 {
				return generate(p.Rows, p.Cols, func(i, j int) float64 { return p.At(i, j) / math.Sqrt(want.At(i, i)*want.At(j, j)) }).Data
			}
			checkNear(t, kind+": P", scaled(got), scaled(want), 1e-9)
		}
	}
}

func TestRiccatiAgreesWithClosedForms(t *testing.T) {
	one := mpc.Diag(1)
	for name, c := range map[string]struct {
		mpc.Stage
		want []float64
	}{
		"a plant that takes a million stages": {mpc.Stage{A: one, B: mpc.Diag(1e-6), Q: one, R: one}, []float64{0.5 + math.Sqrt(0.25+1e12)}},
		"an input that costs nothing":         {mpc.Stage{A: mpc.Diag(3), B: one, Q: mpc.Diag(2)}, []float64{2}},
		"a position that has no weight": {
			mpc.Stage{A: mat.New(2, 2, []float64{1, 1, 0, 1}), B: column([]float64{0.5, 1}), Q: mpc.Diag(0, 1), R: one},
			[]float64{0, 0, 0, (1 + math.Sqrt(5)) / 2}},
	} {
		p, err := mpc.Riccati(c.Stage)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		checkDigits(t, name+": P", p.Data, c.want, 1e-9)
	}
}

func TestRiccatiSaysWhyThereIsNoSolution(t *testing.T) {
	one, both, first := mpc.Diag(1), mpc.Diag(1, 1), column([]float64{1, 0})
	sin, cos := math.Sincos(0.3)
	for _, c := range []struct {
		mpc.Stage
		want string
	}{
		{mpc.Stage{A: mpc.Diag(1, 2), B: first, Q: both, R: one}, "the inputs cannot reach"},
		{mpc.Stage{A: both, B: column([]float64{0.3, 0.7}), Q: both, R: one}, "the inputs cannot reach"},
		{mpc.Stage{A: mat.New(2, 2, []float64{cos, sin, -sin, cos}), B: mat.New(2, 1, nil), Q: both, R: one}, "the inputs cannot reach"},
		{mpc.Stage{A: mpc.Diag(1.01, 0.5), B: column([]float64{1, 1}), Q: mpc.Diag(0, 1), R: one}, "Q does not see one that grows"},
		{mpc.Stage{A: one, B: one}, "some input costs nothing"},
		{mpc.Stage{A: one, B: one, Q: both}, "Q is 2×2, want 1×1"},
		{mpc.Stage{}, "A is missing"},
	} {
		_, err := mpc.Riccati(c.Stage)
		checkRefusal(t, err, c.want)
	}
}
