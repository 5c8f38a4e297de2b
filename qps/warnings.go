package qps

import (
	"fmt"
	"slices"
)

type warningKind int

const (
	spareObjective warningKind = iota
	spareSet
	splitColumn
	repeatedCoefficient
	repeatedRowValue
	repeatedBound
	repeatedQuadratic
	bothTriangles
	rangedFreeRow
	negativeUpper
	crossedBounds
	spacedName
	twoLayouts
	starredName
	starredComment
	numericBound
	senseInComment
	constantSign
	textAfterKeyword
	trailingText
	warningKinds
)

// warnings keeps the first warning of each kind and counts the rest,
// so that a file cannot fill the memory or the screen with them.
type warnings [warningKinds]warning

type warning struct {
	line, count int
	text        string
}

// warn records a warning about the current line. It calls text only for the first of a kind.
func (r *reader) warn(kind warningKind, text func() string) {
	w := &r.warnings[kind]
	w.count++
	if w.count == 1 {
		w.line, w.text = r.line, text()
	}
}

// list returns the warnings in the order of their lines.
func (all warnings) list() (list []string) {
	slices.SortStableFunc(all[:], func(a, b warning) int { return a.line - b.line })
	for _, w := range all {
		switch {
		case w.count == 1:
			list = append(list, fmt.Sprintf("line %d: %s", w.line, w.text))
		case w.count > 1:
			list = append(list, fmt.Sprintf("line %d: %s (and %d more like it)", w.line, w.text, w.count-1))
		}
	}
	return list
}
