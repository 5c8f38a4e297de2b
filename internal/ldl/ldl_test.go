package ldl_test

import (
	"math"
	"math/rand"
	"runtime"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/mat"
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

func TestNilValuesOfPAreZeros(t *testing.T) {
	eachSystem(t, 60, func(seed int, s ldltest.System, rng *rand.Rand) {
		f, b := prepare(t, s), s.RightSide(rng)
		f.Factor(s.Dx, s.Dy, 0)
		clear(s.A.Data)
		f.Load(nil, s.A.Data)
		ok := f.Factor(s.Dx, s.Dy, 0)
		clear(s.P.Data)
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
			if f.Factor(dx, s.Dy, 0) || f.FactorTwofold(dx, s.Dy, 0) || f.Definite(dx, s.Dy) {
				t.Fatalf("seed %d: dx = %g was accepted", seed, bad)
			}
		}
		if len(s.A.Data) > 0 {
			data := slices.Clone(s.A.Data)
			data[rng.Intn(len(data))] = math.NaN()
			f.Load(s.P.Data, data)
			for _, factor := range []func(dx, dy []float64, shift float64) bool{f.Factor, f.Factor, f.FactorTwofold} {
				if factor(s.Dx, s.Dy, 0) {
					t.Fatalf("seed %d: a NaN in A was accepted", seed)
				}
			}
			f.Load(s.P.Data, s.A.Data)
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

// A power of two changes no digit, so sK must have the solution x/s with every kind of column.
func TestTheScaleOfTheMatrixDoesNotMatter(t *testing.T) {
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		b, f := s.RightSide(rng), prepare(t, s)
		for _, scale := range []float64{0x1p-860, 0x1p860} {
			times := func(v []float64) []float64 {
				v = slices.Clone(v)
				for i := range v {
					v[i] *= scale
				}
				return v
			}
			f.Load(times(s.P.Data), times(s.A.Data))
			ok := f.Factor(times(s.Dx), times(s.Dy), 0)
			if miss := s.BackwardError(solved(f.Solve, s, times(b)), b); !ok || !(miss < 1e-11) {
				t.Fatalf("seed %d, scale %g: factored %v, with the error %g", seed, scale, ok, miss)
			}
			ok = f.FactorTwofold(times(s.Dx), times(s.Dy), 0)
			if miss := s.BackwardError(solved(f.SolveTwofold, s, times(b)), b); !ok || !(miss < 1e-15) {
				t.Fatalf("seed %d, scale %g: factored %v in twice the precision, with the error %g", seed, scale, ok, miss)
			}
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
		f.Load(nil, s.A.Data)
		if !f.Factor(s.Dx, s.Dy, 0) {
			refused++
		}
		if !f.Factor(s.Dx, s.Dy, 1e-12) || !f.FactorTwofold(s.Dx, s.Dy, 1e-27) {
			t.Fatalf("seed %d: a shifted pivot was refused", seed)
		}
	})
	if refused == 0 {
		t.Error("no system needed the shift")
	}
}

func TestBothPrecisionsShiftAlike(t *testing.T) {
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		f, b := prepare(t, s), s.RightSide(rng)
		f.Factor(s.Dx, s.Dy, 0.01)
		plain := solved(f.Solve, s, b)
		f.FactorTwofold(s.Dx, s.Dy, 0.01)
		for i, v := range solved(f.SolveTwofold, s, b) {
			if !(math.Abs(v-plain[i]) < 1e-11) {
				t.Fatalf("seed %d: entry %d is %g, and %g in twice the precision", seed, i, plain[i], v)
			}
		}
	})
}

func TestTwofoldSolvesWhatFloat64Cannot(t *testing.T) {
	eachSystem(t, 120, func(seed int, s ldltest.System, rng *rand.Rand) {
		fill(s.Dx, 1e-10)
		fill(s.Dy, 1e-10)
		f, b := prepare(t, s), s.RightSide(rng)
		ok := f.FactorTwofold(s.Dx, s.Dy, 0)
		if miss := s.BackwardError(solved(f.SolveTwofold, s, b), b); !ok || !(miss < 1e-9) {
			t.Fatalf("seed %d: factored %v, with the error %g", seed, ok, miss)
		}
	})
}

// afterReads returns a deadline that passes when it is looked at for the given time.
func afterReads(reads int) *deadline.Deadline {
	d, now := new(deadline.Deadline), int64(0)
	d.Start(float64(reads), func() int64 { now += 1e9; return now }, nil)
	return d
}

func TestInterruptedTwofoldFactorsLeaveNoTrace(t *testing.T) {
	rng := random(1)
	for name, s := range map[string]ldltest.System{
		"scalars": ldltest.Stages{States: 1, Inputs: 1, Steps: 2000}.System(rng),
		"stages":  ldltest.Stages{States: 20, Inputs: 5, Steps: 10}.System(rng),
		"panels":  ldltest.Expander(200, 0, rng),
	} {
		f, b := prepare(t, s), s.RightSide(rng)
		if !f.FactorTwofold(s.Dx, s.Dy, 0) {
			t.Fatalf("%s: not factored", name)
		}
		want, reads := solved(f.SolveTwofold, s, b), 1
		for ; ; reads++ {
			f.Deadline = afterReads(reads)
			if f.FactorTwofold(s.Dx, s.Dy, 0) {
				break
			}
			f.Deadline = nil
			if !f.FactorTwofold(s.Dx, s.Dy, 0) || !slices.Equal(solved(f.SolveTwofold, s, b), want) {
				t.Fatalf("%s: the factors differ after an interruption at read %d", name, reads)
			}
		}
		if reads < 3 {
			t.Errorf("%s: interrupted at only %d places", name, reads-1)
		}
		f.Deadline = afterReads(1)
		if f.Definite(s.Dx, s.Dy) {
			t.Errorf("%s: Definite ran past the deadline", name)
		}
		if !f.Factor(s.Dx, s.Dy, 0) || !(s.BackwardError(solved(f.Solve, s, b), b) < 1e-12) {
			t.Errorf("%s: the factors in float64 are wrong after an interruption", name)
		}
	}
}

// A row that came before all of its variables would cost eight digits here.
func TestStagesWithEqualitiesKeepTheirDigits(t *testing.T) {
	rng := random(1)
	for _, states := range []int{2, 4, 12, 30} {
		for variant := range 4 {
			c := ldltest.Stages{States: states, Inputs: 1 + states/3, Steps: 20, DenseCost: variant&1 != 0, Shuffle: variant&2 != 0}
			s := c.System(rng)
			fill(s.Dx, 0.1)
			fill(s.Dy, 1e-8)
			f, b := prepare(t, s), s.RightSide(rng)
			ok := f.Factor(s.Dx, s.Dy, 0)
			if miss := s.BackwardError(solved(f.Solve, s, b), b); !ok || !(miss < 1e-12) {
				t.Errorf("%+v: factored %v, with the error %g", c, ok, miss)
			}
		}
	}
}

// P = diag(1, c, 1, c, …), and the rows tie each pair together. On their null space the curvature is 1 + c.
func TestDefiniteSeesOnlyTheNullSpaceOfTheRows(t *testing.T) {
	const pairs = 20
	for c, want := range map[float64]bool{1: true, -0.999: true, -1.001: false, -5: false} {
		p, a := mat.NewBuilder(2*pairs, 2*pairs), mat.NewBuilder(pairs, 2*pairs)
		for i := range pairs {
			p.AddDiagonal(2*i, 2*i, []float64{1, c})
			for row := i; row < pairs; row++ {
				a.AddDense(row, 2*i, mat.New(1, 2, []float64{1, -1}))
			}
		}
		s := ldltest.System{Dx: make([]float64, 2*pairs), Dy: make([]float64, pairs)}
		s.P, _ = p.Build()
		s.A, _ = a.Build()
		fill(s.Dy, 1e-15)
		if got := prepare(t, s).Definite(s.Dx, s.Dy); got != want {
			t.Errorf("c = %g: got %v", c, got)
		}
	}
}

func TestTooLittleRoomIsRefusedAndNotTaken(t *testing.T) {
	s := ldltest.Stages{States: 6, Inputs: 2, Steps: 5}.System(random(1))
	enough := ldl.AnalysisSize(len(s.Dx), len(s.Dy), len(s.P.Data), len(s.A.Data))
	var f ldl.Factors
	for ints := int64(0); ; ints += 13 {
		room := ldltest.Room(arena.Size{Ints: ints})
		if f.Analyze(s.P, s.A, room) {
			break
		}
		if room.Used() != (arena.Size{}) || ints >= enough.Ints {
			t.Fatalf("refused %d ints, where %d are enough, and took %v", ints, enough.Ints, room.Used())
		}
	}
	size := f.Size()
	for _, short := range []arena.Size{{}, {Floats: size.Floats - 1, Ints: size.Ints}, {Floats: size.Floats, Ints: size.Ints - 1}} {
		room := arena.New(short)
		if f.Carve(&room) || room.Used() != (arena.Size{}) {
			t.Errorf("%v of %v was accepted or taken", short, size)
		}
	}
	if !f.Carve(ldltest.Room(size)) {
		t.Error("enough room was refused")
	}
}

// With one entry missing from each stage, the factors need their own copy of the dynamics.
func TestDenseBlocksOfAAreNotCopied(t *testing.T) {
	rng := random(1)
	c := ldltest.Stages{States: 20, Inputs: 10, Steps: 40}
	full := c.System(rng)
	gapped, b := full, mat.NewBuilder(full.A.Rows, full.A.Cols)
	for i := range full.A.Rows {
		columns, values := full.A.Row(i)
		for k, j := range columns {
			if i%c.States != 1 || k != 2 {
				b.Add(i, int(j), values[k])
			}
		}
	}
	gapped.A, _ = b.Build()
	small, large, entries := prepare(t, full).Size(), prepare(t, gapped).Size(), int64(len(full.A.Data))
	if large.Floats-small.Floats < entries*3/4 || large.Ints > entries {
		t.Errorf("%d entries take %v, and %v with gaps", entries, small, large)
	}
	for _, s := range []ldltest.System{full, gapped} {
		f, rhs := prepare(t, s), s.RightSide(rng)
		ok := f.Factor(s.Dx, s.Dy, 0)
		if miss := s.BackwardError(solved(f.Solve, s, rhs), rhs); !ok || !(miss < 1e-12) {
			t.Errorf("factored %v, with the error %g", ok, miss)
		}
	}
}

func TestMemoryAndCostAreLinearInTheHorizon(t *testing.T) {
	of := func(steps int) (bytes, cost float64) {
		f := prepare(t, ldltest.Stages{States: 12, Inputs: 5, Steps: steps, Shuffle: true}.System(random(1)))
		return float64(f.Size().Bytes()), f.Cost()
	}
	bytes, cost := of(60)
	moreBytes, moreCost := of(600)
	if moreBytes > 12*bytes || moreCost > 12*cost {
		t.Errorf("ten times the horizon takes %g times the memory and %g times the time", moreBytes/bytes, moreCost/cost)
	}
}

func TestNothingAllocates(t *testing.T) {
	eachSystem(t, 15, func(seed int, s ldltest.System, rng *rand.Rand) {
		pool, b := arena.New(arena.Size{Floats: 1 << 20, Ints: 1 << 21}), s.RightSide(rng)
		x, y, ok := b[:len(s.Dx)], b[len(s.Dx):], false
		runtime.GC() // a collection still under way would allocate beside the run
		allocations := testing.AllocsPerRun(1, func() {
			var f ldl.Factors
			room := pool
			ok = f.Analyze(s.P, s.A, &room) && f.Size().Floats > 0 && f.Carve(&room)
			f.Load(s.P.Data, s.A.Data)
			ok = ok && f.Factor(s.Dx, s.Dy, 0)
			f.Solve(x, y)
			ok = ok && f.Definite(s.Dx, s.Dy)
			f.SolveTwofold(x, y)
		})
		if allocations != 0 || !ok {
			t.Errorf("seed %d: succeeded %v, with %g allocations", seed, ok, allocations)
		}
	})
}

func TestWideSupernodesUpdateASeparatorThatTheyOnlyPartlyMeet(t *testing.T) {
	const groups, width, separator = 3, 140, 390
	rng := random(1)
	sketch := ldltest.NewSketch(groups*width+separator, 0, true, rng)
	for group := range groups {
		var clique []int
		for j := range width {
			clique = append(clique, group*width+j)
		}
		for j := range separator {
			if j%groups != group {
				clique = append(clique, groups*width+j)
			}
		}
		for k, i := range clique {
			for _, j := range clique[:k] {
				sketch.Couple(i, j)
			}
		}
	}
	if err := sketch.System().CheckFactors(rng); err != nil {
		t.Error(err)
	}
}

func TestManyRandomRowsFillNoMoreThanTheNormalEquations(t *testing.T) {
	const n, m, perRow = 500, 1000, 10
	rng := random(1)
	sketch := ldltest.NewSketch(n, m, false, rng)
	for j := range n {
		sketch.Couple(j, j)
	}
	for i := range m {
		for _, j := range rng.Perm(n)[:perRow] {
			sketch.Constrain(i, j)
		}
	}
	// Size counts the normal equations' factor, a copy of its entries before the elimination, and the vectors.
	if floats := prepare(t, sketch.System()).Size().Floats; floats > 2*n*n {
		t.Errorf("the factors take %d numbers for %d variables", floats, n)
	}
}
