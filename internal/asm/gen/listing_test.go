package main

import (
	"slices"
	"strings"
	"testing"
)

var twoRegisters = map[byte][]string{'r': {"A", "B"}}

func TestARegisterIsReusedOnceItsValueIsDead(t *testing.T) {
	l := listing{lines: []string{"MOVQ $1, {r1}", "MOVQ {r1}, {r2}", "INCQ {r2}"}}
	got, err := l.allocate(twoRegisters)
	if want := []string{"MOVQ $1, A", "INCQ A"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAValueFromBeforeALoopLivesToItsEnd(t *testing.T) {
	l := listing{lines: []string{"MOVQ $1, {r1}", "top:", "LEAQ 1({r1}), {r2}", "JNE top"}}
	if got, err := l.allocate(twoRegisters); err != nil || got[2] != "LEAQ 1(A), B" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRunningOutOfRegistersIsAnError(t *testing.T) {
	greedy := kernel{name: "greedy", signature: "() float64", body: func(g *Builder) {
		g.Result("ret", g.Lane(g.fold(add, g.Zeros(17)), 0))
	}}
	if _, err := greedy.assemble("amd64"); err == nil || !strings.Contains(err.Error(), "avx2 has too few v registers") {
		t.Errorf("got %v", err)
	}
}

func TestALoadIsFoldedOnlyWhereThatKeepsItsMeaning(t *testing.T) {
	for _, c := range []struct{ before, after string }{
		{"VMOVSD 0(AX), X{v1}; VMULSD X{v2}, X{v1}, X{v3}", "VMULSD 0(AX), X{v2}, X{v3}"},
		{"VBROADCASTSD 0(AX), Z{v1}; VSUBPD Z{v1}, Z{v2}, Z{v3}", "VSUBPD.BCST 0(AX), Z{v2}, Z{v3}"},
		{before: "VMOVSD 0(AX), X{v1}; VDIVSD X{v2}, X{v1}, X{v3}"},
		{before: "VBROADCASTSD 0(AX), Y{v1}; VMULPD Y{v1}, Y{v2}, Y{v3}"},
		{before: "VMOVUPD 0(AX), X{v1}; VMULPD Y{v1}, Y{v2}, Y{v3}"},
		{before: "VMOVUPD 0(AX), Y{v1}; VMULPD Y{v1}, Y{v2}, Y{v3}; VMOVUPD Y{v1}, 0(BX)"},
	} {
		l := listing{lines: strings.Split(c.before, "; ")}
		l.foldLoads()
		if c.after == "" {
			c.after = c.before
		}
		if got := strings.Join(l.lines, "; "); got != c.after {
			t.Errorf("%s became %s", c.before, got)
		}
	}
}

func TestALoadMovesAheadOnlyIfARegisterIsFreeAndNoStoreIsInTheWay(t *testing.T) {
	const (
		loadA, useA = "FMOVQ 0({r1}), F{v3}", "VFMLA V{v3}.D2, V{v3}.D2, V{v2}.D2"
		loadB, useB = "FMOVQ 16({r1}), F{v4}", "VFMLA V{v4}.D2, V{v4}.D2, V{v2}.D2"
		store, step = "FMOVQ F{v2}, 16({r1})", "ADD $32, {r1}, {r1}"
	)
	for _, c := range []struct {
		registers     int
		before, after []string
	}{
		{3, []string{loadA, useA, loadB, useB, step}, []string{loadA, loadB, step, useA, useB}},
		{2, []string{loadA, useA, loadB, useB, step}, []string{loadA, useA, loadB, step, useB}},
		{3, []string{loadA, useA, store, loadB, useB}, []string{loadA, useA, store, loadB, useB}},
	} {
		loop := func(body []string) []string {
			return slices.Concat([]string{"MOVD $0, {r1}", "VMOVI $0, V{v2}.B16", "top:"}, body, []string{"CMP $64, {r1}", "BLT top"})
		}
		l := listing{lines: loop(c.before)}
		l.scheduleLoops(c.registers)
		if !slices.Equal(l.lines, loop(c.after)) {
			t.Errorf("with %d registers, %q became %q", c.registers, c.before, l.lines)
		}
	}
}
