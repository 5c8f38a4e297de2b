package reference

import "math/big"

// line is a figure that depends on the parameter τ as base + τ·slope.
type line struct{ base, slope number }

// tableau is the optimality system, solved for one of each quantity's value and multiplier.
//
// A held quantity has its value as the input, and the negative of its multiplier as the output.
// A released one has its multiplier as the input, and its value as the output. The entries are
// ∂output/∂input. They are symmetric: the reduced Hessian among the held quantities, and negative
// semidefinite among the released ones.
type tableau struct {
	*arithmetic
	*program
	entries       [][]number // the lower triangle
	held          []bool
	side          []side // the limit at which a quantity is held
	input, output []line
	widening      []number // how fast a quantity's limits part as τ grows
}

// newTableau holds every variable, at a limit or else at zero, and releases every row.
func newTableau(a *arithmetic, p *program) *tableau {
	size := len(p.kkt)
	t := &tableau{
		arithmetic: a, program: p, held: make([]bool, size), side: make([]side, size),
		input: make([]line, size), output: make([]line, size), widening: a.zeros(size),
	}
	for k, row := range p.kkt {
		t.entries = append(t.entries, a.copies(row))
		t.input[k], t.output[k] = t.constant(a.zero), t.constant(a.zero)
	}
	for j, cost := range p.q {
		t.held[j], t.output[j] = true, t.constant(cost)
	}
	for j := range p.n {
		if !p.free(j) {
			t.moveTo(j, p.someSide(j))
		}
	}
	return t
}

// copies returns numbers that share no memory with v.
func (a *arithmetic) copies(v []number) []number {
	store, fresh := make([]big.Float, len(v)), make([]number, len(v))
	for i := range v {
		fresh[i] = store[i].SetPrec(a.bits).Set(v[i])
	}
	return fresh
}

func (t *tableau) at(k, l int) number { return symmetricAt(t.entries, k, l) }

func (t *tableau) constant(v number) line { return line{v, t.zero} }

func (t *tableau) difference(u, v line) line {
	return line{t.sub(u.base, v.base), t.sub(u.slope, v.slope)}
}

func (t *tableau) signedLine(sign int, v line) line {
	return line{t.signed(sign, v.base), t.signed(sign, v.slope)}
}

// addMultiple returns u + factor·v.
func (t *tableau) addMultiple(u line, factor number, v line) line {
	return line{t.addProduct(u.base, factor, v.base), t.addProduct(u.slope, factor, v.slope)}
}

func (t *tableau) widenedLimit(k int, s side) line {
	return line{t.limit(k, s), t.signed(int(s), t.widening[k])}
}

// shift adds to the input of quantity k, and lets every output follow.
func (t *tableau) shift(k int, by line) {
	t.input[k] = t.addMultiple(t.input[k], t.from(1), by)
	for l := range t.output {
		t.output[l] = t.addMultiple(t.output[l], t.at(k, l), by)
	}
}

// moveTo moves a held quantity to a limit.
func (t *tableau) moveTo(k int, s side) {
	limit := t.widenedLimit(k, s)
	t.shift(k, t.difference(limit, t.input[k]))
	t.input[k], t.side[k] = limit, s
}

// switching names a quantity that is to be released, or else held on the given side.
type switching struct {
	index int
	side  side
}

// pivot switches one quantity or two, whose block of the tableau is nonsingular.
func (t *tableau) pivot(block ...switching) {
	inverse := t.invert(block)
	targets, errors := make([]line, len(block)), make([]line, len(block))
	for b, s := range block {
		targets[b] = t.constant(t.zero)
		if !t.held[s.index] {
			targets[b] = t.widenedLimit(s.index, s.side)
		}
		errors[b] = t.difference(targets[b], t.output[s.index])
	}
	for b, s := range block {
		step := t.constant(t.zero)
		for c := range block {
			step = t.addMultiple(step, inverse[b][c], errors[c])
		}
		t.shift(s.index, step)
	}
	t.sweep(block, inverse)
	for b, s := range block {
		k := s.index
		t.input[k], t.output[k] = targets[b], t.signedLine(-t.orientation(k), t.input[k])
		t.held[k], t.side[k] = !t.held[k], s.side
	}
}

// orientation is the sign that keeps the tableau symmetric when quantity k switches.
func (t *tableau) orientation(k int) int {
	if t.held[k] {
		return -1
	}
	return 1
}

func (t *tableau) invert(block []switching) [][]number {
	k := block[0].index
	if len(block) == 1 {
		return [][]number{{t.quo(t.from(1), t.at(k, k))}}
	}
	l := block[1].index
	determinant := t.sub(t.mul(t.at(k, k), t.at(l, l)), t.mul(t.at(k, l), t.at(k, l)))
	across := t.neg(t.quo(t.at(k, l), determinant))
	return [][]number{{t.quo(t.at(l, l), determinant), across}, {across, t.quo(t.at(k, k), determinant)}}
}

// sweep exchanges the block's inputs and outputs in the entries. With B the block's inverse, C its rows
// and D its orientations, the block becomes −DBD, its rows DBC, and the rest loses CᵀBC.
func (t *tableau) sweep(block []switching, inverse [][]number) {
	size := len(t.entries)
	rows, solved := make([][]number, len(block)), make([][]number, len(block))
	for b, s := range block {
		rows[b], solved[b] = make([]number, size), t.zeros(size)
		for l := range size {
			rows[b][l] = t.at(s.index, l)
		}
		for _, other := range block {
			rows[b][other.index] = t.zero
		}
	}
	for b := range block {
		for c := range block {
			for l, v := range rows[c] {
				solved[b][l] = t.addProduct(solved[b][l], inverse[b][c], v)
			}
		}
		t.subtractOuter(t.entries, rows[b], solved[b])
	}
	for b, s := range block {
		sign := t.orientation(s.index)
		for c, other := range block {
			solved[b][other.index] = t.signed(-t.orientation(other.index), inverse[b][c])
		}
		for l, v := range solved[b] {
			entry := t.at(s.index, l).Set(v)
			if sign < 0 {
				entry.Neg(entry)
			}
		}
	}
}

// subtractOuter subtracts uvᵀ from the rows of a lower triangle.
func (a *arithmetic) subtractOuter(triangle [][]number, u, v []number) {
	for i, row := range triangle {
		if u[i].Sign() == 0 {
			continue
		}
		for j := range row {
			if v[j].Sign() != 0 {
				a.subtractProduct(&row[j], u[i], v[j])
			}
		}
	}
}

// point returns each quantity's value and multiplier at τ = 0.
func (t *tableau) point() (values, multipliers []number) {
	for k, held := range t.held {
		value, multiplier := t.output[k].base, t.input[k].base
		if held {
			value, multiplier = t.input[k].base, t.neg(t.output[k].base)
		}
		values, multipliers = append(values, value), append(multipliers, multiplier)
	}
	return values, multipliers
}

// direction returns the change of each value and multiplier as the input of quantity k moves by sign.
func (t *tableau) direction(k, sign int) (values, multipliers []number) {
	values, multipliers = t.zeros(len(t.held)), t.zeros(len(t.held))
	for l, held := range t.held {
		change := t.blank().Set(t.signed(sign, t.at(k, l)))
		if held {
			multipliers[l] = t.neg(change)
		} else {
			values[l] = change
		}
	}
	if t.held[k] {
		values[k] = t.from(float64(sign))
	} else {
		multipliers[k] = t.from(float64(sign))
	}
	return values, multipliers
}
