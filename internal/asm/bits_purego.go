//go:build purego

package asm

import "math"

func bitsAt(p *float64) uint64 { return math.Float64bits(*p) }
