package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/program"
)

// best is the iterate, in the caller's units, to return if nothing is proved.
type best struct {
	point program.Point
	rank  rank
	dual  float64 // its scaled dual residual, or that of the accepted optimum
}

// A rank orders points: first by class, then by score. Lower is better.
type rank struct {
	class int
	score float64
}

const (
	classPassing = iota // seems to meet the caller's tolerances; scored by its distance
	classNear           // scored by its excess over the caller's tolerances
	classFar            // scored by its distance
	classNone
)

// near is the distance below which a point is worth measuring in the caller's units.
const near = 1e-4

func (r rank) before(other rank) bool {
	return r.class < other.class || r.class == other.class && r.score < other.score
}

func (b *best) reset() {
	b.rank, b.dual = rank{classNone, math.Inf(1)}, math.Inf(1)
}

// consider keeps the iterate if it is the best so far. target is the distance that the solve aims at.
func (b *best) consider(it *iteration, o *monitor, target float64) {
	r := rank{classFar, it.distance}
	if it.program.Soft && it.distance <= max(near, target) {
		r.class = classNear
	} else if it.distance <= max(near, target) || isFlat(it, target) {
		residuals := o.measure(it)
		r = rank{classNear, o.verifier.Excess(&residuals)}
		if r.score <= 1 {
			r = rank{classPassing, it.distance}
		}
	}
	if r.before(b.rank) {
		o.scaling.Unscale(&b.point, &it.point)
		b.rank, b.dual = r, it.Dual
	}
}

// isFlat reports whether the iterate is feasible and its whole gradient nearly zero. Its distance then
// measures the residuals against the rounding of P's entries, and says nothing.
func isFlat(it *iteration, target float64) bool {
	return max(it.Slope, it.Dual, it.Gap/it.guess.X) <= near*it.guess.Y && it.Primal <= target*it.units.X
}
