package large

import "math"

// grid joins nodes that stand in a square to their neighbours: by a spanning tree, and by that share of the other links.
func grid(r source, nodes int, extra float64) (links [][2]int) {
	width := int(math.Sqrt(float64(nodes)))
	for k := 1; k < nodes; k++ {
		var neighbours []int
		if k%width > 0 {
			neighbours = append(neighbours, k-1)
		}
		if k >= width {
			neighbours = append(neighbours, k-width)
		}
		parent := r.IntN(len(neighbours))
		for i, neighbour := range neighbours {
			if i == parent || r.chance(extra) {
				links = append(links, [2]int{neighbour, k})
			}
		}
	}
	return links
}

// flowNetwork carries water, in litres a second, at the least loss. Every node has its balance, so one is redundant.
// Some pipes are one-way, some are planned idle or full, and some cost a price in place of a loss.
func flowNetwork(r source, d *draft, size int) {
	extra := r.between(0.2, 0.6)
	balances := make([][]term, int(float64(size)/(1+extra)))
	for _, link := range grid(r, len(balances), extra) {
		capacity := math.Round(r.decades(5, 5000))
		planned, lower := hundredths(capacity*min(1, max(0, r.between(-0.1, 1.05)))), -capacity
		if r.chance(0.3) {
			lower = 0
		}
		j := d.variable(lower, capacity, planned)
		if r.chance(0.2) {
			d.cost(j, hundredths(r.between(0.1, 2)), 0)
		} else {
			d.cost(j, 0, r.decades(0.1, 10)/capacity)
		}
		balances[link[0]] = append(balances[link[0]], term{j, -1})
		balances[link[1]] = append(balances[link[1]], term{j, 1})
	}
	d.balance(balances)
}

// transport is a linear program that ships whole lots from depots to the shops near them, at ten prices in all.
// Routes tie, vertices are degenerate, and supply equals demand, so one equality is redundant.
func transport(r source, d *draft, size int) {
	const routes = 8 // into each shop
	shops, lot := size/routes, math.Round(r.decades(1, 1e4))
	depots := max(routes, shops/3)
	supplies, demands := make([][]term, depots), make([][]term, shops)
	for shop := range demands {
		nearest := shop * depots / shops
		for k, offset := range r.Perm(min(depots, 3*routes))[:routes] {
			planned := 0.0
			if k < 2 {
				planned = lot * float64(r.IntN(4))
			}
			depot, j := (nearest+offset)%depots, d.variable(0, inf, planned)
			d.cost(j, float64(1+r.IntN(10))/10, 0)
			supplies[depot], demands[shop] = append(supplies[depot], term{j, 1}), append(demands[shop], term{j, 1})
		}
	}
	d.balance(supplies)
	d.balance(demands)
}

// table changes the estimated cells of a square table, in dollars, as little as it takes to meet the totals of
// its rows and columns, of which one is redundant. Cells span up to nine decades, and half of them are empty.
func table(r source, d *draft, size int) {
	side, spread := int(math.Sqrt(2*float64(size))), r.decades(10, 1e3)
	power := float64(1 + r.IntN(2)) // a cell's variance is its estimate to this power
	sectors, totals := make([]float64, side), make([][]term, 2*side)
	for k := range sectors {
		sectors[k] = r.decades(1, spread)
	}
	for i := range side {
		for k := range side {
			if k != i && k != (i+1)%side && r.chance(0.5) {
				continue
			}
			amount := hundredths(100 * sectors[i] * sectors[k] * r.decades(1, spread))
			estimate := math.Round(amount * math.Exp(0.3*r.NormFloat64()))
			j := d.variable(-estimate, inf, amount-estimate)
			d.cost(j, 0, math.Pow(estimate, -power))
			totals[i], totals[side+k] = append(totals[i], term{j, 1}), append(totals[side+k], term{j, 1})
		}
	}
	d.balance(totals)
}
