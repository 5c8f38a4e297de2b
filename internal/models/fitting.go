package models

import "math"

func fitByResiduals(d *draft, x []int, design [][]float64, readings []float64) {
	for i, reading := range readings {
		residual := d.variable(-inf, inf, 1)
		d.damp(1, residual)
		d.equate(reading, append(over(x, design[i]), term{residual, -1})...)
	}
}

func fitByNormalEquations(d *draft, x []int, design [][]float64, readings []float64) {
	for i, reading := range readings {
		d.track(1, reading, over(x, design[i])...)
	}
}

// regression draws the unknowns, free or not negative, and noisy readings through a design of that condition.
func regression(r source, d *draft, n int, condition float64) (x []int, design [][]float64, readings []float64) {
	lower := -inf
	if r.chance(0.5) {
		lower = 0
	}
	x = d.vector(n, lower, inf, 1)
	d.readRelatively(x...)
	design = r.conditioned(n+r.count(2, 2*n), n, condition)
	truth := combined(repeated(n, 1), 1, r.normals(n, 0.7))
	noise := r.normals(len(design), r.decades(0.01/condition, 1e-2))
	return x, design, combined(times(design, truth), 1, noise)
}

func residualFit(r source, d *draft) {
	x, design, readings := regression(r, d, r.count(3, 10), r.decades(1e4, 1e9))
	fitByResiduals(d, x, design, readings)
}

func normalEquations(r source, d *draft) {
	x, design, readings := regression(r, d, r.count(3, 20), r.decades(1e2, 3e6))
	fitByNormalEquations(d, x, design, readings)
}

// monotoneSpline fits a rising cubic B-spline with even knots, and penalizes second differences.
func monotoneSpline(r source, d *draft) {
	pieces, height := r.count(3, 25), r.decades(1e-2, 1e5)
	base, roughness := height*r.decades(0.1, 1e4), r.decades(1e-8, 1e6)
	c := d.vector(pieces+3, -inf, inf, height)
	for range r.count(pieces, 4*pieces) {
		at := r.Float64()
		piece, t := math.Modf(at * float64(pieces))
		s := 1 - t
		basis := scaled(1.0/6, []float64{s * s * s, 3*t*t*t - 6*t*t + 4, 3*s*s*s - 6*s*s + 4, t * t * t})
		reading := base + height*(math.Tanh(8*at-4)+0.1*r.NormFloat64())
		d.track(1, reading, over(c[int(piece):][:4], basis)...)
	}
	for k := 1; k < len(c); k++ {
		d.constrain(0, inf, term{c[k], 1}, term{c[k-1], -1})
		if k >= 2 {
			d.track(roughness, 0, over(c[k-2:k+1], []float64{1, -2, 1})...)
		}
	}
}

// absoluteFit fits a polynomial to rounded readings, and charges the residuals' magnitudes at a large weight.
func absoluteFit(r source, d *draft) {
	size, span, weight := r.count(2, 5), r.decades(1, 1e3), r.decades(1, 1e9)
	var c []int
	for k := range size {
		c = append(c, d.variable(-inf, inf, math.Pow(span, -float64(k))))
	}
	d.readRelatively(c...)
	if r.chance(0.6) {
		d.damp(1, c...)
	}
	for range size + r.count(2, 12) {
		at := printed(span*r.Float64(), 2)
		above, below := d.variable(0, inf, 1), d.variable(0, inf, 1)
		d.charge(term{above, weight}, term{below, weight})
		reading := printed(10*math.Sin(3*at/span)+r.NormFloat64(), 1)
		d.equate(reading, append(derivative(c, 0, at, 1), term{above, 1}, term{below, -1})...)
	}
}

// classifierDual is the dual of a support vector machine, on features that nobody centred or scaled.
func classifierDual(r source, d *draft) {
	samples, features, limit := r.countOrRarely(8, 36, 80), r.count(2, 6), r.decades(0.1, 100)
	d.curvature = singular
	weights := d.vector(samples, 0, limit, limit)
	labels := make([]float64, samples)
	for i := range labels {
		labels[i] = float64(1 - 2*(i%2))
	}
	for range features {
		mean := r.decades(1, 1e5)
		spread, separation := mean*r.decades(0.01, 1), r.between(0, 1)
		column := make([]float64, samples)
		for i, label := range labels {
			column[i] = label * (mean + spread*(separation*label+r.NormFloat64()))
		}
		d.track(1, 0, over(weights, column)...)
	}
	d.charge(over(weights, repeated(samples, -1))...)
	d.equate(0, over(weights, labels)...)
}
