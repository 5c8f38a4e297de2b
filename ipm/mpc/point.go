package mpc

import "github.com/goqp/goqp/ipm"

// A point is the outcome of a solve in either form, with the places of the layout.
type point struct {
	status    ipm.Status
	values    []float64
	y         []float64 // the multipliers, or the proof of a conflict
	violation []float64 // of the soft limits
	reach     int       // the stages up to the last limit with a multiplier
}

func (pt *point) allocate(l *layout) {
	pt.values, pt.y, pt.violation = make([]float64, l.size()), make([]float64, l.size()), make([]float64, l.size())
}

// clear makes the point an optimum with no active limit, whose values are yet to be set.
func (pt *point) clear() {
	clear(pt.y)
	clear(pt.violation)
	pt.status, pt.reach = ipm.Optimal, 0
}

// isInterruption reports whether a solve was cut short, so that the next can go on with it.
func isInterruption(s ipm.Status) bool {
	return s == ipm.TimeLimit || s == ipm.IterationLimit || s == ipm.Stopped
}

// hasValues reports whether the solve ended with a point, and not with a proof that there is no optimum.
func (pt *point) hasValues() bool {
	return pt.status != ipm.Infeasible && pt.status != ipm.Unbounded && pt.status != ipm.Nonconvex
}
