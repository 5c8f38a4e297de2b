package main

import (
	"slices"

	"github.com/goqp/goqp/ipm"
)

// A trial is the part of a problem that some of its limits concern: their rows, and the variables in those.
type trial struct {
	rows                  [][]term
	rowPlace, columnPlace map[int]int // from the problem's indices to the trial's
}

func newTrial(rows [][]term, limits []limit) *trial {
	t := &trial{rowPlace: map[int]int{}, columnPlace: map[int]int{}}
	rowLimits, _ := rowsAndBounds(limits)
	for _, l := range inFileOrder(rowLimits) {
		if _, placed := t.rowPlace[l.index]; placed {
			continue
		}
		row := slices.Clone(rows[l.index])
		for k := range row {
			j := row[k].column
			if _, placed := t.columnPlace[j]; !placed {
				t.columnPlace[j] = len(t.columnPlace)
			}
			row[k].column = t.columnPlace[j]
		}
		t.rowPlace[l.index] = len(t.rows)
		t.rows = append(t.rows, row)
	}
	return t
}

// place returns l as a limit of the trial, unless it bounds a variable that is in none of the rows.
func (t *trial) place(l limit) (placed limit, ok bool) {
	if l.isRow {
		l.index, ok = t.rowPlace[l.index]
	} else {
		l.index, ok = t.columnPlace[l.index]
	}
	return l, ok
}

// try returns Optimal if a point meets all the limits. If it proves that they conflict, it returns
// Infeasible and makes those that the proof uses the best conflict.
func (s *search) try(limits []limit) ipm.Status {
	s.work -= vectorWork * float64(len(limits))
	t := newTrial(s.rows, limits)
	if len(t.rows) == 0 {
		return ipm.Optimal // admit has seen that no bounds cross
	}
	q := unlimited(max(1, len(t.columnPlace)), len(t.rows))
	for _, l := range limits {
		if placed, ok := t.place(l); ok {
			*placed.in(q) = *l.in(s.problem)
		}
	}
	result := s.solve(q, t.rows)
	if result.Status != ipm.Infeasible {
		return result.Status
	}
	s.best = nil
	for _, l := range limits {
		placed, ok := t.place(l)
		if !ok {
			continue
		}
		multipliers := result.Z
		if l.isRow {
			multipliers = result.Y
		}
		multiplier := multipliers[placed.index]
		if multiplier != 0 && l.isUpper == (multiplier > 0) {
			s.best = append(s.best, s.weighed(l, multiplier))
		}
	}
	weightiestFirst(s.best)
	return ipm.Infeasible
}

// setupIterations is about what building, analyzing and scaling a trial cost.
const setupIterations = 5

// solve solves the linear program q with the given rows, and takes its work from the budget.
// If the budget or the memory does not allow it, the status is Stopped.
func (s *search) solve(q *ipm.SparseProblem, rows [][]term) *ipm.Result {
	stopped := &ipm.Result{Status: ipm.Stopped}
	if !s.mayGoOn() {
		return stopped
	}
	q.A = matrixOf(rows, len(q.Q))
	pl, err := newPlan(q, s.storage, s.memory)
	if err != nil {
		s.work -= vectorWork * float64(entries(q)) // for the analysis that found it too large
		return stopped
	}
	work := pl.iterationWork(q)
	s.work -= setupIterations * work
	settings := s.settings
	settings.Observer = func(p ipm.Progress) bool {
		if !p.Interim {
			s.work -= work
		}
		return s.mayGoOn()
	}
	result, _, _ := pl.solve(q, settings) // with a result, the error is its status
	if result == nil {
		return stopped
	}
	return result
}
