package large

import "math"

// lostLoad is the price of load that is shed, in dollars a megawatt-hour. The plans shed all of it.
const lostLoad = 1e4

// generator has a rating in megawatts, a price in whole dollars so that prices tie, and at times a rising one.
type generator struct{ rating, price, curvature float64 }

func drawGenerator(r source) generator {
	g := generator{rating: math.Round(r.decades(20, 800)), price: float64(10 + r.IntN(60))}
	if r.chance(0.6) {
		g.curvature = r.decades(1, 30) / g.rating
	}
	return g
}

func (g generator) output(d *draft) int {
	j := d.variable(0, g.rating, 0)
	d.cost(j, g.price, g.curvature)
	return j
}

func shedding(d *draft, load float64) int {
	j := d.variable(0, load, load)
	d.cost(j, lostLoad, 0)
	return j
}

// powerFlow is the DC optimal power flow of a grid, in megawatts and radians. A line carries its susceptance times
// the difference of two angles, within its limit. Twin circuits repeat a row, and lines in series bind together.
func powerFlow(r source, d *draft, size int) {
	const generating, loaded = 0.2, 0.6 // shares of the buses
	buses := int(float64(size) / (1 + generating + loaded))
	balances := make([][]term, buses)
	d.variable(0, 0, 0) // the angles come first, and this one is the reference
	for range buses - 1 {
		d.variable(-inf, inf, 0)
	}
	for _, link := range grid(r, buses, 0.4) {
		susceptance, limit := 100/r.decades(1e-3, 0.3), 50*float64(1+r.IntN(6))
		from, to, circuits := link[0], link[1], 1
		if r.chance(0.1) {
			circuits = 2
		}
		for range circuits {
			flow := []term{{from, susceptance}, {to, -susceptance}}
			d.constrain(-limit, limit, flow...)
			balances[to] = append(balances[to], flow...)
			balances[from] = append(balances[from], term{from, -susceptance}, term{to, susceptance})
		}
	}
	for bus := range balances {
		if r.chance(generating) {
			balances[bus] = append(balances[bus], term{drawGenerator(r).output(d), 1})
		}
		if r.chance(loaded) {
			balances[bus] = append(balances[bus], term{shedding(d, hundredths(r.decades(2, 120))), 1})
		}
	}
	d.balance(balances)
}

// dispatch meets an hourly load from generators with ramp limits, from wind that costs nothing, and from stores that
// must end as they began. A generator reaches its rating, and a store fills, in a whole number of hours.
func dispatch(r source, d *draft, size int) {
	type store struct {
		power, capacity, efficiency float64
		level                       int // the variable of the last hour's energy
	}
	generators := make([]generator, max(4, int(math.Sqrt(float64(size))/3)))
	stores := make([]store, len(generators)/4)
	ramps, outputs, capacity := make([]float64, len(generators)), make([]int, len(generators)), 0.0
	for k := range generators {
		generators[k] = drawGenerator(r)
		ramps[k] = generators[k].rating / float64(2+r.IntN(7))
		capacity += generators[k].rating
	}
	for k := range stores {
		power := math.Round(r.decades(10, 200))
		stores[k] = store{power, power * float64(2+r.IntN(5)), min(1, hundredths(r.between(0.85, 1.05))), d.variable(0, 0, 0)}
	}
	hours, wind := size/(len(generators)+3*len(stores)+2), 0.2
	for hour := range hours {
		load := math.Round(capacity * (0.65 + 0.3*math.Sin(2*math.Pi*float64(hour)/24) + 0.03*r.NormFloat64()))
		wind = min(0.6, max(0, wind+0.05*r.NormFloat64()))
		supply := []term{{shedding(d, load), 1}, {d.variable(0, math.Round(wind*capacity), 0), 1}}
		for k, g := range generators {
			j := g.output(d)
			if hour > 0 {
				d.constrain(-ramps[k], ramps[k], term{outputs[k], -1}, term{j, 1})
			}
			outputs[k], supply = j, append(supply, term{j, 1})
		}
		for k, s := range stores {
			if hour == hours-1 {
				s.capacity = 0
			}
			in, out, level := d.variable(0, s.power, 0), d.variable(0, s.power, 0), d.variable(0, s.capacity, 0)
			d.constrain(0, 0, term{s.level, 1}, term{in, s.efficiency}, term{out, -1 / s.efficiency}, term{level, -1})
			stores[k].level, supply = level, append(supply, term{in, -1}, term{out, 1})
		}
		d.constrain(load, load, supply...)
	}
}
