package qps

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// split puts the words of line into the memory of words.
func split(words []string, line string) []string {
	words, start := words[:0], -1
	for i, c := range line {
		space := c == ' ' || (c < ' ' || c >= utf8.RuneSelf) && unicode.IsSpace(c)
		switch {
		case space && start >= 0:
			words, start = append(words, line[start:i]), -1
		case !space && start < 0:
			start = i
		}
	}
	if start >= 0 {
		words = append(words, line[start:])
	}
	return words
}

// recordWords returns the words of the current line up to any $ comment.
func (r *reader) recordWords() []string {
	for i := 2; i < len(r.words); i++ {
		if r.startsComment(r.words[i]) {
			return r.words[:i]
		}
	}
	return r.words
}

// byWords fills f from the words of the current line, and reports whether their number suits the section.
func (r *reader) byWords(f *fields) bool { return r.place(f, r.recordWords()) }

// place fills f with words, each in the field that their number gives it.
func (r *reader) place(f *fields, words []string) bool {
	*f = fields{}
	switch r.section {
	case rowsSection:
		f.kind, f.name = words[0], words[len(words)-1]
		return len(words) == 2
	case boundsSection:
		f.kind = words[0]
		return r.boundByWords(f, words[1:])
	}
	if len(words)%2 == 1 {
		f.name, words = words[0], words[1:]
	}
	if len(words) == 0 || len(words) > 2*len(f.pairs) || f.name == "" && !r.section.hasSets() {
		return false
	}
	for i := range len(words) / 2 {
		f.pairs[i].name, f.pairs[i].value = words[2*i], words[2*i+1]
	}
	return true
}

// boundByWords places "[set] column [value]".
func (r *reader) boundByWords(f *fields, words []string) bool {
	two := len(words) == 2
	if needsValue(f.kind) && (len(words) < 2 || two && !r.isColumn(words[0]) && r.isColumn(words[1])) {
		return false
	}
	if needsValue(f.kind) || len(words) == 3 || two && r.isColumn(words[0]) && !r.isColumn(words[1]) {
		last := len(words) - 1
		f.pairs[0].value, words = words[last], words[:last]
	}
	if len(words) == 2 {
		f.name, words = words[0], words[1:]
	}
	if len(words) != 1 {
		return false
	}
	f.pairs[0].name = words[0]
	return true
}

// noteNumericBound warns of a record such as "FR 1 0" whose words are a set and a column,
// but could be a column and a value.
func (r *reader) noteNumericBound(f *fields) {
	set, column := f.name, f.pairs[0].name
	if r.section != boundsSection || f.pairs[0].value != "" || set == r.sets[boundsSection] || !r.isColumn(set) || !isNumber(column) {
		return
	}
	r.warn(numericBound, func() string {
		return fmt.Sprintf("the bound is read as one on column %s in set %s, not on column %[2]s with a value", quote(column), quote(set))
	})
}

// misshapen explains why byWords has failed.
func (r *reader) misshapen() error {
	words := r.recordWords()
	var want string
	switch r.section {
	case rowsSection:
		if len(words) == 6 && strings.EqualFold(words[0], "N") {
			return errors.New("an N row with a priority and a weight: multiple objectives are not supported")
		}
		want = "a row's type and its name (with spaces only in fixed columns)"
	case columnsSection:
		want = "a column, then one or two pairs of a row and a value"
	case boundsSection:
		if _, err := boundType(words[0]); err != nil {
			return err
		}
		want = "a bound's type, a set's name, a column and, after LO, UP or FX, a value"
	case quadraticSection:
		want = "two columns and a value"
	default:
		want = "a set's name, then one or two pairs of a row and a value"
	}
	hint := ""
	if slices.ContainsFunc(words, func(word string) bool { return strings.ContainsAny(word, ",;") }) {
		hint = " (only spaces and tabs separate fields)"
	}
	return fmt.Errorf("want %s, found %s%s", want, quote(strings.Join(words, " ")), hint)
}
