package ipm_test

import (
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/benchgen"
	"github.com/goqp/goqp/ipm"
)

// allocated measures one call, with no warming up. The runtime allocates in the background
// now and then, so the least of a few tries counts: prepare makes each try's call afresh.
func allocated(prepare func() (call func())) (bytes uint64) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	bytes = math.MaxUint64
	for range 3 {
		var before, after runtime.MemStats
		call := prepare()
		runtime.ReadMemStats(&before)
		call()
		runtime.ReadMemStats(&after)
		bytes = min(bytes, after.TotalAlloc-before.TotalAlloc)
	}
	return bytes
}

func TestNoCallAllocatesWhateverTheStatus(t *testing.T) {
	with := func(change func(*ipm.Settings)) ipm.Settings {
		settings := ipm.DefaultSettings()
		change(&settings)
		return settings
	}
	defaults := ipm.DefaultSettings()
	for _, c := range []struct {
		problem  *ipm.Problem
		settings ipm.Settings
		want     ipm.Status
	}{
		{projection(), defaults, ipm.Optimal},
		{projection(), ipm.TextbookSettings(), ipm.Optimal},
		{benchgen.Dense(160, 1), defaults, ipm.Optimal},
		{chain(60), defaults, ipm.Optimal},
		{&ipm.Problem{A: rows(vec{1}), Lower: vec{2}, XUpper: vec{1}}, defaults, ipm.Infeasible},
		{&ipm.Problem{Q: vec{-1}, XLower: vec{1}}, defaults, ipm.Unbounded},
		{&ipm.Problem{P: diagonal(1, -1)}, defaults, ipm.Nonconvex},
		{benchgen.Dense(9, 1), with(func(s *ipm.Settings) { s.AbsTol, s.RelTol = 1e-30, 0 }), ipm.Inaccurate},
		{&ipm.Problem{Q: vec{1}}, ipm.TextbookSettings(), ipm.NumericalFailure},
		{chain(60), with(func(s *ipm.Settings) { s.MaxIterations = 1 }), ipm.IterationLimit},
		{chain(60), defaults, ipm.TimeLimit},
		{chain(60), with(func(s *ipm.Settings) { s.Observer = func(ipm.Progress) bool { return false } }), ipm.Stopped},
	} {
		var first ipm.Status
		bytes := allocated(func() func() {
			s := newSolver(t, c.problem, c.settings)
			if c.want == ipm.TimeLimit {
				ipm.EndAtReading(s, 1)
			}
			return func() {
				r, _ := s.Solve(c.problem)
				first = r.Status
				r, _ = s.Resolve(c.problem)
				s.SolveFrom(c.problem, ipm.Start{X: r.X, Y: r.Y, Z: r.Z})
			}
		})
		if first != c.want || bytes != 0 {
			t.Errorf("got %v and %d bytes, want %v and none", first, bytes, c.want)
		}
	}
}

func TestWorkspaceBytesForetellsNewSolver(t *testing.T) {
	for _, size := range [][2]int{{1, 0}, {16, 32}, {3, 500}, {300, 0}, {200, 400}} {
		n, m := size[0], size[1]
		want, err := ipm.WorkspaceBytes(n, m)
		got := int64(allocated(func() func() { return func() { ipm.NewSolver(n, m, ipm.DefaultSettings()) } }))
		// The allocator rounds each of six pieces up, by at most an eighth, or from 32 KiB on to whole pages.
		if rounding := min(max(want/8, want/(32<<10)*8192), 6*8192); err != nil || got > want+rounding || got < want-6<<10 {
			t.Errorf("n=%d m=%d: took %d bytes, foretold %d (%v)", n, m, got, want, err)
		}
	}
}

func TestWorkspaceStaysWithinItsBound(t *testing.T) {
	var sizes []int64
	for size := int64(1); size < 5000; size += 1 + size/50 {
		sizes = append(sizes, size)
	}
	stride := 1
	if testing.Short() {
		stride = 7
	}
	for i := 0; i < len(sizes); i += stride {
		for _, size := range sizes {
			n, m := sizes[i], size-1
			got, err := ipm.WorkspaceBytes(int(n), int(m))
			if bound := 8*(4*n*n+2*m*n) + 2100*n + 900*m + 20000; got > bound || err != nil && bound < 1<<30 {
				t.Fatalf("n=%d m=%d: %d bytes, bound %d (%v)", n, m, got, bound, err)
			}
		}
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	for _, c := range []struct {
		n, m int
		want string
	}{
		{0, 1, "n is 0"}, {1, -1, "m is -1"}, {1_000_000, 0, "would need"}, {1, 1 << 26, "would need"},
		{math.MaxInt, math.MaxInt, "too large"},
	} {
		_, foretold := ipm.WorkspaceBytes(c.n, c.m)
		s, err := ipm.NewSolver(c.n, c.m, ipm.DefaultSettings())
		if s != nil || err == nil || foretold == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("n=%d m=%d: got %v and %v, want %q", c.n, c.m, foretold, err, c.want)
		}
	}
}

func TestSolvingFitsInASmallStack(t *testing.T) {
	problems := []*ipm.Problem{benchgen.Dense(160, 1), chain(60)}
	if !testing.Short() {
		problems = append(problems, benchgen.Dense(520, 1)) // large enough for the kernels to pack
	}
	for _, p := range problems {
		s, done := newSolver(t, p, ipm.DefaultSettings()), make(chan error)
		limit := debug.SetMaxStack(64 << 10) // passing it ends the test binary
		go func() {
			_, err := s.Solve(p)
			done <- err
		}()
		err := <-done
		debug.SetMaxStack(limit)
		if err != nil {
			t.Error(err)
		}
	}
}
