package crossover

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
)

// On a problem with no optimum the iterates run off: y along a Farkas certificate, or x along a ray.
// Both solve the optimality conditions of the cone program, which has q = 0 and every finite limit
// at 0. So a crossover on that program turns a rough direction into an exact one.

// evidence is how many times further out than the iterate any optimum must be shown to lie,
// before a proof is worth its factorizations.
const evidence = 10

// FindCertificate reports whether the multipliers of an iterate on g lead to a certificate that the verifier accepts.
func (c *Crossover) FindCertificate(g *program.Program, y []float64, at *program.Products, r *program.Residuals, guess scaling.Units) bool {
	if !(r.Support < 0) {
		return false
	}
	// Any feasible x has −support ≤ ‖Cᵀy‖·‖x‖₁.
	reaction := c.step.X
	copy(reaction, at.Aty)
	asm.Axpy(1, y[g.M:], reaction)
	if !(-r.Support > evidence*asm.MaxAbs(reaction)*numeric.Max(guess.X, r.SumX)) {
		return false
	}
	if c.verifier.Certificate(y, c.scaling.Forward) {
		return true
	}
	c.point.Clear()
	asm.Axpy(guess.Y/asm.MaxAbs(y), y, c.point.Y)
	c.useCone(c.variants.HardOnly(*g), guess)
	c.activateMultipliers(program.Negligible * guess.Y)
	return c.sharpen(false)
}

// FindRay reports whether the direction d of an iterate on g leads to a ray that the verifier accepts.
func (c *Crossover) FindRay(g *program.Program, d []float64, r *program.Residuals, guess scaling.Units) bool {
	if !(r.XPx < -r.Qx) {
		return false
	}
	// Any optimum has −qᵀd ≤ √(dᵀPd·xᵀPx) + ‖blocked part of Cd‖·‖y‖₁.
	fall, size, pressure := -asm.Dot(g.Q, d), asm.MaxAbs(d), numeric.Max(guess.Y, r.SumY)
	if !(fall > evidence*blocked(g, g.M, d)*pressure) {
		return false
	}
	curving, moves := c.step.X, c.moves
	g.P.MulVec(curving, d)
	g.MulC(moves, d)
	rise := math.Sqrt(math.Abs(asm.Dot(d, curving)) * (math.Abs(r.XPx) + guess.X*guess.Y))
	if !(fall > evidence*(rise+blocked(g, 0, moves)*pressure)) {
		return false
	}
	c.point.Clear()
	asm.Axpy(guess.X/size, d, c.point.X)
	c.useCone(c.variants.RayBlocking(*g), guess)
	g = c.program
	for k, move := range moves {
		// A limit ahead is active. So is one behind, if the move is too slight to be leaving it.
		ahead, behind := math.Copysign(1, move), math.Copysign(1, -move)
		c.active[k] = g.ActivityFor(k, ahead)
		if numeric.Finite(g.Limit(k, behind)) && (c.active[k] != program.Inactive || math.Abs(move) < program.Negligible*size) {
			c.active[k] = g.ActivityFor(k, behind)
		}
	}
	return c.sharpen(true)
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

func (c *Crossover) useCone(g program.Program, u scaling.Units) {
	c.cone = c.variants.WithoutQ(c.variants.Cone(g))
	c.begin(&c.cone, u, Budget{Rounds: proofRounds, Hasty: true})
}

const (
	// proofRounds bounds the factorizations for one proof. A later iterate makes a better start than more would.
	proofRounds = 4
	// proofNoise is the share of the units below which an entry of a proof is rounding.
	proofNoise = 1e-13
)

// sharpen solves on the cone until the point is a ray, or else its multipliers a certificate.
func (c *Crossover) sharpen(ray bool) bool {
	for c.factor() == running {
		for _, size := c.residual(); size > 0 && !c.hasStalled(size); _, size = c.residual() {
			c.solve()
			c.countStep(size)
			c.move(1)
		}
		if !ray {
			clear(c.at.Cx) // x is only rounding, and violates nothing
		}
		c.pivoting.reset()
		changed := c.changeAtPoint(c.units.Times(proofNoise))
		for k, a := range c.active {
			if a == program.Inactive || hasWrongSign(a, c.point.Y[k]) {
				c.point.Y[k] = 0
			}
		}
		if ray && c.verifier.Ray(c.point.X, c.scaling.UnitsOfX()) || !ray && c.verifier.Certificate(c.point.Y, c.scaling.Forward) {
			return true
		}
		if !changed {
			break
		}
	}
	return false
}
