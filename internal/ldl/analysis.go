package ldl

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/etree"
	"github.com/goqp/goqp/internal/ordering"
	"github.com/goqp/goqp/mat"
)

// An analysis is what Analyze leaves for Carve. Its arrays are indexed by the columns of L.
type analysis struct {
	p, a  mat.Sparse // their patterns
	graph ordering.Graph

	node  []int32 // the node of the graph that the column is
	last  []int32 // the last column of its supernode or bundle, or itself
	above []int32 // its parent in the elimination tree
	count []int32 // its entries below the diagonal; in a bundle, the bundle's width
	host  []int32 // in a bundle, the first of the columns that the bundle lies over
	stray []int32 // in a bundle, the row of its entry outside these, or none

	column []int32 // the inverse of node

	next, seen []int32 // scratch for Carve: where its list of rows goes on, and the last one listed

	scalars, leaves, strays int
	cost                    float64
	ready                   bool // for Carve
}

// analysisArrays counts the arrays of an analysis.
const analysisArrays = 9

// mostIndexed is the most entries that an array may have: int32s index it, with some to spare for
// sums and alignment.
const mostIndexed = math.MaxInt32 / 16 * 15

// AnalysisSize bounds the room that Analyze needs, for n variables, m rows,
// and the given stored entries of P and A. It is linear in all four.
func AnalysisSize(n, m, pEntries, aEntries int) arena.Size {
	nodes, links := int64(n)+int64(m), int64(pEntries)+2*int64(aEntries)
	kept := ordering.GraphSize(nodes, links) + analysisArrays*nodes
	scratch := max(ordering.ScratchSize(nodes, links), max(etree.ScratchArrays, partitionArrays)*nodes+nodes+mostScalarCount+2)
	return arena.Size{Ints: kept + 2*etree.Arrays*nodes + scratch}
}

// Analyze orders K and counts the entries of L, in time nearly linear in those of K. It reports
// whether there was room, and takes none if not. Most of what it needs it only borrows.
//
// P has both triangles, or no rows. If it has none, A must have a column for each variable even if
// it has no rows. Only their patterns are read, and these must stay as they are until Carve.
func (f *Factors) Analyze(p, a mat.Sparse, room *arena.Arena) bool {
	return f.AnalyzeWithin(p, a, math.MaxInt64, room) == ordering.Ordered
}

// AnalyzeWithin is Analyze, but gives up on each order as soon as its Size is certain to pass the given bytes.
// If the order that Analyze chooses fits in them, it is chosen here too. The Size of a finished order may still pass them.
func (f *Factors) AnalyzeWithin(p, a mat.Sparse, bytes int64, room *arena.Arena) ordering.Outcome {
	*f = Factors{Deadline: f.Deadline}
	f.variables = max(p.Cols, a.Cols)
	if AnalysisSize(f.variables, a.Rows, ordering.Entries(p), ordering.Entries(a)).Ints > mostIndexed {
		return ordering.NoRoom
	}
	s, kept, nodes := &f.analysis, *room, f.variables+a.Rows
	s.p, s.a = p, a
	for _, array := range [analysisArrays]*[]int32{&s.node, &s.last, &s.above, &s.count, &s.host, &s.stray, &s.column, &s.next, &s.seen} {
		*array = kept.Ints(nodes)
	}
	if !s.graph.Build(f.variables, p, a, &kept) {
		return ordering.NoRoom
	}
	scratch := kept
	var tree etree.Tree
	tree.Carve(nodes, &scratch)
	if outcome := s.chooseOrder(&tree, f.variables, bytes/entryBytes, scratch); outcome != ordering.Ordered {
		return outcome
	}
	if !s.partition(&tree, scratch) {
		return ordering.NoRoom
	}
	s.cost += loadEntry * float64(ordering.Entries(p)+ordering.Entries(a))
	f.findNeeds()
	*room = kept
	return ordering.Ordered
}

// entryBytes is the least that an entry of L takes, unless it is in a leaf: a float64 and its low part.
const entryBytes = 16

// chooseOrder leaves in tree the cheapest of up to three orders. It gives up only if each would give L more than the given entries.
func (s *analysis) chooseOrder(tree *etree.Tree, variables int, entries int64, scratch arena.Arena) ordering.Outcome {
	var rival etree.Tree
	rival.Carve(len(tree.Node), &scratch)
	tryRowsFirst := s.a.Rows >= variables
	limit := ordering.Limit{Entries: entries, OnlyVariables: tryRowsFirst}

	outcome := s.order(tree, ordering.LeastDegree, limit, scratch)
	switch {
	case outcome == ordering.TooMuchFill:
		outcome = s.order(tree, ordering.LeastFill, limit, scratch)
	case outcome == ordering.NoRoom || arithmetic(tree) <= secondOpinion*float64(s.graph.Nodes()+s.graph.Links()):
		return outcome
	case s.order(&rival, ordering.LeastFill, limit, scratch) == ordering.Ordered && arithmetic(&rival) < arithmetic(tree):
		tree.Copy(&rival)
	}
	if outcome == ordering.Ordered && tryRowsFirst && s.putRowsFirst(&rival, tree, variables, scratch) && rowsFirstGain*arithmetic(&rival) < arithmetic(tree) {
		tree.Copy(&rival)
	}
	return outcome
}

// secondOpinion is the multiply-adds, for each node and link of the graph, at which a few
// factorizations take as long as another ordering.
const secondOpinion = 500

// rowsFirstGain is what eliminating every row first must save. It gives the normal equations, which lose more digits.
const rowsFirstGain = 2

// putRowsFirst orders the rows, and then the variables as in another tree. Minimum degree can miss that
// order: each variable that it takes early joins its rows, and those then fill in among themselves.
func (s *analysis) putRowsFirst(tree, other *etree.Tree, variables int, scratch arena.Arena) bool {
	rows := len(tree.Node) - variables
	nextRow, nextVariable := 0, rows
	for _, v := range other.Node {
		if int(v) < variables {
			tree.Node[nextVariable] = v
			nextVariable++
		} else {
			tree.Node[nextRow] = v
			nextRow++
		}
	}
	return tree.Build(&s.graph, scratch)
}

func (s *analysis) order(tree *etree.Tree, rule ordering.Rule, limit ordering.Limit, scratch arena.Arena) ordering.Outcome {
	outcome := ordering.MinimumDegree(tree.Node, &s.graph, rule, limit, scratch)
	if outcome == ordering.Ordered && !tree.Build(&s.graph, scratch) {
		return ordering.NoRoom
	}
	return outcome
}

// arithmetic returns the multiply-adds of a factorization.
func arithmetic(tree *etree.Tree) (sum float64) {
	for _, count := range tree.Count {
		sum += float64(count) * float64(count+1) / 2
	}
	return sum
}

// Cost estimates the nanoseconds of one Factor and three of Solve, after Analyze.
func (f *Factors) Cost() float64 { return f.needs.cost }
