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

// drawUnits draws n units from 1/end to end, of which the first two are those ends.
func drawUnits(r source, n int) (units []float64, end float64) {
	end = 1e8 / r.decades(1, 1e3)
	if r.chance(0.5) {
		end = 1e8
	}
	units = []float64{end, 1 / end}
	for len(units) < n {
		units = append(units, r.decades(1/end, end))
	}
	return units, end
}

// mixedUnitsPacking shares a few resources among activities whose units are up to 1e16 apart. Some earn nothing.
func mixedUnitsPacking(r source, d *draft) {
	units, _ := drawUnits(r, r.count(2, 8))
	earner := r.IntN(len(units))
	uses := zeroMatrix(r.count(1, 4), len(units))
	var x []int
	for k, unit := range units {
		x = append(x, d.variable(0, inf, unit))
		if k == earner || r.chance(0.4) {
			d.charge(term{x[k], -r.between(1, 10) / unit})
		}
		for i, use := range uses {
			if i == 0 || r.chance(0.5) {
				use[k] = r.between(1, 10) / unit
			}
		}
	}
	for _, use := range uses {
		d.constrain(-inf, r.between(1, 10), over(x, use)...)
	}
}

// mixedUnits is an ordinary problem with each variable and row in a unit of its own, up to 1e16 apart.
func mixedUnits(r source, d *draft) {
	n, quadratic := r.count(2, 10), r.chance(0.8)
	units, end := drawUnits(r, n)
	var x []int
	for _, unit := range units {
		limit := 5 * unit
		if quadratic && r.chance(0.5) {
			limit = inf
		}
		x = append(x, d.variable(-limit, limit, unit))
	}
	inUnits := func(coefficients []float64) []term {
		terms := over(x, coefficients)
		for j, unit := range units {
			terms[j].coefficient /= unit
		}
		return terms
	}
	weight, inside := r.decades(1e-4, 1e4), r.normals(n, 0.5)
	d.charge(inUnits(r.normals(n, 3*weight))...)
	if quadratic {
		for j, unit := range units {
			d.damp(weight/(unit*unit), x[j])
		}
		for range r.IntN(n) {
			d.track(weight, 0, inUnits(r.normals(n, 1))...)
		}
	}
	for i := range r.count(1, 2*n) {
		unit := r.decades(1/end, end)
		normal := r.normals(n, unit)
		if i < n/2 && r.chance(0.5) {
			d.equate(dot(normal, inside), inUnits(normal)...)
		} else {
			d.constrain(-inf, dot(normal, inside)+unit*r.between(0.05, 1), inUnits(normal)...)
		}
	}
}
