package qps

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// A record is a line of data, with its names looked up and its numbers read.
type record struct {
	kind   string // the type of a row or a bound, in upper case
	name   string // of the row in ROWS, the column in COLUMNS, or the set
	column int    // in BOUNDS and the quadratic section
	pairs  [2]pair
	count  int // of pairs
}

// A pair is a value for a row or, in the quadratic section, for a column.
type pair struct {
	index int
	value float64
}

// fields are the six places of a record, as MPS defines them. Those that it leaves out are empty.
type fields struct {
	kind  string
	name  string
	pairs [2]struct{ name, value string }
}

// parse reads the fields of a record of the current section. It changes nothing.
func (r *reader) parse(f *fields) (rec record, err error) {
	switch r.section {
	case rowsSection:
		return parseRow(f)
	case boundsSection:
		return r.parseBound(f)
	}
	rec.name = f.name
	if r.section == quadraticSection {
		rec.column, err = r.findColumn(f.name)
		if err != nil {
			return rec, err
		}
	}
	for _, p := range f.pairs {
		if p.name == "" {
			break
		}
		rec.pairs[rec.count], err = r.parsePair(p.name, p.value)
		if err != nil {
			return rec, err
		}
		rec.count++
	}
	return rec, nil
}

func (r *reader) parsePair(name, value string) (p pair, err error) {
	if r.section == quadraticSection {
		p.index, err = r.findColumn(name)
	} else {
		p.index, err = r.findRow(name)
	}
	if err != nil {
		return p, err
	}
	p.value, err = parseNumber(value)
	if math.IsInf(p.value, 0) && !r.section.hasSets() {
		err = fmt.Errorf("the coefficient %s is infinite", quote(value))
	}
	return p, err
}

// isValid reports whether the names in f are known and its values are numbers. Unlike parse, it makes no error.
func (r *reader) isValid(f *fields) bool {
	if r.section == boundsSection {
		p := f.pairs[0]
		return len(f.kind) == len("UP") && r.isColumn(p.name) && (p.value == "" || isNumber(p.value))
	}
	for _, p := range f.pairs {
		if p.name != "" && !(r.isTarget(p.name) && isNumber(p.value)) {
			return false
		}
	}
	return r.section != quadraticSection || r.isColumn(f.name)
}

// isTarget reports whether a pair of the current section can start with name.
func (r *reader) isTarget(name string) bool {
	if r.section == quadraticSection {
		return r.isColumn(name)
	}
	return r.isRow(name)
}

// startsComment reports whether field opens a comment in CPLEX's way, with a $.
// Other tools allow names that start so, and a declared name wins.
func (r *reader) startsComment(field string) bool {
	return strings.HasPrefix(field, "$") && !r.isDeclared(field)
}

func (r *reader) isDeclared(name string) bool { return r.isRow(name) || r.isColumn(name) }

func (r *reader) isRow(name string) bool {
	_, ok := r.rowIndex[name]
	return ok
}

func (r *reader) isColumn(name string) bool {
	_, ok := r.columnIndex[name]
	return ok
}

// refuseMarker recognizes the records in COLUMNS that enclose integer variables or an ordered set.
func (r *reader) refuseMarker() error {
	words := r.recordWords()
	if r.section != columnsSection || len(words) < 3 {
		return nil
	}
	marker, kind := words[len(words)-2], words[len(words)-1]
	if len(marker) < len("MARKER") || !strings.EqualFold(strings.Trim(marker, `'"`), "MARKER") {
		return nil
	}
	switch strings.ToUpper(strings.Trim(kind, `'"`)) {
	case "INTORG", "INTEND":
		return errors.New("MARKER: integer variables are not supported")
	case "SOSORG", "SOSEND":
		return errors.New("MARKER: special ordered sets (SOS) are not supported")
	}
	return nil
}

func (r *reader) findRow(name string) (int, error) { return find(r.rowIndex, name, "row", "ROWS") }

func (r *reader) findColumn(name string) (int, error) {
	return find(r.columnIndex, name, "column", "COLUMNS")
}

func find(index map[string]int, name, what, section string) (int, error) {
	i, ok := index[name]
	if !ok {
		return 0, fmt.Errorf("unknown %s %s: %s has no such name (letter case counts)", what, quote(name), section)
	}
	return i, nil
}
