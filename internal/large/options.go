package large

import "math"

// optionSurface fits call prices, in dollars, to noisy quotes so that they leave no arbitrage: they fall with the strike,
// are convex in it, and rise with the time to expiry. Far from the money they lie on what the option pays today,
// where all three kinds of row and a bound are active together.
func optionSurface(r source, d *draft, size int) {
	expiries := max(3, int(math.Sqrt(float64(size)/6)))
	strikes := size / expiries
	step := [...]float64{0.5, 1, 2.5, 5}[r.IntN(4)]
	spot, volatility, skew := step*float64(strikes), r.between(0.1, 0.5), r.between(0, 0.5)
	noise := spot * r.decades(1e-5, 2e-3)
	for e := range expiries {
		years := 2 * math.Pow(float64(e+1)/float64(expiries), 2)
		for k := range strikes {
			strike := spot/2 + step*float64(k)
			fair := blackScholes(spot, strike, volatility*math.Pow(spot/strike, skew)*math.Sqrt(years))
			quote, weight := max(0, hundredths(fair+noise*r.NormFloat64())), r.decades(0.1, 10)
			payoff := max(0, spot-strike)
			j := d.variable(payoff, spot, payoff)
			d.cost(j, -weight*quote, weight)
			if k >= 1 {
				d.constrain(0, step, term{j - 1, 1}, term{j, -1})
			}
			if k >= 2 {
				d.constrain(0, inf, term{j - 2, 1}, term{j - 1, -2}, term{j, 1})
			}
			if e >= 1 {
				d.constrain(0, inf, term{j - strikes, -1}, term{j, 1})
			}
		}
	}
}

// blackScholes returns the price of a call with no interest. The deviation is that of the spot's logarithm at expiry.
func blackScholes(spot, strike, deviation float64) float64 {
	normal := func(v float64) float64 { return math.Erfc(-v/math.Sqrt2) / 2 }
	middle := math.Log(spot/strike) / deviation
	return spot*normal(middle+deviation/2) - strike*normal(middle-deviation/2)
}
