package qps

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// names are those that Write uses.
type names struct {
	problem, objective string
	set                string // of RHS, RANGES and BOUNDS; unlike any row or column, as some readers need
	rows, columns      []string

	takenRows, takenColumns namespace
}

// longestName is the most bytes in a name that CLP reads. The other tools take 255.
const longestName = 159

// numberRoom holds the number that tells a name from any count of others.
const numberRoom = len("_9999999999")

func safeNames(m *SparseModel, columns, rows int) names {
	wantedRows, wantedColumns := make([]string, rows+1), make([]string, columns)
	copy(wantedRows, m.RowNames)
	wantedRows[rows] = m.ObjectiveName
	copy(wantedColumns, m.ColumnNames)
	takenRows, takenColumns := namespace{}, namespace{}
	safeRows := takenRows.assign(wantedRows, func(i int) string {
		if i == rows {
			return "obj"
		}
		return "r" + strconv.Itoa(i)
	})
	safeColumns := takenColumns.assign(wantedColumns, func(j int) string { return "x" + strconv.Itoa(j) })
	set := "set"
	for i := 2; takenRows[set] > 0 || takenColumns[set] > 0; i++ {
		set = "set_" + strconv.Itoa(i)
	}
	words := strings.Fields(m.Name)
	for i := range words {
		words[i] = printable(words[i])
	}
	if len(words) > 0 && isSign(words[0]) {
		words[0] = "_" + words[0]
	}
	problem := strings.TrimSpace(shortened(strings.Join(words, " "), longestName))
	if problem == "" {
		problem = "problem"
	}
	return names{
		problem: problem, objective: safeRows[rows], set: set, rows: safeRows[:rows], columns: safeColumns,
		takenRows: takenRows, takenColumns: takenColumns,
	}
}

// extend adds rows and columns, whose names are not empty and give way to those in use.
func (n *names) extend(rows, columns []string) {
	n.rows = append(n.rows, n.takenRows.assign(rows, nil)...)
	n.columns = append(n.columns, n.takenColumns.assign(columns, nil)...)
}

// withEnding returns a name made from another, cut so that the ending and a number still fit.
func withEnding(name, ending string) string {
	return shortened(name, longestName-numberRoom-len(ending)) + ending
}

// A namespace maps each name in use to the last number tried for telling another from it.
type namespace map[string]int

// assign returns a safe and distinct name for each wanted one. The names that are safe
// already are served first, so that none of them has to give way to a replacement.
func (taken namespace) assign(wanted []string, fallback func(i int) string) []string {
	assigned := make([]string, len(wanted))
	for i, name := range wanted {
		if name != "" && name == safeName(name, longestName) && taken[name] == 0 {
			assigned[i], taken[name] = name, 1
		}
	}
	for i, name := range wanted {
		if assigned[i] != "" {
			continue
		}
		if name == "" {
			name = fallback(i)
		}
		base := safeName(name, longestName-numberRoom)
		for name = base; taken[name] > 0; name = base + "_" + strconv.Itoa(taken[base]) {
			taken[base]++
		}
		assigned[i], taken[name] = name, 1
	}
	return assigned
}

// safeName returns name as one printable word that no reader takes for a comment, a marker, a keyword or a sign.
func safeName(name string, most int) string {
	name = printable(name)
	upper := strings.ToUpper(name)
	if keywords[upper].argument || upper == "MARKER" || isSign(name) || strings.ContainsAny(name[:1], `*$#'"`) {
		name = "_" + name
	}
	return shortened(name, most)
}

// isSign recognizes the words that CLP joins to the next one.
func isSign(word string) bool { return word == "+" || word == "-" }

func printable(s string) string {
	return strings.Map(func(c rune) rune {
		if c == ' ' || c == utf8.RuneError || !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, s)
}

// shortened cuts s to at most so many bytes, between characters.
func shortened(s string, most int) string {
	if len(s) <= most {
		return s
	}
	for !utf8.RuneStart(s[most]) {
		most--
	}
	return s[:most]
}
