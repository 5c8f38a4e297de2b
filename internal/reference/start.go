package reference

import "math/rand/v2"

// holdEqualities holds each equality row in place of a variable, a free one if it can.
// A row that depends on earlier ones stays released.
func (t *tableau) holdEqualities() {
	for k := t.n; k < len(t.held); k++ {
		if !t.fixed(k) {
			continue
		}
		partner := -1
		for j := range t.n {
			eligible := t.movable(j) && t.at(k, j).Sign() != 0
			if eligible && (partner < 0 || t.free(j) || !t.free(partner)) {
				partner = j
			}
		}
		if partner >= 0 {
			t.pivot(switching{k, lowerSide}, switching{index: partner})
		}
	}
}

// movable reports whether quantity k is held though its limits would let it move.
func (t *tableau) movable(k int) bool { return t.held[k] && !t.fixed(k) }

// principal returns a copy of the entries among the given quantities, as a lower triangle.
func (t *tableau) principal(among []int) [][]number {
	triangle := make([][]number, len(among))
	for i, k := range among {
		for _, l := range among[:i+1] {
			triangle[i] = append(triangle[i], t.at(k, l))
		}
		triangle[i] = t.copies(triangle[i])
	}
	return triangle
}

// convex reports whether the reduced Hessian of the movable quantities is positive semidefinite,
// by symmetric elimination from the last row up.
func (t *tableau) convex() bool {
	var movable []int
	for k := range t.held {
		if t.movable(k) {
			movable = append(movable, k)
		}
	}
	hessian := t.principal(movable)
	for k := len(hessian) - 1; k >= 0; k-- {
		row, ratios := hessian[k], t.zeros(k)
		if row[k].Sign() < 0 {
			return false
		}
		for j, v := range row[:k] {
			if v.Sign() == 0 {
				continue
			}
			if row[k].Sign() == 0 {
				return false
			}
			ratios[j] = t.quo(v, row[k])
		}
		t.subtractOuter(hessian[:k], row, ratios)
	}
	return true
}

// releaseFreeVariables releases each variable that has no limits: by itself if the cost curves along it,
// or else in place of a quantity that has a limit. One that stays held spans a line of feasible points.
func (t *tableau) releaseFreeVariables() {
	for j := range t.n {
		if !t.held[j] || !t.free(j) {
			continue
		}
		if t.at(j, j).Sign() != 0 {
			t.pivot(switching{index: j})
			continue
		}
		for k, held := range t.held {
			if !held && !t.free(k) && t.at(j, k).Sign() != 0 {
				t.pivot(switching{index: j}, switching{k, t.someSide(k)})
				break
			}
		}
	}
}

// relax makes the tableau optimal at τ = 1, by widening the limits of the released quantities and tilting
// the cost along the held ones. The rates are random, so that no two events of the path coincide.
func (t *tableau) relax(random *rand.Rand) {
	rate := func(conditions []condition) number {
		var least number
		for _, c := range conditions {
			if least == nil || c.slack.base.Cmp(least) < 0 {
				least = c.slack.base
			}
		}
		if least.Sign() == 0 {
			least = t.from(1)
		}
		return t.mul(t.abs(least), t.from(1+random.Float64()))
	}
	for k, held := range t.held {
		conditions := t.conditions(k)
		switch {
		case len(conditions) == 0:
		case held:
			t.output[k].slope = t.signed(-int(t.side[k]), rate(conditions))
		default:
			t.widening[k] = rate(conditions)
		}
	}
}
