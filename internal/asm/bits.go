//go:build !purego

package asm

import "unsafe"

// bitsAt is math.Float64bits(*p), loaded straight into an integer register.
func bitsAt(p *float64) uint64 { return *(*uint64)(unsafe.Pointer(p)) }
