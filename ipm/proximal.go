package ipm

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/scaling"
)

// proximal holds the two terms that keep the Newton equations well posed: ρⱼ on the diagonal of
// P, and δᵢ by which a limit yields to a change of its multiplier. Both are centred on the iterate,
// so they shorten a step but do not move the solution. Each is relative to its own component:
//
//	ρⱼ = rho·typical.Y / (|xⱼ| + typical.X),   δᵢ = delta·typical.X / (|λᵢ| + typical.Y)
//
// A step leaves ρΔx in the dual residual and δΔλ in the primal one, which asks for small terms.
// Rounding leaves about ε/δ in the first and ε/ρ in the second, which asks for large ones.
type proximal struct {
	rho, delta float64
	typical    scaling.Units
	spoilt     int // the directions in a row that rounding has spoilt
}

const (
	// The terms start large enough to steady the first steps, and fall to where most problems
	// want them. From there they move only when they hold a residual back.
	firstProximal        = 1e-6
	usualRho, usualDelta = 1e-10, 1e-8
	leastProximal        = 1e-15
	mostProximal         = 1e-2
	proximalFactor       = 10.0
	proximalFallingSteps = 5

	// lagShare is the share of a wanted residual that a step may leave behind.
	lagShare = 0.1

	// After spoiltSteps spoilt directions in a row float64 will not do: the terms adapt in fewer.
	spoiltSteps = 4
)

func (p *proximal) reset(precise bool) {
	*p = proximal{rho: firstProximal, delta: firstProximal}
	if precise {
		p.rho, p.delta = kkt.PreciseProximal, kkt.PreciseProximal
	}
}

// adaptProximal sets the terms for the next step from what each has left behind in this one.
// change is the largest |Δλᵢ|/(|λᵢ| + typical.y).
func (it *iteration) adaptProximal(change float64) {
	p := &it.proximal
	byDelta, byRho := change*p.delta*p.typical.X, asm.MaxAbsProduct(it.direction.X, it.system.Rho)
	p.spoilt++
	if !it.directionIsSpoilt() {
		p.spoilt = 0
	}
	if p.spoilt >= spoiltSteps && !it.system.Precise() {
		it.system.SetPrecise(true)
		p.reset(true)
		return
	}
	falling := it.steps < proximalFallingSteps
	least := leastProximal
	if it.system.Precise() {
		least = kkt.LeastPreciseProximal
	}
	p.delta = adapted(p.delta, least, byDelta/it.wanted.X, it.missed.Y/it.wanted.Y, falling && p.delta > 2*usualDelta)
	p.rho = adapted(p.rho, least, byRho/it.wanted.Y, it.missed.X/it.wanted.X, falling && p.rho > 2*usualRho)
}

// directionIsSpoilt reports whether rounding keeps the last direction from reducing a residual.
func (it *iteration) directionIsSpoilt() bool {
	const (
		spoiltShare = 0.3   // of a residual: what a spoilt direction leaves
		worthwhile  = 1e-12 // of the units: a smaller residual is left to the crossover
	)
	return it.missed.X > spoiltShare*it.wanted.X && it.wanted.X > worthwhile*it.units.X ||
		it.missed.Y > spoiltShare*it.wanted.Y && it.wanted.Y > worthwhile*it.units.Y
}

// adapted moves a term away from the larger of the two errors that it trades against each other.
func adapted(term, least, bias, rounding float64, falling bool) float64 {
	switch {
	case rounding > max(lagShare, bias):
		return min(mostProximal, term*proximalFactor)
	case bias > lagShare || falling:
		return max(least, term/proximalFactor)
	}
	return term
}
