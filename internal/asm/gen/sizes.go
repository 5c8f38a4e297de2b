package main

import "fmt"

// The sizes that the kernels' scratch space is laid out for.
const (
	// gramDepth is the most rows of A for one call of addGram or addSlab. So many
	// stay in the second-level cache up to n = 1024, and a loop over them ends
	// where the branch predictor expects.
	gramDepth = 64
	// slabRows rows of C share a packed copy of A. It is the most whose scratch
	// space fits in a first-level cache of 32 KiB.
	slabRows = 48
	// slabTileColumns is the width of addSlab's tiles.
	slabTileColumns = 4 * tileVectors
	// stripEntries is the size of a packed strip of Cholesky's panel, which fits in a
	// first-level cache of 32 KiB. It is 128 columns at eight lanes, and 256 at four.
	stripEntries = 128 * 8 * tileVectors
)

// sizes declares the same constants for package asm, so that the two cannot disagree.
func sizes() string {
	return fmt.Sprintf(`package asm

// These are explained in gen/sizes.go.
const (
	gramDepth = %d
	slabRows = %d
	slabTileColumns = %d
	stripEntries = %d
	tileVectors = %d
)
`, gramDepth, slabRows, slabTileColumns, stripEntries, tileVectors)
}
