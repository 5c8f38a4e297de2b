package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

// An outcome is a finished solve.
type outcome struct {
	ipm.Result
	model    *qps.SparseModel
	storage  storage
	duration time.Duration // of the solve, less the time spent printing its progress
	conflict conflict      // of an infeasible problem
	savedTo  string        // the file that holds all this, if there is one
}

// solve returns an error only for a problem that the solver refuses.
func solve(model *qps.SparseModel, pl plan, o *options, c console) (*outcome, error) {
	ctx, release := c.catchInterrupt()
	defer release()
	start := time.Now()
	out, err := optimize(ctx, model, pl, o, c)
	if err != nil || out.Status != ipm.Infeasible {
		return out, err
	}
	wanted := func() bool { return ctx.Err() == nil && (o.timeLimit == 0 || time.Since(start) < o.timeLimit) }
	proofWork := float64(out.Iterations) * pl.iterationWork(&model.Problem)
	out.conflict = newSearch(&model.Problem, proofWork, o, wanted).narrow(out.Y, out.Z)
	return out, nil
}

// optimize runs the solver once, and keeps none of its memory.
func optimize(ctx context.Context, model *qps.SparseModel, pl plan, o *options, c console) (*outcome, error) {
	progress := newProgress(model, o, c)
	settings := o.settings
	settings.Observer = func(p ipm.Progress) bool {
		progress.show(p)
		return ctx.Err() == nil
	}
	result, duration, err := pl.solve(&model.Problem, settings)
	progress.clear()
	if result == nil {
		return nil, err
	}
	out := &outcome{Result: *result, model: model, storage: pl.storage, duration: duration - progress.spent}
	out.X, out.Y, out.Z = slices.Clone(out.X), slices.Clone(out.Y), slices.Clone(out.Z)
	return out, nil
}

// admit refuses, in the file's names and before any workspace is allocated, what cannot be solved.
// For the rest it chooses the storage.
func admit(model *qps.SparseModel, o *options) (plan, error) {
	p := &model.Problem
	for j, name := range model.ColumnNames {
		if p.XLower[j] > p.XUpper[j] {
			return plan{}, fmt.Errorf("column %q has crossed bounds: no value is at least %g and at most %g", name, p.XLower[j], p.XUpper[j])
		}
	}
	return newPlan(p, o.storage, o.limits.Memory)
}

// hasPoint reports whether a result's X, Y and Z are a point with measures, and not a proof or nothing.
func hasPoint(status ipm.Status) bool {
	return status != ipm.Infeasible && status != ipm.Unbounded && status != ipm.Nonconvex
}

// inFileSense turns a value of the minimized objective into one of the file's.
func inFileSense(model *qps.SparseModel, objective float64) float64 {
	if model.Maximize {
		return 0 - objective // unlike a negation, this never gives −0
	}
	return objective
}
