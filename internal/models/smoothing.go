package models

import "math"

// whittaker fits readings by a curve whose differences of order 1 to 3 cost up to 1e12 times its misfit.
func whittaker(r source, d *draft) (x []int, base, height float64) {
	n, stiffness := r.count(5, 28), r.decades(1e6, 1e12)
	height = r.decades(1e-2, 1e4)
	base = height * r.decades(0.1, 100)
	x = d.vector(n, -inf, inf, height)
	for k, j := range x {
		d.track(1, base+height*(math.Sin(4*float64(k)/float64(n))+0.2*r.NormFloat64()), term{j, 1})
	}
	difference := [][]float64{{-1, 1}, {1, -2, 1}, {-1, 3, -3, 1}}[r.IntN(3)]
	for k := len(difference); k <= n; k++ {
		d.track(stiffness, 0, over(x[k-len(difference):k], difference)...)
	}
	return x, base, height
}

func stiffSmoother(r source, d *draft) { whittaker(r, d) }

// limitedSmoother keeps the curve within a band that cuts into the readings, and at times makes it rise.
func limitedSmoother(r source, d *draft) {
	x, base, height := whittaker(r, d)
	floor := base + height*r.between(0, 0.7)
	ceiling, rising := floor+height*r.between(0.1, 1), r.chance(0.4)
	d.wholeEntries = true
	for k, j := range x {
		d.variables[j].lower, d.variables[j].upper = floor, ceiling
		if rising && k > 0 {
			d.constrain(0, inf, term{j, 1}, term{x[k-1], -1})
		}
	}
}
