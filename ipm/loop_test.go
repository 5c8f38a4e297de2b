package ipm_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// countIterations returns those that Resolve and Solve take over a loop, and holds their answers together.
func countIterations(t *testing.T, s anySolver, fresh anySolver, p *ipm.Problem, ticks int, update func(tick int)) (warm, cold int) {
	t.Helper()
	for tick := range ticks {
		update(tick)
		again, anew := optimum(t, s.Resolve, p), optimum(t, fresh.Solve, p)
		wantClose(t, "X", again.X, anew.X, 1e-9)
		warm, cold = warm+again.Iterations, cold+anew.Iterations
	}
	return warm, cold
}

// solverPairs returns two of each kind of solver.
func solverPairs(t *testing.T, p *ipm.Problem) (pairs [3][2]anySolver) {
	alone := ipm.DefaultSettings()
	alone.PredictorCorrectorOnly = true
	for i := range 2 {
		pairs[0][i], pairs[1][i] = newSolver(t, p, ipm.DefaultSettings()), newSolver(t, p, alone)
		pairs[2][i] = compressing{newSparseSolver(t, qptest.Sparse(p, true), ipm.DefaultSettings())}
	}
	return pairs
}

func TestOddFirstCallDoesNotSpoilLaterOnes(t *testing.T) {
	p := &ipm.Problem{
		P:      rows(vec{0.4, 0.15, 0.14}, vec{0.15, 1.01, 0.46}, vec{0.14, 0.46, 0.35}),
		XLower: vec{-1, -1, -1}, XUpper: vec{1, 1, 1},
	}
	for kind, pair := range solverPairs(t, p) {
		warm, cold := countIterations(t, pair[0], pair[1], p, 21, func(tick int) {
			decay := math.Pow(0.9, float64(tick))
			p.Q = vec{0.58 * decay, 0.06 * decay, 1.1 * decay}
			if tick == 0 {
				p.Q = vec{1e-6, 1e-13, 1e-20}
			}
		})
		if warm > cold {
			t.Errorf("solver %d: Resolve took %d iterations, and Solve %d", kind, warm, cold)
		}
	}
}

// randomBox returns a strictly convex problem in a box, with rows that admit 0.
func randomBox(random *rand.Rand, n, m int) *ipm.Problem {
	p := &ipm.Problem{
		P: mat.New(n, n, nil), Q: make(vec, n), A: mat.New(m, n, nil),
		Upper: benchgen.Filled(m, 1), XLower: benchgen.Filled(n, -1), XUpper: benchgen.Filled(n, 1),
	}
	root := mat.New(n+2, n, nil)
	for _, data := range []vec{root.Data, p.A.Data} {
		for k := range data {
			data[k] = random.NormFloat64()
		}
	}
	mat.AddGram(p.P, root, benchgen.Filled(n+2, 1/float64(n)))
	mat.MirrorLower(p.P)
	return p
}

func TestResolveTakesNoMoreIterationsThanSolveFromRestThroughJumpsAndDecay(t *testing.T) {
	for seed := range uint64(40) {
		random := qptest.Random(seed)
		p := randomBox(random, 2+random.IntN(12), random.IntN(12))
		for kind, pair := range solverPairs(t, p) {
			decay := 0.3 + 0.65*random.Float64()
			warm, cold := countIterations(t, pair[0], pair[1], p, 30, func(tick int) {
				for j := range p.Q {
					switch {
					case tick == 0:
						p.Q[j] = random.NormFloat64() * math.Pow(10, -25*random.Float64())
					case tick%10 == 2:
						p.Q[j] = 3 * random.NormFloat64()
					default:
						p.Q[j] *= decay
					}
				}
			})
			if warm > cold {
				t.Errorf("seed %d, solver %d: Resolve took %d iterations, and Solve %d", seed, kind, warm, cold)
			}
		}
	}
}

func TestResolveStartsFromTheLastOptimumWhenTheMatricesChange(t *testing.T) {
	p := vertex()
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		p.A.Set(0, 1, 2)
		cold := optimum(t, s.Solve, p).Iterations
		p.A.Set(0, 1, 2.01) // x₀ + 2.01x₁ = 4 and 3x₀ + x₁ = 6
		r := optimum(t, s.Resolve, p)
		wantClose(t, "X", r.X, vec{2 - 2/5.03, 6 / 5.03}, 1e-14)
		if r.Iterations >= cold || r.Method == ipm.ActiveSet && r.Iterations > 0 {
			t.Errorf("took %d iterations by %v, and %d from scratch", r.Iterations, r.Method, cold)
		}
	})
}

func TestResolveSeesCurvatureChangeBesideARoundedZero(t *testing.T) {
	p := &ipm.Problem{P: rows(vec{1e-50, 1e-8}, vec{1e-8, 1}), Q: vec{1, 0}, XLower: vec{0, -1}, XUpper: vec{1, 1}}
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		p.P.Set(1, 1, 1)
		wantClose(t, "X", optimum(t, s.Resolve, p).X, vec{0, 0}, 1e-14)
		p.P.Set(1, 1, -1)
		if _, err := s.Resolve(p); err != ipm.Nonconvex {
			t.Errorf("got %v", err)
		}
	})
}

func TestSettingsMayChangeBetweenCalls(t *testing.T) {
	p := vertex()
	forEachSolver(t, p, func(t *testing.T, s anySolver) {
		change := func(edit func(*ipm.Settings)) error {
			settings := ipm.DefaultSettings()
			edit(&settings)
			if err := s.SetSettings(settings); err != nil {
				return err
			}
			_, err := s.Solve(p)
			return err
		}
		for want, edit := range map[error]func(*ipm.Settings){
			ipm.Stopped:        func(t *ipm.Settings) { t.Observer = func(ipm.Progress) bool { return false } },
			ipm.IterationLimit: func(t *ipm.Settings) { t.MaxIterations = 1 },
			ipm.TimeLimit:      func(t *ipm.Settings) { t.MaxSeconds = 1e-12 },
			ipm.Inaccurate:     func(t *ipm.Settings) { t.AbsTol, t.RelTol = 1e-300, 0 },
			nil:                func(t *ipm.Settings) { *t = ipm.TextbookSettings() },
		} {
			if err := change(edit); err != want {
				t.Errorf("got %v, want %v", err, want)
			}
		}
		if err := s.SetSettings(ipm.DefaultSettings()); err != nil {
			t.Fatal(err)
		}
		if err := change(func(t *ipm.Settings) { t.RelTol = -1 }); err == nil || !strings.Contains(err.Error(), "RelTol") {
			t.Errorf("got %v", err)
		}
		wantClose(t, "X", optimum(t, s.Resolve, p).X, vec{1.6, 1.2}, 1e-14)
		if count := testing.AllocsPerRun(3, func() { _ = s.SetSettings(ipm.DefaultSettings()) }); count != 0 {
			t.Errorf("%v allocations", count)
		}
	})
}

func TestErrorsThatAProgramActsOnCanBeTold(t *testing.T) {
	small := ipm.DefaultSettings()
	small.MaxWorkspaceBytes = 1000
	sparse := qptest.Sparse(chain(5), false)
	_, dense := ipm.NewSolver(10, 5, small)
	_, huge := ipm.WorkspaceBytes(1<<27, 0)
	_, compressed := ipm.NewSparseSolver(sparse, small)
	s := newSparseSolver(t, sparse, ipm.DefaultSettings())
	_, otherPattern := s.Resolve(qptest.Sparse(chain(5), true))
	_, otherSize := s.Resolve(qptest.Sparse(chain(6), false))
	_, other := ipm.NewSolver(0, 0, small)
	for i, c := range []struct{ got, want error }{
		{dense, ipm.ErrTooLarge}, {huge, ipm.ErrTooLarge}, {compressed, ipm.ErrTooLarge},
		{otherPattern, ipm.ErrPatternChanged}, {otherSize, ipm.ErrPatternChanged}, {other, other},
	} {
		for _, kind := range []error{ipm.ErrTooLarge, ipm.ErrPatternChanged} {
			if c.got == nil || errors.Is(c.got, kind) != (kind == c.want) {
				t.Errorf("case %d: errors.Is(%v, %v) is %t", i, c.got, kind, errors.Is(c.got, kind))
			}
		}
	}
}
