package asm

import "math"

// SideLanes is the number of consecutive constraints that a chunk covers.
const SideLanes = 8

// A SideChunk holds the upper or the lower limits of some constraints, each in the form
//
//	σ·c + s − Elastic·λ = Limit
//
// with σ = +1 for an upper limit and −1 for a lower one. An inequality has the slack s > 0 and the
// multiplier λ > 0. An equality has s = 0. A lane that is not in use has Limit = +Inf and zeros.
//
// With the residual r and the regularization δ, the Newton equations of a side are
//
//	σ·Δc + Δs − (Elastic + δ)Δλ = −r,   λΔs + sΔλ = −λh
//
// Eliminating Δs leaves Δλ = w·(σ·Δc + r − h) with w = 1/(s/λ + Elastic + δ).
type SideChunk struct {
	Limit, Elastic [SideLanes]float64
	S, Lambda      [SideLanes]float64
	DS, DLambda    [SideLanes]float64
	R, W           [SideLanes]float64
	Q              [SideLanes]float64 // 1/(sλ), or 0 where s is
}

type sideHead struct {
	first int64 // the constraint of lane 0
	sign  float64
}

// SideBytes is the memory of one chunk.
const SideBytes = 9*8*SideLanes + 16

// Sides is a list of chunks. The vectors that its methods take have an entry for each constraint,
// and the capacity for whole chunks. What lies past their length is kept, but must be finite.
type Sides struct {
	Chunks []SideChunk
	heads  []sideHead
	extent int
}

// NewSides allocates room for the given number of chunks.
func NewSides(chunks int) Sides {
	return Sides{Chunks: make([]SideChunk, 0, chunks), heads: make([]sideHead, 0, chunks)}
}

// Reset empties the list.
func (z *Sides) Reset() { z.Chunks, z.heads, z.extent = z.Chunks[:0], z.heads[:0], 0 }

// Add appends a chunk of zeros for the constraints from first on.
func (z *Sides) Add(first int, sign float64) *SideChunk {
	if first < 0 {
		panic(badLength)
	}
	z.Chunks, z.heads = append(z.Chunks, SideChunk{}), append(z.heads, sideHead{int64(first), sign})
	z.extent = max(z.extent, first+SideLanes)
	return &z.Chunks[len(z.Chunks)-1]
}

// Head returns the first constraint and the sign of chunk i.
func (z *Sides) Head(i int) (first int, sign float64) { return int(z.heads[i].first), z.heads[i].sign }

// sideRun is the most chunks for one call of a kernel.
const sideRun = maxRun / (9 * SideLanes)

// run returns the chunks of the call that starts at from. Its stack check lets the scheduler in.
//
//go:noinline
func (z *Sides) run(from int) ([]SideChunk, []sideHead) {
	to := min(from+sideRun, len(z.Chunks))
	return z.Chunks[from:to], z.heads[from:to]
}

// Residuals sets r, and returns ‖r‖∞ and sᵀλ. The rounding of a far limit's slack is no residual.
func (z *Sides) Residuals(cx []float64) (norm, complementarity float64) {
	kernel := sideResidualsVector
	if active == plainGo {
		kernel = sideResidualsGo
	}
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads := z.run(from)
		largest, sum := kernel(chunks, heads, cx[:z.extent])
		norm, complementarity = max(norm, largest), complementarity+sum
	}
	return norm, complementarity
}

func lanesOf(v []float64, h sideHead) *[SideLanes]float64 { return eight(v, int(h.first)) }

// takeChunk removes the first chunk. Given an index instead, the compiler works out the chunk's address again for every field.
func takeChunk(chunks *[]SideChunk) *SideChunk {
	c := &(*chunks)[0]
	*chunks = (*chunks)[1:]
	return c
}

func sideResidualsGo(chunks []SideChunk, heads []sideHead, cx []float64) (norm, complementarity float64) {
	const slackRounding = 0x1p-50
	for _, head := range heads {
		c, values := takeChunk(&chunks), lanesOf(cx, head)
		for l, limit := range &c.Limit {
			if limit > math.MaxFloat64 {
				continue
			}
			s, lambda := c.S[l], c.Lambda[l]
			r := head.sign*values[l] + (s - limit) - c.Elastic[l]*lambda
			c.R[l] = r
			complementarity += s * lambda
			if size := math.Abs(r); size > norm && size > slackRounding*s {
				norm = size
			}
		}
	}
	return norm, complementarity
}

// Weigh sets w with δ = give/(|λ| + typical), and weights to its sum for each constraint.
func (z *Sides) Weigh(weights []float64, give, typical float64) {
	kernel := weighSidesVector
	if active == plainGo {
		kernel = weighSidesGo
	}
	clear(weights)
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads := z.run(from)
		kernel(chunks, heads, weights[:z.extent], give, typical)
	}
}

func weighSidesGo(chunks []SideChunk, heads []sideHead, weights []float64, give, typical float64) {
	for _, head := range heads {
		c, sums := takeChunk(&chunks), lanesOf(weights, head)
		for l, s := range &c.S {
			if c.Limit[l] > math.MaxFloat64 {
				continue
			}
			c.Q[l] = 0
			if s > 0 {
				c.Q[l] = 1 / (s * c.Lambda[l])
			}
			size := math.Abs(c.Lambda[l]) + typical
			c.W[l] = size / (give + (c.Elastic[l]+s*(s*c.Q[l]))*size)
			sums[l] += c.W[l]
		}
	}
}

// An Aim is what a direction is to reach: sλ = Target, less the share Trust of the last direction's
// second-order term. The zero Aim is the predictor's.
type Aim struct{ Target, Trust float64 }

// at returns h, and h − r.
func (a Aim) at(c *SideChunk, l int) (h, shortfall float64) {
	s := c.S[l]
	h = s + (c.DS[l]*c.DLambda[l]*a.Trust-a.Target)*(s*c.Q[l])
	return h, h - c.R[l]
}

// Reduce sets t so that Δy = W·CΔx − t.
func (z *Sides) Reduce(t []float64, aim Aim) {
	kernel := reduceSidesVector
	if active == plainGo {
		kernel = reduceSidesGo
	}
	clear(t)
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads := z.run(from)
		kernel(chunks, heads, t[:z.extent], aim.Target, aim.Trust)
	}
}

func reduceSidesGo(chunks []SideChunk, heads []sideHead, t []float64, target, trust float64) {
	aim := Aim{target, trust}
	for _, head := range heads {
		c, sums := takeChunk(&chunks), lanesOf(t, head)
		for l, w := range &c.W {
			_, shortfall := aim.at(c, l)
			sums[l] += head.sign * (w * shortfall)
		}
	}
}

// A Direction sums up Δs and Δλ.
type Direction struct {
	Primal, Dual          float64 // the least Δs/s and Δλ/λ of any inequality, or 0
	ByS, ByLambda, ByBoth float64 // Δsᵀλ, sᵀΔλ and ΔsᵀΔλ
}

// Expand recovers Δs and Δλ from Δy, for the t that Reduce set with the same aim.
func (z *Sides) Expand(dy, t, inverseWeights []float64, aim Aim) (d Direction) {
	kernel := expandSidesVector
	if active == plainGo {
		kernel = expandSidesGo
	}
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads := z.run(from)
		primal, dual, byS, byLambda, byBoth := kernel(chunks, heads, dy[:z.extent], t[:z.extent], inverseWeights[:z.extent], aim.Target, aim.Trust)
		d = Direction{min(d.Primal, primal), min(d.Dual, dual), d.ByS + byS, d.ByLambda + byLambda, d.ByBoth + byBoth}
	}
	return d
}

func expandSidesGo(chunks []SideChunk, heads []sideHead, dy, t, inverses []float64, target, trust float64) (primal, dual, byS, byLambda, byBoth float64) {
	aim := Aim{target, trust}
	for _, head := range heads {
		c, net, reduced, inverse := takeChunk(&chunks), lanesOf(dy, head), lanesOf(t, head), lanesOf(inverses, head)
		for l, s := range &c.S {
			if !(s > 0) {
				c.DS[l], c.DLambda[l] = 0, 0
				if c.W[l] > 0 {
					c.DLambda[l] = net[l]
				}
				continue
			}
			h, shortfall := aim.at(c, l)
			dLambda := c.W[l] * ((net[l]+reduced[l])*inverse[l]*head.sign - shortfall)
			growth := s * c.Q[l] * dLambda
			ds := -h - s*growth
			c.DS[l], c.DLambda[l] = ds, dLambda
			if growth < dual {
				dual = growth
			}
			if c.Lambda[l]*c.Q[l]*ds < primal {
				primal = c.Lambda[l] * c.Q[l] * ds
			}
			byS += ds * c.Lambda[l]
			byLambda += s * dLambda
			byBoth += ds * dLambda
		}
	}
	return primal, dual, byS, byLambda, byBoth
}

// Advance moves s and λ by the given shares of their directions, and sets y to the net multiplier
// of each constraint. It returns the largest |Δλ|/(|λ| + typical) before that, for a positive typical.
func (z *Sides) Advance(y []float64, primal, dual, typical float64) (change float64) {
	kernel := advanceSidesVector
	if active == plainGo {
		kernel = advanceSidesGo
	}
	clear(y)
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads := z.run(from)
		change = max(change, kernel(chunks, heads, y[:z.extent], primal, dual, typical))
	}
	return change
}

func advanceSidesGo(chunks []SideChunk, heads []sideHead, y []float64, primal, dual, typical float64) float64 {
	change := 0.0
	for _, head := range heads {
		c, sums := takeChunk(&chunks), lanesOf(y, head)
		for l, dLambda := range &c.DLambda {
			size := math.Abs(c.Lambda[l]) + typical
			if math.Abs(dLambda) > change*size {
				change = math.Abs(dLambda) / size
			}
			c.S[l] += primal * c.DS[l]
			c.Lambda[l] += dual * dLambda
			sums[l] += head.sign * c.Lambda[l]
		}
	}
	return change
}
