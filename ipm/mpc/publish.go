package mpc

import (
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// publish fills in the plan.
func (c *Controller) publish() {
	m, pt, plan := &c.model, &c.now, &c.plan
	copy(c.path, pt.values)
	plan.Input = c.path[m.u(0):m.x(1):m.x(1)]
	plan.X = mat.Dense{Rows: m.horizon + 1, Cols: m.nx, Data: c.path[m.x(0):], Stride: m.nx + m.nu}
	plan.U = mat.Dense{Rows: m.horizon, Cols: m.nu, Data: c.path[m.u(0):], Stride: m.nx + m.nu}
	plan.Form, plan.Iterations, plan.Violations, plan.Conflict = c.answered, c.budget.iterations, nil, nil
	switch pt.status {
	case ipm.Optimal:
		plan.Violations = c.list(pt.violation)
	case ipm.Infeasible:
		plan.Conflict = c.list(pt.y)
		margin, _ := m.margin(pt.y)
		for i := range plan.Conflict {
			plan.Conflict[i].Amount = margin / plan.Conflict[i].Amount
		}
	}
}

// list returns the limits at which v is not zero, with its sign as their side.
func (c *Controller) list(v []float64) []Limit {
	list := c.limits
	for k := range min(c.now.reach, c.model.horizon+1) {
		for kind := range kinds {
			first, count := c.model.span(k, kind)
			for i, amount := range v[first:][:count] {
				if amount > 0 {
					list = append(list, Limit{Stage: k, Kind: kind, Index: i, Side: ipm.Above, Amount: amount})
				} else if amount < 0 {
					list = append(list, Limit{Stage: k, Kind: kind, Index: i, Side: ipm.Below, Amount: math.Abs(amount)})
				}
			}
		}
	}
	return list
}
