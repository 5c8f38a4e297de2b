//go:build purego

package asm

import "math"

type cursor struct{ entries []float64 }

func cursorOf(x []float64) cursor { return cursor{x} }

func (c cursor) from(i int) cursor { return cursor{c.entries[i:]} }

func (c cursor) at(i int) *float64 { return &c.entries[i] }

func (c cursor) four(i int) *[4]float64 { return four(c.entries, i) }

func (c cursor) bits(i int) (bits [8]uint64) {
	for j, v := range eight(c.entries, i) {
		bits[j] = math.Float64bits(v)
	}
	return bits
}
