package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A monitor shows the solve to the caller's observer.
type monitor struct {
	settings *Settings
	deadline *deadline.Deadline
	scaling  *scaling.Scaling
	verifier *verify.Verifier
	shown    Progress // the last iterate, or the start
	asked    bool     // in this call

	point program.Point // the iterate in the caller's units
}

func (o *monitor) carveScratch(room *arena.Arena) {
	o.point.Carve(o.scaling.Given.N, o.scaling.Given.M, room)
}

// open measures the point that a call starts from, which is what the observer sees until the first iteration.
func (o *monitor) open(h *hint, work *program.Point) {
	o.asked = false
	if o.settings.Observer == nil {
		return
	}
	work.Clear()
	if h.valid {
		work.Set(&h.point)
	}
	o.scaling.Given.Clamp(work.X)
	o.shown = Progress{Iteration: 1, Measures: Measures(o.verifier.Measure(work, false)), Interim: true}
}

// GoOn asks the observer. The deadline calls it.
func (o *monitor) GoOn() bool {
	goOn := o.settings.Observer(o.shown)
	o.asked, o.shown.Interim = true, true
	return goOn
}

// observe shows a new iterate to the observer.
func (o *monitor) observe(it *iteration) {
	if o.settings.Observer != nil && it.steps > 0 {
		o.scaling.Unscale(&o.point, &it.point)
		o.shown = Progress{Iteration: it.count, Measures: Measures(o.verifier.Measure(&o.point, false)), Step: it.alpha}
		o.deadline.Ask()
	}
}

// observeEnd shows the result of a solve that took no iteration of the predictor-corrector.
func (o *monitor) observeEnd(r *Result) {
	if o.settings.Observer != nil && (!o.asked || r.Method == ActiveSet && r.Iterations > 0) {
		o.shown = Progress{Iteration: 1, Measures: r.Measures, Step: 1, Interim: r.Iterations == 0}
		o.deadline.Ask()
	}
}
