package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A listing is the assembly of one kernel for one kernel set. Until allocate
// runs, its registers are placeholders such as {v12}, of which there is no
// shortage. The letter is the class: r integer, v vector, k AVX-512 mask.
type listing struct {
	set    string // the kernel set, which prefixes the labels
	lines  []string
	serial int
}

type label string

func (l *listing) emit(words ...string) {
	l.lines = append(l.lines, strings.TrimSpace(words[0]+" "+strings.Join(words[1:], ", ")))
}

func (l *listing) register(class string) string {
	l.serial++
	return fmt.Sprintf("{%s%d}", class, l.serial)
}

func (l *listing) newLabel(purpose string) label {
	l.serial++
	return label(fmt.Sprintf("%s_%s%d", l.set, purpose, l.serial))
}

func (l *listing) place(at label) { l.lines = append(l.lines, string(at)+":") }

func (l *listing) comment(text string) { l.lines = append(l.lines, "// "+text) }

const asideBegins, asideEnds = "// aside", "// end of aside"

// aside emits code that seldom runs, and that is entered and left by jumps. Its
// registers are allocated where it stands, and then it moves behind the kernel.
func (l *listing) aside(body func()) {
	l.lines = append(l.lines, asideBegins)
	body()
	l.lines = append(l.lines, asideEnds)
}

func moveAsidesLast(lines []string) []string {
	var usual, seldom []string
	to := &usual
	for _, line := range lines {
		switch line {
		case asideBegins:
			to = &seldom
		case asideEnds:
			to = &usual
		default:
			*to = append(*to, line)
		}
	}
	return append(usual, seldom...)
}

// dropUnusedLabels removes the labels that nothing jumps to.
func dropUnusedLabels(lines []string) []string {
	used := map[string]bool{}
	for _, line := range lines {
		used[line[strings.LastIndex(line, " ")+1:]+":"] = true
	}
	return slices.DeleteFunc(lines, func(line string) bool { return strings.HasSuffix(line, ":") && !used[line] })
}

var placeholder = regexp.MustCompile(`\{[rvk]\d+\}`)

// lifetimes returns the line on which each placeholder is born, and that on which it dies:
// its last mention, or the end of a loop that mentions it and began after it.
func (l *listing) lifetimes() (first, last map[string]int) {
	first, last, labels := map[string]int{}, map[string]int{}, map[string]int{}
	for i, line := range l.lines {
		for _, name := range placeholder.FindAllString(line, -1) {
			if _, seen := first[name]; !seen {
				first[name] = i
			}
			last[name] = i
		}
		if name, ok := strings.CutSuffix(line, ":"); ok {
			labels[name] = i
		} else if top, ok := labels[line[strings.LastIndex(line, " ")+1:]]; ok {
			for name := range first {
				if first[name] < top && last[name] > top {
					last[name] = i
				}
			}
		}
	}
	return first, last
}

// allocate replaces the placeholders with the registers of their class, in one
// linear scan. Nothing is ever spilled: too many live values is an error.
func (l *listing) allocate(registers map[byte][]string) ([]string, error) {
	_, last := l.lifetimes()
	assigned := map[string]string{}
	free := map[byte][]string{}
	for class, names := range registers {
		free[class] = slices.Clone(names)
	}
	// A freed register is the next one taken, which turns most copies into no-ops.
	release := func(names []string, line int) {
		for _, name := range names {
			if reg, ok := assigned[name]; ok && last[name] == line {
				free[name[1]] = slices.Insert(free[name[1]], 0, reg)
				last[name] = -1
			}
		}
	}
	dying := make([][]string, len(l.lines))
	for name, line := range last {
		dying[line] = append(dying[line], name)
	}
	var out []string
	for i, line := range l.lines {
		slices.Sort(dying[i])
		release(dying[i], i)
		for _, name := range placeholder.FindAllString(line, -1) {
			if _, ok := assigned[name]; ok {
				continue
			}
			class := name[1]
			if len(free[class]) == 0 {
				return nil, fmt.Errorf("%s has too few %c registers at %q", l.set, class, line)
			}
			assigned[name], free[class] = free[class][0], free[class][1:]
		}
		release(dying[i], i)
		line = placeholder.ReplaceAllStringFunc(line, func(name string) string { return assigned[name] })
		if !isSelfMove(line) {
			out = append(out, line)
		}
	}
	return out, nil
}

// standsAlone matches labels, jumps, comments, and the uses of arguments, which vet checks by the line.
var standsAlone = regexp.MustCompile(`:$|^J|^B[A-Z]* [a-z]|^RET|//|\(FP\)`)

// pack joins runs of instructions, a few to a line. A binary records the
// source line of its instructions, and one for each would add a third to their size.
func pack(lines []string) []string {
	const perLine = 4
	var out []string
	joined := perLine
	for _, line := range lines {
		switch {
		case standsAlone.MatchString(line):
			out, joined = append(out, line), perLine
		case joined == perLine:
			out, joined = append(out, line), 1
		default:
			out[len(out)-1] += "; " + line
			joined++
		}
	}
	return out
}

func isSelfMove(line string) bool {
	words := strings.Fields(line)
	return len(words) == 3 && strings.Contains(words[0], "MOV") && words[1] == words[2]+","
}

// numbered returns the names prefix+from, …, prefix+to.
func numbered(prefix string, from, to int) []string {
	var names []string
	for i := from; i <= to; i++ {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}
