package polish

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// On a problem with no optimum the iterates run off: y along a Farkas certificate, or x along a ray.
// Both solve the optimality conditions of the cone program, which has q = 0 and every finite limit
// at 0. So polishing on that program turns a rough direction into an exact one.

// evidence is how many times further out than the iterate any optimum must be shown to lie,
// before a proof is worth its factorizations.
const evidence = 10

// FindCertificate reports whether the multipliers of an iterate on g lead to a certificate that the verifier accepts.
func (p *Polisher) FindCertificate(g *program.Program, y []float64, at *program.Products, r *program.Residuals, guess scaling.Units) bool {
	if !(r.Support < 0) {
		return false
	}
	// Any feasible x has −support ≤ ‖Cᵀy‖·‖x‖₁.
	reaction := p.path.reaction
	copy(reaction, at.Aty)
	asm.Axpy(1, y[g.M:], reaction)
	if !(-r.Support > evidence*asm.MaxAbs(reaction)*numeric.Max(guess.X, r.SumX)) {
		return false
	}
	if p.verifier.Certificate(y, p.scaling.Forward) {
		return true
	}
	p.point.Clear()
	asm.Axpy(guess.Y/asm.MaxAbs(y), y, p.point.Y)
	p.useCone(p.variants.HardOnly(*g))
	p.activateMultipliers(p.program, program.Negligible*guess.Y)
	return p.sharpen(Certificate, guess)
}

// FindRay reports whether the direction d of an iterate on g leads to a ray that the verifier accepts.
func (p *Polisher) FindRay(g *program.Program, d []float64, r *program.Residuals, guess scaling.Units) bool {
	if !(r.XPx < -r.Qx) {
		return false
	}
	// Any optimum has −qᵀd ≤ √(dᵀPd·xᵀPx) + ‖blocked part of Cd‖·‖y‖₁.
	fall, size, pressure := -asm.Dot(g.Q, d), asm.MaxAbs(d), numeric.Max(guess.Y, r.SumY)
	if !(fall > evidence*blocked(g, g.M, d)*pressure) {
		return false
	}
	curving, moves := p.path.curving, p.path.moves
	g.P.MulVec(curving, d)
	g.MulC(moves, d)
	rise := math.Sqrt(math.Abs(asm.Dot(d, curving)) * (math.Abs(r.XPx) + guess.X*guess.Y))
	if !(fall > evidence*(rise+blocked(g, 0, moves)*pressure)) {
		return false
	}
	p.point.Clear()
	asm.Axpy(guess.X/size, d, p.point.X)
	p.useCone(p.variants.RayBlocking(*g))
	g = p.program
	for k, move := range moves {
		// A limit ahead is active. So is one behind, if the move is too slight to be leaving it.
		ahead, behind := math.Copysign(1, move), math.Copysign(1, -move)
		p.active[k] = g.ActivityFor(k, ahead)
		if numeric.Finite(g.Limit(k, behind)) && (p.active[k] != program.Inactive || math.Abs(move) < program.Negligible*size) {
			p.active[k] = g.ActivityFor(k, behind)
		}
	}
	return p.sharpen(Ray, guess)
}

// blocked returns the largest move towards a finite limit, for the constraints from first on.
func blocked(g *program.Program, first int, moves []float64) float64 {
	largest := 0.0
	for i, move := range moves {
		if math.Abs(move) > largest && numeric.Finite(g.Limit(first+i, move)) && !g.Penalty(first+i, move).YieldsLinearly() {
			largest = math.Abs(move)
		}
	}
	return largest
}

func (p *Polisher) useCone(g program.Program) {
	p.cone = p.variants.WithoutQ(p.variants.Cone(g))
	p.program = &p.cone
}

// sharpen polishes the point on the cone until it is the proof that is sought.
func (p *Polisher) sharpen(sought Finding, u scaling.Units) bool {
	noise := accuracy{floor: u.Times(dependence)}
	p.modest = u
	p.rho, p.delta = proximal, proximal
	for range maxRounds {
		if !p.factor(u) {
			break
		}
		p.settle(u, (*Polisher).normAccuracy, 1)
		p.settle(u, (*Polisher).normAccuracy, maxSettleSteps)
		if sought == Certificate {
			clear(p.at.Cx) // x is only rounding, and violates nothing
		}
		changes := p.mend(noise)
		for k, a := range p.active {
			if a == program.Inactive || hasWrongSign(a, p.point.Y[k]) {
				p.point.Y[k] = 0
			}
		}
		if p.offerProof(sought) {
			return true
		}
		if changes == 0 {
			break
		}
	}
	return false
}

// normAccuracy is the rounding of the largest entries, which is all that a proof needs before it is cleaned.
func (p *Polisher) normAccuracy() accuracy {
	return accuracy{floor: p.modest.Times(4 * numeric.Epsilon)}
}

func (p *Polisher) offerProof(sought Finding) bool {
	if sought == Certificate {
		return p.verifier.Certificate(p.point.Y, p.scaling.Forward)
	}
	return p.verifier.Ray(p.point.X, p.scaling.UnitsOfX())
}
