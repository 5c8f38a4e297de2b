package qps

import (
	"errors"
	"fmt"
	"strings"
)

// A file has one layout: its fields are either its words or what stands in the fixed columns.
// One reader serves both for as long as they agree, which in most files is to the end. At the first
// line on which they differ it becomes two, and each goes on until the file proves it wrong.
type layout int

const (
	unsettled layout = iota // every record has kept to the columns, and meant the same by its words
	freeLayout
	fixedLayout // a record that strays from the columns is read by its words
)

// errLayoutsDiffer is how an unsettled reader asks to become two.
var errLayoutsDiffer = errors.New("the layouts differ")

// readings are the readers that the file has not proved wrong.
type readings struct {
	readers []*reader // one, or the free and then the fixed
	parting int       // the first line on which they differ
}

// readText returns the reader that makes sense of the whole text.
func readText(text *text, limits Limits, s storage) (*reader, error) {
	all := readings{readers: []*reader{newReader(text, limits, s)}}
	for text.scan() {
		if err := all.readLine(); err != nil {
			return nil, err
		}
	}
	if err := text.err(); err != nil {
		return nil, fmt.Errorf("line %d: %w", text.number+1, err)
	}
	if err := all.advance((*reader).finish); err != nil {
		return nil, err
	}
	return all.choose(), nil
}

func (all *readings) readLine() error {
	err := all.advance((*reader).readLine)
	if err == nil {
		return nil
	}
	r := all.readers[0]
	if err == errLayoutsDiffer {
		fixed := r.clone()
		r.layout, fixed.layout = freeLayout, fixedLayout
		all.readers, all.parting = append(all.readers, fixed), r.line
		return all.readLine()
	}
	if r.text.partial && r.section >= rowsSection && r.section != endSection && !errors.Is(err, ErrTooLarge) {
		return r.locate(fmt.Errorf("the file is cut short, in the middle of a line and before ENDATA: %w", errors.Unwrap(err)))
	}
	return err
}

// advance has every reader take a step, and drops one that fails while the other goes on.
// Being too large does not prove a reading wrong, so it ends both.
func (all *readings) advance(step func(*reader) error) error {
	var errs [2]error
	failed := 0
	for i, r := range all.readers {
		errs[i] = step(r)
		switch {
		case errs[i] == nil:
			continue
		case errs[i] == errLayoutsDiffer:
			return errs[i]
		case errors.Is(errs[i], ErrTooLarge):
			return r.locate(errs[i])
		}
		failed++
	}
	switch {
	case failed == len(all.readers):
		i := all.likelier()
		return all.readers[i].locate(errs[i])
	case errs[0] != nil:
		all.readers = []*reader{all.readers[1]}
	case errs[1] != nil:
		all.readers = []*reader{all.readers[0]}
	}
	return nil
}

// likelier returns the index of the fixed reader if every record has kept to the columns,
// which a free file does only by rare chance.
func (all *readings) likelier() int {
	if len(all.readers) == 2 && all.readers[1].ragged == 0 {
		return 1
	}
	return 0
}

// choose returns the reader to believe at the end of the file, with a warning if there is doubt.
func (all *readings) choose() *reader {
	r := all.readers[all.likelier()]
	if len(all.readers) == 1 || all.readers[0].sameProblem(all.readers[1]) {
		return r
	}
	choice := "fixed, since every record keeps to the columns"
	if r.layout == freeLayout {
		choice = fmt.Sprintf("free, since line %d does not keep to the columns", all.readers[1].ragged)
	}
	r.line = all.parting
	r.warn(twoLayouts, func() string {
		return "from here the file is one problem in fixed columns and another in free: it is read as " + choice
	})
	return r
}

// cut fills f with the fields of the record on line.
func (r *reader) cut(f *fields, line string) error {
	if r.layout == freeLayout || !r.byColumns(f, line) {
		return r.cutRagged(f, line)
	}
	var free fields
	hasWords := r.byWords(&free)
	switch {
	case hasWords && free == *f:
		return nil
	case r.layout == unsettled:
		return errLayoutsDiffer
	case hasWords && !r.isValid(f) && r.isValid(&free): // a typed line that falls in the columns by chance
		return r.cutRagged(f, line)
	}
	r.noteSpaces(f)
	return nil
}

// cutRagged is cut for a record that is not in fixed columns.
func (r *reader) cutRagged(f *fields, line string) error {
	if r.layout != freeLayout && r.ragged == 0 {
		r.ragged = r.line
	}
	if r.layout == unsettled {
		r.layout = freeLayout
	}
	if r.byWords(f) {
		r.noteNumericBound(f)
		return nil
	}
	err := r.misshapen()
	if r.ragged > 0 && r.byColumns(f, line) {
		return fmt.Errorf("%w (the file is read as free, since line %d does not keep to the fixed columns)", err, r.ragged)
	}
	return err
}

// noteSpaces warns if the first name with a space is not a row's. A row's name is confirmed
// by its later use, but elsewhere a mistyped record could pass for a new name.
func (r *reader) noteSpaces(f *fields) {
	if r.spaced || !strings.Contains(f.name, " ") {
		return
	}
	r.spaced = true
	if r.section != rowsSection {
		name := f.name
		r.warn(spacedName, func() string { return fmt.Sprintf("%s is read as one name, by the fixed columns", quote(name)) })
	}
}
