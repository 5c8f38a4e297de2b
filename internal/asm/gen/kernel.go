package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"strings"
)

const cacheLine = 64 // bytes

// A kernel called dot becomes the assembly function dotVector. Package asm must
// have its twin dotGo, with the same signature.
type kernel struct {
	name      string
	signature string // slices, and words of 8 bytes such as int and float64
	body      func(g *Builder)
	scratch   int  // bytes of stack for Builder.Scratch
	fourLanes bool // leave out the AVX-512 body
	// size names an argument. Where that is at most four, the AVX2 body has
	// less to shuffle, and runs in place of the AVX-512 one.
	size string
}

type variable struct {
	name  string
	slice bool
}

func (k kernel) variables() (params, results []variable) {
	parsed, err := parser.ParseExpr("func" + k.signature)
	if err != nil {
		panic(k.name + ": " + err.Error())
	}
	list := func(fields *ast.FieldList) (vs []variable) {
		if fields == nil {
			return nil
		}
		for _, field := range fields.List {
			slice := strings.HasPrefix(types.ExprString(field.Type), "[]")
			if field.Names == nil {
				vs = append(vs, variable{"ret", slice})
			}
			for _, name := range field.Names {
				vs = append(vs, variable{name.Name, slice})
			}
		}
		return vs
	}
	function := parsed.(*ast.FuncType)
	return list(function.Params), list(function.Results)
}

func (k kernel) declaration() string { return "func " + k.name + "Vector" + k.signature }

func (k kernel) callOfTwin() string {
	params, results := k.variables()
	var names []string
	for _, p := range params {
		names = append(names, p.name)
	}
	call := k.name + "Go(" + strings.Join(names, ", ") + ")"
	if results != nil {
		return "return " + call
	}
	return call
}

// arguments returns the assembler's name for each word of the arguments and results.
func (k kernel) arguments() map[string]string {
	args := map[string]string{}
	params, results := k.variables()
	for _, v := range append(params, results...) {
		words := []string{v.name}
		if v.slice {
			words = []string{v.name + "_base", v.name + "_len", v.name + "_cap"}
		}
		for _, word := range words {
			args[word] = fmt.Sprintf("%s+%d(FP)", word, 8*len(args))
		}
	}
	return args
}

// assemble returns the kernel's function for an architecture. On amd64 that
// holds a body for each kernel set, and starts by choosing between them.
func (k kernel) assemble(arch string) (string, error) {
	flags, frame := "NOSPLIT, ", 0
	if k.scratch > 0 {
		flags, frame = "", k.scratch+cacheLine
	}
	head := fmt.Sprintf("// %s\nTEXT ·%sVector(SB), %s$%d-%d\n", k.declaration(), k.name, flags, frame, 8*len(k.arguments()))
	if arch == "arm64" {
		body, err := k.build("neon", newNEON)
		return head + body, err
	}
	narrow, err := k.build("avx2", newAVX2)
	if err != nil || k.fourLanes {
		return head + narrow, err
	}
	wide, err := k.build("avx512", newAVX512)
	head += "\tCMPB ·active(SB), $const_avx512\n\tJNE avx2\n"
	if k.size != "" {
		head += "\tCMPQ " + k.arguments()[k.size] + ", $4\n\tJLE avx2\n"
	}
	return head + wide + "\navx2:\n" + narrow, err
}

func (k kernel) build(set string, newMachine func(*listing) machine) (string, error) {
	l := &listing{set: set}
	m := newMachine(l)
	k.body(&Builder{machine: m, listing: l, args: k.arguments(), W: m.lanes(), Whole: Part{count: Imm(m.lanes())}})
	m.ret()
	if set == "neon" {
		l.scheduleLoops(len(m.registers()['v']))
	} else {
		l.foldLoads()
	}
	lines, err := l.allocate(m.registers())
	return layOut(pack(moveAsidesLast(lines))), err
}
