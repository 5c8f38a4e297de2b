package main

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// What a sparse solver spends, in units of what a dense one spends on each of its n(n+m) places.
// They are fitted to the times of both, on the reference problems and on random patterns that fill in.
const (
	factorEntryCost = 4
	nodeCost        = 20 // for each variable and row
)

// denseIsCheaper compares the two storages, given the size of the sparse factors.
// Their times meet about where these estimates do, so the choice makes no jump.
func denseIsCheaper(p *ipm.SparseProblem, factorEntries float64) bool {
	n, m := float64(len(p.Q)), float64(p.A.Rows)
	return n*(n+m) <= factorEntryCost*factorEntries+nodeCost*(n+m)
}

// vectorWork is what an iteration spends on each variable and row outside the factorization,
// as the arithmetic that a factorization does in that time.
const vectorWork = 4000

// iterationWork estimates the arithmetic in one iteration on p.
func (pl plan) iterationWork(p *ipm.SparseProblem) float64 {
	n, m := float64(len(p.Q)), float64(p.A.Rows)
	factoring := n * n * (n/3 + m)
	if pl.storage == sparse {
		// A factor of f entries takes the most arithmetic, about f√f, if they form one dense triangle.
		f := pl.factorEntries(p)
		factoring = f * math.Sqrt(f)
	}
	return factoring + vectorWork*(n+m)
}

// factorEntryBytes is what a sparse solver keeps for an entry of its factors, in its two precisions.
const factorEntryBytes = 16

// factorEntries estimates the size of a sparse plan's factors, from the memory that the pattern adds to the solver.
func (pl plan) factorEntries(p *ipm.SparseProblem) float64 {
	return float64(max(0, pl.workspace-emptyWorkspace(len(p.Q), p.A.Rows))) / factorEntryBytes
}

// emptyWorkspace returns the bytes of a sparse solver whose matrices have no entries.
func emptyWorkspace(n, m int) int64 {
	empty := ipm.SparseProblem{A: mat.Sparse{Rows: m, Cols: n, RowStart: make([]int32, m+1)}}
	bytes, _ := ipm.SparseWorkspaceBytes(&empty) // it is smaller than one that has a plan
	return bytes
}
