package models

import "math"

// slightSlope writes an ordinary problem, and draws a reward per unit that is far below its costs, and a distance
// over which that reward adds up to a gain that matters.
func slightSlope(r source, d *draft) (reward, distance float64) {
	weight := r.decades(1, 1e3)
	polytope(r, d, 1, weight, r.chance(0.7))
	reward = weight * r.decades(1e-14, 1e-7)
	return reward, weight * r.decades(1e-2, 1e2) / reward
}

// slopeToBound rewards variables that only their own far bounds stop. At times they also loosen a row.
func slopeToBound(r source, d *draft) {
	reward, distance := slightSlope(r, d)
	for k := range r.count(1, 3) {
		j := d.variable(0, distance*r.between(0.5, 1), distance)
		if r.chance(0.3) {
			d.variables[j].lower = -inf
		}
		d.charge(term{j, -reward * r.between(0.5, 1)})
		if k == 0 && r.chance(0.5) {
			d.rows[0].terms = append(d.rows[0].terms, term{j, -1})
		}
	}
}

// slopeToRow rewards variables that share far budgets. At times the first budget also pays for an ordinary variable.
func slopeToRow(r source, d *draft) {
	reward, distance := slightSlope(r, d)
	x := d.vector(r.count(1, 4), 0, inf, distance)
	for _, j := range x {
		d.charge(term{j, -reward * r.between(0.5, 1)})
	}
	for k := range r.count(1, 3) {
		size := r.decades(1e-2, 1e2)
		var terms []term
		for _, j := range x {
			terms = append(terms, term{j, size * r.between(0.5, 2)})
		}
		if k == 0 && r.chance(0.5) {
			terms = append(terms, term{0, 1})
		}
		d.constrain(-inf, size*distance, terms...)
	}
}

// slopeThroughChain rewards a free variable, which equalities convert from one unit to the next until
// the last meets a far bound.
func slopeThroughChain(r source, d *draft) {
	reward, distance := slightSlope(r, d)
	link := d.variable(-inf, inf, distance)
	d.charge(term{link, -reward})
	for range r.count(1, 6) {
		rate := 1.0
		if r.chance(0.6) {
			rate = printed(r.decades(0.2, 3), 2)
		}
		distance *= rate
		next := d.variable(-inf, inf, distance)
		d.equate(0, term{link, rate}, term{next, -1})
		link = next
	}
	d.variables[link].upper = distance
	if r.chance(0.5) {
		d.variables[link].lower = 0
	}
}

// farVertex is a linear program with limits near 1, whose rows form a thin wedge. The cost falls along
// the wedge, and its tip is up to 1e8 away.
func farVertex(r source, d *draft) {
	n, taper, lower := r.count(2, 12), r.decades(1e-8, 1e-3), -inf
	if r.chance(0.6) {
		lower = 0
	}
	x, axis := d.vector(n, lower, inf, 1), make([]float64, n)
	d.readRelatively(x...)
	for j := range axis {
		axis[j] = r.decades(0.1, 1)
	}
	axis = scaled(1/math.Sqrt(dot(axis, axis)), axis)
	cost := make([]float64, n) // −Aᵀy for a positive y, which keeps the program bounded
	opposite := make([]float64, n)
	rows := n + r.count(1, n)
	for i := range rows {
		across := r.normals(n, 1)
		across = combined(across, -dot(across, axis), axis)
		if i == rows-1 {
			across = opposite
		}
		opposite = combined(opposite, -1, across)
		normal := combined(across, taper*r.between(0.5, 2), axis)
		d.constrain(-inf, r.between(0.5, 2), over(x, normal)...)
		cost = combined(cost, -1, normal)
	}
	d.charge(over(x, scaled(r.decades(1e-3, 1)/taper, cost))...)
}

// farGrowth plans an economy that starts with about one unit of each good, and reinvests what it makes.
// No number in it is far from 1, and yet the last period makes up to 1e10.
func farGrowth(r source, d *draft) {
	goods, periods := r.count(1, 3), r.count(5, 12)
	rate := growthPerStep(r.decades(1e4, 1e10), periods-1)
	needs := zeroMatrix(goods, goods)
	for i := range needs {
		for k := range needs[i] {
			needs[i][k] = r.between(0.5, 1.5) / (rate * float64(goods))
		}
	}
	var made []int
	for range periods {
		making := d.vector(goods, 0, inf, 1)
		d.readRelatively(making...)
		for i, need := range needs {
			d.charge(term{making[i], r.decades(1e-3, 1e-2)})
			if made == nil {
				d.constrain(-inf, r.between(0.5, 2), term{making[i], 1})
			} else {
				d.constrain(-inf, 0, append(over(making, need), term{made[i], -1})...)
			}
		}
		made = making
	}
	for _, j := range made {
		d.charge(term{j, -r.between(0.5, 2)})
	}
}
