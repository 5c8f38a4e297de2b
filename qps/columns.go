package qps

import (
	"fmt"
	"strings"
)

// A column keeps its entries in lists until the problem's size is known and accepted.
type column struct {
	name         string
	coefficients entries // by index in reader.rows, the N rows included
	quadratic    entries // by the second column of each record that starts with this one
	lower, upper given
}

func (r *reader) addCoefficients(rec record) error {
	j, known := r.columnIndex[rec.name]
	if !known {
		r.size.addColumn(rec.name)
		if err := r.checkSize(rec.name); err != nil {
			return err
		}
		j = len(r.columns)
		name := strings.Clone(rec.name)
		r.columnIndex[name] = j
		r.columns = append(r.columns, column{name: name, upper: given{value: inf}})
	}
	c := &r.columns[j]
	if known && j != r.lastColumn {
		r.warn(splitColumn, func() string {
			return fmt.Sprintf("column %s continues after other columns: it is read as one variable", quote(c.name))
		})
	}
	r.lastColumn = j
	for _, p := range rec.pairs[:rec.count] {
		if c.coefficients.find(p.index) != nil {
			r.warn(repeatedCoefficient, func() string {
				return fmt.Sprintf("column %s has a repeated coefficient in row %s: the first is kept", quote(c.name), quote(r.rows[p.index].name))
			})
			continue
		}
		c.coefficients.add(p)
		r.size.entries++
	}
	return r.checkSize(rec.name)
}
