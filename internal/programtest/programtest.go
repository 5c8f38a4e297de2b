// Package programtest states small programs for the tests of the solver's inner packages.
package programtest

import (
	"math"
	"slices"
	"testing"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
	"github.com/goqp/goqp/mat"
)

// Inf is a missing limit.
var Inf = math.Inf(1)

// Room returns an arena with room for any small test.
func Room() *arena.Arena {
	room := arena.New(arena.Size{Floats: 1 << 19, Ints: 1 << 18})
	return &room
}

// Rows returns a whole matrix.
func Rows(rows ...[]float64) program.Matrix {
	if len(rows) == 0 {
		return program.Matrix{}
	}
	return program.Whole(mat.New(len(rows), len(rows[0]), slices.Concat(rows...)))
}

// Identity returns that of order n, whole.
func Identity(n int) program.Matrix {
	p := mat.New(n, n, nil)
	for j := range n {
		p.Set(j, j, 1)
	}
	return program.Whole(p)
}

// Projection finds the point of x₀ + x₁ ≤ 2 that is nearest to (3, 1).
func Projection() *program.Program {
	return &program.Program{
		N: 2, M: 1, P: Rows([]float64{1, 0}, []float64{0, 1}), A: Rows([]float64{1, 1}), Q: []float64{-3, -1},
		Lower: []float64{-Inf, -Inf, -Inf}, Upper: []float64{2, Inf, Inf},
	}
}

// ProjectionOptimum is the optimum of Projection.
func ProjectionOptimum() *program.Point {
	return &program.Point{X: []float64{2, 0}, Y: []float64{1, 0, 0}}
}

// Table balances the table [3 2; 3 2] to the row totals (3, 7) and the column totals (4, 6), by least squares.
// Any three totals give the fourth, so (1, 1, −1, −1) may be added to the multipliers.
func Table() *program.Program {
	return &program.Program{
		N: 4, M: 4, P: Identity(4), Q: []float64{-3, -2, -3, -2}, Equalities: 4,
		A:     Rows([]float64{1, 1, 0, 0}, []float64{0, 0, 1, 1}, []float64{1, 0, 1, 0}, []float64{0, 1, 0, 1}),
		Lower: []float64{3, 7, 4, 6, 0, 0, 0, 0}, Upper: []float64{3, 7, 4, 6, Inf, Inf, Inf, Inf},
	}
}

// TableOptimum is the optimum of Table, with its least multipliers.
func TableOptimum() *program.Point {
	return &program.Point{X: []float64{1, 2, 3, 4}, Y: []float64{1, -1, 1, -1, 0, 0, 0, 0}}
}

// Defaults are the default tolerances.
var Defaults = verify.Tolerances{Abs: verify.DefaultTolerance, Rel: verify.DefaultTolerance}

// Parts are those of a solver that share one program.
type Parts struct {
	Scaling  *scaling.Scaling
	System   *kkt.System
	Verifier *verify.Verifier
}

// Prepare scales g, and has a verifier with the default tolerances judge its convexity.
func Prepare(g *program.Program, room *arena.Arena) Parts {
	c, v := Scaled(g, room), new(verify.Verifier)
	system := System(&c.Scaled, room)
	v.Carve(c, system, room)
	v.CarveScratch(room)
	v.Reset(Defaults, 0)
	v.Convexity.Classify()
	return Parts{c, system, v}
}

// Verifier returns a verifier of g with the default tolerances, which has no scaled program.
func Verifier(g *program.Program, room *arena.Arena) *verify.Verifier {
	v := new(verify.Verifier)
	v.Carve(&scaling.Scaling{Given: g}, nil, room)
	v.CarveScratch(room)
	v.Reset(Defaults, 0)
	return v
}

// Scaled balances g, with its matrices whole.
func Scaled(g *program.Program, room *arena.Arena) *scaling.Scaling {
	c := new(scaling.Scaling)
	c.Carve(g, room)
	c.CarveScratch(room)
	c.Scaled.P, c.Scaled.A = program.Whole(room.Matrix(g.P.Rows, g.N)), program.Whole(room.Matrix(g.M, g.N))
	c.Balance()
	c.ScaleVectors()
	return c
}

// System returns the analyzed Newton system of g.
func System(g *program.Program, room *arena.Arena) *kkt.System {
	system := new(kkt.System)
	system.Carve(g.N, g.M, new(deadline.Deadline), room)
	system.CarveDense(room)
	system.Analyze(g, room, kkt.Iterating)
	return system
}

// A Refusal is an observer that ends a solve as soon as it is asked.
type Refusal struct{}

// GoOn reports false.
func (Refusal) GoOn() bool { return false }

// WantClose fails the test unless each entry is within tolerance of the wanted one, relatively where that is above 1.
func WantClose(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s is %v, want %v", name, got, want)
		}
	}
}
