//go:build !purego

package asm

import "unsafe"

// A cursor reads and writes the entries of a slice with no bounds checks, as the assembly does.
// It is for kernels whose shapes have been checked. Under purego every access is checked again.
type cursor struct{ first unsafe.Pointer }

// cursorOf starts at x[0].
func cursorOf(x []float64) cursor { return cursor{unsafe.Pointer(unsafe.SliceData(x))} }

// from starts at entry i, which must exist.
func (c cursor) from(i int) cursor { return cursor{unsafe.Add(c.first, 8*i)} }

// at points to entry i.
func (c cursor) at(i int) *float64 { return (*float64)(unsafe.Add(c.first, 8*i)) }

// four points to the entries from i to i+3.
func (c cursor) four(i int) *[4]float64 { return (*[4]float64)(unsafe.Add(c.first, 8*i)) }

// bits points to the bits of the entries from i to i+7.
func (c cursor) bits(i int) *[8]uint64 { return (*[8]uint64)(unsafe.Add(c.first, 8*i)) }
