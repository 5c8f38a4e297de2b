// Package ldltest generates sparse quasi-definite systems, and checks orderings and factorizations
// of them against dense arithmetic. Only tests import it.
package ldltest

import (
	"math"
	"math/rand"
	"slices"

	"github.com/goqp/goqp/mat"
)

// A System is the matrix [P + diag(Dx), Aᵀ; A, −diag(Dy)].
type System struct {
	P, A   mat.Sparse
	Dx, Dy []float64
}

// Nodes returns the order of the matrix.
func (s System) Nodes() int { return len(s.Dx) + len(s.Dy) }

// Each calls visit on every stored entry of the matrix, in both triangles. Repeats are to be summed.
func (s System) Each(visit func(i, j int, v float64)) {
	n := len(s.Dx)
	for i := range s.P.Rows {
		columns, values := s.P.Row(i)
		for k, j := range columns {
			visit(i, int(j), values[k])
		}
	}
	for j, d := range s.Dx {
		visit(j, j, d)
	}
	for i, d := range s.Dy {
		visit(n+i, n+i, -d)
		columns, values := s.A.Row(i)
		for k, j := range columns {
			visit(n+i, int(j), values[k])
			visit(int(j), n+i, values[k])
		}
	}
}

// A Sketch collects the pattern of a System, and gives it random values that leave it well-conditioned.
type Sketch struct {
	n, m          int
	variable, row []int // where each index goes
	p, a          *mat.Builder
	rng           *rand.Rand
}

// NewSketch starts a system of n variables and m rows, which it numbers at random if asked to shuffle.
func NewSketch(n, m int, shuffle bool, rng *rand.Rand) *Sketch {
	s := &Sketch{n: n, m: m, variable: rng.Perm(n), row: rng.Perm(m), p: mat.NewBuilder(n, n), a: mat.NewBuilder(m, n), rng: rng}
	if !shuffle {
		slices.Sort(s.variable)
		slices.Sort(s.row)
	}
	return s
}

// Couple gives P an entry (i, j), and what keeps it semidefinite on the diagonal.
func (s *Sketch) Couple(i, j int) {
	i, j = s.variable[i], s.variable[j]
	v := s.rng.Float64() + 0.1
	s.p.Add(i, i, v)
	if i != j {
		s.p.Add(j, j, v)
		v = math.Copysign(v, s.rng.NormFloat64())
		s.p.Add(i, j, v)
		s.p.Add(j, i, v)
	}
}

// Constrain gives A an entry (i, j).
func (s *Sketch) Constrain(i, j int) { s.constrainBy(i, j, s.rng.NormFloat64()) }

func (s *Sketch) constrainBy(i, j int, v float64) { s.a.Add(s.row[i], s.variable[j], v) }

// System returns what has been sketched.
func (s *Sketch) System() System {
	p, _ := s.p.Build()
	a, _ := s.a.Build()
	if len(p.Data) == 0 {
		p = mat.Sparse{}
	}
	diagonal := func(n int) []float64 {
		d := make([]float64, n)
		for i := range d {
			d[i] = 0.5 + s.rng.Float64()
		}
		return d
	}
	return System{P: p, A: a, Dx: diagonal(s.n), Dy: diagonal(s.m)}
}

// Stages describes a problem of control.
type Stages struct {
	States, Inputs, Steps int
	Gaps                  float64 // the share of the dynamics that is missing
	DenseCost             bool    // whether P joins the states of a stage
	Limits                int     // rows over the states of each stage
	Shuffle               bool
}

// System returns a system with that pattern, whose dynamics are about stable.
func (c Stages) System(rng *rand.Rand) System {
	width, height := c.Inputs+c.States, c.States+c.Limits
	s := NewSketch(c.Steps*width, c.Steps*height, c.Shuffle, rng)
	for k := range c.Steps {
		states := k*width + c.Inputs
		for j := k * width; j < (k+1)*width; j++ {
			s.Couple(j, j)
			for other := states; c.DenseCost && other < j; other++ {
				s.Couple(j, other)
			}
		}
		for i := range c.States {
			s.constrainBy(k*height+i, states+i, -1)
			for j := max(states-width, 0); j < states; j++ {
				if rng.Float64() >= c.Gaps {
					s.constrainBy(k*height+i, j, rng.NormFloat64()/math.Sqrt(float64(width)))
				}
			}
			for limit := range c.Limits {
				s.Constrain(k*height+c.States+limit, states+i)
			}
		}
	}
	return s.System()
}

// Random returns a system of up to a few times size nodes, of one of several shapes.
func Random(size int, rng *rand.Rand) System {
	if rng.Intn(3) == 0 {
		states := 1 + rng.Intn(1+size/3)
		return Stages{
			States: states, Inputs: rng.Intn(states + 1), Steps: 2 + rng.Intn(1+size/states/2),
			Gaps:      []float64{0, 0, 0.05, 0.5}[rng.Intn(4)],
			DenseCost: rng.Intn(4) == 0, Limits: rng.Intn(4) / 3, Shuffle: rng.Intn(2) == 0,
		}.System(rng)
	}
	n, m := 1+rng.Intn(size), rng.Intn(size)
	if rng.Intn(3) == 0 {
		n, m = n+m, rng.Intn(12)
	}
	s := NewSketch(n, m, rng.Intn(2) == 0, rng)
	reach := 1 + rng.Intn(n)
	for range n * rng.Intn(3) * rng.Intn(2) {
		j := rng.Intn(n)
		s.Couple(j, (j+rng.Intn(reach))%n)
	}
	for range m * rng.Intn(5) {
		i := rng.Intn(m)
		s.Constrain(i, (i+rng.Intn(reach))%n)
	}
	for range min(m, rng.Intn(4)) {
		top, left, share := rng.Intn(m), rng.Intn(n)*rng.Intn(2), min(1, 2*rng.Float64())
		bottom, right := top+1+rng.Intn(m-top), n-rng.Intn(n-left)*rng.Intn(2)
		for i := top; i < bottom; i++ {
			for j := left; j < right; j++ {
				if rng.Float64() < share {
					s.Constrain(i, j)
				}
			}
		}
	}
	return s.System()
}

// Expander returns a random system that fills in heavily in every order. With no rows, P has about
// 9 entries in each of its own. Otherwise P is diagonal, and each row of A has 4.
func Expander(n, m int, rng *rand.Rand) System {
	const links = 4
	s := NewSketch(n, m, false, rng)
	for j := range n {
		s.Couple(j, j)
	}
	for k := range links * m {
		s.Constrain(k/links, rng.Intn(n))
	}
	for k := 0; m == 0 && k < links*n; k++ {
		s.Couple(k/links, rng.Intn(n))
	}
	return s.System()
}
