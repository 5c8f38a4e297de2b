package ldltest

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/etree"
	"github.com/goqp/goqp/internal/ldl"
	"github.com/goqp/goqp/internal/ordering"
	"github.com/goqp/goqp/mat"
)

// Soil fills what is free in an arena with NaN and large integers, since no piece may be taken for cleared.
func Soil(room arena.Arena) {
	free := room.Free()
	floats, ints := room.Floats(int(free.Floats)), room.Ints(int(free.Ints))
	for i := range floats {
		floats[i] = math.NaN()
	}
	for i := range ints {
		ints[i] = math.MaxInt32 - 7
	}
}

// Room returns a soiled arena.
func Room(size arena.Size) *arena.Arena {
	room := arena.New(size)
	Soil(room)
	return &room
}

// Prepare returns factors that are ready for s in either precision. Each step gets just the room
// that it asks for, and the analysis is destroyed afterwards.
func (s System) Prepare() (*ldl.Factors, error) {
	f, room := new(ldl.Factors), Room(ldl.AnalysisSize(len(s.Dx), len(s.Dy), len(s.P.Data), len(s.A.Data)))
	whole := *room
	if !f.Analyze(s.P, s.A, room) || !f.Carve(Room(f.Size())) {
		return nil, fmt.Errorf("the room that was asked for is not enough")
	}
	Soil(whole)
	f.Load(s.P.Data, s.A.Data)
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

// CheckFactors holds the solutions of a well-conditioned system, in both precisions, to the dense one.
func (s System) CheckFactors(rng *rand.Rand) error {
	const tolerance = 1e-10
	f, err := s.Prepare()
	if err != nil {
		return err
	}
	b := s.RightSide(rng)
	want := s.Solve(b)
	for pass, precise := range []bool{false, false, true, false, false} {
		factor, solve := f.Factor, f.Solve
		if precise {
			factor, solve = f.FactorTwofold, f.SolveTwofold
		}
		if !factor(s.Dx, s.Dy, 0) {
			return fmt.Errorf("pass %d: a pivot was refused", pass)
		}
		x := slices.Clone(b)
		solve(x[:len(s.Dx)], x[len(s.Dx):])
		for i := range x {
			if !(math.Abs(x[i]-want[i]) <= tolerance) {
				return fmt.Errorf("pass %d: entry %d of %d is %g, want %g", pass, i, len(x), x[i], want[i])
			}
		}
	}
	return nil
}

// Tree orders s by a rule, and returns its elimination tree.
func (s System) Tree(rule ordering.Rule) (tree etree.Tree, err error) {
	nodes, links := int64(s.Nodes()), int64(len(s.P.Data)+2*len(s.A.Data))
	var g ordering.Graph
	tree.Carve(s.Nodes(), Room(arena.Size{Ints: etree.Arrays * nodes}))
	if !g.Build(len(s.Dx), s.P, s.A, Room(arena.Size{Ints: ordering.GraphSize(nodes, links)})) ||
		ordering.MinimumDegree(tree.Node, &g, rule, ordering.NoLimit, *Room(arena.Size{Ints: ordering.ScratchSize(nodes, links)})) != ordering.Ordered {
		return tree, fmt.Errorf("the room that was asked for is not enough")
	}
	sorted := slices.Clone(tree.Node)
	slices.Sort(sorted)
	for k, v := range sorted {
		if int(v) != k {
			return tree, fmt.Errorf("the order %v is not a permutation", tree.Node)
		}
	}
	if !tree.Build(&g, *Room(arena.Size{Ints: etree.ScratchArrays * nodes})) {
		return tree, fmt.Errorf("the room that was asked for the tree is not enough")
	}
	return tree, nil
}

// CheckTree holds the tree and the column counts for a rule to an elimination on sets of bits.
func (s System) CheckTree(rule ordering.Rule) error {
	tree, err := s.Tree(rule)
	if err != nil {
		return err
	}
	below := make([]big.Int, s.Nodes())
	s.Each(func(u, v int, _ float64) {
		i, j := int(tree.Column[u]), int(tree.Column[v])
		if i > j {
			below[j].SetBit(&below[j], i, 1)
		}
	})
	for j := range below {
		rows, parent, count := &below[j], etree.None, 0
		for i := j; i < rows.BitLen(); i++ {
			count += int(rows.Bit(i))
		}
		if count > 0 {
			parent = int(rows.TrailingZeroBits())
			below[parent].Or(&below[parent], rows.SetBit(rows, parent, 0))
		}
		if int(tree.Parent[j]) != parent || int(tree.Count[j]) != count || int(tree.Column[tree.Node[j]]) != j {
			return fmt.Errorf("column %d has the parent %d and %d entries, want %d and %d", j, tree.Parent[j], tree.Count[j], parent, count)
		}
		if tree.IsLeaf(j) == slices.Contains(tree.Parent[:j], int32(j)) {
			return fmt.Errorf("column %d is out of postorder", j)
		}
	}
	return nil
}
