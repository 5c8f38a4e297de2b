package qptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// Case is a problem with its answer. The data are small integers times powers of two,
// so the answer holds exactly and no rounding can change the true status.
type Case struct {
	Problem *ipm.Problem
	Truth

	// The proof, as in a Result: an optimum, which need not be the only one, a certificate in
	// Y and Z, or a ray in X. With the status Nonconvex, X is a direction of negative curvature.
	X, Y, Z []float64

	Traits []string // what was drawn, the status first
}

// String gives the sizes and the traits.
func (c Case) String() string {
	n, m := Size(c.Problem)
	return fmt.Sprintf("n=%d m=%d %s", n, m, strings.Join(c.Traits, " "))
}

// Check grades what a solve of c.Problem returned.
func (c Case) Check(settings ipm.Settings, r *ipm.Result, err error) Verdict {
	return Check(c.Problem, c.Truth, settings, r, err)
}

// The largest exponents of two among the units of the rows, the variables and the cost.
const (
	MildUnits = 7  // four decades in all
	WideUnits = 20 // twelve decades in all
)

// Random returns the stream of random numbers of a seed, the same on every architecture.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15)) }

// Generate returns the case of a seed, with 1 to 60 variables and up to 2n + 3 rows.
func Generate(seed uint64) Case { return GenerateUpTo(seed, 60) }

// GenerateUpTo is [Generate] with at most maxN variables.
func GenerateUpTo(seed uint64, maxN int) Case {
	random := Random(seed)
	c := draw(random, maxN)
	switch random.IntN(3) {
	case 0:
		c.Traits = append(c.Traits, "unit-free")
	case 1:
		c = c.Rescale(random, MildUnits).ScaleCost(random, MildUnits)
		c.Traits = append(c.Traits, "mild-units")
	case 2:
		c = c.Rescale(random, WideUnits).ScaleCost(random, WideUnits)
		c.Traits = append(c.Traits, "wide-units")
	}
	abbreviate(random, c.Problem)
	return c
}

// GenerateUnitFree returns the case of [GenerateUpTo] before its units are changed,
// in the form that [Explicit] gives.
func GenerateUnitFree(seed uint64, maxN int) Case { return draw(Random(seed), maxN) }

// builder holds a case under construction. Constraints are numbered rows first, then variables.
type builder struct {
	*rand.Rand
	n, m   int
	traits []string

	filled func(i, rows, j int) bool // the pattern of nonzeros
	unused []bool                    // the variables that appear in no row and in no cross term

	p, a         mat.Dense
	point        []float64 // the optimum, or the point that the limits are laid around
	multipliers  []float64 // of each constraint
	lower, upper []float64 // of each constraint
	mirrored     []int     // the rows that make an equality with the row before

	direction []float64 // the ray or the direction of negative curvature; nil if there is none
	pivot     int       // an entry of direction that is ±1
}

func draw(random *rand.Rand, maxN int) Case {
	b := &builder{Rand: random}
	if b.chance(0.5) {
		maxN = min(maxN, 12) // corner cases are densest among small problems
	}
	b.n = 1 + b.IntN(maxN)
	b.m = b.IntN(2*b.n + 4)
	switch k := b.IntN(20); {
	case k < 13:
		return b.optimal()
	case k < 17:
		return b.infeasible()
	case k < 19:
		return b.unbounded()
	}
	return b.nonconvex()
}

// optimal chooses x, y and z, and then the Q that makes Px + Q + Aᵀy + z vanish.
func (b *builder) optimal() Case {
	b.begin(ipm.Optimal)
	b.drawCurvature()
	b.drawRows()
	b.drawPoint(b.trait(0.1, "far"))
	b.drawLimits()
	q := make([]float64, b.n)
	px, aty := times(b.p, b.point), transposeTimes(b.a, b.multipliers[:b.m])
	for j := range q {
		q[j] = -(px[j].Value() + aty[j].Value() + b.multipliers[b.m+j])
	}
	c := b.finish(ipm.Optimal, q, b.point)
	c.Objective = evaluate(c.Problem, c.X, c.Y, c.Z).objective.value
	return c
}

func (b *builder) infeasible() Case {
	b.m = max(b.m, 1)
	b.begin(ipm.Infeasible)
	if b.trait(0.25, "falling-ray") {
		b.drawDirection()
	}
	b.drawCurvature()
	b.drawRows()
	b.drawPoint(false)
	b.drawLimits()
	b.clearRay()
	b.contradict()
	return b.finish(ipm.Infeasible, b.drawCost(), make([]float64, b.n))
}

func (b *builder) unbounded() Case {
	b.begin(ipm.Unbounded)
	b.drawDirection()
	b.drawCurvature()
	b.drawRows()
	b.drawPoint(b.trait(0.1, "far"))
	b.drawLimits()
	b.clearRay()
	clear(b.multipliers)
	return b.finish(ipm.Unbounded, b.drawCost(), b.direction)
}

// nonconvex takes c·vvᵀ from a semidefinite P with Pv = 0. The weight c gives v a curvature of
// at most −Σ Pⱼⱼvⱼ²/8, which is far beyond rounding in any units. No equality is in the way of v.
func (b *builder) nonconvex() Case {
	b.begin(ipm.Nonconvex)
	b.drawDirection()
	b.drawCurvature()
	v, diagonal := b.direction, 0.0
	for j := range v {
		diagonal += b.p.Row(j)[j] * v[j] * v[j]
	}
	length := dot(v, v).Value()
	weight := 1 + math.Floor(diagonal/(8*length*length))
	for i := range v {
		addTo(b.p.Row(i), -weight*v[i], v)
	}
	b.direction = nil
	b.drawRows()
	b.drawPoint(false)
	b.drawLimits()
	clear(b.multipliers)
	for k, move := range activities(&ipm.Problem{A: b.a}, v) {
		if b.lower[k] == b.upper[k] && move.Value() != 0 {
			b.upper[k]++
		}
	}
	return b.finish(ipm.Nonconvex, b.drawCost(), v)
}

func (b *builder) finish(status ipm.Status, q, x []float64) Case {
	m := b.m
	p := &ipm.Problem{P: b.p, Q: q, A: b.a, Lower: b.lower[:m:m], Upper: b.upper[:m:m], XLower: b.lower[m:], XUpper: b.upper[m:]}
	if b.chance(0.3) {
		p.Offset = b.nonzero(100)
	}
	return Case{Problem: p, Truth: Truth{Status: status}, X: x, Y: b.multipliers[:m:m], Z: b.multipliers[m:], Traits: b.traits}
}

// abbreviate restates an explicit problem in the other forms that a caller may use.
func abbreviate(random *rand.Rand, p *ipm.Problem) {
	missing := []float64{math.Inf(1), math.Inf(1), noLimit, 1e30}[random.IntN(4)]
	omit := random.IntN(4) > 0
	for _, limits := range []*[]float64{&p.Lower, &p.Upper, &p.XLower, &p.XUpper} {
		if omit && !slices.ContainsFunc(*limits, finite) {
			*limits = nil
		}
		for i, v := range *limits {
			if !finite(v) {
				(*limits)[i] = math.Copysign(missing, v)
			}
		}
	}
	if random.IntN(4) == 0 {
		p.P, p.A = padded(p.P, 1+random.IntN(3)), padded(p.A, 1+random.IntN(3))
	}
	if omit && largest(p.P.Data...) == 0 {
		p.P = mat.Dense{}
	}
	if omit && p.A.Rows == 0 {
		p.A = mat.Dense{}
	}
}

// padded returns a with NaNs between its rows, and nothing after the last.
func padded(a mat.Dense, gap int) mat.Dense {
	wide := mat.Dense{Rows: a.Rows, Cols: a.Cols, Stride: a.Cols + gap}
	for i := range a.Rows {
		for len(wide.Data) < i*wide.Stride {
			wide.Data = append(wide.Data, math.NaN())
		}
		wide.Data = append(wide.Data, a.Row(i)...)
	}
	return wide
}

func (b *builder) chance(p float64) bool { return b.Float64() < p }

// trait draws whether the case has a trait, and records it if so.
func (b *builder) trait(p float64, name string) bool {
	has := b.chance(p)
	if has {
		b.traits = append(b.traits, name)
	}
	return has
}

// pick draws one of the traits, and records it.
func (b *builder) pick(names ...string) string {
	name := names[b.IntN(len(names))]
	b.traits = append(b.traits, name)
	return name
}

// integer draws from −bound to bound.
func (b *builder) integer(bound int) float64 { return float64(b.IntN(2*bound+1) - bound) }

// positive draws from 1 to bound.
func (b *builder) positive(bound int) float64 { return float64(1 + b.IntN(bound)) }

// nonzero draws from ±1 to ±bound.
func (b *builder) nonzero(bound int) float64 { return b.positive(bound) * float64(2*b.IntN(2)-1) }

// addTo sets y ← y + c·x.
func addTo(y []float64, c float64, x []float64) {
	for j := range y {
		y[j] += c * x[j]
	}
}
