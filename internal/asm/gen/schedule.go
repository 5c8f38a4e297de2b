package main

import (
	"regexp"
	"slices"
	"strings"
)

// loadLead is how many instructions should lie between a load and the product that needs it.
// A load takes three cycles on the Cortex-A55, which issues two instructions in each.
const loadLead = 6

// An instruction is a line of a NEON listing, and the registers that it mentions and writes.
type instruction struct {
	line                 string
	mentions             []string
	writes               string
	product, load, store bool
}

var (
	neonProduct = regexp.MustCompile(`^VFML[AS] |// fml[as] `)
	neonLoad    = regexp.MustCompile(`^\w+ -?\d*\(`)
	neonStore   = regexp.MustCompile(`^\w+ .*, -?\d*\(\S+\)$`)
	neonControl = regexp.MustCompile(`:$|^B[A-Z]* |^RET|^//`)
)

func parseInstruction(line string) instruction {
	in := instruction{
		line: line, mentions: placeholder.FindAllString(line, -1),
		product: neonProduct.MatchString(line), load: neonLoad.MatchString(line), store: neonStore.MatchString(line),
	}
	switch {
	case in.store || strings.HasPrefix(line, "PRFM"):
	case strings.HasPrefix(line, "WORD"):
		in.writes = in.mentions[0]
	default:
		in.writes = in.mentions[len(in.mentions)-1]
	}
	return in
}

// conflicts reports whether two instructions must keep their order.
func (a instruction) conflicts(b instruction) bool {
	return slices.Contains(a.mentions, b.writes) || slices.Contains(b.mentions, a.writes) ||
		a.store && (b.load || b.store) || a.load && b.store
}

// scheduleLoops reorders each NEON loop that has no branch inside, for cores that issue in order.
// Such a core stops at the first instruction whose operand is not ready.
func (l *listing) scheduleLoops(vectorRegisters int) {
	l.lines = dropUnusedLabels(l.lines)
	first, last := l.lifetimes()
	top := 0
	for end, line := range l.lines {
		if !neonControl.MatchString(line) {
			continue
		}
		if loop, ok := strings.CutSuffix(l.lines[top], ":"); ok && strings.HasSuffix(line, " "+loop) && strings.HasPrefix(l.lines[end-1], "CMP ") {
			spare, outlives := vectorRegisters, map[string]bool{}
			for name := range first {
				outlives[name] = last[name] >= end
				if name[1] == 'v' && first[name] < top && outlives[name] {
					spare--
				}
			}
			lines := l.lines[top+1 : end-1]
			body := make([]instruction, len(lines))
			for i, line := range lines {
				body[i] = parseInstruction(line)
			}
			isNew := func(name string) bool { return name[1] == 'v' && first[name] > top }
			for i, in := range interleave(loadsByFirstUse(body), spare, isNew, outlives) {
				lines[i] = in.line
			}
		}
		top = end
	}
}

// loadsByFirstUse moves each load down to the first instruction that depends on it.
func loadsByFirstUse(body []instruction) []instruction {
	for i := len(body) - 2; i >= 0; i-- {
		for j := i; j+1 < len(body) && body[j].load && !body[j].conflicts(body[j+1]); j++ {
			body[j], body[j+1] = body[j+1], body[j]
		}
	}
	return body
}

// interleave moves the other instructions up among the products, and keeps the order of both.
// They go ahead while the next product would wait for a load, and otherwise take turns with the products.
// Each vector that isNew takes one of the spare registers, up to its last mention unless it outlives the loop.
func interleave(body []instruction, spare int, isNew func(string) bool, outlives map[string]bool) []instruction {
	var out []instruction
	mentioned := func(list []instruction, name string) bool {
		return slices.ContainsFunc(list, func(in instruction) bool { return slices.Contains(in.mentions, name) })
	}
	takesRegister := func(in instruction) bool { return in.writes != "" && isNew(in.writes) && !mentioned(out, in.writes) }
	for len(body) > 0 {
		next := 0
		if other := slices.IndexFunc(body, func(in instruction) bool { return !in.product }); other > 0 && len(out) > 0 {
			waits := slices.ContainsFunc(out[max(len(out)-loadLead, 0):], func(in instruction) bool { return in.load && in.conflicts(body[0]) })
			free := !slices.ContainsFunc(body[:other], body[other].conflicts) && (spare > 0 || !takesRegister(body[other]))
			if free && (waits || out[len(out)-1].product) {
				next = other
			}
		}
		in := body[next]
		if takesRegister(in) {
			spare--
		}
		out, body = append(out, in), slices.Delete(body, next, next+1)
		for i, name := range in.mentions {
			if isNew(name) && !outlives[name] && !mentioned(body, name) && slices.Index(in.mentions, name) == i {
				spare++
			}
		}
	}
	return out
}
