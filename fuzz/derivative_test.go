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

// rateError is the share of a derivative's size by which it may differ from a difference. Nearly parallel rows give
// a condition of 1e8, and the differences are of second order in a step of 1e-9.
const rateError = 1e-6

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
		e.xExist = e.xExist && at[i].Status == ipm.Optimal && at[i].Unique
	}
	e.optimum = at[1]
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
	ahead, _ := between(1, 2)
	for j := range ahead {
		e.xExist = e.xExist && math.Abs(ahead[j]-e.x[j]) <= 1e-3*(1e-2+largestOf(e.x))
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

// rateTally counts the calls on derivatives that exist, and those that were refused, by their cause.
type rateTally struct {
	absent, regular, degenerate int
	refusals                    map[string]int
}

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
	dx, dy, slope := make([]float64, n), make([]float64, m+n), make([]float64, n)
	forward := s.derivative(d, dx, dy[:m], dy[m:])
	wanted, terms := 0.0, 0.0
	for j := range slope {
		weight := random.NormFloat64()
		slope[j], dx[j] = weight/u.constraints[m+j], dx[j]/u.constraints[m+j]
		wanted, terms = wanted+weight*dx[j], terms+math.Abs(weight)*(1+largestOf(exact.x))
	}
	g := noChange(n, m)
	reverse := s.gradient(slope, g)
	for _, err := range []error{forward, reverse} {
		if err != nil && !errors.Is(err, ipm.ErrNoDerivative) {
			return err
		}
	}
	switch {
	case !exact.xExist && forward == nil:
		return errors.New("a derivative where there is none")
	case !exact.xExist && reverse == nil && !exact.optimum.Unique:
		return errors.New("a gradient where x is not unique")
	case !exact.xExist:
		tally.absent++
		return nil
	case exact.regular:
		tally.regular++
		if err := cmp.Or(forward, reverse); err != nil {
			return err
		}
	default:
		tally.degenerate++
		if forward != nil {
			tally.refusals[forward.Error()]++
		}
	}
	for j := 0; forward == nil && j < n; j++ {
		if !(math.Abs(dx[j]-exact.x[j]) <= rateError*(1+largestOf(exact.x))) {
			return fmt.Errorf("dx[%d] = %v, want %v", j, dx[j], exact.x[j])
		}
	}
	for k := 0; forward == nil && exact.yUnique && k < m+n; k++ {
		if got := dy[k] * u.constraints[k] / u.cost; !(math.Abs(got-exact.y[k]) <= rateError*(1+largestOf(exact.x, exact.y))) {
			return fmt.Errorf("multiplier %d moves at %v, want %v", k, got, exact.y[k])
		}
	}
	got := 0.0
	for field, values := range dataOf(g) {
		for k, v := range values {
			got, terms = got+v*dataOf(d)[field][k], terms+math.Abs(v*dataOf(d)[field][k])
		}
	}
	if forward == nil && (reverse == nil || largestOf(g.Q) > 0) && !(math.Abs(got-wanted) <= 1e-8*terms) {
		return fmt.Errorf("the gradient gives the rate %v, and the derivative %v", got, wanted)
	}
	return nil
}

func TestDerivativesAgreeWithExactDifferences(t *testing.T) {
	count, tally := cmp.Or(*problems, rounds(250)), rateTally{refusals: map[string]int{}}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		tally.differentiate(t, seed)
	}
	t.Logf("no derivative: %d; at a regular optimum: %d; at a degenerate one: %d", tally.absent, tally.regular, tally.degenerate)
	for cause, calls := range tally.refusals {
		t.Logf("%6d refused with %q", calls, cause)
	}
}

func FuzzDerivatives(f *testing.F) {
	f.Add(uint64(1))
	f.Fuzz(func(t *testing.T, seed uint64) { (&rateTally{refusals: map[string]int{}}).differentiate(t, seed) })
}
