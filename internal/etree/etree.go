// Package etree finds the elimination tree of a symmetric matrix and the column counts of its
// factor, in time nearly linear in the entries of the matrix however many the factor has.
package etree

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/ordering"
)

// None is the parent of a root.
const None = -1

// Arrays counts the int32s for each node that a Tree takes, and ScratchArrays those that Build borrows.
const Arrays, ScratchArrays = 4, 7

// A Tree is an elimination forest whose columns are numbered in postorder.
type Tree struct {
	Node   []int32 // the node of the graph that each column is
	Column []int32 // the inverse of Node
	Parent []int32
	Count  []int32 // the entries of each column of L below its diagonal
}

// Carve takes room for a tree with the given nodes.
func (t *Tree) Carve(nodes int, room *arena.Arena) {
	for _, array := range [Arrays]*[]int32{&t.Node, &t.Column, &t.Parent, &t.Count} {
		*array = room.Ints(nodes)
	}
}

// Copy makes t the same as another tree of its size.
func (t *Tree) Copy(other *Tree) {
	copy(t.Node, other.Node)
	copy(t.Column, other.Column)
	copy(t.Parent, other.Parent)
	copy(t.Count, other.Count)
}

// Build finds the tree for the order of elimination in t.Node, and changes that to a postorder,
// which has the same fill. It reports whether the scratch space was enough.
func (t *Tree) Build(g *ordering.Graph, scratch arena.Arena) bool {
	var parent, ancestor, size, begin, renamed, previous, set []int32
	for _, array := range [ScratchArrays]*[]int32{&parent, &ancestor, &size, &begin, &renamed, &previous, &set} {
		*array = scratch.Ints(len(t.Node))
	}
	if scratch.Overdrawn() {
		return false
	}
	for j, v := range t.Node {
		t.Column[v] = int32(j)
	}
	findParents(parent, g, t.Node, t.Column, ancestor)
	t.postorder(parent, size, begin, renamed)
	t.countColumns(g, previous, set)
	return true
}

// findParents is Liu's method: column i adopts the root of the subtree that each entry of row i
// lies in. ancestor shortens the way to that root.
func findParents(parent []int32, g *ordering.Graph, node, column, ancestor []int32) {
	for k, v := range node {
		i := int32(k)
		parent[i], ancestor[i] = None, i
		for _, u := range g.Neighbours(v) {
			for j := column[u]; j < i; {
				above := ancestor[j]
				ancestor[j] = i
				if above == j {
					parent[j] = i
					break
				}
				j = above
			}
		}
	}
}

// postorder renumbers the columns so that each subtree is a range, and keeps the order of siblings.
func (t *Tree) postorder(parent, size, begin, renamed []int32) {
	clear(size)
	for j, p := range parent {
		size[j]++
		if p != None {
			size[p] += size[j]
		}
	}
	// From here on, size[j] counts the descendants of j that have yet to be given a number.
	// They get those from the start of its range, and begin[j] is that start.
	roots := int32(len(parent))
	for j := len(parent) - 1; j >= 0; j-- {
		p, newParent := parent[j], int32(None)
		if p == None {
			roots -= size[j]
			begin[j] = roots
		} else {
			size[p] -= size[j]
			begin[j], newParent = begin[p]+size[p], renamed[p]
		}
		size[j]--
		renamed[j] = begin[j] + size[j]
		t.Parent[renamed[j]] = newParent
		t.Column[t.Node[j]] = renamed[j]
	}
	for v, j := range t.Column {
		t.Node[j] = int32(v)
	}
}

// countColumns follows Gilbert, Ng and Peyton. Row i of L is the union of the paths from its entries
// in the matrix up to i. So a column's count is a sum over its subtree, in which each entry adds 1,
// and 1 is taken off where its path meets that of the row's previous entry, and at i.
func (t *Tree) countColumns(g *ordering.Graph, previous, set []int32) {
	count, column := t.Count, t.Column
	for j := range count {
		count[j], previous[j], set[j] = 0, None, int32(j)
	}
	for k, v := range t.Node {
		j, entries := int32(k), int32(0)
		for _, u := range g.Neighbours(v) {
			i := column[u]
			if i < j {
				continue
			}
			entries++
			meeting := previous[i]
			previous[i] = j
			if meeting == None {
				count[i]--
				continue
			}
			// Finished subtrees are joined to their parents, so the root of the set is the common ancestor.
			for set[meeting] != meeting {
				set[meeting] = set[set[meeting]]
				meeting = set[meeting]
			}
			count[meeting]--
		}
		count[j] += entries
		p := t.Parent[j]
		if p != None {
			count[p] += count[j]
			set[j] = p
		}
	}
}

// IsLeaf reports whether column j has no children.
func (t *Tree) IsLeaf(j int) bool { return j == 0 || int(t.Parent[j-1]) != j }
