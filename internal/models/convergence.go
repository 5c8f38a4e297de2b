package models

// convergedStep is the last step of sequential quadratic programming. The gradient is a combination of the active
// normals but for a residual as small as the constraints' own, so the step is tiny beside the multipliers and the
// inactive limits. A user reads it in the units of the iterate.
func convergedStep(r source, d *draft) {
	n, residual := r.count(2, 14), r.decades(1e-16, 1e-11)
	step, weight := d.vector(n, -inf, inf, 1), r.decades(1e-2, 1e3)
	d.damp(weight*r.decades(1e-3, 1), step...)
	for range n {
		d.track(weight, 0, over(step, r.normals(n, 1))...)
	}
	d.charge(over(step, r.normals(n, weight*residual))...)
	active := r.count(1, n)
	for k, j := range step {
		if r.chance(0.6) {
			d.variables[j].lower, d.variables[j].upper = -r.decades(0.1, 10), r.decades(0.1, 10)
		}
		multiplier, normal := weight*r.decades(1e-2, 10), r.normals(n, 1)
		switch {
		case k >= active:
			d.constrain(-inf, r.decades(1e-2, 10), over(step, normal)...)
		case r.chance(0.3):
			d.variables[j].lower = 0
			d.charge(term{j, multiplier})
		default:
			limit, lower := residual*r.NormFloat64(), -inf
			if r.chance(0.6) {
				lower = limit
			}
			d.constrain(lower, limit, over(step, normal)...)
			d.charge(over(step, scaled(-multiplier, normal))...)
		}
	}
}

// convergedShooting is such a step for optimal control by multiple shooting. Each stage's equalities
// ask to close a defect of the order of rounding, and the inputs may have bounds.
func convergedShooting(r source, d *draft) {
	size, stages, defect := r.count(2, 4), r.countOrRarely(3, 10, 20), r.decades(1e-17, 1e-14)
	bounded := r.chance(0.4)
	state := d.vector(size, 0, 0, 1) // the first is given
	d.damp(1, state...)
	for range stages {
		input := d.variable(-inf, inf, 1)
		if bounded {
			d.variables[input].lower, d.variables[input].upper = -r.decades(0.1, 2), r.decades(0.1, 2)
		}
		next := d.vector(size, -inf, inf, 1)
		d.damp(r.decades(0.01, 1), input)
		d.damp(1, next...)
		for i, j := range next {
			terms := append(over(state, r.normals(size, 0.2)), term{state[i], 1}, term{input, 0.3 * r.NormFloat64()}, term{j, -1})
			d.equate(defect*float64(r.IntN(5)-2), terms...)
			costate := 0.3 * r.NormFloat64()
			for _, t := range terms {
				d.charge(term{t.index, -costate * t.coefficient})
			}
		}
		state = next
	}
}
