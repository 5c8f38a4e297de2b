package qps

import (
	"fmt"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// The format has no soft limits. A soft row l ≤ aᵀx ≤ u is written as
//
//	l ≤ aᵀx + below − above ≤ u,  below ≥ 0,  above ≥ 0
//
// with the penalty on each slack, and no slack for a hard or missing limit. Soft bounds first become such a row.

// The endings of the names that soft limits add.
const (
	belowEnding  = "_below"
	aboveEnding  = "_above"
	boundsEnding = "_bounds"
)

// weights are the penalty of one limit.
type weights struct {
	soft              bool
	linear, quadratic float64
}

// sides holds the weights of the two limits of a row or variable.
type sides struct{ below, above weights }

// bySide returns the weights of each of count rows or variables, or what is wrong with their list.
func bySide(field string, list []ipm.SoftLimit, count int) (map[int]sides, error) {
	all := map[int]sides{}
	for i, s := range list {
		both, w := all[s.Index], weights{true, s.Linear, s.Quadratic}
		below, above := s.Side != ipm.Above, s.Side != ipm.Below
		switch {
		case s.Index < 0 || s.Index >= count:
			return nil, fmt.Errorf("%s[%d].Index is %d, want at least 0 and below %d", field, i, s.Index, count)
		case below && above && s.Side != ipm.BothSides:
			return nil, fmt.Errorf("%s[%d].Side is %d", field, i, s.Side)
		case badWeight(s.Linear):
			return nil, fmt.Errorf("%s[%d].Linear is %v", field, i, s.Linear)
		case badWeight(s.Quadratic):
			return nil, fmt.Errorf("%s[%d].Quadratic is %v", field, i, s.Quadratic)
		case below && both.below.soft || above && both.above.soft:
			return nil, fmt.Errorf("%s[%d] names a limit of index %d that an earlier entry names too", field, i, s.Index)
		}
		if below {
			both.below = w
		}
		if above {
			both.above = w
		}
		all[s.Index] = both
	}
	return all, nil
}

// A slack is the variable by which a row passes one of its limits.
type slack struct {
	row         int
	coefficient float64
	weights
}

// An extension is what a problem gains when its soft limits are made hard.
type extension struct {
	freed  []int // the variables whose bounds become rows, after the problem's own
	slacks []slack

	rowNames, slackNames []string
}

// harden returns an equivalent of p with no soft limits, and adds the new rows and variables to names.
// It never writes to p's slices.
func harden(p ipm.SparseProblem, names *names) ipm.SparseProblem {
	n, m := len(names.columns), len(names.rows)
	var e extension
	ofRows, _ := bySide("Soft", p.Soft, m) // the model has been checked
	ofBounds, _ := bySide("XSoft", p.XSoft, n)
	for i, name := range names.rows {
		lower, upper := limitsAt(p.Lower, p.Upper, i)
		e.addSlacks(i, name, lower, upper, ofRows[i])
	}
	for j, name := range names.columns {
		lower, upper := limitsAt(p.XLower, p.XUpper, j)
		before := len(e.slacks)
		e.addSlacks(m+len(e.freed), name, lower, upper, ofBounds[j])
		if len(e.slacks) > before {
			e.freed, e.rowNames = append(e.freed, j), append(e.rowNames, withEnding(name, boundsEnding))
		}
	}
	if len(e.slacks) == 0 {
		return p
	}
	names.extend(e.rowNames, e.slackNames)
	hard := e.vectors(&p, n, m)
	hard.P, hard.A = e.matrixP(p.P, n), e.matrixA(p.A, n, m)
	return hard
}

func (e *extension) addSlacks(row int, name string, lower, upper float64, w sides) {
	if w.below.soft && lower > -inf {
		e.slacks, e.slackNames = append(e.slacks, slack{row, 1, w.below}), append(e.slackNames, withEnding(name, belowEnding))
	}
	if w.above.soft && upper < inf {
		e.slacks, e.slackNames = append(e.slacks, slack{row, -1, w.above}), append(e.slackNames, withEnding(name, aboveEnding))
	}
}

// vectors returns the extended problem without its matrices.
func (e *extension) vectors(p *ipm.SparseProblem, n, m int) ipm.SparseProblem {
	hard := ipm.SparseProblem{
		Q: filled(p.Q, n, 0), Offset: p.Offset,
		Lower: filled(p.Lower, m, -inf), Upper: filled(p.Upper, m, inf),
		XLower: filled(p.XLower, n, -inf), XUpper: filled(p.XUpper, n, inf),
	}
	for _, j := range e.freed {
		hard.Lower, hard.Upper = append(hard.Lower, hard.XLower[j]), append(hard.Upper, hard.XUpper[j])
		hard.XLower[j], hard.XUpper[j] = -inf, inf
	}
	for _, s := range e.slacks {
		hard.Q = append(hard.Q, s.linear)
		hard.XLower, hard.XUpper = append(hard.XLower, 0), append(hard.XUpper, inf)
	}
	return hard
}

func (e *extension) matrixP(p mat.Sparse, n int) mat.Sparse {
	order := n + len(e.slacks)
	return gather(order, order, func(visit func(i, j int, v float64)) {
		stored(p)(visit)
		for k, s := range e.slacks {
			if s.quadratic > 0 {
				visit(n+k, n+k, s.quadratic)
			}
		}
	})
}

func (e *extension) matrixA(a mat.Sparse, n, m int) mat.Sparse {
	return gather(m+len(e.freed), n+len(e.slacks), func(visit func(i, j int, v float64)) {
		stored(a)(visit)
		for k, j := range e.freed {
			visit(m+k, j, 1)
		}
		for k, s := range e.slacks {
			visit(s.row, n+k, s.coefficient)
		}
	})
}

// filled returns a copy of v, or length times the value that an empty v stands for.
func filled(v []float64, length int, missing float64) []float64 {
	v = slices.Clone(v)
	for len(v) < length {
		v = append(v, missing)
	}
	return v
}
