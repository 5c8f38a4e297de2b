package models

import "math"

// shallowSaddle bends down slightly along one direction of a wide box, from a stationary point at its centre.
// By symmetry its two local minima are equally low.
func shallowSaddle(r source, d *draft) {
	n, depth := r.count(2, 4), r.decades(1e-8, 1e-4)
	reach := math.Sqrt(r.decades(0.1, 1e3) / depth) // so that the cost falls by enough to matter
	d.curvature = saddle
	x := d.vector(n, -reach, reach, 1)
	for k, direction := range r.orthonormal(n, n) {
		eigenvalue := r.between(0.5, 2)
		if k == 0 {
			eigenvalue = -depth
		}
		d.track(eigenvalue, 0, over(x, direction)...)
	}
}

// bowl writes a strictly convex cost over a box.
func bowl(r source, d *draft, n int) []int {
	x := d.vector(n, -2, 2, 1)
	d.damp(r.decades(1e-3, 1), x...)
	d.charge(over(x, r.normals(n, 2))...)
	for range n {
		d.track(1, 0, over(x, r.normals(n, 1))...)
	}
	return x
}

// couple adds a variable along which the cost bends down, and that acts on the others.
func couple(r source, d *draft, others []int, strength float64) int {
	j := d.variable(-2, 2, 1)
	d.bend(j, j, -strength)
	for _, k := range others {
		d.bend(j, k, r.NormFloat64())
	}
	return j
}

func (d *draft) fix(j int, value float64) { d.variables[j].lower, d.variables[j].upper = value, value }

// pinnedByBounds has parameters that are written as fixed variables.
func pinnedByBounds(r source, d *draft) {
	d.curvature = pinned
	x := bowl(r, d, r.count(2, 16))
	for range r.count(1, 3) {
		d.fix(couple(r, d, x, r.decades(1e-3, 1e6)), r.between(-2, 2))
	}
	for range r.IntN(len(x)) {
		d.constrain(-inf, r.between(0.1, 1), over(x, r.normals(len(x), 1))...)
	}
}

// pinnedByRows is a step of sequential quadratic programming: P bends down along the normals of the equalities.
func pinnedByRows(r source, d *draft) {
	d.curvature = pinned
	n := r.count(3, 18)
	x, inside := bowl(r, d, n), r.normals(n, 0.5)
	for range r.count(1, n/2) {
		normal := r.normals(n, 1)
		d.track(-r.decades(1, 1e5), 0, over(x, normal)...)
		normal = scaled(r.decades(1e-3, 1e3), normal)
		d.equate(dot(normal, inside), over(x, normal)...)
	}
}

// unpinning keeps its P, and in some steps frees the variable along which that bends down.
func unpinning(r source) scenario {
	var shape draft
	x := bowl(r, &shape, r.count(1, 3))
	parameter := couple(r, &shape, x, r.decades(0.1, 100))
	return func(d *draft, _ []float64) {
		d.curvature = saddle
		d.variables = append(d.variables, shape.variables...)
		d.charge(over(x, r.normals(len(x), 0.5))...)
		if r.chance(0.7) {
			d.fix(parameter, r.between(-2, 2))
		}
	}
}

// sales writes the loss −Σ price × quantity + costs, for products that share a plant. P has a zero diagonal at each price,
// and at each quantity whose cost is linear. It returns the prices, which have no limits yet, and the quantities.
func sales(r source, d *draft) (prices, quantities []int) {
	n, volume := r.count(1, 8), r.decades(1, 1e6)
	d.curvature = pinned
	quantities = d.vector(n, 0, volume, volume)
	for _, j := range quantities {
		usual := r.decades(0.1, 1e4)
		price := d.variable(-inf, inf, usual)
		prices = append(prices, price)
		d.bend(price, j, -1)
		d.charge(term{j, usual * r.between(0.2, 1.1)})
		if r.chance(0.6) {
			d.damp(usual/volume*r.decades(1e-3, 10), j)
		}
	}
	d.constrain(-inf, volume*float64(n)*r.between(0.1, 0.8), total(quantities)...)
	return prices, quantities
}

// bilinearAtFixedPrices has the prices as fixed variables.
func bilinearAtFixedPrices(r source, d *draft) {
	prices, _ := sales(r, d)
	for _, j := range prices {
		d.fix(j, printed(d.variables[j].unit*r.between(0.8, 1.5), 2))
	}
}

// bilinearAlongDemand ties each price to its quantity by an equality: a line of demand, which may be flat.
func bilinearAlongDemand(r source, d *draft) {
	prices, quantities := sales(r, d)
	for k, j := range prices {
		usual, terms := d.variables[j].unit, []term{{j, 1}}
		if r.chance(0.8) {
			terms = append(terms, term{quantities[k], usual / d.variables[quantities[k]].unit * r.decades(1e-3, 2)})
		}
		d.equate(printed(usual*r.between(1, 2), 2), terms...)
	}
}
