package main

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// What a sparse solver spends on its pattern, in units of what a dense one spends on each of its n(n+m) places.
// They are fitted to the times of both on the reference problems.
const (
	entryCost = 8  // for each entry of P and A
	nodeCost  = 40 // for each variable and row
)

// denseIsCheaper compares the costs that the two storages do not share. Either solver skips zeros
// in its factors, so their times meet about where these do, and the choice makes no jump.
func denseIsCheaper(p *ipm.SparseProblem) bool {
	n, m := float64(len(p.Q)), float64(p.A.Rows)
	return n*(n+m) <= entryCost*float64(entries(p))+nodeCost*(n+m)
}

const (
	// vectorWork is what an iteration spends on each variable and row outside the factorization,
	// as the arithmetic that a factorization does in that time.
	vectorWork = 4000

	// factorEntryBytes is the least that a sparse solver keeps for an entry of its factors, in its two precisions.
	factorEntryBytes = 16
)

// iterationWork estimates the arithmetic in one iteration on p.
func (pl plan) iterationWork(p *ipm.SparseProblem) float64 {
	n, m := float64(len(p.Q)), float64(p.A.Rows)
	factoring := n * n * (n/3 + m)
	if pl.storage == sparse {
		// A factor of f entries takes the most arithmetic, about f√f, if they form one dense triangle.
		f := float64(max(0, pl.workspace-emptyWorkspace(len(p.Q), p.A.Rows))) / factorEntryBytes
		factoring = f * math.Sqrt(f)
	}
	return factoring + vectorWork*(n+m)
}

// emptyWorkspace returns the bytes of a sparse solver whose matrices have no entries.
func emptyWorkspace(n, m int) int64 {
	empty := ipm.SparseProblem{A: mat.Sparse{Rows: m, Cols: n, RowStart: make([]int32, m+1)}}
	bytes, _ := ipm.SparseWorkspaceBytes(&empty) // it is smaller than one that has a plan
	return bytes
}
