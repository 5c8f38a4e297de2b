package models

import "math"

// thrusters shares a force and a moment among a vessel's thrusters, in newtons.
// A large weight puts meeting the demand before saving thrust.
func thrusters(r source) scenario {
	n, rating, length, weight := r.count(4, 14), r.decades(1e2, 1e6), r.decades(10, 300), r.decades(1e5, 1e10)
	effect := zeroMatrix(3, n) // surge, sway and yaw
	for j := range n {
		sin, cos := math.Sincos(r.between(-math.Pi, math.Pi))
		effect[0][j], effect[1][j] = cos, sin
		effect[2][j] = length * (r.between(-0.5, 0.5)*sin - r.between(-0.1, 0.1)*cos)
	}
	wish := r.normals(n, rating*r.decades(0.1, 1.5))
	return func(d *draft, _ []float64) {
		wish = combined(wish, 1, r.normals(n, 0.2*rating))
		thrusts := d.vector(n, -rating/2, rating, rating)
		d.damp(1, thrusts...)
		for i, demand := range times(effect, wish) {
			d.track(weight, demand, over(thrusts, effect[i])...)
		}
	}
}

// arm finds the joint speeds of a planar arm. Weights put the tip before the elbow, and that before the posture.
// Two links may near the floor only slowly. The tasks' errors are either squared in the cost, or variables of their own.
func arm(r source) scenario {
	const period = 0.05 // s
	joints, ratio, speed := r.count(6, 30), r.decades(1e3, 1e6), r.between(0.5, 3)
	link, angles, errorsAreVariables := r.decades(0.5, 3)/float64(joints), r.normals(joints, 0.5), r.chance(0.3)
	wishes, clearance := r.normals(4, r.decades(0.1, 2)), r.decades(0.01, 0.5)
	return func(d *draft, previous []float64) {
		if previous != nil {
			angles = combined(angles, period, previous[:joints])
			wishes = combined(wishes, 1, r.normals(4, 0.1))
		}
		speeds := d.vector(joints, -speed, speed, 1)
		for j, angle := range angles {
			d.track(1/ratio, -angle, term{speeds[j], 1})
		}
		d.equate(0, total(speeds)...) // the tool keeps its heading
		for _, guarded := range [...]int{joints / 3, 2 * joints / 3} {
			d.constrain(-clearance, inf, over(speeds[:guarded], jacobian(angles[:guarded], link)[1])...)
		}
		tasks := append(jacobian(angles, link), jacobian(angles[:joints/2], link)...)
		for i, weight := range [...]float64{ratio, ratio, 1, 1} {
			terms := over(speeds[:len(tasks[i])], tasks[i])
			if !errorsAreVariables {
				d.track(weight, wishes[i], terms...)
				continue
			}
			miss := d.variable(-inf, inf, 1)
			d.damp(weight, miss)
			d.equate(wishes[i], append(terms, term{miss, 1})...)
		}
	}
}

// jacobian returns the derivatives of the last link's end by the joint angles.
func jacobian(angles []float64, link float64) [][]float64 {
	rows, heading := zeroMatrix(2, len(angles)), 0.0
	for k, angle := range angles {
		heading += angle
		sin, cos := math.Sincos(heading)
		for j := range k + 1 {
			rows[0][j] -= link * sin
			rows[1][j] += link * cos
		}
	}
	return rows
}
