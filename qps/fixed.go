package qps

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// fixedColumns are the six fields of fixed MPS, as offsets from 0.
var fixedColumns = [...]struct {
	start, end int
	number     bool // it may run on past its end, as long numbers do in HiGHS's files
}{{1, 3, false}, {4, 12, false}, {14, 22, false}, {24, 36, true}, {39, 47, false}, {49, 61, true}}

// A punched card has its sequence number in columns 73 to 80, after the blank columns 62 to 72.
const (
	sequenceStart = 72
	cardWidth     = 80
	sequenceGap   = "           "
)

// withoutSequenceNumber returns line up to its sequence number, or all of it if it has none.
// Editors count columns in characters and programs mostly in bytes, so either will do.
func withoutSequenceNumber(line string) string {
	if len(line) <= sequenceStart {
		return line
	}
	card := strings.TrimRightFunc(line, unicode.IsSpace)
	if utf8.RuneCountInString(card) > cardWidth {
		return line
	}
	card = strings.Map(plainSpace, card)
	gap := strings.LastIndex(card, sequenceGap)
	if gap+len(sequenceGap) < sequenceStart {
		return line
	}
	return card[:gap]
}

// byColumns fills f from the fixed columns of line, and reports whether they hold a record of the section
// with nothing between its fields.
func (r *reader) byColumns(f *fields, line string) bool {
	line = strings.TrimRightFunc(line, unicode.IsSpace)
	if len(line) <= fixedColumns[1].start || strings.ContainsAny(line, "\t\v\f") {
		return false
	}
	wide := utf8.RuneCountInString(line) < len(line)
	aligned := wide && r.cutColumns(f, strings.Map(plainSpace, line), characterOffset) || r.cutColumns(f, line, byteOffset)
	return aligned && (r.inPlace(f) || r.moveIntoPlace(f))
}

// inPlace reports whether f has just the fields that the section's records have.
// If so, a blank name becomes that of the record above.
func (r *reader) inPlace(f *fields) bool {
	first, second := f.pairs[0], f.pairs[1]
	if strings.ContainsFunc(first.value, unicode.IsSpace) || strings.ContainsFunc(second.value, unicode.IsSpace) {
		return false
	}
	var ok bool
	switch r.section {
	case rowsSection:
		return f.kind != "" && f.name != "" && *f == fields{kind: f.kind, name: f.name}
	case boundsSection:
		ok = f.kind != "" && first.name != "" && (first.value != "" || !needsValue(f.kind)) && second.name == "" && second.value == ""
	default:
		named := f.name != "" || r.lastName != "" || r.section.hasSets()
		ok = f.kind == "" && named && first.name != "" && first.value != "" && (second.name == "") == (second.value == "")
	}
	if ok && f.name == "" {
		f.name = r.lastName
	}
	return ok
}

// moveIntoPlace takes fields that are in the wrong columns in their order, as if they were words,
// and reports whether they then make a valid record.
func (r *reader) moveIntoPlace(f *fields) bool {
	all := [...]string{f.kind, f.name, f.pairs[0].name, f.pairs[0].value, f.pairs[1].name, f.pairs[1].value}
	filled := slices.DeleteFunc(all[:], func(field string) bool { return field == "" })
	return len(filled) > 1 && r.place(f, filled) && r.isValid(f)
}

// plainSpace replaces the no-break spaces that a page or a mail puts between the columns.
func plainSpace(c rune) rune {
	if unicode.IsSpace(c) {
		return ' '
	}
	return c
}

func byteOffset(line string, column int) int { return min(column, len(line)) }

func characterOffset(line string, column int) int {
	for i := range line {
		if column == 0 {
			return i
		}
		column--
	}
	return len(line)
}

func (r *reader) cutColumns(f *fields, line string, offset func(line string, column int) int) bool {
	var found [len(fixedColumns)]string
	done := 0
	for i := 0; i < len(found) && done < len(line); i++ {
		c := &fixedColumns[i]
		start, end := offset(line, c.start), offset(line, c.end)
		if done > start || strings.TrimSpace(line[done:start]) != "" {
			return false
		}
		for c.number && end < len(line) && line[end-1] != ' ' && line[end] != ' ' {
			end++
		}
		field := strings.TrimSpace(line[start:end])
		if i >= 2 && r.startsComment(field) {
			done = len(line)
			break
		}
		if end < len(line) && !utf8.RuneStart(line[end]) {
			return false
		}
		found[i], done = field, end
	}
	f.kind, f.name = found[0], found[1]
	f.pairs[0].name, f.pairs[0].value = found[2], found[3]
	f.pairs[1].name, f.pairs[1].value = found[4], found[5]
	return done == len(line)
}
