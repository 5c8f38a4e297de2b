package polish

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

const (
	// belowRounding is the share of a unit under which only an equation with small terms can miss.
	belowRounding = numeric.Epsilon / 16

	// A step that does not divide the error by fastStep shows that the system is ill-conditioned, and
	// then a floor could hide much of x. It is lowered to the share slowFloor.
	fastStep, slowFloor = 100, 1e-8
)

// An accuracy says what counts as zero in an equation: a share of its terms, or a floor.
type accuracy struct {
	share float64
	floor scaling.Units
}

// finalAccuracy is half of what the verifier asks. Its floor follows the terms at the point, as the
// units may be far larger than those. A far variable does not raise it.
func (p *Polisher) finalAccuracy() accuracy {
	within := func(terms, most float64) float64 { return min(most, max(numeric.Epsilon*most, terms)) }
	typical := scaling.Units{X: within(asm.MaxAbs(p.at.RowTerms), p.modest.X), Y: within(p.at.LargestColumnTerms, p.modest.Y)}
	return accuracy{verify.BackwardError / 2, typical.Times(verify.Vanishing)}
}

func (p *Polisher) setUnits(u, guess scaling.Units) {
	p.modest = scaling.Units{X: numeric.Min(u.X, scaling.FarOut*guess.X), Y: numeric.Min(u.Y, scaling.FarOut*guess.Y)}
}

// factor factors the system of the working set, clears the other multipliers, and evaluates the point.
// It reports false if that fails or the time is up.
func (p *Polisher) factor(u scaling.Units) bool {
	if p.deadline.Passed() {
		return false
	}
	g, weights := p.program, p.system.Weights
	weight := max(u.Y/u.X, leastStiffness*p.scaling.Curvature) / p.delta
	for k, a := range p.active {
		switch {
		case a == program.Inactive:
			weights[k], p.point.Y[k] = 0, 0
		case program.GivesWay(a):
			weights[k] = p.weighBeyond(k, weight)
		case k < g.M:
			weights[k] = weight
		default:
			weights[k], p.point.X[k-g.M] = boundStiffness*weight, g.ActiveLimit(k, a)
		}
	}
	p.evaluate()
	numeric.Fill(p.system.Rho, p.rho*u.Y/u.X)
	return p.system.Factor()
}

// settle takes proximal steps towards the solution on the working set.
// It returns the shares of the units by which the point last fell short of the accuracy.
func (p *Polisher) settle(u scaling.Units, wanted func(*Polisher) accuracy, steps int) (short scaling.Units) {
	before, slow := math.Inf(1), false
	for range steps {
		want := wanted(p)
		if slow { // an equation that should vanish does so fast, so this may be a real one with small terms
			want.floor = want.floor.Times(slowFloor)
		}
		excess := p.residual(want)
		short = scaling.Units{X: excess.X / u.X, Y: excess.Y / u.Y}
		size := max(short.X, short.Y)
		if size == 0 || !(2*size < before) || p.deadline.Passed() {
			break
		}
		if size < belowRounding {
			p.clearRounding(want)
		}
		p.advance()
		before, slow = size, slow || size < belowRounding && size > before/fastStep
	}
	return short
}

// residual sets the right-hand side of a proximal step. It returns the most by which an active
// limit, and an entry of Px + q + Cᵀy, misses the accuracy.
func (p *Polisher) residual(want accuracy) scaling.Units {
	g, at, rhs := p.program, &p.at, &p.system.RHS
	for k, a := range p.active {
		rhs.Y[k] = 0
		if program.GivesWay(a) {
			rhs.Y[k] = p.missBeyond(k)
		} else if a != program.Inactive {
			rhs.Y[k] = g.ActiveLimit(k, a) - at.Cx[k]
		}
	}
	asm.MeasureDual(rhs.X, p.point.X, at.Px, g.Q, at.Aty, p.point.Y[g.M:])
	return p.weighResidual(want)
}

// compensatedResidual is residual in twice the precision.
func (p *Polisher) compensatedResidual(want accuracy) scaling.Units {
	g, at, rhs := p.program, &p.at, &p.system.RHS
	at.CompensatedResiduals(g, &p.point, program.Exact)
	copy(rhs.X, at.Descent)
	clear(rhs.Y)
	for k, a := range p.active {
		if program.GivesWay(a) {
			rhs.Y[k] = p.missBeyond(k)
		} else if a != program.Inactive && k < g.M {
			rhs.Y[k] = (g.ActiveLimit(k, a) - at.Cx[k]) - at.RowLow[k]
		}
	}
	return p.weighResidual(want)
}

// weighResidual measures the plain residuals in the right-hand side, and then gives them their weights.
func (p *Polisher) weighResidual(want accuracy) scaling.Units {
	rhs := &p.system.RHS
	excess := scaling.Units{
		X: excessOver(rhs.Y, p.at.RowTerms, want.share, want.floor.X),
		Y: excessOver(rhs.X, p.at.ColumnTerms, want.share, want.floor.Y),
	}
	asm.Mul(rhs.Y, rhs.Y, p.system.Weights)
	return excess
}

// excessOver returns the largest |r| that is past both share·terms and the floor, or 0.
func excessOver(r, terms []float64, share, floor float64) float64 {
	largest := asm.DualExcess(share, r, terms)
	if largest <= floor {
		return 0
	}
	return largest
}

// clearRounding takes out of the right-hand side what is only the rounding of large equations.
// Correcting that again and again would keep disturbing the small ones.
func (p *Polisher) clearRounding(want accuracy) {
	rhs := &p.system.RHS
	for j, r := range rhs.X {
		if math.Abs(r) <= want.share*p.at.ColumnTerms[j] {
			rhs.X[j] = 0
		}
	}
	for k, t := range rhs.Y {
		if math.Abs(t) <= want.share*p.at.RowTerms[k]*p.system.Weights[k] {
			rhs.Y[k] = 0
		}
	}
}

// advance takes the step for the right-hand side, and evaluates the new point.
func (p *Polisher) advance() {
	p.system.Solve(&p.step)
	for j, a := range p.active[p.program.M:] {
		if holdsExactly(a) {
			p.step.X[j] = 0
		}
	}
	p.point.Add(1, &p.step)
	p.evaluate()
}

func (p *Polisher) evaluate() {
	p.at.MultiplyWithTerms(p.program, &p.point)
	if p.program.Soft {
		p.addPenaltyTerms()
	}
}
