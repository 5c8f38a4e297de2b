// Package arena hands out pieces of memory that was allocated once.
package arena

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// Line is the number of float64s in a cache line.
const Line = 8

// An Arena hands out pieces of two slabs, and counts them. Asked for more than it has, it only
// counts, and returns nil. So the zero Arena measures a layout, and a copy of an Arena tries one
// out or lends scratch space. The pieces are not cleared.
type Arena struct {
	floats []float64
	ints   []int32
	used   Size
}

// A Size is a number of float64s and a number of int32s.
type Size struct{ Floats, Ints int64 }

// Bytes returns the memory that the size stands for.
func (s Size) Bytes() int64 { return 8*s.Floats + 4*s.Ints }

// New allocates an arena of the given size.
func New(size Size) Arena {
	return Arena{floats: asm.Aligned(int(size.Floats)), ints: make([]int32, size.Ints)}
}

// Used returns what has been asked for so far.
func (a *Arena) Used() Size { return a.used }

// Free returns what is left, which is negative in an overdrawn arena.
func (a *Arena) Free() Size {
	return Size{int64(len(a.floats)) - a.used.Floats, int64(len(a.ints)) - a.used.Ints}
}

// Overdrawn reports whether some request was only counted.
func (a *Arena) Overdrawn() bool {
	free := a.Free()
	return free.Floats < 0 || free.Ints < 0
}

func take[T float64 | int32](slab []T, used *int64, n int64) []T {
	from := *used
	*used += n
	if *used > int64(len(slab)) {
		return nil
	}
	return slab[from:*used:*used]
}

// Floats returns n float64s that start on a cache line.
func (a *Arena) Floats(n int) []float64 {
	v := take(a.floats, &a.used.Floats, int64(wholeLines(n)))
	return v[:min(n, len(v))]
}

// Ints returns n int32s.
func (a *Arena) Ints(n int) []int32 { return take(a.ints, &a.used.Ints, int64(n)) }

// Matrix returns a matrix whose rows start on cache lines.
func (a *Arena) Matrix(rows, cols int) mat.Dense {
	data := take(a.floats, &a.used.Floats, Area(rows, cols))
	return mat.Dense{Rows: rows, Cols: cols, Stride: Stride(cols), Data: data}
}

// Split returns an arena of the given size, cut from this one.
func (a *Arena) Split(size Size) Arena {
	lines := (size.Floats + Line - 1) / Line
	return Arena{floats: take(a.floats, &a.used.Floats, lines*Line), ints: take(a.ints, &a.used.Ints, size.Ints)}
}

// Overlay calls each function with the same free room, and takes what the most demanding one took.
// So it suits parts that keep nothing between their calls, and never call each other.
func (a *Arena) Overlay(carvers ...func(*Arena)) {
	start := *a
	for _, carve := range carvers {
		lent := start
		carve(&lent)
		a.used = Size{max(a.used.Floats, lent.used.Floats), max(a.used.Ints, lent.used.Ints)}
	}
}

func wholeLines(n int) int { return (n + Line - 1) &^ (Line - 1) }

// Stride returns the stride of a Matrix. Rows a multiple of 512 bytes apart would compete
// for a few cache sets, so those get one line more.
func Stride(cols int) int {
	s := wholeLines(cols)
	if s%64 == 0 {
		s += Line
	}
	return s
}

// Area returns the float64s that a Matrix takes.
func Area(rows, cols int) int64 { return int64(rows) * int64(Stride(cols)) }
