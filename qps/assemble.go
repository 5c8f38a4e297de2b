package qps

import "github.com/goqp/goqp/mat"

// assemble builds the model of a file that has been accepted. Nothing before it takes memory
// for an entry that the file leaves out.
func (r *reader) assemble() *Model {
	model := r.model // a copy, so that the reader's tables can be collected
	model.Warnings = r.warnings.list()
	p, n, m := &model.Problem, len(r.columns), len(model.RowNames)
	model.ColumnNames, p.Q = make([]string, n), make([]float64, n)
	for j := range r.columns {
		c := &r.columns[j]
		model.ColumnNames[j] = c.name
		if cost := c.coefficients.find(r.objective); cost != nil {
			p.Q[j] = model.minimized(*cost)
		}
	}
	if m > 0 {
		p.A = mat.New(m, n, nil)
		r.eachOfA(func(i, j int, v float64) { p.A.Data[i*n+j] = v })
	}
	if r.quadratic.hasEntries {
		p.P = mat.New(n, n, nil)
		r.eachOfP(func(i, j int, v float64) { p.P.Data[i*n+j] = v })
	}
	return &model
}

// eachOfA visits each entry of A that the file gives, once, by ascending column.
func (r *reader) eachOfA(visit func(i, j int, v float64)) {
	for j := range r.columns {
		for _, p := range r.columns[j].coefficients.list {
			if i := r.rows[p.index].place; i >= 0 {
				visit(i, j, p.value)
			}
		}
	}
}

// eachOfP visits each entry of the minimized P that the file gives or implies, once, in both triangles.
func (r *reader) eachOfP(visit func(i, j int, v float64)) {
	mirrored := !r.quadratic.listsBothTriangles()
	for i := range r.columns {
		for _, p := range r.columns[i].quadratic.list {
			v := r.model.minimized(p.value)
			visit(i, p.index, v)
			if mirrored && r.entry(p.index, i) == nil {
				visit(p.index, i, v)
			}
		}
	}
}
