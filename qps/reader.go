package qps

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// A reader holds what has been read so far, in one layout.
type reader struct {
	limits Limits
	text   *text
	line   int      // the line that an error or a warning is about
	words  []string // of the current line

	layout   layout
	ragged   int    // the line of the first record that does not keep to the fixed columns, or 0
	spaced   bool   // a name has had a space
	lastName string // in the second field of the section's latest record

	section section
	entered [refusedSection]bool
	awaited string                 // the keyword of a section whose one value has yet to come
	sets    [refusedSection]string // the set in use in RHS, RANGES and BOUNDS

	rows        []row
	columns     []column
	rowIndex    map[string]int
	columnIndex map[string]int
	objective   int // its index in rows, or −1
	lastColumn  int // of the latest record in COLUMNS
	size        size
	quadratic   quadratic

	model    SparseModel // the names and the sense, until finish adds the limits
	origin   origin
	warnings warnings
}

func newReader(text *text, limits Limits, s storage) *reader {
	return &reader{
		limits: limits, text: text, size: size{storage: s},
		objective: -1, rowIndex: map[string]int{}, columnIndex: map[string]int{},
	}
}

// clone returns a reader that shares nothing with r that either would change.
func (r *reader) clone() *reader {
	c := *r
	c.words = nil
	c.rows, c.columns = slices.Clone(r.rows), slices.Clone(r.columns)
	c.rowIndex, c.columnIndex = maps.Clone(r.rowIndex), maps.Clone(r.columnIndex)
	c.model.RowNames = slices.Clone(r.model.RowNames)
	for j := range c.columns {
		column := &c.columns[j]
		column.coefficients, column.quadratic = column.coefficients.clone(), column.quadratic.clone()
	}
	return &c
}

// sameProblem reports whether r and other have read the same rows, columns and numbers.
func (r *reader) sameProblem(other *reader) bool {
	sameColumn := func(a, b column) bool {
		return a.name == b.name && a.lower.value == b.lower.value && a.upper.value == b.upper.value &&
			slices.Equal(a.coefficients.list, b.coefficients.list) && slices.Equal(a.quadratic.list, b.quadratic.list)
	}
	return r.objective == other.objective && r.model.Maximize == other.model.Maximize &&
		slices.Equal(r.rows, other.rows) && slices.EqualFunc(r.columns, other.columns, sameColumn)
}

// dosEnd is the character with which old editors end a file.
const dosEnd = "\x1a"

// readLine takes the text's current line. If it returns errLayoutsDiffer, it has not taken it.
func (r *reader) readLine() error {
	r.line = r.text.number
	line := strings.TrimSuffix(r.text.line, dosEnd)
	if line == "" {
		return nil
	}
	if line[0] == '*' {
		r.noteComment(line)
		return nil
	}
	if r.layout != freeLayout {
		card := withoutSequenceNumber(line)
		if r.layout == unsettled && len(card) < len(line) {
			return errLayoutsDiffer
		}
		line = card
	}
	r.words = split(r.words, line)
	if len(r.words) == 0 {
		return nil
	}
	if r.words[0][0] == '*' || line[0] == '#' {
		isRecord, err := r.judgeMarked(line)
		if !isRecord {
			return err
		}
	}
	k, isHeader := r.header(line)
	binary := strings.IndexFunc(line, isBinary)
	switch {
	case r.section == endSection:
		return r.afterEnd(k, isHeader)
	case binary >= 0:
		return fmt.Errorf("not plain text: the line has the control character %q", line[binary])
	case isHeader:
		return r.enter(k, line)
	case r.section == senseSection || r.section == objectiveSection:
		return r.setOption(strings.TrimSpace(line))
	case r.section < rowsSection:
		return foreign(line)
	case len(r.words) == 1 && !strings.ContainsAny(line, ",;"):
		return fmt.Errorf("%s is neither a known section nor a whole record", quote(r.words[0]))
	}
	return r.readRecord(line)
}

func isBinary(c rune) bool { return c < ' ' && !unicode.IsSpace(c) || c == '\x7f' }

// afterEnd judges a line after ENDATA. Some old files keep their quadratic part there.
func (r *reader) afterEnd(k keyword, isHeader bool) error {
	if isHeader && k.section != endSection {
		return fmt.Errorf("%s follows ENDATA: a file holds one problem, with ENDATA after all of it", strings.ToUpper(r.words[0]))
	}
	r.warn(trailingText, func() string { return "the text after ENDATA is ignored" })
	return nil
}

func (r *reader) readRecord(line string) error {
	if err := r.refuseMarker(); err != nil {
		return err
	}
	var f fields
	if err := r.cut(&f, line); err != nil {
		return err
	}
	rec, err := r.parse(&f)
	if err != nil {
		return err
	}
	r.lastName = rec.name
	switch r.section {
	case rowsSection:
		return r.addRow(rec)
	case columnsSection:
		return r.addCoefficients(rec)
	case quadraticSection:
		return r.addQuadratic(rec)
	}
	if !r.inFirstSet(rec.name) {
		return nil
	}
	if r.section == boundsSection {
		return r.addBound(rec)
	}
	return r.addRowValues(rec)
}

// inFirstSet reports whether a record of RHS, RANGES or BOUNDS is in the set that counts:
// the first to be named. A record with no set name is in it.
func (r *reader) inFirstSet(name string) bool {
	set := &r.sets[r.section]
	if *set == "" {
		*set = name
	}
	if name == "" || name == *set {
		return true
	}
	r.warn(spareSet, func() string {
		return fmt.Sprintf("set %s is ignored: only the section's first set, %s, is used", quote(name), quote(*set))
	})
	return false
}

// finish checks what only the whole file shows, and works out the limits.
func (r *reader) finish() error {
	r.line = r.text.number
	switch {
	case r.section == noSection:
		return errors.New("the file is empty, or has only comments")
	case r.section != endSection:
		return errors.New("the file is cut short: it ends without ENDATA")
	case len(r.columns) == 0:
		return errors.New("the problem has no variables")
	}
	if err := r.finishRows(); err != nil {
		return err
	}
	r.finishBounds()
	r.warnOfSense()
	return r.checkSymmetry()
}

// locate adds to err the line that it is about.
func (r *reader) locate(err error) error {
	if r.line == 0 {
		return err
	}
	return fmt.Errorf("line %d: %w", r.line, err)
}
