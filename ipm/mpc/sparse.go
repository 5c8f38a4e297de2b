package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// The sparse form has the path from z₀ on as its variables, of which z₀ is fixed by its bounds.
// Its rows are the rest of the layout. Each block is stored whole, so that any entry may change.
type sparse struct {
	*model
	problem ipm.SparseProblem
	solver  *ipm.SparseSolver
	version struct{ matrices, vectors, limits int }
	slope   []float64 // a path, whose tail is the problem's Q
	work    []float64

	lastY  []float64 // the multipliers of the limits at the last optimum in this form
	drifts bool      // the shift foretold them far better than the optimum before did
}

// allocate returns the bytes that the solver takes.
func (s *sparse) allocate(m *model, settings ipm.Settings) (bytes int64, err error) {
	first, end := m.z(0), m.pathEnd()
	n, rows := end-first, m.size()-end
	s.model, s.slope, s.work = m, make([]float64, end), make([]float64, 2*m.ns())
	s.lastY = make([]float64, m.limitsEnd()-m.u(0))
	s.problem = ipm.SparseProblem{
		P: mat.Sparse{Rows: n, Cols: n}, Q: s.slope[first:], A: mat.Sparse{Rows: rows, Cols: n},
		Lower: m.lower[end:], Upper: m.upper[end:], XLower: m.lower[first:end], XUpper: m.upper[first:end],
		Soft: make([]ipm.SoftLimit, 0, m.limitsEnd()-end), XSoft: make([]ipm.SoftLimit, 0, n),
	}
	s.update()
	if s.solver, err = ipm.NewSparseSolver(&s.problem, settings); err != nil {
		return 0, err
	}
	return ipm.SparseWorkspaceBytes(&s.problem)
}

// update brings the problem up to date with the model. Only its first call allocates.
func (s *sparse) update() {
	now := s.model.version
	if s.version.matrices != now.matrices {
		s.writeCost()
		s.writeRows()
	}
	if s.version.matrices != now.matrices || s.version.vectors != now.vectors {
		s.writeSlope()
	}
	if s.version.limits != now.limits {
		s.listSoftLimits()
	}
	s.version = now
}

// isCurrent reports whether the solver has seen the model's matrices.
func (s *sparse) isCurrent() bool { return s.version.matrices == s.model.version.matrices }

// A rowWriter fills a matrix from its first row, in the memory that it has.
type rowWriter struct {
	*mat.Sparse
	first int // the place of column 0
}

func rewrite(a *mat.Sparse, first int) rowWriter {
	a.RowStart, a.ColIndex, a.Data = append(a.RowStart[:0], 0), a.ColIndex[:0], a.Data[:0]
	return rowWriter{a, first}
}

// add stores scale times the values from a place on, and returns them.
func (w rowWriter) add(place int, scale float64, values ...float64) []float64 {
	for j, v := range values {
		w.ColIndex, w.Data = append(w.ColIndex, int32(place-w.first+j)), append(w.Data, scale*v)
	}
	return w.Data[len(w.Data)-len(values):]
}

func (w rowWriter) endRow() { w.RowStart = append(w.RowStart, int32(len(w.Data))) }

// writeCost sums the weights of the stages, which overlap in u if Δu matters.
func (s *sparse) writeCost() {
	w, x, u := rewrite(&s.problem.P, s.z(0)), s.memory, s.nz()
	for i := range s.memory {
		row := s.stages[0].weight.Row(i)
		w.add(s.u(-1), 1, row[:x]...)
		w.add(s.u(0), 1, row[u:]...)
		w.endRow()
	}
	for k := range s.stages {
		weight := s.stages[k].weight
		for i := range s.nx {
			w.add(s.x(k), 1, weight.Row(x + i)[x:u]...)
			if s.cross && k < s.horizon {
				w.add(s.u(k), 1, weight.Row(x + i)[u:]...)
			}
			w.endRow()
		}
		for i := 0; i < s.nu && k < s.horizon; i++ {
			row := weight.Row(u + i)
			w.add(s.u(k-1), 1, row[:x]...)
			if s.cross {
				w.add(s.x(k), 1, row[x:u]...)
			}
			own := w.add(s.u(k), 1, row[u:]...)
			if s.memory > 0 && k+1 < s.horizon {
				next := s.stages[k+1].weight.Row(i)
				asm.Axpy(1, next[:x], own)
				w.add(s.u(k+1), 1, next[u:]...)
			}
			w.endRow()
		}
	}
}

func (s *sparse) writeRows() {
	w := rewrite(&s.problem.A, s.z(0))
	for k := range s.horizon {
		for i := range s.memory {
			w.add(s.u(k-1)+i, -1, 1)
			w.add(s.u(k)+i, 1, 1)
			w.endRow()
		}
	}
	for k := range s.stages {
		outputs, width := s.stages[k].outputs, min(s.x(k+1), s.pathEnd())-s.x(k)
		for i := range outputs.Rows {
			w.add(s.x(k), 1, outputs.Row(i)[:width]...)
			w.endRow()
		}
	}
	for k := range s.horizon {
		for i := range s.nx {
			w.add(s.x(k), -1, s.stages[k].plant.Row(i)...)
			w.add(s.x(k+1)+i, 1, 1)
			w.endRow()
		}
	}
}

// writeSlope sets the gradient of the cost at zero: −W·reference, without the part that Δu has in that.
func (s *sparse) writeSlope() {
	clear(s.slope)
	for k := range s.stages {
		width := min(s.x(k+1), s.pathEnd()) - s.z(k)
		product := s.work[:width]
		mat.MulVec(product, s.stages[k].weight.View(0, 0, width, width), s.reference[s.z(k):][:width])
		asm.Axpy(-1, product, s.slope[s.z(k):][:width])
		if k < s.horizon {
			ofRate := s.work[:s.memory]
			s.rateSlope(ofRate, s.work[s.nu:], k)
			asm.Axpy(1, ofRate, s.slope[s.u(k):][:s.memory])
			asm.Axpy(-1, ofRate, s.slope[s.u(k-1):][:s.memory])
		}
	}
}

func (s *sparse) listSoftLimits() {
	p := &s.problem
	p.Soft, p.XSoft = p.Soft[:0], p.XSoft[:0]
	for place := s.u(0); place < s.pathEnd(); place++ {
		p.XSoft = s.appendSoft(p.XSoft, place, place-s.z(0))
	}
	for place := s.pathEnd(); place < s.limitsEnd(); place++ {
		p.Soft = s.appendSoft(p.Soft, place, place-s.pathEnd())
	}
}

// solve puts the outcome in the point, which may be the guess. The error is for a problem that the solver refuses.
//
// Resolve starts from the last optimum as it is, and keeps the scaling, the factors and any interrupted work.
// SolveFrom takes the shifted one and keeps nothing, which pays only while the active limits drift with the horizon.
func (s *sparse) solve(pt, guess *point, wasLast bool, b *budget) error {
	resolves := wasLast && s.isCurrent() && (!s.drifts || isInterruption(guess.status))
	s.update()
	if err := s.solver.SetSettings(b.left()); err != nil {
		return err
	}
	first, end := s.z(0), s.pathEnd()
	var result *ipm.Result
	var err error
	switch {
	case resolves:
		result, err = s.solver.Resolve(&s.problem)
	case guess.status == 0:
		result, err = s.solver.Solve(&s.problem)
	default:
		result, err = s.solver.SolveFrom(&s.problem, ipm.Start{X: guess.values[first:end], Y: guess.y[end:], Z: guess.y[first:end]})
	}
	if result == nil {
		return err
	}
	b.spend(result)
	pt.status = result.Status
	copy(pt.values[first:], result.X)
	copy(pt.values, s.lower[:s.u(0)])
	copy(pt.y[first:], result.Z)
	copy(pt.y[end:], result.Y)
	copy(pt.violation[first:], result.XViolation)
	copy(pt.violation[end:], result.Violation)
	pt.reach = s.reach(pt.y)
	if pt.status == ipm.Optimal {
		now := pt.y[s.u(0):s.limitsEnd()]
		s.drifts = wasLast && guess != pt && driftGain*(differences(now, guess.y[s.u(0):])+1) < differences(now, s.lastY)
		copy(s.lastY, now)
	}
	return nil
}

// driftGain is how many times better the shift must have foretold the active limits to be worth the loss of the factors.
const driftGain = 2

// differences counts the limits that are active in only one of two sets of multipliers, or at different sides.
func differences(a, b []float64) (count int) {
	for i, y := range a {
		if (y > 0) != (b[i] > 0) || (y < 0) != (b[i] < 0) {
			count++
		}
	}
	return count
}

// reach returns the stages up to the last limit with a multiplier.
func (s *sparse) reach(y []float64) int {
	for k := s.horizon; k >= 0; k-- {
		for kind := range kinds {
			if first, count := s.span(k, kind); asm.MaxAbs(y[first:][:count]) > 0 {
				return k + 1
			}
		}
	}
	return 0
}
