package reference

import (
	"slices"

	"github.com/goqp/goqp/ipm"
)

// program is a quadratic program over quantities: the n variables, and then the rows.
type program struct {
	n            int
	kkt          [][]number // the lower triangle of [P Aᵀ; A 0]
	q            []number   // n
	lower, upper []number   // for each quantity, and infinite where there is no limit
}

// newProgram converts a problem that leaves nothing implicit.
func newProgram(a *arithmetic, p *ipm.Problem) *program {
	n := len(p.Q)
	c := &program{
		n: n, q: a.vector(p.Q),
		lower: a.vector(slices.Concat(p.XLower, p.Lower)),
		upper: a.vector(slices.Concat(p.XUpper, p.Upper)),
	}
	for j := range n {
		c.kkt = append(c.kkt, a.vector(p.P.Row(j)[:j+1]))
	}
	for i := range p.A.Rows {
		c.kkt = append(c.kkt, append(a.vector(p.A.Row(i)), a.zeros(i+1)...))
	}
	return c
}

// withoutCost returns the program that asks only for a feasible point.
func (p *program) withoutCost(a *arithmetic) *program {
	c := *p
	c.q, c.kkt = a.zeros(p.n), slices.Clone(p.kkt)
	for j := range p.n {
		c.kkt[j] = a.zeros(j + 1)
	}
	return &c
}

// side names a limit by the sign of a multiplier that presses on it.
type side int

const (
	lowerSide side = -1
	neither   side = 0
	upperSide side = 1
)

var bothSides = [...]side{lowerSide, upperSide}

func (p *program) limit(k int, s side) number {
	if s == lowerSide {
		return p.lower[k]
	}
	return p.upper[k]
}

func (p *program) fixed(k int) bool { return p.lower[k].Cmp(p.upper[k]) == 0 }
func (p *program) free(k int) bool  { return p.lower[k].IsInf() && p.upper[k].IsInf() }

// someSide returns a side on which quantity k has a limit, if there is one.
func (p *program) someSide(k int) side {
	for _, s := range bothSides {
		if !p.limit(k, s).IsInf() {
			return s
		}
	}
	return neither
}

// symmetricAt returns an entry of a symmetric matrix that is stored as its lower triangle.
func symmetricAt(triangle [][]number, i, j int) number { return triangle[max(i, j)][min(i, j)] }
