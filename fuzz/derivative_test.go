package fuzz_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// A change of a problem is held in another problem, in the form that Explicit gives.

// The shares of a derivative's size by which it may differ from another value.
const (
	rateError         = 1e-6 // a central difference: nearly parallel rows give x a condition of 1e8
	oneSidedError     = 1e-3 // a difference to one side, whose step of 1e-9 counts in the first order
	forwardAndReverse = 1e-8 // the same rate by the other call, as each aims at 1e-9
)

func dataOf(p *ipm.Problem) [7][]float64 {
	return [...][]float64{p.P.Data, p.Q, p.A.Data, p.Lower, p.Upper, p.XLower, p.XUpper}
}

func noChange(n, m int) *ipm.Problem {
	zeros := func(size int) []float64 { return make([]float64, size) }
	return &ipm.Problem{P: mat.New(n, n, nil), Q: zeros(n), A: mat.New(m, n, nil), Lower: zeros(m), Upper: zeros(m), XLower: zeros(n), XUpper: zeros(n)}
}

// drawRates returns a change of small integers times powers of two. It keeps P semidefinite and equalities whole.
// The limits move either together, as when x is shifted, or each by itself. Likewise the rows turn together or not.
func drawRates(random *rand.Rand, p *ipm.Problem, matrices bool) *ipm.Problem {
	n, m := qptest.Size(p)
	d := noChange(n, m)
	fill := func(v []float64) []float64 {
		for i := range v {
			v[i] = float64(random.IntN(7) - 3)
		}
		return v
	}
	times := func(a, b mat.Dense, factor float64) mat.Dense {
		c := mat.New(a.Rows, b.Cols, nil)
		for i := range a.Rows {
			mat.MulTransVec(c.Row(i), b, a.Row(i))
			for j := range c.Cols {
				c.Row(i)[j] *= factor
			}
		}
		return c
	}
	if random.IntN(4) > 0 {
		fill(d.Q)
	}
	switch random.IntN(4) {
	case 0, 1:
		mat.MulVec(d.Lower, p.A, fill(d.XLower))
		copy(d.Upper, d.Lower)
		copy(d.XUpper, d.XLower)
	case 2:
		for _, v := range [...][4][]float64{{p.Lower, p.Upper, d.Lower, d.Upper}, {p.XLower, p.XUpper, d.XLower, d.XUpper}} {
			fill(v[2])
			for i := range fill(v[3]) {
				if v[0][i] == v[1][i] {
					v[3][i] = v[2][i]
				}
			}
		}
	}
	s := mat.New(n, n, fill(make([]float64, n*n)))
	switch kind := random.IntN(4); {
	case matrices && kind == 0:
		d.A = times(p.A, s, 1)
	case matrices && kind == 1:
		fill(d.A.Data)
	}
	if matrices && random.IntN(2) == 0 {
		mat.MirrorLower(s)
		d.P = times(times(p.P, s, 1), p.P, 0x1p-6)
	}
	return d
}

// softenByIntegers gives some limits penalties of the size of the multipliers, so that they hold, give way or are on the verge.
func softenByIntegers(random *rand.Rand, count int) []ipm.SoftLimit {
	list := []ipm.SoftLimit{}
	for i := range count {
		forms := [...][]ipm.Side{{ipm.BothSides}, {ipm.BothSides}, {ipm.Below, ipm.Above}, {ipm.Below}, {ipm.Above}, nil, nil}
		for _, side := range forms[random.IntN(len(forms))] {
			linear, quadratic := float64(random.IntN(3)*random.IntN(9))/2, math.Ldexp(float64(random.IntN(2)), random.IntN(14)-3)
			if linear+quadratic > 0 { // a slack that costs nothing is not unique
				list = append(list, ipm.SoftLimit{Index: i, Side: side, Linear: linear, Quadratic: quadratic})
			}
		}
	}
	return list
}

// exactRates are the differences of the reference's optima.
type exactRates struct {
	x, y    []float64 // y holds Y and then Z
	ahead   []float64 // the difference of x to one side, or nil if some x is not unique
	bends   bool      // the reference finds P not quite convex after a step, so the differences say nothing
	turns   bool      // A changes
	xExist  bool      // x is unique, and the differences to both sides agree
	yUnique bool      // so are the multipliers, as the limits that x lies on are independent
	regular bool      // and each of those limits has a multiplier
	optimum *reference.Solution
}

func largestOf(vectors ...[]float64) (largest float64) {
	for _, v := range slices.Concat(vectors...) {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

func takeDifferences(t *testing.T, p, d *ipm.Problem, step float64) (e exactRates) {
	n, m := qptest.Size(p)
	var at [3]*reference.Solution
	e.xExist = true
	for i := range at {
		moved := qptest.Clone(p)
		for field, values := range dataOf(moved) {
			for k := range values {
				values[k] += float64(i-1) * step * dataOf(d)[field][k]
			}
		}
		var err error
		at[i], err = reference.Solve(qptest.WithSlacks(moved))
		mustSucceed(t, err)
		e.bends = e.bends || at[i].Status == ipm.Nonconvex
		e.xExist = e.xExist && at[i].Status == ipm.Optimal && at[i].Unique
	}
	e.optimum = at[1]
	e.turns = largestOf(d.A.Data) > 0
	if !e.xExist {
		return e
	}
	between := func(from, to int) (x, y []float64) {
		x, y, z := reference.Difference(at[to], at[from])
		var softBounds []int // each has become a row
		for _, s := range p.XSoft {
			if !slices.Contains(softBounds, s.Index) {
				z[s.Index], softBounds = y[m+len(softBounds)], append(softBounds, s.Index)
			}
		}
		all := slices.Concat(x[:n], y[:m], z[:n])
		for k := range all {
			all[k] /= float64(to-from) * step
		}
		return all[:n], all[n:]
	}
	e.x, e.y = between(0, 2)
	e.ahead, _ = between(1, 2)
	for j := range e.ahead {
		e.xExist = e.xExist && math.Abs(e.ahead[j]-e.x[j]) <= oneSidedError*(1e-2+largestOf(e.x))
	}
	e.yUnique, e.regular = isRegular(qptest.WithSlacks(p), at[1])
	return e
}

// isRegular reports whether the optimum lies on no limit outside the reference's working set, and whether each in it has a multiplier too.
func isRegular(p *ipm.Problem, s *reference.Solution) (independent, strictly bool) {
	values := append(make([]float64, len(s.Y)), s.X...)
	mat.MulVec(values[:len(s.Y)], p.A, s.X)
	lower, upper, y := slices.Concat(p.Lower, p.XLower), slices.Concat(p.Upper, p.XUpper), slices.Concat(s.Y, s.Z)
	independent, strictly = true, true
	for k, side := range slices.Concat(s.ActiveRows, s.ActiveBounds) {
		independent = independent && (side != 0 || min(values[k]-lower[k], upper[k]-values[k]) > 1e-9*(1+largestOf(s.X)))
		strictly = strictly && (side == 0 || lower[k] == upper[k] || math.Abs(y[k]) > 1e-9*(1+largestOf(y)))
	}
	return independent, independent && strictly
}

// ownUnits restate a problem: x is divided by its unit, and each row and the cost are multiplied by theirs.
type ownUnits struct {
	constraints []float64 // the rows' units, and then the inverses of x's
	cost        float64
}

func drawOwnUnits(random *rand.Rand, n, m, spread int) ownUnits {
	draw := func() float64 { return math.Ldexp(1, random.IntN(2*spread+1)-spread) }
	u := ownUnits{make([]float64, m+n), draw()}
	for k := range u.constraints {
		u.constraints[k] = draw()
	}
	return u
}

func (u ownUnits) restate(p *ipm.Problem) *ipm.Problem {
	p = qptest.Clone(p)
	m := p.A.Rows
	for j, unit := range u.constraints[m:] {
		p.Q[j], p.XLower[j], p.XUpper[j] = p.Q[j]*u.cost/unit, p.XLower[j]*unit, p.XUpper[j]*unit
		for i, other := range u.constraints[m:] {
			p.P.Row(i)[j] *= u.cost / unit / other
		}
		for i, other := range u.constraints[:m] {
			p.A.Row(i)[j] *= other / unit
		}
	}
	for i, unit := range u.constraints[:m] {
		p.Lower[i], p.Upper[i] = p.Lower[i]*unit, p.Upper[i]*unit
	}
	price := func(list []ipm.SoftLimit, units []float64) []ipm.SoftLimit {
		list = slices.Clone(list)
		for i, s := range list {
			unit := units[s.Index]
			list[i].Linear, list[i].Quadratic = s.Linear*u.cost/unit, s.Quadratic*u.cost/unit/unit
		}
		return list
	}
	p.Soft, p.XSoft = price(p.Soft, u.constraints), price(p.XSoft, u.constraints[m:])
	return p
}

// A differentiator is either solver, on dense data.
type differentiator struct {
	name       string
	resolve    func(*ipm.Problem) (*ipm.Result, error)
	derivative func(d *ipm.Problem, dx, dy, dz []float64) error
	gradient   func(slope []float64, g *ipm.Problem) error
}

func differentiators(t *testing.T, p *ipm.Problem) []differentiator {
	dense := func(name string, settings ipm.Settings) differentiator {
		s := solverFor(t, p, settings)
		change := func(d *ipm.Problem) *ipm.Change {
			return &ipm.Change{P: d.P, Q: d.Q, A: d.A, Lower: d.Lower, Upper: d.Upper, XLower: d.XLower, XUpper: d.XUpper}
		}
		return differentiator{name, s.Resolve,
			func(d *ipm.Problem, dx, dy, dz []float64) error { return s.Derivative(change(d), dx, dy, dz) },
			func(slope []float64, g *ipm.Problem) error { return s.Gradient(slope, change(g)) }}
	}
	alone := ipm.DefaultSettings()
	alone.PredictorCorrectorOnly = true
	s, err := ipm.NewSparseSolver(qptest.Sparse(p, false), ipm.DefaultSettings())
	mustSucceed(t, err)
	change := func(d *ipm.Problem, keepZeros bool) *ipm.SparseChange {
		c := qptest.Sparse(d, keepZeros)
		return &ipm.SparseChange{P: c.P, Q: d.Q, A: c.A, Lower: d.Lower, Upper: d.Upper, XLower: d.XLower, XUpper: d.XUpper}
	}
	return []differentiator{dense("dense", ipm.DefaultSettings()), dense("iterating", alone), {"sparse",
		func(p *ipm.Problem) (*ipm.Result, error) { return s.Resolve(qptest.Sparse(p, false)) },
		func(d *ipm.Problem, dx, dy, dz []float64) error { return s.Derivative(change(d, false), dx, dy, dz) },
		func(slope []float64, g *ipm.Problem) error {
			c := change(g, true)
			c.P.Data, c.A.Data = g.P.Data, g.A.Data
			return s.Gradient(slope, c)
		}}}
}

// rateTally counts the optima with no derivative, the regular ones, and the degenerate ones at which it was given or refused.
type rateTally struct{ absent, regular, degenerate, refused int }

// differentiate holds each solver's derivative and gradient to the reference, on one generated problem in three sets of units.
func (tally *rateTally) differentiate(t *testing.T, seed uint64) {
	c, random := qptest.GenerateUnitFree(seed, 20), qptest.Random(^seed)
	if c.Status != ipm.Optimal {
		return
	}
	if random.IntN(4) == 0 {
		c = c.RepeatRows(random)
	}
	p, far, step := c.Problem, slices.Contains(c.Traits, "far"), 0x1p-30
	n, m := qptest.Size(p)
	if far { // the data has fewer bits to spare
		step = 0x1p-16
	}
	if random.IntN(5) < 2 {
		p.Soft, p.XSoft = softenByIntegers(random, m), softenByIntegers(random, n)
	}
	d := drawRates(random, p, !far)
	exact := takeDifferences(t, p, d, step)
	if exact.bends || largestOf(exact.optimum.X) > 1e9 { // a penalty may let x run to a huge limit, beside which the step is not small
		return
	}
	for _, spread := range []int{0, qptest.MildUnits, qptest.WideUnits} {
		u := drawOwnUnits(random, n, m, spread)
		given := u.restate(p)
		if slices.Contains(c.Traits, "huge-limits") && spread > 0 { // they could pass for missing, or be refused
			return
		}
		for _, s := range differentiators(t, given) {
			if fault := tally.compareTwice(random, s, u, given, u.restate(d), &exact); fault != nil {
				t.Errorf("seed %d, %s, units 2^±%d (%v, %d soft): %v", seed, s.name, spread, c, len(p.Soft)+len(p.XSoft), fault)
			}
		}
	}
}

// compareTwice compares at the optimum from a cold start, and at that of a Resolve which follows the derivatives.
func (tally *rateTally) compareTwice(random *rand.Rand, s differentiator, u ownUnits, p, d *ipm.Problem, exact *exactRates) error {
	for call := range 2 {
		r, err := s.resolve(p)
		switch {
		case call == 0 && (err != nil || !r.Settled):
			return nil
		case err != nil:
			return fmt.Errorf("the Resolve after the derivatives ends with %w", err)
		}
		kept := qptest.CloneResult(r)
		if fault := tally.compare(random, s, u, d, exact); fault != nil {
			return fmt.Errorf("call %d: %w", call, fault)
		}
		if !qptest.SameResult(r, kept) || !qptest.SameBits(r.Violation, kept.Violation) {
			return errors.New("the result has changed")
		}
	}
	return nil
}

func (tally *rateTally) compare(random *rand.Rand, s differentiator, u ownUnits, d *ipm.Problem, exact *exactRates) error {
	n, m := qptest.Size(d)
	dx, dy, weights, slope, g := make([]float64, n), make([]float64, m+n), make([]float64, n), make([]float64, n), noChange(n, m)
	for j := range slope {
		weights[j] = random.NormFloat64()
		slope[j] = weights[j] / u.constraints[m+j]
	}
	forward, reverse := s.derivative(d, dx, dy[:m], dy[m:]), s.gradient(slope, g)
	for k, unit := range u.constraints {
		dy[k] *= unit / u.cost
		if k >= m {
			dx[k-m] /= unit
		}
	}
	if err := tally.count(forward, reverse, exact); err != nil {
		return err
	}
	if forward == nil && !isWithin(dx, exact.x, rateError*(1+largestOf(exact.x))) {
		return fmt.Errorf("dx is %v, want %v", dx, exact.x)
	}
	if forward == nil && exact.yUnique && !isWithin(dy, exact.y, rateError*(1+largestOf(exact.x, exact.y))) {
		return fmt.Errorf("the multipliers move at %v, want %v", dy, exact.y)
	}

	var rate qptest.Sum
	for field, values := range dataOf(g) {
		for k, v := range values {
			rate.AddProduct(v, dataOf(d)[field][k])
		}
	}
	gives := func(x []float64, share float64) bool {
		var wanted qptest.Sum
		for j, weight := range weights {
			wanted.AddProduct(weight, x[j])
		}
		return math.Abs(rate.Value()-wanted.Value()) <= share*(rate.Bulk()+largestOf(weights)*(1+largestOf(x)))
	}
	if forward == nil && (reverse == nil || largestOf(g.Q) > 0) && !gives(dx, forwardAndReverse) {
		return fmt.Errorf("the gradient gives the rate %v, unlike the derivative", rate.Value())
	}
	// A gradient with no error holds on both sides, unless the change of A ends a redundancy.
	if reverse == nil && exact.ahead != nil && (exact.yUnique || !exact.turns) && !(gives(exact.x, rateError) && gives(exact.ahead, oneSidedError)) {
		return fmt.Errorf("the gradient gives the rate %v, unlike the differences", rate.Value())
	}
	return nil
}

func isWithin(got, want []float64, distance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= distance })
}

// count judges the errors of the two calls.
func (tally *rateTally) count(forward, reverse error, exact *exactRates) error {
	for _, err := range []error{forward, reverse} {
		if err != nil && !errors.Is(err, ipm.ErrNoDerivative) {
			return err
		}
	}
	switch {
	case !exact.xExist && forward == nil:
		return errors.New("a derivative where there is none")
	case !exact.optimum.Unique && reverse == nil:
		return errors.New("a gradient where x is not unique")
	case !exact.xExist:
		tally.absent++
	case exact.regular:
		tally.regular++
		return cmp.Or(forward, reverse)
	case forward != nil:
		tally.refused++
	default:
		tally.degenerate++
	}
	return nil
}

func TestDerivativesAgreeWithExactDifferences(t *testing.T) {
	var tally rateTally
	for seed := *firstSeed; seed < *firstSeed+cmp.Or(*problems, rounds(200)); seed++ {
		tally.differentiate(t, seed)
	}
	t.Logf("%+v", tally)
	if min(tally.absent, tally.regular) == 0 || !testing.Short() && 4*tally.refused > tally.degenerate {
		t.Error("some kind of optimum is missing, or too many derivatives at degenerate ones are refused")
	}
}

func FuzzDerivatives(f *testing.F) {
	for _, seed := range []uint64{
		175, 218, // a weakly active member of the working set is all that holds a flat direction
		2700,       // the dual steps' shift hides the curvature
		2956, 5012, // dependent rows contradict each other at second order
		5797, 9921, // ill-conditioning hides a weakly active limit
		8073,           // x is what is left of zero
		102698, 104723, // empty rows
		103802, 105688, // x has slid off a member of the working set
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) { new(rateTally).differentiate(t, seed) })
}
