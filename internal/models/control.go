package models

import "math"

// regulator steers a plant to zero over a horizon. Its first variable is the input that is applied.
type regulator struct {
	plant
	horizon      int
	state        []float64
	stateWeights []float64
	stateLimits  []float64 // on the magnitude
	inputWeight  float64
	inputLimit   float64
	disturbance  float64 // the deviation of a push at the input, in each period
}

// closedLoop writes the regulator's problem in the given form, after applying the last input.
func (c *regulator) closedLoop(r source, form func(*draft)) scenario {
	return func(d *draft, previous []float64) {
		if previous != nil {
			c.state = c.next(c.state, previous[0]+c.disturbance*r.NormFloat64())
		}
		form(d)
	}
}

// condensed has only the inputs as variables.
func (c *regulator) condensed(d *draft) {
	inputs := d.vector(c.horizon, -c.inputLimit, c.inputLimit, c.inputLimit)
	d.damp(c.inputWeight, inputs...)
	drift, response := c.state, zeroMatrix(len(c.state), c.horizon)
	for k := range c.horizon {
		drift, response = c.next(drift, 0), matrixProduct(c.a, response)
		for i, limit := range c.stateLimits {
			response[i][k] = c.b[i]
			terms := over(inputs[:k+1], response[i])
			d.track(c.stateWeights[i], -drift[i], terms...)
			if limit < inf {
				d.constrain(-limit-drift[i], limit-drift[i], terms...)
			}
		}
	}
}

// staged has the states as variables too, and the dynamics as equalities.
func (c *regulator) staged(d *draft) {
	var before []int
	known := c.next(c.state, 0)
	for range c.horizon {
		input := d.variable(-c.inputLimit, c.inputLimit, c.inputLimit)
		d.damp(c.inputWeight, input)
		var states []int
		for i, limit := range c.stateLimits {
			state := d.variable(-limit, limit, 1)
			d.damp(c.stateWeights[i], state)
			d.equate(-known[i], append(over(before, c.a[i]), term{input, c.b[i]}, term{state, -1})...)
			states = append(states, state)
		}
		d.readRelatively(states...)
		before, known = states, make([]float64, len(known))
	}
}

// growthPerStep spreads a growth over the whole horizon.
func growthPerStep(whole float64, horizon int) float64 { return math.Pow(whole, 1/float64(horizon)) }

func cartPoleRegulator(r source, horizon int, growth float64) *regulator {
	cart, bob := r.decades(0.3, 30), r.decades(0.1, 3)
	force := (cart + bob) * gravity * r.between(0.2, 1)
	return &regulator{
		plant:   cartPole(cart, bob, r.decades(0.2, 2), growthPerStep(growth, horizon)),
		horizon: horizon, inputLimit: force, inputWeight: r.decades(1e-3, 1), disturbance: 0.05 * force,
		state:        []float64{r.between(-1, 1), r.between(-0.3, 0.3), r.between(-0.1, 0.1), r.between(-0.1, 0.1)},
		stateWeights: []float64{r.decades(1, 100), r.decades(0.1, 10), r.decades(1, 1000), r.decades(0.1, 10)},
		stateLimits:  repeated(4, inf),
	}
}

// pendulumRegulator starts at the given multiple of the angle that the largest input can just hold.
func pendulumRegulator(r source, horizon int, growth, lean float64) *regulator {
	length, holdable := r.decades(0.2, 3), r.between(0.1, 0.5)
	limit := holdable * gravity / length
	return &regulator{
		plant:   pendulum(length, growthPerStep(growth, horizon)),
		horizon: horizon, inputLimit: limit, inputWeight: r.decades(1e-3, 1), disturbance: 0.03 * limit,
		state:        []float64{r.sign() * lean * holdable, r.between(-0.02, 0.02)},
		stateWeights: []float64{r.decades(1, 100), r.decades(0.01, 10)},
		stateLimits:  repeated(2, inf),
	}
}

// cartPoleControl is condensed, so the condition of P is about the square of the growth.
func cartPoleControl(r source) scenario {
	c := cartPoleRegulator(r, r.countOrRarely(16, 40, 80), r.decades(3e4, 3e6))
	c.state[0] *= r.decades(1, 10)
	if r.chance(0.7) {
		c.stateLimits[2] = math.Abs(c.state[2]) + r.between(0.02, 0.1)
	}
	return c.closedLoop(r, c.condensed)
}

// tippingControl is condensed, with a row for the angle at each step.
func tippingControl(r source) scenario {
	c := pendulumRegulator(r, r.count(8, 30), r.decades(1e4, 3e6), r.between(0.3, 0.95))
	c.stateLimits[0] = math.Abs(c.state[0]) * r.between(1, 1.5)
	if r.chance(0.5) {
		c.stateLimits = []float64{inf, math.Abs(c.state[0]) * r.between(0.3, 1)}
	}
	return c.closedLoop(r, c.condensed)
}

// stagedControl limits the cart's speed, which now and then cannot be kept.
func stagedControl(r source) scenario {
	c := cartPoleRegulator(r, r.countOrRarely(3, 8, 16), r.decades(3, 1e3))
	c.stateLimits[1] = r.decades(0.3, 3)
	c.stateWeights = scaled(r.decades(1, 1e5), c.stateWeights)
	return c.closedLoop(r, c.staged)
}

// runawayControl starts too far out to be saved, so the input saturates and the states grow without end.
func runawayControl(r source) scenario {
	horizon, growth := r.count(8, 20), r.decades(1e6, 1e12)
	c := pendulumRegulator(r, horizon, growth, r.between(1.1, 3))
	if r.chance(0.6) { // a reactor with one state
		horizon *= 2
		pole := growthPerStep(growth, horizon)
		c = &regulator{
			plant: plant{[][]float64{{pole}}, []float64{1}}, horizon: horizon, inputLimit: 1, inputWeight: r.decades(0.01, 1),
			state: []float64{r.sign() * r.between(1.1, 3) / (pole - 1)}, stateWeights: []float64{1}, stateLimits: []float64{inf},
		}
	}
	return c.closedLoop(r, c.staged)
}

// heating keeps a room comfortable, in kelvins and watts, with slacks at a price far above that of energy.
func heating(r source) scenario {
	capacity, loss, period := r.decades(1e6, 1e8), r.decades(50, 2000), r.decades(300, 3600) // J/K, W/K, s
	room := sampled([][]float64{{-loss / capacity}}, []float64{1 / capacity}, period)
	power, penalty, smoothing := loss*r.between(10, 60), r.decades(1e2, 1e9), r.decades(1e-12, 1e-6)
	horizon, start := r.count(4, 13), r.between(289, 296)
	return func(d *draft, _ []float64) {
		known, before := room.a[0][0]*start, []int{}
		for range horizon {
			heat, temperature, slack := d.variable(0, power, 1000), d.variable(-inf, inf, 1), d.variable(0, inf, 1)
			known += room.b[0] * loss * r.between(263, 285)
			d.equate(-known, append(over(before, room.a[0]), term{heat, room.b[0]}, term{temperature, -1})...)
			d.constrain(293.15, inf, term{temperature, 1}, term{slack, 1})
			d.constrain(-inf, 296.15, term{temperature, 1}, term{slack, -1})
			d.charge(term{heat, r.between(0.1, 0.5) * period / 3.6e6}, term{slack, penalty})
			d.damp(smoothing, heat)
			known, before = 0, []int{temperature}
		}
	}
}
