package main

import (
	"strconv"
	"strings"
)

// An Int is a 64-bit integer or address: a register, or a constant from Imm.
type Int string

// Imm returns a constant that fits in an instruction.
func Imm(n int) Int { return imm64(int64(n)) }

func imm64(n int64) Int { return Int("$" + strconv.FormatInt(n, 10)) }

func (n Int) constant() (int, bool) {
	digits, ok := strings.CutPrefix(string(n), "$")
	value, _ := strconv.Atoi(digits)
	return value, ok
}

// An Addr is the address base + 8·(index + offset) of a float64.
type Addr struct {
	base, index Int
	offset      int
}

// At returns the address offset float64s past base.
func At(base Int, offset int) Addr { return Addr{base: base, offset: offset} }

// Index returns the address index float64s past base.
func Index(base, index Int) Addr { return Addr{base: base, index: index} }

func (at Addr) plus(offset int) Addr { return Addr{at.base, at.index, at.offset + offset} }

// A Vec is a vector of float64 lanes, or a single float64. The operands of an
// operation are all of one kind.
type Vec struct {
	reg    string
	high   string // NEON's lanes 2 and 3
	scalar bool
	factor bool // NEON's lane 0 stands for every lane
}

// A Mask holds a truth value for each lane.
type Mask Vec

// A Part says how many leading lanes, at least one, a load or store touches.
// A load sets the others to zero.
type Part struct {
	count Int
	mask  Mask // on the machines that need one
}

type intOp int

const (
	plus intOp = iota
	minus
	times
	bitAnd
	shiftLeft
	shiftRight
)

// A relation compares two Ints as signed numbers.
type relation int

// Each relation is next to its negation.
const (
	eq relation = iota
	ne
	lt
	ge
	gt
	le
)

func (r relation) not() relation { return r ^ 1 }

func (r relation) holds(a, b int) bool {
	return [...]bool{eq: a == b, ne: a != b, lt: a < b, ge: a >= b, gt: a > b, le: a <= b}[r]
}

type vecOp int

const (
	add vecOp = iota
	sub
	mul
	div
	minimum      // unspecified if either operand is NaN
	maximum      // likewise
	maxMagnitude // of operands with a clear sign bit; NaN if either is
	and
	or
	xor
	addProduct // dst += a·b, rounded once
	subProduct // dst −= a·b, rounded once
)

// A comparison is false on NaN, except for notEqual.
type comparison int

const (
	equal comparison = iota
	notEqual
	less
	lessEqual
)

// A machine is an instruction set, as the kernels see it. They call the
// capitalized methods directly, and the others through a Builder.
type machine interface {
	registers() map[byte][]string
	lanes() int
	rowsPerPointer() int // how many rows of a matrix should share an address register, through indexes
	ret()

	// Integers and control. An argument or result is named as in "x_len+8(FP)".
	loadArg(name string) Int
	loadFloatArg(name string) Vec
	storeResult(name string, n Int)
	storeFloatResult(name string, x Vec)
	frame() Int // the address of the kernel's stack frame
	SetInt(dst, src Int)
	intOp(op intOp, dst, a, b Int) // dst may be a, but not b
	branch(a Int, r relation, b Int, to label)
	jump(to label)
	address(at Addr) Int
	lowestBit(n Int) Int            // its position
	loadUint32(base Int, k int) Int // entry k of an array
	storeInt32(base, n Int)

	// Memory.
	part(count Int) Part
	Load(at Addr, p Part) Vec
	Store(at Addr, v Vec, p Part)
	LoadScalar(at Addr) Vec
	StoreScalar(at Addr, x Vec)
	LoadSplat(at Addr) Vec // one float64 into every lane; the result is read-only
	// LoadFactor is LoadSplat for a value that is only multiplied by, in AddProduct or SubProduct.
	LoadFactor(at Addr) Vec
	Prefetch(at Addr)

	// Arithmetic.
	newVec(scalar bool) Vec
	Zero() Vec
	Set(dst, src Vec)
	vecOp(op vecOp, dst, a, b Vec)
	Sqrt(v Vec) Vec
	highBits(v Vec) Vec // the sign and exponent of each lane, as an integer
	FromBits(n Int) Vec // a scalar
	ToBits(x Vec) Int   // of a scalar

	// Masks.
	compare(c comparison, a, b Vec) Mask
	Select(m Mask, ifTrue, ifFalse Vec) Vec
	Inside(p Part) Mask
	maskBits(m Mask) Int // bit i is lane i

	// Moves between lanes.
	Splat(x Vec) Vec // a scalar into every lane; the result is read-only
	newSplat() Vec   // of zero, for setSplat to overwrite
	setSplat(dst, x Vec)
	Lane(v Vec, i int) Vec
	Join(scalars []Vec) Vec
	Rotate(v Vec, by int) Vec // lane i of the result is lane i+by, cyclically
	// Blender returns a function that takes the lanes whose bit is set from a,
	// and the others from b.
	Blender(bits int) func(a, b Vec) Vec
	// exchange is the step of a transposition that pairs rows distance apart.
	exchange(distance int, a, b Vec) (Vec, Vec)
}

// byCount emits body once for each number of lanes that p may have, for
// machines that have no masked form of a load or store.
func byCount(m machine, l *listing, p Part, body func(count int)) {
	if count, ok := p.count.constant(); ok {
		body(count)
		return
	}
	done := l.newLabel("moved")
	for count := m.lanes(); count > 1; count-- {
		fewer := l.newLabel("fewer")
		m.branch(p.count, lt, Imm(count), fewer)
		body(count)
		m.jump(done)
		l.place(fewer)
	}
	body(1)
	l.place(done)
}
