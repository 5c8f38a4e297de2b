// Package reference solves small quadratic programs in arbitrary precision, to give tests the exact
// answer for float64 data. It pivots on a dense tableau along a parametric path, as Lemke's method does,
// and shares no code or method with the solver.
package reference

import (
	"errors"
	"math/rand/v2"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

const (
	firstBits = 320  // half of them, below which a sum counts as zero, hold a product of three float64s
	lastBits  = 2560 // the precision doubles until an answer is certified, and no test has needed this much
)

// Solution is an exact answer, rounded to float64.
type Solution struct {
	// Status is Optimal, Infeasible, Unbounded or Nonconvex. Nonconvex means that P has negative
	// curvature, however slight, along a direction that the equalities and fixed variables allow.
	Status ipm.Status

	// X, Y and Z are an optimum. With the status Infeasible, Y and Z are the proof, and with
	// Unbounded, X is the ray.
	X, Y, Z []float64

	// The other fields are set only at an optimum.
	Objective float64
	Unique    bool // no other X is optimal

	// ActiveRows and ActiveBounds mark a working set whose KKT matrix is nonsingular:
	// −1 for a lower limit, +1 for an upper one, and 0 for neither.
	ActiveRows, ActiveBounds []int

	problem *ipm.Problem
	final   *tableau
}

// Solve solves a valid problem. An optimum, a proof or a ray is checked against the data
// to at least 160 bits, in each row and variable by itself.
func Solve(p *ipm.Problem) (*Solution, error) {
	p = qptest.Explicit(p)
	for bits := uint(firstBits); bits <= lastBits; bits *= 2 {
		solution := solveWith(newArithmetic(bits), p)
		if solution != nil {
			return solution, nil
		}
	}
	return nil, errors.New("reference: no answer could be certified")
}

// solveWith returns nil if the precision is too low.
func solveWith(a *arithmetic, p *ipm.Problem) *Solution {
	random := rand.New(rand.NewPCG(uint64(a.bits), 0))
	data := newProgram(a, p)
	t := newTableau(a, data)
	end := t.follow(random)
	if !(certifier{a, data, end}).holds() {
		return nil
	}
	if end.status == ipm.Unbounded {
		limitsOnly := data.withoutCost(a)
		feasibility := newTableau(a, limitsOnly).follow(random)
		if !(certifier{a, limitsOnly, feasibility}).holds() {
			return nil
		}
		if feasibility.status == ipm.Infeasible {
			end = feasibility
		}
	}

	s := &Solution{Status: end.status}
	if end.status == ipm.Nonconvex {
		return s
	}
	n := data.n
	s.X, s.Y, s.Z = roundedVector(end.values[:n]), roundedVector(end.multipliers[n:]), roundedVector(end.multipliers[:n])
	if end.status != ipm.Optimal {
		return s
	}
	unique, decided := t.unique(random)
	if !decided {
		return nil
	}
	s.Unique, s.problem, s.final = unique, p, t
	s.Objective = rounded(data.cost(a, end.values, p.Offset))
	active := make([]int, len(t.side))
	for k, side := range t.side {
		active[k] = int(side)
	}
	s.ActiveBounds, s.ActiveRows = active[:n:n], active[n:]
	return s
}

// cost returns ½xᵀPx + qᵀx + offset.
func (p *program) cost(a *arithmetic, x []number, offset float64) number {
	total, half := a.from(offset), a.from(0.5)
	for j := range p.n {
		slope := a.addProduct(p.q[j], a.mul(half, p.kkt[j][j]), x[j])
		for k := range j {
			slope = a.addProduct(slope, p.kkt[j][k], x[k])
		}
		total = a.addProduct(total, slope, x[j])
	}
	return total
}
