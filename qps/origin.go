package qps

import (
	"fmt"
	"strings"
)

// origin is what a file's comments tell of the program that wrote it.
type origin struct {
	writer     string // lp_solve or GLPK, whose right-hand side of the objective is the constant itself
	endsInFree bool   // Write has added a word to the NAME line
	maximize   int    // the line on which PuLP asks for a maximization, which no solver obeys
	negated    int    // the line on which lp_solve says that the original was a maximization
}

const (
	lpSolve = "lp_solve"
	glpk    = "GLPK"
)

func (r *reader) noteComment(line string) {
	if strings.HasPrefix(line, "*SENSE:Max") {
		r.origin.maximize = r.line
	}
	if r.section != noSection {
		return
	}
	switch {
	case strings.HasPrefix(line, "*<meta creator='lp_solve"):
		r.origin.writer = lpSolve
	case strings.HasPrefix(line, "*<meta origsense='MAX'>"):
		r.origin.negated = r.line
	case strings.HasPrefix(line, "* Format:     Fixed MPS"), strings.HasPrefix(line, "* Format:     Free MPS"):
		r.origin.writer = glpk
	case strings.TrimSpace(line) == banner:
		r.origin.endsInFree = true
	}
}

// problemName returns the name that the words after NAME give.
func (o *origin) problemName(words []string) string {
	if o.endsInFree && len(words) > 0 && words[len(words)-1] == freeMark {
		words = words[:len(words)-1]
	}
	return strings.Join(words, " ")
}

// constant returns the objective's constant for its right-hand side, with the sign that the file's writer means.
func (r *reader) constant(rhs given) float64 {
	if r.origin.writer == "" || rhs.value == 0 {
		return -rhs.value
	}
	constant, others := rhs.value, "CLP and HiGHS read"
	if r.origin.writer == lpSolve && r.model.Maximize { // it writes the constant of the negated objective
		constant, others = -rhs.value, "lp_solve itself reads"
	}
	r.line = rhs.line
	r.warn(constantSign, func() string {
		return fmt.Sprintf("the objective's constant is read as %g, as %s writes it and the header names that writer: %s %g",
			constant, r.origin.writer, others, -constant)
	})
	return constant
}

// warnOfSense points out a maximization that the file gives only in a comment.
func (r *reader) warnOfSense() {
	var text string
	switch {
	case r.entered[senseSection]:
		return
	case r.origin.negated > 0:
		r.line = r.origin.negated
		text = "the original was a maximization, which lp_solve has written as the minimization of its negative: " +
			"the solution is the same, and the objective has the opposite sign"
	case r.origin.maximize > 0:
		r.line = r.origin.maximize
		text = "a comment does not set the sense: to maximize, add OBJSENSE MAX, or give qpsolve -maximize"
	default:
		return
	}
	r.warn(senseInComment, func() string { return text })
}
