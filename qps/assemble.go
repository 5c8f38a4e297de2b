package qps

import "github.com/goqp/goqp/mat"

// assembleDense builds the model of a file that has been accepted, or passes on why it was not.
// Nothing before it takes memory for an entry that the file leaves out.
func assembleDense(r *reader, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	n, m := len(r.columns), len(r.model.RowNames)
	var p, a mat.Dense
	if m > 0 {
		a = mat.New(m, n, nil)
		r.eachOfA(a.Set)
	}
	if r.quadratic.hasEntries {
		p = mat.New(n, n, nil)
		r.eachOfP(p.Set)
	}
	return r.withoutMatrices().withDense(p, a), nil
}

// assembleSparse is assembleDense for sparse storage.
func assembleSparse(r *reader, err error) (*SparseModel, error) {
	if err != nil {
		return nil, err
	}
	n, m := len(r.columns), len(r.model.RowNames)
	model := r.withoutMatrices()
	if m > 0 {
		model.Problem.A = gather(m, n, r.eachOfA)
	}
	if r.quadratic.hasEntries {
		// The file's entries are in any order, and each transposition sorts one index.
		unsorted := gather(n, n, walk(r.eachOfP).transposed())
		model.Problem.P = gather(n, n, stored(unsorted).transposed())
	}
	return model, nil
}

// withoutMatrices returns all of the model but P and A.
func (r *reader) withoutMatrices() *SparseModel {
	model := r.model // a copy, so that the reader's tables can be collected
	model.Warnings = r.warnings.list()
	p, n := &model.Problem, len(r.columns)
	model.ColumnNames, p.Q = make([]string, n), make([]float64, n)
	for j := range r.columns {
		c := &r.columns[j]
		model.ColumnNames[j] = c.name
		if cost := c.coefficients.find(r.objective); cost != nil {
			p.Q[j] = model.minimized(*cost)
		}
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
			if r.entry(p.index, i) != nil {
				continue
			}
			if !mirrored {
				v = 0 // what QMATRIX leaves out, stored so that the pattern is symmetric
			}
			visit(p.index, i, v)
		}
	}
}
