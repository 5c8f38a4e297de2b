package polish

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// Where the equations of a working set are singular and have no solution, the proximal steps drift
// along a direction of singularity: y along one with Cᵀy = 0, or x along one that the cost does not
// curve up in. That direction leads to another working set, or is a proof, or shows only rounding.

// dependence is the share of a step's largest entry below which its product, or another entry, is rounding.
const dependence = 1e-13

// stepShowsDependence reports whether the last step of the multipliers had CᵀΔy = 0.
func (p *Polisher) stepShowsDependence() bool {
	reaction := p.path.reaction
	p.program.MulTransC(reaction, p.step.Y)
	return asm.MaxAbs(reaction) <= dependence*asm.MaxAbs(p.step.Y)
}

// followDependence follows the last step of the multipliers until one of them vanishes or overpowers its limit.
func (p *Polisher) followDependence(steps int) (found Finding, goOn bool) {
	least := program.Negligible * asm.MaxAbs(p.step.Y)
	first, length, becomes := -1, math.Inf(1), program.Inactive
	for k, a := range p.active {
		move := p.step.Y[k]
		if !holdsExactly(a) || !(math.Abs(move) > least) {
			continue
		}
		room, then := math.Inf(1), program.Inactive
		if hasWrongSign(a, move) {
			room = -p.point.Y[k] / move
		} else if p.program.Penalty(k, move).IsSoft() {
			then = program.Beyond(move)
			room = (p.linearForce(k, then) - p.point.Y[k]) / move
		}
		if room < length {
			first, length, becomes = k, room, then
		}
	}
	if first >= 0 {
		p.active[first] = becomes
		asm.Axpy(max(0, length), p.step.Y, p.point.Y)
		return Nothing, true
	}
	if !p.contradictionIsWithin(0) && p.verifier.Certificate(p.step.Y, p.scaling.Forward) {
		return Certificate, false
	}
	if !p.contradictionIsWithin(verify.ProofMargin) {
		return Nothing, false
	}
	p.waiveContradiction()
	asm.Axpy(-float64(steps), p.step.Y, p.point.Y)
	return Nothing, true
}

func (p *Polisher) miss(i int) float64 {
	return math.Abs(p.at.Cx[i] - p.program.ActiveLimit(i, p.active[i]))
}

// contradictionIsWithin reports whether each active row misses by no more than the leeway, or a share of its terms.
func (p *Polisher) contradictionIsWithin(share float64) bool {
	leeway := p.verifier.Leeway()
	for i, a := range p.active[:p.program.M] {
		if holdsExactly(a) && p.waived.Y[i]+p.miss(i) > max(leeway*p.scaling.Forward[i], share*p.at.RowTerms[i]) {
			return false
		}
	}
	return true
}

// waiveContradiction moves the limits of the active rows to the point.
func (p *Polisher) waiveContradiction() {
	g := p.program
	for i, a := range p.active[:g.M] {
		if !holdsExactly(a) {
			continue
		}
		p.waived.Y[i] += p.miss(i)
		if a != program.AtLower {
			g.Upper[i] = p.at.Cx[i]
		}
		if a != program.AtUpper {
			g.Lower[i] = p.at.Cx[i]
		}
	}
}

func (p *Polisher) clearRoundingOfStep() {
	least := dependence * asm.MaxAbs(p.step.X)
	for j, v := range p.step.X {
		if math.Abs(v) <= least {
			p.step.X[j] = 0
		}
	}
}

// stepIsFlat reports whether the cost does not curve up along the last step of x.
func (p *Polisher) stepIsFlat() bool {
	d, f := p.step.X, &p.path
	p.program.P.MulVecTerms(f.curving, f.terms, d)
	return asm.MaxAbs(d) > 0 && asm.Dot(d, f.curving) <= 4*numeric.Epsilon*numeric.AbsDot(d, f.terms)
}

// followFlat follows the last step of x to the first limit in its way, and activates that.
func (p *Polisher) followFlat(steps int) (found Finding, goOn bool) {
	g, d, moves := p.program, p.step.X, p.path.moves
	g.MulC(moves, d)
	least := dependence * asm.MaxAbs(d)
	first, length, becomes := -1, math.Inf(1), program.Inactive
	for k, move := range moves {
		side := move // of the limit ahead
		if p.active[k] != program.Inactive {
			side = float64(p.active[k])
		}
		if !p.isFree(k) || math.Abs(move) <= least || float64(p.active[k])*move > 0 {
			continue
		}
		room := (g.Limit(k, side) - p.at.Cx[k]) / move
		if room < length {
			first, length, becomes = k, room, g.OnReaching(k, side)
		}
	}
	// A slope that is only rounding must not carry x off to a limit that stands for none.
	pointless := length*asm.MaxAbs(d) > scaling.FarOut*p.modest.X && p.slopeIsSlight()
	if first >= 0 && !pointless {
		p.active[first] = becomes
		asm.Axpy(max(0, length), d, p.point.X)
		return Nothing, true
	}
	asm.Axpy(-float64(steps), d, p.point.X) // the drift must not inflate the terms
	p.evaluate()
	if p.verifier.Ray(d, p.scaling.UnitsOfX()) {
		return Ray, false
	}
	if !p.slopeIsSlight() {
		return Nothing, false
	}
	p.waiveSlope()
	return Nothing, true
}

// slopeIsSlight reports whether the dual residual is too small to prove anything.
func (p *Polisher) slopeIsSlight() bool {
	noise, units := p.verifier.SlopeNoise(), p.scaling.UnitsOfX()
	unprovable := verify.ProofMargin * asm.MaxAbs(p.program.Q)
	for j, slope := range p.at.Descent {
		rounding := verify.PlainDoubt * verify.BackwardError * p.at.ColumnTerms[j]
		if p.waived.X[j]+math.Abs(slope) > max(noise*units[j], unprovable, rounding) {
			return false
		}
	}
	return true
}

// waiveSlope takes the dual residual out of q.
func (p *Polisher) waiveSlope() {
	for j, slope := range p.at.Descent {
		p.program.Q[j] += slope
		p.waived.X[j] += math.Abs(slope)
	}
}
