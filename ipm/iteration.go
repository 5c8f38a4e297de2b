package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// An iteration is Mehrotra's predictor-corrector on a scaled program. docs/method.md has its equations.
type iteration struct {
	parameters
	system  *kkt.System
	program *program.Program
	guess   scaling.Units // from the data

	point, direction program.Point
	sides            sides
	soft             softSides
	products         program.Products // at the point

	iterate
	proximal proximal
	count    int // the steps of all runs in this solve
}

// parameters tell the textbook method from the safeguarded one.
type parameters struct {
	damping       float64 // the share of the way to the boundary that a step takes
	caution       float64 // what a very short step takes off that share, as it shows a poorly centred point
	commonStep    bool    // x, s and λ take one step length
	splitEquality bool    // an equality is two inequalities
	regularized   bool    // there are proximal terms, shifted pivots and refinement
	mostCentering float64 // bounds σ
	trustedStep   float64 // the predictor's length below which its second-order term says little
}

var (
	textbook    = parameters{damping: 0.95, commonStep: true, splitEquality: true, mostCentering: math.Inf(1)}
	safeguarded = parameters{damping: 0.99, caution: 0.05, regularized: true, mostCentering: 1, trustedStep: 0.03}
)

// An iterate holds the figures of the present point, and of the step that led to it.
type iterate struct {
	program.Residuals
	units           scaling.Units // the largest magnitudes
	residual        float64       // ‖r_p‖∞, slacks included
	complementarity float64       // sᵀλ
	distance        float64       // from optimality, free of units

	// wanted holds the residuals, but no less than what would add as much to the gap as sᵀλ does.
	// missed holds the errors of the last direction.
	wanted, missed scaling.Units

	steps     int     // in this run
	alpha     float64 // the last step length
	unchecked bool    // the last direction was taken on trust
	refined   bool    // the last direction needed refinement
}

// lengths are the step lengths for x and s, and for the multipliers.
type lengths struct{ primal, dual float64 }

const (
	// stepAccuracy is the error that a direction may have, as a share of the wanted residuals.
	stepAccuracy = 1e-2

	// trustedError is such an error that stays within that though it grows a hundredfold in each of two steps.
	trustedError = 1e-6

	// roundingLevel is the share of the units below which no residual is wanted.
	roundingLevel = 1e-14
)

func (it *iteration) carve(n, m int, system *kkt.System, room *arena.Arena) {
	it.system = system
	it.point.Carve(n, m, room)
	it.direction.Carve(n, m, room)
	it.products.Carve(n, m, room)
}

// use sets the program of the next start and run. Each limit yields by elastic times its multiplier.
func (it *iteration) use(g *program.Program, guess scaling.Units, elastic float64) {
	it.program, it.guess, it.sides.elastic = g, guess, elastic
	it.system.Use(g)
}

// step takes one predictor-corrector step, and reports whether it could.
func (it *iteration) step() bool {
	if !it.factor() {
		return false
	}
	d := it.direct(asm.Aim{}, it.refined || it.sides.n == 0) // the predictor
	if it.sides.n > 0 {
		d = it.direct(it.center(&d), !it.trusted()) // the corrector
	}
	it.advance(it.lengths(&d))
	return true
}

// evaluate computes the residuals of the point, and reports whether they are finite.
func (it *iteration) evaluate() bool {
	it.products.Multiply(it.program, &it.point)
	it.Residuals = it.products.Residuals(it.soft.moveLimits(&it.sides, it.program), &it.point)
	it.residual, it.complementarity = it.sides.Residuals(it.products.Cx)
	softResidual, softComplementarity := it.soft.residuals(&it.sides)
	it.Dual = numeric.Max(it.Dual, softResidual)
	it.DualScale, it.GapScale = numeric.Max(it.DualScale, it.soft.force), numeric.Max(it.GapScale, it.soft.work)
	it.Gap += softComplementarity
	it.complementarity += softComplementarity
	it.units, it.distance = it.guess.At(&it.Residuals), it.guess.Distance(&it.Residuals)
	if it.Slope == 0 {
		it.Slope = it.guess.Y
	}
	it.wanted = scaling.Units{
		X: max(it.residual, it.complementarity/max(it.SumY, it.units.Y), roundingLevel*it.units.X),
		Y: max(it.Dual, it.complementarity/max(it.SumX, it.units.X), roundingLevel*it.units.Y),
	}
	return numeric.Finite(it.Primal + it.Dual + it.complementarity)
}

// factor factors P + ρI + CᵀWC at the point.
func (it *iteration) factor() bool {
	p, system := &it.proximal, it.system
	if !it.regularized {
		clear(system.Rho)
		it.sides.Weigh(system.Weights, 0, 0)
		return system.FactorExactly()
	}
	p.typical = scaling.Units{
		X: max(scaling.LeastUnit*it.guess.X, it.SumX/float64(len(it.point.X))),
		Y: max(scaling.LeastUnit*it.guess.Y, it.SumY/float64(len(it.point.Y)), it.Slope),
	}
	asm.ProximalWeights(system.Rho, it.point.X, p.rho*p.typical.Y, p.typical.X)
	it.sides.Weigh(system.Weights, p.delta*p.typical.X, p.typical.Y)
	return system.Factor()
}

// direct solves for the direction with the given aim.
func (it *iteration) direct(aim asm.Aim, refine bool) asm.Direction {
	system := it.system
	copy(system.RHS.X, it.products.Descent)
	it.soft.aim(&it.sides, aim)
	it.sides.Reduce(system.RHS.Y, aim)
	system.Solve(&it.direction)
	if refine && it.regularized {
		it.refined, it.missed = system.Refine(&it.direction, it.wanted.Times(stepAccuracy))
	}
	d := it.sides.Expand(it.direction.Y, system.RHS.Y, system.Inverses, aim)
	it.soft.expand(&it.sides, aim, &d)
	return d
}

// lengths returns the longest steps up to 1 that keep s ≥ 0 and λ ≥ 0.
func (it *iteration) lengths(d *asm.Direction) lengths {
	primal, dual := 1/max(1, -d.Primal), 1/max(1, -d.Dual)
	if it.commonStep {
		return lengths{min(primal, dual), min(primal, dual)}
	}
	return lengths{primal, dual}
}

// center returns the corrector's aim: σμ, with σ = (μ_aff/μ)³ from the predictor's direction.
func (it *iteration) center(d *asm.Direction) asm.Aim {
	predicted := it.lengths(d)
	change := predicted.primal*d.ByS + predicted.dual*(d.ByLambda+predicted.primal*d.ByBoth)
	ratio := max(0, 1+change/it.complementarity)
	sigma := min(ratio*ratio*ratio, it.mostCentering)
	target := sigma * it.complementarity / float64(it.sides.n+len(it.soft.list))

	trust, shorter := 1.0, min(predicted.primal, predicted.dual)
	if shorter < it.trustedStep {
		trust = shorter / it.trustedStep
	}

	return asm.Aim{Target: target, Trust: trust * trust}
}

// advance moves the point along the direction.
func (it *iteration) advance(step lengths) {
	eta := it.damping - it.caution*(1-min(step.primal, step.dual))
	if it.regularized && it.sides.n == 0 {
		eta = 1
	}
	asm.Axpy(eta*step.primal, it.direction.X, it.point.X)
	it.soft.advance(eta*step.primal, eta*step.dual)
	change := it.sides.Advance(it.point.Y, eta*step.primal, eta*step.dual, it.proximal.typical.Y)
	if it.regularized {
		it.adaptProximal(change)
	}
	it.alpha = eta * min(step.primal, step.dual)
	it.steps++
	it.count++
}

// trusted reports whether the last direction was checked, and so accurate that this one need not be.
func (it *iteration) trusted() bool {
	it.unchecked = !it.unchecked && it.steps > 0 && !it.refined && it.missed.X <= trustedError*it.wanted.X && it.missed.Y <= trustedError*it.wanted.Y
	return it.unchecked
}
