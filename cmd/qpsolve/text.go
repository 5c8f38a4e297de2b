package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
)

// shortList is how many names the summary gives before it points to -solution: most of a screen.
const shortList = 15

var explanations = map[ipm.Status]string{
	ipm.Optimal:          "optimal",
	ipm.Infeasible:       "infeasible: no point meets all the limits",
	ipm.Unbounded:        "unbounded: the objective improves without end",
	ipm.Nonconvex:        "nonconvex: the quadratic part curves the wrong way for the objective's sense",
	ipm.Inaccurate:       "inaccurate: the best point found misses the tolerances (-abs, -rel)",
	ipm.IterationLimit:   "iteration_limit: not optimal yet at -max-iter",
	ipm.TimeLimit:        "time_limit: not optimal yet at -time-limit",
	ipm.NumericalFailure: "numerical_failure: the arithmetic broke down; look for extreme coefficients",
	ipm.Stopped:          "interrupted: this is the best point so far, not an optimum",
}

// The significant digits of a figure.
const (
	screenDigits = 10 // two more than the default tolerances vouch for
	everyDigit   = -1 // as many as give back the same float64
)

// textStyle is how much a report in text gives.
type textStyle struct {
	all    bool // the solution, and lists in full
	digits int
}

// isLong reports whether listing the solution would push the summary off a screen.
func (o *outcome) isLong() bool { return len(o.model.ColumnNames)+len(o.model.RowNames) > shortList }

// printText prints the report for the screen. Whoever has pressed Ctrl-C is watching, and gets the summary last.
func (o *outcome) printText(w io.Writer, all bool) {
	style := textStyle{all: all, digits: screenDigits}
	o.printReport(w, style)
	if o.Status == ipm.Stopped && all && o.isLong() {
		style.all = false
		fmt.Fprintln(w)
		o.printReport(w, style)
	}
}

// printReport prints the summary and then the list that goes with the status.
func (o *outcome) printReport(w io.Writer, style textStyle) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	defer table.Flush()
	o.printSummary(table, style)
	switch {
	case o.Status == ipm.Infeasible && o.conflict.minimal:
		style.printList(table, "These limits conflict, and it takes all of them:", o.conflictLines(style))
	case o.Status == ipm.Infeasible:
		style.printList(table, "These limits conflict, though fewer may be enough:", o.conflictLines(style))
	case o.Status == ipm.Unbounded:
		style.printList(table, "It improves along this direction:", o.rayLines(style))
	case hasPoint(o.Status) && style.all:
		o.printSolution(table, style)
	}
}

func (o *outcome) printSummary(w io.Writer, style textStyle) {
	m, name, sense := o.model, "", "minimize"
	if m.Name != "" {
		name = display(m.Name) + ": "
	}
	if m.Maximize {
		sense = "maximize"
	}
	fmt.Fprintf(w, "problem\t%s%s, %s, %s\n", name, sense, count(len(m.ColumnNames), "variable"), count(len(m.RowNames), "row"))
	fmt.Fprintf(w, "status\t%s\n", explanations[o.Status])
	if o.Status == ipm.Optimal && !o.Settled {
		fmt.Fprintf(w, "settled\tno: x meets the tolerances, but may be far from the exact optimum\n")
	}
	if hasPoint(o.Status) {
		fmt.Fprintf(w, "objective\t%s\n", style.figure(inFileSense(m, o.Objective)))
		fmt.Fprintf(w, "residuals\tprimal %.1e, dual %.1e, gap %.1e\n", o.PrimalResidual, o.DualResidual, o.Gap)
	}
	fmt.Fprintf(w, "solve\t%s in %v, %s kernels\n", count(o.Iterations, "iteration"), o.duration.Round(time.Microsecond), asm.Active())
	fmt.Fprintf(w, "method\t%s, %s storage\n", o.Method, o.storage)
	if o.savedTo != "" {
		fmt.Fprintf(w, "saved\t%s\n", display(o.savedTo))
	}
}

func (o *outcome) printSolution(w io.Writer, style textStyle) {
	p := &o.model.Problem
	section := func(heading string, names []string, values, lower, upper, multipliers []float64) {
		if len(names) > 0 {
			fmt.Fprintf(w, "\n%s\tvalue\tlower\tupper\tmultiplier\n", heading)
		}
		for i, name := range names {
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", display(name),
				style.figure(values[i]), style.figure(lower[i]), style.figure(upper[i]), style.figure(multipliers[i]))
		}
	}
	section("variable", o.model.ColumnNames, o.X, p.XLower, p.XUpper, o.Z)
	section("row", o.model.RowNames, rowValues(p, o.X), p.Lower, p.Upper, o.Y)
}

func (o *outcome) conflictLines(style textStyle) (lines []string) {
	p := &o.model.Problem
	for _, l := range o.conflict.limits {
		kind, name := l.describe(o.model)
		relation := ">="
		lower, upper := l.sides(p)
		if *lower == *upper {
			relation = "="
		} else if l.isUpper {
			relation = "<="
		}
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s %s", kind, display(name), relation, style.figure(*l.in(p))))
	}
	return lines
}

// rayLines lists the variables that move along the ray, the fastest first.
func (o *outcome) rayLines(style textStyle) (lines []string) {
	var moving []int
	for j, x := range o.X {
		if x != 0 {
			moving = append(moving, j)
		}
	}
	slices.SortStableFunc(moving, func(a, b int) int { return cmp.Compare(math.Abs(o.X[b]), math.Abs(o.X[a])) })
	for _, j := range moving {
		sign := "+"
		if o.X[j] < 0 {
			sign = "-"
		}
		lines = append(lines, display(o.model.ColumnNames[j])+"\t"+sign+style.figure(math.Abs(o.X[j])))
	}
	return lines
}

func (style textStyle) printList(w io.Writer, heading string, lines []string) {
	shown := lines
	if !style.all {
		shown = lines[:min(shortList, len(lines))]
	}
	fmt.Fprintf(w, "\n%s\n", heading)
	for _, line := range shown {
		fmt.Fprintf(w, "  %s\n", line)
	}
	if len(lines) > len(shown) {
		fmt.Fprintf(w, "  and %d more: -solution lists them all\n", len(lines)-len(shown))
	}
}

func (style textStyle) figure(v float64) string {
	if v == 0 {
		return "0" // whatever its sign
	}
	return strconv.FormatFloat(v, 'g', style.digits, 64)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// display keeps a name from the file from upsetting the table or the terminal.
func display(name string) string {
	if strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsPrint(c) }) {
		return strconv.Quote(name)
	}
	return name
}
