package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// A monitor holds the iteration to the caller's limits, and shows it to the observer.
type monitor struct {
	settings *Settings
	deadline *deadline.Deadline
	scaling  *scaling.Scaling
	verifier *verify.Verifier

	// The iterate in the caller's units.
	point    program.Point
	products program.Products
}

func (o *monitor) carveScratch(room *arena.Arena) {
	n, m := o.scaling.Given.N, o.scaling.Given.M
	o.point.Carve(n, m, room)
	o.products.Carve(n, m, room)
}

// measure returns the residuals of the iterate on the caller's problem, from the scaled products.
func (o *monitor) measure(it *iteration) program.Residuals {
	given := o.scaling.Given
	o.scaling.Unscale(&o.point, &it.point)
	o.scaling.UnscaleProducts(&o.products, &it.products, o.point.X)
	return o.products.Residuals(given, &o.point)
}

// observe shows a new iterate to the observer.
func (o *monitor) observe(it *iteration) {
	if o.settings.Observer == nil || it.steps == 0 || it.count == 0 {
		return
	}
	o.scaling.Unscale(&o.point, &it.point)
	goOn := o.settings.Observer(Progress{Iteration: it.count, Measures: Measures(o.verifier.Measure(&o.point, false)), Step: it.alpha})
	if !goOn {
		o.deadline.Stop()
	}
}

// limitReached returns the limit that ends the solve after so many iterations, or running.
func (o *monitor) limitReached(iterations int) ending {
	switch {
	case o.deadline.Stopped():
		return stopped
	case iterations >= o.settings.MaxIterations:
		return outOfIterations
	case o.deadline.Passed():
		return outOfTime
	}
	return running
}
