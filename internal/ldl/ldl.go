// Package ldl factors the sparse quasi-definite matrix
//
//	K = ⎡ P + diag(dx)     Aᵀ     ⎤
//	    ⎣ A             −diag(dy) ⎦
//
// as LDLᵀ, in an order that depends on its pattern alone. Such a matrix needs no pivoting:
// a variable's pivot is positive and a row's is negative. docs/factorization.md has the method.
//
// Nothing here allocates. The steps are
//
//	AnalysisSize, Analyze   once for a pattern; then Cost and Size are known
//	Carve                   after which the memory of the analysis is no longer needed
//	Load                    whenever the values of P or A change
//	Factor, Solve           any number of times, or FactorTwofold, Definite and SolveTwofold
//	Modify                  after Factor, for a change of one entry of dx or dy
package ldl

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
)

// Factors holds L and D. The columns of L are of three kinds, in this order:
//
//   - scalar columns, which are short, and are eliminated entry by entry;
//   - bundles of leaves of the elimination tree, each a dense block over the same few columns;
//   - panels, which are supernodes or slices of them, and go to the dense kernels.
type Factors struct {
	// Deadline, unless nil, makes a factorization in twice the precision fail once it has passed.
	Deadline *deadline.Deadline

	analysis analysis
	needs    needs
	layout

	// values holds the diagonal and then all entries of L, where layout says. Before they are
	// eliminated, it holds the entries of K there.
	values []float64
	pivots []float64 // D, the start of values

	inverses []float64 // of the pivots
	signs    []float64 // that the pivots should have
	terms    []float64 // the sum of the magnitudes that each pivot is made from
	solution []float64 // in the order of elimination

	image    image
	updates  updates
	gathered []float64 // the entries of the solution that one panel touches
	precise  precise

	// Factor has the first two in the memory of solution. Solve and Modify have the others in that of terms.
	added       []float64 // dx and dy, in the order of elimination
	multipliers []float64 // then minus each stray over its pivot
	perLeaf     []float64 // what the bundles multiply, or their products
	betas       []float64 // the factors on w in the columns of one panel

	cancellation float64 // in the calls of Modify since Factor
}

// Factor factors K, and reports whether every pivot is finite and has its sign.
// Each pivot is enlarged by the share shift of the magnitudes that it is made from.
func (f *Factors) Factor(dx, dy []float64, shift float64) bool {
	f.cancellation = 0
	f.restoreEntries()
	f.permute(f.added, dx, dy)
	asm.AddSigned(f.pivots, f.terms, f.added, f.signs)
	return f.factorScalars(shift) && f.factorBundles(shift) && f.factorPanels(shift)
}
