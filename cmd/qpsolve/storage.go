package main

import (
	"fmt"
	"time"

	"github.com/goqp/goqp/internal/bytesize"
	"github.com/goqp/goqp/ipm"
)

// A storage is how the solver gets P and A. The command itself always holds them sparse.
type storage string

const (
	automatic storage = "auto"
	dense     storage = "dense"
	sparse    storage = "sparse"
)

// A plan is a storage, and what the solver needs in it.
type plan struct {
	storage   storage
	workspace int64 // bytes; 0 if that is past the solver's own ceiling
}

// newPlan returns the plan for the wanted storage, or for the cheaper of those that fit in memory.
// If neither does, the error is about the one that comes closer.
func newPlan(p *ipm.SparseProblem, wanted storage, memory int64) (plan, error) {
	if wanted != automatic {
		return planFor(p, wanted, memory)
	}
	whole, denseErr := planFor(p, dense, memory)
	leastFactor := float64(entries(p)) / 2 // with no fill; if that decides, the pattern needs no analysis
	if denseErr == nil && denseIsCheaper(p, leastFactor) {
		return whole, nil
	}
	compressed, sparseErr := planFor(p, sparse, memory)
	var useDense bool
	switch {
	case denseErr == nil:
		useDense = sparseErr != nil || denseIsCheaper(p, compressed.factorEntries(p))
	case sparseErr != nil && whole.workspace > 0:
		useDense = compressed.workspace == 0 || whole.bytes(p) < compressed.bytes(p)
	}
	if useDense {
		return whole, denseErr
	}
	return compressed, sparseErr
}

// planFor returns the plan for one storage, and an error if it does not fit in memory.
func planFor(p *ipm.SparseProblem, s storage, memory int64) (pl plan, err error) {
	n, m := len(p.Q), p.A.Rows
	pl.storage = s
	if s == dense {
		pl.workspace, err = ipm.WorkspaceBytes(n, m)
	} else {
		pl.workspace, err = ipm.SparseWorkspaceBytes(p)
	}
	if err != nil || pl.bytes(p) <= memory {
		return pl, err
	}
	return pl, fmt.Errorf("too large: solving %s and %s needs %s in %s storage, and the memory limit is %s: raise -max-memory",
		count(n, "variable"), count(m, "row"), bytesize.Format(float64(pl.bytes(p))), s, bytesize.Format(float64(memory)))
}

// bytes returns the memory for the solver and for the matrices in its storage.
func (pl plan) bytes(p *ipm.SparseProblem) int64 {
	if pl.storage == dense {
		return pl.workspace + 8*int64(len(p.Q))*int64(p.P.Rows+p.A.Rows)
	}
	return pl.workspace + sparseBytes(p)
}

// sparseBytes returns the memory that P and A take as they are.
func sparseBytes(p *ipm.SparseProblem) int64 {
	return 12*int64(entries(p)) + 4*int64(len(p.P.RowStart)+len(p.A.RowStart))
}

func entries(p *ipm.SparseProblem) int { return len(p.P.Data) + len(p.A.Data) }

// solve runs a new solver once. The result is nil for a problem that it refuses, and otherwise the error is its status.
// The duration covers the analysis of the pattern, which a dense solver makes within Solve.
func (pl plan) solve(p *ipm.SparseProblem, settings ipm.Settings) (*ipm.Result, time.Duration, error) {
	settings.MaxWorkspaceBytes = pl.workspace
	if pl.storage == dense {
		return solveDense(p, settings)
	}
	start := time.Now()
	solver, err := ipm.NewSparseSolver(p, settings)
	if err != nil {
		return nil, 0, err
	}
	result, err := solver.Solve(p)
	return result, time.Since(start), err
}

func solveDense(p *ipm.SparseProblem, settings ipm.Settings) (*ipm.Result, time.Duration, error) {
	solver, err := ipm.NewSolver(len(p.Q), p.A.Rows, settings)
	if err != nil {
		return nil, 0, err
	}
	whole := ipm.Problem{
		P: expand(p.P), Q: p.Q, Offset: p.Offset, A: expand(p.A),
		Lower: p.Lower, Upper: p.Upper, XLower: p.XLower, XUpper: p.XUpper,
	}
	start := time.Now()
	result, err := solver.Solve(&whole)
	return result, time.Since(start), err
}
