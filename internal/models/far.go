package models

// unixTime draws a moment between 2001 and 2033, in seconds.
func unixTime(r source) float64 { return r.between(1e9, 2e9) }

// isotonicTimes puts noisy time stamps in order, a least interval apart.
func isotonicTimes(r source, d *draft) {
	n, clock, interval := r.countOrRarely(10, 80, 150), unixTime(r), r.decades(0.01, 10)
	jitter := interval * r.decades(1, 30)
	least := interval * r.between(0, 0.5) * float64(r.IntN(2))
	stamps := d.vector(n, -inf, inf, 1)
	for k, stamp := range stamps {
		clock += interval * r.ExpFloat64()
		d.track(r.decades(0.3, 3), clock+jitter*r.NormFloat64(), term{stamp, 1})
		if k > 0 {
			d.constrain(least, inf, term{stamp, 1}, term{stamps[k-1], -1})
		}
	}
}

// corridor smooths one map coordinate of a path, in metres, between walls. Some paths are drawn to the middle.
func corridor(r source, d *draft) {
	n, middle, width := r.count(6, 30), r.decades(1e4, 1e7), r.decades(0.1, 3)
	stiffness, pull := r.decades(0.1, 1e3), 0.0
	if r.chance(0.4) {
		pull = r.decades(1e-6, 1e-1)
	}
	var path []int
	for k := range n {
		middle += 3 * width * r.NormFloat64()
		path = append(path, d.variable(middle-width, middle+width, 1))
		d.track(pull, middle, term{path[k], 1})
		if k >= 2 {
			d.track(stiffness, 0, over(path[k-2:], []float64{1, -2, 1})...)
		}
	}
}

// lineFit fits offset + slope·t to readings at Unix times, with the residuals as variables or by normal equations.
func lineFit(r source, d *draft) {
	samples, start, span := r.count(5, 30), unixTime(r), r.decades(1e3, 1e8)
	slope, level, residualsAreVariables := r.between(-10, 10)/span, r.between(0, 100), r.chance(0.6)
	line := []int{d.variable(-inf, inf, 1), d.variable(-inf, inf, 1/span)}
	d.readRelatively(line[0])
	if r.chance(0.5) {
		d.variables[line[1]].lower = 0
	}
	var design [][]float64
	var readings []float64
	for range samples {
		elapsed := span * r.Float64()
		design = append(design, []float64{1, start + elapsed})
		readings = append(readings, level+slope*elapsed+r.NormFloat64())
	}
	if residualsAreVariables {
		fitByResiduals(d, line, design, readings)
	} else {
		fitByNormalEquations(d, line, design, readings)
	}
}
