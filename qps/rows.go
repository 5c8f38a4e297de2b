package qps

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

type row struct {
	name       string
	kind       byte // N, E, L or G
	line       int
	place      int // in A; −1 for an N row
	rhs, width given
}

// given is a value that the file may leave out.
type given struct {
	value float64
	line  int // 0 if it does
}

func parseRow(f *fields) (record, error) {
	kind := strings.ToUpper(f.kind)
	if kind != "N" && kind != "E" && kind != "L" && kind != "G" {
		return record{}, fmt.Errorf("unknown row type %s: want N, E, L or G", quote(f.kind))
	}
	return record{kind: kind, name: f.name}, nil
}

func (r *reader) addRow(rec record) error {
	if i, ok := r.rowIndex[rec.name]; ok {
		return fmt.Errorf("row %s is already declared on line %d", quote(rec.name), r.rows[i].line)
	}
	name := strings.Clone(rec.name) // not to keep its whole line alive
	r.rowIndex[name] = len(r.rows)
	r.rows = append(r.rows, row{name: name, kind: rec.kind[0], line: r.line})
	r.size.addRow(rec.kind, name)
	return r.checkSize("")
}

// chooseObjective takes the N row that OBJNAME names, or else the first, and numbers the rows of A.
func (r *reader) chooseObjective() error {
	m, line := &r.model, r.line
	for i := range r.rows {
		row := &r.rows[i]
		row.place = -1
		switch {
		case row.kind != 'N':
			row.place = len(m.RowNames)
			m.RowNames = append(m.RowNames, row.name)
		case m.ObjectiveName == "" || m.ObjectiveName == row.name:
			m.ObjectiveName, r.objective = row.name, i
		default:
			r.line = row.line
			r.warn(spareObjective, func() string {
				return fmt.Sprintf("N row %s is dropped: the objective is %s", quote(row.name), quote(m.ObjectiveName))
			})
		}
	}
	r.line = line
	if m.ObjectiveName != "" && r.objective < 0 {
		return fmt.Errorf("OBJNAME names %s, which is not an N row", quote(m.ObjectiveName))
	}
	return nil
}

// addRowValues takes a record of RHS or RANGES.
func (r *reader) addRowValues(rec record) error {
	for _, p := range rec.pairs[:rec.count] {
		row := &r.rows[p.index]
		target, what := &row.rhs, "right-hand side"
		if r.section == rangesSection {
			target, what = &row.width, "range"
		}
		switch {
		case r.section == rangesSection && row.kind == 'N':
			r.warn(rangedFreeRow, func() string { return fmt.Sprintf("the range of N row %s is ignored", quote(row.name)) })
		case p.index == r.objective && math.IsInf(p.value, 0):
			return errors.New("the objective's constant is infinite")
		case target.line > 0:
			r.warn(repeatedRowValue, func() string {
				return fmt.Sprintf("row %s has a repeated %s: the first, on line %d, is kept", quote(row.name), what, target.line)
			})
		default:
			*target = given{p.value, r.line}
		}
	}
	return nil
}

// limits returns the interval that the row's type, right-hand side b and range R describe:
// [b, b + |R|] for G, [b − |R|, b] for L, and for E the first unless R is negative.
func (row *row) limits() (lower, upper float64) {
	b, width := asLimit(row.rhs.value), math.Abs(row.width.value)
	if row.width.line == 0 && row.kind != 'E' {
		width = inf
	}
	sign := 1.0
	if row.kind == 'L' || row.kind == 'E' && row.width.value < 0 {
		sign = -1
	}
	other := asLimit(b + sign*width)
	if width == 0 {
		other = b
	} else if math.IsInf(b, 0) && width >= noLimit {
		other = sign * inf
	}
	if sign < 0 {
		return other, b
	}
	return b, other
}

func (r *reader) finishRows() error {
	p, m := &r.model.Problem, len(r.model.RowNames)
	p.Lower, p.Upper = make([]float64, m), make([]float64, m)
	for i, row := range r.rows {
		if i == r.objective && row.rhs.line > 0 {
			p.Offset = r.model.minimized(r.constant(row.rhs))
		}
		if row.place < 0 {
			continue
		}
		lower, upper := row.limits()
		if lower == inf || upper == -inf {
			r.line = row.rhs.line
			return fmt.Errorf("row %s can never hold: its right-hand side %g counts as infinite", quote(row.name), row.rhs.value)
		}
		p.Lower[row.place], p.Upper[row.place] = lower, upper
	}
	return nil
}
