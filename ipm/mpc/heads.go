package mpc

import (
	"slices"

	"github.com/goqp/goqp/ipm"
)

// A head is the problem with the limits of the first stages, and its solver.
type head struct {
	stages     int
	iterations int // at the most
	problem    ipm.Problem
	solver     *ipm.Solver
	version    int // of the matrices that the solver has factors for
}

const (
	// Each head has two thirds of the stages of the next. So together they take less than twice the memory of
	// the longest, and none is much longer than a tick needs.
	shorter, longer = 2, 3

	// fewVariables cost so little that a shorter head would save nothing.
	fewVariables = 8

	floatBytes = 8
)

// allocate makes the heads that fit in so many bytes. In the form Auto it leaves out those that are not clearly faster than the sparse form.
func (c *condensed) allocate(r *regulator, form Form, bytes int64) error {
	c.list(r)
	c.cutoff.allocate()
	c.free = make([]float64, r.limitsEnd())
	lengths := c.headLengths()
	longest := 0
	for i, stages := range lengths {
		m, n := c.corner(stages)
		solver, err := ipm.WorkspaceBytes(n, m)
		bytes -= solver
		shared := floatBytes * int64(n) * int64(n+m+2*(r.nx+r.nu)) // P, G and the window, if this head is the longest
		if err != nil || bytes < shared || form == Auto && condensedCost(n, m) > affordable(&c.layout) {
			lengths = lengths[:i]
			break
		}
		longest = stages
	}
	c.response.allocate(longest)
	rows, cols := c.corner(longest)
	c.lower, c.upper, c.start = make([]float64, rows), make([]float64, rows), make([]float64, rows)
	c.soft = make([]ipm.SoftLimit, 0, rows)
	unit := identity(cols)
	for _, stages := range lengths {
		m, n := c.corner(stages)
		solver, err := ipm.NewSolver(n, m, ipm.DefaultSettings())
		if err != nil {
			return err
		}
		problem := ipm.Problem{P: unit.View(0, 0, n, n), A: c.g.View(0, 0, m, n), Lower: c.lower[:m], Upper: c.upper[:m]}
		c.heads = append(c.heads, head{stages: stages, iterations: iterationsFor(form, n, m, &c.layout), problem: problem, solver: solver})
	}
	c.prepare()
	return nil
}

// headLengths returns the stages of each head, from the shortest to the whole horizon.
func (c *condensed) headLengths() (lengths []int) {
	for stages := c.horizon + 1; c.rows[stages] > 0; stages = stages * shorter / longer {
		lengths = append(lengths, stages)
		if stages*c.nu <= fewVariables {
			break
		}
	}
	slices.Reverse(lengths)
	return lengths
}

// prepare has each solver take its factors, so that no tick pays for them unless the matrices change.
func (c *condensed) prepare() {
	for i := 0; i < len(c.heads) && c.update(); i++ {
		h := &c.heads[i]
		c.fill(h.stages)
		if _, err := h.solver.Solve(&ipm.Problem{P: h.problem.P, A: h.problem.A}); err == nil {
			h.version = c.model.version.matrices
		}
	}
}
