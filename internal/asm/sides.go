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
	R              [SideLanes]float64
}

// A SideWork holds what a chunk needs only during a step. It is an array, so that it can lie in memory that others use in between.
type SideWork [SideWorkFloats]float64

// SideWorkFloats is the length of a SideWork.
const SideWorkFloats = 4 * SideLanes

// DS returns Δs.
func (k *SideWork) DS() *[SideLanes]float64 { return (*[SideLanes]float64)(k[:]) }

// DLambda returns Δλ.
func (k *SideWork) DLambda() *[SideLanes]float64 { return (*[SideLanes]float64)(k[SideLanes:]) }

// W returns the weights.
func (k *SideWork) W() *[SideLanes]float64 { return (*[SideLanes]float64)(k[2*SideLanes:]) }

// q returns 1/(sλ), or 0 where s is.
func (k *SideWork) q() *[SideLanes]float64 { return (*[SideLanes]float64)(k[3*SideLanes:]) }

type sideHead struct {
	first int64 // the constraint of lane 0
	sign  float64
}

// SideBytes is the memory of one chunk, without its work.
const SideBytes = 5*8*SideLanes + 16

// Sides is a list of chunks. The vectors that its methods take have an entry for each constraint,
// and the capacity for whole chunks. What lies past their length is kept, but must be finite.
//
// A step is Weigh, then Reduce and Expand for each direction, and then Advance.
type Sides struct {
	Chunks []SideChunk
	heads  []sideHead
	work   []float64
	extent int
}

// NewSides allocates room for as many chunks as work has room for.
func NewSides(work []float64) Sides {
	chunks := len(work) / SideWorkFloats
	return Sides{Chunks: make([]SideChunk, 0, chunks), heads: make([]sideHead, 0, chunks), work: work}
}

// Work returns that of chunk i.
func (z *Sides) Work(i int) *SideWork { return (*SideWork)(z.work[i*SideWorkFloats:]) }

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
func (z *Sides) run(from int) ([]SideChunk, []sideHead, []float64) {
	to := min(from+sideRun, len(z.Chunks))
	return z.Chunks[from:to], z.heads[from:to], z.work[from*SideWorkFloats : to*SideWorkFloats]
}

// Residuals sets r, and returns ‖r‖∞ and sᵀλ. The rounding of a far limit's slack is no residual.
func (z *Sides) Residuals(cx []float64) (norm, complementarity float64) {
	kernel := sideResidualsVector
	if active == plainGo {
		kernel = sideResidualsGo
	}
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads, work := z.run(from)
		largest, sum := kernel(chunks, heads, work, cx[:z.extent])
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

// takeWork is takeChunk for the work.
func takeWork(work *[]float64) *SideWork {
	k := (*SideWork)(*work)
	*work = (*work)[SideWorkFloats:]
	return k
}

func sideResidualsGo(chunks []SideChunk, heads []sideHead, _, cx []float64) (norm, complementarity float64) {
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

// Weigh sets w with δ = give/(|λ| + typical), and weights to its sum for each constraint. It clears the direction.
func (z *Sides) Weigh(weights []float64, give, typical float64) {
	kernel := weighSidesVector
	if active == plainGo {
		kernel = weighSidesGo
	}
	clear(weights)
	for from := 0; from < len(z.Chunks); from += sideRun {
		chunks, heads, work := z.run(from)
		kernel(chunks, heads, work, weights[:z.extent], give, typical)
	}
}

func weighSidesGo(chunks []SideChunk, heads []sideHead, work, weights []float64, give, typical float64) {
	for _, head := range heads {
		c, k, sums := takeChunk(&chunks), takeWork(&work), lanesOf(weights, head)
		*k = SideWork{}
		for l, s := range &c.S {
			if c.Limit[l] > math.MaxFloat64 {
				continue
			}
			if s > 0 {
				k.q()[l] = 1 / (s * c.Lambda[l])
			}
			size := math.Abs(c.Lambda[l]) + typical
			k.W()[l] = size / (give + (c.Elastic[l]+s*(s*k.q()[l]))*size)
			sums[l] += k.W()[l]
		}
	}
}

// An Aim is what a direction is to reach: sλ = Target, less the share Trust of the last direction's
// second-order term. The zero Aim is the predictor's.
type Aim struct{ Target, Trust float64 }

// at returns h, and h − r.
func (a Aim) at(c *SideChunk, k *SideWork, l int) (h, shortfall float64) {
	s := c.S[l]
	h = s + (k.DS()[l]*k.DLambda()[l]*a.Trust-a.Target)*(s*k.q()[l])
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
		chunks, heads, work := z.run(from)
		kernel(chunks, heads, work, t[:z.extent], aim.Target, aim.Trust)
	}
}

func reduceSidesGo(chunks []SideChunk, heads []sideHead, work, t []float64, target, trust float64) {
	aim := Aim{target, trust}
	for _, head := range heads {
		c, k, sums := takeChunk(&chunks), takeWork(&work), lanesOf(t, head)
		for l, w := range k.W() {
			_, shortfall := aim.at(c, k, l)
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
		chunks, heads, work := z.run(from)
		primal, dual, byS, byLambda, byBoth := kernel(chunks, heads, work, dy[:z.extent], t[:z.extent], inverseWeights[:z.extent], aim.Target, aim.Trust)
		d = Direction{min(d.Primal, primal), min(d.Dual, dual), d.ByS + byS, d.ByLambda + byLambda, d.ByBoth + byBoth}
	}
	return d
}

func expandSidesGo(chunks []SideChunk, heads []sideHead, work, dy, t, inverses []float64, target, trust float64) (primal, dual, byS, byLambda, byBoth float64) {
	aim := Aim{target, trust}
	for _, head := range heads {
		c, k := takeChunk(&chunks), takeWork(&work)
		net, reduced, inverse := lanesOf(dy, head), lanesOf(t, head), lanesOf(inverses, head)
		for l, s := range &c.S {
			if !(s > 0) {
				k.DS()[l], k.DLambda()[l] = 0, 0
				if k.W()[l] > 0 {
					k.DLambda()[l] = net[l]
				}
				continue
			}
			h, shortfall := aim.at(c, k, l)
			dLambda := k.W()[l] * ((net[l]+reduced[l])*inverse[l]*head.sign - shortfall)
			growth := s * k.q()[l] * dLambda
			ds := -h - s*growth
			k.DS()[l], k.DLambda()[l] = ds, dLambda
			if growth < dual {
				dual = growth
			}
			if c.Lambda[l]*k.q()[l]*ds < primal {
				primal = c.Lambda[l] * k.q()[l] * ds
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
		chunks, heads, work := z.run(from)
		change = max(change, kernel(chunks, heads, work, y[:z.extent], primal, dual, typical))
	}
	return change
}

func advanceSidesGo(chunks []SideChunk, heads []sideHead, work, y []float64, primal, dual, typical float64) float64 {
	change := 0.0
	for _, head := range heads {
		c, k, sums := takeChunk(&chunks), takeWork(&work), lanesOf(y, head)
		for l, dLambda := range k.DLambda() {
			size := math.Abs(c.Lambda[l]) + typical
			if math.Abs(dLambda) > change*size {
				change = math.Abs(dLambda) / size
			}
			c.S[l] += primal * k.DS()[l]
			c.Lambda[l] += dual * dLambda
			sums[l] += head.sign * c.Lambda[l]
		}
	}
	return change
}

// NetMultipliers sets y as Advance does, with no step.
func (z *Sides) NetMultipliers(y []float64) {
	clear(y)
	for i, head := range z.heads {
		sums := lanesOf(y[:z.extent], head)
		for l, lambda := range &z.Chunks[i].Lambda {
			sums[l] += head.sign * lambda
		}
	}
}
