package qps

import "fmt"

// judgeMarked tells a record from a comment on a line that starts with an indented * or a leading #.
// To other tools such a line is a record, but people type comments so. It is a record if it is a valid one,
// and a comment otherwise, with a warning if it comes close. A comment never costs the text of an error.
func (r *reader) judgeMarked(line string) (isRecord bool, err error) {
	if r.section < columnsSection || r.section == boundsSection || r.section == endSection || len(r.words) == 1 {
		return false, nil // no record there starts with a name
	}
	var f fields
	aligned := r.layout != freeLayout && r.byColumns(&f, line)
	if aligned && r.layout == unsettled {
		return false, errLayoutsDiffer
	}
	name := r.words[0]
	if !(aligned || r.byWords(&f)) || !r.isValid(&f) {
		if aligned || r.resemblesRecord() {
			r.warn(starredComment, func() string {
				return fmt.Sprintf("the line is read as a comment, though it may be a mistyped record for %s: "+
					"a comment has its * in the first column", quote(name))
			})
		}
		return false, nil
	}
	if line[0] == '#' {
		return false, fmt.Errorf("%s could start a comment or be a name: start a comment with * in the first column, or change the name", quote(name))
	}
	if f.name != "" && f.name[0] == '*' && f.name != r.sets[r.section] && !r.isColumn(f.name) {
		name = f.name
		r.warn(starredName, func() string {
			return fmt.Sprintf("%s is read as a name: a comment has its * in the first column", quote(name))
		})
	}
	return true, nil
}

// resemblesRecord reports whether the current line has a number or a known name where a record would.
func (r *reader) resemblesRecord() bool {
	words := r.words
	if len(words[0]) == 1 { // a mark by itself is seldom a name
		return len(words) > 2 && r.isTarget(words[1]) && isNumber(words[2])
	}
	return r.isDeclared(words[0]) || r.isTarget(words[1]) || len(words) > 2 && isNumber(words[2])
}
