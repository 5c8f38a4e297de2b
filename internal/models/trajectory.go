package models

import "math"

const snapOrder = 4 // snap is the fourth derivative of position

func localTrajectory(r source, d *draft) { minimumSnap(r, d, 0, r.decades(0.02, 200)) }

func mapTrajectory(r source, d *draft) { minimumSnap(r, d, r.decades(1e4, 1e7), r.decades(0.5, 30)) }

// minimumSnap flies from rest to rest through waypoints, on one axis. The variables are each segment's
// coefficients of 1, t, t², …, and the duration is that of a typical segment.
func minimumSnap(r source, d *draft, origin, duration float64) {
	const leg = 10 // m, between waypoints
	segments, size, smoothness := r.count(2, 4), 8+r.IntN(5), snapOrder+r.IntN(2)
	corridors := r.chance(0.5)
	position := origin + r.between(-leg, leg)
	var ends [][]term // the derivatives at the end of the segment before
	for s := range segments {
		span := duration * r.between(0.6, 1.6)
		var c []int
		for k := range size {
			c = append(c, d.variable(-inf, inf, leg/math.Pow(span, float64(k))))
		}
		d.readRelatively(c[1:]...)
		chargeSnap(d, c, span)

		next := position + r.between(-leg, leg)
		d.equate(position, derivative(c, 0, 0, 1)...)
		d.equate(next, derivative(c, 0, span, 1)...)
		if corridors {
			middle, width := (position+next)/2, leg*r.between(0.05, 0.3)
			d.constrain(middle-width, middle+width, derivative(c, 0, span/2, 1)...)
		}
		for order := 1; order < snapOrder && s == 0; order++ {
			d.equate(0, derivative(c, order, 0, 1)...)
		}
		for k, end := range ends {
			d.equate(0, append(end, derivative(c, k+1, 0, -1)...)...)
		}
		position, ends = next, nil
		for order := 1; order < smoothness; order++ {
			ends = append(ends, derivative(c, order, span, 1))
		}
	}
	for _, end := range ends[:snapOrder-1] {
		d.equate(0, end...)
	}
}

// chargeSnap adds ½∫ snap² dt over a segment.
func chargeSnap(d *draft, c []int, span float64) {
	for i := snapOrder; i < len(c); i++ {
		for j := snapOrder; j <= i; j++ {
			power := float64(i + j - 2*snapOrder + 1)
			d.bend(c[i], c[j], fallingFactorial(i, snapOrder)*fallingFactorial(j, snapOrder)*math.Pow(span, power)/power)
		}
	}
}

// derivative returns factor times a derivative of the polynomial at t.
func derivative(c []int, order int, t, factor float64) []term {
	var terms []term
	for k := order; k < len(c); k++ {
		terms = append(terms, term{c[k], factor * fallingFactorial(k, order) * math.Pow(t, float64(k-order))})
	}
	return terms
}

// fallingFactorial returns k(k−1)…, with that many factors.
func fallingFactorial(k, factors int) float64 {
	product := 1.0
	for i := range factors {
		product *= float64(k - i)
	}
	return product
}
