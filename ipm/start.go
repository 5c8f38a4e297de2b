package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/scaling"
)

// The constants of the starts are shares of the units, or of their ratio.
const (
	// farLimit is the distance from which a limit would only mislead the fit.
	farLimit = 3.0

	// fitRho keeps the fit near zero in directions that nothing else holds.
	fitRho = 1e-2

	// fitEquality is how much more an equality counts in the fit than an inequality.
	fitEquality = 100.0

	// leastInterior keeps the start inside when the fit is exact.
	leastInterior = 1e-2

	// centeringShift is the share of their mean product by which the slacks and multipliers then move.
	centeringShift = 0.2

	// plainSlack is the least slack of the plain start. Its multipliers add up to plainForce,
	// so that together they are about as strong as the cost.
	plainSlack, plainForce = 0.3, 1.5

	// A guess is moved inside by its own error, at least by leastWarmth. Past mostWarmth it is of no use.
	leastWarmth, mostWarmth = 1e-3, 0.3
)

// startPlain starts from x = 0, with every sλ equal. A definite P keeps the first steps in hand,
// so the factorization that startFitted spends does not pay there.
func (it *iteration) startPlain(u scaling.Units) {
	z := &it.sides
	z.list(it.program, it.splitEquality)
	it.point.Clear()
	mu := plainSlack * u.X * plainForce * u.Y / float64(z.n)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		for l, s := range &c.S {
			if s > 0 {
				c.S[l] = numeric.Max(c.Limit[l], plainSlack*u.X)
				c.Lambda[l] = mu / c.S[l]
			}
		}
	}
	it.completeStart(nil)
}

// startFitted finds Mehrotra's starting point: the minimum of the cost plus the squared distances
// to the limits, with the slacks and multipliers then shifted well inside their orthant.
// An equality counts stiffness times as much as an inequality.
func (it *iteration) startFitted(u scaling.Units, stiffness float64) bool {
	z, system, weight := &it.sides, it.system, u.Y/u.X
	z.list(it.program, it.splitEquality)
	system.RHS.Clear()
	clear(system.Weights)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		w := z.Work(i).W()
		clear(w[:])
		for l, limit := range &c.Limit {
			switch {
			case c.S[l] == 0 && numeric.Finite(limit):
				w[l] = stiffness * weight
			case c.S[l] > 0 && limit <= farLimit*u.X:
				w[l] = weight
			default:
				continue
			}
			system.Weights[first+l] += w[l]
			system.RHS.Y[first+l] += sign * w[l] * limit
		}
	}
	numeric.Fill(system.Rho, fitRho*weight)
	if !system.Factor() {
		return false
	}
	asm.Axpy(-1, it.program.Q, system.RHS.X)
	system.Solve(&it.point)
	it.program.MulC(it.products.Cx, it.point.X)
	z.moveInside(it.products.Cx, u)
	it.completeStart(nil)
	return true
}

// moveInside shifts the slacks and multipliers of the fit until all are positive, and then by
// a share of their mean product. A side that was left out of the fit gets that product too.
func (z *sides) moveInside(cx []float64, u scaling.Units) {
	// The fit has λ = −w·s, so these sums of s give all that the shifts need.
	var fitted, sum, squares, least, most, weight float64
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, w := range z.Work(i).W() {
			if c.S[l] > 0 && w > 0 {
				s := c.Limit[l] - sign*cx[first+l]
				fitted, sum, squares, weight = fitted+1, sum+s, squares+s*s, w
				least, most = numeric.Min(least, s), numeric.Max(most, s)
			}
		}
	}
	shift := scaling.Units{X: max(-1.5*least, leastInterior*u.X), Y: max(1.5*weight*most, leastInterior*u.Y)}
	total := scaling.Units{X: sum + fitted*shift.X, Y: fitted*shift.Y - weight*sum}
	product := shift.Y*total.X - weight*(squares+shift.X*sum)
	shift.X += centeringShift * product / total.Y
	shift.Y += centeringShift * product / total.X
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, w := range z.Work(i).W() {
			if c.S[l] == 0 {
				continue
			}
			s := c.Limit[l] - sign*cx[first+l]
			if w > 0 {
				c.S[l], c.Lambda[l] = s+shift.X, shift.Y-w*s
			} else {
				c.S[l] = numeric.Max(c.Limit[l], s)
				c.Lambda[l] = numeric.Max(u.X*u.Y, numeric.Ratio(product, fitted)) / c.S[l]
			}
		}
	}
}

// startWarm starts from the guess in the point and the rows' slacks, which forward takes to the scaled units.
// It reports false if that is too far off to help.
func (it *iteration) startWarm(slacks, forward []float64) bool {
	g, z := it.program, &it.sides
	it.products.Multiply(g, &it.point)
	hard := it.soft.variants.HardOnly(*g)
	at := it.products.Residuals(&hard, &it.point)
	u := it.guess.At(&at)
	inside := max(leastWarmth, at.Primal/u.X, at.Dual/u.Y)
	if !(inside <= mostWarmth) {
		return false
	}
	z.list(g, it.splitEquality)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		for l := range &c.S {
			if c.S[l] == 0 {
				continue
			}
			s, lambda := it.guessedSide(i, l, slacks, forward)
			c.S[l], c.Lambda[l] = moveInsideBy(u.Times(inside), s, lambda)
		}
	}
	it.completeStart(it.products.Cx)
	return true
}

// moveInsideBy raises the larger of s and λ to its margin, and their product to that of the margins.
func moveInsideBy(margin scaling.Units, s, lambda float64) (float64, float64) {
	mu := margin.X * margin.Y
	if lambda*margin.X > s*margin.Y {
		lambda = max(lambda, margin.Y)
		return max(s, mu/lambda), lambda
	}
	s = max(s, margin.X)
	return s, max(lambda, mu/s)
}

// guessedSide returns the slack and the multiplier that the guess gives lane l of chunk i.
func (it *iteration) guessedSide(i, l int, slacks, forward []float64) (s, lambda float64) {
	first, sign := it.sides.Head(i)
	k := first + l
	if k < len(slacks) {
		return slacks[k] * forward[k], sign * it.point.Y[k]
	}
	return it.sides.Chunks[i].Limit[l] - sign*it.products.Cx[k], sign * it.point.Y[k]
}

// startTextbook takes what is positive in the guess, if there is one, and 1 for the rest.
func (it *iteration) startTextbook(guessed bool, slacks, forward []float64) {
	z := &it.sides
	z.list(it.program, it.splitEquality)
	it.program.MulC(it.products.Cx, it.point.X)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		for l := range &c.S {
			if c.S[l] == 0 {
				continue
			}
			s, lambda := it.guessedSide(i, l, slacks, forward)
			c.Lambda[l] = 1
			if guessed && s > 0 {
				c.S[l] = s
			}
			if lambda > 0 {
				c.Lambda[l] = lambda
			}
		}
	}
	it.completeStart(nil)
}

// completeStart sets the violations and the equalities' multipliers once the inequalities have s and λ.
// cx is Cx at a guess, or nil.
func (it *iteration) completeStart(cx []float64) {
	it.soft.start(&it.sides, it.program, cx)
	it.sides.takeEqualities(it.point.Y)
	it.iterate = iterate{}
	it.proximal.reset(it.system.Precise())
}
