package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/scaling"
)

// A watch notices when a run has stopped getting anywhere.
type watch struct {
	wary    bool       // whether a jam ends the run
	short   int        // the short steps in a row
	idle    int        // the iterations since any progress
	lowest  [3]float64 // of the primal residual, the dual residual and sᵀλ
	highest scaling.Units
}

const (
	// jamSteps steps in a row, each below shortStep, are a jam: a healthy run recovers sooner.
	shortStep, jamSteps = 0.05, 4

	// progress is the factor by which a residual must fall, or the iterate grow, to count.
	progress = 0.8

	// patience is the number of iterations without progress that ends a run.
	patience = 10
)

func (w *watch) reset(wary bool) {
	*w = watch{wary: wary, lowest: [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}}
}

func (w *watch) lowestDual() float64 { return w.lowest[1] }

// judge takes note of an iterate, and returns jammed, stalled or running.
func (w *watch) judge(r *iterate, guess scaling.Units) ending {
	w.short++
	if r.steps == 0 || r.alpha > shortStep || r.distance < near {
		w.short = 0
	}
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
	switch {
	case w.wary && w.short >= jamSteps:
		return jammed
	case w.idle >= patience:
		return stalled
	}
	return running
}
