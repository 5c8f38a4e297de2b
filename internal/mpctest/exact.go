package mpctest

import (
	"cmp"
	"math"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// StageAt returns what holds at stage k < N, with every matrix and reference written out.
func StageAt(p *mpc.Problem, k int) mpc.Stage {
	var own mpc.Stage
	if len(p.Stages) > 0 {
		own = p.Stages[k]
	}
	b := matrixOr(own.B, p.B, 0, 0)
	nx, nu, ny := b.Rows, b.Cols, cmp.Or(own.C.Rows, p.C.Rows, own.D.Rows, p.D.Rows)
	return mpc.Stage{
		A: matrixOr(own.A, p.A, nx, nx), B: b, Offset: vectorOr(own.Offset, p.Offset, nx, 0),
		Q: matrixOr(own.Q, p.Q, nx, nx), R: matrixOr(own.R, p.R, nu, nu),
		S: matrixOr(own.S, p.S, nx, nu), RRate: matrixOr(own.RRate, p.RRate, nu, nu),
		XRef: vectorOr(own.XRef, p.XRef, nx, 0), URef: vectorOr(own.URef, p.URef, nu, 0),
		C: matrixOr(own.C, p.C, ny, nx), D: matrixOr(own.D, p.D, ny, nu),
		State: limitsOr(own.State, p.State, nx), Input: limitsOr(own.Input, p.Input, nu),
		Rate: limitsOr(own.Rate, p.Rate, nu), Output: limitsOr(own.Output, p.Output, ny),
	}
}

func matrixOr(a, b mat.Dense, rows, cols int) mat.Dense {
	if a.Rows > 0 {
		return a
	}
	if b.Rows > 0 {
		return b
	}
	return mat.New(rows, cols, nil)
}

func vectorOr(a, b []float64, n int, missing float64) []float64 {
	if len(a) > 0 {
		return a
	}
	if len(b) > 0 {
		return b
	}
	v := make([]float64, n)
	for i := range v {
		v[i] = missing
	}
	return v
}

func limitsOr(a, b mpc.Limits, n int) mpc.Limits {
	return mpc.Limits{
		Lower: vectorOr(a.Lower, b.Lower, n, math.Inf(-1)), Upper: vectorOr(a.Upper, b.Upper, n, math.Inf(1)),
		Linear: vectorOr(a.Linear, b.Linear, n, 0), Quadratic: vectorOr(a.Quadratic, b.Quadratic, n, 0),
	}
}

// A Program is the problem of one tick, with a row for each limit and for each equation.
// Its variables are u₋₁, x₀, u₀, x₁, …, x_N.
type Program struct {
	ipm.Problem
	Rows   map[mpc.Limit]int // by Stage, Kind and Index
	nx, nu int
}

// NewProgram states the problem from the state x and the last input.
func NewProgram(p *mpc.Problem, x, lastInput []float64) *Program {
	nx, nu := len(x), len(lastInput)
	n := (p.Horizon + 1) * (nx + nu)
	g := &Program{nx: nx, nu: nu, Rows: map[mpc.Limit]int{}}
	g.P, g.Q, g.A = mat.New(n, n, nil), make([]float64, n), mat.New(0, n, nil)
	g.XLower, g.XUpper = vectorOr(nil, nil, n, math.Inf(-1)), vectorOr(nil, nil, n, math.Inf(1))
	for _, bounds := range [][]float64{g.XLower, g.XUpper} {
		copy(bounds, lastInput)
		copy(bounds[nu:], x)
	}
	var s mpc.Stage
	for k := range p.Horizon {
		s = StageAt(p, k)
		x, u, last := g.X(k), g.U(k), g.U(k-1)
		g.weigh(x, x, 1, s.Q, s.XRef)
		g.weigh(u, u, 1, s.R, s.URef)
		g.weigh(x, u, 1, s.S, s.URef)
		g.weigh(u, x, 1, transposed(s.S), s.XRef)
		for _, term := range [][3]int{{u, u, 1}, {last, last, 1}, {u, last, -1}, {last, u, -1}} {
			g.weigh(term[0], term[1], float64(term[2]), s.RRate, make([]float64, nu))
		}
		for i := range nx {
			row := g.addRow(-s.Offset[i], -s.Offset[i])
			copy(row[x:], s.A.Row(i))
			copy(row[u:], s.B.Row(i))
			row[g.X(k+1)+i] = -1
			if k > 0 {
				g.limit(k, mpc.State, i, s.State)[x+i] = 1
			}
		}
		for i := range nu {
			g.limit(k, mpc.Input, i, s.Input)[u+i] = 1
			row := g.limit(k, mpc.Rate, i, s.Rate)
			row[u+i], row[last+i] = 1, -1
		}
		for i := range s.C.Rows {
			if k > 0 || !isZero(s.D.Row(i)) {
				row := g.limit(k, mpc.Output, i, s.Output)
				copy(row[x:], s.C.Row(i))
				copy(row[u:], s.D.Row(i))
			}
		}
	}
	g.addTerminal(p.Horizon, &p.Terminal, &s)
	return g
}

func (g *Program) addTerminal(k int, t *mpc.Terminal, last *mpc.Stage) {
	x := g.X(k)
	g.weigh(x, x, 1, matrixOr(t.Q, last.Q, 0, 0), vectorOr(t.XRef, last.XRef, 0, 0))
	for i := range g.nx {
		g.limit(k, mpc.State, i, limitsOr(t.State, last.State, g.nx))[x+i] = 1
	}
	for i := range t.C.Rows {
		copy(g.limit(k, mpc.Output, i, limitsOr(t.Output, mpc.Limits{}, t.C.Rows))[x:], t.C.Row(i))
	}
	for i := 0; i < last.C.Rows && t.C.Rows == 0; i++ {
		if isZero(last.D.Row(i)) {
			copy(g.limit(k, mpc.Output, i, limitsOr(t.Output, last.Output, last.C.Rows))[x:], last.C.Row(i))
		}
	}
}

// X returns the first variable of xₖ.
func (g *Program) X(k int) int { return g.U(k-1) + g.nu }

// U returns the first variable of uₖ.
func (g *Program) U(k int) int { return (k + 1) * (g.nx + g.nu) }

// weigh adds a block to P, whose columns' variables count from the reference.
func (g *Program) weigh(row, col int, sign float64, weight mat.Dense, reference []float64) {
	for i := range weight.Rows {
		for j, w := range weight.Row(i) {
			g.P.Row(row + i)[col+j] += sign * w
			g.Q[row+i] -= sign * w * reference[j]
		}
	}
}

func (g *Program) addRow(lower, upper float64) []float64 {
	g.A.Rows, g.A.Data = g.A.Rows+1, append(g.A.Data, make([]float64, g.A.Cols)...)
	g.Lower, g.Upper = append(g.Lower, lower), append(g.Upper, upper)
	return g.A.Row(g.A.Rows - 1)
}

// limit returns the row to fill in. Where there is no limit, that is no row of A.
func (g *Program) limit(stage int, kind mpc.Kind, i int, l mpc.Limits) []float64 {
	if math.IsInf(l.Lower[i], -1) && math.IsInf(l.Upper[i], 1) {
		return make([]float64, g.A.Cols)
	}
	g.Rows[mpc.Limit{Stage: stage, Kind: kind, Index: i}] = g.A.Rows
	if l.Linear[i] > 0 || l.Quadratic[i] > 0 {
		g.Soft = append(g.Soft, ipm.SoftLimit{Index: g.A.Rows, Linear: l.Linear[i], Quadratic: l.Quadratic[i]})
	}
	return g.addRow(l.Lower[i], l.Upper[i])
}

// Exact solves the program in arbitrary precision.
func (g *Program) Exact() (*reference.Solution, error) {
	return reference.Solve(qptest.WithSlacks(&g.Problem))
}

// KeepOnly lifts every limit but the listed ones.
func (g *Program) KeepOnly(limits []mpc.Limit) {
	kept := map[mpc.Limit]bool{}
	for _, l := range limits {
		l.Amount = 0
		kept[l] = true
	}
	for l, row := range g.Rows {
		if l.Side = ipm.Below; !kept[l] {
			g.Lower[row] = math.Inf(-1)
		}
		if l.Side = ipm.Above; !kept[l] {
			g.Upper[row] = math.Inf(1)
		}
	}
}

func isZero(v []float64) bool {
	for _, x := range v {
		if x != 0 {
			return false
		}
	}
	return true
}

func transposed(a mat.Dense) mat.Dense {
	t := mat.New(a.Cols, a.Rows, nil)
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			t.Set(j, i, v)
		}
	}
	return t
}
