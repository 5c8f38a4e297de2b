package models

import (
	"math"
	"slices"
)

// poisson returns the probabilities of 0 to last − 1 events, and then that of all larger numbers.
func poisson(mean float64, last int) []float64 {
	const tailTerms = 60 // for a mean below 10, later terms are below the rounding of the sum
	chances, next := make([]float64, last+1), math.Exp(-mean)
	for k := range last + tailTerms {
		chances[min(k, last)] += next
		next *= mean / float64(k+1)
	}
	return chances
}

// A decision is to go from a stock of a slow-moving item up to a level, before a period's demand.
type decision struct {
	stock, level int
	cost         float64
	sales        []float64 // the chance of each number sold
}

// stockDecisions draws an item with Poisson demand. At each stock up to top, one may order nothing, one batch or two, as far as they fit.
func stockDecisions(r source, top int) []decision {
	mean, batch := r.decades(0.2, 6), r.count(2, top)
	holding, ordering, shortage := r.decades(0.01, 1), r.decades(1, 100), r.decades(10, 1e4)
	var decisions []decision
	for stock := range top + 1 {
		for _, level := range slices.Compact([]int{stock, min(stock+batch, top), min(stock+2*batch, top)}) {
			sales := poisson(mean, level)
			cost := holding*float64(level) + shortage*sales[level]
			if level > stock {
				cost += ordering + float64(level-stock)
			}
			decisions = append(decisions, decision{stock, level, cost, sales})
		}
	}
	return decisions
}

func stockPolicy(r source, d *draft) {
	top, discount := r.count(6, 14), 1.0
	if r.chance(0.6) {
		discount = 1 - r.decades(1e-4, 0.1)
	}
	shareDecisions(d, stockDecisions(r, top), top, discount)
}

func stockValues(r source, d *draft) {
	top := r.count(8, 26)
	valueStocks(d, stockDecisions(r, top), top, 1-r.decades(1e-3, 0.1))
}

// shareDecisions has as its variables the shares of time spent on each decision, and its rows balance the flow
// of probability. The cost is discounted, or else it is the long-run average, and then one balance is redundant.
func shareDecisions(d *draft, decisions []decision, top int, discount float64) {
	balances, shares := make([][]term, top+1), d.vector(len(decisions), 0, inf, 1)
	for k, c := range decisions {
		d.charge(term{shares[k], c.cost})
		balances[c.stock] = append(balances[c.stock], term{shares[k], 1})
		for sold, chance := range c.sales {
			balances[c.level-sold] = append(balances[c.level-sold], term{shares[k], -discount * chance})
		}
	}
	for _, terms := range balances {
		d.equate((1-discount)/float64(top+1), terms...)
	}
	if discount == 1 {
		d.rows[top].implied = true
		d.equate(1, total(shares)...)
	}
}

// valueStocks is the dual form: the largest values of the stocks, in dollars, that meet Bellman's inequalities.
func valueStocks(d *draft, decisions []decision, top int, discount float64) {
	values := d.vector(top+1, -inf, inf, 1)
	d.readRelatively(values...)
	d.charge(over(values, repeated(top+1, -1))...)
	for _, c := range decisions {
		terms := []term{{values[c.stock], 1}}
		for sold, chance := range c.sales {
			terms = append(terms, term{values[c.level-sold], -discount * chance})
		}
		d.constrain(-inf, c.cost, terms...)
	}
}

// radiotherapy weighs a line of pencil beams so that a tumour gets near its dose, in grays, with a cap on the dose
// in it and a lower cap beside it. Each beam has a Gaussian profile, which nobody has cut off.
func radiotherapy(r source, d *draft) {
	n, spacing := r.countOrRarely(6, 20, 32), r.between(3, 8) // millimetres
	spread, output, dose := spacing*r.between(0.6, 1.6), r.decades(1e-2, 1), printed(r.between(20, 70), 0)
	beams, width := d.vector(n, 0, inf, dose/output), spacing*float64(n-1)
	from, to := width*r.between(0.1, 0.4), width*r.between(0.6, 0.9)
	weight, spared := r.decades(1, 100), printed(dose*r.between(0.2, 0.7), 0)
	if r.chance(0.5) {
		d.damp(output*output*r.decades(1e-8, 1e-2), beams...)
	} else {
		d.charge(over(beams, repeated(n, output*r.decades(1e-3, 1)))...)
	}
	d.curvature = singular
	for at := -spacing; at < width+spacing; at += spacing * r.between(0.5, 1) {
		profile := make([]float64, n)
		for k := range profile {
			off := (at - spacing*float64(k)) / spread
			profile[k] = output * math.Exp(-off*off/2)
		}
		limit := spared
		if at > from && at < to {
			limit = printed(1.05*dose, 1)
			d.track(weight, dose, over(beams, profile)...)
		}
		d.constrain(-inf, limit, over(beams, profile)...)
	}
}
