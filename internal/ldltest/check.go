package ldltest

import (
	"fmt"
	"math"
	"math/rand"
	"slices"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/mat"
)

// Room returns an arena full of NaN and large integers, since no piece may be taken for cleared.
func Room(size arena.Size) *arena.Arena {
	room := arena.New(size)
	all := room
	floats, ints := all.Floats(int(size.Floats)/arena.Line*arena.Line), all.Ints(int(size.Ints))
	for i := range floats {
		floats[i] = math.NaN()
	}
	for i := range ints {
		ints[i] = math.MaxInt32 - 7
	}
	return &room
}

// Enough returns room for the factors, however they fill in.
func (s System) Enough() arena.Size {
	padded := int64(s.Nodes() + 4*arena.Line)
	return arena.Size{Floats: 2 * padded * padded, Ints: 2 * padded * padded}
}

// Analyze is that of f, at any cost, with scratch space that is not cleared.
func (s System) Analyze(f *ldl.Factors, room *arena.Arena) bool {
	words := make([]uint64, ldl.GraphWords(s.Nodes()))
	for i := range words {
		words[i] = math.MaxUint64
	}
	return f.Analyze(len(s.Dx), &s.P, &s.A, math.Inf(1), words, room)
}

// Prepare returns factors that are ready for s.
func (s System) Prepare() (*ldl.Factors, error) {
	f := new(ldl.Factors)
	if !s.Analyze(f, Room(s.Enough())) {
		return nil, fmt.Errorf("the room for a dense factor is not enough")
	}
	f.Load(&s.P, &s.A)
	return f, nil
}

// Solve returns K⁻¹b by dense elimination with partial pivoting.
func (s System) Solve(b []float64) []float64 {
	n := s.Nodes()
	k := mat.New(n, n+1, nil)
	s.Each(func(i, j int, v float64) { k.Row(i)[j] += v })
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = k.Row(i)
		rows[i][n] = b[i]
	}
	for j := range n {
		for i := j + 1; i < n; i++ {
			if math.Abs(rows[i][j]) > math.Abs(rows[j][j]) {
				rows[i], rows[j] = rows[j], rows[i]
			}
		}
		for _, row := range rows[j+1:] {
			factor := row[j] / rows[j][j]
			for c := j; c <= n && factor != 0; c++ {
				row[c] -= factor * rows[j][c]
			}
		}
	}
	x := make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		x[i] = rows[i][n]
		for j := i + 1; j < n; j++ {
			x[i] -= rows[i][j] * x[j]
		}
		x[i] /= rows[i][i]
	}
	return x
}

// BackwardError returns the largest entry of b − Kx, as a share of the terms that it is made from.
func (s System) BackwardError(x, b []float64) (worst float64) {
	residual, terms := slices.Clone(b), make([]float64, len(b))
	s.Each(func(i, j int, v float64) {
		residual[i] -= v * x[j]
		terms[i] += math.Abs(v * x[j])
	})
	for i, r := range residual {
		worst = max(worst, math.Abs(r)/(terms[i]+math.Abs(b[i])))
	}
	return worst
}

// RightSide returns a random right-hand side.
func (s System) RightSide(rng *rand.Rand) []float64 {
	b := make([]float64, s.Nodes())
	for i := range b {
		b[i] = rng.NormFloat64()
	}
	return b
}

// CheckFactors holds the solutions of a well-conditioned system to the dense one.
func (s System) CheckFactors(rng *rand.Rand) error {
	const tolerance = 1e-10
	f, err := s.Prepare()
	if err != nil {
		return err
	}
	b := s.RightSide(rng)
	want := s.Solve(b)
	for pass := range 2 {
		if !f.Factor(s.Dx, s.Dy, 0) {
			return fmt.Errorf("pass %d: a pivot was refused", pass)
		}
		x := slices.Clone(b)
		f.Solve(x[:len(s.Dx)], x[len(s.Dx):])
		for i := range x {
			if !(math.Abs(x[i]-want[i]) <= tolerance) {
				return fmt.Errorf("pass %d: entry %d of %d is %g, want %g", pass, i, len(x), x[i], want[i])
			}
		}
	}
	return nil
}
