package models

import "math"

// blockedNetwork maximizes what a network of reactions makes at a steady state. Some reactions feed a species
// that nothing consumes, or consume one that nothing makes, and so cannot run. A carrier is loaded exactly as
// fast as it is unloaded, which makes its two rows dependent.
func blockedNetwork(r source, d *draft) {
	live, dead, capacity := r.count(3, 8), r.count(2, 6), math.Pow10(2+r.IntN(5))
	d.degenerate, d.wholeEntries = true, true
	balances, carrier := make([][]term, live+dead), []term(nil)
	react := func(lower float64, from, to int) int {
		j := d.variable(lower, capacity, 1)
		d.readRelatively(j)
		balances[from] = append(balances[from], term{j, -float64(r.count(1, 2))})
		balances[to] = append(balances[to], term{j, float64(r.count(1, 3))})
		return j
	}
	uptake, growth, upkeep := d.variable(0, printed(r.decades(1, 20), 1), 1), d.variable(0, capacity, 1), d.variable(-capacity, capacity, 1)
	d.readRelatively(uptake, growth, upkeep)
	balances[0], balances[live-1], carrier = []term{{uptake, 1}}, []term{{growth, -1}}, []term{{upkeep, -1}}
	for k := 1; k < live; k++ {
		carrier = append(carrier, term{react(0, r.IntN(k), k), r.sign()})
	}
	for range r.count(1, live) {
		from, lower := r.IntN(live), 0.0
		if r.chance(0.3) {
			lower = -capacity
		}
		react(lower, from, (from+1+r.IntN(live-1))%live)
	}
	for k := live; k < live+dead; k++ {
		if r.chance(0.5) {
			react(0, r.IntN(k), k)
		} else {
			react(0, k, r.IntN(k))
		}
	}
	for _, terms := range balances {
		d.equate(0, terms...)
	}
	var unloaded []term
	for _, t := range carrier {
		unloaded = append(unloaded, term{t.index, -t.coefficient})
	}
	d.equate(0, carrier...)
	d.equate(0, unloaded...)
	d.charge(term{growth, -1})
	if r.chance(0.5) { // of the best flows, the least
		weight := r.decades(1e-8, 1e-2)
		for j := range d.variables {
			d.damp(weight, j)
		}
	}
}

// callPrices fits quotes in cents by prices that fall with the strike, are convex in it, and are at least what
// the option pays today. Where the fit is straight or zero, more limits are active than there are prices.
func callPrices(r source, d *draft) {
	n, spot := r.count(6, 17), printed(r.decades(20, 5000), 0)
	width, noise, even := spot*r.decades(0.01, 0.2), spot*r.decades(1e-4, 1e-2), r.chance(0.5)
	d.degenerate, d.wholeEntries = true, true
	var strikes []float64
	var c []int
	step := printed(spot/float64(n), 1)
	for strike := printed(spot/2, 0); len(c) < n; strike += step {
		if !even {
			strike += step * float64(r.IntN(2))
		}
		fair := width * math.Log1p(math.Exp((spot-strike)/width))
		j := d.variable(max(0, spot-strike), inf, 1)
		d.track(r.decades(0.1, 10), printed(fair+noise*r.NormFloat64(), 2), term{j, 1})
		strikes, c = append(strikes, strike), append(c, j)
	}
	for k := 1; k < n; k++ {
		left := strikes[k] - strikes[k-1]
		d.constrain(0, left, term{c[k-1], 1}, term{c[k], -1})
		if k+1 < n {
			right := strikes[k+1] - strikes[k]
			d.constrain(0, inf, over(c[k-1:k+2], []float64{1 / left, -1/left - 1/right, 1 / right})...)
		}
	}
}

// contactForces shares the force and torque on a walking robot's body among its feet, in newtons, within pyramids
// of friction. A foot that carries nothing is at the apex, where five limits meet in three dimensions.
func contactForces(r source, d *draft) {
	feet, weight, friction := r.count(2, 6), gravity*r.decades(2, 500), printed(r.between(0.2, 1), 1)
	d.degenerate = true
	var wrench [6][]term
	for range feet {
		f := append(d.vector(2, -inf, inf, 1), d.variable(0, 2*weight, 1))
		if r.chance(0.25) { // the foot is in the air
			d.fix(f[2], 0)
		}
		d.readRelatively(f...)
		d.damp(r.decades(1e-6, 1e-2), f...)
		arm := [3]float64{r.between(-0.4, 0.4), r.between(-0.3, 0.3), -0.5}
		for k := range 3 {
			next, last := (k+1)%3, (k+2)%3
			wrench[k] = append(wrench[k], term{f[k], 1})
			wrench[3+k] = append(wrench[3+k], term{f[last], arm[next]}, term{f[next], -arm[last]})
		}
		for _, along := range f[:2] {
			d.constrain(-inf, 0, term{along, 1}, term{f[2], -friction})
			d.constrain(0, inf, term{along, 1}, term{f[2], friction})
		}
	}
	wanted := r.normals(len(wrench), 0.3*weight)
	wanted[2] += weight
	for k, terms := range wrench {
		d.track(r.decades(1, 100), wanted[k], terms...)
	}
}

// storage trades a battery's energy, in kilowatt-hours, on a tariff with three prices. It fills in a whole number
// of hours and must end as it began, so its limits on power and on energy become active together.
func storage(r source, d *draft) {
	hours, power := r.count(4, 12), printed(r.decades(2, 1e5), 0)
	capacity, efficiency, wear := power*float64(r.count(1, 4)), 1.0, 0.0
	if r.chance(0.5) {
		efficiency = printed(r.between(0.8, 0.98), 2)
	}
	if r.chance(0.6) {
		wear = r.decades(1e-6, 1e-1) / power
	}
	d.degenerate, d.wholeEntries = true, true
	tariff, start := [...]float64{0.08, 0.15, 0.32}, capacity*float64(r.IntN(2))
	var net []term
	for range hours {
		in, out, price := d.variable(0, power, power), d.variable(0, power, power), tariff[r.IntN(len(tariff))]
		d.charge(term{in, price / efficiency}, term{out, -price * efficiency})
		d.damp(wear, in, out)
		net = append(net[:len(net):len(net)], term{in, 1}, term{out, -1})
		d.constrain(-start, capacity-start, net...)
	}
	d.equate(0, net...)
}
