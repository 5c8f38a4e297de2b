package ipm

import (
	"math/bits"
	"strconv"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/arena"
)

const (
	// maxWorkspace is 8 GiB, or 1 GiB with 32-bit addresses. It keeps every offset into the
	// workspace within an int32, and a dense solve of that size already takes minutes.
	maxWorkspace = 1 << 30 << (3 * (bits.UintSize / 64))

	// maxDimension is past maxWorkspace by itself, and too small to overflow a count of bytes.
	maxDimension = 1 << 26

	// headerBytes covers the Solver's own fields and the alignment of its workspace.
	headerBytes = 10 << 10
)

// WorkspaceBytes returns the memory that [NewSolver] takes for n variables and m rows, before
// the Go allocator's rounding. That is at most 8·(4n² + 2mn) + 1600n + 900m + 20000 bytes.
// A size past 8 GiB, or past 1 GiB on a 32-bit target, gives an error.
func WorkspaceBytes(n, m int) (int64, error) {
	need, err := new(Solver).measure(n, m)
	if err != nil {
		return 0, err
	}
	return totalBytes(n, m, need), nil
}

// measure lays the solver out with no memory, which only counts it.
func (s *Solver) measure(n, m int) (arena.Size, error) {
	switch {
	case n < 1:
		return arena.Size{}, invalid("n is %, but a problem needs at least one variable", strconv.Itoa(n))
	case m < 0:
		return arena.Size{}, invalid("m is %, but the number of rows cannot be negative", strconv.Itoa(m))
	}
	var need arena.Arena
	amount := "more than"
	if n <= maxDimension && m <= maxDimension {
		s.carve(n, m, Settings{}, &need)
		if totalBytes(n, m, need.Used()) <= maxWorkspace {
			return need.Used(), nil
		}
		amount = strconv.FormatInt(totalBytes(n, m, need.Used())>>20, 10) + " MiB, past"
	}
	return arena.Size{}, invalid("n = % and m = % are too large: the solver would need % the limit of % MiB",
		strconv.Itoa(n), strconv.Itoa(m), amount, strconv.Itoa(maxWorkspace>>20))
}

func totalBytes(n, m int, need arena.Size) int64 {
	return headerBytes + need.Bytes() + 2*int64(n+m)*sideBytes + int64(n)*activeset.MemberBytes
}
