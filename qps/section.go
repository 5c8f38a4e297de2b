package qps

import (
	"errors"
	"fmt"
	"strings"
)

type section int

const (
	noSection section = iota
	nameSection
	senseSection
	objectiveSection
	rowsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	quadraticSection
	endSection
	refusedSection
)

// hasSets reports whether the section's records belong to named sets.
func (s section) hasSets() bool { return s == rhsSection || s == rangesSection || s == boundsSection }

// A keyword opens a section.
type keyword struct {
	section  section
	argument bool   // what follows on its line has a meaning
	feature  string // what a refused section describes
}

var keywords = map[string]keyword{
	"NAME":     {section: nameSection, argument: true},
	"OBJSENSE": {section: senseSection, argument: true},
	"OBJSENS":  {section: senseSection, argument: true},
	"OBJSEN":   {section: senseSection, argument: true},
	"OBJNAME":  {section: objectiveSection, argument: true},
	"ROWS":     {section: rowsSection},
	"COLUMNS":  {section: columnsSection},
	"RHS":      {section: rhsSection},
	"RANGES":   {section: rangesSection},
	"BOUNDS":   {section: boundsSection},
	"QUADOBJ":  {section: quadraticSection},
	"QMATRIX":  {section: quadraticSection},
	"QSECTION": {section: quadraticSection, argument: true},
	"ENDATA":   {section: endSection},

	"QCMATRIX":    {refusedSection, true, "quadratic constraints"},
	"CSECTION":    {refusedSection, true, "conic constraints"},
	"SOS":         {refusedSection, false, "special ordered sets (SOS)"},
	"SETS":        {refusedSection, false, "special ordered sets (SOS)"},
	"INDICATORS":  {refusedSection, false, "indicator constraints"},
	"GENCONS":     {refusedSection, false, "general constraints"},
	"PWLOBJ":      {refusedSection, false, "piecewise-linear functions"},
	"PWLNAM":      {refusedSection, false, "piecewise-linear functions"},
	"PWLCON":      {refusedSection, false, "piecewise-linear functions"},
	"PWL":         {refusedSection, false, "piecewise-linear functions"},
	"SCENARIOS":   {refusedSection, false, "scenarios"},
	"LAZYCONS":    {refusedSection, false, "lazy constraints"},
	"DELAYEDROWS": {refusedSection, false, "lazy constraints"},
	"USERCUTS":    {refusedSection, false, "cuts"},
	"MODELCUTS":   {refusedSection, false, "cuts"},
}

// longestKeyword spares most records a look-up.
const longestKeyword = len("DELAYEDROWS")

// header reports whether line, which r.words holds in pieces, opens a section.
// A keyword may also be a name, so one with more after it counts only where it cannot start a record.
func (r *reader) header(line string) (keyword, bool) {
	first := r.words[0]
	indented := r.section >= rowsSection && !strings.HasPrefix(line, first)
	if indented && (len(r.words) > 2 || len(r.words) == 2 && r.isRow(first)) {
		return keyword{}, false
	}
	k, ok := findKeyword(first)
	if !ok || len(r.words) == 1 || k.argument {
		return k, ok
	}
	return k, !indented && r.section != endSection && !r.mayBeRecord(k)
}

// findKeyword looks word up in any letter case, without allocating.
func findKeyword(word string) (keyword, bool) {
	var upper [longestKeyword]byte
	if len(word) > len(upper) {
		return keyword{}, false
	}
	for i, c := range []byte(word) {
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		upper[i] = c
	}
	k, ok := keywords[string(upper[:len(word)])]
	return k, ok
}

// mayBeRecord reports whether a line of several words that starts with k could be a record,
// sound or mistyped, in a file that does not indent them.
func (r *reader) mayBeRecord(k keyword) bool {
	words := r.words
	switch {
	case r.section < columnsSection || r.section == boundsSection: // their records start with a type
		return false
	case k.section == r.section, r.isRow(words[0]) && isNumber(words[1]):
		return true
	}
	return len(words) > 2 && !r.startsRemark(words[1]) && (r.isDeclared(words[1]) || isNumber(words[2]))
}

// startsRemark reports whether word opens a comment on a keyword's line.
func (r *reader) startsRemark(word string) bool {
	return (word[0] == '$' || word[0] == '*') && !r.isDeclared(word)
}

// enter starts the section that line opens.
func (r *reader) enter(k keyword, line string) error {
	word, rest := strings.ToUpper(r.words[0]), r.words[1:]
	argument := strings.TrimSpace(strings.TrimSpace(line)[len(r.words[0]):])
	if err := r.checkOrder(k, word); err != nil {
		return err
	}
	r.section, r.entered[k.section], r.lastName = k.section, true, ""
	if !k.argument && len(rest) > 1 && !r.startsRemark(rest[0]) { // one word cannot be a misplaced record
		r.warn(textAfterKeyword, func() string { return fmt.Sprintf("the text after %s is ignored: %s", word, quote(argument)) })
	}
	switch k.section {
	case nameSection:
		r.model.Name = r.origin.problemName(rest)
	case senseSection, objectiveSection:
		r.awaited = word
		if argument != "" && !(k.section == senseSection && r.startsRemark(rest[0])) {
			return r.setOption(argument)
		}
	case columnsSection:
		return r.chooseObjective()
	case quadraticSection:
		return r.enterQuadratic(word, r.withoutComment(argument))
	}
	return nil
}

// withoutComment returns a keyword's argument up to any $ comment.
func (r *reader) withoutComment(argument string) string {
	if r.isDeclared(argument) {
		return argument
	}
	before, _, _ := strings.Cut(" "+argument, " $")
	return strings.TrimSpace(before)
}

func (r *reader) checkOrder(k keyword, word string) error {
	switch {
	case k.section == refusedSection:
		return fmt.Errorf("%s: %s are not supported", word, k.feature)
	case r.awaited != "":
		return fmt.Errorf("%s has no value before %s", r.awaited, word)
	case r.entered[k.section] && !k.section.hasSets() && k.section != quadraticSection:
		return fmt.Errorf("a second %s section", word)
	case k.section > rowsSection && !r.entered[rowsSection]:
		return fmt.Errorf("%s comes before any ROWS section", word)
	case k.section > columnsSection && !r.entered[columnsSection]:
		return fmt.Errorf("%s comes before any COLUMNS section", word)
	case (k.section == objectiveSection || k.section == nameSection) && r.entered[columnsSection]:
		return fmt.Errorf("%s must come before COLUMNS", word)
	}
	return nil
}

// setOption takes the one value of an OBJSENSE or OBJNAME section.
func (r *reader) setOption(value string) error {
	if r.awaited == "" {
		return fmt.Errorf("%s follows a section that is complete", quote(value))
	}
	r.awaited = ""
	if r.section == objectiveSection {
		r.model.ObjectiveName = value
		return nil
	}
	switch strings.ToUpper(r.withoutComment(value)) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.model.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
	default:
		return fmt.Errorf("OBJSENSE is %s: want MIN or MAX", quote(value))
	}
	return nil
}

// foreign explains a line that stands before any section that could hold it.
func foreign(line string) error {
	line = strings.TrimSpace(line)
	lower := strings.ToLower(line)
	for _, start := range [...]string{`\`, "/*", "min", "max", "subject to"} {
		if strings.HasPrefix(lower, start) {
			return errors.New("this looks like the LP format, which is not supported: save the problem as MPS or QPS " +
				"(in which a maximization is OBJSENSE MAX)")
		}
	}
	return fmt.Errorf("not an MPS or QPS file: want NAME or ROWS, or * before a comment, found %s", quote(line))
}
