package main

// avx2 has 16 registers of four lanes. It also uses FMA, BMI1 and BMI2.
type avx2 struct{ amd64 }

func newAVX2(l *listing) machine { return avx2{amd64{l, "Y"}} }

func (avx2) lanes() int { return 4 }

func (avx2) registers() map[byte][]string {
	return map[byte][]string{'r': amd64Integers, 'v': numbered("", 0, 15)}
}

func (m avx2) part(count Int) Part {
	if _, ok := count.constant(); ok {
		return Part{count: count}
	}
	// When linking dynamically, the assembler wants to see the spare register cleared before its use.
	m.emit("XORL", spare, spare)
	// A byte of ones for each lane, widened.
	bits := Int(m.register("r"))
	m.intOp(shiftLeft, bits, count, Imm(3))
	bytes := m.FromBits(Int(m.lowBits(bits)))
	return Part{count, Mask(m.vector("VPMOVSXBQ", m.name(bytes)))}
}

func (m avx2) Inside(p Part) Mask { return p.mask }

func (m avx2) Load(at Addr, p Part) Vec {
	count, ok := p.count.constant()
	switch {
	case !ok:
		return m.maskedLoad(at, p.mask)
	case count == 4:
		return m.vector("VMOVUPD", m.memory(at))
	case count == 1:
		return Vec{reg: m.LoadScalar(at).reg}
	}
	low := Vec{reg: m.scalar("VMOVUPD", m.memory(at)).reg}
	if count == 2 {
		return low
	}
	return m.vector("VINSERTF128", "$1", m.name(m.LoadScalar(at.plus(2))), m.name(low))
}

// pageBytes is the smallest page that amd64 has.
const pageBytes = 4096

// maskedLoad keeps its idle lanes out of the next page, because QEMU reads them
// and faults. Near a page's end it takes a detour that loads only the others.
func (m avx2) maskedLoad(at Addr, mask Mask) Vec {
	const lastLane, vectorBytes = 3, 32
	const twoLanes, fourLanes = 0b11, 0b1111
	edge, load, loaded := m.newLabel("edge"), m.newLabel("load"), m.newLabel("loaded")
	m.emit("LEAL", m.memory(at.plus(lastLane)), spare)
	m.emit("TESTL", string(Imm(pageBytes-vectorBytes)), spare)
	m.emit("JEQ", string(edge))
	m.place(load)
	v := m.vector("VMASKMOVPD", m.memory(at), m.name(Vec(mask)))
	m.aside(func() {
		pair, trim := m.newLabel("pair"), m.newLabel("trim")
		m.place(edge)
		m.emit("VMOVMSKPD", m.name(Vec(mask)), spare)
		m.branch(spare, eq, Imm(fourLanes), load)
		m.emit("VBROADCASTSD", m.memory(at), m.name(v))
		m.branch(spare, lt, Imm(twoLanes), trim)
		m.emit("JEQ", string(pair))
		m.emit("VBROADCASTSD", m.memory(at.plus(2)), m.name(v))
		m.place(pair)
		m.emit("VINSERTF128", "$0", m.memory(at), m.name(v), m.name(v))
		m.place(trim)
		m.vecOp(and, v, v, Vec(mask))
		m.jump(loaded)
	})
	m.place(loaded)
	return v
}

// Store branches on the count, because AMD's masked store is microcoded.
func (m avx2) Store(at Addr, v Vec, p Part) {
	byCount(m, m.listing, p, func(count int) {
		switch count {
		case 4:
			m.emit("VMOVUPD", m.name(v), m.memory(at))
		case 1:
			m.emit("VMOVSD", "X"+v.reg, m.memory(at))
		default:
			m.emit("VMOVUPD", "X"+v.reg, m.memory(at))
		}
		if count == 3 {
			m.StoreScalar(at.plus(2), m.Lane(v, 2))
		}
	})
}

func (m avx2) vecOp(op vecOp, dst, a, b Vec) {
	if op != maxMagnitude {
		m.amd64.vecOp(op, dst, a, b)
		return
	}
	// As integers, magnitudes keep their order and NaN is above them all.
	larger := m.vector("VPCMPGTQ", m.name(b), m.name(a))
	m.emit("VBLENDVPD", m.name(larger), m.name(a), m.name(b), m.name(dst))
}

func (m avx2) compare(c comparison, a, b Vec) Mask {
	return Mask(m.vector("VCMPPD", predicates[c], m.name(b), m.name(a)))
}

func (m avx2) Select(mask Mask, ifTrue, ifFalse Vec) Vec {
	return m.vector("VBLENDVPD", m.name(Vec(mask)), m.name(ifTrue), m.name(ifFalse))
}

func (m avx2) maskBits(mask Mask) Int { return m.integer("VMOVMSKPD", m.name(Vec(mask))) }

func (m avx2) Lane(v Vec, i int) Vec {
	switch i {
	case 0:
		return m.scalar("VMOVAPD", "X"+v.reg)
	case 1:
		return m.scalar("VUNPCKHPD", "X"+v.reg, "X"+v.reg)
	case 2:
		return m.scalar("VEXTRACTF128", "$1", m.name(v))
	}
	return Vec{reg: m.Rotate(v, i).reg, scalar: true}
}

func (m avx2) Join(scalars []Vec) Vec { return m.joinFour("VINSERTF128", scalars) }

func (m avx2) Rotate(v Vec, by int) Vec {
	order := 0
	for i := 0; i < 4; i++ {
		order |= (i + by) % 4 << (2 * i)
	}
	return m.vector("VPERMPD", string(Imm(order)), m.name(v))
}

func (m avx2) Blender(bits int) func(a, b Vec) Vec {
	return func(a, b Vec) Vec { return m.vector("VBLENDPD", string(Imm(bits)), m.name(a), m.name(b)) }
}

func (m avx2) exchange(distance int, a, b Vec) (Vec, Vec) {
	if distance == 1 {
		return m.unpack(a, b)
	}
	return m.vector("VINSERTF128", "$1", "X"+b.reg, m.name(a)), m.vector("VPERM2F128", "$0x31", m.name(b), m.name(a))
}
