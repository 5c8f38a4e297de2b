package models

// dailyReturns draws one day's returns of assets that follow a market.
func dailyReturns(r source, betas []float64) []float64 {
	return combined(r.normals(len(betas), 0.01), 0.01*r.NormFloat64(), betas)
}

func drawBetas(r source, n int) []float64 { return combined(repeated(n, 1), 1, r.normals(n, 0.3)) }

// chargeVariance adds ½·aversion·xᵀSx, where S is the sample covariance of the days.
func chargeVariance(d *draft, x []int, days [][]float64, aversion float64) {
	mean := make([]float64, len(x))
	for _, day := range days {
		mean = combined(mean, 1/float64(len(days)), day)
	}
	for _, day := range days {
		d.track(aversion/float64(len(days)-1), 0, over(x, combined(day, -1, mean))...)
	}
}

// rebalancing moves a fund, in dollars, to a better trade of return against variance, and pays for
// what it buys and sells. The covariance is that of a moving window.
func rebalancing(r source) scenario {
	n, wealth := r.count(3, 10), r.decades(1e4, 1e10)
	betas, fee, aversion := drawBetas(r, n), r.decades(1e-6, 1e-3), r.decades(1, 100)
	worthOfDollar := 1.0 // the cost is in dollars, or else in their squares as the variance is
	if r.chance(0.5) {
		worthOfDollar = wealth
	}
	limit, holdings := wealth*r.between(1.5, 3)/float64(n), repeated(n, wealth/float64(n))
	var days [][]float64
	for range 3 * n {
		days = append(days, dailyReturns(r, betas))
	}
	return func(d *draft, previous []float64) {
		today := dailyReturns(r, betas)
		days = append(days[1:], today)
		if previous != nil {
			copy(holdings, previous)
		}
		unit := wealth / 100
		x, worth := d.vector(n, 0, limit, unit), 0.0
		chargeVariance(d, x, days, worthOfDollar*aversion/wealth)
		for j, held := range holdings {
			held = printed(held*(1+today[j]), 2)
			bought, sold := d.variable(0, inf, unit), d.variable(0, inf, unit)
			forecast := 5e-4 * (betas[j] + r.NormFloat64())
			d.charge(over([]int{x[j], bought, sold}, scaled(worthOfDollar, []float64{-forecast, fee, fee}))...)
			d.equate(held, term{x[j], 1}, term{bought, -1}, term{sold, 1})
			worth += held
		}
		d.equate(worth, total(x)...)
	}
}

// shortHistory has fewer days than assets, so its covariance is singular. It is in shares or in dollars,
// and some funds may sell short, which can hedge all of the variance away.
func shortHistory(r source, d *draft) {
	n, wealth := r.count(6, 30), 1.0
	if r.chance(0.6) {
		wealth = r.decades(1e4, 1e9)
	}
	d.curvature = singular
	betas, lower := drawBetas(r, n), 0.0
	if r.chance(0.7) {
		lower = -wealth * r.between(0.1, 1)
	}
	x := d.vector(n, lower, wealth*r.between(2/float64(n), 1), wealth)
	var days [][]float64
	for range r.count(3, n-1) {
		days = append(days, dailyReturns(r, betas))
	}
	chargeVariance(d, x, days, r.decades(1, 1000))
	d.equate(wealth, total(x)...)
	if r.chance(0.5) {
		d.constrain(0, inf, over(x, r.normals(n, 0.01))...)
	}
	if r.chance(0.3) {
		d.charge(over(x, scaled(-wealth*r.decades(1e-4, 1e-1), betas))...)
	}
}

// storedCovariance has fewer days than assets, and its covariance has passed through float32, which leaves
// eigenvalues near −1e-8 of the largest. Returns are in percent, and most funds may sell short.
func storedCovariance(r source, d *draft) {
	const percent = 100
	n, lower := r.countOrRarely(6, 30, 70), 0.0
	if r.chance(0.8) {
		lower = -r.between(0.1, 1)
	}
	d.curvature = singularInFloat32
	x, betas := d.vector(n, lower, r.between(2/float64(n), 1), 1), drawBetas(r, n)
	var days [][]float64
	for range r.count(n/4+2, n-2) {
		days = append(days, scaled(percent, dailyReturns(r, betas)))
	}
	chargeVariance(d, x, days, 1)
	for _, v := range d.variables {
		for k, entry := range v.hessian {
			v.hessian[k] = float64(float32(entry))
		}
	}
	d.equate(1, total(x)...)
	if r.chance(0.5) {
		d.charge(over(x, r.normals(n, r.decades(1e-3, 1)))...)
	}
}
