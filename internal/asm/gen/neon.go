package main

import "fmt"

// neon makes a vector of four lanes from two of its 32 registers, which gives
// it the same tiles as AVX2. A splat is one register that serves as both halves.
type neon struct{ arm64 }

func newNEON(l *listing) machine { return neon{arm64{l}} }

func (neon) lanes() int { return 4 }

// An encoding is an instruction on two float64 lanes that Go 1.22's assembler lacks.
type encoding struct {
	name   string
	opcode uint32
}

var (
	fsqrt = encoding{"fsqrt", 0x6ee1f800}
	fcmeq = encoding{"fcmeq", 0x4e60e400}
	fcmge = encoding{"fcmge", 0x6e60e400}
	fcmgt = encoding{"fcmgt", 0x6ee0e400}

	encodings = map[vecOp]encoding{
		add: {"fadd", 0x4e60d400}, sub: {"fsub", 0x4ee0d400}, mul: {"fmul", 0x6e60dc00}, div: {"fdiv", 0x6e60fc00},
		minimum: {"fmin", 0x4ee0f400}, maximum: {"fmax", 0x4e60f400}, maxMagnitude: {"fmax", 0x4e60f400},
	}
)

// word emits e with its destination and its one or two sources.
func (m neon) word(e encoding, regs ...string) {
	value, text := fmt.Sprintf("%#x", e.opcode), e.name
	for i, reg := range regs {
		value += "|" + reg + [...]string{"", "<<5", "<<16"}[i]
		text += [...]string{" v", ", v", ", v"}[i] + reg + ".2d"
	}
	m.emit("WORD", "$("+value+") // "+text)
}

func doubles(reg string) string { return "V" + reg + ".D2" }
func octets(reg string) string  { return "V" + reg + ".B16" }

func (v Vec) half(h int) string { return [...]string{v.reg, v.high}[h] }

// lane names lane i as an element of a register.
func (v Vec) lane(i int) string { return fmt.Sprintf("V%s.D[%d]", v.half(i/2), i%2) }

func (m neon) newVec(scalar bool) Vec {
	if scalar {
		return Vec{reg: m.register("v"), scalar: true}
	}
	return Vec{reg: m.register("v"), high: m.register("v")}
}

// into runs body on each half of dst.
func (m neon) into(dst Vec, body func(dst string, h int)) Vec {
	if dst.reg == dst.high {
		panic("a splat is read-only: Copy it first")
	}
	body(dst.reg, 0)
	body(dst.high, 1)
	return dst
}

// halves runs body on each half of a new vector.
func (m neon) halves(body func(dst string, h int)) Vec { return m.into(m.newVec(false), body) }

func (m neon) part(count Int) Part { return Part{count: count} }

// Load takes the halves apart: a load of a pair holds up an in-order core until it has both.
func (m neon) Load(at Addr, p Part) Vec {
	at, v := m.unindexed(at), m.newVec(false)
	byCount(m, m.listing, p, func(count int) {
		m.into(v, func(dst string, h int) {
			if here := min(count-2*h, 2); here > 0 {
				m.emit(moves[here], m.memory(At(at.base, at.offset+2*h)), "F"+dst)
			} else {
				m.emit("VMOVI", "$0", octets(dst))
			}
		})
	})
	return v
}

// moves load or store one lane or two. A load of one zeroes the other.
var moves = [...]string{1: "FMOVD", 2: "FMOVQ"}

func (m neon) Store(at Addr, v Vec, p Part) {
	at = m.unindexed(at)
	byCount(m, m.listing, p, func(count int) {
		if count == 4 {
			m.emit("FSTPQ", "(F"+v.reg+", F"+v.high+")", m.memory(at))
			return
		}
		for h := 0; 2*h < count; h++ {
			m.emit(moves[min(count-2*h, 2)], "F"+v.half(h), m.memory(At(at.base, at.offset+2*h)))
		}
	})
}

func (m neon) LoadSplat(at Addr) Vec {
	reg, base := m.register("v"), at.base
	if at != At(base, 0) {
		base = m.address(at)
	}
	m.emit("VLD1R", "("+string(base)+")", "["+doubles(reg)+"]")
	return Vec{reg: reg, high: reg}
}

// LoadFactor loads one lane, which a product can name. Unlike a splat, that takes no arithmetic unit.
func (m neon) LoadFactor(at Addr) Vec {
	reg := m.LoadScalar(at).reg
	return Vec{reg: reg, high: reg, factor: true}
}

func (m neon) Splat(x Vec) Vec {
	reg := m.register("v")
	m.emit("VDUP", x.lane(0), doubles(reg))
	return Vec{reg: reg, high: reg}
}

func (m neon) newSplat() Vec {
	reg := m.register("v")
	m.emit("VMOVI", "$0", octets(reg))
	return Vec{reg: reg, high: reg}
}

func (m neon) setSplat(dst, x Vec) { m.emit("VDUP", x.lane(0), doubles(dst.reg)) }

func (m neon) Zero() Vec {
	return m.halves(func(dst string, _ int) { m.emit("VMOVI", "$0", octets(dst)) })
}

func (m neon) Set(dst, src Vec) {
	if dst.scalar {
		m.emit("FMOVD", "F"+src.reg, "F"+dst.reg)
		return
	}
	m.into(dst, func(dst string, h int) { m.emit("VMOV", octets(src.half(h)), octets(dst)) })
}

func (m neon) vecOp(op vecOp, dst, a, b Vec) {
	if dst.scalar {
		m.scalarOp(op, dst, a, b)
		return
	}
	if a.factor {
		a, b = b, a
	}
	if b.factor {
		m.into(dst, func(dst string, h int) { m.productByLane(op, dst, a.half(h), b.reg) })
		return
	}
	m.into(dst, func(dst string, h int) {
		a, b := a.half(h), b.half(h)
		switch op {
		case and, or, xor:
			m.emit([...]string{and: "VAND", or: "VORR", xor: "VEOR"}[op], octets(b), octets(a), octets(dst))
		case addProduct, subProduct:
			m.emit([...]string{addProduct: "VFMLA", subProduct: "VFMLS"}[op], doubles(b), doubles(a), doubles(dst))
		default:
			m.word(encodings[op], dst, a, b)
		}
	})
}

// productByLane adds to dst, or subtracts from it, v times lane 0 of factor.
func (m neon) productByLane(op vecOp, dst, v, factor string) {
	e, ok := map[vecOp]encoding{addProduct: {"fmla", 0x4fc01000}, subProduct: {"fmls", 0x4fc05000}}[op]
	if !ok {
		panic("a factor is only for AddProduct and SubProduct")
	}
	m.emit("WORD", fmt.Sprintf("$(%#x|%[2]s|%[3]s<<5|%[4]s<<16) // %[5]s v%[2]s.2d, v%[3]s.2d, v%[4]s.d[0]", e.opcode, dst, v, factor, e.name))
}

func (m neon) Sqrt(v Vec) Vec {
	if v.scalar {
		return m.scalar("FSQRTD", "F"+v.reg)
	}
	return m.halves(func(dst string, h int) { m.word(fsqrt, dst, v.half(h)) })
}

func (m neon) highBits(v Vec) Vec {
	return m.halves(func(dst string, h int) { m.emit("VUSHR", "$52", doubles(v.half(h)), doubles(dst)) })
}

func (m neon) compare(c comparison, a, b Vec) Mask {
	e := [...]encoding{equal: fcmeq, notEqual: fcmeq, less: fcmgt, lessEqual: fcmge}[c]
	return Mask(m.halves(func(dst string, h int) {
		m.word(e, dst, b.half(h), a.half(h))
		if c == notEqual {
			m.emit("WORD", fmt.Sprintf("$(0x6e205800|%[1]s|%[1]s<<5) // mvn v%[1]s.16b, v%[1]s.16b", dst))
		}
	}))
}

func (m neon) Select(mask Mask, ifTrue, ifFalse Vec) Vec {
	return m.halves(func(dst string, h int) {
		m.emit("VMOV", octets(Vec(mask).half(h)), octets(dst))
		m.emit("VBSL", octets(ifFalse.half(h)), octets(ifTrue.half(h)), octets(dst))
	})
}

func (m neon) Inside(p Part) Mask {
	mask := m.newVec(false)
	for i := 0; i < 4; i++ {
		// count−i−1 is negative outside: spread its sign, and invert it.
		sign := m.integer("SUB", string(Imm(i+1)), string(p.count))
		m.emit("VMOV", string(m.integer("MVN", string(sign)+"->63")), mask.lane(i))
	}
	return Mask(mask)
}

func (m neon) maskBits(mask Mask) Int {
	bits := m.integer("MOVD", "$0")
	for i := 0; i < 4; i++ {
		lane := m.integer("VMOV", Vec(mask).lane(i))
		m.emit("ORR", string(m.integer("AND", string(Imm(1<<i)), string(lane))), string(bits))
	}
	return bits
}

func (m neon) Lane(v Vec, i int) Vec {
	x := m.newVec(true)
	m.emit("VDUP", v.lane(i), doubles(x.reg))
	return x
}

func (m neon) Join(x []Vec) Vec {
	return m.halves(func(dst string, h int) {
		m.emit("VZIP1", doubles(x[2*h+1].reg), doubles(x[2*h].reg), doubles(dst))
	})
}

func (m neon) Rotate(v Vec, by int) Vec {
	return m.halves(func(dst string, h int) {
		from := (h + by/2) % 2
		if by%2 == 0 {
			m.emit("VMOV", octets(v.half(from)), octets(dst))
		} else {
			m.emit("VEXT", "$8", octets(v.half(1-from)), octets(v.half(from)), octets(dst))
		}
	})
}

func (m neon) Blender(bits int) func(a, b Vec) Vec {
	return func(a, b Vec) Vec {
		source := func(lane int) Vec { return [...]Vec{b, a}[bits>>lane&1] }
		return m.halves(func(dst string, h int) {
			m.emit("VMOV", octets(source(2*h).half(h)), octets(dst))
			if odd := source(2*h + 1); odd != source(2*h) {
				m.emit("VMOV", odd.lane(2*h+1), "V"+dst+".D[1]")
			}
		})
	}
}

func (m neon) exchange(distance int, a, b Vec) (Vec, Vec) {
	if distance == 2 {
		return Vec{reg: a.reg, high: b.reg}, Vec{reg: a.high, high: b.high}
	}
	zip := func(name string) Vec {
		return m.halves(func(dst string, h int) { m.emit(name, doubles(b.half(h)), doubles(a.half(h)), doubles(dst)) })
	}
	return zip("VZIP1"), zip("VZIP2")
}
