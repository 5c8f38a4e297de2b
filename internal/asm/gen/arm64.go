package main

import "fmt"

// arm64 is the integer and scalar half of the neon machine.
type arm64 struct{ *listing }

// R16 to R18 and R26 to R30 belong to the linker, the platform and the runtime.
func (arm64) registers() map[byte][]string {
	return map[byte][]string{'r': append(numbered("R", 0, 15), numbered("R", 19, 25)...), 'v': numbered("", 0, 31)}
}

// An index would cost an addition before each load.
func (arm64) rowsPerPointer() int { return 1 }

// integer and scalar emit an instruction whose last operand is a new register.
func (m arm64) integer(words ...string) Int {
	n := m.register("r")
	m.emit(append(words, n)...)
	return Int(n)
}

func (m arm64) scalar(words ...string) Vec {
	x := Vec{reg: m.register("v"), scalar: true}
	m.emit(append(words, "F"+x.reg)...)
	return x
}

// unindexed returns the same address without an index, which a load or store
// cannot have beside an offset.
func (m arm64) unindexed(at Addr) Addr {
	if at.index == "" {
		return at
	}
	return At(m.integer("ADD", string(at.index)+"<<3", string(at.base)), at.offset)
}

func (m arm64) memory(at Addr) string {
	at = m.unindexed(at)
	return fmt.Sprintf("%d(%s)", 8*at.offset, at.base)
}

func (m arm64) address(at Addr) Int {
	at = m.unindexed(at)
	if at.offset == 0 {
		return m.integer("MOVD", string(at.base))
	}
	return m.integer("ADD", string(Imm(8*at.offset)), string(at.base))
}

func (m arm64) ret()                                { m.emit("RET") }
func (m arm64) loadArg(name string) Int             { return m.integer("MOVD", name) }
func (m arm64) loadFloatArg(name string) Vec        { return m.scalar("FMOVD", name) }
func (m arm64) storeFloatResult(name string, x Vec) { m.emit("FMOVD", "F"+x.reg, name) }
func (m arm64) SetInt(dst, src Int)                 { m.emit("MOVD", string(src), string(dst)) }
func (m arm64) jump(to label)                       { m.emit("B", string(to)) }
func (m arm64) storeInt32(base, n Int)              { m.emit("MOVW", string(n), m.memory(At(base, 0))) }
func (m arm64) LoadScalar(at Addr) Vec              { return m.scalar("FMOVD", m.memory(at)) }
func (m arm64) StoreScalar(at Addr, x Vec)          { m.emit("FMOVD", "F"+x.reg, m.memory(at)) }
func (m arm64) Prefetch(at Addr)                    { m.emit("PRFM", m.memory(at), "PLDL1KEEP") }
func (m arm64) FromBits(n Int) Vec                  { return m.scalar("FMOVD", string(n)) }
func (m arm64) ToBits(x Vec) Int                    { return m.integer("FMOVD", "F"+x.reg) }

func (m arm64) loadUint32(base Int, k int) Int {
	return m.integer("MOVWU", fmt.Sprintf("%d(%s)", 4*k, base))
}

func (m arm64) storeResult(name string, n Int) {
	m.emit("MOVD", string(m.integer("MOVD", string(n))), name)
}

// frame skips the saved link register.
func (m arm64) frame() Int { return m.integer("ADD", "$8", "RSP") }

func (m arm64) lowestBit(n Int) Int { return m.integer("CLZ", string(m.integer("RBIT", string(n)))) }

func (m arm64) intOp(op intOp, dst, a, b Int) {
	names := [...]string{plus: "ADD", minus: "SUB", times: "MUL", bitAnd: "AND", shiftLeft: "LSL", shiftRight: "LSR"}
	if n, ok := b.constant(); ok && op == plus && n < 0 {
		op, b = minus, Imm(-n)
	}
	m.emit(names[op], string(b), string(a), string(dst))
}

func (m arm64) branch(a Int, r relation, b Int, to label) {
	m.emit("CMP", string(b), string(a))
	m.emit([...]string{eq: "BEQ", ne: "BNE", lt: "BLT", ge: "BGE", gt: "BGT", le: "BLE"}[r], string(to))
}

func (m arm64) scalarOp(op vecOp, dst, a, b Vec) {
	if op == addProduct || op == subProduct {
		m.emit(map[vecOp]string{addProduct: "FMADDD", subProduct: "FMSUBD"}[op], "F"+b.reg, "F"+dst.reg, "F"+a.reg, "F"+dst.reg)
		return
	}
	names := [...]string{add: "FADDD", sub: "FSUBD", mul: "FMULD", div: "FDIVD", minimum: "FMIND", maximum: "FMAXD"}
	m.emit(names[op], "F"+b.reg, "F"+a.reg, "F"+dst.reg)
}
