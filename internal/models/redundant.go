package models

import "math"

// account is a total of a table and the cells that make it.
type account struct {
	cells []int
	total float64
}

func (a *account) post(cell int, amount float64) {
	a.cells, a.total = append(a.cells, cell), a.total+amount
}

// settleAccounts equates each account to its total. One equality follows from the others, and the largest
// is taken for it, since only that one can absorb the rounding of all the rest.
func settleAccounts(d *draft, accounts []account) {
	first, largest := len(d.rows), 0
	for k, a := range accounts {
		d.equate(a.total, total(a.cells)...)
		if math.Abs(a.total) > math.Abs(accounts[largest].total) {
			largest = k
		}
	}
	d.rows[first+largest].implied = true
}

func tableInWholeDollars(r source, d *draft) { balancedTable(r, d, 0) }

func tableInCents(r source, d *draft) { balancedTable(r, d, 2) }

// balancedTable moves the estimated cells of a table, in dollars with that many decimal places, as little as
// it takes to meet the totals of its rows and columns. Cells span up to nine decades, and many are empty.
// The variables are the cells, or their changes.
func balancedTable(r source, d *draft, places int) {
	rows, cols, least := r.count(2, 7), r.count(3, 8), r.decades(10, 1e6)
	most, filled, noise := least*r.decades(1e2, 1e9), r.between(0.1, 0.9), r.decades(0.01, 0.5)
	power := float64(min(2, r.IntN(4))) // a cell's variance is its estimate to this power
	signed, asChanges := r.chance(0.3), r.chance(0.6)
	d.wholeEntries = true
	accounts := make([]account, rows+cols)
	for i := range rows {
		for k := range cols {
			linksTable := k == i%cols || k == (i+1)%cols || i == rows-1 && k > i
			if !linksTable && !r.chance(filled) {
				continue
			}
			amount, lower := printed(r.decades(least, most), places), 0.0
			if signed {
				lower = -inf
				if r.chance(0.2) {
					amount = -amount
				}
			}
			estimate := printed(amount*math.Exp(noise*r.NormFloat64()), places)
			origin := 0.0
			if asChanges {
				origin = estimate
			}
			cell := d.variable(lower-origin, inf, max(1, math.Abs(origin)))
			d.readRelatively(cell)
			d.track(math.Pow(math.Abs(estimate), -power), estimate-origin, term{cell, 1})
			accounts[i].post(cell, amount-origin)
			accounts[rows+k].post(cell, amount-origin)
		}
	}
	settleAccounts(d, accounts)
}

// indexTracking follows an index without some of its names, in shares or in dollars. It matches the index's
// weight in each sector, and at times in each region. Either set of weights adds up to the budget.
func indexTracking(r source, d *draft) {
	sectors, regions, wealth := r.count(2, 10), 1+r.IntN(2), 1.0
	n := sectors*regions + r.count(2, 14)
	if r.chance(0.5) {
		wealth = r.decades(1e5, 1e10)
	}
	d.wholeEntries = true
	index := make([]float64, n)
	for j := range index {
		index[j] = r.decades(1, 300)
	}
	index = scaled(wealth/dot(index, repeated(n, 1)), index)
	x, aversion := d.vector(n, 0, inf, wealth/100), r.decades(0.1, 1e3)
	bySector, byRegion := make([]account, sectors), make([]account, regions)
	for j, held := range index {
		bySector[j%sectors].post(x[j], held)
		byRegion[j/sectors%regions].post(x[j], held)
		d.track(aversion*r.decades(1e-5, 1e-3), held, term{x[j], 1})
		if j == n-1 || j >= sectors*regions && r.chance(0.3) {
			d.fix(x[j], 0)
		}
	}
	for range r.count(1, 3) {
		exposures := drawBetas(r, n)
		d.track(aversion*1e-4, dot(exposures, index), over(x, exposures)...)
	}
	if r.chance(0.5) {
		d.charge(over(x, r.normals(n, 1e-4*wealth))...)
	}
	settleAccounts(d, append(bySector, byRegion...))
	if regions > 1 {
		d.equate(wealth, total(x)...)
		d.rows[len(d.rows)-1].implied = true
	}
}

// assignment gives each worker one job, at whole prices. Every vertex is degenerate, and at times
// a small quadratic cost breaks the ties.
func assignment(r source, d *draft) {
	n, price := r.count(3, 5), printed(r.decades(1, 1e4), 0)
	d.wholeEntries = true
	x, accounts := d.vector(n*n, 0, 1, 1), make([]account, 2*n)
	for k, j := range x {
		d.charge(term{j, price * float64(1+r.IntN(12))})
		accounts[k/n].post(j, 0)
		accounts[n+k%n].post(j, 0)
	}
	for k := range accounts {
		accounts[k].total = 1
	}
	if r.chance(0.5) {
		d.damp(price*r.decades(1e-6, 1), x...)
	}
	settleAccounts(d, accounts)
}
