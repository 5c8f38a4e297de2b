package models

// transport ships goods at prices with one decimal, so that routes tie. Supply equals demand on paper,
// which makes the last equality redundant, and vertices are degenerate.
func transport(r source, d *draft) {
	sources, sinks, lot := r.count(2, 5), r.count(2, 6), printed(r.decades(0.1, 1e6), 1)
	into, demands := make([][]int, sinks), make([]float64, sinks)
	for range sources {
		routes, supply := d.vector(sinks, 0, inf, lot), 0.0
		for k, route := range routes {
			planned := lot * float64(r.IntN(4))
			supply += planned
			demands[k] += planned
			into[k] = append(into[k], route)
			d.charge(term{route, printed(r.between(0.1, 2), 1)})
		}
		d.equate(supply, total(routes)...)
	}
	for k, demand := range demands {
		d.equate(demand, total(into[k])...)
	}
	d.rows[len(d.rows)-1].implied = true
}

// blending mixes a batch, in kilograms, at the least price. Its contents range from percents to parts per
// million. The main constituents are fixed and sum to one, so the row of the batch's mass is redundant.
func blending(r source, d *draft) {
	n, batch := r.count(5, 20), printed(r.decades(1, 1e6), 0)
	amounts, recipe := d.vector(n, 0, batch*r.between(0.5, 1), batch), repeated(n, batch/float64(n))
	mains := zeroMatrix(3, n)
	for j, amount := range amounts {
		d.charge(term{amount, printed(r.decades(0.1, 100), 2)})
		mains[0][j], mains[1][j] = printed(r.between(0, 0.5), 2), printed(r.between(0, 0.5), 2)
		mains[2][j] = 1 - mains[0][j] - mains[1][j]
	}
	for _, contents := range mains {
		d.equate(dot(contents, recipe), over(amounts, contents)...)
	}
	d.equate(batch, total(amounts)...)
	d.rows[len(d.rows)-1].implied = true
	for range r.count(1, 8) {
		level, contents := r.decades(1e-7, 1e-1), make([]float64, n)
		for j := range contents {
			contents[j] = level * float64(r.IntN(10))
		}
		planned := dot(contents, recipe)
		d.constrain(planned*r.between(0.7, 1), planned*r.between(1, 1.3), over(amounts, contents)...)
	}
}

// dispatch meets an electric load, in watts, from generators with ramp limits, or sheds it at a large price.
func dispatch(r source) scenario {
	const megawatt = 1e6
	n, shedding := r.count(3, 24), r.decades(1e3, 1e7)/megawatt
	ratings, prices, slopes := make([]float64, n), make([]float64, n), make([]float64, n)
	for j := range n {
		ratings[j], prices[j] = megawatt*printed(r.decades(1, 1500), 0), printed(r.between(10, 90), 0)/megawatt
		if r.chance(0.7) {
			slopes[j] = r.decades(1e-4, 1e-1) / (megawatt * megawatt)
		}
	}
	outputs, lineShares := scaled(0.6, ratings), r.normals(n, 0.3)
	capacity := dot(ratings, repeated(n, 1))
	flow := dot(lineShares, outputs)
	return func(d *draft, previous []float64) {
		if previous != nil {
			copy(outputs, previous)
		}
		var generators []int
		for j, rating := range ratings {
			g := d.variable(max(0, outputs[j]-0.2*rating), min(rating, outputs[j]+0.2*rating), megawatt)
			d.charge(term{g, prices[j]})
			d.damp(slopes[j], g)
			generators = append(generators, g)
		}
		shed, spilled := d.variable(0, inf, megawatt), d.variable(0, inf, megawatt)
		d.charge(term{shed, shedding}, term{spilled, shedding})
		d.equate(capacity*r.between(0.4, 0.85), append(total(generators), term{shed, 1}, term{spilled, -1})...)
		d.constrain(flow-0.02*capacity, flow+0.02*capacity, over(generators, lineShares)...)
	}
}
