package main

import "fmt"

// amd64 is what AVX2 and AVX-512 have in common.
type amd64 struct {
	*listing
	prefix string // of a vector register's name: Y or Z
}

// spare is never allocated, since the dynamic linker overwrites it to reach a
// global. It holds a value within one operation only.
const spare = "R15"

// BP is left to the frame pointer.
var amd64Integers = append([]string{"AX", "BX", "CX", "DX", "SI", "DI"}, numbered("R", 8, 14)...)

// Four rows to a pointer leave enough registers at eight lanes.
func (amd64) rowsPerPointer() int { return 4 }

func (m amd64) name(v Vec) string {
	if v.scalar {
		return "X" + v.reg
	}
	return m.prefix + v.reg
}

func (m amd64) memory(at Addr) string {
	if at.index == "" {
		return fmt.Sprintf("%d(%s)", 8*at.offset, at.base)
	}
	return fmt.Sprintf("%d(%s)(%s*8)", 8*at.offset, at.base, at.index)
}

func (m amd64) newVec(scalar bool) Vec { return Vec{reg: m.register("v"), scalar: scalar} }

// vector, scalar and integer emit an instruction whose last operand is a new register.
func (m amd64) vector(words ...string) Vec {
	v := m.newVec(false)
	m.emit(append(words, m.name(v))...)
	return v
}

func (m amd64) scalar(words ...string) Vec {
	x := m.newVec(true)
	m.emit(append(words, m.name(x))...)
	return x
}

func (m amd64) integer(words ...string) Int {
	n := m.register("r")
	m.emit(append(words, n)...)
	return Int(n)
}

func (m amd64) ret() {
	m.emit("VZEROUPPER")
	m.emit("RET")
}

func (m amd64) loadArg(name string) Int             { return m.integer("MOVQ", name) }
func (m amd64) loadFloatArg(name string) Vec        { return m.scalar("VMOVSD", name) }
func (m amd64) storeResult(name string, n Int)      { m.emit("MOVQ", string(n), name) }
func (m amd64) storeFloatResult(name string, x Vec) { m.emit("VMOVSD", m.name(x), name) }
func (m amd64) frame() Int                          { return m.integer("MOVQ", "SP") }
func (m amd64) SetInt(dst, src Int)                 { m.emit("MOVQ", string(src), string(dst)) }
func (m amd64) jump(to label)                       { m.emit("JMP", string(to)) }
func (m amd64) lowestBit(n Int) Int                 { return m.integer("TZCNTQ", string(n)) }
func (m amd64) storeInt32(base, n Int)              { m.emit("MOVL", string(n), m.memory(At(base, 0))) }

func (m amd64) loadUint32(base Int, k int) Int {
	return m.integer("MOVL", fmt.Sprintf("%d(%s)", 4*k, base))
}

func (m amd64) address(at Addr) Int {
	if at == At(at.base, 0) {
		return m.integer("MOVQ", string(at.base))
	}
	return m.integer("LEAQ", m.memory(at))
}

func (m amd64) intOp(op intOp, dst, a, b Int) {
	if dst != a {
		m.SetInt(dst, a)
	}
	names := [...]string{plus: "ADDQ", minus: "SUBQ", times: "IMULQ", bitAnd: "ANDQ", shiftLeft: "SHLQ", shiftRight: "SHRQ"}
	m.emit(names[op], string(b), string(dst))
}

func (m amd64) branch(a Int, r relation, b Int, to label) {
	m.emit("CMPQ", string(a), string(b))
	m.emit([...]string{eq: "JEQ", ne: "JNE", lt: "JLT", ge: "JGE", gt: "JGT", le: "JLE"}[r], string(to))
}

// lowBits returns a register with its count lowest bits set.
func (m amd64) lowBits(count Int) string {
	if n, ok := count.constant(); ok {
		return string(m.integer("MOVL", string(imm64(1<<n-1))))
	}
	return string(m.integer("BZHIL", string(count), string(m.integer("MOVL", "$-1"))))
}

func (m amd64) LoadScalar(at Addr) Vec     { return m.scalar("VMOVSD", m.memory(at)) }
func (m amd64) StoreScalar(at Addr, x Vec) { m.emit("VMOVSD", m.name(x), m.memory(at)) }
func (m amd64) LoadSplat(at Addr) Vec      { return m.vector("VBROADCASTSD", m.memory(at)) }
func (m amd64) LoadFactor(at Addr) Vec     { return m.LoadSplat(at) }
func (m amd64) Prefetch(at Addr)           { m.emit("PREFETCHT0", m.memory(at)) }
func (m amd64) Splat(x Vec) Vec            { return m.vector("VBROADCASTSD", m.name(x)) }
func (m amd64) Set(dst, src Vec)           { m.emit("VMOVAPD", m.name(src), m.name(dst)) }
func (m amd64) FromBits(n Int) Vec         { return m.scalar("VMOVQ", string(n)) }
func (m amd64) ToBits(x Vec) Int           { return m.integer("VMOVQ", m.name(x)) }

func (m amd64) Zero() Vec {
	v := m.newVec(false)
	m.emit("VXORPD", "X"+v.reg, "X"+v.reg, "X"+v.reg)
	return v
}

func (m amd64) vecOp(op vecOp, dst, a, b Vec) {
	name := [...]string{
		add: "VADD", sub: "VSUB", mul: "VMUL", div: "VDIV", minimum: "VMIN", maximum: "VMAX",
		and: "VAND", or: "VOR", xor: "VXOR", addProduct: "VFMADD231", subProduct: "VFNMADD231",
	}[op]
	suffix := "PD"
	if dst.scalar {
		suffix = "SD"
	}
	m.emit(name+suffix, m.name(b), m.name(a), m.name(dst))
}

func (m amd64) Sqrt(v Vec) Vec {
	if v.scalar {
		return m.scalar("VSQRTSD", m.name(v), m.name(v))
	}
	return m.vector("VSQRTPD", m.name(v))
}

func (m amd64) highBits(v Vec) Vec { return m.vector("VPSRLQ", "$52", m.name(v)) }

// predicates are the immediates of VCMPPD.
var predicates = [...]string{equal: "$0x00", notEqual: "$0x04", less: "$0x11", lessEqual: "$0x12"}

// unpack is the first step of a transposition.
func (m amd64) unpack(a, b Vec) (Vec, Vec) {
	return m.vector("VUNPCKLPD", m.name(b), m.name(a)), m.vector("VUNPCKHPD", m.name(b), m.name(a))
}

// joinFour puts four scalars in the low lanes of a register, with the given
// instruction for inserting 128 bits.
func (m amd64) joinFour(insert string, x []Vec) Vec {
	low := m.scalar("VUNPCKLPD", m.name(x[1]), m.name(x[0]))
	high := m.scalar("VUNPCKLPD", m.name(x[3]), m.name(x[2]))
	v := m.newVec(false)
	m.emit(insert, "$1", m.name(high), "Y"+low.reg, "Y"+v.reg)
	return v
}

func (m amd64) newSplat() Vec       { return m.Zero() }
func (m amd64) setSplat(dst, x Vec) { m.emit("VBROADCASTSD", m.name(x), m.name(dst)) }
