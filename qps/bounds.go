package qps

import (
	"errors"
	"fmt"
	"strings"
)

// needsValue reports whether kind is a type of bound that takes a value.
// Some tools write one after the other types too.
func needsValue(kind string) bool {
	return strings.EqualFold(kind, "LO") || strings.EqualFold(kind, "UP") || strings.EqualFold(kind, "FX")
}

// boundType returns word in upper case if it is the type of a continuous variable's bound.
func boundType(word string) (string, error) {
	kind := strings.ToUpper(word)
	switch kind {
	case "LO", "UP", "FX", "FR", "MI", "PL":
		return kind, nil
	case "BV", "LI", "UI", "SI":
		return "", fmt.Errorf("bound type %s: integer variables are not supported", kind)
	case "SC":
		return "", errors.New("bound type SC: semi-continuous variables are not supported")
	}
	return "", fmt.Errorf("unknown bound type %s: want LO, UP, FX, FR, MI or PL", quote(word))
}

func (r *reader) parseBound(f *fields) (rec record, err error) {
	rec.name = f.name
	rec.kind, err = boundType(f.kind)
	if err != nil {
		return rec, err
	}
	rec.column, err = r.findColumn(f.pairs[0].name)
	if err == nil && f.pairs[0].value != "" {
		rec.pairs[0].value, err = parseNumber(f.pairs[0].value)
	}
	return rec, err
}

func (r *reader) addBound(rec record) error {
	c, v := &r.columns[rec.column], asLimit(rec.pairs[0].value)
	switch rec.kind {
	case "LO":
		r.setBound(c, &c.lower, v)
	case "UP":
		r.setBound(c, &c.upper, v)
	case "MI":
		r.setBound(c, &c.lower, -inf)
	case "PL":
		r.setBound(c, &c.upper, inf)
	case "FX":
		r.setBound(c, &c.lower, v)
		r.setBound(c, &c.upper, v)
	case "FR":
		r.setBound(c, &c.lower, -inf)
		r.setBound(c, &c.upper, inf)
	}
	if c.lower.value == inf || c.upper.value == -inf {
		return fmt.Errorf("the %s bound of column %s can never hold: %g counts as infinite", rec.kind, quote(c.name), rec.pairs[0].value)
	}
	return nil
}

func (r *reader) setBound(c *column, bound *given, v float64) {
	if bound.line > 0 && bound.value != v {
		r.warn(repeatedBound, func() string {
			return fmt.Sprintf("column %s has a repeated bound: this one replaces that on line %d", quote(c.name), bound.line)
		})
	}
	*bound = given{v, r.line}
}

func (r *reader) finishBounds() {
	p, n := &r.model.Problem, len(r.columns)
	p.XLower, p.XUpper = make([]float64, n), make([]float64, n)
	for j := range r.columns {
		c := &r.columns[j]
		r.line = max(c.lower.line, c.upper.line)
		if c.upper.value < 0 && c.lower.line == 0 {
			c.lower.value = -inf
			r.warn(negativeUpper, func() string {
				return fmt.Sprintf("column %s has a negative upper bound and no lower one: its lower bound is -Inf, not 0", quote(c.name))
			})
		}
		if c.lower.value > c.upper.value {
			r.warn(crossedBounds, func() string {
				return fmt.Sprintf("column %s has its lower bound %g above its upper bound %g", quote(c.name), c.lower.value, c.upper.value)
			})
		}
		p.XLower[j], p.XUpper[j] = c.lower.value, c.upper.value
	}
}
