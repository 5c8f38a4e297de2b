package main

import (
	"regexp"
	"strings"
)

var (
	plainLoad  = regexp.MustCompile(`^(VMOVSD|VMOVUPD|VBROADCASTSD) (\S+\)), ([XYZ]\{v\d+\})$`)
	arithmetic = regexp.MustCompile(`^(V(ADD|SUB|MUL|DIV|FMADD231|FNMADD231)[SP]D) (\S+), (\S+), (\S+)$`)
	comparing  = regexp.MustCompile(`^((VCMPPD) \S+,) (\S+), (\S+), (\S+)$`)
)

// foldLoads merges an amd64 load into the next instruction, if that is its only
// use. The processor then tracks one operation for two, and so sees further ahead.
func (l *listing) foldLoads() {
	mentions := map[string]int{}
	for _, name := range placeholder.FindAllString(strings.Join(l.lines, "\n"), -1) {
		mentions[name]++
	}
	var out []string
	for _, line := range l.lines {
		if last := len(out) - 1; last >= 0 {
			load, use := plainLoad.FindStringSubmatch(out[last]), arithmetic.FindStringSubmatch(line)
			if use == nil && load != nil && load[1] == "VMOVUPD" {
				use = comparing.FindStringSubmatch(line)
			}
			if load != nil && use != nil && mentions[load[3][1:]] == 2 && !l.overreads(use[1]) {
				if folded, ok := fold(load[1], load[2], load[3], use); ok {
					out[last] = folded
					continue
				}
			}
		}
		out = append(out, line)
	}
	l.lines = out
}

// overreads reports whether QEMU, which runs the AVX2 kernels, would read a whole
// vector where this instruction takes a scalar from memory, and so might fault.
func (l *listing) overreads(name string) bool {
	return l.set == "avx2" && strings.HasSuffix(name, "231SD")
}

// fold returns the instruction use with memory in place of the loaded register.
func fold(move, memory, loaded string, use []string) (string, bool) {
	name, op, b, a, dst := use[1], use[2], use[3], use[4], use[5]
	if a == loaded && op != "SUB" && op != "DIV" && op != "VCMPPD" {
		a, b = b, a
	}
	if move == "VBROADCASTSD" {
		name += ".BCST"
	}
	// Only the first operand may be in memory, and only AVX-512 broadcasts it.
	ok := b == loaded && (move != "VBROADCASTSD" || loaded[0] == 'Z')
	return name + " " + memory + ", " + a + ", " + dst, ok
}
