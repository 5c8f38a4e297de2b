package main

import (
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
)

// A conflict is a set of limits that the solver has proved cannot all hold.
type conflict struct {
	limits  []limit
	minimal bool // without any one of them, the solver found that the others can hold
}

// The search's budget is counted in iterationWork and not on the clock, so that its result repeats.
const (
	stageWork    = 1e11 // for each of its two stages: seconds of arithmetic, which a person will wait
	solvesOfWork = 3    // more for a large problem, in multiples of the work that the first proof took
)

// A search looks for a small conflict in an infeasible problem.
// An interior-point proof leans on every limit that it can, often hundreds where five would do.
type search struct {
	problem  *ipm.SparseProblem
	rows     [][]term
	rowSizes []float64 // the largest magnitude in each row, or 1 for an empty one
	best     []limit   // the smallest proved conflict so far, the weightiest first

	settings ipm.Settings
	storage  storage     // as the user wants it
	memory   int64       // for one trial
	work     float64     // that is left
	wanted   func() bool // false after Ctrl-C, or at the user's time limit
}

// newSearch prepares a search after a proof that took so much work.
func newSearch(p *ipm.SparseProblem, proofWork float64, o *options, wanted func() bool) *search {
	s := &search{problem: p, rows: rowsOf(p.A), settings: ipm.DefaultSettings(), storage: o.storage, wanted: wanted}
	s.settings.AbsTol, s.settings.RelTol = o.settings.AbsTol, o.settings.RelTol
	s.memory = o.limits.Memory - sparseBytes(p)
	s.work = stageWork + solvesOfWork*proofWork
	s.rowSizes = make([]float64, len(s.rows))
	for i, row := range s.rows {
		for _, t := range row {
			s.rowSizes[i] = max(s.rowSizes[i], math.Abs(t.value))
		}
		if len(row) == 0 {
			s.rowSizes[i] = 1
		}
	}
	return s
}

// narrow returns a small conflict, given the multipliers of any proof. It spares rows before bounds,
// since a row is the harder to read: while it drops rows, every bound of the problem may stand in for them.
func (s *search) narrow(y, z []float64) conflict {
	s.best = s.pressed(y, z)
	s.sparsify()
	s.work = max(s.work, 0) + stageWork
	rows, _ := rowsAndBounds(s.best)
	needsEachRow := s.filter(rows, everyBound(s.problem))
	rows, bounds := rowsAndBounds(s.best)
	needsEachBound := s.filter(bounds, rows)
	return conflict{inFileOrder(s.best), needsEachRow && needsEachBound}
}

func (s *search) mayGoOn() bool { return s.work > 0 && s.wanted() }

// pressed returns the limits that a proof uses, the weightiest first.
func (s *search) pressed(y, z []float64) (limits []limit) {
	add := func(isRow bool, multipliers []float64) {
		for i, multiplier := range multipliers {
			l := limit{isRow: isRow, isUpper: multiplier > 0, index: i}
			if multiplier != 0 && l.exists(s.problem) {
				limits = append(limits, s.weighed(l, multiplier))
			}
		}
	}
	add(true, y)
	add(false, z)
	weightiestFirst(limits)
	return limits
}

// weighed returns l with the weight that its multiplier gives it.
func (s *search) weighed(l limit, multiplier float64) limit {
	l.weight = math.Abs(multiplier)
	if l.isRow {
		l.weight *= s.rowSizes[l.index]
	}
	return l
}

// filter drops those of limits that a conflict with the kept ones can do without, and reports whether each
// that remains is shown to be needed. It leaves out runs of them, lightest first, halving the runs down to one.
func (s *search) filter(limits, kept []limit) (minimal bool) {
	for run := (len(limits) + 1) / 2; ; run = (run + 1) / 2 {
		decided := true
		for end := len(limits); end > 0; end -= run {
			if !s.mayGoOn() {
				return false
			}
			rest := slices.Concat(limits[:max(0, end-run)], limits[end:])
			status := s.try(slices.Concat(rest, kept))
			if status == ipm.Infeasible {
				limits = rest
			} else if status != ipm.Optimal {
				decided = false
			}
		}
		if run <= 1 {
			return decided
		}
	}
}
