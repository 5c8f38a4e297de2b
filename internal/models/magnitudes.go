package models

import "slices"

// polytope writes a small problem whose variables and limits have the given size, and for which zero is feasible.
// Its cost is quadratic with the given weight, or linear with the same slope.
func polytope(r source, d *draft, size, weight float64, quadratic bool) {
	n := r.count(2, 12)
	x := d.vector(n, -5*size, 5*size, size)
	d.charge(over(x, r.normals(n, 3*size*weight))...)
	for range r.count(n, 2*n) {
		d.constrain(-inf, size*r.between(0.05, 1), over(x, r.normals(n, 1))...)
	}
	if !quadratic {
		return
	}
	d.damp(weight, x...)
	for range r.IntN(n) {
		d.track(weight, 0, over(x, r.normals(n, 1))...)
	}
}

// besideLargeLimit adds unrelated variables that bounds or rows keep large.
func besideLargeLimit(r source, d *draft) {
	polytope(r, d, 1, 1, r.chance(0.6))
	size := r.decades(1e6, 1e13)
	large := d.vector(r.count(1, 3), 0, inf, size)
	asRow := r.chance(0.5)
	if asRow {
		d.constrain(size, inf, total(large)...)
	}
	for _, j := range large {
		d.charge(term{j, r.between(0.5, 2)})
		if !asRow {
			d.variables[j].lower = size * r.between(1, 2)
		}
	}
}

// besideLargeCost adds an unrelated problem of ordinary size, whose cost is large.
func besideLargeCost(r source, d *draft) {
	polytope(r, d, 1, 1, r.chance(0.6))
	polytope(r, d, 1, r.decades(1e6, 1e13), r.chance(0.5))
}

// tiny is in units such as farads, where every variable is far below the tolerances.
func tiny(r source, d *draft) {
	size := r.decades(1e-16, 1e-8)
	weights := [...]float64{1, 1 / size, 1 / (size * size), r.decades(1, 1/(size*size))}
	polytope(r, d, size, weights[r.IntN(len(weights))], r.chance(0.8))
}

// withClash adds a row that contradicts the first row of a polytope, or the sum of the first two.
func withClash(write func(source, *draft)) func(source, *draft) {
	return func(r source, d *draft) {
		write(r, d)
		terms, limit := d.rows[0].terms, d.rows[0].upper
		if r.chance(0.3) {
			terms, limit = slices.Concat(terms, d.rows[1].terms), limit+d.rows[1].upper
		}
		d.constrain(limit+d.variables[0].unit*r.decades(1e-4, 1), inf, terms...)
	}
}
