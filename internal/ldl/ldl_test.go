package ldl_test

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/internal/sparse"
)

func random(seed int) *rand.Rand { return rand.New(rand.NewSource(int64(seed))) }

func prepare(t *testing.T, s ldltest.System) *ldl.Factors {
	t.Helper()
	f, err := s.Prepare()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// eachSystem runs body on random systems, with each kernel set in turn.
func eachSystem(t *testing.T, count int, body func(seed int, s ldltest.System, rng *rand.Rand)) {
	defer func(name string) { _ = asm.Use(name) }(asm.Active())
	sets := asm.Available()
	for seed := range count {
		if testing.Short() && seed%7 != 0 {
			continue
		}
		if err := asm.Use(sets[seed%len(sets)]); err != nil {
			t.Fatal(err)
		}
		rng := random(seed)
		body(seed, ldltest.Random(1+seed*240/count, rng), rng)
	}
}

func solved(solve func(x, y []float64), s ldltest.System, b []float64) []float64 {
	x := slices.Clone(b)
	solve(x[:len(s.Dx)], x[len(s.Dx):])
	return x
}

func fill(v []float64, with float64) {
	for i := range v {
		v[i] = with
	}
}

func TestSolutionsAreTheDenseOnes(t *testing.T) {
	eachSystem(t, 600, func(seed int, s ldltest.System, rng *rand.Rand) {
		if err := s.CheckFactors(rng); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	})
}

func TestTheEmptyMatrixFactors(t *testing.T) {
	if err := (ldltest.System{}).CheckFactors(random(1)); err != nil {
		t.Error(err)
	}
}

func TestMatricesWithNoRowsAreZeros(t *testing.T) {
	eachSystem(t, 60, func(seed int, s ldltest.System, rng *rand.Rand) {
		f, b := prepare(t, s), s.RightSide(rng)
		f.Factor(s.Dx, s.Dy, 0)
		f.Load(&sparse.Matrix{}, &sparse.Matrix{})
		ok := f.Factor(s.Dx, s.Dy, 0)
		clear(s.P.Data)
		clear(s.A.Data)
		if miss := s.BackwardError(solved(f.Solve, s, b), b); !ok || !(miss < 1e-15) {
			t.Fatalf("seed %d: factored %v, with the error %g", seed, ok, miss)
		}
	})
}

func TestABadPivotIsRefusedAndLeavesNoTrace(t *testing.T) {
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		f, b, j := prepare(t, s), s.RightSide(rng), rng.Intn(len(s.Dx))
		for _, bad := range []float64{-1e9, math.NaN(), math.Inf(1)} {
			dx := slices.Clone(s.Dx)
			dx[j] = bad
			if f.Factor(dx, s.Dy, 0) {
				t.Fatalf("seed %d: dx = %g was accepted", seed, bad)
			}
		}
		if len(s.A.Data) > 0 {
			a := s.A
			a.Data = slices.Clone(a.Data)
			a.Data[rng.Intn(len(a.Data))] = math.NaN()
			f.Load(&s.P, &a)
			if f.Factor(s.Dx, s.Dy, 0) {
				t.Fatalf("seed %d: a NaN in A was accepted", seed)
			}
			f.Load(&s.P, &s.A)
		}
		ok := f.Factor(s.Dx, s.Dy, 0)
		if miss := s.BackwardError(solved(f.Solve, s, b), b); !ok || !(miss < 1e-11) {
			t.Fatalf("seed %d: factored %v, with the error %g", seed, ok, miss)
		}
	})
}

func TestHugeDiagonalsSwitchRowsAndVariablesOff(t *testing.T) {
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		for _, d := range [][]float64{s.Dx, s.Dy} {
			for range len(d) / 2 {
				d[rng.Intn(len(d))] = 1e100
			}
		}
		f, b := prepare(t, s), s.RightSide(rng)
		ok := f.Factor(s.Dx, s.Dy, 0)
		if miss := s.BackwardError(solved(f.Solve, s, b), b); !ok || !(miss < 1e-11) {
			t.Fatalf("seed %d: factored %v, with the error %g", seed, ok, miss)
		}
	})
}

// With such diagonals, float64 leaves the later pivots no digit, whatever the order.
func TestAShiftRescuesPivotsThatCancel(t *testing.T) {
	refused := 0
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		fill(s.Dx, 1e-20)
		fill(s.Dy, 1e-20)
		f := prepare(t, s)
		f.Load(&sparse.Matrix{}, &s.A)
		if !f.Factor(s.Dx, s.Dy, 0) {
			refused++
		}
		if !f.Factor(s.Dx, s.Dy, 1e-12) {
			t.Fatalf("seed %d: a shifted pivot was refused", seed)
		}
	})
	if refused == 0 {
		t.Error("no system needed the shift")
	}
}

func TestTooLittleRoomIsRefusedAndNotTaken(t *testing.T) {
	s := ldltest.Stages{States: 6, Inputs: 2, Steps: 5}.System(random(1))
	var f ldl.Factors
	ample := ldltest.Room(s.Enough())
	s.Analyze(&f, ample)
	size := ample.Used()
	for _, short := range []arena.Size{{}, {Floats: size.Floats - 1, Ints: size.Ints}, {Floats: size.Floats, Ints: size.Ints - 1}} {
		room := ldltest.Room(short)
		if s.Analyze(&f, room) || room.Used() != (arena.Size{}) {
			t.Errorf("%v of %v was accepted or taken", short, size)
		}
	}
	if !s.Analyze(&f, ldltest.Room(size)) {
		t.Error("enough room was refused")
	}
}

func TestStagesAreCheaperThanADenseBlockAndAFullMatrixIsNot(t *testing.T) {
	full := ldltest.NewSketch(200, 0, false, random(1))
	for i := range 200 {
		for j := range i {
			full.Couple(i, j)
		}
	}
	stages := ldltest.Stages{States: 2, Inputs: 1, Steps: 200, Shuffle: true}
	for want, s := range map[bool]ldltest.System{true: stages.System(random(1)), false: full.System()} {
		n, words := len(s.Dx), make([]uint64, ldl.GraphWords(s.Nodes()))
		got := new(ldl.Factors).Analyze(n, &s.P, &s.A, ldl.BlockCost(float64(n)), words, ldltest.Room(s.Enough()))
		if got != want {
			t.Errorf("%d variables with %d entries in P: cheaper is %v", n, len(s.P.Data), got)
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	eachSystem(t, 15, func(seed int, s ldltest.System, rng *rand.Rand) {
		pool, b := arena.New(arena.Size{Floats: 1 << 20, Ints: 1 << 21}), s.RightSide(rng)
		x, y, ok := b[:len(s.Dx)], b[len(s.Dx):], false
		words := make([]uint64, ldl.GraphWords(s.Nodes()))
		allocations := testing.AllocsPerRun(1, func() {
			var f ldl.Factors
			room := pool
			ok = f.Analyze(len(x), &s.P, &s.A, math.Inf(1), words, &room)
			f.Load(&s.P, &s.A)
			ok = ok && f.Factor(s.Dx, s.Dy, 0)
			f.Solve(x, y)
		})
		if allocations != 0 || !ok {
			t.Errorf("seed %d: succeeded %v, with %g allocations", seed, ok, allocations)
		}
	})
}
