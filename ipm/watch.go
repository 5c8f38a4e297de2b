package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/scaling"
)

// A watch notices when a run has stopped getting anywhere.
type watch struct {
	idle    int        // the iterations since any progress
	short   int        // the short steps in a row
	lowest  [3]float64 // of the primal residual, the dual residual and sᵀλ
	highest scaling.Units
}

const (
	// progress is the factor by which a residual must fall, or the iterate grow, to count.
	progress = 0.8

	// patience is the number of iterations without progress that ends a run.
	patience = 10

	// jammedSteps steps in a row below jammedStep are a jam, if a residual's part in the gap is more than the share lagging of sᵀλ.
	jammedStep, jammedSteps, lagging = 0.1, 2, 0.01
)

func (w *watch) reset() { *w = watch{lowest: [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}} }

// isJammed takes note of an iterate. In a jam μ has fallen before a residual has. Either there is no optimum, or x or
// the multipliers have far to grow. That takes many steps along the boundary, and few from inside.
func (w *watch) isJammed(r *iterate) bool {
	w.short++
	if r.steps == 0 || r.alpha > jammedStep || r.distance < finalDistance || max(r.residual*r.SumY, r.Dual*r.SumX) < lagging*r.complementarity {
		w.short = 0
	}
	return w.short >= jammedSteps
}

// hasStalled takes note of an iterate.
func (w *watch) hasStalled(r *iterate, guess scaling.Units) bool {
	w.idle++
	sizes := [3]float64{r.units.X, r.units.Y, max(r.GapScale, scaling.LeastUnit*r.units.X*r.units.Y)}
	for i, v := range [3]float64{r.residual, r.Dual, r.complementarity} {
		v = max(v, numeric.Epsilon*sizes[i])
		if v < progress*w.lowest[i] {
			w.lowest[i], w.idle = v, 0
		}
	}
	// Growth leads to a far optimum or to a proof, until the data is lost in the iterate's rounding.
	if numeric.Epsilon*r.units.X > guess.X || numeric.Epsilon*r.units.Y > guess.Y {
		w.idle += 2
	} else if progress*r.units.X > w.highest.X || progress*r.units.Y > w.highest.Y {
		w.highest, w.idle = scaling.Units{X: max(w.highest.X, r.units.X), Y: max(w.highest.Y, r.units.Y)}, 0
	}
	return w.idle >= patience
}
