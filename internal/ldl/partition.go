package ldl

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/etree"
	"github.com/goqp/goqp/internal/ordering"
)

const (
	none = -1

	// mostScalarCount bounds a scalar column, whose list of targets grows as the square of its entries.
	mostScalarCount = 24

	// leastLeaves with leastBundle entries in all repay the calls of a bundle.
	leastLeaves, leastBundle = 4, 40

	// A leaf fills at least one in sparsestLeaf entries of its row of a bundle, which bounds the zeros stored.
	sparsestLeaf = 4

	// A column with up to surelyScalar entries gains nothing from vectors.
	surelyScalar = 4

	// mostZeros in a column of a chain are a few vectors' worth. More are left to amalgamate, which prices them.
	mostZeros = 32
)

// A kind is what becomes of a supernode.
type kind = int32

const (
	undecided kind = iota // and may still be scalar
	dense                 // it is made of panels, as its ancestors then must be
	scalar
	bundled // it is a leaf in a bundle
	merged  // it is part of its parent
)

// A partition groups the columns of a tree. A supernode goes by the name of its last column.
type partition struct {
	*etree.Tree
	rates rates

	chain []int32 // for each column, the supernode with few zeros that it is in
	width []int32 // of such a chain
	host  []int32 // for a leaf, the chain that it lies over, or none
	stray []int32 // and its neighbour in the graph outside it, or none
	guest []int32 // for a chain, the number of such leaves

	kind       []kind  // of a supernode, and in the end of each of its columns
	total      []int32 // a supernode's width with the children merged into it
	scalarCost []int32 // its cost as scalar columns
	supernode  []int32 // the supernode that a column ends up in

	position      []int32 // each column's place in the final order
	next          []int32 // the next free place for the members of a supernode
	nextInChain   []int32
	nextInBundle  []int32
	level, sorted []int32 // of the scalar columns
}

// partitionArrays counts the arrays of a partition.
const partitionArrays = 15

// partition decides the kind of each column, and fills in the analysis in the final order.
func (s *analysis) partition(tree *etree.Tree, scratch arena.Arena) bool {
	p := partition{Tree: tree, rates: activeRates()}
	for _, array := range [partitionArrays]*[]int32{
		&p.chain, &p.width, &p.host, &p.stray, &p.guest, &p.kind, &p.total, &p.scalarCost, &p.supernode,
		&p.position, &p.next, &p.nextInChain, &p.nextInBundle, &p.level, &p.sorted,
	} {
		*array = scratch.Ints(len(tree.Node))
	}
	tally := scratch.Ints(len(tree.Node) + mostScalarCount + 2)
	if scratch.Overdrawn() {
		return false
	}
	for _, array := range [...][]int32{p.width, p.guest, p.kind, p.scalarCost, p.level, tally} {
		clear(array)
	}
	p.findChains()
	p.findBundles(s)
	p.amalgamate(s)
	s.scalars = p.placeScalars(tally)
	if s.scalars < len(p.Node) {
		p.placeBlocks(s)
	}
	p.record(s)
	return true
}

// findChains joins a column to its parent where the two have nearly the same rows below them.
// Leaves stay apart, for findBundles.
func (p *partition) findChains() {
	for j := len(p.chain) - 1; j >= 0; j-- {
		chain, parent := int32(j), p.Parent[j]
		if parent != etree.None && !p.IsLeaf(j) {
			above := p.chain[parent]
			stored := p.Count[above] + p.width[above]
			if stored-p.Count[j] <= zerosAllowed(stored) {
				chain = above
			}
		}
		p.chain[j] = chain
		p.width[chain]++
		p.scalarCost[chain] = min(p.scalarCost[chain]+boundedScalarCost(p.Count[j]), neverScalar)
	}
}

// zerosAllowed returns how many of the entries that a column stores may be zeros. A few, so that
// gaps in the dynamics of a stage do not break its chain; under half, so that it ends with the stage.
func zerosAllowed(stored int32) int32 { return min(max(stored-2*surelyScalar, 0)/3, mostZeros) }

// neverScalar is a cost that no panel of short columns reaches, and that can be doubled in an int32.
const neverScalar = 1 << 29

func boundedScalarCost(count int32) int32 {
	if count > mostScalarCount {
		return neverScalar
	}
	return int32(scalarCost(count))
}

// findBundles picks the leaves whose entries all lie in the columns of one chain, but for at most
// one stray. In staged control these are the states and inputs of a stage, over its dynamics.
func (p *partition) findBundles(s *analysis) {
	for j := range p.host {
		p.host[j] = none
		if p.Count[j] > 0 && p.IsLeaf(j) {
			p.host[j], p.stray[j] = p.findHost(j, &s.graph)
		}
		if p.host[j] != none {
			p.guest[p.host[j]]++
		}
	}
	for j, host := range p.host {
		if host == none || !p.hasBundle(host) {
			continue
		}
		p.kind[j], p.kind[host], p.kind[p.chain[p.Parent[j]]] = bundled, dense, dense
		s.leaves++
		if p.stray[j] != none {
			s.strays++
			s.cost += scalarPair * float64(p.width[host])
		}
	}
}

// hasBundle reports whether enough leaves lie over a chain.
func (p *partition) hasBundle(chain int32) bool {
	return p.guest[chain] >= leastLeaves && int64(p.guest[chain])*int64(p.width[chain]) >= leastBundle
}

// findHost returns the chain that leaf j lies over, or none.
func (p *partition) findHost(j int, g *ordering.Graph) (host, stray int32) {
	if p.Count[j] <= surelyScalar {
		// Only a few dense rows make a bundle of such short leaves pay, and these are a root.
		host = p.chain[p.Parent[j]]
		if p.Parent[host] != etree.None || p.width[host] > 2*p.Count[j] {
			return none, none
		}
		return host, none
	}
	// With one stray at most, two of any three neighbours are in the host.
	neighbours := g.Neighbours(p.Node[j])
	chain, column := p.chain, p.Column
	host = chain[column[neighbours[0]]]
	if host != chain[column[neighbours[1]]] {
		host = chain[column[neighbours[2]]]
	}
	stray, inside := none, p.Count[j]
	for _, u := range neighbours {
		if chain[column[u]] == host {
			continue
		}
		if stray != none {
			return none, none
		}
		stray, inside = u, inside-1
	}
	if inside < p.width[host]/sparsestLeaf {
		return none, none
	}
	return host, stray
}

// amalgamate goes up the tree, and gives each supernode the cheapest of three fates: to be scalar
// columns, to be panels of its own, or to join its parent and store some zeros.
func (p *partition) amalgamate(s *analysis) {
	copy(p.total, p.width)
	for j, width := range p.width {
		if width == 0 || p.kind[j] == bundled {
			continue
		}
		fate, cost := dense, float64(p.scalarCost[j])
		mayBeScalar := p.kind[j] == undecided && cost < neverScalar
		if mayBeScalar && p.Count[j]+p.total[j]-1 <= surelyScalar {
			p.kind[j] = scalar
			s.cost += cost
			continue
		}
		asPanels := p.rates.supernodeCost(p.total[j], p.Count[j])
		if p.Parent[j] != etree.None && p.Count[j] == p.width[p.chain[p.Parent[j]]] {
			asPanels -= indirectCost(p.Count[j]) // it likely lies over just that chain, and updates it in place
		}
		if mayBeScalar && cost <= asPanels {
			fate = scalar
		} else {
			cost = asPanels
		}
		if p.Parent[j] != etree.None {
			fate = p.offerToParent(j, fate, cost)
		}
		if fate != merged {
			s.cost += cost
		}
		p.kind[j] = fate
	}
	for j := len(p.width) - 1; j >= 0; j-- {
		p.supernode[j] = int32(j)
		if p.width[j] == 0 || p.kind[j] == merged {
			p.supernode[j] = p.supernode[p.Parent[j]]
			p.kind[j] = p.kind[p.Parent[j]]
		}
	}
}

// offerToParent merges supernode j into its parent if that costs less than the fate it would have alone.
func (p *partition) offerToParent(j int, alone kind, cost float64) kind {
	parent := p.chain[p.Parent[j]]
	width, below := p.total[parent], p.Count[parent]
	if p.rates.supernodeCost(width+p.total[j], below)-p.rates.supernodeCost(width, below) >= cost {
		if alone == dense {
			p.kind[parent] = dense
		}
		return alone
	}
	p.total[parent] += p.total[j]
	p.scalarCost[parent] = min(p.scalarCost[parent]+p.scalarCost[j], neverScalar)
	if p.kind[j] == dense {
		p.kind[parent] = dense
	}
	return merged
}

// placeScalars puts the scalar columns first, and counts them. They go by their height in the
// tree, so that neighbours do not wait for each other, and then by their entries, so that loops
// end where the processor expects.
func (p *partition) placeScalars(tally []int32) (scalars int) {
	byCount, height := tally[:mostScalarCount+2], int32(0)
	for j, parent := range p.Parent {
		if p.kind[j] != scalar {
			p.level[j] = none
			continue
		}
		scalars++
		byCount[p.Count[j]+1]++
		height = max(height, p.level[j])
		if parent != etree.None {
			p.level[parent] = max(p.level[parent], p.level[j]+1)
		}
	}
	byLevel := tally[len(byCount):]
	accumulate(byCount)
	for j, level := range p.level {
		if level != none {
			p.sorted[byCount[p.Count[j]]] = int32(j)
			byCount[p.Count[j]]++
			byLevel[level]++
		}
	}
	accumulate(byLevel[:min(int(height)+1, scalars)])
	for k := scalars - 1; k >= 0; k-- {
		j := p.sorted[k]
		byLevel[p.level[j]]--
		p.position[j] = byLevel[p.level[j]]
	}
	return scalars
}

// accumulate turns counts into their running totals.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// placeBlocks puts the bundles next and the supernodes last, each chain in one piece.
func (p *partition) placeBlocks(s *analysis) {
	at := int32(s.scalars + s.leaves)
	for j, kind := range p.kind {
		if kind == dense && int(p.supernode[j]) == j {
			p.next[j] = at
			at += p.total[j]
		}
	}
	at = int32(s.scalars)
	for chain, width := range p.width {
		if width == 0 || p.kind[chain] != dense {
			continue
		}
		p.nextInChain[chain] = p.next[p.supernode[chain]]
		p.next[p.supernode[chain]] += width
		if p.hasBundle(int32(chain)) {
			p.nextInBundle[chain] = at
			at += p.guest[chain]
			s.cost += p.rates.bundleCost(p.guest[chain], width)
		}
	}
	// A postorder has the leaves of a chain's columns in the opposite order to these columns.
	// Turned round, their strays lie on a diagonal.
	for j, chain := range p.chain {
		if p.kind[j] == dense {
			p.position[j] = p.nextInChain[chain]
			p.nextInChain[chain]++
		}
		leaf := len(p.chain) - 1 - j
		if p.kind[leaf] == bundled {
			p.position[leaf] = p.nextInBundle[p.host[leaf]]
			p.nextInBundle[p.host[leaf]]++
		}
	}
}

// record fills in the analysis, in the final order.
func (p *partition) record(s *analysis) {
	for j, at := range p.position {
		s.node[at], s.above[at], s.last[at], s.count[at] = p.Node[j], none, at, p.Count[j]
		if p.Parent[j] != etree.None {
			s.above[at] = p.position[p.Parent[j]]
		}
		switch p.kind[j] {
		case dense:
			s.last[at] = p.next[p.supernode[j]] - 1
		case bundled:
			host := p.host[j]
			s.last[at], s.count[at], s.host[at] = p.nextInBundle[host]-1, p.width[host], p.nextInChain[host]-p.width[host]
			s.stray[at] = p.stray[j]
		}
	}
	s.orderAsInA()
	for j, v := range s.node {
		s.column[v] = int32(j)
	}
	for j := s.scalars; j < s.scalars+s.leaves; j++ {
		if s.stray[j] != none {
			s.stray[j] = s.column[s.stray[j]]
		}
	}
}
