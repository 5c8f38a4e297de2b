package ipm

import (
	"math/bits"
	"strconv"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

const (
	// maxWorkspace is 8 GiB, or 1 GiB with 32-bit addresses. It keeps every offset into the
	// workspace within an int32, and a dense solve of that size already takes minutes.
	maxWorkspace = 1 << 30 << (3 * (bits.UintSize / 64))

	// usualSparseWorkspace holds some millions of variables, or factors that take a minute to compute.
	usualSparseWorkspace = 2 << 30

	// maxDimension is past maxWorkspace by itself, and too small to overflow a count of bytes.
	maxDimension = 1 << 26

	// headerBytes covers a solver's own fields and the alignment of its workspace.
	headerBytes = 13 << 10
)

// WorkspaceBytes returns the memory that [NewSolver] takes for n variables and m rows, before
// the Go allocator's rounding. That is at most 8·(4n² + 2mn) + 2100n + 900m + 20000 bytes.
// A size past 8 GiB, or past 1 GiB on a 32-bit target, gives an error.
func WorkspaceBytes(n, m int) (int64, error) {
	s := new(Solver)
	need, err := s.measure(n, m, maxWorkspace)
	if err != nil {
		return 0, err
	}
	return s.engine.totalBytes(need), nil
}

// measure lays the solver out with no memory, which only counts it.
func (s *Solver) measure(n, m int, limit int64) (arena.Size, error) {
	if err := validateSize(n, m); err != nil {
		return arena.Size{}, err
	}
	var counter arena.Arena
	s.carve(n, m, Settings{}, &counter)
	return counter.Used(), s.engine.checkWorkspace(counter.Used(), limit, "the problem")
}

func validateSize(n, m int) error {
	switch {
	case n < 1:
		return invalid("n is %, but a problem needs at least one variable", strconv.Itoa(n))
	case m < 0:
		return invalid("m is %, but the number of rows cannot be negative", strconv.Itoa(m))
	case n > maxDimension || m > maxDimension:
		return tooLarge("n = % and m = % are too large: the solver would need more than the limit of % MiB",
			strconv.Itoa(n), strconv.Itoa(m), strconv.Itoa(maxWorkspace>>20))
	}
	return nil
}

func (t *Settings) workspaceLimit(usual int64) int64 {
	if t.MaxWorkspaceBytes == 0 {
		return min(usual, maxWorkspace)
	}
	return min(t.MaxWorkspaceBytes, maxWorkspace)
}

// totalBytes adds to the arena what is allocated beside it.
func (e *engine) totalBytes(need arena.Size) int64 {
	bytes := headerBytes + need.Bytes() + int64(sideChunks(e.given.M+e.given.N))*asm.SideBytes
	if e.maySoften {
		bytes += 2 * int64(e.given.M+e.given.N) * softSideBytes
	}
	if e.dense {
		bytes += int64(activeset.Capacity(e.given.N, e.given.M)) * activeset.MemberBytes
	}
	return bytes
}

// checkWorkspace names the cause if the memory would pass the limit.
func (e *engine) checkWorkspace(need arena.Size, limit int64, cause string) error {
	bytes, advice := e.totalBytes(need), ""
	if bytes <= limit {
		return nil
	}
	if bytes <= maxWorkspace {
		advice = ": raise Settings.MaxWorkspaceBytes"
	}
	return tooLarge("% is too large: with n = % and m = % the solver would need %, past the limit of %%",
		cause, strconv.Itoa(e.given.N), strconv.Itoa(e.given.M), amount(bytes), amount(limit), advice)
}

func amount(bytes int64) string {
	const manyMiB = 100 << 20 // from here, rounding down hides less than a hundredth
	if bytes >= manyMiB {
		return strconv.FormatInt(bytes>>20, 10) + " MiB"
	}
	return strconv.FormatInt(bytes, 10) + " bytes"
}
