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

// A plan is a storage that a problem fits in.
type plan struct {
	storage   storage
	workspace int64 // the solver's bytes
}

// newPlan returns the plan for the wanted storage, or for the cheaper of those that fit in memory.
// If none does, the error is about the one that comes closest.
func newPlan(p *ipm.SparseProblem, wanted storage, memory int64) (plan, error) {
	var closest plan
	var failure error
	for _, s := range candidates(p, wanted) {
		workspace, err := s.workspaceBytes(p)
		candidate := plan{s, workspace}
		switch {
		case err != nil:
			failure = err
		case candidate.bytes(p) <= memory:
			return candidate, nil
		case closest == plan{} || candidate.bytes(p) < closest.bytes(p):
			closest = candidate
		}
	}
	if closest == (plan{}) {
		return plan{}, failure
	}
	return plan{}, fmt.Errorf("too large: solving %s and %s needs %s in %s storage, and the memory limit is %s: raise -max-memory",
		count(len(p.Q), "variable"), count(p.A.Rows, "row"), bytesize.Format(float64(closest.bytes(p))), closest.storage, bytesize.Format(float64(memory)))
}

// candidates returns the storages to try, the better first.
func candidates(p *ipm.SparseProblem, wanted storage) []storage {
	switch {
	case wanted != automatic:
		return []storage{wanted}
	case denseIsCheaper(p):
		return []storage{dense, sparse}
	}
	return []storage{sparse, dense}
}

func (s storage) workspaceBytes(p *ipm.SparseProblem) (int64, error) {
	if s == dense {
		return ipm.WorkspaceBytes(len(p.Q), p.A.Rows)
	}
	return ipm.SparseWorkspaceBytes(p)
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
